using StackLf.ForwardModel.Redshifts;

namespace StackLf.Samples.Redshifts;

/// <summary>How a catalogue's redshifts were treated, and what came of it.</summary>
/// <param name="Model">Null where the redshifts are taken as exact.</param>
/// <param name="Reason">The treatment and why it was chosen, in words.</param>
internal sealed record RedshiftOutcome(SampleGalaxies Galaxies, RedshiftErrorModel? Model, string Reason)
{
    /// <summary>What the errors of the counts follow from, with the dimming that they need. Null like the model.</summary>
    public (RedshiftCalibration Calibration, DimmingCurve Dimming)? Uncertainty { get; init; }

    /// <summary>The settings, with what they came to.</summary>
    public SampleSettings Settle(SampleSettings settings) =>
        settings with
        {
            UseRedshiftErrors = Model is not null,
            RedshiftErrorModel = Model ?? settings.RedshiftErrorModel,
        };
}
