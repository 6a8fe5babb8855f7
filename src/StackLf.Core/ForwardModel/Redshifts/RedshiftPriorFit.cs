using System.Runtime.CompilerServices;
using StackLf.Foundation;
using StackLf.Numerics;

namespace StackLf.ForwardModel.Redshifts;

/// <summary>
/// Learns a <see cref="RedshiftPrior"/> from the catalogue itself. Expectation-maximisation (Dempster et al. 1977)
/// deconvolves the redshift errors; stopping it after a fixed number of steps keeps ρ smooth.
/// </summary>
internal static class RedshiftPriorFit
{
    private const int Cells = RedshiftPrior.RedshiftCells;
    private const int Steps = 40;

    /// <summary>ρ is held uniform until φ has its rough shape.</summary>
    private const int StepsWithUniformDensity = 5;

    // Errors are grouped in steps of 9%, from σ/(1+z) = 0.001 to 0.256.
    private const double ReferenceError = 0.004;
    private const double ErrorClassesPerOctave = 8;
    private const int LowestErrorClass = -16;
    private const int HighestErrorClass = 48;
    private const int OnFloor = -1;
    private const double ReachSigmas = 5;

    // Counts are smoothed over a Gaussian of two bins, and a twentieth of a galaxy keeps empty bins still.
    private const double SmoothingSigma = 2;
    private const int SmoothingReach = 6;
    private const double PseudoCount = 0.05;

    /// <summary>Keeps a sum of likelihoods from vanishing.</summary>
    private const double LeastLikelihood = 1e-200;

    /// <summary>Changes <paramref name="prior"/> until it explains the estimates.</summary>
    public static void Learn(
        RedshiftPrior prior,
        RedshiftEstimate[] estimates,
        RedshiftScatter scatter,
        RunContext context
    )
    {
        Group[] groups = GroupAlike(prior, estimates, scatter, context);
        double[] kept = ChanceKept(prior, groups, scatter);
        Shell[] shells =
        [
            .. groups
                .GroupBy(group => group.MagnitudeStep)
                .OrderBy(shell => shell.Key)
                .Select(shell => new Shell((shell.Key + 0.5) * RedshiftPrior.MagnitudeStep, [.. shell])),
        ];
        for (int step = 0; step < Steps; step++)
        {
            context.For(shells.Length, i => SpreadOverTrueRedshifts(prior, shells[i]));
            Rescale(prior.Phi, (cell, r) => (int)(prior.PhiPosition(cell, r) + 0.5), prior, shells, kept);
            if (step >= StepsWithUniformDensity)
            {
                Rescale(prior.Density, (cell, _) => cell, prior, shells, kept);
            }

            context.Progress("Learning the redshift distribution", (step + 1.0) / Steps);
        }
    }

    private static Group[] GroupAlike(
        RedshiftPrior prior,
        RedshiftEstimate[] estimates,
        RedshiftScatter scatter,
        RunContext context
    )
    {
        // Galaxies of one cell and one class of error share a likelihood, which has a number.
        const int ErrorClasses = HighestErrorClass - LowestErrorClass + 1;
        const int MagnitudeSteps = 1000;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        void FillKeys(int first, Span<long> keys)
        {
            for (int i = 0; i < keys.Length; i++)
            {
                RedshiftEstimate estimate = estimates[first + i];
                int cell = estimate.Redshift <= scatter.Floor ? OnFloor : (int)(estimate.Redshift / prior.RedshiftStep);
                int number =
                    ((cell - OnFloor) * ErrorClasses) + ErrorClassOf(estimate.RelativeError) - LowestErrorClass;
                int magnitudeStep = (int)(estimate.MagnitudeR / RedshiftPrior.MagnitudeStep);
                keys[i] = cell < Cells ? (number * MagnitudeSteps) + magnitudeStep : KeyGroups.None;
            }
        }

        var kinds = KeyGroups.Of(estimates.Length, FillKeys, context);
        var likelihoods = new CellLikelihood?[(Cells - OnFloor) * ErrorClasses];
        var groups = new Group[kinds.Keys.Length];
        for (int kind = 0; kind < groups.Length; kind++)
        {
            (int number, int magnitudeStep) = Math.DivRem((int)kinds.Keys[kind], MagnitudeSteps);
            int cell = (number / ErrorClasses) + OnFloor;
            int errorClass = (number % ErrorClasses) + LowestErrorClass;
            CellLikelihood likelihood = likelihoods[number] ??= LikelihoodOf(cell, errorClass, prior, scatter);
            groups[kind] = new Group(magnitudeStep, errorClass, kinds.RowsOf(kind).Count, likelihood);
        }

        return groups;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int ErrorClassOf(double relativeError)
    {
        double errorClass = Math.Round(ErrorClassesPerOctave * Math.Log2(relativeError / ReferenceError));
        return (int)Math.Clamp(errorClass, LowestErrorClass, HighestErrorClass);
    }

    private static double RelativeErrorOf(int errorClass) =>
        ReferenceError * double.Exp2(errorClass / ErrorClassesPerOctave);

    private static CellLikelihood LikelihoodOf(int cell, int errorClass, RedshiftPrior prior, RedshiftScatter scatter)
    {
        double justAboveFloor = scatter.Floor + 1e-9;
        double measured = cell == OnFloor ? scatter.Floor : Math.Max(prior.CentreOf(cell), justAboveFloor);
        double error = RelativeErrorOf(errorClass);
        int reach = (int)(ReachSigmas * error * (1 + measured) / prior.RedshiftStep) + 1;
        int first = Math.Max(0, cell - reach);
        int end = Math.Min(Cells, Math.Max(0, cell) + reach + 1);
        var values = new double[end - first];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = scatter.Likelihood(measured, error, prior.CentreOf(first + i)) + LeastLikelihood;
        }

        return new CellLikelihood(first, values);
    }

