using StackLf.ForwardModel.Luminosities;
using StackLf.ForwardModel.Parameters;
using StackLf.ForwardModel.Spectra;
using StackLf.Foundation;
using StackLf.LikelihoodInputs;
using StackLf.Numerics;

namespace StackLf.Inference.Likelihood.Tables;

/// <summary>Everything in a survey's likelihood that does not depend on the luminosity distribution.</summary>
internal sealed record SurveyTables
{
    // The rough luminosity scale comes from so many galaxies, in so many rounds, and stays within this factor of the
    // prior.
    private const int GalaxiesForScale = 50_000;
    private const int ScaleRounds = 4;
    private const double LargestScale = 100;

    /// <summary>The knots reach as faint as this quantile of the galaxies.</summary>
    private const double FaintestQuantile = 0.9995;

    public GalaxyPixels Pixels => All.Pixels;

    public required SurveyKnots Knots { get; init; }

    /// <summary>In dex: roughly how much more luminous this survey's galaxies are than the prior expects.</summary>
    public required double LogScale { get; init; }

    public required GalaxyTerms All { get; init; }

    /// <summary>
    /// The <see cref="Subsample"/>, in coarse cells: it serves only for changes and for scatter, and a quarter as many
    /// cells are enough for those. In a small survey it is the same object as <see cref="All"/>.
    /// </summary>
    public required GalaxyTerms Some { get; init; }

    /// <param name="edges">Of the redshift slices.</param>
    public static SurveyTables Of(
        GalaxyPixels pixels,
        IReadOnlyList<double> edges,
        LuminosityPerJy luminosityPerJy,
        RunContext context
    )
    {
        int stride = (pixels.Count / GalaxiesForScale) + 1;
        int[] thinned = [.. Enumerable.Sequence(0, pixels.Count - 1, stride)];
        double[] magnitudes = Statistics.Sorted(
            thinned.Select(galaxy => (double)pixels.AbsoluteMagnitude[pixels.AdoptedNode(galaxy)])
        );
        var knots = new SurveyKnots(
            edges[0],
            edges[^1],
            Statistics.SortedQuantile(magnitudes, FaintestQuantile),
            pixels.ColorClasses
        );

        Func<GalaxyPlace, double> priorLogMean = PopulationPriors.Mean(knots).Centre;
        double logScale = LogScaleOf(pixels, thinned, priorLogMean, luminosityPerJy);
        var builder = new TermsBuilder(pixels, luminosityPerJy, context);
        GalaxyTerms TermsOf(int[] galaxies, float[] weights, int cellSide)
        {
            var cells = PlaceCells.Of(pixels, galaxies, cellSide, place => priorLogMean(place) + logScale, context);
            return builder.Build(galaxies, weights, cells);
        }

        GalaxyTerms all = TermsOf(Rows.All(pixels.Count), weights: [], PlaceCells.Fine);
        (int[] kept, float[] standsFor) = Subsample.Of(all);
        return new SurveyTables
        {
            Knots = knots,
            LogScale = logScale,
            All = all,
            Some = kept.Length == all.Count ? all : TermsOf(kept, standsFor, PlaceCells.Coarse),
        };
    }

    /// <summary>
    /// Least squares for A in pixel = A F, where F is the prior's flux, with the variance 1 + (A F)².
    /// </summary>
    private static double LogScaleOf(
        GalaxyPixels pixels,
        int[] galaxies,
        Func<GalaxyPlace, double> logMean,
        LuminosityPerJy luminosityPerJy
    )
    {
        double PriorFlux(int galaxy)
        {
            int node = pixels.AdoptedNode(galaxy);
            var place = new GalaxyPlace(pixels.AbsoluteMagnitude[node], pixels.Redshift[node], 0);
            return double.Exp10(logMean(place)) * pixels.FluxPerLuminosity(galaxy, node, luminosityPerJy);
        }

        double[] expected = Array.ConvertAll(galaxies, PriorFlux);
        double scale = 1;
        for (int round = 0; round < ScaleRounds; round++)
        {
            // One galaxy that fits the prior exactly holds a survey without signal.
            double products = 1;
            double squares = 1;
            for (int i = 0; i < galaxies.Length; i++)
            {
                double flux = scale * expected[i];
                double weight = 1 / (1 + (flux * flux));
                products += weight * expected[i] * pixels.Flux[galaxies[i]];
                squares += weight * expected[i] * expected[i];
            }

            scale = Math.Clamp(products / squares, 1 / LargestScale, LargestScale);
        }

        return Math.Log10(scale);
    }
}
