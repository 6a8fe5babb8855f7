using CsCheck;
using StackLf.ForwardModel.Luminosities;
using StackLf.ForwardModel.Parameters;
using StackLf.Inference.Likelihood;
using StackLf.Inference.Likelihood.Tables;
using StackLf.Numerics;
using StackLf.Randomness;

namespace StackLf.Tests;

public class PopulationTests
{
    [Fact]
    public void Equal_widths_give_equation_2_of_the_paper()
    {
        var shape = SplitNormal.WithMoments(9, 0.4);
        Close(double.Exp10(9 + (0.5 * Math.Log(10) * 0.4 * 0.4)), shape.MeanLuminosity, 1e-12);
        Assert.Equal(0.5, shape.ShareAbove(9), 1e-12);
    }

    /// <summary>The expected values are integrals of the density by scipy.integrate.quad (SciPy 1.10).</summary>
    [Fact]
    public void A_skewed_shape_matches_numerical_integration()
    {
        var shape = new SplitNormal(9.2, 0.37, 0.14);
        Assert.Equal(9.016486551, shape.Mean, 1e-8);
        Assert.Equal(0.266501058, shape.Deviation, 1e-8);
        Close(1225764597.6, shape.MeanLuminosity, 1e-8);
        Assert.Equal(0.871890830, shape.ShareAbove(8.7), 1e-8);
        Assert.Equal(0.008818510, shape.ShareAbove(9.5), 1e-8);
    }

    [Fact]
    public void A_mixtures_table_keeps_its_shares_and_its_mean_luminosity()
    {
        Gen.Select(Gen.Double[0.2, 0.5], Gen.Double[-0.8, 0.8], Gen.Double[0, 0.9], Gen.Double[0.5, 3.5])
            .Sample(
                (sigma, asymmetry, passive, offset) =>
                {
                    var mixture = new LuminosityMixture(SplitNormal.WithMoments(9, sigma, asymmetry))
                    {
                        StarburstFraction = 0.03,
                        StarburstOffset = 0.5,
                        PassiveFraction = passive,
                        Passive = SplitNormal.WithMoments(9 - offset, 0.5),
                    };
                    var shares = new float[LuminosityWindow.Steps];
                    mixture.Tabulate(shares, bottom: 6.5, step: 0.05);
                    Assert.Equal(1, shares.Sum(share => (double)share), 1e-6);
                    Assert.Equal(mixture.ShareAbove(8.5), shares.Skip(40).Sum(), 2e-3);
                    Close(
                        mixture.MeanLuminosity,
                        shares.Select((share, i) => share * double.Exp10(6.525 + (0.05 * i))).Sum(),
                        0.03
                    );
                },
                seed: "0000000000001",
                threads: 1
            );
    }

    [Theory]
    [InlineData(0.9)]
    [InlineData(2.5)]
    public void Passive_galaxies_are_counted_wherever_they_lie(double offset)
    {
        var sky = SyntheticPixels.Draw(40_000, seed: 1, (random, _) =>
            random.Uniform() < 0.5 ? (0.3 * random.Normal()) - offset : 0.2 * random.Normal()
        );
        LuminosityMixture found = MixtureAt(PopulationFitter.Find(sky.Tables(), Context), color: 0);
        Assert.Equal(0.5, found.PassiveFraction, 0.04);
        Assert.Equal(SyntheticPixels.Relation(-21.5), found.MainSequence.Mean, 0.03);
        Assert.Equal(offset, found.PassiveOffset, 0.2 * offset);
    }

    [Fact]
    public void A_faint_tail_is_found_as_skew()
    {
        // A split normal of widths 0.4 and 0.15.
        var sky = SyntheticPixels.Draw(40_000, seed: 2, (random, _) =>
            Math.Abs(random.Normal()) * (random.Uniform() < 0.4 / 0.55 ? -0.4 : 0.15)
        );
        LuminosityMixture found = MixtureAt(PopulationFitter.Find(sky.Tables(), Context), color: 0);
        Assert.Equal(Math.Log(0.4 / 0.15), found.MainSequence.Asymmetry, 0.2);
        Assert.InRange(found.PassiveFraction, 0, 0.03);
    }

    [Fact]
    public void Colour_finds_the_passive_galaxies_even_against_the_prior()
    {
        // The bluest are the passive ones here.
        var sky = SyntheticPixels.Draw(
            40_000,
            seed: 3,
            (random, color) => (0.25 * random.Normal()) - (color == 0 ? 1.5 : 0),
            hasColors: true
        );
        PopulationFit fit = PopulationFitter.Find(sky.Tables(), Context);
        double LogMean(int color) => Math.Log10(MixtureAt(fit, color).MeanLuminosity);
        Assert.Equal(1.5, LogMean(4) - LogMean(0), 0.12);
        Assert.Equal(0, LogMean(4) - LogMean(2), 0.02);
    }

    [Fact]
    public void Realisations_from_the_subsample_have_the_mean_and_scatter_of_drawing_every_galaxy()
    {
        var sky = SyntheticPixels.Draw(60_000, seed: 4, (random, _) => (0.3 * random.Normal()) - 0.8);
        SurveyTables tables = sky.Tables();
        Assert.InRange(tables.Some.Count, 1, tables.All.Count / 2);
        PopulationFit fit = PopulationFitter.Find(tables, Context);
        var sample = new VolumeLimitedSample { ZMin = 0.05, ZMax = 0.25 };
        var bins = new NodeBins(
            sky.Pixels,
            [
                new BinStack
                {
                    Sample = sample,
                    MagnitudeMin = -23,
                    MagnitudeMax = -19,
                },
            ]
        );
        int[] binOf = bins.Of(tables.All, Context);

        // The galaxies of log L = 8.4 to 8.8, whose fluxes are about the noise.
        (double Mean, double Deviation) Counted(SurveyTables from)
        {
            var counter = LuminosityCounter.For(from, fit, bins, binOf, Context);
            WindowArray shares = CellPopulations.Of(from.Some.Cells, fit.Model).Shares(fit.Parameters);
            double Count(int draw) => counter.Realise(shares, new RandomStream(1, "draw", draw))[168..176].Sum();
            return Statistics.Moments([.. Enumerable.Range(0, 150).Select(Count)]);
        }

        (double mean, double deviation) = Counted(tables);
        (double exactMean, double exactDeviation) = Counted(tables with { Some = tables.All });
        Assert.Equal(exactMean, mean, 4 * exactDeviation * Math.Sqrt(2.0 / 150));
        Close(exactDeviation, deviation, 0.25);
        Close(sky.LogL.Count(logL => logL is >= 8.4 and < 8.8), mean, 0.03);
    }

    private static LuminosityMixture MixtureAt(PopulationFit fit, int color) =>
        fit.Model.At(fit.Model.LinksAt(new GalaxyPlace(-21.5, 0.12, color)), fit.Parameters);
}
