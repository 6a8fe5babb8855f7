using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MathNet.Numerics.RootFinding;

namespace StackLf.ForwardModel.Noise;

/// <summary>
/// How a pixel is distributed without its galaxy: instrument noise, confusion and foreground together, as measured at
/// random positions. There is one distribution for each class of sky. Fluxes are in units of the noise.
/// </summary>
/// <param name="table">The cumulative distribution of each class in turn, at <see cref="Points"/> fluxes.</param>
internal readonly struct NoiseDistributions(double[] table)
{
    public const int PointsPerFluxBin = 4;
    public const int Points = (FluxBins.Count * PointsPerFluxBin) + 1;

    // Each count is spread over a window of some thirty positions. That fills holes in the tails and spares the core.
    private const double PositionsPerWindow = 30;
    private const int WidestWindow = 24;

    public int Classes => table.Length / Points;

    /// <summary>For each of sixteen fluxes, the point of a histogram that counts it: the first one above.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<int> PointsAbove(Vector512<float> fluxes)
    {
        Vector512<int> below = Vector512.ConvertToInt32(FluxBins.PositionsOf(fluxes) * PointsPerFluxBin);
        return Vector512<int>.One + Vector512.Clamp(below, Vector512<int>.Zero, Vector512.Create(Points - 2));
    }

    /// <summary>One class's part of the table, from its histogram.</summary>
    public static double[] Cumulate(double[] histogram)
    {
        double total = Math.Max(1, histogram.Sum());
        double[] cumulative = Smooth(histogram);
        double running = 0;
        for (int point = 0; point < cumulative.Length; point++)
        {
            running += cumulative[point];
            cumulative[point] = running / total;
        }

        return cumulative;
    }

    /// <summary>A flux on the scale of the table's points.</summary>
    public static double PositionOf(double flux) => FluxBins.PositionOf(flux) * PointsPerFluxBin;

    /// <summary>The chance that the noise of a class is below a flux.</summary>
    public double Below(int noiseClass, double flux) => BelowPosition(noiseClass, PositionOf(flux));

    /// <summary>The same, for a flux that is given by its <see cref="PositionOf"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double BelowPosition(int noiseClass, double position)
    {
        if (position <= 0)
        {
            return 0;
        }

        if (position >= Points - 1)
        {
            return 1;
        }

        int point = (noiseClass * Points) + (int)position;
        return double.Lerp(table[point], table[point + 1], position - (int)position);
    }

    /// <summary>Half the range from the 16th to the 84th percentile.</summary>
    public double Spread(int noiseClass)
    {
        const double OneSigmaBelow = 0.158655;
        const double Reach = 100;
        NoiseDistributions noise = this;
        double Quantile(double share) =>
            Bisection.FindRoot(flux => noise.Below(noiseClass, flux) - share, -Reach, Reach, 1e-4);
        return (Quantile(1 - OneSigmaBelow) - Quantile(OneSigmaBelow)) / 2;
    }

    /// <summary>
    /// The chance that a pixel holding <paramref name="sourceFlux"/> of a galaxy falls in a flux bin.
    /// </summary>
    public double ChanceOfBin(int noiseClass, int bin, double sourceFlux)
    {
        double belowTop = Below(noiseClass, FluxBins.LowerEdge(bin + 1) - sourceFlux);
        double belowBottom = Below(noiseClass, FluxBins.LowerEdge(bin) - sourceFlux);
        return Math.Max(0, belowTop - belowBottom);
    }

    private static double[] Smooth(double[] histogram)
    {
        var smooth = new double[histogram.Length];
        for (int point = 1; point < histogram.Length; point++)
        {
            int reach = 0;
            int farthest = Math.Min(WidestWindow / 2, Math.Min(point - 1, histogram.Length - 1 - point));
            double held = histogram[point];
            while (held is > 0 and < PositionsPerWindow && reach < farthest)
            {
                reach++;
                held += histogram[point - reach] + histogram[point + reach];
            }

            for (int i = point - reach; i <= point + reach; i++)
            {
                smooth[i] += histogram[point] / ((2 * reach) + 1);
            }
        }

        return smooth;
    }
}
