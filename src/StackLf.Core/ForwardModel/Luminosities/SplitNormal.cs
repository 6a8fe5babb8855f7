using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using StackLf.Numerics;

namespace StackLf.ForwardModel.Luminosities;

/// <summary>
/// A distribution of l = log10 L made of two half-normals that meet at the mode m, so that it can be skewed:
/// <code>P(l) = √(2/π) / (σ₋ + σ₊) · exp(−(l − m)² / 2σ²),  σ = σ₋ below the mode and σ₊ above</code>
/// </summary>
internal readonly record struct SplitNormal(double Mode, double SigmaBelow, double SigmaAbove)
{
    private const double RootTwoOverPi = 0.7978845608028654;

    /// <summary>
    /// 2⁻⁶⁰ is nothing beside any galaxy's chance, and keeps products clear of slow denormal numbers.
    /// </summary>
    private const float LowestExponent = -60;

    /// <summary>⟨l⟩ = m + √(2/π) (σ₊ − σ₋).</summary>
    public double Mean => Mode + (RootTwoOverPi * (SigmaAbove - SigmaBelow));

    /// <summary>The root of (1 − 2/π) (σ₊ − σ₋)² + σ₊ σ₋.</summary>
    public double Deviation
    {
        get
        {
            double difference = SigmaAbove - SigmaBelow;
            return Math.Sqrt(((1 - (2 / Math.PI)) * difference * difference) + (SigmaAbove * SigmaBelow));
        }
    }

    /// <summary>ln(σ₋ / σ₊): positive for a longer faint tail.</summary>
    public double Asymmetry => Math.Log(SigmaBelow / SigmaAbove);

    /// <summary>
    /// ⟨L⟩ = 10^m Σ± 2σ± / (σ₋ + σ₊) · exp(k²σ±² / 2) Φ(±kσ±), with k = ln 10. For equal widths this is Equation 2
    /// of Wang et al. 2016.
    /// </summary>
    public double MeanLuminosity
    {
        get
        {
            double Half(double sigma, int side) =>
                sigma
                * Math.Exp(0.5 * Dex.Ln10 * Dex.Ln10 * sigma * sigma)
                * Gaussian.UpperTail(-side * Dex.Ln10 * sigma, 0, 1);

            double halves = Half(SigmaBelow, -1) + Half(SigmaAbove, 1);
            return Math.Exp(Dex.Ln10 * Mode) * 2 * halves / (SigmaBelow + SigmaAbove);
        }
    }

    /// <summary>The one with this mean and standard deviation of l.</summary>
    public static SplitNormal WithMoments(double mean, double deviation, double asymmetry = 0)
    {
        double ratio = Math.Exp(asymmetry);
        double above = deviation / new SplitNormal(0, ratio, 1).Deviation;
        var atZero = new SplitNormal(0, ratio * above, above);
        return atZero.Shifted(mean - atZero.Mean);
    }

    public SplitNormal Shifted(double dex) => this with { Mode = Mode + dex };

    public double ShareAbove(double logL)
    {
        double widths = SigmaBelow + SigmaAbove;
        return logL >= Mode
            ? 2 * SigmaAbove / widths * Gaussian.UpperTail(logL, Mode, SigmaAbove)
            : 1 - (2 * SigmaBelow / widths * Gaussian.UpperTail(Mode, logL, SigmaBelow));
    }

    /// <summary>Adds weight × P(l) at l = first + i × step. The row's length is a multiple of sixteen.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddDensity(Span<float> row, double first, double step, double weight)
    {
        // exp(−u² / 2σ²) = 2^(−u² c), with c = log2(e) / 2σ².
        const double HalfLog2OfE = 0.7213475204444817;
        var below = Vector512.Create((float)(-HalfLog2OfE / (SigmaBelow * SigmaBelow)));
        var above = Vector512.Create((float)(-HalfLog2OfE / (SigmaAbove * SigmaAbove)));
        float height = (float)(weight * RootTwoOverPi / (SigmaBelow + SigmaAbove));
        var distance = Vector512.CreateSequence((float)(first - Mode), (float)step);
        var stride = Vector512.Create((float)(Vector512<float>.Count * step));
        foreach (ref Vector512<float> density in MemoryMarshal.Cast<float, Vector512<float>>(row))
        {
            var curvature = Vector512.ConditionalSelect(
                Vector512.LessThan(distance, Vector512<float>.Zero),
                below,
                above
            );
            var exponent = Vector512.MaxNative(distance * distance * curvature, Vector512.Create(LowestExponent));
            density += height * LaneMath.Exp2(exponent);
            distance += stride;
        }
    }
}
