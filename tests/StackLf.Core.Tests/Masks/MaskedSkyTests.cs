using StackLf.Footprints;
using StackLf.Footprints.MaskFiles;
using StackLf.Footprints.Masks;
using StackLf.Photometry;
using StackLf.Randomness;
using StackLf.Samples;
using StackLf.Sky;
using StackLf.Stacking;
using static StackLf.Wording.Text;

namespace StackLf.Tests;

/// <summary>Masks on a mock of 3° by 2° about RA 0, Dec 0, which is 1800 by 1200 pixels.</summary>
public sealed class MaskedSkyTests : IDisposable
{
    private const double MapDeg2 = 5.9997;
    private const double PixelDeg = 6 / 3600.0;

    private static readonly Survey Mock = new(
        new()
        {
            Size = [3, 2],
            Center = [0, 0],
            ClusteredFraction = 0.5,
        }
    );

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    /// <summary>Pixel centres would give these holes areas of 1 and 5 pixels, not 1.1 and 3.5.</summary>
    [Theory]
    [InlineData(0.6)]
    [InlineData(1.05)]
    public void Tiny_holes_that_line_up_with_the_pixels_have_their_true_area(double radiusPixels)
    {
        (double X, double Y)[] centres = [.. Lattice(step: 12)];
        Outcome outcome = Measure(new StackSettings { Exclude = [Stars(centres, radiusPixels)] });

        double holesDeg2 = centres.Length * Math.PI * Math.Pow(radiusPixels * PixelDeg, 2);
        Make.Close(holesDeg2, MapDeg2 - outcome.AreaDeg2, 0.02);
        Make.Close(Mock.Catalog.Count * holesDeg2 / MapDeg2, outcome.Rejected["Excluded"], 0.2);
    }

    [Fact]
    public void A_catalogue_with_holes_is_flagged_until_they_are_excluded()
    {
        const int Step = 150;
        const double Radius = 22;
        GalaxyCatalog holed = Mock.Where((x, y) => !IsInHole(x, y, Step, Radius + 0.01));
        (double X, double Y)[] centres = [.. Lattice(Step)];

        Assert.Equal(["UnmaskedHoles"], Measure(new StackSettings(), holed, Preset.Best).Flags);
        Assert.Empty(Measure(new StackSettings(), holed).Flags);
        Assert.Empty(Measure(new StackSettings(), Mock.Catalog, Preset.Best).Flags);

        Outcome masked = Measure(new StackSettings { Exclude = [Stars(centres, Radius)] }, holed, Preset.Best);
        Make.Close(MapDeg2 - (centres.Length * Math.PI * Math.Pow(Radius * PixelDeg, 2)), masked.AreaDeg2, 0.0005);
        Assert.Empty(masked.Rejected);
        Assert.Empty(masked.Flags);
    }

    [Fact]
    public void Masked_pixels_reach_neither_galaxies_nor_random_positions()
    {
        // The emission lies 30″ east and 48″ north of the catalogue's positions: 5 pixels left and 8 up.
        (double x, double y) = Mock.Map.Wcs.ToPixel(SkyVector.FromDegrees(0, 0));
        SkyMap glaring = Mock.Changed((column, row, _) => double.Hypot(column - x + 5, row - y - 8) < 98 ? 1 : 0);
        var settings = new StackSettings { Exclude = [_folder.Write("star.reg", "icrs;circle(0,0,10')")] };
        PixelPhotometry photometry = Measure(settings, maps: [glaring], offset: new MapAlignment(30, 48)).Photometry;

        Assert.Equal(0, photometry.Randoms[0].Offset);
        Assert.Equal(0, photometry.Randoms[0].Values.Max());
        Assert.DoesNotContain(1, photometry.Galaxies.Pixel);
    }

