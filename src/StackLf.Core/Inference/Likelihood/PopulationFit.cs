namespace StackLf;

/// <summary>The most probable population of a survey, found by Fisher scoring, with a Gaussian posterior around it.</summary>
internal sealed class PopulationFit
{
    private const int MostSteps = 30, AdaptingSteps = 8;

    /// <summary>The gain in log-likelihood that admits a passive component; by chance it would be a few.</summary>
    private const double PassiveGain = 12;
    private readonly double[] _factor;

    private PopulationFit(PixelLikelihood likelihood, PopulationModel model, double[] parameters, RunContext context)
    {
        var prior = new SmoothnessPrior(model);
        Score score = likelihood.Evaluate(model, parameters, context);
        int n = model.Count;
        for (int iteration = 0; ; iteration++)
        {
            context.Progress(model.Passive is null ? "Fitting one log-normal" : "Trying a passive component", Math.Min(1, iteration / 12.0));
            double[] step = [.. score.Gradient];
            double before = score.Log + prior.LogDensity(parameters, step);
            double[] gradient = [.. step];
            _factor = [.. prior.Precision().Zip(score.Information, (a, b) => a + b)];
            if (!Cholesky.Factor(_factor, n))
            {
                throw new StackLfException(ErrorKind.NoData, "The likelihood cannot be fitted to these stacks. Check the map's unit and noise, or use -Method Moments.");
            }

            Cholesky.Solve(_factor, step);
            double promised = 0.5 * step.Zip(gradient).Sum(p => p.First * p.Second);
            Converged = promised < 0.5;
            if ((promised < 0.1 && iteration >= AdaptingSteps) || iteration == MostSteps)
            {
                break;
            }

            // No knot moves by more than half a dex at once, and a step that loses is halved.
            bool moved = false;
            for (double length = Math.Min(1, 0.5 / step.Take(model.Width.End).Max(Math.Abs)), tries = 0; tries < 5 && !moved; length /= 2, tries++)
            {
                double[] trial = [.. parameters.Zip(step, (p, s) => p + (length * s))];
                model.Confine(trial);
                Score next = likelihood.Evaluate(model, trial, context);
                moved = next.Log + prior.LogDensity(trial) > before - 0.02;
                (parameters, score) = moved ? (trial, next) : (parameters, score);
            }

            if (iteration is >= 1 and < AdaptingSteps)
            {
                prior.Adapt(parameters, _factor);
            }
            else if (!moved && iteration >= AdaptingSteps)
            {
                Converged = promised < 3;
                break;
            }
        }

        (Model, Parameters, Log, Populations) = (model, parameters, score.Log, likelihood.Cells.Tabulate(model, parameters));
    }

    public PopulationModel Model { get; }

    public double[] Parameters { get; }

    /// <summary>The best fit in each of the scene's cells.</summary>
    public LocalPopulation[] Populations { get; }

    public double Log { get; }

    public bool Converged { get; }

    /// <summary>Fits one log-normal, then two, and keeps the second only if the data call for it.</summary>
    public static PopulationFit Find(PixelLikelihood likelihood, SampleSettings settings, RunContext context)
    {
        double faintest = Statistics.SortedQuantile(Statistics.Sorted(likelihood.Scene.AbsoluteMagnitude.Where((_, i) => i % 7 == 0).Select(m => (double)m)), 0.9995);
        PopulationModel one = new(settings, faintest, hasPassive: false), two = new(settings, faintest, hasPassive: true);
        var single = new PopulationFit(likelihood, one, one.Start(), context);
        var mixed = new PopulationFit(likelihood, two, [.. single.Parameters, .. two.Start()[one.Count..]], context);
        context.Verbose(Inv($"A passive component changes the log-likelihood by {mixed.Log - single.Log:0.0}; it is kept above {PassiveGain}."));
        return mixed.Log - single.Log > PassiveGain ? mixed : single;
    }

    /// <summary>One draw from the posterior.</summary>
    public double[] Draw(RandomStream random)
    {
        double[] draw = [.. Parameters.Select(_ => random.Normal())];
        Cholesky.SolveTransposed(_factor, draw);
        draw = [.. draw.Zip(Parameters, (a, b) => a + b)];
        Model.Confine(draw);
        return draw;
    }
}
