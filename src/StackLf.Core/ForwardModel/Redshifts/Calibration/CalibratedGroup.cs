using StackLf.Foundation;
using StackLf.Numerics;
using StackLf.Numerics.Optimisation;

namespace StackLf.ForwardModel.Redshifts.Calibration;

/// <summary>What the redshifts of a group of galaxies are calibrated on.</summary>
internal enum Calibrator
{
    /// <summary>Nothing. The group keeps its starting P(z), and has the errors that the priors allow.</summary>
    None,
    Spectra,
    ClosePairs,
}

/// <summary>Galaxies that are calibrated together. No correction is carried from one group to another.</summary>
internal sealed class CalibratedGroup
{
    private readonly CalibrationKind[][] _shells;
    private readonly CalibrationTerms _terms;
    private readonly RedshiftGrid _grid;

    /// <param name="shells">The group's kinds, by shell of magnitude.</param>
    /// <param name="dispersion">That of the close pairs, if the group is calibrated on them.</param>
    public CalibratedGroup(
        CalibrationKind[][] shells,
        CalibrationTerms terms,
        RedshiftGrid grid,
        Calibrator calibrator,
        RunContext context,
        double dispersion = 1
    )
    {
        CalibrationKind[][] fitted =
            calibrator == Calibrator.ClosePairs
                ? [.. shells.Select(shell => shell.Select(WithFixedOutliers).ToArray())]
                : shells;

        Expansion LikelihoodAt(double[] coefficients)
        {
            var byShell = new Expansion[calibrator == Calibrator.None ? 0 : shells.Length];
            context.For(byShell.Length, shell =>
                byShell[shell] =
                    calibrator == Calibrator.Spectra
                        ? CalibrationLikelihood.OfSpectra(fitted[shell], terms, grid, coefficients)
                        : CalibrationLikelihood.OfClosePairs(fitted[shell], terms, grid, coefficients, dispersion)
            );
            return Expansion.Total([new(0, new double[terms.Size], new double[terms.Size * terms.Size]), .. byShell]);
        }

        _shells = shells;
        _terms = terms;
        _grid = grid;
        Calibrator = calibrator;
        Fit = new CalibrationFit(terms, LikelihoodAt);
    }

    public Calibrator Calibrator { get; }

    public CalibrationFit Fit { get; }

    public IEnumerable<CalibrationKind> Kinds => _shells.SelectMany(shell => shell);

    /// <summary>Each kind's calibrated P(z).</summary>
    public IEnumerable<KeyValuePair<GalaxyKind, RedshiftHistogram>> Tabulate(RunContext context)
    {
        KeyValuePair<GalaxyKind, RedshiftHistogram> OddsOf(CalibrationKind kind, CalibratedOdds odds)
        {
            odds.Fill(kind, Fit.Coefficients);
            return KeyValuePair.Create(kind.Galaxies, RedshiftHistogram.Of(0, _grid.Step, odds.Chances));
        }

        var byShell = new KeyValuePair<GalaxyKind, RedshiftHistogram>[_shells.Length][];
        context.For(byShell.Length, shell =>
        {
            var odds = new CalibratedOdds(_terms, _grid);
            byShell[shell] = Array.ConvertAll(_shells[shell], kind => OddsOf(kind, odds));
        });
        return byShell.SelectMany(shell => shell);
    }

    /// <summary>
    /// The errors of some counts of galaxies, each as a vector L⁻¹ g. Here g = ∂N / ∂coefficients and L Lᵀ is the
    /// coefficients' inverse covariance, so the dot product of two such vectors is the covariance of their counts.
    /// </summary>
    /// <param name="counts">For each count, the weight in it of a galaxy of some magnitudes and redshifts.</param>
    public double[][] ErrorsOf(IReadOnlyList<Func<MagnitudeRedshiftBox, double>> counts, RunContext context)
    {
        var byShell = new double[_shells.Length][][];
        context.For(byShell.Length, shell => byShell[shell] = GradientsOf(counts, _shells[shell]));

        double[] factor = Fit.PrecisionFactor();
        double[][] errors = [.. counts.Select((_, count) => LaneSums.Total(byShell.Select(shell => shell[count])))];
        Array.ForEach(errors, gradient => Cholesky.Whiten(factor, gradient));
        return errors;
    }

    /// <summary>
    /// To close pairs, more outliers look just like weaker clustering. So their share is not fitted, and keeps its prior error.
    /// </summary>
    private static CalibrationKind WithFixedOutliers(CalibrationKind kind) =>
        kind with
        {
            Factors = Array.FindAll(kind.Factors, factor => factor.Shape != (int)Change.Outliers),
        };

    /// <summary>∂N / ∂β = Σ n P(z) ∂ ln P(z) / ∂β × weight, over a shell's kinds and the cells.</summary>
    private double[][] GradientsOf(IReadOnlyList<Func<MagnitudeRedshiftBox, double>> counts, CalibrationKind[] shell)
    {
        var odds = new CalibratedOdds(_terms, _grid);
        double[][] slopes = [.. _terms.TermOf.Select(_ => new double[_grid.Cells])];
        var galaxies = new double[_grid.Cells];
        foreach (CalibrationKind kind in shell.Where(kind => kind.Photometric > 0))
        {
            odds.Fill(kind, Fit.Coefficients);
            odds.FindSlopes();
            Array.Clear(galaxies);
            LaneSums.AddMultiple(galaxies, kind.Photometric, odds.Chances);
            odds.AddSlopes(kind, galaxies, slopes);
        }

        (double bright, double faint) = shell[0].Galaxies.Shell;
        MagnitudeRedshiftBox BoxOf(int cell) => new(bright, faint, cell * _grid.Step, (cell + 1) * _grid.Step);
        double[] GradientOf(Func<MagnitudeRedshiftBox, double> weightOf)
        {
            double[] weights = Array.ConvertAll(Rows.All(_grid.Cells), cell => weightOf(BoxOf(cell)));
            bool MovesGalaxies(int coefficient) => !_terms.Terms[_terms.TermOf[coefficient]].IsClustering;
            return [.. slopes.Select((byCell, i) => MovesGalaxies(i) ? LaneSums.Dot(weights, byCell) : 0)];
        }

        return [.. counts.Select(GradientOf)];
    }
}

/// <summary>A range of apparent magnitude and one of true redshift.</summary>
internal readonly record struct MagnitudeRedshiftBox(double Bright, double Faint, double ZMin, double ZMax);
