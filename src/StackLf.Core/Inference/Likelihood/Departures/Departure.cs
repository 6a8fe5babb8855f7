using System.Runtime.CompilerServices;
using StackLf.Foundation;
using StackLf.Inference.Likelihood.Tables;
using StackLf.Numerics;
using StackLf.Randomness;

namespace StackLf.Inference.Likelihood.Departures;

/// <summary>
/// How real galaxies may depart from the fitted family of distributions:
/// <code>P′(l | M_r, z, colour) ∝ P(l | M_r, z, colour) · exp g(l, z)</code>
/// Each value of g has a normal prior of width τ. No family is exact, so τ is the largest that the pixels do not rule
/// out. Where galaxies stand above the noise, g corrects the function. Where they do not, it widens the band.
/// </summary>
/// <param name="Size">τ.</param>
/// <param name="Best">The most probable g, after one Newton step from zero.</param>
/// <param name="Factor">The Cholesky factor of the posterior's curvature.</param>
/// <param name="LogEvidence">Relative to that for no departure.</param>
internal sealed record Departure(DepartureGrid Grid, double Size, double[] Best, double[] Factor, double LogEvidence)
{
    /// <summary>A size is ruled out if its log-evidence lies this far below the highest, which is 2σ.</summary>
    private const double LossToRuleOut = 2;

    // The sizes that are tried run from 1% to 28%. Beyond that, one Newton step would not be enough.
    private const double SmallestSize = 0.01;
    private const double SizeStep = 1.25;
    private const int Sizes = 16;

    public static Departure Measure(SurveyTables tables, PopulationFit fit, RunContext context)
    {
        var grid = DepartureGrid.Of(tables);
        WindowArray sharesOfSome = CellPopulations.Of(tables.Some.Cells, fit.Model).Shares(fit.Parameters);
        double[] gradient = new DepartureScores(grid, tables.All, fit.Shares).Gradient(context);
        double[] curvature = new DepartureScores(grid, tables.Some, sharesOfSome).Curvature(context);
        Departure largest = LargestAllowed(grid, gradient, curvature, context);
        context.Verbose(Inv($"The pixels allow departures of {largest.Size:0%} from that population."));
        return largest;
    }

    /// <param name="gradient">Of ln 𝓛 in g, at g = 0.</param>
    /// <param name="curvature">The same, as a lower triangle.</param>
    public static Departure LargestAllowed(
        DepartureGrid grid,
        double[] gradient,
        double[] curvature,
        RunContext context
    )
    {
        var trials = new Departure[Sizes];
        context.For(Sizes, i => trials[i] = OfSize(grid, SmallestSize * Math.Pow(SizeStep, i), gradient, curvature));
        double least = trials.Max(trial => trial.LogEvidence) - LossToRuleOut;
        return trials.Last(trial => trial.LogEvidence >= least);
    }

    /// <summary>Draws g from its posterior, in mirrored pairs, and applies it to every cell's distribution.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ApplyDraw(int seed, int repetition, PlaceCells cells, WindowArray shares)
    {
        var random = new RandomStream(seed, "departure", repetition / 2);
        int sign = repetition % 2 == 0 ? 1 : -1;
        double[] change = [.. Best.Select(_ => sign * random.Normal())];
        Cholesky.SolveTransposed(Factor, change);

        // To first order in g, interpolating exp g between two knots is the same as interpolating g.
        var factors = new float[Grid.Count * DepartureGrid.StepsPerBox];
        for (int box = 0; box < change.Length; box++)
        {
            float factor = (float)Math.Exp(Best[box] + change[box]);
            factors.AsSpan(box * DepartureGrid.StepsPerBox, DepartureGrid.StepsPerBox).Fill(factor);
        }

        for (int cell = 0; cell < shares.Length; cell++)
        {
            (int start, float above) = Grid.PlaceOf(cells, cell);
            int next = start + (Grid.Boxes * DepartureGrid.StepsPerBox);
            LuminosityWindow changed = default;
            changed.AddProduct(1 - above, shares[cell], LuminosityWindow.At(factors, start));
            changed.AddProduct(above, shares[cell], LuminosityWindow.At(factors, next));
            shares[cell] = changed;
            LaneSums.Normalise(LuminosityWindow.ValuesOf(ref shares[cell]));
        }
    }

    /// <summary>
    /// For the slope s and the curvature C of ln 𝓛:
    /// <code>ĝ = (C + 1 / τ²)⁻¹ s,   ln evidence = ½ s · ĝ − ½ ln det(1 + τ² C)</code>
    /// </summary>
    private static Departure OfSize(DepartureGrid grid, double size, double[] gradient, double[] curvature)
    {
        int count = grid.Count;
        double[] factor = [.. curvature];
        for (int i = 0; i < count; i++)
        {
            factor[(i * count) + i] += 1 / (size * size);
        }

        Cholesky.Factor(factor, count);
        double[] best = [.. gradient];
        Cholesky.Solve(factor, best);
        double occam = Enumerable.Range(0, count).Sum(i => Math.Log(size * factor[(i * count) + i]));
        return new Departure(grid, size, best, factor, (LaneSums.Dot(gradient, best) / 2) - occam);
    }
}
