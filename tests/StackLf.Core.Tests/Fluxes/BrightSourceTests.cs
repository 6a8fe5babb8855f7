using StackLf.Footprints;
using StackLf.Footprints.Hidden;
using StackLf.Numerics;
using StackLf.Photometry;

namespace StackLf.Tests;

public class BrightSourceTests
{
    private const int Galaxies = 4000;
    private const double NoiseJy = 0.004;
    private const double Middle = PaintedSky.Side / 2.0;

    private static readonly StackSettings Corrected = new()
    {
        Deblend = true,
        UseSizes = true,
        RemoveForeground = true,
    };

    private static readonly Lazy<List<BinStack>> Undisturbed = new(() => NewSky().Stack(Corrected));

    [Theory]
    [InlineData(1000, 0)]
    [InlineData(1000, 60)]
    [InlineData(-1000, 0)]
    public void An_uncatalogued_source_leaves_the_galaxies_alone(double fluxJy, double sigmaArcsec)
    {
        // A core, and wings that the map's beam does not have.
        double variance = Math.Pow(PaintedSky.BeamFwhm / 2.3548, 2);
        double widened = variance + (sigmaArcsec * sigmaArcsec);
        double Source(int x, int y)
        {
            double squared = Math.Pow(PaintedSky.PixelArcsec * double.Hypot(x - Middle, y - Middle), 2);
            double core = variance / widened * Math.Exp(-squared / (2 * widened));
            return fluxJy * (core + (0.001 * Math.Pow(1 + (squared / 2500), -1.5)));
        }

        AssertUndisturbed(NewSky(Source).Stack(Corrected));
    }

    [Fact]
    public void A_faint_galaxy_with_a_thousand_jansky_is_named_and_leaves_the_means_alone()
    {
        PaintedSky sky = NewSky();
        sky.Truth[0] = sky.Truth[0] with { FluxJy = 1000 };

        List<BinStack> stacks = sky.Stack(Corrected);

        AssertUndisturbed(stacks);
        Assert.Contains("BrightSource", stacks[0].Flags);
        Assert.Equal(1000, stacks[0].Field.Photometry.Corrections!.Suspects[0], 30.0);
        Assert.DoesNotContain("BrightSource", Undisturbed.Value[0].Flags);
    }

    /// <summary>Its r predicts 16 Jy. Faint galaxies lie on its disc, 18″ to 60″ from the centre.</summary>
    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public void The_neighbours_of_a_giant_get_their_own_fluxes_whatever_it_emits(double fluxJy)
    {
        const int Neighbours = 8;
        PaintedSky sky = NewSky();
        sky.Truth[0] = new PaintedSky.Galaxy(Middle, Middle, 0.2, Magnitude: 12, Radius: 15, fluxJy);
        for (int i = 1; i <= Neighbours; i++)
        {
            (double sin, double cos) = Math.SinCos(2.4 * i);
            sky.Truth[i] = new(Middle + ((2 + i) * cos), Middle + ((2 + i) * sin), 0.25, 21, 1, FluxJy: 0.004);
        }

        PixelPhotometry photometry = sky.Stack(Corrected)[0].Field.Photometry;

        Assert.Equal(fluxJy, MeasuredFlux(photometry, 0), 0.15);
        Assert.All(Enumerable.Range(1, Neighbours), row => Assert.Equal(0.004, MeasuredFlux(photometry, row), 0.025));
    }

    [Fact]
    public void Two_bright_galaxies_within_a_beam_are_parted_though_their_r_is_the_same()
    {
        PaintedSky sky = NewSky();
        sky.Truth[0] = new PaintedSky.Galaxy(Middle, Middle, 0.2, Magnitude: 16, Radius: 1, FluxJy: 0.9);
        sky.Truth[1] = sky.Truth[0] with { X = Middle + 2.5, FluxJy = 0.2 };

        PixelPhotometry photometry = sky.Stack(Corrected)[0].Field.Photometry;

        Assert.Equal(0.9, MeasuredFlux(photometry, 0), 0.025);
        Assert.Equal(0.2, MeasuredFlux(photometry, 1), 0.025);
    }

