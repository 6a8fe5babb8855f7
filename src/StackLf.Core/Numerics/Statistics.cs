using System.Runtime.CompilerServices;
using MathNet.Numerics.Statistics;

namespace StackLf.Numerics;

/// <summary>Small summaries used throughout, each under one convention.</summary>
internal static class Statistics
{
    /// <summary>A normal distribution's quartiles lie 0.6745σ to either side of its mean.</summary>
    private const double InterquartileRangePerSigma = 1.349;

    /// <summary>A variance of x below this is only rounding error, and gives a line no slope.</summary>
    private const double SmallestVarianceOfX = 1e-20;

    /// <summary>Linear interpolation between order statistics, as NumPy's default. NaN without values.</summary>
    public static double SortedQuantile(double[] sorted, double fraction) =>
        SortedArrayStatistics.QuantileCustom(sorted, fraction, QuantileDefinition.R7);

    /// <summary>The same for values in any order, which it changes. That is quicker than sorting them.</summary>
    public static double Quantile(double[] values, double fraction) =>
        ArrayStatistics.QuantileCustomInplace(values, fraction, QuantileDefinition.R7);

    public static double[] Sorted(IEnumerable<double> values)
    {
        double[] sorted = [.. values];
        Array.Sort(sorted);
        return sorted;
    }

    public static double Median(IEnumerable<double> values) => SortedArrayStatistics.Median(Sorted(values));

    /// <summary>The interquartile range, scaled to a Gaussian's standard deviation.</summary>
    public static double SortedSpread(double[] sorted)
    {
        double interquartileRange = SortedQuantile(sorted, 0.75) - SortedQuantile(sorted, 0.25);
        return interquartileRange / InterquartileRangePerSigma;
    }

    /// <summary>The mean and the sample standard deviation (n − 1).</summary>
    public static (double Mean, double Deviation) Moments(ReadOnlySpan<double> values) =>
        ArrayStatistics.MeanStandardDeviation(values.ToArray());

    /// <summary>
    /// Σ (a − ā)(b − b̄) / (n − 1). It runs for every pair of luminosity bins, and MathNet's takes seven times as long.
    /// </summary>
    public static double Covariance(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double meanA = Sum(a) / a.Length;
        double meanB = Sum(b) / b.Length;
        double sumOfProducts = 0;
        for (int i = 0; i < a.Length; i++)
        {
            sumOfProducts += (a[i] - meanA) * (b[i] - meanB);
        }

        return sumOfProducts / (a.Length - 1);
    }

    /// <summary>The sum in a fixed order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Sum(ReadOnlySpan<double> values)
    {
        double sum = 0;
        foreach (double value in values)
        {
            sum += value;
        }

        return sum;
    }

    /// <summary>
    /// Weighted least squares for y = intercept + slope × x, with inverse variances as the weights w:
    /// slope = Sxy / Sxx ± 1 / √Sxx, where Sxy = Σ w (x − x̄)(y − ȳ). The slope is NaN if all x are the same.
    /// MathNet's weighted fit gives no error, and takes forty times as long on five points.
    /// </summary>
    public static (double Intercept, double Slope, double SlopeError) Line(
        ReadOnlySpan<double> x,
        ReadOnlySpan<double> y,
        ReadOnlySpan<double> weight
    )
    {
        double totalWeight = Sum(weight);
        double meanX = WeightedSum(x, weight) / totalWeight;
        double meanY = WeightedSum(y, weight) / totalWeight;
        double sxx = 0;
        double sxy = 0;
        for (int i = 0; i < x.Length; i++)
        {
            sxx += weight[i] * (x[i] - meanX) * (x[i] - meanX);
            sxy += weight[i] * (x[i] - meanX) * (y[i] - meanY);
        }

        if (!(sxx > SmallestVarianceOfX * totalWeight))
        {
            return (meanY, double.NaN, double.NaN);
        }

        double slope = sxy / sxx;
        double intercept = meanY - (slope * meanX);
        return (intercept, slope, 1 / Math.Sqrt(sxx));
    }

    /// <summary>The index of the half-open bin [edges[i], edges[i+1]) that holds the value, or -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int BinOf(ReadOnlySpan<double> edges, double value)
    {
        if (!(value >= edges[0] && value < edges[^1]))
        {
            return -1;
        }

        // A bisection whose number of steps does not depend on the value, so the processor can foresee the loop.
        int firstCandidate = 0;
        int candidates = edges.Length - 1;
        while (candidates > 1)
        {
            int half = candidates / 2;
            firstCandidate += value >= edges[firstCandidate + half] ? half : 0;
            candidates -= half;
        }

        return firstCandidate;
    }

    /// <summary>Whether there are two values or more, all finite, and each above the one before.</summary>
    public static bool IsIncreasing(IReadOnlyList<double> values)
    {
        if (values.Count < 2 || !values.All(double.IsFinite))
        {
            return false;
        }

        return values.Zip(values.Skip(1)).All(neighbours => neighbours.First < neighbours.Second);
    }

    private static double WeightedSum(ReadOnlySpan<double> values, ReadOnlySpan<double> weight)
    {
        double sum = 0;
        for (int i = 0; i < values.Length; i++)
        {
            sum += weight[i] * values[i];
        }

        return sum;
    }
}
