using System.Numerics;
using StackLf.Footprints;
using StackLf.Photometry;
using StackLf.Photometry.Astrometry;
using StackLf.Randomness;

namespace StackLf.Tests;

public class AstrometryTests
{
    private const int Across = 40;
    private const int Down = 12;
    private const double Middle = PaintedSky.Side / 2.0;

    private static readonly StackSettings Corrected = new() { CorrectAstrometry = true };

    /// <summary>In arcseconds, by pixel. Each varies by 2.5 to 3 arcsec rms, which costs over 5% of the flux.</summary>
    private static readonly Dictionary<string, Func<double, double, (double East, double North)>> Patterns = new()
    {
        ["diagonal step"] = (x, y) => x > y ? (3, 1) : (-1, -2),
        ["rotation"] = (x, y) => (0.008 * (y - Middle), 0.008 * (x - Middle)),
        ["drift"] = (x, y) => (3 * Math.Sin(x / 120), 3 * Math.Cos(y / 150)),
    };

    [Theory]
    [InlineData("diagonal step")]
    [InlineData("rotation")]
    [InlineData("drift")]
    public void A_varying_offset_is_flagged_under_paper_and_followed_on_request(string pattern)
    {
        var sky = new PaintedSky { OffsetAt = Patterns[pattern] };
        Assert.Contains(sky.Stack(new StackSettings())[0].Caveats, doubt => doubt.Message.Contains("offset varies"));

        List<BinStack> stacks = sky.Stack(Corrected);

        // An rms error of 1 arcsec costs 0.9% of the flux.
        PlacedGalaxies placed = stacks[0].Field.Photometry.Galaxies;
        double SquaredError(int row)
        {
            PaintedSky.Galaxy galaxy = sky.Truth[row];
            (double east, double north) = Patterns[pattern](galaxy.X, galaxy.Y);
            (_, double x, double y) = placed.Locate(row);
            return Math.Pow(((galaxy.X - x) * PaintedSky.PixelArcsec) - east, 2)
                + Math.Pow(((y - galaxy.Y) * PaintedSky.PixelArcsec) - north, 2);
        }

        Assert.InRange(Math.Sqrt(Enumerable.Range(0, sky.Galaxies).Where(placed.IsOnMap).Average(SquaredError)), 0, 1);
        Assert.InRange(stacks[0].Field.Maps[0].OffsetVariationArcsec, 2, 3.3);
        Assert.DoesNotContain(stacks[0].Flags, flag => flag.Contains("Offset"));
    }

    [Theory]
    [InlineData(2, -1.5, false)]
    [InlineData(-9, 11, true)]
    public void One_offset_gets_no_variation_and_is_mentioned_only_if_large(double east, double north, bool isLarge)
    {
        BinStack stack = new PaintedSky { OffsetArcsec = (east, north) }.Stack(Corrected)[0];
        Assert.Equal(0, stack.Field.Maps[0].OffsetVariationArcsec);
        Assert.Equal(isLarge, stack.Flags.Contains("LargeOffset"));
    }

    [Fact]
    public void A_tile_that_is_too_far_off_to_follow_is_flagged()
    {
        var sky = new PaintedSky { OffsetAt = (x, _) => (x > 700 ? 60 : 0, 0) };
        Assert.Contains(sky.Stack(Corrected)[0].Caveats, doubt =>
            doubt.Flag == "AstrometricOffset" && doubt.Message.Contains("far fainter")
        );
    }

    [Fact]
    public void A_plane_without_noise_is_kept_exactly()
    {
        static Vector2 Plane(int cell) => new(1 + (0.1f * (cell % Across)), -0.2f * (cell / Across));

        ShiftGrid grid = Smooth(Plane).Grid;

        Assert.All(Enumerable.Range(0, Across * Down), cell =>
            Assert.InRange((grid.Shifts[cell] - Plane(cell)).Length(), 0, 1e-3)
        );

        // Halfway between the centres of the first two columns and rows.
        Assert.InRange((grid.At(1, 1) - new Vector2(1.05f, -0.1f)).Length(), 0, 1e-3);
    }

    [Fact]
    public void Noise_alone_seldom_passes_as_a_variation()
    {
        const int Maps = 400;
        var random = new RandomStream(1, "cells");
        Vector2 Noise(int cell) => new((float)random.Normal(), (float)random.Normal());

        int passed = Enumerable.Range(0, Maps).Count(_ => Smooth(Noise).Gain > VariationFitter.LeastGain);

        Assert.InRange(passed, 0, 0.02 * Maps);
    }

    private static ShiftSmoother.Fit Smooth(Func<int, Vector2> shiftOf)
    {
        var grid = new ShiftGrid(
            Vector2.Zero,
            CellPixels: 1,
            Across,
            [.. Enumerable.Range(0, Across * Down).Select(shiftOf)]
        );
        return new ShiftSmoother(grid, [.. Enumerable.Repeat(1.0, Across * Down)]).Best();
    }
}
