using System.Runtime.CompilerServices;
using StackLf.Catalogs;
using StackLf.ForwardModel.Redshifts;
using StackLf.Foundation;
using StackLf.Numerics;

namespace StackLf.Samples;

/// <summary>
/// A galaxy's class of colour is its g − r quintile, from blue to red, among the galaxies of like redshift and magnitude.
/// A rank needs no k-correction and no particular filters, and means the same thing all over the survey.
/// </summary>
internal sealed class ColorRanks
{
    public const int Classes = 5;

    /// <summary>The class of a galaxy that has no colour.</summary>
    private const byte Middle = Classes / 2;

    // Within this step of ln(1 + z), the red sequence moves by less than its own width.
    private const double RedshiftStep = 0.015;
    private const int RedshiftSteps = 160;
    private const double MagnitudeStep = 0.5;
    private const int MagnitudeSteps = 72;

    /// <summary>The cell of the galaxies that have no colour.</summary>
    private const int NoColor = RedshiftSteps * MagnitudeSteps;

    private const int RowsPerBlock = 1 << 14;

    /// <summary>Magnitudes join until they hold this many galaxies.</summary>
    private const int FewestRanked = 50;

    /// <summary>So many galaxies give a quintile to one hundredth in rank.</summary>
    private const int MostRanked = 2000;

    /// <summary>A catalogue in which fewer rows than this have a colour is taken to have none.</summary>
    private const double LeastShareWithColor = 0.5;

    /// <summary>The redshifts at which the steps end.</summary>
    private static readonly double[] StepEnds =
    [
        .. Enumerable.Range(1, RedshiftSteps).Select(step => double.ExpM1(step * RedshiftStep)),
    ];

    private readonly GalaxyColumns _columns;

    /// <summary>Per cell: the colours at which the classes after the first begin. Null at a redshift without galaxies.</summary>
    private readonly float[]?[] _borders = new float[]?[NoColor];

    private ColorRanks(GalaxyColumns columns) => _columns = columns;

    /// <summary>The class of each of some rows; empty if the catalogue has no colours.</summary>
    /// <param name="redshifts">Per catalogue row, if they are to be others than the catalogue's.</param>
    public static byte[] Of(GalaxyColumns columns, int[] rows, RunContext context, double[]? redshifts = null)
    {
        redshifts ??= columns.Redshift;
        if (Among(columns, rows, redshifts, context, out int[] cellOf) is not { } ranks)
        {
            return [];
        }

        var classes = new byte[rows.Length];

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        void Classify(int start, int end)
        {
            for (int galaxy = start; galaxy < end; galaxy++)
            {
                classes[galaxy] = ranks.ClassOf(columns.ColorOf(rows[galaxy]), cellOf[galaxy]);
            }
        }

        context.ForBlocks(rows.Length, RowsPerBlock, Classify);
        return classes;
    }

    /// <summary>
    /// The class that each of some rows would have at each of its possible redshifts; empty if the catalogue has no
    /// colours. One observed colour belongs to a passive galaxy nearby, and to a star-forming one farther away.
    /// </summary>
    /// <param name="nodes">Those of the rows, in their order.</param>
    public static byte[] OfNodes(SampleGalaxies galaxies, int[] rows, RedshiftNodes nodes, RunContext context)
    {
        if (Among(galaxies.Columns, rows, galaxies.Redshift, context, out _) is not { } ranks)
        {
            return [];
        }

        var classes = new byte[nodes.Redshift.Length];
        context.ForBlocks(rows.Length, RowsPerBlock, (start, end) =>
            ranks.ClassifyNodes(rows, nodes, classes, start, end)
        );
        return classes;
    }

    /// <summary>Null if too few of the rows have a colour.</summary>
    private static ColorRanks? Among(
        GalaxyColumns columns,
        int[] rows,
        double[] redshifts,
        RunContext context,
        out int[] cellOf
    )
    {
        int[] cells = cellOf = LargeArray.Of<int>(rows.Length);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        void FindCells(int start, int end)
        {
            for (int galaxy = start; galaxy < end; galaxy++)
            {
                int row = rows[galaxy];
                bool hasColor = float.IsFinite(columns.ColorOf(row));
                cells[galaxy] = hasColor ? CellOf(StepOf(redshifts[row]), columns.MagnitudeR[row]) : NoColor;
            }
        }

        context.ForBlocks(rows.Length, RowsPerBlock, FindCells);
        (int[] order, int[] starts) = CountingSort.Of(cells, NoColor + 1);
        if (starts[NoColor] == 0 || starts[NoColor] < LeastShareWithColor * rows.Length)
        {
            return null;
        }

        var ranks = new ColorRanks(columns);
        context.For(RedshiftSteps, step => ranks.FindBorders(step, rows, order, starts));
        return ranks;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int StepOf(double redshift) =>
        Math.Min((int)(Math.Log(1 + redshift) / RedshiftStep), RedshiftSteps - 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int CellOf(int redshiftStep, double magnitude) =>
        (redshiftStep * MagnitudeSteps) + Math.Clamp((int)(magnitude / MagnitudeStep), 0, MagnitudeSteps - 1);

    /// <summary>Joins the magnitudes of one step of redshift into runs with enough galaxies, and finds each run's quintiles.</summary>
    /// <param name="order">Places in <paramref name="rows"/>, by cell.</param>
    /// <param name="starts">Where each cell begins in that order.</param>
    private void FindBorders(int redshiftStep, int[] rows, int[] order, int[] starts)
    {
        int first = redshiftStep * MagnitudeSteps;
        int end = first + MagnitudeSteps;
        for (int cell = first; cell < end; cell++)
        {
            int held = starts[cell + 1] - starts[first];
            int remaining = starts[end] - starts[cell + 1];
            if (held > 0 && (cell == end - 1 || (held >= FewestRanked && remaining >= FewestRanked)))
            {
                var colors = new float[Math.Min(held, MostRanked)];
                for (int i = 0; i < colors.Length; i++)
                {
                    colors[i] = _columns.ColorOf(rows[order[starts[first] + (int)((long)i * held / colors.Length)]]);
                }

                Array.Sort(colors);
                float[] borders =
                [
                    .. Enumerable.Range(1, Classes - 1).Select(next => colors[next * colors.Length / Classes]),
                ];
                Array.Fill(_borders, borders, first, cell + 1 - first);
                first = cell + 1;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ClassifyNodes(int[] rows, RedshiftNodes nodes, byte[] classes, int start, int end)
    {
        for (int galaxy = start; galaxy < end; galaxy++)
        {
            float color = _columns.ColorOf(rows[galaxy]);
            double magnitude = _columns.MagnitudeR[rows[galaxy]];

            // The nodes rise, so each one's step is found by going on from the last one's.
            int step = StepOf(nodes.RedshiftsOf(galaxy)[0]);
            for (int node = nodes.FirstOf(galaxy); node < nodes.FirstOf(galaxy + 1); node++)
            {
                while (nodes.Redshift[node] >= StepEnds[step] && step < RedshiftSteps - 1)
                {
                    step++;
                }

                classes[node] = ClassOf(color, CellOf(step, magnitude));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private byte ClassOf(float color, int cell)
    {
        if (!float.IsFinite(color) || _borders[cell] is not { } borders)
        {
            return Middle;
        }

        int colorClass = 0;
        foreach (float border in borders)
        {
            colorClass += color >= border ? 1 : 0;
        }

        return (byte)colorClass;
    }
}
