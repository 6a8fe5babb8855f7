using StackLf.Foundation;

namespace StackLf.ForwardModel.Redshifts.Calibration;

/// <summary>
/// P(z | ẑ, σ, r, colour) as the catalogue itself shows it to be. The galaxies that the spectra stand for are calibrated
/// on those spectra, and the others on their close pairs with any galaxy that has one.
/// </summary>
/// <param name="Groups">The galaxies that the spectra stand for and the others, as far as there are any.</param>
/// <param name="IsMeasurement">Whether the calibration starts from noisy measurements, or from posterior means.</param>
internal sealed record CalibratedModel(CalibratedGroup[] Groups, bool IsMeasurement)
{
    // What the catalogue's own evidence counts for, in log odds, beside the spectra's. Measurements cannot keep away
    // from zero, but outliers can bring posterior means down to it.
    private const double StrongEvidenceOfPosterior = 15;
    private const double StrongEvidenceOfMeasurement = 4;
    private const double WeakEvidence = 1;

    /// <summary>Close pairs are used if they show clustering with odds of a thousand to one.</summary>
    private const double LeastLogOddsOfClustering = 7;

    public bool IsCalibrated => Groups.Any(group => group.Calibrator != Calibrator.None);

    /// <summary>A model that nothing calibrates, which serves only for its errors.</summary>
    /// <param name="measurement">Null reads the catalogue's redshifts as posterior means.</param>
    public static CalibratedModel Untested(CalibrationData data, MeasurementModel? measurement, RunContext context)
    {
        var starts = new StartingModel(data, measurement, context);
        return new CalibratedModel([starts.Group(_ => true, Calibrator.None)!], measurement is not null);
    }

    /// <param name="closePairsOf">Counts the close pairs of some kinds; null if they are not worth counting.</param>
    public static CalibratedModel Learn(
        CalibrationData data,
        SpectraCoverage coverage,
        MeasurementModel measurement,
        Func<GalaxyKind[], ClosePairs?> closePairsOf,
        RunContext context
    )
    {
        bool IsCovered(GalaxyKind kind) => coverage.StandsFor(kind.Estimate);
        var measured = new StartingModel(data, measurement, context);
        var posterior = new StartingModel(data, measurement: null, context);
        double spectraOdds = measured.LogLikelihoodOfSpectra(IsCovered) - posterior.LogLikelihoodOfSpectra(IsCovered);
        bool isMeasurement = spectraOdds + LogOddsOfMeasurement(RedshiftEvidence.Of(data.Galaxies.Estimates)) > 0;
        StartingModel start = isMeasurement ? measured : posterior;

        CalibratedGroup? covered = start.Group(IsCovered, Calibrator.Spectra);
        covered?.Fit.Converge();
        CalibratedGroup? others = Others(start, kind => !IsCovered(kind), closePairsOf);
        return new CalibratedModel([.. new[] { covered, others }.OfType<CalibratedGroup>()], isMeasurement);
    }

    /// <summary>Each kind's calibrated P(z).</summary>
    public Func<GalaxyKind, RedshiftHistogram> Tabulate(RunContext context)
    {
        var odds = new Dictionary<GalaxyKind, RedshiftHistogram>(
            Groups.SelectMany(group => group.Tabulate(context)),
            ReferenceEqualityComparer.Instance
        );
        return kind => odds[kind];
    }

    private static double LogOddsOfMeasurement(RedshiftEvidence evidence)
    {
        double strongWeight = evidence.IsMeasurement ? StrongEvidenceOfMeasurement : StrongEvidenceOfPosterior;
        double weight = evidence.IsStrong ? strongWeight : WeakEvidence;
        return evidence.IsMeasurement ? weight : -weight;
    }

    /// <summary>The pairs' likelihood is 1 without clustering, so their evidence is the odds that there is some.</summary>
    private static CalibratedGroup? Others(
        StartingModel start,
        Predicate<GalaxyKind> isMember,
        Func<GalaxyKind[], ClosePairs?> closePairsOf
    )
    {
        if (closePairsOf(start.KindsOf(isMember)) is { } pairs)
        {
            CalibratedGroup group = start.Group(isMember, Calibrator.ClosePairs, pairs)!;
            group.Fit.Converge();
            if (group.Fit.LogEvidence() > LeastLogOddsOfClustering)
            {
                return group;
            }
        }

        return start.Group(isMember, Calibrator.None);
    }
}
