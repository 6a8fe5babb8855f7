using StackLf.Numerics;
using StackLf.Numerics.Optimisation;

namespace StackLf.ForwardModel.Redshifts.Calibration;

/// <summary>
/// The coefficients that the data ask for. A free fit would add more noise than it removes, so each term's prior is
/// given the width of greatest evidence (MacKay 1992). Sound redshifts are then hardly touched.
/// </summary>
internal sealed class CalibrationFit
{
    /// <summary>A term's stated width counts as this many measured coefficients. It stands where there are no data.</summary>
    private const double WeightOfStatedWidth = 1;

    /// <summary>In log-posterior: a step this small moves the coefficients, all together, by about one error.</summary>
    private const double Tolerance = 0.5;

    private const int MostSteps = 30;
    private const int WidthUpdatesPerStep = 2;

    private const string Failure =
        "The photometric redshifts could not be calibrated on the spectra. "
        + "Check both columns, or give -RedshiftErrorModel Posterior or Measurement.";

    private readonly CalibrationTerms _terms;
    private readonly double[] _centres;
    private readonly Func<double[], Expansion> _likelihoodAt;
    private readonly DampedNewton _newton;

    /// <summary>Per term.</summary>
    private readonly double[] _widths;

    /// <summary>The likelihood about the best coefficients so far, and about those that were tried last.</summary>
    private Expansion _best;
    private Expansion _tried = null!;

    /// <summary>Starts from no correction at all.</summary>
    public CalibrationFit(CalibrationTerms terms, Func<double[], Expansion> likelihoodAt)
    {
        _terms = terms;
        _likelihoodAt = likelihoodAt;
        _centres = Array.ConvertAll(terms.TermOf, term => terms.Terms[term].Centre);
        _widths = Array.ConvertAll(terms.Terms, term => term.Width);
        var objective = new Objective(Likelihood, Prior, Bounds.None(terms.Size), Failure);
        _newton = DampedNewton.Start(objective, _centres, Damping.Marquardt);
        _best = _tried;
    }

    public double[] Coefficients => _newton.Parameters;

    /// <summary>The log of the data's probability, averaged over the prior.</summary>
    /// <remarks>
    /// Laplace's approximation. With the posterior's value P, gradient g and curvature H at the coefficients,
    /// ln Z = P + ½ gᵀ H⁻¹ g − ½ ln |H| − Σ ln width.
    /// </remarks>
    public double LogEvidence()
    {
        Expansion prior = Prior(Coefficients);
        double[] factor = PrecisionFactor();
        double[] gradient = LaneSums.Total([_best.Gradient, prior.Gradient]);
        Cholesky.Whiten(factor, gradient);
        double logVolume = Widths().Select((width, i) => Math.Log(width * factor[(i * _terms.Size) + i])).Sum();
        return _best.Value + prior.Value + (0.5 * LaneSums.Dot(gradient, gradient)) - logVolume;
    }

    /// <summary>The Cholesky factor of the coefficients' inverse covariance.</summary>
    public double[] PrecisionFactor() => _newton.PosteriorFactor();

    /// <summary>Steps to the posterior's maximum, and adapts the widths on the way.</summary>
    public void Converge()
    {
        // The widths follow from the likelihood's expansion, so they wait until a step has shown that it holds.
        bool isExpansionGood = false;
        for (int step = 0; step < MostSteps; step++)
        {
            for (int update = 0; isExpansionGood && update < WidthUpdatesPerStep; update++)
            {
                AdaptWidths();
            }

            (double promised, _, double gained) = _newton.Step();
            _best = gained > 0 ? _tried : _best;
            if (promised < Tolerance && step > 0)
            {
                return;
            }

            isExpansionGood = gained > promised / 2;
        }
    }

    private Expansion Likelihood(double[] coefficients) => _tried = _likelihoodAt(coefficients);

    private Expansion Prior(double[] coefficients) => Expansion.OfGaussians(coefficients, _centres, Widths());

    private double[] Widths() => Array.ConvertAll(_terms.TermOf, term => _widths[term]);

    /// <summary>
    /// width² = Σ β² / Σ γ over a term's coefficients, with β where the next step would put them. γ = 1 − Var β / width²
    /// is the share of a coefficient that the data determine.
    /// </summary>
    private void AdaptWidths()
    {
        int size = _terms.Size;
        double[] factor = PrecisionFactor();
        double[] step = LaneSums.Total([_best.Gradient, Prior(Coefficients).Gradient]);
        Cholesky.Solve(factor, step);
        Cholesky.Invert(factor, size);

        double[] squares = Array.ConvertAll(_terms.Terms, term => WeightOfStatedWidth * term.Width * term.Width);
        double[] determined = Array.ConvertAll(_terms.Terms, _ => WeightOfStatedWidth);
        for (int i = 0; i < size; i++)
        {
            int term = _terms.TermOf[i];
            squares[term] += Math.Pow(Coefficients[i] + step[i] - _centres[i], 2);
            determined[term] += Math.Max(0, 1 - (factor[(i * size) + i] / Math.Pow(_widths[term], 2)));
        }

        for (int term = 0; term < _widths.Length; term++)
        {
            _widths[term] = Math.Sqrt(squares[term] / determined[term]);
        }
    }
}
