using System.Runtime.CompilerServices;
using StackLf.Numerics;
using StackLf.Numerics.Optimisation;

namespace StackLf.ForwardModel.Redshifts.Calibration;

/// <summary>
/// The likelihood of a calibration's coefficients, given the spectra or the close pairs of one shell of magnitude.
/// Its curvature is Fisher's information.
/// </summary>
internal sealed class CalibrationLikelihood
{
    private readonly CalibratedOdds _odds;
    private readonly double[] _coefficients;
    private readonly double[] _gradient;
    private readonly double[] _curvature;

    // Per redshift cell, for the kind at hand: ∂ ln 𝓛 / ∂ ln P, and the variance of that.
    private readonly double[] _residuals;
    private readonly double[] _variances;

    // The same by shape, and by pair of shapes.
    private readonly double[] _byShape;
    private readonly double[] _byShapes;

    private CalibrationLikelihood(CalibrationTerms terms, RedshiftGrid grid, double[] coefficients)
    {
        _odds = new CalibratedOdds(terms, grid);
        _coefficients = coefficients;
        _gradient = new double[terms.Size];
        _curvature = new double[terms.Size * terms.Size];
        _residuals = new double[grid.Cells];
        _variances = new double[grid.Cells];
        _byShape = new double[terms.Shapes];
        _byShapes = new double[terms.Shapes * terms.Shapes];
    }

    private int Cells => _residuals.Length;

    /// <summary>ln 𝓛 = Σ ln P(z | the galaxy's kind), over the spectra.</summary>
    public static Expansion OfSpectra(
        CalibrationKind[] shell,
        CalibrationTerms terms,
        RedshiftGrid grid,
        double[] coefficients
    ) => new CalibrationLikelihood(terms, grid, coefficients).SumSpectra(shell);

    /// <summary>
    /// Close to a galaxy of redshift z, a kind k of n_k galaxies is commoner than elsewhere by 1 + A P_k(z). So
    /// <code>ln 𝓛 = Σ ln [(1 + A P_k(z)) / Σ_l n_l (1 + A P_l(z))] / φ</code>
    /// over the pairs, where l runs over the kinds of the shell. It asks which kinds the neighbours are and not how many,
    /// so it needs neither the survey's area nor its masks.
    /// </summary>
    /// <param name="dispersion">φ; see <see cref="ClosePairs.Dispersion"/>.</param>
    public static Expansion OfClosePairs(
        CalibrationKind[] shell,
        CalibrationTerms terms,
        RedshiftGrid grid,
        double[] coefficients,
        double dispersion
    ) => new CalibrationLikelihood(terms, grid, coefficients).SumClosePairs(shell, 1 / dispersion);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Expansion SumSpectra(CalibrationKind[] shell)
    {
        double value = 0;
        foreach (CalibrationKind kind in shell)
        {
            if (kind.Observed is not { } spectra)
            {
                continue;
            }

            _odds.Fill(kind, _coefficients);
            double total = LaneSums.Powers(spectra).Sum;
            for (int cell = 0; cell < Cells; cell++)
            {
                value += spectra[cell] > 0 ? spectra[cell] * Math.Log(_odds.Chances[cell]) : 0;
                _variances[cell] = total * _odds.Chances[cell];
                _residuals[cell] = spectra[cell] - _variances[cell];
            }

            AddKind(kind);
        }

        return new Expansion(value, _gradient, _curvature);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Expansion SumClosePairs(CalibrationKind[] shell, double weight)
    {
        (double[] pairs, double[] meanDensity) = TotalsOf(shell);
        double galaxies = shell.Sum(kind => (double)kind.Photometric);
        double[][] slopesOfTotals = [.. _gradient.Select(_ => new double[Cells])];
        var companions = new double[Cells];
        double value = 0;
        foreach (CalibrationKind kind in shell.Where(kind => kind.Photometric > 0))
        {
            _odds.Fill(kind, _coefficients);
            for (int cell = 0; cell < Cells; cell++)
            {
                double observed = kind.Observed?[cell] ?? 0;
                double density = 1 + _odds.Excess[cell];
                double expected = pairs[cell] * (kind.Photometric / galaxies) * (density / meanDensity[cell]);
                double physicalShare = _odds.Excess[cell] / density;
                value += observed > 0 ? weight * observed * Math.Log(density / meanDensity[cell]) : 0;
                companions[cell] = expected * physicalShare;
                _residuals[cell] = weight * (observed - expected) * physicalShare;
                _variances[cell] = weight * companions[cell] * physicalShare;
            }

            AddKind(kind);
            _odds.AddSlopes(kind, companions, slopesOfTotals);
        }

        RemoveInformationOfTotals(slopesOfTotals, [.. pairs.Select(count => count > 0 ? weight / count : 0)]);
        return new Expansion(value, _gradient, _curvature);
    }

    /// <summary>Per cell: the shell's pairs, and its galaxies' mean of 1 + A P(z).</summary>
    private (double[] Pairs, double[] MeanDensity) TotalsOf(CalibrationKind[] shell)
    {
        double galaxies = shell.Sum(kind => (double)kind.Photometric);
        var pairs = new double[Cells];
        var meanDensity = new double[Cells];
        Array.Fill(meanDensity, 1);
        foreach (CalibrationKind kind in shell.Where(kind => kind.Photometric > 0))
        {
            _odds.Fill(kind, _coefficients);
            LaneSums.AddMultiple(meanDensity, kind.Photometric / galaxies, _odds.Excess);
            for (int cell = 0; cell < kind.Observed?.Length; cell++)
            {
                pairs[cell] += kind.Observed[cell];
            }
        }

        return (pairs, meanDensity);
    }

    /// <summary>The number of pairs at each redshift is given, so what only changes that number is not measured.</summary>
    private void RemoveInformationOfTotals(double[][] slopes, double[] weights)
    {
        int[] used = Array.FindAll(Rows.All(slopes.Length), i => slopes[i].AsSpan().ContainsAnyExcept(0));
        foreach (int i in used)
        {
            for (int cell = 0; cell < Cells; cell++)
            {
                _variances[cell] = weights[cell] * slopes[i][cell];
            }

            foreach (int j in used.TakeWhile(j => j <= i))
            {
                _curvature[(i * slopes.Length) + j] -= LaneSums.Dot(_variances, slopes[j]);
            }
        }
    }

    /// <summary>Carries a kind's residuals and variances from the cells to the shapes, and on to the coefficients.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddKind(CalibrationKind kind)
    {
        _odds.FindSlopes();
        int shapes = _byShape.Length;
        _odds.SumSlopes(_residuals, _byShape);
        _odds.SumProductsOfSlopes(_variances, _byShapes);

        TermFactor[] factors = kind.Factors;
        for (int i = 0; i < factors.Length; i++)
        {
            (int coefficient, int shape, double factor) = factors[i];
            _gradient[coefficient] += factor * _byShape[shape];
            Span<double> row = _curvature.AsSpan(coefficient * _gradient.Length, _gradient.Length);
            ReadOnlySpan<double> withShape = _byShapes.AsSpan(shape * shapes, shapes);
            foreach (TermFactor other in factors.AsSpan(0, i + 1))
            {
                row[other.Coefficient] += factor * other.Factor * withShape[other.Shape];
            }
        }
    }
}
