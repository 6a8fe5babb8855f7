using StackLf.ForwardModel.Luminosities;
using StackLf.ForwardModel.Noise;
using StackLf.ForwardModel.Spectra;
using StackLf.Foundation;
using StackLf.Inference;
using StackLf.Inference.Likelihood;
using StackLf.Inference.Likelihood.Tables;
using StackLf.LikelihoodInputs;
using StackLf.Numerics;
using StackLf.Samples;
using StackLf.Sky;

namespace StackLf.Tests;

public class LikelihoodTests
{
    private static readonly InferenceSettings Likelihood = new() { Method = InferenceMethod.Likelihood };

    private static readonly LuminosityPerJy PerJy = LuminosityPerJy.Of(
        new DustSpectrum(18.5, 2, 250),
        Cosmology.Default,
        1
    );

    private static GalaxyPixels CleanPixels => Survey.Clean.Stacks[0].Field.GalaxyPixels!;

    private static readonly double[] Edges = [0.02, 0.5];

    [Fact]
    public void The_kernels_of_all_flux_bins_add_up_to_one_at_every_luminosity()
    {
        int[] kinds = [.. Enumerable.Range(0, FluxBins.Count)];
        var kernels = FluxKernels.Of(CleanPixels.Noise, kinds, Context);
        foreach (double logFlux in new[] { -9, -3.217, -1.5, 0.333 })
        {
            for (int step = 0; step < LuminosityWindow.Steps; step++)
            {
                Assert.Equal(
                    1,
                    kinds.Sum(kind => (double)kernels.Chances[kernels.WindowStart(kind, logFlux) + step]),
                    2e-5
                );
            }
        }
    }

    [Fact]
    public void The_tuned_likelihood_matches_the_plain_one()
    {
        var small = new Survey(new MockSettings { Size = [0.5, 0.3], RedshiftError = 0.02 });
        GalaxyPixels pixels = small
            .Stack(sample: small.Sample with { UseRedshiftErrors = true })[0]
            .Field.GalaxyPixels!;
        var tables = SurveyTables.Of(pixels, Edges, PerJy, Context);
        var model = PopulationModel.Of(new GalaxyPopulations(), tables.Knots);
        double[] centres = model.Parameters.Centres();
        double tuned = new PixelLikelihood(tables.All, model).LogAndGradient(centres, Context).Log;
        double plain = PlainLikelihood.Log(pixels, PerJy, (m, z) => model.At(model.LinksAt(new(m, z, 0)), centres));
        Assert.Equal(plain, tuned, 1e-3 * pixels.Count);
    }

    [Fact]
    public void The_gradient_matches_finite_differences_in_every_block()
    {
        var tables = SurveyTables.Of(CleanPixels, Edges, PerJy, Context);
        var model = PopulationModel.Of(new GalaxyPopulations(), tables.Knots);
        var likelihood = new PixelLikelihood(tables.Some, model);
        double[] start = model.Parameters.Centres();
        double[] gradient = likelihood.LogAndGradient(start, Context).Gradient;
        Assert.All(model.Parameters.Blocks, block =>
        {
            Range knots = model.Parameters.RangeOf(block);
            int steepest = knots.Start.Value + gradient[knots].Index().MaxBy(knot => Math.Abs(knot.Item)).Index;
            double At(double step) =>
                likelihood.LogAndGradient([.. start.Select((p, i) => i == steepest ? p + step : p)], Context).Log;
            Close((At(0.01) - At(-0.01)) / 0.02, gradient[steepest], 0.02);
        });
    }

    [Fact]
    public void A_clean_sky_gives_one_component_of_the_true_width_and_a_closer_function()
    {
        LogNormalFit[] fits = LogNormalFinder.Find(Survey.Clean.Stacks, Likelihood, Context);
        Assert.All(fits, f => Assert.Equal((0, false), (f.PassiveFraction, f.Flags.Contains("ModelMismatch"))));
        Assert.Equal(0.3, Statistics.Median(fits.Select(f => f.Sigma)), 0.015);
        Assert.InRange(fits.Average(f => f.GoodnessOfFit), 0.35, 0.65);
        Assert.InRange(Survey.Clean.Score(Survey.Measure(fits)).Rms, 0, 0.045);
    }

