using StackLf.Catalogs;
using StackLf.Diagnostics;
using StackLf.Foundation;
using StackLf.LikelihoodInputs;
using StackLf.Maps;
using StackLf.Numerics;
using StackLf.Samples;
using StackLf.Stacking;

namespace StackLf.Tests;

public class CorrectionTests
{
    private static readonly StackSettings Plain = new();
    private static readonly StackSettings WithSizes = new() { UseSizes = true };
    private static readonly StackSettings Deblended = new() { Deblend = true };

    /// <summary>What the plain stack recovers without any trouble. Chance neighbours move it by about 1%.</summary>
    private static readonly Lazy<double> Untroubled = new(() =>
    {
        var sky = new PaintedSky();
        return sky.Recovered(sky.Stack(Plain));
    });

    [Theory]
    [InlineData(0.6)]
    [InlineData(1.4)]
    public void The_size_ratio_is_measured_and_restores_large_and_small_galaxies(double ratio)
    {
        var sky = new PaintedSky { SizeRatio = ratio };

        List<BinStack> stacks = sky.Stack(WithSizes);

        MapSummary map = stacks[0].Field.Maps[0];
        Assert.Equal(ratio, map.SizeRatio, 2 * map.SizeRatioError);
        Assert.InRange(map.SizeRatioError, 0, 0.07);
        Assert.InRange(sky.Recovered(sky.Stack(Plain), IsLarge), 0.5, 0.9);
        Assert.Equal(1, sky.Recovered(stacks, IsLarge), 0.015);
        Assert.Equal(1, sky.Recovered(stacks, galaxy => !IsLarge(galaxy)), 0.015);
        Assert.DoesNotContain("StackedProfile", stacks[0].Flags);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void Without_sizes_the_stacked_profile_sets_their_scale(double ratio)
    {
        var sky = new PaintedSky { SizeRatio = ratio, ListsSizes = false };

        Assert.Equal(1, sky.Recovered(sky.Stack(Plain, Preset.Best)), 0.025);
    }

    [Fact]
    public void Injected_noise_is_scaled_as_the_flux_of_a_disc_is()
    {
        var sky = new PaintedSky { SizeRatio = 1.4 };
        BinStack points = sky.Stack(Plain).MaxBy(stack => stack.Count)!;

        BinStack discs = sky.Stack(WithSizes).MaxBy(stack => stack.Count)!;

        IEnumerable<double> weightGains = discs.Weights!.Zip(points.Weights!, (disc, point) => (double)disc / point);
        IEnumerable<double> fluxGains = discs.Members.Select(row =>
            discs.Field.Photometry.Flux(row) / points.Field.Photometry.Flux(row)
        );
        Assert.All(weightGains.Zip(fluxGains), gains => Close(gains.First, gains.Second, 1e-5));
        Assert.InRange(weightGains.Average(), 1.03, 1.5);
        Assert.Equal(0, points.CorrectionError);
        Assert.InRange(discs.CorrectionError / discs.MeanLuminosity, 0.001, 0.02);
    }

    [Theory]
    [InlineData(2, -1.5)]
    [InlineData(-9, 11)]
    public void An_offset_is_flagged_under_paper_and_applied_on_request(double east, double north)
    {
        var sky = new PaintedSky { OffsetArcsec = (east, north) };

        List<BinStack> corrected = sky.Stack(new StackSettings { CorrectAstrometry = true });

        MapSummary map = corrected[0].Field.Maps[0];
        Assert.Equal(east, map.OffsetEastArcsec, 3.5 * map.OffsetArcsecError);
        Assert.Equal(north, map.OffsetNorthArcsec, 3.5 * map.OffsetArcsecError);
        Assert.InRange(map.OffsetArcsecError, 0, 0.1);
        Assert.Equal(Untroubled.Value, sky.Recovered(corrected), 0.003);
        Assert.DoesNotContain("AstrometricOffset", corrected[0].Flags);
        Assert.Contains("AstrometricOffset", sky.Stack(Plain)[0].Flags);
    }

    [Fact]
    public void A_given_offset_wins_and_is_checked()
    {
        var sky = new PaintedSky { OffsetArcsec = (2, 0) };

        SurveyField field = sky.Stack(new StackSettings { AstrometricOffset = [-1, 0] }, Preset.Best)[0].Field;

        Assert.Equal(-1, field.Maps[0].OffsetEastArcsec);
        Assert.False(field.Settings.CorrectAstrometry);
        Assert.Contains(field.Caveats, caveat => caveat.Message.Contains("the whole offset of this map is 2.0"));
    }

    [Fact]
    public void A_foreground_leaves_the_noise_and_the_fluxes_as_they_are_without_it()
    {
        static double Waves(int x, int y) => 0.02 * Math.Cos(Math.Tau * x / 900) * Math.Cos(Math.Tau * y / 900);

        var cloudy = new PaintedSky { ForegroundJy = Waves };
        float before = cloudy.Sky.Pixels[400, 400];
        List<BinStack> clear = new PaintedSky().Stack(Plain);

        List<BinStack> stacks = cloudy.Stack(new StackSettings { RemoveForeground = true });

        Close(0.01, stacks[0].Field.Maps[0].ForegroundRmsJy, 0.05);
        Close(Scatter(clear[0].Field.Noise!), Scatter(stacks[0].Field.Noise!), 0.03);
        Assert.Equal(0, stacks[0].Field.Noise!.Average(), 2e-5);
        Assert.Equal(Untroubled.Value, cloudy.Recovered(stacks), 0.003);
        Assert.Equal(cloudy.Stack(Plain).Select(stack => stack.MeanFluxJy), stacks.Select(stack => stack.MeanFluxJy));
        Assert.Equal(before, cloudy.Sky.Pixels[400, 400]);
    }

    [Fact]
    public void Uncatalogued_companions_are_measured_and_taken_off()
    {
        // A member's pixel sees the share σ_beam² / (σ_beam² + 2σ_group²) of any other in its group. Of the flux of
        // the 24 companions, some is already in the expected flux of the 7 catalogued neighbours.
        const double Share = 58.4 / (58.4 + (2 * 36 * 36));
        const double ExpectedJy = 24 * 0.001 * Share / (1 + (7 * Share));
        var sky = new PaintedSky
        {
            Companions = 3,
            NoiseJy = 0.004,
            Galaxies = 16_000,
        };

        List<BinStack> stacks = sky.Stack(Deblended);

        MapSummary map = stacks[0].Field.Maps[0];
        Assert.Equal(ExpectedJy, map.CompanionFluxJy, 3 * map.CompanionFluxJyError);
        Assert.InRange(map.CompanionFluxJyError, 0, ExpectedJy / 5);
        Assert.Equal(1, sky.Recovered(stacks, galaxy => galaxy.Magnitude > 20), 0.025);
    }

    [Fact]
    public void On_a_plain_sky_best_finds_nothing_to_correct()
    {
        var sky = new PaintedSky { NoiseJy = 0.004 };

        List<BinStack> stacks = sky.Stack(Plain, Preset.Best);

        MapSummary map = stacks[0].Field.Maps[0];
        Assert.Equal(0, map.OffsetEastArcsec);
        Assert.InRange(map.SizeRatio, 0, 0.2);
        Assert.Equal(0, map.CompanionFluxJy, 4e-5);
        Assert.Equal(1, sky.Recovered(stacks), 0.012);
        Assert.DoesNotContain("StackedProfile", stacks[0].Flags);
    }

    [Fact]
    public void Galaxies_less_their_true_flux_have_the_noise_of_their_class()
    {
        var sky = new PaintedSky
        {
            SizeRatio = 1,
            ForegroundJy = (x, _) => 0.01 * Math.Cos(Math.Tau * x / 900),
            Shallowness = (_, y) => y < 448 ? 1 : 3,
        };

        SurveyField field = sky.Stack(Plain, Preset.Best)[0].Field;
        GalaxyPixels pixels = field.GalaxyPixels!;

        // The errors of the fitted companions and sizes are shared by all galaxies, and are no part of the noise. This
        // sky has no companions, so theirs is put back. That of the sizes shows only in bright galaxies.
        MapSummary map = field.Maps[0];
        double companions = map.CompanionFluxJy * field.Photometry.Backdrops[0].Weights.Total / map.PixelResponse;
        IEnumerable<int> faint = Enumerable.Range(0, pixels.Count).Where(i => sky.Truth[i].Magnitude > 18);

        // If each residual is drawn from its class, then its quantile there is uniform, in deep and shallow sky alike.
        Assert.Equal(sky.Truth.Length, pixels.Count);
        double Quantile(int i) =>
            pixels.Noise.Below(
                pixels.NoiseClass[i],
                pixels.Flux[i] + ((companions - (pixels.Response[i] * sky.Truth[i].FluxJy)) / pixels.NoiseJy)
            );

        foreach (IGrouping<bool, int> half in faint.GroupBy(i => sky.Truth[i].Y < 448))
        {
            (double mean, double deviation) = Statistics.Moments([.. half.Select(Quantile)]);
            Assert.Equal(0.5, mean, 0.015);
            Assert.Equal(Math.Sqrt(1.0 / 12), deviation, 0.008);
        }
    }

    [Theory]
    [InlineData(16)]
    [InlineData(22)]
    public void A_beam_that_is_not_the_maps_is_flagged(double trueFwhm)
    {
        var sky = new PaintedSky { SizeRatio = 0.5, TrueFwhm = trueFwhm };

        Assert.Contains("StackedProfile", sky.Stack(Plain, Preset.Best)[0].Flags);
    }

    [Fact]
    public void A_stacked_image_is_compared_with_the_discs_in_use()
    {
        var sky = new PaintedSky { SizeRatio = 3 };
        StackedImage ImageOf(StackSettings settings) =>
            ImageStacker.Measure(sky.Stack(settings), ImageGrouping.Map, Context).Single();

        StackedImage asPoints = ImageOf(Deblended);

        Caveat width = Assert.Single(asPoints.Caveats, caveat => caveat.Flag == "StackedWidth");
        Assert.Contains("-UseSizes", width.Message);
        Assert.DoesNotContain("-Deblend", width.Message);
        Assert.All([ImageOf(WithSizes), ImageOf(WithSizes with { Deblend = true })], image =>
        {
            Close(image.FwhmArcsec, image.ModelFwhmArcsec, 0.03);
            Assert.DoesNotContain("StackedWidth", image.Flags);
        });
    }

    [Theory]
    [InlineData(1)]
    [InlineData(15)]
    public void A_handful_of_galaxies_falls_back_on_the_priors(int galaxies)
    {
        var sky = new PaintedSky { Galaxies = galaxies, NoiseJy = 0.02 };

        SurveyField field = sky.Stack(Plain, Preset.Best)[0].Field;

        Assert.Equal(1, field.Maps[0].SizeRatio);
        Assert.InRange(field.Maps[0].SizeRatioError, 0.3, 0.6);
        Assert.Equal(0, field.Maps[0].CompanionFluxJy);
        Assert.Equal(double.NaN, field.Maps[0].OffsetArcsecError);
        Assert.All(field.GalaxyPixels!.Flux, flux => Assert.True(float.IsFinite(flux)));
    }

    [Fact]
    public void Best_gives_the_same_on_any_number_of_threads()
    {
        var sky = new PaintedSky
        {
            SizeRatio = 1.3,
            OffsetArcsec = (1, 2),
            Companions = 1,
            Galaxies = 20_000,
        };
        double[] Numbers(int threads)
        {
            var context = new RunContext { Threads = threads };
            List<BinStack> stacks = sky.Stack(Plain, Preset.Best, context);
            GalaxyPixels pixels = stacks[0].Field.PrepareGalaxyPixels(context)!;
            return [.. stacks.Select(stack => stack.CorrectionError), .. pixels.Flux, .. pixels.NoiseCdf];
        }

        Assert.Equal(Numbers(1), Numbers(5));
    }

    [SharedFact]
    public void The_offsets_of_the_real_gama_maps_are_found_from_their_few_galaxies()
    {
        SkyMap Read(string name) =>
            MapReader.Read(TestPaths.Shared($"data/maps/{name}_SPIRE_250.fits.gz"), new MapOptions(), Context);

        string path = TestPaths.Shared("data/catalogs/g15_pair_catalogue.csv");
        GalaxyCatalog catalog = CatalogReader.Read([path], new CatalogOptions(), Context);
        var sample = new SampleSettings { MagnitudeLimit = 19.8, Preset = Preset.Best };

        List<BinStack> stacks = Stacker.Stack(
            SampleBuilder.Build(catalog, sample, Context),
            [Read("NGC5584"), Read("NGC5705")],
            Plain,
            Context
        );

        // The 548 H-ATLAS sources on these maps, whose positions come from other maps of the field, give these.
        (double East, double North)[] expected = [(-2.72, 0.90), (-1.77, 0.83)];
        Assert.All(stacks[0].Field.Maps.Zip(expected), pair =>
        {
            Assert.Equal(pair.Second.East, pair.First.OffsetEastArcsec, 3 * pair.First.OffsetArcsecError);
            Assert.Equal(pair.Second.North, pair.First.OffsetNorthArcsec, 3 * pair.First.OffsetArcsecError);
        });
        Assert.All(ImageStacker.Measure(stacks, ImageGrouping.Map, Context), image => Assert.Empty(image.Flags));
    }

    private static bool IsLarge(PaintedSky.Galaxy galaxy) => galaxy.Radius > 3.5;

    private static double Scatter(float[] fluxes) => ForwardModel.Noise.NoiseLevel.Of(fluxes);
}
