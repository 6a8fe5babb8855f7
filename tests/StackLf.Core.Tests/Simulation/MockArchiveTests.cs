using System.Security.Cryptography;
using MathNet.Numerics.Statistics;
using StackLf.Formats;
using StackLf.Formats.Fits;
using StackLf.Simulation;
using StackLf.Simulation.Painting;
using StackLf.Sky;

namespace StackLf.Tests;

/// <summary>The troubles that a mock shares with the files of the archives.</summary>
public sealed class MockArchiveTests : IDisposable
{
    /// <summary>With no noise and no background, and so shallow that its catalogue takes no time.</summary>
    private static readonly MockSettings Quiet = new()
    {
        Size = [0.2],
        MagnitudeLimit = 18,
        Noise = 0,
        BackgroundDensity = 0,
    };

    /// <summary>Some 8000 galaxies with colours and machine-learning redshifts.</summary>
    private static readonly MockSettings Colored = new()
    {
        Size = [1],
        BackgroundDensity = 0,
        Colors = true,
        PassiveFraction = 0.3,
        RedshiftEstimator = MockRedshiftEstimator.MachineLearning,
        RedshiftError = 0.015,
        Realistic = true,
    };

    private readonly TempFolder _folder = new();
    private int _mocks;

    public void Dispose() => _folder.Dispose();

