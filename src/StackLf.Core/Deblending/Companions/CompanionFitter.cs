using System.Runtime.CompilerServices;
using MathNet.Numerics;
using StackLf.Catalogs;
using StackLf.Foundation;
using StackLf.Numerics;
using StackLf.Photometry;
using StackLf.Samples;

namespace StackLf.Deblending.Companions;

/// <summary>
/// Galaxies too faint for the catalogue cluster as the catalogued ones do. Around the galaxies of a redshift interval
/// z, the residual map therefore follows the stacked model of their catalogued neighbours, N:
/// <code>
/// residual_z(θ) = f_z · N_z(θ) + b
/// </code>
/// It is fitted in rings outside the beam, and its value at θ = 0 is what the companions add to a galaxy's pixel.
/// Every term has a prior centred on zero, and on an unclustered sky N itself vanishes.
/// </summary>
/// <param name="unseenShares">Per interval: the light below the catalogue's limit over that above it.</param>
/// <param name="levelWidth">The prior's width for b, in Jy/beam.</param>
internal sealed class CompanionFitter(double[] unseenShares, double levelWidth)
{
    // The r-band luminosity function of Blanton et al. 2003, ApJ 592, 819. It sets only the priors' widths.
    private const double SchechterAlpha = -1.05;
    private const double SchechterMagnitudeAtUnitH = -20.44;

    // The priors' widths. The f of all intervals follow the unseen share together, and each may depart from that.
    private const double SharedWidth = 1.5;
    private const double OwnWidth = 0.5;

    /// <summary>
    /// The beam's far wings and errors in the neighbours' fluxes give an f even where no galaxy is unseen.
    /// </summary>
    private const double LeastWidth = 0.1;

    private const double LargestUnseenShare = 2;

    /// <summary>
    /// As a share of the model's mean: holes in the catalogue that are not masked shift the zero this much.
    /// </summary>
    private const double LevelWidth = 0.03;

    /// <summary>The catalogue's limit is the r within which this share of its galaxies lies.</summary>
    private const double QuantileOfLimit = 0.98;

    private const int MostSampled = 20_000;

    private static readonly double[] RedshiftEdges = [0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.7, double.PositiveInfinity];
    private static readonly double[] TypicalRedshifts = [0.07, 0.15, 0.25, 0.35, 0.45, 0.6, 0.8];

    private static int Intervals => TypicalRedshifts.Length;

    /// <summary>One for each interval, the shared one and b, each in units of its prior's width.</summary>
    private static int Parameters => Intervals + 2;

    public static CompanionFluxes Fit(SkyModel model, RunContext context)
    {
        (byte[] intervalOf, byte[] kindOf) = Classify(model);
        RingStack?[][] tiles =
        [
            .. model.Sources.SelectMany((_, map) => RingStacker.Stack(model, map, intervalOf, Intervals, context)),
        ];
        IntervalProfile ProfileOf(int interval) =>
            IntervalProfile.Of([
                .. tiles.Select(tile => tile[interval]).OfType<RingStack>().Where(s => s.Galaxies > 0),
            ]);

        double meanModel = model.Backdrops.Max(backdrop => Math.Abs(backdrop.MeanModel));
        var fitter = new CompanionFitter(UnseenShares(model.Photometry.Selection), LevelWidth * meanModel);
        return fitter.Solve([.. Enumerable.Range(0, Intervals).Select(ProfileOf)], kindOf, model.Photometry.Galaxies);
    }

    /// <summary>Per catalogue row: its redshift interval, and its kind by interval and colour.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (byte[] IntervalOf, byte[] KindOf) Classify(SkyModel model)
    {
        GalaxyColumns columns = model.Photometry.Galaxies.Columns;
        var intervalOf = new byte[columns.Count];
        var kindOf = new byte[columns.Count];
        for (int row = 0; row < columns.Count; row++)
        {
            intervalOf[row] = (byte)Statistics.BinOf(RedshiftEdges, columns.Redshift[row]);
            kindOf[row] = (byte)((intervalOf[row] * ColorRanks.Classes) + model.Layers.ColorOf[row]);
        }

        return (intervalOf, kindOf);
    }

