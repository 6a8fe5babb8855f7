using System.Runtime.CompilerServices;
using StackLf.Numerics;

namespace StackLf.ForwardModel.Response.Discs;

/// <summary>
/// A beam B convolved with exponential discs of unit flux and every size. By Hankel transform, for a scale length h:
/// <code>
/// P(r) = ∫ B̃(k) (1 + k²h²)^(−3/2) J₀(kr) k dk / 2π,   B̃(k) = ∫ B(r) J₀(kr) 2π r dr
/// </code>
/// </summary>
internal sealed class DiscProfiles
{
    /// <summary>An exponential disc holds half its light within 1.678 scale lengths.</summary>
    public const double HalfLightPerScaleLength = 1.678347;

    /// <summary>
    /// A profile ends where it falls below this share of its peak, or with the beam if that is later.
    /// </summary>
    private const double FaintestShare = 0.002;

    /// <summary>An exponential disc is down to 0.1% of its centre at this many half-light radii.</summary>
    private const double DiscReachRadii = 4;

    /// <summary>In units of 1/σ of the beam, whose transform has then fallen by many powers of ten.</summary>
    private const double HighestWavenumber = 8;

    private const int BeamSteps = 200;

    /// <summary>Radii are even in asinh(r / 2σ): a twentieth of σ apart at first, and 2.5% later on.</summary>
    private const double RadiusStep = 0.025;

    // Three-point Gauss-Hermite quadrature, for the mean over a normal scatter.
    private static readonly double[] ScatterNodes = [-Math.Sqrt(3), 0, Math.Sqrt(3)];
    private static readonly double[] ScatterWeights = [1.0 / 6, 2.0 / 3, 1.0 / 6];

    private readonly RadialProfile[] _profiles;

    private DiscProfiles(RadialProfile[] profiles) => _profiles = profiles;

    /// <summary>The profile at a step of <see cref="DiscSize"/>. The first is the beam itself.</summary>
    public RadialProfile this[int step] => _profiles[step];

    /// <param name="lnScatter">The scatter of ln R about each size, over which the profiles are averaged.</param>
    public static DiscProfiles Of(IBeam beam, double lnScatter)
    {
        double sigma = SigmaOf(beam);
        double farthest = beam.ReachArcsec + (DiscReachRadii * DiscSize.RadiusAt(DiscSize.Steps - 1));
        double[] radii = Radii(2 * sigma, farthest);
        double[] wavenumbers = Midpoints((int)(HighestWavenumber * farthest / sigma), step: 1 / farthest);
        double[][] kernels = InverseKernels(beam, radii, wavenumbers);

        // The transform misses the beam's sharp end. Putting that back makes a disc of no size the beam itself.
        double[] point = Array.ConvertAll(kernels, kernel => Statistics.Sum(kernel));
        double[] missed =
        [
            .. radii.Select((radius, i) => (radius < beam.ReachArcsec ? beam.At(radius) : 0) - point[i]),
        ];

        RadialProfile Convolve(int step)
        {
            double[] disc = Array.ConvertAll(wavenumbers, k => DiscTransform(k, DiscSize.RadiusAt(step), lnScatter));
            double[] values = Array.ConvertAll(kernels, kernel => LaneSums.Dot(kernel, disc));
            double compactness = values[0] / point[0];
            values = [.. values.Select((value, i) => value + (compactness * missed[i]))];

            int lastBright = Array.FindLastIndex(values, value => Math.Abs(value) >= FaintestShare * values[0]);
            return RadialProfile.Of(radii, values, Math.Max(beam.ReachArcsec, radii[lastBright]));
        }

        return new DiscProfiles([.. Enumerable.Range(0, DiscSize.Steps).Select(Convolve)]);
    }

    /// <summary>The share of a disc's flux that a pixel holds, at a squared distance in arcsec².</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float At(DiscSize size, float distanceSquared)
    {
        float smaller = _profiles[size.Below].At(distanceSquared);
        return smaller + (size.Fraction * (_profiles[size.Below + 1].At(distanceSquared) - smaller));
    }

    /// <summary>
    /// The σ of a Gaussian with the beam's peak and area. Negative rings can cancel the area, so it is at least that of
    /// a Gaussian with the beam's half-power radius.
    /// </summary>
    private static double SigmaOf(IBeam beam)
    {
        double[] radii = Midpoints(BeamSteps, beam.ReachArcsec / BeamSteps);
        double halfPowerRadius = radii.TakeWhile(radius => beam.At(radius) > beam.At(0) / 2).LastOrDefault(radii[0]);
        double ofArea = Math.Sqrt(Math.Max(0, beam.AreaArcsec2) / (Math.Tau * beam.At(0)));
        return Math.Max(ofArea, 2 * halfPowerRadius / Gaussian.FwhmPerSigma);
    }

    private static double[] Midpoints(int count, double step) =>
        [.. Enumerable.Range(0, count).Select(i => (i + 0.5) * step)];

    private static double[] Radii(double scale, double farthest)
    {
        int steps = (int)Math.Ceiling(Math.Asinh(farthest / scale) / RadiusStep);
        return [.. Enumerable.Range(0, steps + 1).Select(i => scale * Math.Sinh(i * RadiusStep))];
    }

    /// <summary>For each radius and wavenumber: B̃(k) J₀(kr) k Δk / 2π.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[][] InverseKernels(IBeam beam, double[] radii, double[] wavenumbers)
    {
        double ringWidth = beam.ReachArcsec / BeamSteps;
        double[] rings = Midpoints(BeamSteps, ringWidth);
        double[] inRing = Array.ConvertAll(rings, radius => beam.At(radius) * Math.Tau * radius * ringWidth);
        double[][] kernels = Array.ConvertAll(radii, _ => new double[wavenumbers.Length]);
        double wavenumberStep = 2 * wavenumbers[0];
        for (int j = 0; j < wavenumbers.Length; j++)
        {
            double k = wavenumbers[j];
            double transform = 0;
            for (int ring = 0; ring < rings.Length; ring++)
            {
                transform += inRing[ring] * BesselJ0.At(k * rings[ring]);
            }

            for (int i = 0; i < radii.Length; i++)
            {
                kernels[i][j] = transform * BesselJ0.At(k * radii[i]) * k * wavenumberStep / Math.Tau;
            }
        }

        return kernels;
    }

    private static double DiscTransform(double k, double halfLightRadius, double lnScatter)
    {
        double mean = 0;
        for (int node = 0; node < ScatterNodes.Length; node++)
        {
            double h = halfLightRadius * Math.Exp(lnScatter * ScatterNodes[node]) / HalfLightPerScaleLength;
            double spread = 1 + (k * k * h * h);
            mean += ScatterWeights[node] / (spread * Math.Sqrt(spread));
        }

        return mean;
    }
}
