using System.Collections.ObjectModel;
using StackLf.ForwardModel.Spectra;
using StackLf.Foundation;

namespace StackLf;

/// <summary>The parameters of Invoke-MapStack. The defaults are those of Wang et al. (2016).</summary>
public sealed record StackSettings
{
    /// <summary>A galaxy's map is held in 16 bits, whose highest value means that it is on none.</summary>
    private const int MostMaps = ushort.MaxValue - 1;

    private const double WholeSkyDeg2 = 41_253;

    /// <summary>Several beams: anything larger is a wrong unit or a wrong map, not an astrometric error.</summary>
    private const double LargestOffsetArcsec = 60;

    // Null until a parameter or the preset settles it.
    private readonly double? _dustTemperature;
    private readonly double? _beta;
    private readonly bool? _fitSpectrum;
    private readonly bool? _fitBeta;
    private readonly bool? _deblend;
    private readonly bool? _useSizes;
    private readonly bool? _correctAstrometry;
    private readonly bool? _removeForeground;

    internal StackSettings() { }

    /// <summary>The narrowest M_r bin, in magnitudes.</summary>
    public double MinBinWidth { get; internal init; } = 0.15;

    /// <summary>The fewest galaxies on the maps that make an M_r bin.</summary>
    public int MinBinCount { get; internal init; } = 1000;

    /// <summary>The number of bootstrap resamples.</summary>
    public int Bootstrap { get; internal init; } = 100;

    /// <summary>The sky to use; null for all of it.</summary>
    public ReadOnlyCollection<SkyRectangle>? Region { get; internal init; }

    /// <summary>The full paths of files of sky to leave out: tables of circles, DS9 regions or MOCs.</summary>
    [Since(2)]
    public ReadOnlyCollection<string>? Exclude { get; internal init; }

    /// <summary>The full paths of files of the catalogue's footprint: the same kinds, or random positions.</summary>
    [Since(2)]
    public ReadOnlyCollection<string>? Coverage { get; internal init; }

    /// <summary>The survey's area; null takes it from the coverage, the region or the galaxies' positions.</summary>
    public double? AreaDeg2 { get; internal init; }

    /// <summary>In µm: the rest wavelength of the luminosities. Null takes the shortest SPIRE band.</summary>
    [Since(2)]
    public double? Wavelength { get; internal init; }

    /// <summary>In kelvin, where it is not measured. The paper takes this and β from Bourne et al. (2012).</summary>
    public double DustTemperature
    {
        get => _dustTemperature ?? 18.5;
        internal init => _dustTemperature = value;
    }

    /// <summary>The dust's emissivity index, where it is not measured.</summary>
    public double Beta
    {
        get => _beta ?? 2;
        internal init => _beta = value;
    }

    /// <summary>Whether luminosities follow the spectra that the bands measure, and not Equation 1.</summary>
    [Since(2)]
    public bool FitSpectrum
    {
        get => _fitSpectrum ?? false;
        internal init => _fitSpectrum = value;
    }

    /// <summary>Whether β may be measured, if the bands call for another.</summary>
    [Since(2)]
    public bool FitBeta
    {
        get => _fitBeta ?? false;
        internal init => _fitBeta = value;
    }

    /// <summary>
    /// Whether SPIRE maps are calibrated as the pipeline's are, and their fluxes need its colour corrections.
    /// </summary>
    [Since(2)]
    public bool ColorCorrection { get; internal init; }

    /// <summary>
    /// κ in m² kg⁻¹. The default is that of Dunne et al. (2000), which Herschel's mass functions use.
    /// </summary>
    [Since(2)]
    public double DustOpacity { get; internal init; } = 0.077;

    /// <summary>In µm: where <see cref="DustOpacity"/> holds. It scales to other wavelengths as λ^−β.</summary>
    [Since(2)]
    public double OpacityWavelength { get; internal init; } = 850;

    /// <summary>Whether the flux of neighbours is taken off each galaxy's pixel.</summary>
    public bool Deblend
    {
        get => _deblend ?? false;
        internal init => _deblend = value;
    }

    /// <summary>Whether galaxies are taken as discs, and not as point sources.</summary>
    [Since(2)]
    public bool UseSizes
    {
        get => _useSizes ?? false;
        internal init => _useSizes = value;
    }

    /// <summary>Whether each map's astrometric offset is measured and applied.</summary>
    [Since(2)]
    public bool CorrectAstrometry
    {
        get => _correctAstrometry ?? false;
        internal init => _correctAstrometry = value;
    }

    /// <summary>Whether cirrus and other large-scale emission is taken off the maps.</summary>
    [Since(2)]
    public bool RemoveForeground
    {
        get => _removeForeground ?? false;
        internal init => _removeForeground = value;
    }

    /// <summary>
    /// Where emission lies relative to the catalogue, in arcseconds east and north: one pair, or a pair for each map.
    /// </summary>
    public ReadOnlyCollection<double>? AstrometricOffset { get; internal init; }

