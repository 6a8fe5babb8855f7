using StackLf.Catalogs;
using StackLf.Foundation;
using StackLf.Maps;
using StackLf.Samples;
using StackLf.Simulation;
using StackLf.Stacking;
using StackLf.Stacking.Reuse;

namespace StackLf.Tests;

/// <summary>Work is found again exactly when its inputs are the same, and then gives what fresh work would.</summary>
public sealed class SharedWorkTests : IDisposable
{
    private static readonly SampleSettings Best = new() { MagnitudeLimit = 22.4, Preset = Preset.Best };

    private readonly TempFolder _folder = new();
    private readonly MockSurvey _mock;
    private readonly GalaxyCatalog _catalog;

    public SharedWorkTests()
    {
        _mock = MockWriter.Write(_folder.Path, new MockSettings { Size = [1], RedshiftError = 0.02 }, false, Context);
        _catalog = CatalogReader.Read([_mock.CatalogPath], new CatalogOptions(), Context);
    }

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Slices_serve_again_only_for_the_same_settings()
    {
        SampleSelection Of(SampleSettings settings) => SharedWork.Slices(_catalog, settings, Context)[0].Selection;
        SampleSelection first = Of(Best with { RedshiftEdges = [0.1, 0.2] });

        Assert.Same(first, Of(Best with { RedshiftEdges = [0.1, 0.2], GroupName = ["All"] }));
        Assert.NotSame(first, Of(Best with { RedshiftEdges = [0.1, 0.3] }));
        Assert.NotSame(first, Of(Best with { RedshiftEdges = [0.1, 0.2], UseRedshiftErrors = false }));
        Assert.NotSame(first, Of(Best with { RedshiftEdges = [0.1, 0.2], Seed = 5 }));
    }

    [Fact]
    public void Other_dust_and_bins_reuse_the_photometry_and_give_what_a_fresh_run_does()
    {
        var other = new StackSettings
        {
            DustTemperature = 25,
            Beta = 1.5,
            MinBinCount = 200,
            ColorCorrection = true,
        };
        List<BinStack> first = Stack(new StackSettings());
        List<string> said = [];

        List<BinStack> second = Stack(other, Context with { Verbose = said.Add, Threads = 1 });

        Assert.Same(first[0].Field.Photometry, second[0].Field.Photometry);
        Assert.Contains(said, line => line.Contains("serves again"));
        Assert.Contains(said, line => line.Contains("area"));
        List<BinStack> fresh = Stacker.Stack(SampleBuilder.Build(_catalog, Best, Context), [Map()], other, Context);
        Assert.NotSame(first[0].Field.Photometry, fresh[0].Field.Photometry);
        Assert.Equal(fresh.Select(Figures), second.Select(Figures));
        Assert.Equal(other.DustTemperature, second[0].Field.Settings.DustTemperature);

        static (double, double, double) Figures(BinStack bin) =>
            (bin.MeanLuminosity, bin.StdLuminosityError, bin.Bands[0].FluxJy);
    }

    [Fact]
    public void Other_photometric_settings_are_measured_anew()
    {
        List<BinStack> first = Stack(new StackSettings());
        StackSettings[] others =
        [
            new() { Deblend = false },
            new() { Seed = 7 },
            new() { AreaDeg2 = 0.9 },
            new() { AstrometricOffset = [1, 0] },
        ];
        Assert.All(others, other => Assert.NotSame(first[0].Field.Photometry, Stack(other)[0].Field.Photometry));
    }

    [Fact]
    public void A_file_with_other_contents_is_told_from_the_old_one_though_it_has_its_size_and_date()
    {
        SampleRow galaxy = SharedWork.Slices(_catalog, Best, Context)[1].Rows[0];
        string Stars(int radius) =>
            FormattableString.Invariant($"ra,dec,radius_arcsec\n{galaxy.Ra:0.0000},{galaxy.Dec:0.0000},{radius}\n");
        var masked = new StackSettings { Exclude = [_folder.Write("stars.csv", Stars(100))] };
        List<BinStack> first = Stack(masked);
        Assert.Same(first[0].Field.Photometry, Stack(masked)[0].Field.Photometry);

        Replace(masked.Exclude[0], System.Text.Encoding.ASCII.GetBytes(Stars(300)));
        List<BinStack> wider = Stack(masked);
        Assert.InRange(wider[0].AreaDeg2, 0, first[0].AreaDeg2 - 0.005);

        // The last bit of a pixel in the middle of the map.
        byte[] map = File.ReadAllBytes(_mock.MapPath);
        map[(map.Length / 8 * 4) + 3] ^= 1;
        Replace(_mock.MapPath, map);
        Assert.NotSame(wider[0].Field.Photometry, Stack(masked)[0].Field.Photometry);
    }

    private static void Replace(string path, byte[] content)
    {
        DateTime date = File.GetLastWriteTimeUtc(path);
        File.WriteAllBytes(path, content);
        File.SetLastWriteTimeUtc(path, date);
    }

    private SkyMap Map() => MapReader.Read(_mock.MapPath, new MapOptions(), Context);

    private List<BinStack> Stack(StackSettings settings, RunContext? context = null) =>
        Stacker.Stack(SharedWork.Slices(_catalog, Best, Context), [Map()], settings, context ?? Context);
}
