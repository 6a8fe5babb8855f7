using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using StackLf.Numerics;

namespace StackLf.ForwardModel.Noise;

/// <summary>
/// Bins of measured flux, in units of the noise. They are even in asinh: 6% of the noise wide near zero, and 6% of the
/// flux when it is bright. The first and last are open.
/// </summary>
internal static class FluxBins
{
    public const int Count = 200;
    private const double Step = 0.06;

    /// <summary>sinh(−3) is ten times the noise below zero.</summary>
    private const double Start = -3;

    /// <summary>A flux on the scale of bins.</summary>
    public static double PositionOf(double flux) => (Math.Asinh(flux) - Start) / Step;

    /// <summary>The same for sixteen fluxes, in single precision: asinh x = ln(x + √(x² + 1)).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<float> PositionsOf(Vector512<float> fluxes)
    {
        Vector512<float> root = Vector512.Sqrt((fluxes * fluxes) + Vector512<float>.One);
        Vector512<float> sizes = LaneMath.Log(Vector512.Abs(fluxes) + root);
        return (Vector512.CopySign(sizes, fluxes) - Vector512.Create((float)Start)) * (float)(1 / Step);
    }

    public static double FluxAt(double position) => Math.Sinh(Start + (position * Step));

    public static int BinOf(double flux) => Math.Clamp((int)PositionOf(flux), 0, Count - 1);

    public static double LowerEdge(int bin) =>
        bin switch
        {
            <= 0 => double.NegativeInfinity,
            >= Count => double.PositiveInfinity,
            _ => FluxAt(bin),
        };
}