    [Fact]
    public void A_hard_sky_gives_its_passive_share_and_half_the_error_of_appendix_a()
    {
        Survey hard = Survey.Hard;
        LogNormalFit[] fits = LogNormalFinder.Find(
            hard.Stack(new StackSettings { Deblend = true }, hard.Sample with { UseRedshiftErrors = true }),
            Likelihood,
            Context
        );
        Assert.Equal(0.3, Statistics.Median(fits.Select(f => f.PassiveFraction)), 0.07);
        (double rms, _, double coverage) = hard.Score(Survey.Measure(fits));
        Assert.InRange(rms, 0, 0.5 * hard.Score(hard.Functions).Rms);
        Assert.InRange(coverage, 0.5, 0.9);
    }

    [Fact]
    public void A_passive_offset_far_from_the_prior_is_found()
    {
        var survey = new Survey(
            new MockSettings
            {
                PassiveFraction = 0.4,
                PassiveOffset = 1.6,
                Noise = 0.002,
                BackgroundDensity = 5000,
            }
        );
        LogNormalFit[] fits = LogNormalFinder.Find(
            survey.Stack(new StackSettings { Deblend = true }),
            Likelihood with
            {
                Repetitions = 20,
            },
            Context
        );
        Assert.Equal(1.6, fits[0].PassiveOffset, 0.25);
    }

    [Fact]
    public void Redshift_errors_no_longer_inflate_the_nearest_slice()
    {
        var blurred = new Survey(
            new MockSettings
            {
                Size = [8, 2.5],
                RedshiftError = 0.05,
                BackgroundDensity = 0,
            }
        );
        double Excess(bool use) =>
            (
                (double)
                    SampleBuilder
                        .Build(blurred.Catalog, blurred.Sample with { UseRedshiftErrors = use }, Context)[0]
                        .Count / blurred.Mock.Truth.Where(t => t.ZMin == 0.02).Sum(t => t.Count)
            ) - 1;
        Assert.InRange(Excess(false), 0.12, 1);
        Assert.InRange(Excess(true), -0.05, 0.05);
        Refused(
            () =>
                SampleBuilder.Build(
                    Catalog("ra,dec,dered_r,z,kcorrR01\n1,0,19,0.1,0\n"),
                    new SampleSettings { UseRedshiftErrors = true },
                    Context
                ),
            "zErr"
        );
    }

    [Fact]
    public void A_sky_that_the_model_cannot_describe_is_flagged()
    {
        // A tenth of the galaxies sit on negative artefacts, which no luminosity can give.
        var spoilt = Survey
            .Clean.Catalog.Rows.Where((_, i) => i % 10 == 0)
            .Select(g => Survey.Clean.Map.Wcs.ToPixel(SkyVector.FromDegrees(g.Ra, g.Dec)))
            .Select(p => (StackLf.Sky.Wcs.Nearest(p.X), StackLf.Sky.Wcs.Nearest(p.Y)))
            .ToHashSet();
        LogNormalFit[] fits = LogNormalFinder.Find(
            Survey.Clean.Stack(maps: [Survey.Clean.Changed((x, y, v) => spoilt.Contains((x, y)) ? -0.06 : v)]),
            Likelihood with
            {
                Repetitions = 20,
            },
            Context
        );
        Assert.InRange(fits.Average(f => f.Flags.Contains("ModelMismatch") ? 1 : 0), 0.9, 1);
    }

    [Fact]
    public void Results_depend_neither_on_threads_nor_on_farther_slices()
    {
        var small = new Survey(
            new MockSettings
            {
                Size = [2, 1.5],
                RedshiftError = 0.02,
                ClusteredFraction = 0.5,
            }
        );
        double[] Run(int threads, Func<BinStack, bool> keep)
        {
            var context = new RunContext { Threads = threads };
            List<BinStack> stacks = small.Stack(
                new StackSettings { Deblend = true },
                small.Sample with
                {
                    UseRedshiftErrors = true,
                },
                context: context
            );
            return Survey.Numbers(
                Survey
                    .Measure(
                        LogNormalFinder.Find([.. stacks.Where(keep)], Likelihood with { Repetitions = 20 }, context)
                    )
                    .Where(f => f.ZMin == 0.2)
            );
        }

        // Nearer slices do count: they reach fainter, and so inform the completeness.
        Assert.Equal(Run(1, _ => true), Run(5, s => s.ZMin <= 0.2));
    }
}
