using System.Collections.ObjectModel;
using StackLf.Dust;
using StackLf.Footprints;
using StackLf.ForwardModel.Spectra;
using StackLf.Foundation;
using StackLf.LikelihoodInputs;
using StackLf.Photometry;
using StackLf.Stacking;

namespace StackLf;

/// <summary>One catalogue on its maps: what all the bins of a survey share.</summary>
public sealed class SurveyField : StackLfResult
{
    private GalaxyPixels? _galaxyPixels;
    private Func<float[]>? _fetchSketch;

    internal SurveyField() { }

    public string Survey => Selection.Survey;

    public Preset Preset => Selection.Settings.Preset;

    public SampleSelection Selection { get; internal init; } = null!;

    public StackSettings Settings { get; internal init; } = null!;

    /// <summary>Those of the stacked band come first.</summary>
    public ReadOnlyCollection<MapSummary> Maps { get; internal init; } = [];

    /// <summary>The files of the masks that cut the sky.</summary>
    [Since(2)]
    public ReadOnlyCollection<InputFile> MaskSources { get; internal init; } = [];

    /// <summary>In µm: the rest wavelength of the luminosities.</summary>
    public double Wavelength { get; internal init; }

    /// <summary>In µm: the maps' bands. The first is stacked for the luminosities, and all serve the spectra.</summary>
    [Since(2)]
    public ReadOnlyCollection<double> Bands
    {
        get => field ?? [Wavelength];
        internal init;
    }

    /// <summary>The area behind the luminosity function.</summary>
    public double AreaDeg2 { get; internal init; }

    /// <summary>The area by -Coverage or else by the galaxies, whatever -Region and -AreaDeg2 say.</summary>
    public double EstimatedAreaDeg2 { get; internal init; }

    /// <summary>All the sky with map data within the region that the masks leave.</summary>
    public double MapAreaDeg2 { get; internal init; }

    /// <summary>The catalogue's galaxies that could not be stacked, by reason.</summary>
    public RejectionDictionary Rejected { get; internal init; } = RejectionDictionary.None;

    /// <summary>Null with one band.</summary>
    [Since(2)]
    internal MeasuredDust? MeasuredDust { get; init; }

    /// <summary>Each galaxy's flux in every band. Empty in a result reopened from a file.</summary>
    [NotSaved]
    internal BandFluxes[] LoadedFluxes { get; init; } = [];

    /// <summary>Fluxes at random positions, treated exactly as the galaxies' are, in random order.</summary>
    [PerGalaxy]
    internal float[]? Noise { get; init; }

    /// <summary>Equally likely pixel responses, relative to their mean, in random order.</summary>
    [PerGalaxy]
    internal float[]? Responses { get; init; }

    /// <summary>Gathered on first use, since only the likelihood method and saved stacks need them.</summary>
    [PerGalaxy]
    [SavedAs("Scene")]
    internal GalaxyPixels? GalaxyPixels
    {
        get => PrepareGalaxyPixels(RunContext.Default);
        init => _galaxyPixels = value;
    }

    /// <summary>The share of the area in each jackknife patch.</summary>
    internal double[] PatchShares
    {
        get => field ??= Footprint.Patches.Shares;
        init;
    }

    /// <summary>See <see cref="FootprintSketch"/>.</summary>
    internal float[] Sketch
    {
        get => _fetchSketch?.Invoke() ?? (field ??= FootprintSketch.Of(Footprint));
        set;
    }

    /// <summary>Null in a result reopened from a file.</summary>
    [NotSaved]
    internal MeasuredSky? LoadedSky { get; init; }

    internal PixelPhotometry? LoadedPhotometry => LoadedSky?.Stacked;

    internal PixelPhotometry Photometry =>
        LoadedPhotometry
        ?? throw new StackLfException(
            ErrorKind.InvalidInput,
            $"The stacks of '{Survey}' were reopened from a result file, which does not hold the maps. "
                + "Run the pipeline again up to Invoke-MapStack."
        );

    internal Footprint Footprint => Photometry.Footprint;

    internal ObservedBand StackedBand => Settings.ObservedBand(Bands[0]);

    /// <summary>Equal for two copies of one field, as when its bins were saved to separate files.</summary>
    internal object Identity =>
        new
        {
            Survey,
            Selection.Catalog.Count,
            AreaDeg2,
            MapChecksum = Maps.Sum(map => map.OffsetJy + map.Count),
            Selection.Settings.Cosmology,
            Selection.Settings.UseRedshiftErrors,
            Settings.AssumedDust,
            StackedBand,
            Wavelength,
            Settings.FitSpectrum,
            Settings.DustOpacity,
            Settings.Deblend,
            Settings.UseSizes,
            Settings.CorrectAstrometry,
            Settings.RemoveForeground,
            Settings.Seed,
        };

    internal override IEnumerable<StackLfResult> Inputs => [Selection];

    public override string ToString() => Inv($"{Survey} on {string.Join(", ", Maps)}");

    /// <summary><see cref="GalaxyPixels"/>, gathered with the caller's threads and cancellation if need be.</summary>
    internal GalaxyPixels? PrepareGalaxyPixels(RunContext context)
    {
        if (_galaxyPixels is null && LoadedSky is { } sky)
        {
            _galaxyPixels = GalaxyPixelsBuilder.Build(sky.Stacked, sky.NoiseClassesOn(context), Selection, context);
        }

        return _galaxyPixels;
    }

    /// <summary>Lets go of <see cref="Sketch"/>, which is fetched from now on.</summary>
    internal void ShelveSketch(Func<float[]> fetch) => (Sketch, _fetchSketch) = ([], fetch);

    /// <summary>Solar luminosities per jansky, over the redshifts in use.</summary>
    internal LuminosityPerJy TabulateLuminosity()
    {
        Cosmology cosmology = Selection.Settings.Cosmology;
        double zMax = Selection.Settings.RedshiftReach;
        if (Settings.FitSpectrum)
        {
            return LuminosityPerJy.Of(StackedBand, Wavelength, MeasuredDust!.At, cosmology, zMax);
        }

        return StackedBand == new ObservedBand(Wavelength)
            ? LuminosityPerJy.Of(new DustSpectrum(Settings.DustTemperature, Settings.Beta, Wavelength), cosmology, zMax)
            : LuminosityPerJy.Of(StackedBand, Wavelength, (_, _) => Settings.AssumedDust, cosmology, zMax);
    }
}
