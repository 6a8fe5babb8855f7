using StackLf.Numerics;

namespace StackLf.LuminosityFunctions.Errors;

/// <summary>A number of galaxies with its 68% range, which never reaches below zero.</summary>
internal readonly record struct Interval(double Low, double Centre, double High)
{
    // The 16th to 84th percentile, which is ±1σ of a Gaussian.
    private const double LowQuantile = 0.16;
    private const double MedianQuantile = 0.5;
    private const double HighQuantile = 0.84;

    public double Below => Centre - Low;

    public double Above => High - Centre;

    public double HalfWidth => (High - Low) / 2;

    /// <summary>The median and the band of some realisations.</summary>
    public static Interval Of(IEnumerable<double> realizations)
    {
        double[] values = [.. realizations];
        return new Interval(
            Statistics.Quantile(values, LowQuantile),
            Statistics.Quantile(values, MedianQuantile),
            Statistics.Quantile(values, HighQuantile)
        );
    }

    /// <summary>With an independent error added to each side in quadrature.</summary>
    public Interval Widened(double below, double above) =>
        new(Math.Max(0, Centre - double.Hypot(Below, below)), Centre, Centre + double.Hypot(Above, above));

    public Interval WidenedByShare(double share) => Widened(share * Centre, share * Centre);

    public Interval Enclosing(Interval other) => new(Math.Min(Low, other.Low), Centre, Math.Max(High, other.High));
}
