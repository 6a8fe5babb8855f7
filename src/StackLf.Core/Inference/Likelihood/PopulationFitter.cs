using StackLf.ForwardModel.Luminosities;
using StackLf.ForwardModel.Parameters;
using StackLf.Foundation;
using StackLf.Inference.Likelihood.Tables;
using StackLf.Numerics.Optimisation;

namespace StackLf.Inference.Likelihood;

/// <summary>
/// Finds the <see cref="PopulationFit"/> of a survey: roughly on the subsample, and then on every galaxy.
/// </summary>
internal sealed class PopulationFitter(SurveyTables tables, PopulationModel model, RunContext context)
{
    private const int MostSteps = 60;
    private const int UsualSteps = 15;

    /// <summary>
    /// Holds back the knots that few galaxies touch, whose curvature the galaxies' gradients underrate.
    /// </summary>
    private const double FirstDamping = 30;

    /// <summary>The rough fit ends when a step promises less than this gain in log-posterior.</summary>
    private const double RoughTolerance = 10;

    /// <summary>A fit that is hardly damped gains less than this many times what its last step promised.</summary>
    private const double MostGainPerPromise = 5;

    // The smoothness is updated this often, once a step promises less than this gain.
    private const int Adaptations = 5;
    private const double GainToAdapt = 30;

    // The fit ends when a step promises less than this. A heavily damped step promises too little, and must do better.
    private const double Tolerance = 0.1;
    private const double DampedTolerance = 0.02;

    /// <summary>The gain in log-likelihood that admits the richer distribution; by chance it would be a few.</summary>
    private const double GainToAdmit = 12;

    /// <summary>
    /// After the first update of the smoothness, the others add less than this to the log-likelihood.
    /// </summary>
    private const double GainLeftToAdapting = 100;

    /// <summary>The curvature is renewed after a step that misses what it foresaw by more than this share.</summary>
    private const double StaleShare = 0.3;

    /// <summary>
    /// The subsample alone admits the richer distribution if that gains this much for each galaxy that one of the
    /// subsample stands for. Fitting the subsample's own noise gains up to a quarter of it.
    /// </summary>
    private const double GainOfSomeToAdmit = 100;

    private const string Failure =
        "The likelihood cannot be fitted to these stacks. Check the map's unit and noise, or use -Method Moments.";

    private readonly PixelLikelihood _ofSome = new(tables.Some, model);
    private readonly SmoothnessPrior _prior = SmoothnessPrior.Of(model.Parameters);

    /// <summary>
    /// It changes slowly and costs more than the gradient, so it serves several steps. The subsample is enough for it.
    /// </summary>
    private double[] _curvature = [];

    /// <summary>The parameters at which the curvature was worked out.</summary>
    private double[] _curvedAt = [];

    /// <summary>Fits the richer distribution, and keeps it only if the data prefer it to one log-normal.</summary>
    public static PopulationFit Find(SurveyTables tables, RunContext context)
    {
        PopulationFitter ofRich = For(new GalaxyPopulations(), tables, context);
        PopulationFitter ofSimple = For(new OneLogNormal(), tables, context);
        double gainToBeSure = (GainOfSomeToAdmit * tables.All.Count / tables.Some.Count) + GainLeftToAdapting;
        DampedNewton roughRich = ofRich.FitRoughly(toBeat: double.NegativeInfinity);
        DampedNewton roughSimple = ofSimple.FitRoughly(toBeat: roughRich.LogLikelihood - gainToBeSure);
        double gain = roughRich.LogLikelihood - roughSimple.LogLikelihood;
        PopulationFit kept = ofRich.Finish(roughRich, toBeat: double.NegativeInfinity);
        if (gain < gainToBeSure)
        {
            PopulationFit simple = ofSimple.Finish(roughSimple, toBeat: kept.LogLikelihood - GainToAdmit);
            gain = kept.LogLikelihood - simple.LogLikelihood;
            kept = gain > GainToAdmit ? kept : simple;
        }

        string size = gain < gainToBeSure ? Inv($"about {gain:0}") : Inv($"over {gainToBeSure:0}");
        context.Verbose(
            $"The population is {kept.Model.Distribution.Name}. Skew, starbursts and passive galaxies change the "
                + Inv($"log-likelihood by {size}, and are kept above {GainToAdmit}.")
        );
        return kept;
    }

