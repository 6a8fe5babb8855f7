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
/// The values are independent, unless the pixels rule that out in favour of a g that is smooth in l.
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

    /// <summary>ρ, between neighbouring boxes of a smooth g. It falls to 1/e over 0.7 dex.</summary>
    private const double SmoothCorrelation = 0.75;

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
        // The freest prior comes last: the smooth ones by size, and then the independent ones.
        var trials = new Departure[2 * Sizes];
        context.For(trials.Length, i =>
        {
            double size = SmallestSize * Math.Pow(SizeStep, i % Sizes);
            trials[i] = OfPrior(grid, size, i < Sizes ? SmoothCorrelation : 0, gradient, curvature);
        });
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
    /// For the slope s and the curvature C of ln 𝓛, and the prior's covariance Kᵢⱼ = τ² ρ^|i − j| among a knot's boxes:
    /// <code>ĝ = (C + K⁻¹)⁻¹ s,   ln evidence = ½ s · ĝ − ½ ln det(C + K⁻¹) − ½ ln det K</code>
    /// </summary>
    private static Departure OfPrior(
        DepartureGrid grid,
        double size,
        double correlation,
        double[] gradient,
        double[] curvature
    )
    {
        int count = grid.Count;
        double[] factor = [.. curvature];
        double logPriorWidths = 0;
        for (int i = 0; i < count; i++)
        {
            // gᵢ = ρ gᵢ₋₁ + a normal step of variance τ² (1 − ρ²). A knot's first box follows no other.
            double rho = i % grid.Boxes == 0 ? 0 : correlation;
            double variance = size * size * (1 - (rho * rho));
            logPriorWidths += Math.Log(variance) / 2;
            factor[(i * count) + i] += 1 / variance;
            if (rho > 0)
            {
                factor[(i * count) + i - 1] -= rho / variance;
                factor[((i - 1) * count) + i - 1] += rho * rho / variance;
            }
        }

        Cholesky.Factor(factor, count);
        double[] best = [.. gradient];
        Cholesky.Solve(factor, best);
        double occam = logPriorWidths + Enumerable.Range(0, count).Sum(i => Math.Log(factor[(i * count) + i]));
        return new Departure(grid, size, best, factor, (LaneSums.Dot(gradient, best) / 2) - occam);
    }
}
