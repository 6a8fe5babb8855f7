using System.Runtime.CompilerServices;
using StackLf.Foundation;
using StackLf.Foundation.Running;
using StackLf.Numerics;

namespace StackLf.Inference.Moments;

/// <summary>
/// Step 5 of Appendix A: finds the (μ, σ) cells whose synthetic stacks have the real one's mean and standard deviation.
/// A cell is accepted in a repetition if χ² ≤ max(threshold, lowest χ² + 1), the lowest being over all repetitions.
/// </summary>
internal sealed class MomentMatcher
{
    /// <summary>The cut always lies this far above the lowest χ², so that a near miss keeps a spread.</summary>
    private const double ChiSquareMargin = 1;

    private readonly InferenceSettings _settings;
    private readonly ObservedMoments _observed;
    private readonly Injector _injector;

    /// <summary>10^μ for each μ of the grid.</summary>
    private readonly double[] _scales;

    /// <summary>The cells that passed the cut as it stood at the time. It can only tighten afterwards.</summary>
    private readonly List<Candidate> _candidates;

    private double _lowestChiSquare;

    private MomentMatcher(BinStack stack, InferenceSettings settings, List<Candidate> candidates)
    {
        _settings = settings;
        _injector = new Injector(stack, settings);
        _observed = ObservedMoments.Of(stack);
        _scales = Scales(settings);
        _candidates = candidates;
    }

    private double Cut => Math.Max(_settings.Threshold, _lowestChiSquare + ChiSquareMargin);

    /// <summary>Each bin is fitted on its own. The fits come in any order.</summary>
    public static LogNormalFit[] Fit(BinStack[] stacks, InferenceSettings settings, RunContext context)
    {
        // The largest go first, so that no thread is left with one at the end.
        BinStack[] largestFirst = [.. stacks.OrderByDescending(stack => stack.Count)];
        var fits = new LogNormalFit[largestFirst.Length];
        var spareLists = new Spares<List<Candidate>>(() => []);
        void FitOne(int index) =>
            spareLists.Use(list => fits[index] = Fit(largestFirst[index], settings, list, context.Cancellation));

        context.For(fits.Length, FitOne, "Injecting synthetic galaxies");
        return fits;
    }

    private static LogNormalFit Fit(
        BinStack stack,
        InferenceSettings settings,
        List<Candidate> candidates,
        CancellationToken cancellation
    )
    {
        var matcher = new MomentMatcher(stack, settings, candidates);

        // If any cell meets the threshold, the cut is at most the margin above it. If none does, any cell may be best.
        matcher.Search(settings.Threshold + ChiSquareMargin, cancellation);
        if (matcher._lowestChiSquare > settings.Threshold)
        {
            matcher.Search(double.PositiveInfinity, cancellation);
        }

        return matcher.Accepted(stack).ToFit();
    }

    private static double[] Scales(InferenceSettings settings)
    {
        var scales = new double[settings.MuCount];
        for (int mu = 0; mu < scales.Length; mu++)
        {
            scales[mu] = Math.Pow(10, settings.MuAt(mu));
        }

        return scales;
    }

    /// <summary>Starts afresh and runs every repetition, passing over cells whose χ² must be above a limit.</summary>
    private void Search(double chiSquareLimit, CancellationToken cancellation)
    {
        _candidates.Clear();
        _lowestChiSquare = double.PositiveInfinity;
        for (int repetition = 0; repetition < _settings.Repetitions; repetition++)
        {
            cancellation.ThrowIfCancellationRequested();
            _injector.Inject(repetition);
            ScanGrid(chiSquareLimit);
        }
    }

    // Here and below, mu and sigma are indices on the grid.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ScanGrid(double chiSquareLimit)
    {
        // χ² is never below the mean's own term, so only the μ that bring the mean within √limit errors are visited.
        double reach = Math.Sqrt(chiSquareLimit) * _observed.MeanError;
        int sigmaCount = _settings.SigmaCount;
        for (int sigma = 0; sigma < sigmaCount; sigma++)
        {
            double lowestScale = _injector.ScaleForMean(_observed.Mean - reach, sigma);
            double highestScale = _injector.ScaleForMean(_observed.Mean + reach, sigma);
            if (lowestScale > _scales[^1])
            {
                continue;
            }

            int firstMu = Math.Max(0, Statistics.BinOf(_scales, lowestScale));
            for (int mu = firstMu; mu < _scales.Length && _scales[mu] <= highestScale; mu++)
            {
                TryCell(mu, sigma);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void TryCell(int mu, int sigma)
    {
        (double mean, double deviation) = _injector.Measured(_scales[mu], sigma);
        double chiSquare = _observed.ChiSquare(mean, deviation);
        if (chiSquare < _lowestChiSquare)
        {
            _lowestChiSquare = chiSquare;
        }

        if (chiSquare <= Cut)
        {
            int cell = (sigma * _scales.Length) + mu;
            _candidates.Add(new Candidate(cell, chiSquare));
        }
    }

    /// <summary>For each cell of the grid, the repetitions in which it passes the final cut.</summary>
    private int[] CountAcceptances()
    {
        var acceptances = new int[_scales.Length * _settings.SigmaCount];
        double cut = Cut;
        foreach (Candidate candidate in _candidates)
        {
            if (candidate.ChiSquare <= cut)
            {
                acceptances[candidate.Cell]++;
            }
        }

        return acceptances;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private AcceptedSet Accepted(BinStack stack)
    {
        int[] acceptances = CountAcceptances();
        int count = acceptances.Length - acceptances.AsSpan().Count(0);
        var accepted = new AcceptedSet
        {
            Stack = stack,
            Settings = _settings,
            Mu = new double[count],
            Sigma = new double[count],
            Weights = new int[count],
            LowestChiSquare = _lowestChiSquare,
        };

        int next = 0;
        for (int cell = 0; cell < acceptances.Length; cell++)
        {
            if (acceptances[cell] > 0)
            {
                accepted.Mu[next] = _settings.MuAt(cell % _scales.Length);
                accepted.Sigma[next] = _settings.SigmaAt(cell / _scales.Length);
                accepted.Weights[next] = acceptances[cell];
                next++;
            }
        }

        return accepted;
    }

    /// <summary>
    /// One repetition of one cell. Cells are numbered through all μ of the first σ, then of the next.
    /// </summary>
    private readonly record struct Candidate(int Cell, double ChiSquare);
}