    private static PopulationFitter For(
        ILuminosityDistribution distribution,
        SurveyTables tables,
        RunContext context
    ) => new(tables, PopulationModel.Of(distribution, tables.Knots), context);

    /// <param name="toBeat">A log-likelihood; the fit is given up once that is plainly out of its reach.</param>
    private DampedNewton FitRoughly(double toBeat)
    {
        DampedNewton newton = Start(_ofSome, ScaledCentres(), FirstDamping);
        RenewCurvature(newton);
        for (int step = 0; step < MostSteps; step++)
        {
            double promised = Step(newton).Promised;
            bool isOutOfReach =
                newton.Lambda < FirstDamping && newton.LogLikelihood + (MostGainPerPromise * promised) < toBeat;
            if (promised < RoughTolerance || isOutOfReach)
            {
                break;
            }
        }

        return newton;
    }

    /// <summary>Goes on from the rough fit, with every galaxy.</summary>
    /// <param name="toBeat">A log-likelihood; the fit is given up once that is plainly out of its reach.</param>
    private PopulationFit Finish(DampedNewton newton, double toBeat)
    {
        PixelLikelihood ofAll = _ofSome;
        if (!ReferenceEquals(tables.Some, tables.All))
        {
            ofAll = new PixelLikelihood(tables.All, model);
            newton = Start(ofAll, newton.Parameters, newton.Lambda);
        }

        bool converged = Refine(newton, toBeat);

        // The curvature becomes the posterior's, so it must not depend on the steps that led here.
        _curvedAt = [];
        RenewCurvature(newton);
        return new PopulationFit(
            ofAll.Cells,
            newton.Parameters,
            newton.PosteriorFactor(),
            newton.LogLikelihood,
            converged
        );
    }

    /// <summary>The prior's centres, with the mean luminosities moved to this survey's scale.</summary>
    private double[] ScaledCentres()
    {
        ParameterSet parameters = model.Parameters;
        double[] start = parameters.Centres();
        foreach (ref double logMean in start.AsSpan(parameters.RangeOf(PopulationPriors.Mean(tables.Knots))))
        {
            logMean += tables.LogScale;
        }

        return start;
    }

    private DampedNewton Start(PixelLikelihood pixels, double[] start, double damping)
    {
        Expansion Likelihood(double[] parameters)
        {
            (double log, double[] gradient) = pixels.LogAndGradient(parameters, context);
            return new Expansion(log, gradient, _curvature);
        }

        // Steps on every galaxy are costly, and start so near the maximum that each tells of the curvature there.
        var objective = new Objective(Likelihood, _prior.Expand, model.Parameters.Bounds(), Failure)
        {
            LearnsCurvature = pixels != _ofSome,
        };
        return DampedNewton.Start(objective, start, Damping.Levenberg(damping));
    }

    /// <summary>A step whose gain was not as foreseen shows that the curvature has changed.</summary>
    private StepOutcome Step(DampedNewton newton)
    {
        StepOutcome step = newton.Step();
        if (Math.Abs(step.Gained - step.Foreseen) > (StaleShare * step.Foreseen) + Tolerance)
        {
            RenewCurvature(newton);
        }

        return step;
    }

    private void RenewCurvature(DampedNewton newton)
    {
        if (!ReferenceEquals(newton.Parameters, _curvedAt))
        {
            _curvedAt = newton.Parameters;
            _curvature = _ofSome.Curvature(_curvedAt, context);
            newton.UseCurvature(_curvature);
        }
    }

    /// <summary>Steps to the maximum, setting the smoothness on the way; false if that does not settle.</summary>
    private bool Refine(DampedNewton newton, double toBeat)
    {
        int adapted = 0;
        for (int step = 0; step < MostSteps; step++)
        {
            context.Progress($"Fitting {model.Distribution.Name}", Math.Min(1, (double)step / UsualSteps));
            double tolerance = newton.Lambda < FirstDamping ? Tolerance : DampedTolerance;
            (double promised, _, double gained) = Step(newton);
            if (adapted == Adaptations && promised < tolerance)
            {
                return true;
            }

            if (adapted > 0 && newton.LogLikelihood + (2 * promised) + GainLeftToAdapting < toBeat)
            {
                return false;
            }

            bool isNear = (gained > 0 && promised < GainToAdapt) || promised < tolerance;
            if (adapted < Adaptations && isNear)
            {
                _prior.Adapt(newton.Parameters, newton.PosteriorFactor());
                adapted++;
            }
        }

        return false;
    }
}