    /// <summary>The share of the light below x = L_limit / L* is the incomplete gamma function P(α + 2, x).</summary>
    private static double[] UnseenShares(SampleSelection selection)
    {
        GalaxyColumns columns = selection.Galaxies.Columns;
        double[] magnitudes = Statistics.Sorted(columns.Thinned(MostSampled).Select(row => columns.MagnitudeR[row]));
        double limit = Statistics.SortedQuantile(magnitudes, QuantileOfLimit);
        Cosmology cosmology = selection.Settings.Cosmology;
        double knee = SchechterMagnitudeAtUnitH + (5 * Math.Log10(cosmology.H0 / 100));

        double UnseenShare(double z)
        {
            double x = double.Exp10(-Dex.PerMagnitude * (limit - cosmology.DistanceModulus(z) - knee));
            double below = SpecialFunctions.GammaLowerRegularized(SchechterAlpha + 2, x);
            return Math.Min(LargestUnseenShare, below / (1 - below));
        }

        return Array.ConvertAll(TypicalRedshifts, UnseenShare);
    }

    private CompanionFluxes Solve(IntervalProfile[] profiles, byte[] kindOf, PlacedGalaxies galaxies)
    {
        (double[] best, double[] factor) = Posterior(profiles);
        Estimate Predict(double[] terms)
        {
            double value = LaneSums.Dot(terms, best);
            double[] whitened = [.. terms];
            Cholesky.Whiten(factor, whitened);
            return new Estimate(value, Math.Sqrt(LaneSums.Dot(whitened, whitened)));
        }

        double[][] termsByKind =
        [
            .. profiles.SelectMany((profile, z) => profile.NeighboursAtCentre.Select(centre => Terms(z, centre))),
        ];
        var shares = new double[termsByKind.Length];
        double perGalaxy = 1.0 / galaxies.Counts.Sum();
        for (int row = 0; row < kindOf.Length; row++)
        {
            shares[kindOf[row]] += galaxies.IsOnMap(row) ? perGalaxy : 0;
        }

        double[] meanTerms = LaneSums.Total(
            termsByKind.Select((terms, kind) => Array.ConvertAll(terms, term => term * shares[kind]))
        );
        return new CompanionFluxes(kindOf, Array.ConvertAll(termsByKind, Predict)) { Mean = Predict(meanTerms) };
    }

    /// <summary>
    /// Linear least squares with unit priors: the precision is I + Σ Jᵀ C⁻¹ J. Gives its Cholesky factor.
    /// </summary>
    private (double[] Best, double[] Factor) Posterior(IntervalProfile[] profiles)
    {
        var precision = new double[Parameters * Parameters];
        var best = new double[Parameters];
        for (int i = 0; i < Parameters; i++)
        {
            precision[(i * Parameters) + i] = 1;
        }

        foreach ((int interval, IntervalProfile profile) in profiles.Index())
        {
            if (profile.CovarianceFactor is not null)
            {
                AddInterval(interval, profile, precision, best);
            }
        }

        Cholesky.Factor(precision, Parameters);
        Cholesky.Solve(precision, best);
        return (best, precision);
    }

    private void AddInterval(int interval, IntervalProfile profile, double[] precision, double[] gradient)
    {
        double[] Whitened(IEnumerable<double> byRing)
        {
            double[] values = [.. byRing];
            Cholesky.Whiten(profile.CovarianceFactor, values);
            return values;
        }

        double[][] termsByRing = Array.ConvertAll(profile.Neighbours, neighbours => Terms(interval, neighbours));
        double[][] slopes = [.. gradient.Select((_, i) => Whitened(termsByRing.Select(terms => terms[i])))];
        double[] residual = Whitened(profile.Residual);
        for (int i = 0; i < Parameters; i++)
        {
            gradient[i] += LaneSums.Dot(slopes[i], residual);
            for (int j = 0; j < Parameters; j++)
            {
                precision[(i * Parameters) + j] += LaneSums.Dot(slopes[i], slopes[j]);
            }
        }
    }

    /// <summary>What each parameter adds to f · N + b.</summary>
    private double[] Terms(int interval, double neighbours)
    {
        var terms = new double[Parameters];
        terms[interval] = double.Hypot(OwnWidth * unseenShares[interval], LeastWidth) * neighbours;
        terms[Intervals] = SharedWidth * unseenShares[interval] * neighbours;
        terms[Intervals + 1] = levelWidth;
        return terms;
    }
}
