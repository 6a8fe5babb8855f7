using StackLf.Numerics;

namespace StackLf.ForwardModel.Redshifts.Calibration;

/// <summary>For one kind of galaxy, a coefficient β adds β × Factor to the amount of a shape.</summary>
/// <param name="Shape">A change, or one knot of it in true redshift; see <see cref="CalibrationTerms.FirstShapeOf"/>.</param>
internal readonly record struct TermFactor(int Coefficient, int Shape, double Factor);

/// <summary>The corrections that a calibration can make, with knots that span one group of galaxies.</summary>
internal sealed class CalibrationTerms
{
    public const int DensityKnots = 14;
    public const int ClusteringKnots = 8;

    /// <summary>
    /// Our allowance. A shift is in errors σ, and the terms together allow a bias of about σ/3. Real SDSS redshifts ask for
    /// widths of this size; see docs/redshifts.md.
    /// </summary>
    private const double UsualWidth = 0.2;

    /// <summary>The shares of the tails and of the outliers are unknown to a factor e.</summary>
    private const double WidthOfShares = 1;

    /// <summary>
    /// A = w_p H / c, for a projected correlation function w_p of about 200 Mpc within a galaxy group. It is only where
    /// the fit starts.
    /// </summary>
    private const double UsualClustering = 0.05;

    private const double FirstKnotRedshift = 0.015;

    /// <summary>In ln(1 + ẑ). A galaxy's error is compared with those of the same magnitude within such a step.</summary>
    private const double RedshiftStepOfErrors = 0.03;

    /// <summary>The knots leave out this share of the galaxies at each end, beyond which a term is level.</summary>
    private const double StrayShare = 0.02;

    private static readonly CalibrationTerm[] OfRedshifts =
    [
        new(Change.Shift, UsualWidth) { MagnitudeKnots = 4 },
        new(Change.Shift, UsualWidth) { RedshiftKnots = 10, MagnitudeKnots = 4 },
        new(Change.Shift, UsualWidth) { RedshiftKnots = 5, ErrorKnots = 3 },
        new(Change.Shift, UsualWidth)
        {
            RedshiftKnots = 4,
            MagnitudeKnots = 3,
            Color = ColorDependence.Smooth,
        },
        new(Change.Shift, UsualWidth)
        {
            RedshiftKnots = 3,
            ErrorKnots = 3,
            Color = ColorDependence.Smooth,
        },
        new(Change.Shift, UsualWidth) { Color = ColorDependence.EachClass },
        new(Change.Widening, UsualWidth) { MagnitudeKnots = 3, ErrorKnots = 3 },
        new(Change.Widening, UsualWidth) { RedshiftKnots = 5, MagnitudeKnots = 3 },
        new(Change.Widening, UsualWidth) { MagnitudeKnots = 3, Color = ColorDependence.Smooth },
        new(Change.Skew, UsualWidth) { RedshiftKnots = 4, MagnitudeKnots = 2 },
        new(Change.Tails, WidthOfShares) { MagnitudeKnots = 2 },
        new(Change.Outliers, WidthOfShares) { MagnitudeKnots = 2 },
        new(Change.Outliers, WidthOfShares) { RedshiftKnots = 5, MagnitudeKnots = 3 },
        new(Change.Density, UsualWidth),
        new(Change.Density, UsualWidth) { MagnitudeKnots = 4 },
    ];

    /// <summary>
    /// Our allowances. Clustering is unknown to a factor of seven. It changes with redshift and luminosity, and is stronger
    /// for passive galaxies, which are red and have small errors.
    /// </summary>
    private static readonly CalibrationTerm[] OfClustering =
    [
        new(Change.Clustering, Width: 2) { Centre = Math.Log(UsualClustering) },
        new(Change.Clustering, Width: 0.5) { Color = ColorDependence.Smooth },
        new(Change.Clustering, Width: 0.5) { ErrorKnots = 3, MagnitudeKnots = 3 },
        new(Change.ClusteringByRedshift, Width: 0.5),
        new(Change.ClusteringByRedshift, Width: 0.25) { MagnitudeKnots = 3 },
    ];

    private readonly RedshiftGrid _grid;
    private readonly Extent _magnitudes;
    private readonly Extent _logErrors;

    /// <summary>The mean ln σ at each magnitude and ẑ.</summary>
    private readonly Dictionary<(double, int), double> _usualLogErrors;

    /// <param name="kinds">The group's.</param>
    public CalibrationTerms(IReadOnlyList<GalaxyKind> kinds, RedshiftGrid grid, bool withClustering)
    {
        _grid = grid;
        _magnitudes = Extent.Of(kinds, kind => kind.Estimate.MagnitudeR);
        _usualLogErrors = kinds
            .GroupBy(PlaceOf)
            .ToDictionary(
                alike => alike.Key,
                alike =>
                    alike.Sum(kind => kind.Rows.Count * Math.Log(kind.Estimate.Error))
                    / alike.Sum(kind => kind.Rows.Count)
            );
        _logErrors = Extent.Of(kinds, ExcessLogError);
        Terms = withClustering ? [.. OfRedshifts, .. OfClustering] : OfRedshifts;
        TermOf = [.. Terms.SelectMany((term, index) => Enumerable.Repeat(index, SizeOf(term)))];
        Shapes = withClustering ? FirstShapeOf(Change.ClusteringByRedshift) + ClusteringKnots : ShapesOfRedshift;
    }

    /// <summary>The shapes that change P(z) come first. Those of the clustering follow.</summary>
    public static int ShapesOfRedshift => FirstShapeOf(Change.Clustering);

    public CalibrationTerm[] Terms { get; }

