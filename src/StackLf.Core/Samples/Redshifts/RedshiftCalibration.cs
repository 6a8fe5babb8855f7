using StackLf.ForwardModel.Redshifts.Calibration;

namespace StackLf.Samples.Redshifts;

/// <summary>What a catalogue's photometric redshifts were calibrated on, and the model that came of it.</summary>
/// <param name="UntestedShare">The share of the slices' galaxies that neither have a spectrum nor are like those that do.</param>
internal sealed record RedshiftCalibration(CalibratedModel Model, CalibrationData Data, double UntestedShare)
{
    /// <summary>How many spectra are a fair sample of the galaxies of their magnitude and colour.</summary>
    public int FairSpectra { get; init; }

    /// <summary>That of the fainter half of those spectra; null if there are none.</summary>
    public SpectrumComparison? Comparison { get; init; }

    public bool UsesClosePairs => Model.Groups.Any(group => group.Calibrator == Calibrator.ClosePairs);

    /// <param name="spectra">How many galaxies have both kinds of redshift.</param>
    public string Describe(int spectra)
    {
        string reading = Model.IsMeasurement ? "noisy measurements" : "posterior means";
        string sample = FairSpectra == spectra ? "" : Inv($" (those of {spectra:N0} that are a fair sample)");
        string ofSpectra = Inv($"{FairSpectra:N0} spectra{sample}");
        string ofPairs = "close pairs with the galaxies that have spectra";
        List<string> sentences = [$"Calibrated on {(FairSpectra > 0 ? ofSpectra : ofPairs)}, starting from {reading}."];
        if (Comparison is { IsBiased: true })
        {
            sentences.Add(Inv($"They were first shifted by {-Comparison.Bias:+0.000;-0.000}."));
        }

        if (Comparison is { HasWrongErrors: true })
        {
            sentences.Add(Inv($"Their errors were first multiplied by {Comparison.ErrorScale:0.0#}."));
        }

        if (FairSpectra > 0 && Math.Round(100 * UntestedShare) > 0)
        {
            string outcome = UsesClosePairs ? $"are calibrated on {ofPairs}" : "are left as they are";
            sentences.Add(Inv($"The {100 * UntestedShare:0}% of galaxies that are unlike those spectra {outcome}."));
        }

        return string.Join(' ', sentences);
    }
}
