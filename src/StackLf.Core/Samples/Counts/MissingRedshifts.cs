using StackLf.Catalogs;
using StackLf.Numerics;

namespace StackLf.Samples.Counts;

/// <summary>What the galaxies without a usable redshift mean for a catalogue's slices.</summary>
internal sealed class MissingRedshifts
{
    /// <summary>Below this share of redshifts, the counts rest more on the correction than on the catalogue.</summary>
    private const double LeastCompleteness = 0.5;

    // The catalogue's own weights add some number of galaxies. Well below the number that lack a redshift, they must
    // be for something else. About equal to it, they are for these.
    private const double MostAddedByOtherWeights = 0.5;
    private const double LargestRatioOfSameWeights = 1.25;

    // A galaxy borrows its redshift within these steps of r and of g − r.
    private const double MagnitudeStep = 0.25;
    private const int MagnitudeSteps = 160;
    private const double ColorStep = 0.2;
    private const int ColorSteps = 12;

    private readonly GalaxyCatalog _catalog;
    private readonly double _depth;
    private readonly RedshiftWeights _whole;
    private readonly float[] _weights;

    private MissingRedshifts(GalaxyCatalog catalog, double depth)
    {
        _catalog = catalog;
        _depth = depth;
        _whole = new RedshiftWeights(catalog.Galaxies, depth, _ => true);
        _weights = _whole.OfRows();
        AddedByOwnWeights = Columns.Weight is { } own
            ? Enumerable.Range(0, Columns.Count).Sum(row => Columns.MagnitudeR[row] <= _depth ? own[row] - 1.0 : 0)
            : 0;
    }

    /// <summary>Whether the catalogue has weights of its own that may stand for these galaxies already.</summary>
    public bool MayBeWeightedAlready => AddedByOwnWeights >= MostAddedByOtherWeights * Math.Max(1, _whole.Missing);

    private GalaxyColumns Columns => _catalog.Galaxies;

    /// <summary>Σ (w − 1) of the catalogue's own weights, down to the slices' depth.</summary>
    private double AddedByOwnWeights { get; }

    /// <summary>Null if every galaxy has a redshift.</summary>
    /// <param name="depth">The apparent magnitude that the slices reach down to.</param>
    public static MissingRedshifts? Of(GalaxyCatalog catalog, double depth) =>
        catalog.Galaxies.WithoutRedshift > 0 ? new MissingRedshifts(catalog, depth) : null;

    /// <summary>
    /// The catalogue with the galaxies that lack a redshift at its end. They are in no slice, but lie on the maps like any
    /// neighbour, and for that each has the redshift of a galaxy that looks like it.
    /// </summary>
    public GalaxyColumns AllGalaxies()
    {
        GalaxyColumns all = Columns.IncludingThoseWithoutRedshift();
        all.Redshift = BorrowedRedshifts(all);
        all.Weight = TimesOwnWeights([.. _weights]);
        return all;
    }

    /// <summary>
    /// Per row: what it counts for on some part of the sky. Redshifts may be missing in one part and not in another.
    /// </summary>
    public float[] WeightsWhere(Predicate<int> isCounted) =>
        TimesOwnWeights(new RedshiftWeights(Columns, _depth, isCounted).OfRows());

    /// <summary>The share of a slice's galaxies that have a redshift.</summary>
    /// <param name="members">The rows of those that do.</param>
    public double CompletenessOf(int[] members) =>
        members.Length > 0 ? members.Length / LaneSums.Powers(Rows.Pick(_weights, members)).Sum : 1;

    /// <summary>
    /// Per row: the error of its weight, as a share of it. What the catalogue does not tell of these galaxies is taken to
    /// matter as much as their colour does, so the error is the change that leaving out colour would make.
    /// </summary>
    public Func<int, double> ErrorOfWeights()
    {
        float[] byMagnitude = _whole.OfRows(byColor: false);
        return row => (byMagnitude[row] / _weights[row]) - 1;
    }

