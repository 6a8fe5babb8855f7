using System.Collections.ObjectModel;
using System.Text.Json.Serialization;
using StackLf.Randomness;
using StackLf.Simulation;
using StackLf.Simulation.Painting;

namespace StackLf;

/// <summary>The parameters of New-MockSurvey.</summary>
public sealed record MockSettings
{
    /// <summary>In degrees: about the size of the tiles in which H-ATLAS was scanned.</summary>
    private const double DefaultTileSize = 4;

    internal MockSettings() { }

    /// <summary>Width and height in degrees.</summary>
    public ReadOnlyCollection<double> Size { get; internal init; } = [8, 2.5];

    /// <summary>RA and Dec in degrees.</summary>
    public ReadOnlyCollection<double> Center { get; internal init; } = [1, 0];

    /// <summary>In r. The default is that of the Stripe 82 coadd in Wang et al. 2016.</summary>
    public double MagnitudeLimit { get; internal init; } = 22.4;

    /// <summary>Instrument noise, in Jy/beam per pixel of each map.</summary>
    public double Noise { get; internal init; } = 0.009;

    /// <summary>Uncatalogued background sources per square degree.</summary>
    public double BackgroundDensity { get; internal init; } = 50_000;

    /// <summary>The scatter of log10 L at fixed M_r and z, in dex.</summary>
    public double Scatter { get; internal init; } = 0.3;

    /// <summary>The share of galaxies that lie in groups.</summary>
    public double ClusteredFraction { get; internal init; }

    /// <summary>σ_z / (1 + z).</summary>
    public double RedshiftError { get; internal init; }

    /// <summary>The share of galaxies that are fainter at 250 µm by <see cref="PassiveOffset"/>.</summary>
    public double PassiveFraction { get; internal init; }

    /// <summary>How many dex fainter the passive galaxies are.</summary>
    public double PassiveOffset { get; internal init; } = 1;

    /// <summary>Whether the map has a wavy border and round holes without data.</summary>
    public bool Holes { get; internal init; }

    public int Seed { get; internal init; } = RandomStream.DefaultSeed;

    /// <summary>Whether the defaults were those of a real sky, and each galaxy's truth is written.</summary>
    public bool Realistic { get; internal init; }

    public MockBeam Beam { get; internal init; }

    /// <summary>The median half-light radius of the dust over the optical one; 0 makes points.</summary>
    public double DustSize { get; internal init; }

    /// <summary>Of that ratio, in dex.</summary>
    public double DustSizeScatter { get; internal init; } = 0.1;

    /// <summary>The FWHM in arcseconds by which petroR50_r is blurred.</summary>
    public double Seeing { get; internal init; } = 1.3;

    /// <summary>How far east and north of their catalogue positions the map shows sources, in arcseconds.</summary>
    public ReadOnlyCollection<double> AstrometricOffset { get; internal init; } = [0, 0];

    /// <summary>Stars per square degree, each with a hole in the catalogue.</summary>
    public double StarDensity { get; internal init; }

    /// <summary>The noise of the shallowest strip over that of the deepest.</summary>
    public double DepthContrast { get; internal init; } = 1;

    /// <summary>Its rms over the 250 µm map, in Jy/beam.</summary>
    public double Cirrus { get; internal init; }

    /// <summary>The share of the field galaxies too faint for the catalogue that lie in groups instead.</summary>
    public double CompanionFraction { get; internal init; }

    public MockRedshiftEstimator RedshiftEstimator { get; internal init; }

    /// <summary>The share of machine-learning redshifts that are noisier than the rest.</summary>
    public double RedshiftTailFraction { get; internal init; }

    /// <summary>The share of machine-learning redshifts that are some other galaxy's.</summary>
    public double RedshiftOutlierFraction { get; internal init; }

    /// <summary>Added to machine-learning redshifts, times 1 + z.</summary>
    public double RedshiftBias { get; internal init; }

    /// <summary>The share of faint galaxies with a zspec. If there are any, most bright ones have one.</summary>
    public double SpectroscopicFraction { get; internal init; }

    /// <summary>The skewness of the star-forming galaxies' log L at fixed M_r and z.</summary>
    public double Skew { get; internal init; }

    /// <summary>The scatter of the passive galaxies' log L, in dex; null for <see cref="Scatter"/>.</summary>
    public double? PassiveScatter { get; internal init; }

    /// <summary>The odds that a giant is passive over those of a dwarf.</summary>
    public double PassiveTrend { get; internal init; } = 1;

    /// <summary>The odds that a passive galaxy lies in a group over those of a star-forming one.</summary>
    public double PassiveClustering { get; internal init; } = 1;

