using StackLf.ForwardModel.Redshifts;
using StackLf.ForwardModel.Redshifts.Calibration;
using StackLf.Foundation;
using StackLf.Numerics;

namespace StackLf.Samples.Redshifts;

/// <summary>Decides what a catalogue's redshifts mean, and gives its galaxies their possible true ones.</summary>
/// <param name="listed">The galaxies at the catalogue's redshifts.</param>
/// <param name="kTrend">The median k-correction against redshift.</param>
internal sealed class TrueRedshifts(
    CatalogRedshifts redshifts,
    SampleGalaxies listed,
    Polyline kTrend,
    SampleSettings settings,
    List<Caveat> caveats,
    RunContext context
)
{
    /// <summary>So few uncertain redshifts among exact ones cannot move a count.</summary>
    private const double NegligibleShare = 1e-3;

    /// <summary>A calibration is flagged if more galaxies than this lie beyond its spectra.</summary>
    private const double LargestUntestedShare = 0.25;

    /// <summary>Where no spectrum tests it, a correction is taken to be uncertain by this share of itself.</summary>
    private const double DoubtOfUntestedBias = 0.5;

    private readonly RedshiftChecks _checks = new(redshifts, settings, caveats);

    private DimmingCurve Dimming =>
        field ??= DimmingCurve.Tabulate(z => listed.Dimming.Magnitudes(z) + kTrend[z], settings.RedshiftReach);

    public RedshiftOutcome Find(SliceLimit[] limits)
    {
        if (!settings.UseRedshiftErrors)
        {
            _checks.FlagIgnoredErrors();
            return AsExact(redshifts.OffersErrors ? "their errors are not in use" : "the catalogue gives no errors");
        }

        RequireInputs();
        RedshiftEstimate[] estimates = redshifts.Estimates(caveats);
        if (!listed.AbsoluteMagnitude.Any(double.IsFinite))
        {
            return AsExact("none is near the slices");
        }

        bool mayCalibrate = settings.RedshiftErrorModel is RedshiftErrorModel.Auto or RedshiftErrorModel.Calibrated;
        return mayCalibrate && redshifts.HasSpectra ? Calibrated(estimates, limits) : AsStated(estimates);
    }

    private static bool AreExact(RedshiftEstimate[] estimates) =>
        RedshiftEstimate.CountUncertain(estimates) <= NegligibleShare * estimates.Length;

    private static string Describe(CalibratedModel model, SpectrumComparison comparison, int spectra)
    {
        string reading = model.Base.IsMeasurement ? "noisy measurements" : "posterior means";
        List<string> corrections = [.. model.Fit.Corrections];
        if (model.Base.Trend is { } trend)
        {
            corrections.Insert(0, Inv($"a stretch of {100 * (trend[1] - trend[0]):+0;-0}%"));
        }

        if (comparison.HasWrongErrors)
        {
            corrections.Insert(0, Inv($"errors times {comparison.ErrorScale:0.0#}"));
        }

        if (comparison.IsBiased)
        {
            corrections.Insert(0, Inv($"a shift of {-comparison.Bias:+0.000;-0.000}"));
        }

        return Inv($"Calibrated on {spectra:N0} spectra, starting from {reading} ")
            + Inv($"(the spectra's log odds for that: {model.LogOdds:0.0}). Corrections beside skew, tails and ")
            + $"outliers: {(corrections.Count == 0 ? "none" : string.Join(", ", corrections))}.";
    }

    private void RequireInputs()
    {
        string name = redshifts.Catalog.Name;
        if (!redshifts.OffersErrors)
        {
            throw new StackLfException(
                ErrorKind.MissingInformation,
                $"-UseRedshiftErrors needs a redshift error for the galaxies of '{name}', and it has no zErr column "
                    + "with values, nor spectra to measure one on. Add zErr or zspec to the query, or name it with "
                    + "Import-SdssCatalog -Column @{RedshiftError='name'}."
            );
        }

        if (settings.RedshiftErrorModel == RedshiftErrorModel.Calibrated && !redshifts.HasSpectra)
        {
            throw new StackLfException(
                ErrorKind.MissingInformation,
                Inv($"-RedshiftErrorModel Calibrated needs {SpectrumComparison.FewestSpectra} galaxies with both a ")
                    + $"photometric and a spectroscopic redshift, and '{name}' has fewer. Add zspec to the query, name "
                    + "it with Import-SdssCatalog -Column @{SpectroscopicRedshift='name'}, or use Auto."
            );
        }
    }

    private RedshiftOutcome AsExact(string reason)
    {
        _checks.FlagContradiction(isCalibrated: false);
        return new RedshiftOutcome(listed, Model: null, $"Taken as exact, since {reason}.");
    }

    private RedshiftOutcome AsStated(RedshiftEstimate[] estimates)
    {
        if (AreExact(estimates))
        {
            return AsExact("their errors are negligible");
        }

        _checks.FlagContradiction(isCalibrated: false);
        var evidence = RedshiftEvidence.Of(estimates);
        RedshiftErrorModel chosen = settings.RedshiftErrorModel;
        string reason = $"{chosen}, as -RedshiftErrorModel says.";
        if (chosen == RedshiftErrorModel.Auto)
        {
            chosen = evidence.IsMeasurement ? RedshiftErrorModel.Measurement : RedshiftErrorModel.Posterior;
            reason = $"{chosen}, chosen without spectra to calibrate on, since {evidence.Reason}.";
            _checks.FlagWeakEvidence(evidence, chosen);
        }
        else
        {
            _checks.FlagContraryEvidence(evidence, chosen);
        }

        var alike = AlikeGalaxies.Of(estimates, Dimming.ZMax, context);
        IRedshiftModel model =
            chosen == RedshiftErrorModel.Posterior
                ? new PosteriorModel(Dimming.ZMax)
                : MeasurementModel.Learn(alike, settings.Cosmology, Dimming, context);
        return new RedshiftOutcome(Draw(alike, model), chosen, reason);
    }

    private RedshiftOutcome Calibrated(RedshiftEstimate[] estimates, SliceLimit[] limits)
    {
        var comparison = SpectrumComparison.Of(SpectrumPair.Fainter(redshifts.Pairs));
        comparison.CorrectGrossFaults(estimates);
        if (AreExact(estimates))
        {
            return AsExact("their errors are negligible");
        }

        _checks.FlagContradiction(isCalibrated: true);
        SpectrumPair[] pairs = comparison.WithoutGrossFaults(redshifts.Pairs);

        // An outlier may belong in a slice, however high its estimate.
        var alike = AlikeGalaxies.Of(estimates, double.PositiveInfinity, context);
        var measurement = MeasurementModel.Learn(alike, settings.Cosmology, Dimming, context);
        var model = CalibratedModel.Learn(
            estimates,
            pairs,
            comparison,
            measurement,
            settings.RedshiftEdges[^1],
            context
        );

        SliceBounds[] slices =
        [
            .. limits.Select(limit => new SliceBounds(limit.ZMin, limit.ZMax, limit.AbsoluteMagnitude)),
        ];
        double untestedBias = UntestedBias(alike, model, comparison.GrossBias, limits.Max(limit => limit.Depth));
        string reason = Describe(model, comparison, pairs.Length);
        return new RedshiftOutcome(Draw(alike, model), RedshiftErrorModel.Calibrated, reason)
        {
            CountErrors = new CountErrors(model, Dimming, slices).Of(alike, untestedBias, context),
        };
    }

    /// <summary>How far off, in errors σ, the galaxies too faint for the spectra may be. Flags them if many.</summary>
    /// <param name="shift">The bias that was taken out of all galaxies.</param>
    private double UntestedBias(AlikeGalaxies alike, CalibratedModel model, double shift, double depth)
    {
        SpectraCoverage coverage = model.Fit.Terms.Coverage;
        double used = 0;
        double untested = 0;
        double sumOfCorrections = 0;
        foreach ((RedshiftEstimate estimate, ArraySegment<int> rows) in alike.Shells.SelectMany(shell => shell))
        {
            int count = estimate.MagnitudeR < depth ? rows.Count : 0;
            double beyondSpectra = count * (1 - coverage.ReachAt(estimate.MagnitudeR));
            double correction = (model.Base.Trend?[estimate.Redshift] ?? 0) - shift;
            used += count;
            untested += beyondSpectra;
            sumOfCorrections += beyondSpectra * Math.Abs(correction) / estimate.Error;
        }

        if (untested > LargestUntestedShare * used)
        {
            _checks.FlagShallowSpectra(coverage.FaintestMagnitude, untested / used);
        }

        return untested > 0 ? DoubtOfUntestedBias * sumOfCorrections / untested : 0;
    }

    private SampleGalaxies Draw(AlikeGalaxies alike, IRedshiftModel model) =>
        NodeDrawer.Draw(listed, alike, model, Dimming, settings.Seed, context);
}
