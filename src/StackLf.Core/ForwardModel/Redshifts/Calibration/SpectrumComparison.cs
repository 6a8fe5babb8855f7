using StackLf.Numerics;

namespace StackLf.ForwardModel.Redshifts.Calibration;

/// <summary>How photometric redshifts compare with spectra, in three numbers that withstand outliers.</summary>
/// <param name="Bias">The median of ẑ − z.</param>
/// <param name="Scatter">The scatter of ẑ − z about that.</param>
/// <param name="ErrorScale">The scatter in units of the stated errors.</param>
/// <param name="OutlierShare">The share of galaxies that are off by over four times the scatter.</param>
internal sealed record SpectrumComparison(
    int Count,
    double Bias,
    double Scatter,
    double ErrorScale,
    double OutlierShare
)
{
    /// <summary>With fewer, even the scatter is not known to a quarter.</summary>
    public const int FewestSpectra = 20;

    /// <summary>A normal distribution's σ over its median absolute deviation.</summary>
    private const double SigmaPerMedianDeviation = 1.4826;

    private const int MostSpectra = 4000;
    private const double OutlierSigmas = 4;

    /// <summary>Where an estimate goes that its correction would take below zero.</summary>
    private const double LowestEstimate = 1e-3;

    // The standard errors of a median, in σ, and of the log of a median deviation, each times √N.
    private const double MedianError = 1.25;
    private const double LogDeviationError = 1.17;
    private const double SignificantSigmas = 3;

    // Smaller departures than these arise from a skewed or heavy-tailed P(z) alone.
    private const double LargestFairBias = 0.2;
    private const double LargestFairScale = 1.3;
    private const double LargestFairOutlierShare = 0.05;

    public bool IsBiased =>
        Math.Abs(Bias) > RedshiftEstimate.NegligibleError
        && Math.Abs(Bias) > Scatter * Math.Max(LargestFairBias, Significant(MedianError));

    public bool HasWrongErrors =>
        Math.Abs(Math.Log(ErrorScale)) > Math.Max(Math.Log(LargestFairScale), Significant(LogDeviationError))
        && Scatter * Math.Max(1, 1 / ErrorScale) > RedshiftEstimate.NegligibleError;

    public bool HasManyOutliers =>
        OutlierShare > LargestFairOutlierShare + Significant(Math.Sqrt(LargestFairOutlierShare));

    public static SpectrumComparison Of(SpectrumPair[] pairs)
    {
        int stride = 1 + (pairs.Length / MostSpectra);
        SpectrumPair[] sampled = [.. pairs.Where((_, index) => index % stride == 0)];
        double bias = Statistics.Median(sampled.Select(pair => pair.Miss));
        double[] deviations = Array.ConvertAll(sampled, pair => Math.Abs(pair.Miss - bias));
        double[] inErrors = [.. sampled.Select((pair, index) => deviations[index] / pair.Estimate.Error)];
        double scale = SigmaPerMedianDeviation * Statistics.Median(inErrors);
        return new SpectrumComparison(
            sampled.Length,
            bias,
            SigmaPerMedianDeviation * Statistics.Median(deviations),
            scale,
            (double)inErrors.Count(deviation => deviation > OutlierSigmas * scale) / sampled.Length
        );
    }

    /// <summary>
    /// Takes a gross bias and a gross fault in the errors out of the galaxies that the spectra stand for. Finer faults are
    /// left to the fit.
    /// </summary>
    public void CorrectGrossFaults(Span<RedshiftEstimate> estimates, SpectraCoverage coverage)
    {
        double bias = IsBiased ? Bias : 0;
        double scale = HasWrongErrors ? ErrorScale : 1;
        if (bias == 0 && scale == 1)
        {
            return;
        }

        foreach (ref RedshiftEstimate estimate in estimates)
        {
            if (!coverage.StandsFor(estimate))
            {
                continue;
            }

            estimate = estimate with { Error = scale * estimate.Error };
            if (bias != 0 && !estimate.IsExact)
            {
                estimate = estimate with { Redshift = Math.Max(LowestEstimate, estimate.Redshift - bias) };
            }
        }
    }

    private double Significant(double errorOfOne) => SignificantSigmas * errorOfOne / Math.Sqrt(Count);
}
