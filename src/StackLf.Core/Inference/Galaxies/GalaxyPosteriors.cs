using MathNet.Numerics.RootFinding;
using StackLf.ForwardModel.Luminosities;
using StackLf.ForwardModel.Parameters;
using StackLf.ForwardModel.Spectra;
using StackLf.Inference.Likelihood;
using StackLf.Inference.Likelihood.Tables;
using StackLf.LikelihoodInputs;

namespace StackLf.Inference.Galaxies;

/// <summary>What is known of one galaxy's log L with its pixel, and without.</summary>
internal readonly record struct GalaxyPosterior(LogLRange Range, double PriorMedian, double PixelShare);

/// <summary>
/// Each galaxy's luminosity given its pixel, summed over its possible redshifts:
/// <code>p(l) ∝ Σ_k P(l | M_k, z_k, colour) · N(d − R 10^l / Λ(z_k))</code>
/// </summary>
/// <param name="shares">P in each cell of the survey.</param>
internal sealed class GalaxyPosteriors(
    SurveyTables tables,
    FittedPopulation population,
    WindowArray shares,
    LuminosityPerJy luminosityPerJy
)
{
    private const double Step = LuminosityWindow.Step;

    /// <summary>A range of fewer steps than this is worked out again on a finer grid.</summary>
    private const double FewestSteps = 4;

    // The finer grid spans the coarse posterior, but for tails of this share.
    private const int FinePoints = 128;
    private const double TailLeftOut = 1e-3;

    /// <summary>In units of the noise: half the width over which its density is taken.</summary>
    private const double HalfFluxStep = 0.1;

    private GalaxyPixels Pixels => tables.Pixels;

    /// <param name="index">Into <see cref="SurveyTables.All"/>.</param>
    public GalaxyPosterior Of(int index)
    {
        ReadOnlySpan<NodeTerm> nodes = tables.All.NodesOf(index);
        int first = int.MaxValue;
        int last = 0;
        foreach (NodeTerm node in nodes)
        {
            first = Math.Min(first, tables.All.Cells.FirstSteps[node.Cell]);
            last = Math.Max(last, tables.All.Cells.FirstSteps[node.Cell]);
        }

        var before = new float[last - first + LuminosityWindow.Steps];
        var after = new float[before.Length];
        foreach (NodeTerm node in nodes)
        {
            int start = tables.All.Cells.FirstSteps[node.Cell] - first;
            LuminosityWindow.At(before, start).Add(1, shares[node.Cell]);
            LuminosityWindow.At(after, start).AddProduct(1, shares[node.Cell], tables.All.KernelOf(node));
        }

        var prior = new StepDistribution(before, first * Step, Step);
        var posterior = new StepDistribution(after, first * Step, Step);
        LogLRange range = posterior.Range();
        if (range.High - range.Low < FewestSteps * Step)
        {
            range = Refined(index, posterior) ?? range;
        }

        double pixelShare = Math.Clamp(1 - (posterior.Variance() / prior.Variance()), 0, 1);
        range = WithFaintTail(range, tables.All.Galaxies[index], floor: (last + 1) * Step, posterior);
        return new GalaxyPosterior(range, prior.Quantile(0.5), pixelShare);
    }

    /// <summary>Null if the pixel is one that the model cannot give, such as an artefact.</summary>
    private LogLRange? Refined(int index, StepDistribution coarse)
    {
        double bottom = coarse.Quantile(TailLeftOut) - Step;
        double step = (coarse.Quantile(1 - TailLeftOut) + Step - bottom) / FinePoints;
        int galaxy = tables.All.Galaxies[index];
        var weights = new float[FinePoints];
        for (int k = 0; k < Pixels.NodesPerGalaxy; k++)
        {
            int node = Pixels.FirstNode(galaxy) + k;
            LuminosityMixture mixture = MixtureAt(galaxy, node);
            double fluxPerLuminosity = Pixels.FluxPerLuminosity(galaxy, node, luminosityPerJy);
            for (int point = 0; point < FinePoints; point++)
            {
                double low = bottom + (point * step);
                double noise = Pixels.Flux[galaxy] - (fluxPerLuminosity * double.Exp10(low + (step / 2)));
                double chanceOfNoise =
                    Pixels.Noise.Below(Pixels.NoiseClass[galaxy], noise + HalfFluxStep)
                    - Pixels.Noise.Below(Pixels.NoiseClass[galaxy], noise - HalfFluxStep);
                weights[point] += (float)(chanceOfNoise * (mixture.ShareAbove(low) - mixture.ShareAbove(low + step)));
            }
        }

        return Array.Exists(weights, weight => weight > 0) ? new StepDistribution(weights, bottom, step).Range() : null;
    }

    /// <summary>
    /// A window's first step holds all fainter galaxies too. The pixel cannot tell them apart, so a percentile that
    /// falls there is taken from the tail of P.
    /// </summary>
    /// <param name="floor">The log L at which the last of the nodes' first steps ends.</param>
    private LogLRange WithFaintTail(LogLRange range, int galaxy, double floor, StepDistribution posterior)
    {
        if (range.Low >= floor)
        {
            return range;
        }

        LuminosityMixture mixture = MixtureAt(galaxy, Pixels.FirstNode(galaxy) + (Pixels.NodesPerGalaxy / 2));
        double priorPerPosterior = (1 - mixture.ShareAbove(floor)) / posterior.ShareBelow(floor);
        double InTail(double logL, double share) =>
            logL >= floor ? logL : QuantileOf(mixture, share * priorPerPosterior, floor);
        const double Low = StepDistribution.OneSigmaBelow;
        return new LogLRange(InTail(range.Low, Low), InTail(range.Median, 0.5), InTail(range.High, 1 - Low));
    }

    private static double QuantileOf(LuminosityMixture mixture, double share, double highest)
    {
        const double DeepestTail = 8;
        const double Accuracy = 1e-3;
        double Excess(double logL) => 1 - mixture.ShareAbove(logL) - share;
        return Bisection.TryFindRoot(Excess, highest - DeepestTail, highest, Accuracy, 100, out double root)
            ? root
            : highest;
    }

    private LuminosityMixture MixtureAt(int galaxy, int node)
    {
        var place = new GalaxyPlace(
            Pixels.AbsoluteMagnitude[node],
            Pixels.Redshift[node],
            Pixels.ColorClassOf(galaxy, node)
        );
        return population.Model.At(population.Model.LinksAt(place), population.Parameters);
    }
}
