namespace StackLf.Numerics.Optimisation;

/// <summary>
/// The one optimiser: Newton's method with damping, within bounds. A step δ solves (H + λ D) δ = g, for the gradient g
/// and curvature H of the log-posterior. It is taken if it gains, and λ follows how well the gain was foreseen.
/// </summary>
/// <remarks>
/// MathNet's Levenberg-Marquardt maps bounds through a sine, which stalls on a bound, and it gives no curvature for a
/// degenerate problem. Both are everyday cases here.
/// </remarks>
internal sealed class DampedNewton
{
    /// <summary>A λ this large holds a parameter still.</summary>
    private const double Immovable = 1e12;

    // The usual trust-region rule: relax after a step that gains most of what it promised, and tighten after a poor
    // one.
    private const double GoodShare = 0.6;
    private const double PoorShare = 0.2;
    private const double Relaxation = 3;
    private const double Tightening = 4;

    /// <summary>
    /// Shares of the diagonal that are added in turn, until rounding no longer makes the curvature singular.
    /// </summary>
    private static readonly double[] Ridges = [0, 1e-12, 1e-10, 1e-8, 1e-6, 1e-4, 1e-2, 1, 1e2, 1e4];

    private readonly Objective _objective;
    private readonly Damping _damping;

    /// <summary>Room for each step's Cholesky factor, which can take megabytes.</summary>
    private readonly double[] _factor;

    private Expansion _likelihood;

    private DampedNewton(Objective objective, Damping damping, double[] parameters, Expansion likelihood)
    {
        _objective = objective;
        _damping = damping;
        _likelihood = likelihood;
        _factor = new double[parameters.Length * parameters.Length];
        Parameters = parameters;
        Lambda = damping.Start;
    }

    /// <summary>The best point so far.</summary>
    public double[] Parameters { get; private set; }

    public double LogLikelihood => _likelihood.Value;

    /// <summary>The λ of the next step.</summary>
    public double Lambda { get; private set; }

    public static DampedNewton Start(Objective objective, double[] start, Damping damping)
    {
        double[] parameters = objective.Bounds.Confine(start);
        return new DampedNewton(objective, damping, parameters, objective.Likelihood(parameters));
    }

    /// <summary>Steps until a step gains less than <paramref name="tolerance"/>, or none gains at all.</summary>
    public static DampedNewton Maximise(Objective objective, double[] start, double tolerance)
    {
        const int MostSteps = 400;
        DampedNewton newton = Start(objective, start, Damping.Marquardt);
        for (int step = 0; step < MostSteps && newton.Lambda < Immovable; step++)
        {
            (double promised, _, double gained) = newton.Step();
            if (gained > 0 ? gained < tolerance : promised < tolerance)
            {
                break;
            }
        }

        return newton;
    }

    /// <summary>
    /// Replaces the likelihood's curvature at the best point, for a caller that keeps one over some steps.
    /// </summary>
    public void UseCurvature(double[] curvature) => _likelihood = _likelihood with { Curvature = curvature };

    /// <summary>Tries one step.</summary>
    public StepOutcome Step()
    {
        Expansion prior = _objective.Prior(Parameters);
        double[] gradient = LaneSums.Total([_likelihood.Gradient, prior.Gradient]);
        bool IsPinned(int i) => _objective.Bounds.Pins(i, Parameters[i], gradient[i]);

        double[] step = [.. gradient];
        Cholesky.Solve(Factor(prior, i => IsPinned(i) ? Immovable : Lambda, _factor), step);
        double[] trial = _objective.Bounds.Confine(Parameters.Zip(step, (value, change) => value + change));
        double[] taken = [.. trial.Zip(Parameters, (to, from) => to - from)];
        Expansion likelihood = _objective.Likelihood(trial);

        double promised = 0.5 * step.Zip(gradient, (change, slope) => change * slope).Sum();
        double foreseen = _likelihood.GainOver(taken) + prior.GainOver(taken);
        double gained = likelihood.Value + _objective.Prior(trial).Value - (_likelihood.Value + prior.Value);
        if (_objective.LearnsCurvature)
        {
            double[] fall = [.. _likelihood.Gradient.Zip(likelihood.Gradient, (before, after) => before - after)];
            SecantUpdate.Apply(_likelihood.Curvature, taken, fall);
        }

        if (gained > 0)
        {
            Parameters = trial;
            _likelihood = likelihood;
        }

        if (gained > GoodShare * promised)
        {
            Lambda /= Relaxation;
        }
        else if (!(gained > PoorShare * promised))
        {
            Lambda = Tightening * Math.Max(Lambda, _damping.Smallest);
        }

        return new StepOutcome(promised, foreseen, gained);
    }

    /// <summary>
    /// The Cholesky factor of the posterior's curvature at the best point, which is its inverse covariance.
    /// </summary>
    public double[] PosteriorFactor() => Factor(_objective.Prior(Parameters), _ => 0, new double[_factor.Length]);

    private double[] Factor(Expansion prior, Func<int, double> lambda, double[] factor)
    {
        int size = Parameters.Length;
        foreach (double ridge in Ridges)
        {
            prior.Curvature.CopyTo(factor, 0);
            LaneSums.Add(factor, 1, _likelihood.Curvature);
            for (int i = 0; i < size; i++)
            {
                ref double diagonal = ref factor[(i * size) + i];
                double scale = _damping.ScalesWithCurvature ? diagonal : 1;
                diagonal += (lambda(i) * scale) + (ridge * diagonal);
            }

            if (Cholesky.Factor(factor, size))
            {
                return factor;
            }
        }

        throw new StackLfException(ErrorKind.NoData, _objective.Failure);
    }
}
