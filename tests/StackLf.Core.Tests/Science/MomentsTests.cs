using StackLf.Foundation;
using StackLf.Inference;
using StackLf.Inference.Moments;
using StackLf.LuminosityFunctions;
using StackLf.Numerics;
using StackLf.Randomness;
using StackLf.Stacking;

namespace StackLf.Tests;

public class MomentsTests
{
    /// <summary>The paper's grid.</summary>
    private static readonly InferenceSettings Grid = new() { Seed = 1 };

    private static Survey Clean => Survey.Clean;

    [Theory]
    [InlineData(7.5, 5)]
    [InlineData(9.3, 12)]
    [InlineData(10.6, 0)]
    [InlineData(8.0, 45)]
    [InlineData(6.5, 79)]
    public void Shared_draws_give_each_cell_the_distribution_of_the_literal_procedure(double mu, int sigmaIndex)
    {
        const int Repetitions = 500;
        BinStack stack = Clean.Stacks.First(bin => bin.ZMin == 0.1);
        var injector = new Injector(stack, Grid);
        SkyMap copyOfMap = Clean.Changed((_, _, flux) => flux);
        var random = new RandomStream(1, "literal");
        double sigma = Grid.SigmaAt(sigmaIndex);

        List<(double Mean, double Deviation)> literal = [];
        List<(double Mean, double Deviation)> shared = [];
        for (int repetition = 0; repetition < Repetitions; repetition++)
        {
            literal.Add(LiteralInjection.Measure(copyOfMap, stack.Field.Maps[0], stack.Weights!, mu, sigma, random));
            injector.Inject(repetition);
            shared.Add(injector.Measured(double.Exp10(mu), sigmaIndex));
        }

        AssertSameDistribution(literal.ConvertAll(one => one.Mean), shared.ConvertAll(one => one.Mean));
        AssertSameDistribution(literal.ConvertAll(one => one.Deviation), shared.ConvertAll(one => one.Deviation));
    }

    [Fact]
    public void Without_noise_the_moments_are_those_of_equation_2()
    {
        const double Median = 1e9;
        const double Sigma = 0.3;
        const int IndexOfSigma = 4;
        var noiseless = new BinStack
        {
            Sample = Clean.Stacks[0].Sample,
            Weights = [.. Enumerable.Repeat(1e11f, 400_003)],
            Field = new SurveyField { Noise = [0], Responses = [1] },
        };
        var injector = new Injector(noiseless, Grid with { SigmaMin = 0.1, SigmaStep = 0.05 });

        injector.Inject(0);
        (double mean, double deviation) = injector.Measured(Median, IndexOfSigma);

        // With s = σ ln 10, a log-normal has the mean 10^μ · exp(s²/2) and the deviation mean · √(exp(s²) − 1).
        double sSquared = Math.Pow(Sigma * Math.Log(10), 2);
        double expectedMean = Median * Math.Exp(sSquared / 2);
        double expectedDeviation = expectedMean * Math.Sqrt(Math.Exp(sSquared) - 1);
        Close(expectedMean, mean, 0.005);
        Close(expectedDeviation, deviation, 0.015);
    }

    [Fact]
    public void The_wide_and_portable_kernels_give_the_same_bits_and_the_plain_sums()
    {
        const int Lanes = 16;
        const int Galaxies = 63 * Lanes;
        const int Sigmas = 80;
        const int FloatsPerSigma = 3 * Lanes;
        var random = new RandomStream(1, "kernel");
        float[] Draw(Func<double> next) => [.. Enumerable.Range(0, Galaxies).Select(_ => (float)next())];
        float[] firstA = Draw(random.Uniform);
        float[] ratios = Draw(() => double.Exp10(0.027 * random.Normal()));
        float[] noise = Draw(() => 1 + random.Normal());

        // Each kernel uses up its a, so it gets a copy.
        var wide = new float[Sigmas * FloatsPerSigma];
        var portable = new float[Sigmas * FloatsPerSigma];
        InjectionKernel.Wide([.. firstA], ratios, noise, wide);
        InjectionKernel.Portable([.. firstA], ratios, noise, portable);

        Assert.Equal(wide, portable);
        for (int sigma = 0; sigma < Sigmas; sigma++)
        {
            double[] a = [.. firstA.Zip(ratios, (first, ratio) => first * Math.Pow(ratio, sigma))];
            float[][] sums = [.. wide.Skip(sigma * FloatsPerSigma).Take(FloatsPerSigma).Chunk(Lanes)];
            Close(a.Sum(), LaneMath.Sum(sums[0]), 1e-5);
            Close(a.Sum(value => value * value), LaneMath.Sum(sums[1]), 1e-5);
            Close(a.Zip(noise, (value, n) => value * n).Sum(), LaneMath.Sum(sums[2]), 1e-4);
        }
    }

    [Fact]
    public void Solving_for_the_accepted_range_equals_scanning_the_whole_grid()
    {
        BinStack stack = Clean.Stacks.Last(bin => bin.ZMin == 0.2);
        var injector = new Injector(stack, Grid);
        List<(double Mu, double Sigma)> scanned = [];
        for (int repetition = 0; repetition < Grid.Repetitions; repetition++)
        {
            injector.Inject(repetition);
            scanned.AddRange(ScanWholeGrid(stack, injector));
        }

        LogNormalFit fit = MomentMatcher.Fit([stack], Grid, RunContext.Default)[0];
        var solved = fit.Accepted.SelectMany(point => Enumerable.Repeat((point.Mu, point.Sigma), point.Weight));

        Assert.Equal(161, Grid.MuCount);
        Assert.Equal(80, Grid.SigmaCount);
        Assert.NotEmpty(scanned);
        Assert.Equal(scanned.Order(), solved.Order());
    }

