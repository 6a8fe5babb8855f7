using StackLf.Formats;
using StackLf.Maps;
using StackLf.Randomness;

namespace StackLf.Tests;

/// <summary>The map has a deep left half and a shallow right one, whose noise is twice as high.</summary>
public sealed class ErrorMapTests : IDisposable
{
    private const int Side = 64;
    private const double DeepJy = 0.006;

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    // In MJy/sr the errors are near 1, so only their pattern tells errors from weights.
    [Theory]
    [InlineData("Jy/beam", 1.0)]
    [InlineData("mJy/beam", 1e3)]
    [InlineData("MJy/sr", 90.646)]
    public void Errors_variances_and_weights_are_told_apart_without_a_label(string unit, double perJy)
    {
        string[] cards = Spire.With(Card("BUNIT", unit));
        foreach (int power in (int[])[1, 2, -2])
        {
            string file = Write("unnamed.fits", (x, _) => Math.Pow(perJy * Depth(x), power), Make.Wcs);
            PixelGrid errors = ErrorsOf(Read([file], cards, perJy))!;
            Close(DeepJy, errors[0, 0], 1e-4);
            Close(2 * DeepJy, errors[Side - 1, 0], 1e-4);
        }
    }

    [Theory]
    [InlineData("mJy/beam", 1)]
    [InlineData("(mJy/beam)^2", 2)]
    [InlineData("(mJy/beam)**-2", -2)]
    public void The_file_may_have_a_unit_of_its_own(string unit, int power)
    {
        string file = Write("other.fits", (x, _) => Math.Pow(1000 * Depth(x), power), [Card("BUNIT", unit)]);
        Close(DeepJy, ErrorsOf(Read([file]))![0, 0], 1e-6);
    }

    [Fact]
    public void Pixels_without_an_error_are_no_data_and_the_file_is_a_source()
    {
        string file = Write("SIGMA250.FITS", (x, y) => y < 3 ? 0 : Depth(x), Spire);
        SkyMap map = Read([file]);
        Assert.Equal(float.NaN, map.Pixels[5, 2]);
        Assert.NotEqual(float.NaN, map.Pixels[5, 3]);
        Assert.Equal(file, map.Sources[1].Path);
    }

    [Fact]
    public void Among_several_files_a_map_takes_that_of_its_field_and_band()
    {
        string own = Write("G09_SIGMA250.FITS", (x, _) => Depth(x), Spire);
        string ofBand = Write("G09_SIGMA350.FITS", (x, _) => Depth(x), Spire);
        string ofField = Write("G15_SIGMA250.FITS", (x, _) => Depth(x), Spire.With("CRVAL1  = 0.0"));
        string filtered = Write("G09_FILT_SIGMA250.FITS", (x, _) => Depth(x), Spire);

        Assert.Equal(own, Read([ofField, ofBand, own]).Sources[1].Path);
        Refused(() => Read([ofField]), "G15_SIGMA250.FITS", "same grid");
        Refused(() => Read([own, filtered]), "Several files", "G09_FILT_SIGMA250.FITS");
    }

    [Fact]
    public void A_file_that_is_not_the_noise_is_refused()
    {
        Refused(() => Read([_folder.File("map.fits")]), "map.fits", "negative");
        Refused(() => Read([Write("empty.fits", (_, _) => 0, Spire)]), "empty.fits", "no positive value");
        Refused(() => Read([Write("hits.fits", (_, _) => 12, Spire)]), "hits.fits", "no error, variance or weight");
    }

    private static double Depth(int x) => x < Side / 2 ? DeepJy : 2 * DeepJy;

    private string Write(string name, Func<int, int, double> pixel, string[] cards)
    {
        File.WriteAllBytes(_folder.File(name), Image(Side, Side, pixel, cards));
        return _folder.File(name);
    }

    private SkyMap Read(string[] errorMaps, string[]? cards = null, double perJy = 1)
    {
        var random = new RandomStream(1, "sky");
        string path = Write("map.fits", (x, _) => perJy * Depth(x) * random.Normal(), cards ?? Spire);
        return MapReader.Read(path, new MapOptions { ErrorMap = [.. errorMaps] }, Context);
    }
}
