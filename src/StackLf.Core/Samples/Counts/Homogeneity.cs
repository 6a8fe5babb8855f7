using StackLf.ForwardModel.Redshifts;
using StackLf.ForwardModel.Redshifts.Calibration;
using StackLf.Numerics;

namespace StackLf.Samples.Counts;

/// <summary>
/// A limit on the errors of redshifts that nothing calibrates. A bias or a wrong scatter piles galaxies up at some
/// redshifts, so if their density changes smoothly with redshift, such faults are small. Large-scale
/// structure can only make this limit weaker.
/// </summary>
/// <remarks>
/// It holds for measurements alone. Posterior means follow the redshifts of their training set, right or wrong.
/// </remarks>
internal sealed class Homogeneity
{
    private const int Intervals = 8;

    /// <summary>A count below this has no Gaussian logarithm.</summary>
    private const int FewestGalaxies = 30;

    private const int TrialShares = 100;

    /// <summary>In pairs: the galaxies that are seen throughout two adjacent intervals, in the nearer and the farther.</summary>
    private readonly CountRegion[] _regions;
    private readonly int[] _galaxies;
    private readonly Cosmology _cosmology;

    /// <param name="depth">The apparent magnitude that the slices reach down to.</param>
    public Homogeneity(SampleGalaxies galaxies, SampleSettings settings, DimmingCurve dimming, double depth)
    {
        // Galaxies of one M_r differ in their k-corrections by up to about this much.
        const double Margin = 0.3;
        (double first, double last) = (settings.RedshiftEdges[0], settings.RedshiftEdges[^1]);
        double Edge(int edge) => double.Lerp(first, last, (double)edge / Intervals);
        IEnumerable<CountRegion> PairFrom(int nearer)
        {
            double limit = depth - Margin - dimming.At(Edge(nearer + 2));
            return [new(Edge(nearer), Edge(nearer + 1), limit), new(Edge(nearer + 1), Edge(nearer + 2), limit)];
        }

        _regions = [.. Enumerable.Range(0, Intervals - 1).SelectMany(PairFrom)];
        _galaxies = CountIn(_regions, galaxies, first, last);
        _cosmology = settings.Cosmology;
        Counts =
        [
            .. _regions.Select(region =>
                (Func<MagnitudeRedshiftBox, double>)(box => region.WeightOf(box, dimming, _ => 1))
            ),
        ];
    }

    /// <summary>The counts whose errors <see cref="ShareOfPrior"/> needs.</summary>
    public Func<MagnitudeRedshiftBox, double>[] Counts { get; }

    /// <summary>
    /// The share s of the prior errors that the densities leave room for, as the rms of its posterior from 0 to 1.
    /// A step d in ln density between two intervals has the variance 1/N₁ + 1/N₂ + s² v, where v is the prior's. The steps' mean is free, for the galaxies' evolution.
    /// </summary>
    /// <param name="errors">Those of <see cref="Counts"/> under the prior.</param>
    public double ShareOfPrior(double[][] errors)
    {
        List<(double Step, double Counting, double Prior)> steps = [];
        for (int near = 0; near < _regions.Length; near += 2)
        {
            int far = near + 1;
            if (Math.Min(_galaxies[near], _galaxies[far]) >= FewestGalaxies)
            {
                double[] change =
                [
                    .. errors[far].Zip(errors[near], (a, b) => (a / _galaxies[far]) - (b / _galaxies[near])),
                ];
                double counting = (1.0 / _galaxies[near]) + (1.0 / _galaxies[far]);
                steps.Add((Math.Log(DensityIn(far) / DensityIn(near)), counting, LaneSums.Dot(change, change)));
            }
        }

        // The integral over the mean step gives the last term.
        double LogLikelihood(double share)
        {
            double[] weights = [.. steps.Select(step => 1 / (step.Counting + (share * share * step.Prior)))];
            double mean = steps.Zip(weights, (step, weight) => weight * step.Step).Sum() / weights.Sum();
            double chiSquare = steps.Zip(weights, (step, weight) => weight * Math.Pow(step.Step - mean, 2)).Sum();
            return -0.5 * (chiSquare - weights.Sum(Math.Log) + Math.Log(weights.Sum()));
        }

        if (steps.Count < Intervals / 2)
        {
            return 1;
        }

        double[] shares = [.. Enumerable.Range(1, TrialShares).Select(trial => (double)trial / TrialShares)];
        double[] logLikelihoods = Array.ConvertAll(shares, LogLikelihood);
        double best = logLikelihoods.Max();
        double[] weights = Array.ConvertAll(logLikelihoods, log => Math.Exp(log - best));
        double meanSquare = shares.Zip(weights, (share, weight) => weight * share * share).Sum() / weights.Sum();
        return Math.Sqrt(meanSquare);
    }

    private static int[] CountIn(CountRegion[] regions, SampleGalaxies galaxies, double first, double last)
    {
        var counts = new int[regions.Length];
        for (int row = 0; row < galaxies.Columns.Count; row++)
        {
            // An interval is the farther of one pair of regions, and the nearer of the next.
            int interval = (int)Math.Floor(Intervals * (galaxies.Redshift[row] - first) / (last - first));
            for (
                int region = Math.Max(0, (2 * interval) - 1);
                region <= 2 * interval && region < counts.Length;
                region++
            )
            {
                counts[region] += galaxies.AbsoluteMagnitude[row] < regions[region].AbsoluteMagnitude ? 1 : 0;
            }
        }

        return counts;
    }

    private double DensityIn(int region) =>
        _galaxies[region] / _cosmology.ComovingVolumeMpc3(_regions[region].ZMin, _regions[region].ZMax, areaDeg2: 1);
}