    /// <summary>The checksums are those of the files that release 0.2.0 writes.</summary>
    [Fact]
    public void The_realistic_sky_is_the_released_one()
    {
        MockSurvey mock = Write(MockSettings.ForRealSky() with { Size = [0.2] });

        Assert.StartsWith("7E0046C095AE5401", Hash(mock.CatalogPath), StringComparison.Ordinal);
        Assert.Equal(-0.004710163, Plane(mock.MapPath, 1)[60, 60], 1e-8);
        Assert.DoesNotContain(
            nameof(MockSettings.Layout),
            File.ReadAllText(mock.SummaryPath),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Faint_and_blue_galaxies_lose_their_redshifts_most_often()
    {
        List<Galaxy> galaxies = Galaxies(Colored with { PoorRedshiftFraction = 0.4, MissingRedshiftFraction = 0.2 });

        // The documented chances, summed over each group.
        static double Risk(Galaxy galaxy, double color) =>
            color * (0.15 + (0.85 * Math.Pow(10, 0.2 * (galaxy.R - 22.4))));
        void Check(Func<Galaxy, bool> isInGroup, double color)
        {
            List<Galaxy> group = [.. galaxies.Where(isInGroup)];
            double missing = group.Sum(galaxy => 0.2 * Risk(galaxy, color));
            double poor = group.Sum(galaxy => 0.4 * Risk(galaxy, color) * (1 - (0.2 * Risk(galaxy, color))));
            Assert.Equal(missing, group.Count(galaxy => !galaxy.HasPhotoZ), 3.5 * Math.Sqrt(missing));
            Assert.Equal(poor, group.Count(galaxy => galaxy.IsPoor), 3.5 * Math.Sqrt(poor));
        }

        Check(galaxy => galaxy.IsBlue && galaxy.R > 21.5, color: 1);
        Check(galaxy => galaxy.IsBlue && galaxy.R < 20.5, color: 1);
        Check(galaxy => galaxy.IsRed, color: 0.5);
        Assert.Equal(
            ["", "-2", "-3", "-9999", "1", "4", "5"],
            galaxies.Select(galaxy => galaxy.Row["photoErrorClass"]).Distinct().Order(StringComparer.Ordinal)
        );
        Assert.All(galaxies.Where(galaxy => !galaxy.HasPhotoZ), galaxy =>
            Assert.Equal("", galaxy.Row["kcorrR01"] + galaxy.Row["logMass"])
        );
        Assert.InRange(galaxies.Where(galaxy => galaxy.IsPoor).Select(Error).StandardDeviation(), 0.04, 0.05);
    }

    [Fact]
    public void Spectra_can_be_of_bright_and_of_luminous_red_galaxies_alone()
    {
        List<Galaxy> galaxies = Galaxies(Colored with { RedSpectroscopicFraction = 0.8 });

        List<Galaxy> faint = [.. galaxies.Where(galaxy => galaxy.R > 17.77)];
        List<Galaxy> luminous = [.. faint.Where(galaxy => galaxy.R < 21 && galaxy.PhotometricMagnitude < -21.3)];
        static double Share(IEnumerable<Galaxy> group) => group.Average(galaxy => galaxy.HasSpectrum ? 1 : 0);
        Assert.Equal(0.9, Share(galaxies.Except(faint)), 0.1);
        Assert.Equal(0.8, Share(luminous.Where(galaxy => galaxy.IsRed)), 0.1);
        Assert.Equal(0, Share(luminous.Where(galaxy => galaxy.IsBlue)));
        Assert.Equal(0, Share(faint.Except(luminous)));
    }

    [Fact]
    public void Blue_galaxies_can_have_their_own_redshift_error_and_bias()
    {
        List<Galaxy> galaxies = Galaxies(Colored with { BlueRedshiftError = 0.03, BlueRedshiftBias = 0.02 });

        // At the pivot magnitude. The prior narrows the errors by a few per cent.
        List<Galaxy> atPivot = [.. galaxies.Where(galaxy => Math.Abs(galaxy.R - 21) < 0.5)];
        var red = atPivot.Where(galaxy => galaxy.IsRed).Select(Error).MeanStandardDeviation();
        var blue = atPivot.Where(galaxy => galaxy.IsBlue).Select(Error).MeanStandardDeviation();
        Assert.Equal(0.015, red.StandardDeviation, 0.002);
        Assert.Equal(0.03, blue.StandardDeviation, 0.004);
        Assert.Equal(0, red.Mean, 0.004);
        Assert.Equal(0.02, blue.Mean, 0.006);
    }

    /// <summary>For a Gaussian of width σ, the smoothed beam is exp(−r² / 4σ²) and Σ K² = 1 / Σ B² = 1 / πσ².</summary>
    [Fact]
    public void Smoothing_widens_a_Gaussian_beam_by_the_root_of_two()
    {
        var band = MockBand.At250(MockBeam.Gaussian);
        double sigma = band.GaussianSigmaArcsec / band.PixelArcsec;

        var filter = MapFilter.For(band, MockFilter.Smoothed, Context);

        int centre = filter.Psf.Width / 2;
        Assert.All(Enumerable.Range(0, 8), r =>
            Assert.Equal(Math.Exp(-r * r / (4 * sigma * sigma)), filter.Psf[centre + r, centre], 1e-4)
        );
        Assert.Equal(1 / Math.Sqrt(Math.PI * sigma * sigma), filter.NoiseGain, 1e-4);
    }

    [Fact]
    public void A_matched_filter_keeps_a_source_s_flux_and_its_PSF_shows_the_negative_ring()
    {
        const double FluxJy = 1000;

        // An odd number of pixels puts the source at the centre of one.
        MockSurvey mock = Write(
            Quiet with
            {
                Size = [301 * MockGrid.PixelDegrees],
                Beam = MockBeam.Spire,
                Filter = MockFilter.Matched,
                BrightSource = FluxJy,
            }
        );

        PixelGrid map = Plane(mock.MapPath, 0);
        PixelGrid psf = Plane(mock.PsfPath!, 0);
        int centre = psf.Width / 2;
        float[] profile = psf.Row(centre).Slice(centre, 20).ToArray();

        // From NumPy's FFT, with the filter of Chapin et al. 2011 on the finely sampled beam averaged over 6″ pixels.
        double[] reference = [1, 0.767, 0.302, -0.002, -0.048, -0.002, 0.012];
        Assert.All(reference.Index(), point => Assert.Equal(point.Item, profile[point.Index], 0.003));
        Assert.All(profile.Index(), point => Assert.Equal(point.Item, map[150 + point.Index, 150] / FluxJy, 1e-3));
    }

    [Theory]
    [InlineData(MockFilter.Matched)]
    [InlineData(MockFilter.Smoothed)]
    public void The_error_map_gives_the_noise_after_the_filter(MockFilter filter)
    {
        // Noise this high drowns the galaxies.
        MockSurvey mock = Write(Quiet with { Size = [0.5], Noise = 1, Filter = filter, Layout = MockLayout.HAtlas });

        Assert.Equal(["FILT_BACKSUB250.FITS", "SIGMA250.FITS"], Names(mock.MapPath, mock.ErrorMapPath!));
        double rms = Plane(mock.MapPath, 0).SortedSample().StandardDeviation();
        Assert.Equal(1, rms / Plane(mock.ErrorMapPath!, 0)[150, 150], 0.03);
    }

    [Fact]
    public void Each_tile_shows_its_sources_at_its_own_offset()
    {
        MockSettings tiled = Quiet with { AstrometricOffset = [1, -1], AstrometricScatter = 3, TileSize = 0.1 };
        MockSurvey mock = Write(tiled);
        List<Dictionary<string, string>> tiles = Csv(mock.TilesPath!);
        var grid = MockGrid.For(tiled);
        Wcs wcs = MockMapFile.ReadWcs(mock.MapPath, new PixelGrid(grid.Width, grid.Height), Context);

        Assert.Equal(4, tiles.DistinctBy(tile => tile["east_arcsec"]).Count());
        foreach (Dictionary<string, string> tile in tiles)
        {
            var place = wcs.ToPixel(SkyVector.FromDegrees(Number(tile["ra"]), Number(tile["dec"])));
            var galaxy = new MockGalaxy(place.X, place.Y, 0.1f, -21, 10, 18.5f, 0, 0, 0, 0, false);
            PixelGrid map = MapPainter.Paint(MockBand.At250(MockBeam.Gaussian), grid, [galaxy], tiled, Context);

            var centroid = Centroid(map);
            Assert.Equal(Number(tile["east_arcsec"]), MockGrid.PixelArcsec * (place.X - centroid.X), 0.01);
            Assert.Equal(Number(tile["north_arcsec"]), MockGrid.PixelArcsec * (centroid.Y - place.Y), 0.01);
        }
    }

    [Fact]
    public void The_tiles_offsets_have_the_given_mean_and_scatter()
    {
        MockSettings settings = Quiet with
        {
            Size = [5],
            AstrometricOffset = [1, 0],
            AstrometricScatter = 2,
            TileSize = 0.1,
        };
        var tiles = new MockTiles(MockGrid.For(settings), settings);

        var east = Enumerable.Range(0, 2500).Select(i => tiles.OffsetAt(60 * (i % 50), 60 * (i / 50)).East).ToList();

        Assert.Equal(1, east.Mean(), 0.15);
        Assert.Equal(2, east.StandardDeviation(), 0.1);
    }

    [Fact]
    public void The_layout_of_HerS_holds_the_same_sky_inside_a_blank_margin()
    {
        MockSettings settings = Quiet with { Noise = 0.009, Holes = true, StarDensity = 200, MagnitudeLimit = 22 };
        MockSurvey plain = Write(settings);
        MockSurvey hers = Write(settings with { Layout = MockLayout.HerS });

        Assert.Equal(["itermap_PSW.fits"], Names(hers.MapPath));
        Assert.Equal(Hash(plain.CatalogPath), Hash(hers.CatalogPath));
        Assert.Equal(plain.AreaDeg2, hers.AreaDeg2);

        PixelGrid field = Plane(plain.MapPath, 0);
        PixelGrid[] planes = [Plane(hers.MapPath, 1), Plane(hers.MapPath, 2), Plane(hers.MapPath, 3)];
        Assert.Equal(field.Width + 100, planes[0].Width);
        for (int y = 0; y < planes[0].Height; y += 3)
        {
            for (int x = 0; x < planes[0].Width; x += 3)
            {
                float pixel = field.At(x - 50, y - 50);
                float[] expected = float.IsNaN(pixel) ? [0, 0, 0] : [pixel, 0.009f, 1];
                Assert.Equal(expected, planes.Select(plane => plane[x, y]));
            }
        }
    }

    [Fact]
    public void Replacing_a_mock_removes_the_files_of_its_layout()
    {
        MockSettings first = Quiet with
        {
            Layout = MockLayout.HAtlas,
            Filter = MockFilter.Smoothed,
            AstrometricScatter = 1,
        };
        MockSurvey old = Write(first with { Bands = [250, 350] });

        MockWriter.Write(old.Path, Quiet, overwrite: true, Context);

        Assert.Equal(["catalog.csv", "map.fits", "survey.json", "truth.csv"], Names(Directory.GetFiles(old.Path)));
    }

    [Fact]
    public void Impossible_and_idle_troubles_are_refused()
    {
        Dictionary<string, MockSettings> faults = new()
        {
            ["-PoorRedshiftFraction"] = Quiet with { PoorRedshiftFraction = 30 },
            ["-MissingRedshiftFraction"] = Quiet with { MissingRedshiftFraction = -1 },
            ["-RedSpectroscopicFraction must"] = Colored with { RedSpectroscopicFraction = 2 },
            ["-BlueRedshiftError is"] = Colored with { BlueRedshiftError = 0 },
            ["-BlueRedshiftBias is"] = Colored with { BlueRedshiftBias = double.NaN },
            ["need -Colors"] = Quiet with { RedSpectroscopicFraction = 0.8 },
            ["need -RedshiftEstimator"] = Colored with { RedshiftError = 0, BlueRedshiftBias = 0.01 },
            ["-AstrometricScatter is"] = Quiet with { AstrometricScatter = 60 },
            ["-TileSize is"] = Quiet with { AstrometricScatter = 1, TileSize = 0 },
            ["-TileSize needs"] = Quiet with { TileSize = 1 },
            ["-BrightSource"] = Quiet with { BrightSource = -1 },
        };

        Assert.All(faults, fault => Refused(() => Write(fault.Value), fault.Key));
    }

    private static string Hash(string path) => Convert.ToHexString(SHA256.HashData(File.ReadAllBytes(path)));

    private static IEnumerable<string> Names(params string[] paths) =>
        paths.Select(path => Path.GetFileName(path)).Order(StringComparer.Ordinal);

    private static PixelGrid Plane(string path, int unit)
    {
        using var source = ByteSource.Open(path, Context);
        return FitsImage.Read(FitsFile.ReadUnits(source)[unit], 1, Context);
    }

    private static (double X, double Y) Centroid(PixelGrid map)
    {
        var pixels =
            from y in Enumerable.Range(0, map.Height)
            from x in Enumerable.Range(0, map.Width)
            select (X: x, Y: y, Flux: (double)map[x, y]);
        double flux = pixels.Sum(pixel => pixel.Flux);
        return (pixels.Sum(pixel => pixel.X * pixel.Flux) / flux, pixels.Sum(pixel => pixel.Y * pixel.Flux) / flux);
    }

    private static double Error(Galaxy galaxy) => (Number(galaxy.Row["z"]) - galaxy.TrueZ) / (1 + galaxy.TrueZ);

    private List<Galaxy> Galaxies(MockSettings settings)
    {
        MockSurvey mock = Write(settings);
        var sky = MockSky.Simulate(settings, Simulation.Population.MockPopulation.For(settings), Context);
        Dictionary<string, float> colors = sky.Galaxies.DistinctBy(Key).ToDictionary(Key, galaxy => galaxy.Color);

        // The catalogue's names come after SkyServer's "#Table1".
        string table = _folder.File("table.csv");
        File.WriteAllLines(table, File.ReadLines(mock.CatalogPath).Skip(1));
        return
        [
            .. Csv(table)
                .Zip(Csv(mock.TruthGalaxiesPath!), (row, truth) =>
                    new Galaxy(row, Number(truth["z"]), colors[$"{truth["z"]} {truth["Mr"]} {truth["LogL"]}"])
                ),
        ];

        static string Key(MockGalaxy galaxy) =>
            FormattableString.Invariant($"{galaxy.Z:F6} {galaxy.Magnitude:F4} {galaxy.LogL:F4}");
    }

    private MockSurvey Write(MockSettings settings) =>
        MockWriter.Write(_folder.File($"mock{_mocks++}"), settings, false, Context);

    /// <param name="Color">The true g − r at z = 0.1.</param>
    private sealed record Galaxy(Dictionary<string, string> Row, double TrueZ, double Color)
    {
        public double R => Number(Row["dered_r"]);

        public bool IsBlue => Color < 0.65;

        public bool IsRed => Color > 0.85;

        public bool HasPhotoZ => Row["z"] is not ("" or "-9999");

        public bool IsPoor => HasPhotoZ && Row["photoErrorClass"] != "1";

        public bool HasSpectrum => Row["zspec"] != "";

        public double PhotometricMagnitude => R - Cosmology.Default.DistanceModulus(Number(Row["z"]));
    }
}