    [Theory]
    [InlineData("disc-nuniq.fits")]
    [InlineData("disc-range.fits")]
    [InlineData("disc.json")]
    [InlineData("disc.txt")]
    public void A_moc_has_the_area_that_pymoc_gives(string name)
    {
        const double DiscDeg2 = 1.131079;
        string path = TestPaths.Data("masks/" + name);
        Outcome covered = Measure(new StackSettings { Coverage = [path] });
        Outcome excluded = Measure(new StackSettings { Exclude = [path] });

        Make.Close(DiscDeg2, covered.AreaDeg2, 0.0005);
        Make.Close(MapDeg2 - DiscDeg2, excluded.AreaDeg2, 0.0005);
        Assert.Equal(Mock.Catalog.Count, covered.Rejected["OutsideCoverage"] + excluded.Rejected["Excluded"]);
        Assert.Equal(["GalaxiesOutsideCoverage"], covered.Flags);
    }

    [Fact]
    public void Masks_region_overlap_and_missing_pixels_each_count_once()
    {
        // Two maps overlap, and neither has data south of Dec −0.5.
        SkyMap east = Mock.Changed((x, y, value) => x < 1000 && y >= 300 ? value : double.NaN);
        SkyMap west = Mock.Changed((x, y, value) => x > 800 && y >= 300 ? value : double.NaN);
        var settings = new StackSettings
        {
            Coverage = [_folder.Write("field.reg", "fk5;box(0,0,2,4)")],
            Region = [new SkyRectangle(358, 2, -2, 0.5)],
            Exclude =
            [
                _folder.Write("a.reg", "fk5;circle(0,0.5,0.3)"),
                _folder.Write("b.reg", "fk5;circle(0,0.5,0.2)"),
            ],
        };
        Outcome outcome = Measure(settings, maps: [east, west]);

        Make.Close(2 - (Math.PI * 0.3 * 0.3 / 2), outcome.AreaDeg2, 0.0005);
        Assert.Equal(["Excluded", "OffMap", "OutsideCoverage", "OutsideRegion"], outcome.Rejected.Keys);
        Make.Close(Mock.Catalog.Count * outcome.AreaDeg2 / MapDeg2, outcome.Photometry.Galaxies.Counts.Sum(), 0.06);
    }

    [Fact]
    public void Random_positions_give_the_area_with_its_small_holes()
    {
        const int Step = 50;
        const double Radius = 8;
        static bool IsCovered(double x, double y) => x < 1200 && !IsInHole(x, y, Step, Radius);

        var settings = new StackSettings { Coverage = [Randoms(300_000, IsCovered)] };
        Outcome outcome = Measure(settings, Mock.Where(IsCovered));

        // The error that the estimate gives for 185,000 positions is 0.4%; the holes take 8%.
        Make.Close(MapDeg2 * 2 / 3 * (1 - (Math.PI * Radius * Radius / (Step * Step))), outcome.AreaDeg2, 0.01);
        Assert.Empty(outcome.Flags);
    }

    [Fact]
    public void Doubtful_random_positions_are_flagged()
    {
        string[] FlagsOf(string randoms) => Measure(new StackSettings { Coverage = [randoms] }).Flags;

        Assert.Equal(["SparseRandoms"], FlagsOf(Randoms(5000, (_, _) => true)));
        Assert.Contains("GalaxiesOutsideCoverage", FlagsOf(Randoms(20_000, (x, _) => x < 900)));
        Assert.Contains("UnevenRandoms", FlagsOf(Randoms(50_000, (x, y) => x < 900 || y % 1 is > 0 and < 0.5)));
    }

    [Fact]
    public void Doubtful_masks_are_flagged_and_hopeless_ones_refused()
    {
        string Circle(string numbers) => _folder.Write($"{numbers}.reg", $"fk5;circle({numbers})");

        Assert.Equal(["UnusedMask"], Measure(new StackSettings { Exclude = [Circle("90,0,1")] }).Flags);
        Assert.Contains("MostlyExcluded", Measure(new StackSettings { Exclude = [Circle("0,0,1.5")] }).Flags);
        Outcome half = Measure(new StackSettings { Coverage = [Circle("0,0,9")] }, Mock.Where((x, _) => x < 900));
        Assert.Equal(["CoverageWithoutGalaxies"], half.Flags);
        Make.Close(MapDeg2, half.AreaDeg2, 0.0001);

        Make.Refused(() => Measure(new StackSettings { Exclude = [Circle("0,0,9")] }), "0,0,9.reg", "-Exclude");
        Make.Refused(() => Measure(new StackSettings { Coverage = [Circle("90,0,1")] }), "outside -Coverage");
        string few = Randoms(10, (_, _) => true);
        Make.Refused(() => Measure(new StackSettings { Coverage = [few] }), "only 10 of 10");
        Make.Refused(() => SurveyMasks.Read(null, [few, Circle("0,0,9")], Make.Context), "one kind or the other");
    }

