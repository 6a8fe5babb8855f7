using System.Runtime.CompilerServices;
using StackLf.Numerics;

namespace StackLf.ForwardModel.Redshifts.Calibration;

/// <summary>A kind of galaxy, made ready for a calibration.</summary>
/// <param name="Photometric">How many of its galaxies have no spectrum.</param>
/// <param name="Observed">Per redshift cell: its spectra, or else its close pairs. Null if it has none.</param>
internal sealed record CalibrationKind(
    GalaxyKind Galaxies,
    int Photometric,
    StartingOdds Start,
    TermFactor[] Factors,
    float[]? Observed
);

/// <summary>
/// Works out the calibrated P(z) of one kind after another, in space of its own:
/// <code>P(z) ∝ exp(D(z)) [peak(z) + exp(b_tails) tails(z) + exp(b_outliers) outliers(z)]</code>
/// The three parts are those of <see cref="StartingOdds"/>, of which the first two are bent as <see cref="BentPart"/> says.
/// D(z) is linear between knots. Each amount b, and D at each knot, is a sum Σ β x of coefficients times their factors for
/// the kind.
/// </summary>
internal sealed class CalibratedOdds
{
    /// <summary>Keeps the exponentials finite while a fit explores.</summary>
    private const double LargestLog = 30;

    private readonly RedshiftGrid _grid;

    /// <summary>Per shape and cell: S(z). The slope of ln P by the shape's amount is S − ⟨S⟩, and that of ln A is S.</summary>
    private readonly double[][] _shapes;

    /// <summary>Per shape: the cells outside which it is zero.</summary>
    private readonly (int First, int End)[] _reach;

    /// <summary>Per shape: ⟨S⟩, or zero for the clustering.</summary>
    private readonly double[] _means;

    private readonly double[] _amounts;
    private readonly double[] _weighted;
    private readonly BentPart _peak;
    private readonly BentPart _tails;
    private readonly double[] _outliers;

    public CalibratedOdds(CalibrationTerms terms, RedshiftGrid grid)
    {
        _grid = grid;
        _shapes = [.. Enumerable.Range(0, terms.Shapes).Select(_ => new double[grid.Cells])];
        _reach = [.. _shapes.Select(_ => (0, grid.Cells))];
        _means = new double[terms.Shapes];
        _amounts = new double[terms.Shapes];
        _weighted = new double[grid.Cells];
        _peak = new BentPart(grid);
        _tails = new BentPart(grid);
        _outliers = new double[grid.Cells];
        Chances = new double[grid.Cells];
        Excess = new double[grid.Cells];
        FillKnots(Change.Density, CalibrationTerms.DensityKnots, terms);
        if (HasClustering)
        {
            FillKnots(Change.Clustering, 1, terms);
            FillKnots(Change.ClusteringByRedshift, CalibrationTerms.ClusteringKnots, terms);
        }
    }

    /// <summary>Per cell: the chance that a galaxy of the kind lies in it.</summary>
    public double[] Chances { get; }

    /// <summary>
    /// Per cell: A P(z), by which the kind is commoner close to a galaxy of that redshift than elsewhere. Zero without
    /// terms for the clustering.
    /// </summary>
    public double[] Excess { get; }

    private bool HasClustering => _shapes.Length > CalibrationTerms.ShapesOfRedshift;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Exp(double value) => Math.Exp(double.ClampNative(value, -LargestLog, LargestLog));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(CalibrationKind kind, double[] coefficients)
    {
        StartingOdds start = kind.Start;
        Array.Clear(_amounts);
        foreach ((int coefficient, int shape, double factor) in kind.Factors)
        {
            _amounts[shape] += coefficients[coefficient] * factor;
        }

        _peak.Fill(start.Peak, start, _amounts, scale: 1);
        _tails.Fill(start.Tails, start, _amounts, Exp(_amounts[(int)Change.Tails]));
        double ofOutliers = Exp(_amounts[(int)Change.Outliers]);
        Exponentiate((int)Change.Density, CalibrationTerms.ShapesOfRedshift, Chances);
        for (int cell = 0; cell < Chances.Length; cell++)
        {
            _outliers[cell] = ofOutliers * start.Outliers[cell];
            Chances[cell] *= _peak.Chances[cell] + _tails.Chances[cell] + _outliers[cell];
        }

        double scale = 1 / Statistics.Sum(Chances);
        foreach (ref double chance in Chances.AsSpan())
        {
            chance *= scale;
        }

        if (HasClustering)
        {
            Exponentiate(CalibrationTerms.ShapesOfRedshift, _shapes.Length, Excess);
            for (int cell = 0; cell < Excess.Length; cell++)
            {
                Excess[cell] *= Chances[cell] / _grid.Step;
            }
        }
    }

    /// <summary>Makes ready for the three sums over slopes that follow. Call it after <see cref="Fill"/>.</summary>
    public void FindSlopes()
    {
        FillShapesOfParts();
        for (int shape = 0; shape < CalibrationTerms.ShapesOfRedshift; shape++)
        {
            _means[shape] = SumOver(shape, Chances);
        }
    }

