using System.Runtime.CompilerServices;
using StackLf.Foundation.Running;
using StackLf.Inference;
using StackLf.LuminosityFunctions.Completeness;
using StackLf.LuminosityFunctions.Quantities;
using StackLf.Numerics;
using StackLf.Randomness;

namespace StackLf.LuminosityFunctions;

/// <summary>
/// Steps 6 and 7 of Appendix A of Wang et al. 2016: realisations of how the galaxies of one M_r bin fall into the
/// luminosity bins.
/// </summary>
internal sealed class CountRealizations
{
    private readonly double[] _edges;
    private readonly int _realizations;
    private readonly Systematics _systematics;
    private readonly RandomStream _random;

    /// <summary>A row for each realisation, with a count for each luminosity bin.</summary>
    private readonly double[] _counts;

    private CountRealizations(double[] edges, Systematics systematics, RandomStream random)
    {
        _edges = edges;
        _realizations = systematics.Realizations;
        _systematics = systematics;
        _random = random;
        _counts = new double[_realizations * BinCount];
    }

    private int BinCount => _edges.Length - 1;

    /// <param name="edges">Of the luminosity bins, in log10 L☉.</param>
    public static CountRealizations Draw(LogNormalFit fit, double[] edges, Systematics systematics, int seed)
    {
        var counts = new CountRealizations(edges, systematics, fit.Stack.Random(seed, "realisations"));
        if (fit.Draws is not null)
        {
            counts.DrawFromPosterior(fit, fit.Draws);
        }
        else if (fit.AcceptedCount > 0)
        {
            counts.DrawFromAcceptedCells(fit);
        }

        counts.ScaleCounts(fit);
        return counts;
    }

    /// <param name="totals">For each luminosity bin, a running count in every realisation.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTo(double[][] totals)
    {
        for (int realization = 0; realization < _realizations; realization++)
        {
            Span<double> counts = Row(realization);
            for (int bin = 0; bin < counts.Length; bin++)
            {
                totals[bin][realization] += counts[bin];
            }
        }
    }

    /// <summary>The count in each luminosity bin, averaged over the realisations.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Means()
    {
        var means = new double[BinCount];
        for (int bin = 0; bin < means.Length; bin++)
        {
            double sum = 0;
            for (int realization = 0; realization < _realizations; realization++)
            {
                sum += Row(realization)[bin];
            }

            means[bin] = sum / _realizations;
        }

        return means;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<double> Row(int realization) => _counts.AsSpan(realization * BinCount, BinCount);

    /// <summary>The paper's method: each realisation takes one accepted (μ, σ), picked by its weight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DrawFromAcceptedCells(LogNormalFit fit)
    {
        var cumulativeWeights = new double[fit.AcceptedCount];
        double totalWeight = 0;
        for (int cell = 0; cell < cumulativeWeights.Length; cell++)
        {
            totalWeight += fit.AcceptedWeights[cell];
            cumulativeWeights[cell] = totalWeight;
        }

        // The adopted redshifts are one draw and the true ones another, so the count's variance enters twice.
        double countError = Math.Sqrt(2 * fit.Stack.CountVariance);

        // A cell's shares are worked out when it is first picked, since many never are, and kept if the edges stay.
        var keptShares = new double[fit.AcceptedCount][];
        for (int realization = 0; realization < _realizations; realization++)
        {
            StopSignal.ThrowIfRaised();
            int cell = _random.Pick(cumulativeWeights);
            QuantityMap map = _systematics.MapOf(fit, realization);
            double[]? kept = map.ChangesNothing ? keptShares[cell] : null;
            double[] sharesAbove = kept ?? SharesAbove(map, fit.AcceptedMu[cell], fit.AcceptedSigma[cell]);
            if (map.ChangesNothing)
            {
                keptShares[cell] = sharesAbove;
            }

            int galaxies = Math.Max(0, fit.Count + (int)Math.Round(countError * _random.Normal()));
            DrawMultinomial(galaxies, sharesAbove, Row(realization));
        }
    }

    /// <summary>P(log Q above each edge), for log L normal about μ with scatter σ.</summary>
    private double[] SharesAbove(QuantityMap map, double mu, double sigma)
    {
        double LogMoment(double power) => (power * mu) + (Dex.Ln10 * Math.Pow(power * sigma, 2) / 2);
        double blurred = double.Hypot(sigma, map.Blur);
        return Array.ConvertAll(map.StackedEdges(_edges, LogMoment), edge => Gaussian.UpperTail(edge, mu, blurred));
    }

    /// <summary>
    /// Giving each galaxy a random luminosity and counting them is one multinomial draw. It is made as a chain of
    /// binomials: a galaxy above edge b lies in bin b with probability 1 − P(above edge b+1) / P(above edge b).
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DrawMultinomial(int galaxies, double[] sharesAbove, Span<double> counts)
    {
        int remaining = _random.Binomial(galaxies, sharesAbove[0]);
        for (int bin = 0; bin < counts.Length && remaining > 0; bin++)
        {
            double chanceInBin = 1 - (sharesAbove[bin + 1] / sharesAbove[bin]);
            int inBin = _random.Binomial(remaining, chanceInBin);
            counts[bin] = inBin;
            remaining -= inBin;
        }
    }

    /// <summary>The likelihood: each realisation is one posterior draw of the galaxies' own luminosities.</summary>
    private void DrawFromPosterior(LogNormalFit fit, LuminosityDraws draws)
    {
        var rebinner = Rebinner.For(draws, fit.Settings.Repetitions);
        for (int realization = 0; realization < _realizations; realization++)
        {
            StopSignal.ThrowIfRaised();
            int repetition = realization % fit.Settings.Repetitions;
            QuantityMap map = _systematics.MapOf(fit, realization);
            double[] edges = map.StackedEdges(_edges, LuminosityProfile.OfDraw(draws, repetition).LogMoment);
            if (map.Blur > 0)
            {
                rebinner.CountBlurred(repetition, edges, map.Blur, _random, Row(realization));
            }
            else
            {
                rebinner.Count(repetition, edges, _random, Row(realization));
            }
        }
    }

    /// <summary>
    /// Applies the bin's weight and the errors of its count. Where a share 1 − c of the galaxies has no redshift, n that have
    /// one stand for n / c in all, with the variance n (1 − c) / c² of a negative binomial.
    /// </summary>
    private void ScaleCounts(LogNormalFit fit)
    {
        VolumeLimitedSample slice = fit.Stack.Sample;
        double missingShare = slice.Selection.Settings.CountMissingRedshifts ? 1 - slice.RedshiftCompleteness : 0;
        for (int realization = 0; realization < _realizations; realization++)
        {
            double scale = _systematics.CountScale(fit, realization);
            foreach (ref double count in Row(realization))
            {
                double scatter = missingShare * count > 0 ? Math.Sqrt(missingShare * count) * _random.Normal() : 0;
                count = scale * Math.Max(0, count + scatter);
            }
        }
    }
}