    [Fact]
    public void Bright_bins_recover_the_true_scatter()
    {
        // In a wide bin, the trend of luminosity with M_r adds to the scatter.
        IEnumerable<double> sigmas = Clean
            .Fits.Where(fit => fit.SigmaError < 0.05)
            .Where(fit => fit.MagnitudeMax - fit.MagnitudeMin < 0.4)
            .Select(fit => fit.Sigma);

        Assert.Equal(Clean.Mock.Settings.Scatter, Statistics.Median(sigmas), 0.025);
    }

    [Fact]
    public void A_bin_that_the_grid_cannot_fit_is_flagged_and_kept()
    {
        InferenceSettings tooFaint = Grid with { MuMax = 7, SigmaMax = 0.2 };

        LogNormalFit fit = LogNormalFinder.Find([Clean.Stacks[0]], tooFaint, Context).Single();

        Assert.Superset(new HashSet<string> { "NoAcceptedModel", "GridEdge" }, fit.Flags.ToHashSet());
        Assert.NotEmpty(fit.Accepted);
    }

    [Fact]
    public void Results_depend_on_the_seed_and_not_on_the_threads()
    {
        double[] onSevenThreads = RunPipeline(threads: 7, seed: 5);

        Assert.Equal(RunPipeline(threads: 1, seed: 5), onSevenThreads);
        Assert.NotEqual(RunPipeline(threads: 7, seed: 6), onSevenThreads);
    }

    [Fact]
    public void A_slice_depends_neither_on_the_other_slices_nor_on_the_order_of_its_bins()
    {
        VolumeLimitedSample fourthSlice = Clean.Stacks.Last(bin => bin.ZMin == 0.3).Sample;
        List<BinStack> stacks = Stacker.Stack([fourthSlice], [Clean.Map], new StackSettings(), Context);
        stacks.Reverse();

        LuminosityFunction[] alone = Survey.Measure(stacks);

        // Only the completeness leans on the nearer slices, which reach fainter.
        static (double, double, double) Band(LuminosityPoint point) => (point.Phi, point.PhiLow, point.PhiHigh);
        Assert.Equal(Clean.Functions[3].AllPoints.Select(Band), alone[0].AllPoints.Select(Band));
        LuminosityFunction[] withNearer = Survey.Measure(Clean.Fits.Where(fit => fit.ZMin <= 0.3).Reverse());
        Assert.Equal(Survey.Numbers([Clean.Functions[3]]), Survey.Numbers([withNearer[0]]));
    }

    [Fact]
    public void Cancellation_stops_the_work()
    {
        using var stop = new CancellationTokenSource();
        int reports = 0;
        void CancelAtFirstReport(string activity, double fraction)
        {
            reports++;
            stop.Cancel();
        }

        var context = new RunContext
        {
            Threads = 1,
            Cancellation = stop.Token,
            Progress = CancelAtFirstReport,
        };

        Assert.Throws<OperationCanceledException>(() => LogNormalFinder.Find(Clean.Stacks, Grid, context));
        Assert.Equal(1, reports);
    }

    /// <summary>The two-sample Kolmogorov-Smirnov test at the 0.1% level, for samples of equal size n.</summary>
    private static void AssertSameDistribution(List<double> first, List<double> second)
    {
        const double CriticalValue = 1.95;
        int GapAt(double x) => Math.Abs(first.Count(value => value <= x) - second.Count(value => value <= x));

        // D · √(n/2), where D = largest gap / n.
        int largestGap = first.Concat(second).Max(GapAt);
        Assert.InRange(largestGap / Math.Sqrt(2 * first.Count), 0, CriticalValue);
    }

    /// <summary>The cells that the injector's latest repetition accepts, found by trying every one.</summary>
    private static IEnumerable<(double Mu, double Sigma)> ScanWholeGrid(BinStack stack, Injector injector)
    {
        const double Threshold = 2.3;
        double rho = stack.ErrorCorrelation;
        for (int sigma = 0; sigma < Grid.SigmaCount; sigma++)
        {
            for (int mu = 0; mu < Grid.MuCount; mu++)
            {
                (double mean, double deviation) = injector.Measured(Math.Pow(10, Grid.MuAt(mu)), sigma);
                double x = (mean - stack.MeanLuminosity) / stack.MeanLuminosityError;
                double y = (deviation - stack.StdLuminosity) / stack.StdLuminosityError;

                // Written as x, and y given x, which is not the form that the product uses.
                double chiSquare = (x * x) + (Math.Pow(y - (rho * x), 2) / (1 - (rho * rho)));
                if (chiSquare <= Threshold)
                {
                    yield return (Grid.MuAt(mu), Grid.SigmaAt(sigma));
                }
            }
        }
    }

    private static double[] RunPipeline(int threads, int seed)
    {
        var context = new RunContext { Threads = threads };
        List<BinStack> stacks = Clean.Stack(new StackSettings { Seed = seed }, context: context);
        LogNormalFit[] fits = LogNormalFinder.Find(stacks, new InferenceSettings(), context);
        LuminosityFunction[] functions = LuminosityMeasurer.Measure(fits, new LuminositySettings(), context);
        return Survey.Numbers(functions);
    }
}
