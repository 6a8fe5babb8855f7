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
    private readonly RedshiftChecks _checks = new(redshifts, settings, caveats);

    private bool IsModelGiven =>
        settings.RedshiftErrorModel is RedshiftErrorModel.Measurement or RedshiftErrorModel.Posterior;

    private DimmingCurve Dimming =>
        field ??= DimmingCurve.Tabulate(z => listed.Dimming.Magnitudes(z) + kTrend[z], settings.RedshiftReach);

    /// <param name="depth">The apparent magnitude that the slices reach down to.</param>
    public RedshiftOutcome Find(double depth)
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

        var calibrator = new RedshiftCalibrator(redshifts, settings, Dimming, depth, context);
        bool[] isExact = RedshiftEstimate.WhichAreExact(estimates);
        bool areExact = RedshiftEstimate.AreNearlyAllExact(isExact);
        bool mayHaveClosePairs = !areExact && isExact.Count(true) >= RedshiftCalibrator.FewestForClosePairs;
        if (!IsModelGiven && (redshifts.HasSpectra || mayHaveClosePairs))
        {
            // Spectra can also show that errors which are stated as negligible are not.
            RedshiftCalibration? calibration = calibrator.Calibrate(estimates);
            if (calibration is { Model.IsCalibrated: true })
            {
                _checks.FlagContradiction(isCalibrated: true);
                string reason = calibration.Describe(redshifts.Pairs.Length);
                return Drawn(calibration, calibration.Model.Tabulate(context), RedshiftErrorModel.Calibrated, reason);
            }

            areExact |= calibration is null;
            estimates = redshifts.Estimates(caveats: []);
        }

        return areExact ? AsExact("their errors are negligible") : AsStated(estimates, calibrator);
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

    private RedshiftOutcome AsStated(RedshiftEstimate[] estimates, RedshiftCalibrator calibrator)
    {
        _checks.FlagContradiction(isCalibrated: false);
        var evidence = RedshiftEvidence.Of(estimates);
        RedshiftErrorModel chosen = settings.RedshiftErrorModel;
        string reason = $"{chosen}, as -RedshiftErrorModel says.";
        if (!IsModelGiven)
        {
            chosen = evidence.IsMeasurement ? RedshiftErrorModel.Measurement : RedshiftErrorModel.Posterior;
            reason = $"{chosen}, chosen without a fair sample of spectra to calibrate on, since {evidence.Reason}.";
            _checks.FlagWeakEvidence(evidence, chosen);
        }
        else
        {
            _checks.FlagContraryEvidence(evidence, chosen);
        }

        var alike = AlikeGalaxies.Of(estimates, KindSize.Fine, Dimming.ZMax, context);
        if (alike.Shells.Length == 0)
        {
            return AsExact("those with errors are far beyond the slices");
        }

        MeasurementModel? measurement =
            chosen == RedshiftErrorModel.Measurement
                ? MeasurementModel.Learn(alike, settings.Cosmology, Dimming, context)
                : null;
        IRedshiftModel model = (IRedshiftModel?)measurement ?? new PosteriorModel(Dimming.ZMax);
        return Drawn(calibrator.Untested(alike, measurement), kind => model.OddsOf(kind.Estimate), chosen, reason);
    }

    private RedshiftOutcome Drawn(
        RedshiftCalibration calibration,
        Func<GalaxyKind, RedshiftHistogram> oddsOf,
        RedshiftErrorModel model,
        string reason
    )
    {
        SampleGalaxies drawn = NodeDrawer.Draw(listed, calibration.Data, oddsOf, Dimming, settings.Seed, context);
        return new RedshiftOutcome(drawn, model, reason) { Uncertainty = (calibration, Dimming) };
    }
}
