using StackLf.Formats;
using StackLf.Maps;
using StackLf.Randomness;

namespace StackLf.Tests;

/// <summary>The maps are in mJy/beam, with a deep left half and a shallow right one.</summary>
public class ErrorPlaneTests
{
    private const int Side = 20;
    private const double DeepMillijansky = 5;
    private const double ShallowMillijansky = 12;

    [Theory]
    [InlineData("ERROR", 1)]
    [InlineData("stdev", 1)]
    [InlineData("VARIANCE", 2)]
    [InlineData("WEIGHT", -2)]
    public void Errors_variances_and_weights_become_errors_in_jansky(string name, int power)
    {
        PixelGrid errors = ErrorOf(Plane(name, (x, _) => Math.Pow(Depth(x), power)))!;
        Close(0.005, errors[0, 0], 1e-6);
        Close(0.012, errors[Side - 1, 0], 1e-6);
    }

    [Fact]
    public void A_plane_keeps_a_unit_of_its_own_and_otherwise_follows_the_sky()
    {
        Close(0.005, ErrorOf(Plane("ERROR", (x, _) => Depth(x) / 1000, unit: "Jy/beam"))![0, 0], 1e-6);

        var corrected = new MapOptions { Unit = "uJy/beam" };
        Close(5e-6, ErrorOf(Plane("ERROR", (x, _) => Depth(x)), corrected)![0, 0], 1e-6);
    }

    [Fact]
    public void A_plane_that_tells_nothing_is_null()
    {
        Assert.Null(ErrorOf([]));
        Assert.Null(ErrorOf(Plane("ERROR", (_, _) => DeepMillijansky)));
        Assert.Null(ErrorOf(Plane("ERROR", (_, _) => 0)));
        Assert.Null(ErrorOf(Plane("EXPOSURE", (x, _) => Depth(x))));
        Assert.Null(ErrorOf(Plane("WEIGHT", (x, _) => 1e6 / Depth(x))));
    }

    [Fact]
    public void Data_without_an_error_rank_with_the_noisiest()
    {
        byte[] coverage = Plane("COVERAGE", (_, y) => y);
        PixelGrid errors = ErrorOf([.. coverage, .. Plane("ERROR", (x, _) => x == 0 ? double.NaN : Depth(x))])!;
        Close(0.012, errors[0, 1], 1e-6);
        Assert.Equal(float.NaN, errors[1, 0]);

        Assert.Null(ErrorOf([.. coverage, .. Plane("ERROR", (x, _) => x < 5 ? double.NaN : Depth(x))]));
    }

    [Fact]
    public void The_plane_is_never_read_from_a_changed_file()
    {
        using var folder = new TempFolder();
        string path = folder.File("map.fits");
        File.WriteAllBytes(path, FileWith(Plane("ERROR", (x, _) => Depth(x))));
        SkyMap map = MapReader.Read(path, new MapOptions(), Context);
        Assert.NotNull(ErrorsOf(map));

        File.WriteAllBytes(path, FileWith([]));

        Refused(() => ErrorsOf(map)!, "map.fits", "has changed", "Import-SkyMap");
    }

    private static double Depth(int x) => x < Side / 2 ? DeepMillijansky : ShallowMillijansky;

    private static byte[] Plane(string name, Func<int, int, double> pixel, string unit = "mJy/beam") =>
        Image(Side, Side, pixel, Spire.With(Card("EXTNAME", name), Card("BUNIT", unit)), primary: false);

    private static byte[] FileWith(byte[] planes)
    {
        var random = new RandomStream(1, "sky");
        return [.. Unit(true, 8, [], [], []), .. Plane("IMAGE", (x, _) => Depth(x) * random.Normal()), .. planes];
    }

    private static PixelGrid? ErrorOf(byte[] planes, MapOptions? options = null) =>
        WithFile(FileWith(planes), "map.fits", path =>
            ErrorsOf(MapReader.Read(path, options ?? new MapOptions(), Context))
        );
}
