using System.Runtime.CompilerServices;
using StackLf.Numerics;

namespace StackLf.ForwardModel.Response.Discs;

/// <summary>
/// A half-light radius as a place on the grid of tabulated sizes, whose steps are 0.2″ at first and 7% later on.
/// Between two steps a profile is taken as linear in R², which is exact for discs much smaller than the beam.
/// </summary>
internal readonly record struct DiscSize(float Place)
{
    public const int Steps = 64;
    private const double ScaleArcsec = 3;
    private const double StepInAsinh = 0.07;

    /// <summary>Keeps the largest size below the last step, so that every size lies between two.</summary>
    private const double LastPlace = Steps - 1.001;

    private static readonly double[] RadiiSquared =
    [
        .. Enumerable.Range(0, Steps).Select(step => RadiusAt(step) * RadiusAt(step)),
    ];

    /// <summary>The radii at which each step begins, with the first and the last left open.</summary>
    private static readonly double[] Borders =
    [
        double.NegativeInfinity,
        .. Enumerable.Range(1, Steps - 2).Select(RadiusAt),
        double.PositiveInfinity,
    ];

    public int Below => (int)Place;

    /// <summary>The share of the way from <see cref="Below"/> to the next step.</summary>
    public float Fraction => Place - Below;

    public int Nearest => (int)(Place + 0.5f);

    /// <summary>The change of R² from <see cref="Below"/> to the next step, in arcsec².</summary>
    public double StepArcsec2 => RadiiSquared[Below + 1] - RadiiSquared[Below];

    public static double RadiusAt(int step) => ScaleArcsec * Math.Sinh(step * StepInAsinh);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DiscSize Of(double radiusArcsec)
    {
        int below = Math.Max(0, Statistics.BinOf(Borders, radiusArcsec));
        double beyond = (radiusArcsec * radiusArcsec) - RadiiSquared[below];
        double fraction = beyond / (RadiiSquared[below + 1] - RadiiSquared[below]);
        return new DiscSize((float)Math.Clamp(below + fraction, 0, LastPlace));
    }
}
