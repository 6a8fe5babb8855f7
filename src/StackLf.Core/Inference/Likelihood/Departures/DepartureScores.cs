using System.Runtime.CompilerServices;
using StackLf.Foundation;
using StackLf.Inference.Likelihood.Tables;
using StackLf.Numerics;

namespace StackLf.Inference.Likelihood.Departures;

/// <summary>
/// The slope and curvature of ln 𝓛 in g, at g = 0. A galaxy's slope in a box is its chance of lying there given its
/// pixels, less that chance without them.
/// </summary>
/// <param name="shares">The fitted luminosity distribution of each of the galaxies' cells.</param>
internal sealed class DepartureScores(DepartureGrid grid, GalaxyTerms galaxies, WindowArray shares)
{
    /// <summary>Fixed, so that the sums do not depend on the threads.</summary>
    private const int Parts = 8;

    private const int StepsPerBox = DepartureGrid.StepsPerBox;

    private readonly int _stepsPerKnot = grid.Boxes * StepsPerBox;

    private readonly (int Start, float Above)[] _places =
    [
        .. Enumerable.Range(0, galaxies.Cells.Count).Select(cell => grid.PlaceOf(galaxies.Cells, cell)),
    ];

    public double[] Gradient(RunContext context)
    {
        var parts = new double[Parts][];
        context.For(Parts, part => parts[part] = Gradient(galaxies.Part(part, Parts)));
        return LaneSums.Total(parts);
    }

    /// <summary>The weighted sum of the outer products of the galaxies' slopes, as a lower triangle.</summary>
    public double[] Curvature(RunContext context)
    {
        var parts = new OuterProductSum[Parts];
        context.For(Parts, part => parts[part] = Curvature(galaxies.Part(part, Parts)));
        var curvature = new double[grid.Count * grid.Count];
        Array.ForEach(parts, part => part.AddTo(curvature));
        return curvature;
    }

    /// <summary>Sums some steps into their boxes, and clears them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void MoveToBoxes(float[] steps, int start, int end, Span<double> boxes)
    {
        for (int box = start / StepsPerBox; box * StepsPerBox < end; box++)
        {
            Span<float> inBox = steps.AsSpan(box * StepsPerBox, StepsPerBox);
            boxes[box] += inBox[0] + inBox[1] + inBox[2] + inBox[3];
            inBox.Clear();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Gradient((int Start, int End) part)
    {
        var steps = new float[grid.Count * StepsPerBox];
        for (int index = part.Start; index < part.End; index++)
        {
            AddSlopes(index, galaxies.FitWeightOf(index), steps);
        }

        var gradient = new double[grid.Count];
        MoveToBoxes(steps, 0, steps.Length, gradient);
        return gradient;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private OuterProductSum Curvature((int Start, int End) part)
    {
        var steps = new float[grid.Count * StepsPerBox];
        var sum = new OuterProductSum(grid.Count);
        for (int index = part.Start; index < part.End; index++)
        {
            (int start, int end) = AddSlopes(index, weight: 1, steps);
            MoveToBoxes(steps, start, end, sum.Gradient);
            sum.FinishGalaxy(galaxies.FitWeightOf(index));
        }

        return sum;
    }

    /// <summary>Adds P (K − ∫ P K dl) / 𝓛 of each of a galaxy's nodes, and returns the steps that it touched.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int Start, int End) AddSlopes(int index, float weight, float[] steps)
    {
        float perChance = weight / galaxies.ChanceOf(index, shares);
        int first = steps.Length;
        int last = 0;
        foreach (NodeTerm node in galaxies.NodesOf(index))
        {
            ref LuminosityWindow prior = ref shares[node.Cell];
            LuminosityWindow slopes = default;
            slopes.AddProduct(1, prior, galaxies.KernelOf(node));
            slopes.Add(-prior.Dot(galaxies.KernelOf(node)), prior);

            (int start, float above) = _places[node.Cell];
            LuminosityWindow.At(steps, start).Add(perChance * (1 - above), slopes);
            LuminosityWindow.At(steps, start + _stepsPerKnot).Add(perChance * above, slopes);
            first = Math.Min(first, start);
            last = Math.Max(last, start);
        }

        return (first, last + _stepsPerKnot + LuminosityWindow.Steps);
    }
}
