using StackLf.Randomness;
using StackLf.Simulation.Population;

namespace StackLf.Simulation.Observing;

/// <summary>
/// What a perfectly trained estimator gives. A galaxy's colours amount to a noisy clue c to ln(1 + z), and
///     p(z | c, r) ∝ p(z | r) N(c − ln(1 + z)),
/// where N is the noise: a Gaussian, and a wider one for the tails. z and zErr are the mean and the standard deviation
/// of this posterior. The estimator knows nothing of its outliers and its bias.
/// </summary>
internal sealed class LearnedRedshifts(RedshiftsByMagnitude prior, MockSettings settings) : IRedshiftSurvey
{
    // The clue's rms is RedshiftError at this r. It doubles every three magnitudes, from r = 18 on.
    private const double PivotMagnitude = 21;
    private const double MagnitudesPerDoubling = 3;
    private const double BestMagnitude = 18;

    /// <summary>The σ of the tails over that of the core.</summary>
    private const double TailWidth = 2.5;

    // The posterior is summed out to five σ of the tails, at least twice in each σ of the core.
    private const double ReachCoreSigmas = 5 * TailWidth;
    private const int Nodes = 64;

    private readonly RandomStream _random = new(settings.Seed, "mock learned redshifts");

    public (double Redshift, double Error) Observe(MockGalaxy galaxy, double r)
    {
        // An outlier has the colours of some other galaxy of its magnitude.
        double other = prior.Draw(r, _random);
        bool isOutlier = _random.Uniform() < settings.RedshiftOutlierFraction;

        // A member of the farthest group can stray beyond the redshifts that the estimator has seen.
        double apparent = Math.Min(isOutlier ? other : galaxy.Z, MockPopulation.MaxRedshift);

        double coreSigma = CoreSigma(r, ByColor(settings.RedshiftError, settings.BlueRedshiftError, galaxy));
        double sigma = _random.Uniform() < settings.RedshiftTailFraction ? TailWidth * coreSigma : coreSigma;
        double clue = double.LogP1(apparent) + (sigma * _random.Normal());

        var posterior = Posterior(clue, coreSigma, r);
        double bias = ByColor(settings.RedshiftBias, settings.BlueRedshiftBias, galaxy);
        double biased = posterior.Mean + (bias * (1 + posterior.Mean));
        return (Math.Max(MockPopulation.MinRedshift, biased), posterior.Deviation);
    }

    private static double ByColor(double red, double? blue, MockGalaxy galaxy) =>
        blue is null ? red : double.Lerp(red, blue.Value, GalaxyLooks.Blueness(galaxy.Color));

    /// <summary>With a share f in tails that are w times wider, rms² = σ² (1 − f + f w²).</summary>
    private double CoreSigma(double r, double rmsAtPivot)
    {
        double doublings = (Math.Max(r, BestMagnitude) - PivotMagnitude) / MagnitudesPerDoubling;
        double rms = rmsAtPivot * double.Exp2(doublings);
        return rms / Math.Sqrt(double.Lerp(1, TailWidth * TailWidth, settings.RedshiftTailFraction));
    }

    private (double Mean, double Deviation) Posterior(double clue, double coreSigma, double r)
    {
        double centre = Math.Clamp(clue, 0, double.LogP1(MockPopulation.MaxRedshift));
        double nearest = Math.Max(0, double.ExpM1(centre - (ReachCoreSigmas * coreSigma)));
        double farthest = Math.Min(MockPopulation.MaxRedshift, double.ExpM1(centre + (ReachCoreSigmas * coreSigma)));

        double total = 0;
        double sum = 0;
        double sumOfSquares = 0;
        for (int node = 0; node < Nodes; node++)
        {
            double z = double.Lerp(nearest, farthest, (node + 0.5) / Nodes);
            double weight = prior.Density(z, r) * Noise(clue - double.LogP1(z), coreSigma);
            total += weight;
            sum += weight * z;
            sumOfSquares += weight * z * z;
        }

        double mean = sum / total;
        return (mean, Math.Sqrt(Math.Max(0, (sumOfSquares / total) - (mean * mean))));
    }

    /// <summary>N, but for a constant factor.</summary>
    private double Noise(double error, double coreSigma)
    {
        double exponent = -0.5 * error * error / (coreSigma * coreSigma);
        double tails = Math.Exp(exponent / (TailWidth * TailWidth)) / TailWidth;
        return double.Lerp(Math.Exp(exponent), tails, settings.RedshiftTailFraction);
    }
}
