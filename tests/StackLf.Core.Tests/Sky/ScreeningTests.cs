using StackLf.Maps;
using StackLf.Numerics;
using StackLf.Randomness;

namespace StackLf.Tests;

/// <summary>Fill values, wild pixels and maps of something other than the sky. The beam is three pixels wide.</summary>
public class ScreeningTests
{
    private const int Side = 150;
    private const double NoiseJy = 0.01;

    [Theory]
    [InlineData(-99, 2)]
    [InlineData(-999, 8)]
    [InlineData(-1, 3)]
    [InlineData(1, 4)]
    [InlineData(99, 140)]
    [InlineData(1e30, 2)]
    [InlineData(-1e30, 120)]
    [InlineData(double.NegativeInfinity, 5)]
    public void A_patch_of_an_outlying_constant_is_no_data(double fill, int side)
    {
        SkyMap map = Noisy((x, y, noise) => x > 2 && x <= 2 + side && y > 4 && y <= 4 + side ? fill : noise);
        Assert.Equal(side * side, Blanked(map));
        Assert.Empty(map.Caveats);
    }

    [Fact]
    public void Padding_within_the_noise_is_blanked_and_flagged_unless_it_is_declared()
    {
        static double Padded(int x, int y, double noise) => x < 20 ? -0.003 : noise;

        SkyMap undeclared = Noisy(Padded);
        Assert.Equal(20 * Side, Blanked(undeclared));
        Assert.Equal("FillValueAssumed", undeclared.Flags.ToString());

        SkyMap declared = Noisy(Padded, "BLANK   = -0.003");
        Assert.Equal(20 * Side, Blanked(declared));
        Assert.Empty(declared.Caveats);
    }

    [Theory]
    [InlineData(0.4, 70)]
    [InlineData(-0.4, 70)]
    [InlineData(-99, 0)]
    [InlineData(5000, Side - 1)]
    [InlineData(3e38, 70)]
    public void One_wild_pixel_is_blanked_and_flagged(double value, int place)
    {
        SkyMap map = Noisy((x, y, noise) => x == place && y == place ? value : noise);
        Assert.Equal(1, Blanked(map));
        Assert.Equal(float.NaN, map.Pixels[place, place]);
        Assert.Equal("WildPixels", map.Flags.ToString());
    }

    [Theory]
    [InlineData(1, 0, double.PositiveInfinity)]
    [InlineData(1, 0.005, double.PositiveInfinity)]
    [InlineData(1, 0, 5)]
    [InlineData(0, 0, double.PositiveInfinity)]
    public void Bright_sources_stay_even_if_rounded_saturated_or_noiseless(double noiseShare, double step, double top)
    {
        // Sources of 0.1 to 1000 Jy, every 30 pixels, on pixel centres, edges and corners.
        double Pixel(int x, int y, double noise)
        {
            double dx = (x % 30) - 15 + (y / 30 / 4.0);
            double dy = (y % 30) - 15 + (y / 60 / 4.0);
            double source = Math.Pow(10, (x / 30) - 1) * Math.Pow(2, -4 * ((dx * dx) + (dy * dy)) / 9);
            double value = Math.Min(top, source + (noiseShare * noise) + 0.002);
            return step > 0 ? (Math.Round(value / step) + 0.5) * step : value;
        }

        SkyMap map = Noisy(Pixel, "ORIGIN  = 'StackLf mock survey'");
        Assert.Equal(0, Blanked(map));
        Assert.DoesNotContain(map.Caveats, caveat => caveat.Flag is "WildPixels" or "FillValueAssumed");
    }

    [Fact]
    public void The_background_of_a_crowded_sky_without_noise_is_no_padding() =>
        Assert.Equal(0, Blanked(Noisy((_, _, noise) => Math.Max(0, noise) - 0.004)));

    [Fact]
    public void An_error_near_zero_does_not_give_one_pixel_all_the_weight()
    {
        var random = new RandomStream(1, "sky");
        byte[] sky = Image(Side, Side, (_, _) => NoiseJy * random.Normal(), Spire);
        static double Error(int x, int y) => x == 5 && y == 5 ? 1e-20 : NoiseJy * (1 + (x / 200.0));
        byte[] errors = Image(Side, Side, Error, ["EXTNAME = 'ERROR'"], primary: false);

        float error = WithFile([.. sky, .. errors], "map.fits", path =>
            ErrorsOf(MapReader.Read(path, new MapOptions(), Context))![5, 5]
        );
        Assert.InRange(error, NoiseJy, 2 * NoiseJy);
    }

    [Fact]
    public void A_noise_map_is_refused_if_its_name_agrees_and_else_flagged()
    {
        var random = new RandomStream(1, "depth");
        byte[] Errors(params string[] cards) =>
            Image(Side, Side, (_, _) => NoiseJy * (1 + Math.Abs(random.Normal())), Spire.With(cards));

        Refused(() => Map(Errors(), name: "g15_250_sigma.fits"), "noise map", "-Extension 0");
        Refused(() => Map(Errors("BTYPE   = 'Weight'")), "noise map", "BTYPE");
        Refused(() => Map(Errors("EXTNAME = 'ERROR'")), "noise map");
        Assert.Equal("MayNotBeSky", Map(Errors()).Flags.ToString());
        Assert.Contains("MayNotBeSky", Map(Errors("BUNIT   = 'MJy/sr'")).Flags.ToString());
        Assert.Equal("MayNotBeSky", Map(Errors(), new MapOptions { Extension = "0" }, "rms.fits").Flags.ToString());
    }

    [Fact]
    public void A_sky_is_not_doubted_for_its_zero_level_or_its_name_alone()
    {
        Assert.Empty(Noisy((_, _, noise) => 8 + (100 * noise), "BUNIT   = 'MJy/sr'").Caveats);
        Assert.Empty(Noisy((_, _, noise) => noise, "OBJECT  = 'signal and noise'").Caveats);
    }

    private static SkyMap Noisy(Func<int, int, double, double> pixel, params string[] cards)
    {
        var random = new RandomStream(1, "sky");
        return Map(Image(Side, Side, (x, y) => pixel(x, y, NoiseJy * random.Normal()), Spire.With(cards)));
    }

    private static int Blanked(SkyMap map) =>
        (Side * Side) - Enumerable.Range(0, Side).Sum(y => LaneSums.Valid(map.Pixels.Row(y)).Count);
}
