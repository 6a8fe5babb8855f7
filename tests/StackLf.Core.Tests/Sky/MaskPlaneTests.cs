using StackLf.Maps;
using StackLf.Randomness;

namespace StackLf.Tests;

/// <summary>The good pixels are the first columns of a field, which may lie in a blank margin.</summary>
public class MaskPlaneTests
{
    private const int Field = 80;

    [Theory]
    [InlineData(0, 0)]
    [InlineData(1, 0)]
    [InlineData(0, 10)]
    [InlineData(1, 10)]
    public void Noisier_pixels_are_the_bad_ones_whatever_their_share(int good, int margin)
    {
        foreach (int columns in (int[])[4, 24, 40, 56, 76, Field])
        {
            SkyMap map = Map(FileOf(good, margin, (x, _) => x < columns, noiseOfBad: 2));

            Assert.Equal(good == 1 ? MaskPlane.OneIsGood : MaskPlane.ZeroIsGood, map.MaskPlane);
            Assert.Equal(columns * Field, PixelsWithData(map));
            Assert.Empty(map.Caveats);
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void Bad_pixels_of_the_same_noise_are_told_by_surrounding_the_good_or_being_few(int good)
    {
        SkyMap framed = Map(FileOf(good, margin: 10, (x, y) => x is >= 15 and < 65 && y is >= 15 and < 65));
        Assert.Equal(50 * 50, PixelsWithData(framed));
        Assert.Empty(framed.Caveats);

        SkyMap holed = Map(FileOf(good, margin: 10, (x, y) => x is < 30 or >= 50 || y is < 30 or >= 50));
        Assert.Equal((Field * Field) - (20 * 20), PixelsWithData(holed));
        Assert.Empty(holed.Caveats);
    }

    [Fact]
    public void A_margin_of_ones_shows_that_zero_is_good()
    {
        SkyMap map = Map(FileOf(good: 0, margin: 10, (x, _) => x < 8, ofMargin: 1));
        Assert.Equal(8 * Field, PixelsWithData(map));
        Assert.Empty(map.Caveats);
    }

    [Fact]
    public void A_mask_that_the_data_cannot_settle_is_flagged_until_the_user_does()
    {
        byte[] file = FileOf(good: 1, margin: 0, (x, _) => x < 30);
        Assert.Equal("MostlyMasked", Map(file).Flags.ToString());

        (MaskPlane, int)[] readings = [(MaskPlane.OneIsGood, 30), (MaskPlane.ZeroIsGood, 50), (MaskPlane.Ignore, 80)];
        foreach ((MaskPlane reading, int columns) in readings)
        {
            SkyMap map = Map(file, new MapOptions { MaskPlane = reading });
            Assert.Equal(columns * Field, PixelsWithData(map));
            Assert.Equal(reading, map.MaskPlane);
            Assert.Empty(map.Caveats);
        }
    }

    [Fact]
    public void A_plane_of_flags_marks_bad_pixels_unless_the_user_says_otherwise()
    {
        byte[] file = FileOf(good: 1, margin: 0, (_, _) => true, name: "FLAG");
        Refused(() => Map(file), "No pixel holds data", "-MaskPlane");
        Assert.Equal(Field * Field, PixelsWithData(Map(file, new MapOptions { MaskPlane = MaskPlane.OneIsGood })));
    }

    private static int PixelsWithData(SkyMap map) =>
        Enumerable.Range(0, map.Height).Sum(y => map.Width - map.Pixels.Row(y).Count(float.NaN));

    private static byte[] FileOf(
        int good,
        int margin,
        Func<int, int, bool> isGood,
        double noiseOfBad = 1,
        int ofMargin = 0,
        string name = "MASK"
    )
    {
        var random = new RandomStream(1, "sky");
        int side = Field + (2 * margin);
        Func<int, int, double> Padded(double padding, Func<bool, double> value) =>
            (x, y) =>
                Math.Min(x, y) < margin || Math.Max(x, y) >= margin + Field
                    ? padding
                    : value(isGood(x - margin, y - margin));

        return
        [
            .. Image(side, side, Padded(0, isSound => 0.01 * (isSound ? 1 : noiseOfBad) * random.Normal()), Spire),
            .. Image(
                side,
                side,
                Padded(ofMargin, isSound => isSound ? good : 1 - good),
                [Card("EXTNAME", name)],
                primary: false
            ),
        ];
    }
}
