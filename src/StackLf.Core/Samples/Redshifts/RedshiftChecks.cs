using StackLf.ForwardModel.Redshifts;
using StackLf.ForwardModel.Redshifts.Calibration;

namespace StackLf.Samples.Redshifts;

/// <summary>The doubts about how a catalogue's redshifts are treated.</summary>
internal sealed class RedshiftChecks(CatalogRedshifts redshifts, SampleSettings settings, List<Caveat> caveats)
{
    /// <summary>Errors matter if they can move this share of the nearest slice's galaxies.</summary>
    private const double LargestHarmlessShift = 0.05;

    /// <summary>It is mentioned if the spectra stand for fewer of the galaxies than this leaves.</summary>
    private const double LargestUntestedShare = 0.25;

    /// <summary>
    /// Faults of faint galaxies alone would be lost among the many bright spectra, so thirds are tested too.
    /// </summary>
    private const int MagnitudeGroups = 3;

    private string Name => redshifts.Catalog.Name;

    /// <summary>σ / (1 + z), as stated or else as the spectra show.</summary>
    private double TypicalError
    {
        get
        {
            bool usesStated = redshifts.StatesErrors || !redshifts.HasSpectra;
            return usesStated ? redshifts.TypicalError : redshifts.Pairs.Average(pair => pair.Estimate.RelativeError);
        }
    }

    /// <summary>
    /// Counts that grow as z³, blurred by σ, change by ½ σ² N″ / N = 3 σ² / z² below the first slice's end.
    /// </summary>
    private bool ErrorsMatter
    {
        get
        {
            double edge = settings.RedshiftEdges[1];
            double blur = TypicalError * (1 + edge) / edge;
            return redshifts.PhotometricShare * 3 * blur * blur > LargestHarmlessShift;
        }
    }

    public void FlagIgnoredErrors()
    {
        if (ErrorsMatter)
        {
            string message =
                Inv($"'{Name}': its redshifts are uncertain by about {TypicalError:0.###} (1 + z), but are taken as ")
                + "exact, which distorts the counts and luminosities of the nearest slices most. "
                + "Add -UseRedshiftErrors, or use -Preset Best.";
            caveats.Add(new Caveat("RedshiftErrorsIgnored", message));
        }
    }

    public void FlagWeakEvidence(RedshiftEvidence evidence, RedshiftErrorModel chosen)
    {
        if (!evidence.IsStrong && ErrorsMatter)
        {
            string message =
                $"'{Name}': -RedshiftErrorModel {chosen} is a guess, since {evidence.Reason}. The wrong model can "
                + "move the nearest slice by tens of percent. Give Posterior for machine-learning or Bayesian "
                + "estimates and Measurement for others, or add a zspec column.";
            caveats.Add(new Caveat("RedshiftModelUncertain", message));
        }
    }

    public void FlagContraryEvidence(RedshiftEvidence evidence, RedshiftErrorModel given)
    {
        if (evidence.IsStrong && evidence.IsMeasurement != (given == RedshiftErrorModel.Measurement) && ErrorsMatter)
        {
            string message =
                $"'{Name}': the catalogue speaks against -RedshiftErrorModel {given}, since {evidence.Reason}. "
                + "The nearest slice may be off by tens of percent. Leave the parameter out to use Auto.";
            caveats.Add(new Caveat("RedshiftModelUncertain", message));
        }
    }

    /// <param name="isCalibrated">Whether the faults are being corrected.</param>
    public void FlagContradiction(bool isCalibrated)
    {
        if (redshifts.PhotometricShare == 0 || FirstContradiction() is not { } contradiction)
        {
            return;
        }

        string outcome = isCalibrated
            ? "The calibration corrects this for the galaxies of which the spectra are a fair sample."
            : "Nothing corrects this. To calibrate them, give -UseRedshiftErrors and leave the model at Auto.";
        string message = $"'{Name}': the spectra contradict the photometric redshifts. {contradiction}. {outcome}";
        caveats.Add(new Caveat(isCalibrated ? "RedshiftsRecalibrated" : "RedshiftsContradicted", message));
    }

    /// <param name="countErrors">Per slice: the error that the untested galaxies leave, as a share of its count.</param>
    public void FlagUntested(RedshiftCalibration calibration, double[] countErrors)
    {
        bool isLarge = Math.Sqrt(countErrors.Average(error => error * error)) > LargestHarmlessShift;
        if (!isLarge && calibration.UntestedShare <= LargestUntestedShare)
        {
            return;
        }

        string untested =
            calibration.FairSpectra > 0
                ? Inv(
                    $"the spectra are no fair sample of {100 * calibration.UntestedShare:0}% of the galaxies, in magnitude or colour"
                )
                : "no fair sample of spectra calibrates the photometric redshifts";
        string outcome = calibration.UsesClosePairs
            ? "Their redshifts are calibrated on close pairs with the galaxies that have spectra"
            : "Their redshifts are taken as they are stated";
        string message =
            Inv(
                $"'{Name}': {untested}. {outcome}, and the errors allow for up to {100 * countErrors.Max():0.#}% in a slice's count. "
            ) + "To do better, add spectra of a random sample of faint galaxies to the zspec column.";
        caveats.Add(new Caveat(isLarge ? "RedshiftCalibrationExtrapolated" : "NoFairSpectra", message));
    }

    private string? FirstContradiction()
    {
        if (!redshifts.HasSpectra)
        {
            return null;
        }

        SpectrumPair[] pairs = [.. redshifts.Pairs];
        Array.Sort(Array.ConvertAll(pairs, pair => pair.Estimate.MagnitudeR), pairs);
        int size = pairs.Length / MagnitudeGroups;
        SpectrumPair[][] groups = [pairs, pairs[^size..], pairs[..size]];
        return groups
            .Where(group => group.Length >= SpectrumComparison.FewestSpectra)
            .Select(ContradictionIn)
            .FirstOrDefault(contradiction => contradiction is not null);
    }

    /// <param name="pairs">Brightest first.</param>
    private string? ContradictionIn(SpectrumPair[] pairs)
    {
        var comparison = SpectrumComparison.Of(pairs);
        List<string> faults = [];
        if (comparison.IsBiased)
        {
            faults.Add(Inv($"z_phot - z_spec has a median of {comparison.Bias:+0.000;-0.000}"));
        }

        if (comparison.HasWrongErrors && redshifts.StatesErrors)
        {
            faults.Add(Inv($"the scatter is {comparison.ErrorScale:0.0#} times the stated errors"));
        }

        if (comparison.HasManyOutliers)
        {
            faults.Add(Inv($"{100 * comparison.OutlierShare:0}% are outliers"));
        }

        string range = Inv($"r = {pairs[0].Estimate.MagnitudeR:0.0} to {pairs[^1].Estimate.MagnitudeR:0.0}");
        return faults.Count == 0
            ? null
            : Inv($"Among {pairs.Length:N0} galaxies of {range}, {string.Join(", and ", faults)}");
    }
}