    /// <summary>The share of galaxies at each true redshift whose measured one stays within the range in use.</summary>
    private static double[] ChanceKept(RedshiftPrior prior, Group[] groups, RedshiftScatter scatter)
    {
        (double Error, double Count)[] errors =
        [
            .. groups
                .GroupBy(group => group.ErrorClass)
                .Select(alike => (RelativeErrorOf(alike.Key), (double)alike.Sum(group => group.Count))),
        ];
        double zMax = Cells * prior.RedshiftStep;
        double total = errors.Sum(error => error.Count);
        double Kept(int cell) =>
            errors.Sum(error => error.Count * scatter.ChanceKept(prior.CentreOf(cell), error.Error, zMax)) / total;
        return [.. Enumerable.Range(0, Cells).Select(Kept)];
    }

    /// <summary>The expectation step: each group's galaxies are shared out as P(ẑ | z) n(z, r).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SpreadOverTrueRedshifts(RedshiftPrior prior, Shell shell)
    {
        Span<double> density = stackalloc double[Cells];
        for (int cell = 0; cell < Cells; cell++)
        {
            density[cell] = prior.AtCell(cell, shell.MagnitudeR);
        }

        Array.Clear(shell.Counts);
        foreach (Group group in shell.Groups)
        {
            (int first, double[] likelihood) = group.Likelihood;
            double evidence = LaneSums.Dot(likelihood, density[first..]);
            LaneSums.AddMultiple(shell.Counts.AsSpan(first), group.Count / evidence, likelihood);
        }

        for (int cell = 0; cell < Cells; cell++)
        {
            shell.Counts[cell] *= density[cell];
        }
    }

    /// <summary>
    /// The maximisation step: scales φ or ρ by observed over expected counts. The expected ones keep each apparent
    /// magnitude's own total, so the catalogue's flux limit and any incompleteness in r drop out.
    /// </summary>
    /// <param name="binOf">The bin of <paramref name="target"/> for a redshift cell and an apparent magnitude.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Rescale(
        double[] target,
        Func<int, double, int> binOf,
        RedshiftPrior prior,
        Shell[] shells,
        double[] kept
    )
    {
        var observed = new double[target.Length];
        var expected = new double[target.Length];
        Span<double> model = stackalloc double[Cells];
        foreach (Shell shell in shells)
        {
            for (int cell = 0; cell < Cells; cell++)
            {
                model[cell] = prior.AtCell(cell, shell.MagnitudeR) * kept[cell];
            }

            double scale = Statistics.Sum(shell.Counts) / Statistics.Sum(model);
            for (int cell = 0; cell < Cells; cell++)
            {
                int bin = binOf(cell, shell.MagnitudeR);
                observed[bin] += shell.Counts[cell];
                expected[bin] += scale * model[cell];
            }
        }

        for (int bin = 0; bin < target.Length; bin++)
        {
            target[bin] *= Smoothed(observed, bin) / Smoothed(expected, bin);
        }
    }

    private static double Smoothed(double[] counts, int bin)
    {
        double sum = 0;
        for (int offset = -SmoothingReach; offset <= SmoothingReach; offset++)
        {
            double weight = Math.Exp(-offset * offset / (2 * SmoothingSigma * SmoothingSigma));
            sum += weight * counts[Math.Clamp(bin + offset, 0, counts.Length - 1)];
        }

        return sum + PseudoCount;
    }

    /// <summary>P(ẑ | z) for the true-redshift cells from <c>First</c> on.</summary>
    private sealed record CellLikelihood(int First, double[] Values);

    /// <summary>Galaxies alike in redshift, error and apparent magnitude.</summary>
    private sealed record Group(int MagnitudeStep, int ErrorClass, int Count, CellLikelihood Likelihood);

    /// <summary>The galaxies of one apparent magnitude, and their expected number in each true-redshift cell.</summary>
    private sealed record Shell(double MagnitudeR, Group[] Groups)
    {
        public double[] Counts { get; } = new double[Cells];
    }
}
