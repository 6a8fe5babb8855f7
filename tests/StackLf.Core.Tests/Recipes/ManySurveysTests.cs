using StackLf.Fitting;
using StackLf.Fitting.Covariances;
using StackLf.Inference;
using StackLf.Randomness;
using StackLf.Results;

namespace StackLf.Tests;

/// <summary>What lets a merge take a thousand tiles.</summary>
public class ManySurveysTests
{
    [Theory]
    [InlineData(Preset.Paper)]
    [InlineData(Preset.Best)]
    public void Pooled_points_have_the_chi_square_of_all_the_points_but_for_a_constant(Preset preset)
    {
        LuminosityFunction[] functions = [.. Enumerable.Range(1, 16).SelectMany(seed => Tile(seed, preset))];
        FitSettings settings = new FitSettings { IncludeNonMonotonic = true }.Under(preset);
        FitData[][] slices = FitSelection.From(functions, functions[0], settings, Context).Slices;
        CorrelatedPoints[] correlated = CorrelatedPoints.Find(
            [.. slices.SelectMany(slice => slice)],
            settings,
            [],
            Context
        );
        Assert.Equal(preset == Preset.Best, correlated.Length > 0);
        Assert.NotNull(PooledPoints.Of(slices, correlated));
        var problem = SchechterProblem.For(slices, settings);
        double[] best = problem.Optimise().Best;
        double LeftOut(double[] vector) =>
            Enumerable.Range(0, slices.Length).Sum(slice => problem.SliceChiSquare(vector, slice))
            - problem.ChiSquare(vector);

        var random = new RandomStream(1, "steps");
        double[][] others =
        [
            .. Enumerable.Range(0, 20).Select(_ => Array.ConvertAll(best, value => value + (0.02 * random.Normal()))),
        ];
        others = Array.FindAll(others, vector => double.IsFinite(problem.ChiSquare(vector)));

        Assert.Contains(others, vector => problem.ChiSquare(vector) > problem.ChiSquare(best) + 1);
        Assert.All(others, vector => Assert.Equal(LeftOut(best), LeftOut(vector), 1e-6));
    }

    [Fact]
    public void Fits_that_have_let_go_of_their_draws_fetch_them_or_are_refused()
    {
        using var folder = new TempFolder();
        string path = folder.File("fits.json");
        ResultExporter.Export(Survey.Clean.Fits, path, overwrite: false, Context);
        LogNormalFit[] Reopened() => [.. ResultReader.Read(path, Context).Cast<LogNormalFit>()];
        (LogNormalFit[] whole, LogNormalFit[] shelved, LogNormalFit[] dropped) = (Reopened(), Reopened(), Reopened());

        foreach ((LogNormalFit fit, LogNormalFit original) in shelved.Zip(whole))
        {
            fit.Shelve(() => original);
        }

        Array.ForEach(dropped, fit => fit.Shelve(fetchWhole: null));

        Assert.Equal(Survey.Numbers(Survey.Measure(whole)), Survey.Numbers(Survey.Measure(shelved)));
        Assert.Equal(whole[0].Stack.Field.Selection.Sketch, shelved[0].Stack.Field.Selection.Sketch);
        Refused(() => Survey.Measure(dropped), "too large to keep their draws", "Import-StackLfResult");
    }

    private static LuminosityFunction[] Tile(int seed, Preset preset)
    {
        var tile = new Survey(new MockSettings { Size = [0.8], Seed = seed });
        SampleSettings sample = tile.Sample with { Preset = preset, RedshiftEdges = [0.2, 0.3, 0.4] };
        return Survey.Measure(LogNormalFinder.Find(tile.Stack(sample: sample), new InferenceSettings(), Context));
    }
}
