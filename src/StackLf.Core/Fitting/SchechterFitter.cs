using MathNet.Numerics.Statistics;
using StackLf.Fitting.Parameters;
using StackLf.Fitting.Sampling;
using StackLf.Fitting.Slices;
using StackLf.Foundation;
using StackLf.Randomness;

namespace StackLf.Fitting;

/// <summary>
/// Fits one α and σ, and an L* and φ* for each slice, to all the luminosity functions of that slice; or else L* and φ*
/// as powers of 1 + z. The values are those of the least χ², and their errors are marginalised, from a sample of the
/// posterior.
/// </summary>
internal static class SchechterFitter
{
    /// <summary>The first model is dragged low by the points' own errors, and the second no longer is.</summary>
    private const int Reweighings = 2;

    /// <summary>A fit for each group of the catalogue among the functions.</summary>
    public static List<SchechterFit> FitEachGroup(
        IReadOnlyList<LuminosityFunction> functions,
        FitSettings settings,
        RunContext context
    ) => FitGroups.Split(functions).ConvertAll(group => Fit(group, settings, context));

    public static SchechterFit Fit(
        IReadOnlyList<LuminosityFunction> functions,
        FitSettings settings,
        RunContext context
    )
    {
        settings.Validate();
        string[] groups = FitGroups.Names(functions);
        StackLfException.Require(
            groups.Length <= 1,
            $"One fit cannot be of the groups '{string.Join("', '", groups)}'. Fit each on its own."
        );

        // The first measured function, or else the first published one, sets the cosmology, wavelength and seed.
        LuminosityFunction reference = functions.FirstOrDefault(function => !function.IsPublished) ?? functions[0];
        settings = settings.Under(reference.Preset ?? Preset.Paper);
        int seed = settings.Seed ?? reference.Settings?.Seed ?? RandomStream.DefaultSeed;
        var selection = FitSelection.From(functions, reference, settings, context);

        EvolutionTie? tie = settings.Evolving ? EvolutionTie.Of(selection.Slices, reference.Cosmology) : null;
        SchechterProblem problem = Weigh(selection, settings, tie, context);
        var optimum = problem.Optimise();
        SchechterParameters best = problem.Parameters.Unpack(optimum.Best);

        Chain chain = EnsembleSampler.Run(problem.ChiSquare, optimum.Best, optimum.CurvatureFactor, seed, context);
        List<SchechterParameters> samples = chain.Samples.ConvertAll(problem.Parameters.Unpack);
        SchechterParameters errors = MarginalErrors(samples, settings);

        var dust = DustShifts.Of(selection.Slices);
        SchechterSlice[] slices = DescribeSlices(selection, problem, optimum.Best, errors, dust);
        PowerLaw LawOf(Func<SchechterParameters, double[]> values) =>
            tie is null ? PowerLaw.None : PowerLaw.Through(slices, values(best), samples.Select(values));

        PowerLaw knee = LawOf(parameters => parameters.LogLStar);
        PowerLaw density = LawOf(parameters => parameters.LogPhiStar);
        EvolutionFit? builtIn = tie is null ? null : EvolutionFit.Of(knee, density);
        var quality = new FitQuality(
            chain,
            ChiSquare: slices.Sum(slice => slice.ChiSquare),
            DegreesOfFreedom: problem.PointCount - optimum.Best.Length,
            LargestError: errors.ToRow().Max(),
            ReachesBound: ReachesBound(problem, optimum.Best, chain)
        );
        return new SchechterFit
        {
            Alpha = best.Alpha,
            AlphaError = errors.Alpha,
            Sigma = best.Sigma,
            SigmaError = errors.Sigma,
            Slices = [.. slices],
            LocalLogLStar = knee.Local,
            LocalLogLStarError = knee.LocalError,
            LocalLogPhiStar = density.Local,
            LocalLogPhiStarError = density.LocalError,
            Evolution = (builtIn ?? EvolutionFit.Independent(slices)).Widened(dust.IndexError(slices)),
            JointEvolution = (builtIn ?? EvolutionFit.Joint(slices, samples)).Widened(dust.IndexError(slices)),
            ChiSquare = quality.ChiSquare,
            DegreesOfFreedom = quality.DegreesOfFreedom,
            Converged = chain.Converged,
            RHat = chain.RHat,
            EffectiveSamples = chain.EffectiveSamples,
            IsConstrained = quality.IsConstrained,
            Cosmology = reference.Cosmology,
            Wavelength = reference.Wavelength,
            Settings = settings with { Seed = seed },
            LuminosityFunctions = [.. functions],
            Samples = [.. samples.SelectMany(sample => sample.ToRow()).Select(value => (float)value)],
            Raised = [.. selection.Doubts, .. problem.Doubts, .. quality.Doubts()],
        };
    }