    /// <summary>Per shape: Σ weight × slope, over the cells.</summary>
    public void SumSlopes(double[] weights, Span<double> sums)
    {
        double total = Statistics.Sum(weights);
        for (int shape = 0; shape < sums.Length; shape++)
        {
            sums[shape] = SumOver(shape, weights) - (_means[shape] * total);
        }
    }

    /// <summary>
    /// Per pair of shapes a and b: Σ w (S_a − ⟨S_a⟩) (S_b − ⟨S_b⟩). It is multiplied out, since most S are zero in most cells.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SumProductsOfSlopes(double[] weights, double[] sums)
    {
        int shapes = _shapes.Length;
        Span<double> ofSlopes = stackalloc double[shapes];
        SumSlopes(weights, ofSlopes);
        double total = Statistics.Sum(weights);
        for (int a = 0; a < shapes; a++)
        {
            Weigh(a, weights, _reach[a], mean: 0);
            for (int b = 0; b <= a; b++)
            {
                int first = Math.Max(_reach[a].First, _reach[b].First);
                int length = Math.Min(_reach[a].End, _reach[b].End) - first;
                double products =
                    length > 0 ? LaneSums.Dot(_weighted.AsSpan(first, length), _shapes[b].AsSpan(first)) : 0;
                double ofMeans =
                    (_means[a] * ofSlopes[b]) + (_means[b] * ofSlopes[a]) + (_means[a] * _means[b] * total);
                sums[(a * shapes) + b] = sums[(b * shapes) + a] = products - ofMeans;
            }
        }
    }

    /// <summary>Adds weight × slope for each of a kind's coefficients.</summary>
    /// <param name="sums">Per coefficient and cell.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddSlopes(CalibrationKind kind, double[] weights, double[][] sums)
    {
        int weighedShape = -1;
        foreach ((int coefficient, int shape, double factor) in kind.Factors)
        {
            if (shape != weighedShape)
            {
                Weigh(shape, weights, (0, weights.Length), _means[shape]);
                weighedShape = shape;
            }

            LaneSums.AddMultiple(sums[coefficient], factor, _weighted);
        }
    }

    /// <summary>Σ weight × S.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double SumOver(int shape, double[] weights)
    {
        (int first, int end) = _reach[shape];
        return LaneSums.Dot(weights.AsSpan(first..end), _shapes[shape].AsSpan(first));
    }

    /// <summary>Puts weight × (S − mean) into some cells of the working space.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Weigh(int shape, double[] weights, (int First, int End) cells, double mean)
    {
        (double[] values, double[] weighted) = (_shapes[shape], _weighted);
        for (int cell = cells.First; cell < cells.End; cell++)
        {
            weighted[cell] = weights[cell] * (values[cell] - mean);
        }
    }

    private void FillKnots(Change change, int knots, CalibrationTerms terms)
    {
        int firstShape = CalibrationTerms.FirstShapeOf(change);
        for (int cell = 0; cell < _grid.Cells; cell++)
        {
            foreach ((int knot, double weight) in terms.KnotsAt(_grid.CentreOf(cell), knots))
            {
                _shapes[firstShape + knot][cell] = weight;
            }
        }

        for (int shape = firstShape; shape < firstShape + knots; shape++)
        {
            _reach[shape] = (
                Math.Max(0, _shapes[shape].IndexOfAnyExcept(0)),
                _shapes[shape].LastIndexOfAnyExcept(0) + 1
            );
        }
    }

    /// <summary>Each part counts in a cell by its share of it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillShapesOfParts()
    {
        for (int cell = 0; cell < _grid.Cells; cell++)
        {
            double perTotal = 1 / (_peak.Chances[cell] + _tails.Chances[cell] + _outliers[cell]);
            double inPeak = _peak.Chances[cell] * perTotal;
            double inTails = _tails.Chances[cell] * perTotal;
            _shapes[(int)Change.Tails][cell] = inTails;
            _shapes[(int)Change.Outliers][cell] = _outliers[cell] * perTotal;
            for (int bend = 0; bend < BentPart.Bends; bend++)
            {
                _shapes[bend][cell] = (inPeak * _peak.SlopeOf(bend, cell)) + (inTails * _tails.SlopeOf(bend, cell));
            }
        }
    }

    /// <summary>exp(Σ β x S), over some of the shapes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Exponentiate(int firstShape, int endShape, double[] values)
    {
        Array.Clear(values);
        for (int shape = firstShape; shape < endShape; shape++)
        {
            (int first, int end) = _reach[shape];
            LaneSums.AddMultiple(values.AsSpan(first), _amounts[shape], _shapes[shape].AsSpan(first..end));
        }

        foreach (ref double value in values.AsSpan())
        {
            value = Exp(value);
        }
    }
}
