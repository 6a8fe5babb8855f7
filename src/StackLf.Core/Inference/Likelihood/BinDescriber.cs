using StackLf.ForwardModel.Luminosities;
using StackLf.ForwardModel.Parameters;
using StackLf.Inference.Likelihood.Tables;
using StackLf.LikelihoodInputs;
using StackLf.Numerics;
using StackLf.Randomness;

namespace StackLf.Inference.Likelihood;

/// <summary>Sums up a survey's fitted population for one bin.</summary>
/// <param name="posterior">Draws of the population's parameters.</param>
internal sealed class BinDescriber(
    SurveyTables tables,
    PopulationFit fit,
    double[][] posterior,
    PixelCheck check,
    InferenceSettings settings
)
{
    /// <summary>
    /// A survey has about a hundred bins, so at this level one in a hundred surveys gets a false alarm.
    /// </summary>
    private const double PoorFit = 1e-4;

    /// <summary>In dex: a μ this uncertain is known only within a factor of two.</summary>
    private const double WeakMuError = 0.3;

    // A bin is summed up from so many of its galaxies. Fewer are enough for how it varies between draws.
    private const int PlacesForBest = 200;
    private const int PlacesForDraws = 15;

    private readonly FittedPopulation _population = new(tables.Pixels, fit.Model, fit.Parameters);

    /// <param name="members">The bin's galaxies, as indices into <see cref="SurveyTables.All"/>.</param>
    public LogNormalFit Describe(BinStack stack, List<int> members, LuminosityDraws draws)
    {
        LuminosityMixture best = Pool(fit.Parameters, PlacesOf(stack, members, PlacesForBest));
        Link[][] places = PlacesOf(stack, members, PlacesForDraws);
        SplitNormal centre = Pool(fit.Parameters, places).MainSequence;
        SplitNormal[] drawn = Array.ConvertAll(posterior, parameters => Pool(parameters, places).MainSequence);
        double[] mus = Array.ConvertAll(drawn, shape => best.MainSequence.Mean + shape.Mean - centre.Mean);
        double[] sigmas = Array.ConvertAll(drawn, shape =>
            best.MainSequence.Deviation * shape.Deviation / centre.Deviation
        );
        double muError = Statistics.Moments(mus).Deviation;
        RandomStream random = stack.Random(settings.Seed!.Value, "goodness of fit");
        (double chiSquare, double probability) = check.Test(members, random);
        return new LogNormalFit
        {
            Stack = stack,
            Settings = settings,
            Mu = best.MainSequence.Mean,
            MuError = muError,
            Sigma = best.MainSequence.Deviation,
            SigmaError = Statistics.Moments(sigmas).Deviation,
            Asymmetry = best.MainSequence.Asymmetry,
            StarburstFraction = best.StarburstFraction,
            StarburstOffset = best.StarburstOffset,
            PassiveFraction = best.PassiveFraction,
            PassiveOffset = best.PassiveOffset,
            PassiveSigma = best.PassiveFraction > 0 ? best.Passive.Deviation : double.NaN,
            ChiSquare = chiSquare,
            GoodnessOfFit = probability,
            AcceptedMu = mus,
            AcceptedSigma = sigmas,
            AcceptedWeights = [.. mus.Select(_ => 1)],
            Draws = draws,
            Population = _population,
            Raised = [.. Doubts(stack, probability, muError)],
        };
    }

    /// <summary>
    /// One component of several places together. Its width includes the change of its mean between them.
    /// </summary>
    private static SplitNormal Pool(
        LuminosityMixture[] mixtures,
        Func<LuminosityMixture, (double Share, SplitNormal Shape)> component
    )
    {
        double total = 0;
        double sum = 0;
        double squares = 0;
        double asymmetries = 0;
        foreach (LuminosityMixture mixture in mixtures)
        {
            (double share, SplitNormal shape) = component(mixture);
            total += share;
            sum += share * shape.Mean;
            squares += share * ((shape.Mean * shape.Mean) + (shape.Deviation * shape.Deviation));
            asymmetries += share * shape.Asymmetry;
        }

        double mean = sum / total;
        return SplitNormal.WithMoments(mean, Math.Sqrt((squares / total) - (mean * mean)), asymmetries / total);
    }

    private LuminosityMixture Pool(double[] parameters, Link[][] places)
    {
        LuminosityMixture[] local = Array.ConvertAll(places, links => fit.Model.At(links, parameters));
        double passiveFraction = local.Average(mixture => mixture.PassiveFraction);
        return new LuminosityMixture(Pool(local, mixture => (1 - mixture.PassiveFraction, mixture.MainSequence)))
        {
            StarburstFraction = local.Average(mixture => mixture.StarburstFraction),
            StarburstOffset = local.Average(mixture => mixture.StarburstOffset),
            PassiveFraction = passiveFraction,
            Passive =
                passiveFraction > 0 ? Pool(local, mixture => (mixture.PassiveFraction, mixture.Passive)) : default,
        };
    }

    private Link[][] PlacesOf(BinStack stack, List<int> members, int most)
    {
        GalaxyPixels pixels = tables.Pixels;
        GalaxyPlace PlaceOf(int index)
        {
            int galaxy = tables.All.Galaxies[index];
            int node = pixels.AdoptedNode(galaxy);
            return new GalaxyPlace(
                pixels.AbsoluteMagnitude[node],
                pixels.Redshift[node],
                pixels.ColorClassOf(galaxy, node)
            );
        }

        int count = Math.Min(members.Count, most);
        var middle = new GalaxyPlace(stack.MeanMagnitude, (stack.ZMin + stack.ZMax) / 2, pixels.ColorClasses / 2);
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(i => PlaceOf(members[(int)((i + 0.5) * members.Count / count)]))
                .DefaultIfEmpty(middle)
                .Select(fit.Model.LinksAt),
        ];
    }

    private IEnumerable<Caveat> Doubts(BinStack stack, double probability, double muError)
    {
        if (probability < PoorFit)
        {
            yield return new Caveat(
                "ModelMismatch",
                $"{stack.Sample}: in some bins the pixels are not distributed as the fitted model predicts. "
                    + "The bright end still follows the data, but the faint end rests on the model. "
                    + "Use -Preset Best, and check the beam; GoodnessOfFit shows which bins."
            );
        }

        if (!fit.Converged)
        {
            yield return new Caveat(
                "NotConverged",
                $"'{stack.Survey}': the likelihood fit did not settle, so its errors are unreliable. "
                    + "Compare with -Method Moments."
            );
        }

        if (muError > WeakMuError)
        {
            yield return new Caveat(
                "WeakSignal",
                $"{stack.Sample}: in some bins the signal is so weak that μ comes mostly from the prior and from "
                    + "brighter bins. The fits' Flags show which."
            );
        }
    }
}