    /// <summary>The problem to sample: where errors go with the model, with those of a model fitted before.</summary>
    private static SchechterProblem Weigh(
        FitSelection selection,
        FitSettings settings,
        EvolutionTie? tie,
        RunContext context
    )
    {
        var problem = SchechterProblem.For(selection.Slices, settings, tie, context);
        if (selection.Slices.SelectMany(slice => slice).Any(data => data.TakesErrorsFromModel))
        {
            for (int pass = 0; pass < Reweighings; pass++)
            {
                problem = problem.WeighedBy(problem.Optimise().Best, settings, context);
            }
        }

        return problem;
    }

    /// <summary>Each parameter's standard deviation over the posterior; exactly 0 for one that is held.</summary>
    private static SchechterParameters MarginalErrors(List<SchechterParameters> samples, FitSettings settings)
    {
        double Deviation(Func<SchechterParameters, double> parameter) => samples.Select(parameter).StandardDeviation();

        IEnumerable<int> slices = Enumerable.Range(0, samples[0].LogLStar.Length);
        return new SchechterParameters(
            Alpha: settings.Alpha is null ? Deviation(sample => sample.Alpha) : 0,
            Sigma: settings.Sigma is null ? Deviation(sample => sample.Sigma) : 0,
            LogLStar: [.. slices.Select(slice => Deviation(sample => sample.LogLStar[slice]))],
            LogPhiStar: [.. slices.Select(slice => Deviation(sample => sample.LogPhiStar[slice]))]
        );
    }

    private static SchechterSlice[] DescribeSlices(
        FitSelection selection,
        SchechterProblem problem,
        double[] bestVector,
        SchechterParameters errors,
        DustShifts dust
    )
    {
        SchechterParameters best = problem.Parameters.Unpack(bestVector);
        SchechterSlice Describe(FitData[] dataSets, int slice) =>
            new()
            {
                ZMin = dataSets[0].Function.ZMin,
                ZMax = dataSets[0].Function.ZMax,
                MeanRedshift = problem.Parameters.Tie?.Redshifts[slice],
                LogLStar = best.LogLStar[slice],
                LogLStarError = errors.LogLStar[slice],
                LogLStarDustError = dust.ErrorOf(slice),
                LogPhiStar = best.LogPhiStar[slice],
                LogPhiStarError = errors.LogPhiStar[slice],
                PointCount = problem.PointCountOf(slice),
                ChiSquare = problem.SliceChiSquare(bestVector, slice),
            };

        return [.. selection.Slices.Select(Describe)];
    }

    /// <summary>Whether a free parameter lies within its own error of a bound, or a φ* beyond its range.</summary>
    private static bool ReachesBound(SchechterProblem problem, double[] bestVector, Chain chain)
    {
        bool IsNearBound(int element) => problem.DistanceToBound(bestVector, element) < chain.Deviation(element);

        double[] logPhiStars = problem.Parameters.Unpack(bestVector).LogPhiStar;
        return Enumerable.Range(0, bestVector.Length).Any(IsNearBound)
            || logPhiStars.Any(logPhiStar => PriorBounds.PhiStarExcess(logPhiStar) > 0);
    }
}