    /// <summary>The fit is linear, so the response must be the derivative of the measured flux.</summary>
    [Fact]
    public void What_a_bright_neighbours_fit_takes_from_a_galaxy_is_in_its_response()
    {
        const double ChangeJy = 0.04;
        PixelPhotometry WithFaintFlux(double fluxJy)
        {
            PaintedSky sky = NewSky();
            sky.Truth[0] = new PaintedSky.Galaxy(Middle, Middle, 0.2, Magnitude: 16.5, Radius: 1, FluxJy: 0.25);
            sky.Truth[1] = new PaintedSky.Galaxy(Middle + 2, Middle, 0.25, Magnitude: 21, Radius: 1, fluxJy);
            return sky.Stack(Corrected)[0].Field.Photometry;
        }

        PixelPhotometry before = WithFaintFlux(0);
        PixelPhotometry after = WithFaintFlux(ChangeJy);

        Assert.InRange(before.ResponseTo(1) / before.MeanResponseTo(1), 0.6, 0.95);
        Assert.Equal(before.ResponseTo(1), (after.MeasuredFlux(1) - before.MeasuredFlux(1)) / ChangeJy, 0.02);
    }

    /// <summary>
    /// In white noise, a matched filter lowers the noise by √(Σ P² / P₀²), which is 2.1 for these nine.
    /// </summary>
    [Fact]
    public void Nine_weighted_pixels_halve_white_noise()
    {
        var sky = new PaintedSky { Galaxies = 1500, NoiseJy = 0.03 };

        PixelPhotometry photometry = sky.Stack(new StackSettings { Deblend = true })[0].Field.Photometry;

        (double Mean, double Deviation) Errors(Func<int, double> flux) =>
            Statistics.Moments([.. sky.Truth.Select((galaxy, row) => flux(row) - galaxy.FluxJy)]);

        (double bias, double noise) = Errors(row => MeasuredFlux(photometry, row));
        Assert.Equal(2.1, Errors(photometry.Flux).Deviation / noise, 0.15);
        Assert.Equal(0, bias, 3 * noise / Math.Sqrt(sky.Galaxies));
    }

    [Fact]
    public void The_clear_sky_lacks_exactly_the_pixels_in_its_circles()
    {
        SkyMap map = Map(Image(40, 40, (x, _) => x + 1, Spire));
        var laid = SurveyMap.Lay(map, default, [], null, Context);

        // A circle of radius 5 holds 81 points of a lattice, and this one spans four blocks.
        var sky = ClearSky.Of(laid, [new PixelCircle(17, 15, 5)]);

        Assert.Equal((40 * 40) - 81, sky.Usable.Sum(pixels => pixels));
        Assert.Equal(laid.Sums.Sum() - (81 * 18), sky.Sums.Sum(), 1e-2);
        Assert.True(sky.Hides(22, 15));
        Assert.False(sky.Hides(22, 16));
    }

    private static PaintedSky NewSky(Func<int, int, double>? added = null) =>
        new()
        {
            Galaxies = Galaxies,
            NoiseJy = NoiseJy,
            SizeRatio = 1,
            ForegroundJy = added ?? ((_, _) => 0),
        };

    private static double MeasuredFlux(PixelPhotometry photometry, int row) =>
        photometry.MeasuredFlux(row) / photometry.ResponseTo(row);

    private static void AssertUndisturbed(List<BinStack> stacks)
    {
        MapSummary map = stacks[0].Field.Maps[0];
        MapSummary before = Undisturbed.Value[0].Field.Maps[0];
        Assert.Equal(before.OffsetJy, map.OffsetJy, 0.05 * NoiseJy);
        Assert.Equal(before.ForegroundRmsJy, map.ForegroundRmsJy, 0.1 * NoiseJy);
        Assert.Equal(before.SizeRatio, map.SizeRatio, 0.5 * before.SizeRatioError);
        Assert.Equal(before.CompanionFluxJy, map.CompanionFluxJy, before.CompanionFluxJyError);
        Assert.InRange(stacks[0].Field.Noise!.Max(MathF.Abs), 0, 1);
        Assert.Equal(Undisturbed.Value.Select(bin => bin.Count), stacks.Select(bin => bin.Count));
        foreach ((BinStack plain, BinStack bin) in Undisturbed.Value.Zip(stacks).Where(pair => pair.First.Count > 0))
        {
            Assert.Equal(plain.MeanLuminosity, bin.MeanLuminosity, 0.5 * plain.MeanLuminosityError);
        }
    }
}