    /// <summary>Whether galaxies have g − r colours and stellar masses.</summary>
    public bool Colors { get; internal init; }

    /// <summary>The wavelengths of the maps, in µm.</summary>
    public ReadOnlyCollection<double> Bands { get; internal init; } = [MockSpectra.ReferenceWavelength];

    /// <summary>The dust's mean temperature in kelvin, at log L = 9.5 and z = 0.</summary>
    public double DustTemperature { get; internal init; } = MockSpectra.PaperTemperature;

    /// <summary>Its rise in kelvin per dex of 250 µm luminosity.</summary>
    public double TemperaturePerDex { get; internal init; }

    /// <summary>Its rise in kelvin per unit of redshift, at fixed luminosity.</summary>
    public double TemperaturePerRedshift { get; internal init; }

    /// <summary>The scatter of ln T at fixed luminosity and redshift.</summary>
    public double TemperatureScatter { get; internal init; }

    // survey.json lists the following only where they are set, so that mocks without them keep their checksums.

    /// <summary>The share of blue galaxies at the limit whose photoErrorClass rules their redshift out.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public double PoorRedshiftFraction { get; internal init; }

    /// <summary>The share of blue galaxies at the limit with no photometric redshift.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public double MissingRedshiftFraction { get; internal init; }

    /// <summary>That of blue galaxies, which leaves <see cref="RedshiftError"/> to the red; null for the same.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public double? BlueRedshiftError { get; internal init; }

    /// <summary>That of blue galaxies, which leaves <see cref="RedshiftBias"/> to the red; null for the same.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public double? BlueRedshiftBias { get; internal init; }

    /// <summary>The share of luminous red galaxies with a zspec. If there are any, most bright ones have one.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public double RedSpectroscopicFraction { get; internal init; }

    /// <summary>The rms in arcseconds, along each axis, of each tile's own astrometric offset.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public double AstrometricScatter { get; internal init; }

    /// <summary>The side of those tiles in degrees; null for the default.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public double? TileSize { get; internal init; }

    /// <summary>The 250 µm flux in Jy of an uncatalogued point source at the field's centre.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public double BrightSource { get; internal init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public MockFilter Filter { get; internal init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public MockLayout Layout { get; internal init; }

    /// <summary>The settings that describe the dust's temperature.</summary>
    internal static string[] TemperatureNames =>
        [
            nameof(DustTemperature),
            nameof(TemperaturePerDex),
            nameof(TemperaturePerRedshift),
            nameof(TemperatureScatter),
        ];

    /// <summary>The bands in the order of their files, from 250 µm up.</summary>
    internal IEnumerable<double> Wavelengths => Bands.Order();

    internal double PassiveWidth => PassiveScatter ?? Scatter;

    /// <summary>A real catalogue has sizes even if its dust is not resolved.</summary>
    internal bool HasSizes => DustSize > 0 || Realistic;

    internal bool HasSpectra => SpectroscopicFraction > 0 || RedSpectroscopicFraction > 0;

    internal double TileDegrees => TileSize ?? DefaultTileSize;

    internal bool HasErrorPlane => DepthContrast > 1;

    internal bool HasLearnedRedshifts =>
        RedshiftEstimator == MockRedshiftEstimator.MachineLearning && RedshiftError > 0;

    /// <summary>The defaults of -Realistic: the mock's own, resembling SDSS on a wide SPIRE survey.</summary>
    internal static MockSettings ForRealSky() =>
        new()
        {
            Realistic = true,
            Beam = MockBeam.Spire,
            DustSize = 1,
            AstrometricOffset = [1.5, -2],
            StarDensity = 60,
            DepthContrast = 2.5,
            Cirrus = 0.003,
            ClusteredFraction = 0.4,
            CompanionFraction = 0.2,
            RedshiftEstimator = MockRedshiftEstimator.MachineLearning,
            RedshiftError = 0.025,
            RedshiftTailFraction = 0.1,
            RedshiftOutlierFraction = 0.02,
            SpectroscopicFraction = 0.02,
            Skew = -0.5,
            PassiveFraction = 0.15,
            PassiveOffset = 1.5,
            PassiveScatter = 0.5,
            PassiveTrend = 10,
            PassiveClustering = 3,
            Colors = true,
        };

    /// <summary>The mock's own temperatures, resembling those of nearby star-forming galaxies.</summary>
    internal MockSettings WithRealTemperatures() =>
        this with
        {
            DustTemperature = 20,
            TemperaturePerDex = 2,
            TemperaturePerRedshift = 3,
            TemperatureScatter = 0.12,
        };

    internal void Validate() => MockChecks.Check(this);
}