    /// <summary>The index in <see cref="Terms"/> of each coefficient.</summary>
    public int[] TermOf { get; }

    /// <summary>How many shapes there are.</summary>
    public int Shapes { get; }

    public int Size => TermOf.Length;

    /// <summary>The shapes are numbered in the order of <see cref="Change"/>.</summary>
    public static int FirstShapeOf(Change change) => (int)change + (change > Change.Density ? DensityKnots - 1 : 0);

    /// <summary>The two knots about a redshift. Knots are even in √z, which is finer where a bias costs most.</summary>
    public KnotWeight[] KnotsAt(double redshift, int knots)
    {
        var range = new Extent(Math.Sqrt(FirstKnotRedshift), Math.Sqrt(_grid.FreeUpTo));
        return range.KnotsAt(Math.Sqrt(redshift), knots);
    }

    /// <summary>The coefficients that bear on a kind, in rising order.</summary>
    public TermFactor[] FactorsOf(GalaxyKind kind)
    {
        RedshiftEstimate estimate = kind.Estimate;
        double excessLogError = ExcessLogError(kind);
        List<TermFactor> factors = [];
        int first = 0;
        foreach (CalibrationTerm term in Terms)
        {
            KnotWeight[] knots = KnotsAt(estimate.Redshift, term.RedshiftKnots);
            knots = Product(knots, _magnitudes.KnotsAt(estimate.MagnitudeR, term.MagnitudeKnots), term.MagnitudeKnots);
            knots = Product(knots, _logErrors.KnotsAt(excessLogError, term.ErrorKnots), term.ErrorKnots);
            knots = Product(knots, ColorFunctions(kind, term), (int)term.Color);
            for (int shape = 0; shape < ShapesOf(term.Change); shape++, first += KnotsOf(term))
            {
                foreach ((int knot, double weight) in knots)
                {
                    factors.Add(new TermFactor(first + knot, FirstShapeOf(term.Change) + shape, weight));
                }
            }
        }

        return [.. factors];
    }

    private static int ShapesOf(Change change) =>
        change switch
        {
            Change.Density => DensityKnots,
            Change.ClusteringByRedshift => ClusteringKnots,
            _ => 1,
        };

    private static int KnotsOf(CalibrationTerm term) =>
        term.RedshiftKnots * term.MagnitudeKnots * term.ErrorKnots * (int)term.Color;

    private static int SizeOf(CalibrationTerm term) => ShapesOf(term.Change) * KnotsOf(term);

    /// <summary>
    /// The smooth functions are c and c² of the colour c. For P(z) both are taken about their means among galaxies of the same ẑ, σ and r, so that
    /// telling red from blue does not move those galaxies as a whole.
    /// </summary>
    private static KnotWeight[] ColorFunctions(GalaxyKind kind, CalibrationTerm term)
    {
        if (term.Color == ColorDependence.None)
        {
            return [new KnotWeight(0, 1)];
        }

        if (kind.Size.ColorClasses == 1)
        {
            return [];
        }

        if (term.Color == ColorDependence.EachClass)
        {
            return [new KnotWeight(kind.Estimate.ColorClass, 1)];
        }

        (double mean, double variance) = term.IsClustering ? (0, 0.5) : (kind.MeanColor, kind.ColorVariance);
        double color = kind.Color - mean;
        return [new KnotWeight(0, color), new KnotWeight(1, (color * color) - variance)];
    }

    private static KnotWeight[] Product(KnotWeight[] outer, KnotWeight[] inner, int innerKnots)
    {
        var products = new KnotWeight[outer.Length * inner.Length];
        for (int i = 0; i < products.Length; i++)
        {
            (KnotWeight a, KnotWeight b) = (outer[i / inner.Length], inner[i % inner.Length]);
            products[i] = new KnotWeight((a.Knot * innerKnots) + b.Knot, a.Weight * b.Weight);
        }

        return products;
    }

    private static (double, int) PlaceOf(GalaxyKind kind) =>
        (kind.Shell.Bright, (int)(Math.Log(1 + kind.Estimate.Redshift) / RedshiftStepOfErrors));

    /// <summary>
    /// ln σ above what is usual at the kind's r and ẑ. Errors grow with both, so a term in σ itself would also be one in those.
    /// </summary>
    private double ExcessLogError(GalaxyKind kind) => Math.Log(kind.Estimate.Error) - _usualLogErrors[PlaceOf(kind)];

    /// <summary>The range that evenly spaced knots span.</summary>
    private readonly record struct Extent(double Low, double High)
    {
        /// <summary>In magnitudes or in ln σ. Across less than this, nothing is expected to change.</summary>
        private const double Narrowest = 1;

        public static Extent Of(IReadOnlyList<GalaxyKind> kinds, Func<GalaxyKind, double> valueOf)
        {
            GalaxyKind[] sorted = [.. kinds];
            Array.Sort(Array.ConvertAll(sorted, kind => valueOf(kind)), sorted);
            double strays = StrayShare * sorted.Sum(kind => (double)kind.Rows.Count);
            double BeyondStrays(IEnumerable<GalaxyKind> fromEnd)
            {
                double passed = 0;
                return valueOf(fromEnd.First(kind => (passed += kind.Rows.Count) > strays));
            }

            (double low, double high) = (BeyondStrays(sorted), BeyondStrays(Enumerable.Reverse(sorted)));
            double padding = Math.Max(0, Narrowest - (high - low)) / 2;
            return new Extent(low - padding, high + padding);
        }

        public KnotWeight[] KnotsAt(double value, int knots) => KnotWeight.Around((value - Low) / (High - Low), knots);
    }
}
