using System.Runtime.CompilerServices;
using StackLf.Catalogs;
using StackLf.Foundation;
using StackLf.Numerics;

namespace StackLf.Samples;

/// <summary>
/// Each galaxy's colour as its fifth, from blue to red, among the galaxies of like redshift and magnitude. A rank needs
/// no k-correction and no particular filters, and means the same thing all over the survey.
/// </summary>
internal static class ColorRanks
{
    public const int Classes = 5;

    // Within this step of ln(1 + z), the red sequence moves by less than its own width.
    private const double RedshiftStep = 0.015;
    private const int RedshiftSteps = 160;
    private const double MagnitudeStep = 0.5;
    private const int MagnitudeSteps = 72;

    /// <summary>The cell of the galaxies that have no colour.</summary>
    private const int NoColor = RedshiftSteps * MagnitudeSteps;

    // The rough sort spans g − r from −1 to 3.
    private const float Bluest = -1;
    private const float ColorStep = 0.004f;
    private const int ColorSteps = 1000;

    private const int RowsPerBlock = 1 << 14;

    /// <summary>Magnitudes join until they hold this many galaxies.</summary>
    private const int FewestRanked = 50;

    /// <summary>A catalogue in which fewer rows than this have a colour is taken to have none.</summary>
    private const double LeastShareWithColor = 0.5;

    /// <summary>
    /// The class of each of some rows; empty if the catalogue has no colours. A row without one takes the middle.
    /// </summary>
    public static byte[] Of(GalaxyColumns columns, int[] rows, RunContext context)
    {
        float[]? bluer = columns.Magnitudes[GalaxyColumns.G];
        float[]? redder = columns.Magnitudes[GalaxyColumns.R];
        if (bluer is null || redder is null)
        {
            return [];
        }

        float[] colors = LargeArray.Of<float>(rows.Length);
        int[] cellOf = LargeArray.Of<int>(rows.Length);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        void FindCells(int start, int end)
        {
            for (int galaxy = start; galaxy < end; galaxy++)
            {
                int row = rows[galaxy];
                colors[galaxy] = bluer[row] - redder[row];
                bool hasColor = float.IsFinite(colors[galaxy]);
                cellOf[galaxy] = hasColor ? CellOf(columns.Redshift[row], columns.MagnitudeR[row]) : NoColor;
            }
        }

        context.ForBlocks(rows.Length, RowsPerBlock, FindCells);
        (int[] order, int[] starts) = CountingSort.Of(cellOf, NoColor + 1);
        if (starts[NoColor] < LeastShareWithColor * rows.Length)
        {
            return [];
        }

        var classes = new byte[rows.Length];
        Array.Fill(classes, (byte)(Classes / 2));
        context.For(RedshiftSteps, z =>
            RankByMagnitude(order, starts.AsSpan(z * MagnitudeSteps, MagnitudeSteps + 1), colors, classes)
        );
        return classes;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int CellOf(double redshift, double magnitude)
    {
        int z = Math.Min((int)(Math.Log(1 + redshift) / RedshiftStep), RedshiftSteps - 1);
        return (z * MagnitudeSteps) + Math.Clamp((int)(magnitude / MagnitudeStep), 0, MagnitudeSteps - 1);
    }

    /// <param name="borders">Where in the order each cell of one redshift begins, and where the last ends.</param>
    private static void RankByMagnitude(int[] order, ReadOnlySpan<int> borders, float[] colors, byte[] classes)
    {
        int start = borders[0];
        foreach (int end in borders)
        {
            int remaining = borders[^1] - end;
            if (end > start && (remaining == 0 || (end - start >= FewestRanked && remaining >= FewestRanked)))
            {
                Rank(order.AsSpan(start..end), colors, classes);
                start = end;
            }
        }
    }

    /// <summary>
    /// Sorts roughly, by steps of colour, and then only within the steps where a class ends. Equal colours keep their
    /// order.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Rank(ReadOnlySpan<int> galaxies, float[] colors, byte[] classes)
    {
        int count = galaxies.Length;
        int ClassAt(int rank) => (int)((rank + 0.5) * Classes / count);

        float[] own = Rows.Pick(colors, galaxies);
        var stepOf = new int[count];
        for (int i = 0; i < count; i++)
        {
            stepOf[i] = Math.Clamp((int)((own[i] - Bluest) / ColorStep), 0, ColorSteps - 1);
        }

        (int[] order, int[] starts) = CountingSort.Of(stepOf, ColorSteps);
        for (int step = 0; step < ColorSteps; step++)
        {
            (int start, int end) = (starts[step], starts[step + 1]);
            if (end > start && ClassAt(start) != ClassAt(end - 1))
            {
                order.AsSpan(start..end).Sort((a, b) => own[a] == own[b] ? a.CompareTo(b) : own[a].CompareTo(own[b]));
            }
        }

        for (int rank = 0; rank < count; rank++)
        {
            classes[galaxies[order[rank]]] = (byte)ClassAt(rank);
        }
    }
}