    /// <summary>Null takes the seed of the step before.</summary>
    public int? Seed { get; internal init; }

    internal Greybody AssumedDust => new(DustTemperature, Beta);

    /// <summary>Every file that these settings name.</summary>
    internal IEnumerable<string> Files => [.. Exclude ?? [], .. Coverage ?? []];

    /// <summary>These settings, with each path replaced by the files that it stands for.</summary>
    internal StackSettings WithPaths(Func<string, IEnumerable<string>> filesOf) =>
        this with
        {
            Exclude = Exclude is null ? null : [.. Exclude.SelectMany(filesOf)],
            Coverage = Coverage is null ? null : [.. Coverage.SelectMany(filesOf)],
        };

    /// <summary>These settings, with the preset's choice for each that was not given.</summary>
    internal StackSettings Under(Preset preset) =>
        this with
        {
            FitSpectrum = _fitSpectrum ?? (preset == Preset.Best && _dustTemperature is null),
            FitBeta = _fitBeta ?? _beta is null,
            Deblend = _deblend ?? preset == Preset.Best,
            UseSizes = _useSizes ?? preset == Preset.Best,
            CorrectAstrometry = _correctAstrometry ?? preset == Preset.Best,
            RemoveForeground = _removeForeground ?? preset == Preset.Best,
        };

    /// <summary>
    /// These settings, with those that act only after the photometry at their defaults. Of <see cref="Wavelength"/>,
    /// the photometry depends on which band it makes the stacked one.
    /// </summary>
    internal StackSettings OfPhotometry()
    {
        var usual = new StackSettings();
        return this with
        {
            MinBinWidth = usual.MinBinWidth,
            MinBinCount = usual.MinBinCount,
            Bootstrap = usual.Bootstrap,
            Wavelength = usual.Wavelength,
            DustTemperature = usual.DustTemperature,
            Beta = usual.Beta,
            FitSpectrum = usual.FitSpectrum,
            FitBeta = usual.FitBeta,
            ColorCorrection = usual.ColorCorrection,
            DustOpacity = usual.DustOpacity,
            OpacityWavelength = usual.OpacityWavelength,
        };
    }

    /// <summary>How the maps of a band read a spectrum.</summary>
    internal ObservedBand ObservedBand(double wavelength) => new(wavelength, ColorCorrection);

    internal void Validate(int maps)
    {
        StackLfException.Require(maps is >= 1 and <= MostMaps, "-Map needs between 1 and 65,534 maps.");
        ValidateBins();
        ValidateSky();
        ValidateDust();
        ValidateAstrometricOffset(maps);
    }

    private void ValidateBins()
    {
        StackLfException.Require(MinBinWidth is >= 0 and <= 30, "-MinBinWidth is in magnitudes, from 0 to 30.");
        StackLfException.Require(MinBinCount >= 1, "-MinBinCount must be at least 1.");
        StackLfException.Require(Bootstrap is >= 5 and <= 100_000, "-Bootstrap must be between 5 and 100,000.");
    }

    private void ValidateSky()
    {
        StackLfException.Require(
            Region is null || Region.Count > 0,
            "-Region is empty. Give RaMin, RaMax, DecMin, DecMax, or leave it out."
        );
        StackLfException.Require(
            Coverage is null || Coverage.Count > 0,
            "-Coverage is empty. Give a MOC, DS9 regions or random positions, or leave it out."
        );
        StackLfException.Require(
            AreaDeg2 is null or (> 0 and <= WholeSkyDeg2),
            "-AreaDeg2 must be above 0 and at most the whole sky, 41,253."
        );
    }

    private void ValidateDust()
    {
        StackLfException.Require(DustTemperature is >= 5 and <= 200, "-DustTemperature is in kelvin, from 5 to 200.");
        StackLfException.Require(Beta is >= 0 and <= 4, "-Beta must be between 0 and 4.");
        StackLfException.Require(
            Wavelength is null or (>= 10 and <= 5000),
            "-Wavelength is in microns, from 10 to 5000."
        );
        StackLfException.Require(
            DustOpacity is >= 1e-4 and <= 100,
            "-DustOpacity is in m²/kg, from 0.0001 to 100; 1 m²/kg is 10 cm²/g."
        );
        StackLfException.Require(
            OpacityWavelength is >= 10 and <= 5000,
            "-OpacityWavelength is in microns, from 10 to 5000."
        );
    }

    private void ValidateAstrometricOffset(int maps)
    {
        if (AstrometricOffset is null)
        {
            return;
        }

        bool isOnePair = AstrometricOffset.Count == 2;
        bool isPairForEachMap = AstrometricOffset.Count == 2 * maps;
        bool isSmall = AstrometricOffset.All(arcsec => Math.Abs(arcsec) <= LargestOffsetArcsec);
        StackLfException.Require(
            (isOnePair || isPairForEachMap) && isSmall,
            "-AstrometricOffset takes arcseconds east and north, each within 60: "
                + "one pair for all maps, or a pair for each."
        );
    }
}
