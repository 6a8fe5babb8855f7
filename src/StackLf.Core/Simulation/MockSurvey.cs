using System.Collections.ObjectModel;
using StackLf.Simulation.Painting;

namespace StackLf;

/// <summary>A simulated survey on disk, and the truth behind it.</summary>
public sealed class MockSurvey
{
    private const string StarsFile = "stars.csv";
    private const string TilesFile = "truth-tiles.csv";
    private const string TruthGalaxiesFile = "truth-galaxies.csv";

    /// <summary>In dex. A larger mismatch would show in a comparison of fitted with true parameters.</summary>
    private const double TolerableMismatch = 0.02;

    internal MockSurvey() { }

    public string Path { get; internal init; } = "";

    /// <summary>The 250 µm map.</summary>
    public string MapPath => MapPaths[0];

    /// <summary>The map of each band, from 250 µm up.</summary>
    public ReadOnlyCollection<string> MapPaths =>
        PathsByBand(wavelength => MapFile(wavelength, Settings.Layout, Settings.Filter));

    /// <summary>The noise of the 250 µm map; null unless the layout keeps it in a file of its own.</summary>
    public string? ErrorMapPath => ErrorMapPaths.FirstOrDefault();

    /// <summary>The noise of each of <see cref="MapPaths"/>; empty unless the layout is H-ATLAS's.</summary>
    public ReadOnlyCollection<string> ErrorMapPaths =>
        Settings.Layout == MockLayout.HAtlas ? PathsByBand(ErrorMapFile) : [];

    public string CatalogPath => System.IO.Path.Combine(Path, "catalog.csv");

    public string TruthPath => System.IO.Path.Combine(Path, "truth.csv");

    public string SummaryPath => System.IO.Path.Combine(Path, "survey.json");

    /// <summary>An image of the 250 µm beam, after any filter; null if that is a Gaussian.</summary>
    public string? PsfPath => PsfPaths.FirstOrDefault();

    /// <summary>The beam of each of <see cref="MapPaths"/>; empty if they are Gaussians.</summary>
    public ReadOnlyCollection<string> PsfPaths =>
        Settings.Beam == MockBeam.Spire || Settings.Filter != MockFilter.None ? PathsByBand(PsfFile) : [];

    /// <summary>The circles in which the catalogue has no galaxies; null without stars.</summary>
    public string? StarsPath => PathIf(Settings.StarDensity > 0, StarsFile);

    /// <summary>What each galaxy of the catalogue really is; null without -Realistic.</summary>
    public string? TruthGalaxiesPath => PathIf(Settings.Realistic, TruthGalaxiesFile);

    /// <summary>The astrometric offset of each tile; null without -AstrometricScatter.</summary>
    public string? TilesPath => PathIf(Settings.AstrometricScatter > 0, TilesFile);

    public int Count { get; internal init; }

    /// <summary>Where the map has data and no star hides the galaxies.</summary>
    public double AreaDeg2 { get; internal init; }

    public double MagnitudeLimit => Settings.MagnitudeLimit;

    public ReadOnlyCollection<double> AbsoluteMagnitudeLimits { get; internal init; } = [];

    /// <summary>Of each slice's sample, in L☉.</summary>
    public ReadOnlyCollection<double> MeanLuminosities { get; internal init; } = [];

    /// <summary>Σ L T / Σ L over each slice's sample, in kelvin, with L at 250 µm; null for an empty one.</summary>
    public ReadOnlyCollection<double?> LuminosityWeightedTemperatures { get; internal init; } = [];

    public ReadOnlyCollection<TruthPoint> Truth { get; internal init; } = [];

    /// <summary>α of the population that the galaxies were drawn from.</summary>
    public double Alpha { get; internal init; }

    public double Sigma { get; internal init; }

    /// <summary>L* and φ* of that population.</summary>
    public ReadOnlyCollection<SchechterSlice> Slices { get; internal init; } = [];

    /// <summary>The most by which that population's Φ departs from its modified Schechter function, in dex.</summary>
    public double SchechterMismatch { get; internal init; }

    public MockSettings Settings { get; internal init; } = null!;

    /// <summary>The names of the files that a mock may have, but for the tables that all have.</summary>
    internal static string[] OptionalFiles =>
        [
            .. from wavelength in MockBand.Wavelengths
            from layout in Enum.GetValues<MockLayout>()
            from filter in Enum.GetValues<MockFilter>()
            select MapFile(wavelength, layout, filter),
            .. MockBand.Wavelengths.Select(ErrorMapFile),
            TilesFile,
            .. MockBand.Wavelengths.Select(PsfFile),
            StarsFile,
            TruthGalaxiesFile,
        ];

    internal IEnumerable<string> Paths
    {
        get
        {
            string?[] paths =
            [
                .. MapPaths,
                CatalogPath,
                TruthPath,
                SummaryPath,
                .. PsfPaths,
                StarsPath,
                TruthGalaxiesPath,
                .. ErrorMapPaths,
                TilesPath,
            ];
            return paths.OfType<string>();
        }
    }

    /// <summary>Null if the population has the luminosity function that is reported.</summary>
    internal string? MismatchWarning =>
        SchechterMismatch <= TolerableMismatch
            ? null
            : Inv($"The galaxies follow the reported Alpha, Sigma and Slices only to {SchechterMismatch:0.00} dex; ")
                + "Truth is exact. Narrower scatter, or fewer passive galaxies, would close the gap.";

    public override string ToString() => Path;

    private static string MapFile(double wavelength, MockLayout layout, MockFilter filter) =>
        layout switch
        {
            MockLayout.HAtlas => Inv($"{(filter == MockFilter.None ? "" : "FILT_")}BACKSUB{wavelength}.FITS"),
            MockLayout.HerS => $"itermap_{ArrayName(wavelength)}.fits",
            _ => wavelength == MockSpectra.ReferenceWavelength ? "map.fits" : Inv($"map{wavelength}.fits"),
        };

    /// <summary>SPIRE's name for the detectors of a band.</summary>
    private static string ArrayName(double wavelength) =>
        wavelength switch
        {
            250 => "PSW",
            350 => "PMW",
            _ => "PLW",
        };

    private static string ErrorMapFile(double wavelength) => Inv($"SIGMA{wavelength}.FITS");

    private static string PsfFile(double wavelength) => Inv($"psf{wavelength}.fits");

    private ReadOnlyCollection<string> PathsByBand(Func<double, string> nameAt) =>
        [.. Settings.Wavelengths.Select(wavelength => System.IO.Path.Combine(Path, nameAt(wavelength)))];

    private string? PathIf(bool isWritten, string name) => isWritten ? System.IO.Path.Combine(Path, name) : null;
}
