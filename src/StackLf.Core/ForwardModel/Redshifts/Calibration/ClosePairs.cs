using System.Runtime.CompilerServices;
using StackLf.Catalogs;
using StackLf.Foundation;
using StackLf.Foundation.Running;
using StackLf.Sky;

namespace StackLf.ForwardModel.Redshifts.Calibration;

/// <summary>
/// The galaxies without spectra that lie close on the sky to one with a spectrum, by kind and by that spectrum's
/// redshift. Many of them are its companions, so their excess shows which kinds are at that redshift (Schmidt et al. 2013).
/// </summary>
/// <param name="Counts">Per kind and redshift cell. A galaxy counts once in a cell, however many spectra it is near.</param>
/// <param name="Dispersion">How many times Poisson's variance the counts have, since galaxies come in groups.</param>
internal sealed record ClosePairs(IReadOnlyDictionary<GalaxyKind, float[]> Counts, double Dispersion)
{
    // In proper Mpc. The outer radius is about that of a galaxy group. Within the inner one, many catalogued objects are
    // pieces of the galaxy itself.
    private const double InnerRadius = 0.03;
    private const double OuterRadius = 0.5;

    /// <summary>Nearer than this, a galaxy's own motion is a large part of its redshift.</summary>
    private const double LowestRedshift = 0.015;

    // The dispersion is measured between the black and the white squares of a chessboard on the sky, on the counts in
    // intervals of photometric redshift. Two cells of true redshift go together, since a group's members spread over them.
    private const double SquareDeg = 0.7;
    private const double IntervalWidth = 0.05;
    private const int Intervals = 40;
    private const int CellsTogether = 2;

    /// <summary>Pearson's χ² holds where so many pairs are expected.</summary>
    private const double FewestExpected = 5;

    /// <param name="isExact">Per catalogue row: whether its redshift in <paramref name="columns"/> is exact.</param>
    public static ClosePairs Count(
        GalaxyColumns columns,
        bool[] isExact,
        IReadOnlyList<GalaxyKind> kinds,
        RedshiftGrid grid,
        Cosmology cosmology,
        RunContext context
    )
    {
        (int[] rows, int[] kindOf) = PhotometricRows(kinds, isExact);
        var index = SkyStrips.Of(columns.Ra, columns.Dec, rows, context);
        int[] intervalOf = [.. kinds.Select(kind => IntervalOf(kind.Estimate.Redshift))];
        List<int>[] references = ReferencesByCell(columns, isExact, grid);

        var counts = new int[grid.Cells][];
        var halves = new int[grid.Cells][];
        var spareMarks = new Spares<short[]>(() => new short[rows.Length]);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        void CountCell(int cell, short[] countedInCell)
        {
            counts[cell] = new int[kinds.Count];
            halves[cell] = new int[2 * Intervals];
            double degreesPerMpc = DegreesPerMpc(grid.CentreOf(cell), cosmology);
            List<int> neighbours = [];
            foreach (int reference in references[cell])
            {
                (double ra, double dec) = (columns.Ra[reference], columns.Dec[reference]);
                int half = (int)(Math.Floor(ra / SquareDeg) + Math.Floor(dec / SquareDeg)) & 1;
                index.FindInRing(ra, dec, InnerRadius * degreesPerMpc, OuterRadius * degreesPerMpc, neighbours);
                foreach (int neighbour in neighbours)
                {
                    if (countedInCell[neighbour] != cell + 1)
                    {
                        countedInCell[neighbour] = (short)(cell + 1);
                        counts[cell][kindOf[neighbour]]++;
                        halves[cell][(half * Intervals) + intervalOf[kindOf[neighbour]]]++;
                    }
                }
            }
        }

        context.For(grid.Cells, cell => spareMarks.Use(marks => CountCell(cell, marks)), "Counting close pairs");
        var byKind = new Dictionary<GalaxyKind, float[]>(ReferenceEqualityComparer.Instance);
        for (int kind = 0; kind < kinds.Count; kind++)
        {
            byKind[kinds[kind]] = Array.ConvertAll(counts, ofCell => (float)ofCell[kind]);
        }

        return new ClosePairs(byKind, DispersionBetween(halves));
    }

    private static int IntervalOf(double redshift) =>
        Math.Min((int)(Math.Log(1 + redshift) / IntervalWidth), Intervals - 1);

    /// <summary>1 / D_A, with D_A = D_L / (1 + z)².</summary>
    private static double DegreesPerMpc(double z, Cosmology cosmology) =>
        (1 + z) * (1 + z) / cosmology.LuminosityDistanceMpc(z) / SkyVector.Radian;

    private static (int[] Rows, int[] KindOf) PhotometricRows(IReadOnlyList<GalaxyKind> kinds, bool[] isExact)
    {
        List<int> rows = new(isExact.Length);
        List<int> kindOf = new(isExact.Length);
        for (int kind = 0; kind < kinds.Count; kind++)
        {
            foreach (int row in kinds[kind].Rows.AsSpan())
            {
                if (!isExact[row])
                {
                    rows.Add(row);
                    kindOf.Add(kind);
                }
            }
        }

        return ([.. rows], [.. kindOf]);
    }

    private static List<int>[] ReferencesByCell(GalaxyColumns columns, bool[] isExact, RedshiftGrid grid)
    {
        List<int>[] references = [.. Enumerable.Range(0, grid.Cells).Select(_ => new List<int>())];
        for (int row = 0; row < isExact.Length; row++)
        {
            if (isExact[row] && columns.Redshift[row] >= LowestRedshift && columns.Redshift[row] < grid.ZMax)
            {
                references[grid.CellOf(columns.Redshift[row])].Add(row);
            }
        }

        return references;
    }

    /// <summary>Pearson's χ² per degree of freedom between the two halves of the sky, and at least 1.</summary>
    /// <param name="halves">Per cell: the pairs of the first half by interval, and then those of the second.</param>
    private static double DispersionBetween(int[][] halves)
    {
        double chiSquare = 0;
        int freedom = 0;
        foreach (int[][] cells in halves.Chunk(CellsTogether))
        {
            double[] Half(int half) =>
                [.. Enumerable.Range(half * Intervals, Intervals).Select(i => (double)cells.Sum(cell => cell[i]))];

            (double[] first, double[] second) = (Half(0), Half(1));
            double share = first.Sum() / (first.Sum() + second.Sum());
            double[] terms =
            [
                .. first
                    .Zip(second, (inFirst, inSecond) => (inFirst, total: inFirst + inSecond))
                    .Where(bin => bin.total * Math.Min(share, 1 - share) >= FewestExpected)
                    .Select(bin => Math.Pow(bin.inFirst - (share * bin.total), 2) / (bin.total * share * (1 - share))),
            ];
            chiSquare += terms.Sum();
            freedom += Math.Max(0, terms.Length - 1);
        }

        return Math.Max(1, chiSquare / Math.Max(1, freedom));
    }
}