    [Fact]
    public void A_circle_round_the_pole_has_its_solid_angle()
    {
        string[] cards = Make.Spire.With("CRVAL2  = 89.9", "CRPIX1  = 150.0", "CRPIX2  = 150.0");
        SkyMap map = Make.Map(Make.Image(300, 300, (x, y) => 0.01 * Math.Sin(x * y), cards));
        var cap = new Circle(SkyVector.FromDegrees(0, 90), 0.12 * SkyVector.Radian);
        var laid = SurveyMap.Lay(map, default, [], null, Make.Context, SkyCuts.None with { Excluded = cap });
        Make.Close(Math.PI * 0.12 * 0.12, laid.ExcludedDeg2, 0.002);
    }

    /// <summary>The pixels in the middle of squares that fill the map.</summary>
    private static IEnumerable<(double X, double Y)> Lattice(int step)
    {
        for (int y = step / 2; y < Mock.Map.Height; y += step)
        {
            for (int x = step / 2; x < Mock.Map.Width; x += step)
            {
                yield return (x, y);
            }
        }
    }

    private static bool IsInHole(double x, double y, int step, double radius) =>
        double.Hypot((x % step) - (step / 2), (y % step) - (step / 2)) < radius;

    private static string Position(double x, double y)
    {
        SkyVector direction = Mock.Map.Wcs.ToSky(x, y);
        return Inv($"{direction.Ra:F7},{direction.Dec:F7}");
    }

    private static Outcome Measure(
        StackSettings settings,
        GalaxyCatalog? catalog = null,
        Preset preset = Preset.Paper,
        SkyMap[]? maps = null,
        MapAlignment offset = default
    )
    {
        SampleSettings sample = Mock.Sample with { Preset = preset };
        SampleSelection selection = SampleBuilder.Build(catalog ?? Mock.Catalog, sample, Make.Context)[0].Selection;
        var sky = SurveySky.Of(selection, settings with { Seed = 1 }, Make.Context);
        maps ??= [Mock.Map];
        PixelPhotometry photometry = sky.Measure(maps, [.. maps.Select(_ => offset)], Make.Context);
        double area = sky.AreaOf(photometry.Footprint, Make.Context);
        string[] flags = [.. sky.Doubts(photometry.Footprint, area).Select(caveat => caveat.Flag)];
        return new Outcome(photometry, area, SurveySky.Rejected(photometry.Galaxies), flags);
    }

    private string Stars((double X, double Y)[] centres, double radiusPixels)
    {
        var rows = centres.Select(centre => Inv($"{Position(centre.X, centre.Y)},{radiusPixels * PixelDeg}"));
        return _folder.Write("stars.csv", string.Join('\n', rows.Prepend("ra,dec,radius_deg")));
    }

    /// <summary>Throws positions at the map, and keeps those whose pixel coordinates pass a test.</summary>
    private string Randoms(int thrown, Func<double, double, bool> isKept)
    {
        var random = new RandomStream(3, "random catalogue");
        List<string> lines = ["ra,dec"];
        for (int i = 0; i < thrown; i++)
        {
            double x = (random.Uniform() * Mock.Map.Width) - 0.5;
            double y = (random.Uniform() * Mock.Map.Height) - 0.5;
            if (isKept(x, y))
            {
                lines.Add(Position(x, y));
            }
        }

        return _folder.Write("randoms.csv", string.Join('\n', lines));
    }

    private sealed record Outcome(
        PixelPhotometry Photometry,
        double AreaDeg2,
        RejectionDictionary Rejected,
        string[] Flags
    );
}
