using StackLf.Diagnostics;
using StackLf.Randomness;
using StackLf.Sky;

namespace StackLf.Tests;

public class CutoutSumTests
{
    private const int Side = 60;

    [Theory]
    [InlineData(0, 30.2, 29.9)]
    [InlineData(0, 3.3, 57.1)]
    [InlineData(25, 30.2, 29.9)]
    [InlineData(180, 30.2, 29.9)]
    public void A_cutout_holds_the_nearest_pixels_however_the_map_is_turned(double degrees, double x, double y)
    {
        var random = new RandomStream(1, "sky");
        double Pixel(int column, int row) => (column + (3 * row)) % 17 == 0 ? double.NaN : 0.01 * random.Normal();
        SkyMap map = Map(Image(Side, Side, Pixel, Spire.With(Card("CROTA2", degrees))));
        var shape = new CutoutShape(Radius: 10, map.PixelArcsec);
        var sum = new CutoutSum(shape);

        sum.Add(map.Pixels, map.Wcs, x, y, offsetJy: 0.5);

        SkyVector centre = map.Wcs.ToSky(x, y);
        double Expected(int pixel) => map.At(centre.Shifted(shape.EastArcsec(pixel), shape.NorthArcsec(pixel))) - 0.5;
        Assert.Equal(Enumerable.Range(0, shape.PixelCount).Select(Expected), CutoutSum.Mean([sum]));
    }
}