    /// <param name="completeness">Per slice.</param>
    /// <param name="isChosen">Whether the user said if they are to be counted.</param>
    public Caveat? Doubt(double[] completeness, bool areCounted, bool isChosen)
    {
        (double least, double most) = (1 - completeness.Max(), 1 - completeness.Min());
        if (most < GalaxyColumns.LargestHarmlessLoss)
        {
            return null;
        }

        string loss =
            Math.Round(100 * least) == Math.Round(100 * most)
                ? Inv($"{100 * most:0}%")
                : Inv($"{100 * least:0}% to {100 * most:0}%");
        string fact =
            Inv($"'{_catalog.Name}': {_whole.Missing:N0} of the {_whole.Missing + _whole.Present:N0} galaxies down to ")
            + Inv($"{_catalog.Band} = {_depth:0.0#} have no usable redshift, which is {loss} of a slice.");
        return areCounted ? DoubtOfCounting(fact, completeness.Min()) : DoubtOfLoss(fact, loss, isChosen);
    }

    private static Caveat DoubtOfCounting(string fact, double completeness)
    {
        const string Method = "They are counted through the galaxies of like magnitude and colour";
        return completeness >= LeastCompleteness
            ? new Caveat("MissingRedshiftsCounted", $"{fact} {Method}.")
            : new Caveat(
                "SparseRedshifts",
                $"{fact} {Method}, but with so many the result holds only if they lie at the same redshifts as those. "
                    + "Add photometric redshifts, or choose a brighter -MagnitudeLimit."
            );
    }

    private Caveat? DoubtOfLoss(string fact, string loss, bool isChosen)
    {
        if (!MayBeWeightedAlready)
        {
            return new Caveat(
                "SparseRedshifts",
                $"{fact} They are left out, so the luminosity function is {loss} too low. "
                    + "Use -Preset Best, or add -CountMissingRedshifts."
            );
        }

        double ratio = AddedByOwnWeights / _whole.Missing;
        return isChosen || Math.Max(ratio, 1 / ratio) <= LargestRatioOfSameWeights
            ? null
            : new Caveat(
                "SparseRedshifts",
                Inv(
                    $"{fact} The catalogue's weights add {AddedByOwnWeights:N0} galaxies, and are taken to include these. "
                ) + "Add -CountMissingRedshifts if they do not, or -CountMissingRedshifts:$false if they do."
            );
    }

    private float[] TimesOwnWeights(float[] weights)
    {
        for (int row = 0; Columns.Weight is not null && row < Columns.Count; row++)
        {
            weights[row] *= Columns.Weight[row];
        }

        return weights;
    }

    /// <summary>Goes from bright to faint. A step without redshifts borrows from the last brighter one that had some.</summary>
    private double[] BorrowedRedshifts(GalaxyColumns all)
    {
        int CellOf(int row)
        {
            int magnitude = Math.Clamp((int)(all.MagnitudeR[row] / MagnitudeStep), 0, MagnitudeSteps - 1);
            double color = double.MaxNumber(0, all.ColorOf(row) / ColorStep);
            return (magnitude * ColorSteps) + (int)Math.Min(color, ColorSteps - 1);
        }

        double[] redshifts = all.Redshift[..all.Count];
        (int[] order, int[] starts) = CountingSort.Of(
            Array.ConvertAll(Rows.All(all.Count), CellOf),
            MagnitudeSteps * ColorSteps
        );
        var lenders = new ArraySegment<int>[ColorSteps];
        Array.Fill(lenders, new[] { order.First(row => row < Columns.Count) });
        for (int cell = 0; cell < MagnitudeSteps * ColorSteps; cell++)
        {
            // The sort keeps the rows' order, so in each cell those with redshifts come first.
            var rows = new ArraySegment<int>(order, starts[cell], starts[cell + 1] - starts[cell]);
            int present = rows.Count(row => row < Columns.Count);
            ref ArraySegment<int> alike = ref lenders[cell % ColorSteps];
            alike = present > 0 ? rows[..present] : alike;
            for (int i = present; i < rows.Count; i++)
            {
                redshifts[rows[i]] = redshifts[
                    alike[(int)((long)(i - present) * alike.Count / (rows.Count - present))]
                ];
            }
        }

        return redshifts;
    }
}
