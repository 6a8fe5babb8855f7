using System.Collections.ObjectModel;
using System.Runtime.CompilerServices;
using StackLf.Dust;
using StackLf.Foundation;
using StackLf.LikelihoodInputs;
using StackLf.Photometry;
using StackLf.Stacking.Spectra;

namespace StackLf.Stacking;

/// <summary>A whole catalogue on its maps. The <see cref="SurveyField"/> of each subsample is made from it.</summary>
internal sealed record MeasuredSky
{
    /// <summary>In a box, so that the copies that <see cref="Under"/> makes share them.</summary>
    private readonly StrongBox<NoiseClasses?> _noiseClasses = new();
    public required StackSettings Settings { get; init; }

    public required SurveyBands Bands { get; init; }

    public required PixelPhotometry Stacked { get; init; }

    public required BandFluxes[] Fluxes { get; init; }

    public required MapSummary[] Maps { get; init; }

    public required double AreaDeg2 { get; init; }

    public required ReadOnlyCollection<InputFile> MaskSources { get; init; }

    public required float[] Noise { get; init; }

    public required float[] Responses { get; init; }

    public required Caveat[] Doubts { get; init; }

    /// <summary>Measured on first use, since only the likelihood method and saved stacks need them.</summary>
    public NoiseClasses NoiseClassesOn(RunContext context)
    {
        lock (_noiseClasses)
        {
            return _noiseClasses.Value ??= NoiseClasses.Measure(Stacked, context);
        }
    }

    /// <param name="settings">Settled, and alike in all that the photometry depends on.</param>
    public MeasuredSky Under(StackSettings settings) =>
        this with
        {
            Settings = settings,
            Bands = Bands with { RestWavelength = settings.Wavelength!.Value },
            Fluxes = Array.ConvertAll(Fluxes, band => band with { Band = settings.ObservedBand(band.Band.Wavelength) }),
        };
}
