using StackLf.LuminosityFunctions.Errors;
using StackLf.LuminosityFunctions.Quantities;
using StackLf.Numerics;

namespace StackLf.LuminosityFunctions.Checks;

/// <summary>
/// A luminosity function must hold the light that was stacked: ∫ L Φ dlog L over the number of galaxies is the stacks'
/// mean luminosity, which rests on no model of the distribution.
/// </summary>
internal static class IntegralCheck
{
    // A miss counts if it is both large enough to matter and too large to be chance.
    private const double LeastMiss = 0.05;
    private const double LeastSigmas = 3;

    /// <summary>Enough for any edge, and few enough that 6.2 − 2 is 4.2.</summary>
    private const int Decimals = 10;

    /// <summary>
    /// The user's bins may be too wide or too few to integrate, so the default ones are always used. For dust masses
    /// they move by whole dex with the opacity.
    /// </summary>
    /// <param name="fits">The M_r bins that <paramref name="counts"/> was drawn from.</param>
    /// <param name="countIn">Draws the same galaxies into other bins.</param>
    public static Caveat? Run(
        LogNormalFit[] fits,
        LuminosityBins bins,
        SliceCounts counts,
        CountedQuantity quantity,
        Func<LuminosityBins, SliceCounts> countIn
    )
    {
        double shift = fits.Length == 0 ? 0 : Math.Round(Math.Log10(quantity.PerStacked(fits[0].Stack.Dust)));
        IEnumerable<double> edges = LuminositySettings.DefaultEdges(LuminosityQuantity.Luminosity);
        LuminosityBins usual = bins with { Edges = [.. edges.Select(edge => Math.Round(edge + shift, Decimals))] };
        return Compare(fits, usual, usual.Edges.SequenceEqual(bins.Edges) ? counts : countIn(usual), quantity);
    }

    private static Caveat? Compare(
        LogNormalFit[] fits,
        LuminosityBins bins,
        SliceCounts counts,
        CountedQuantity quantity
    )
    {
        double stacked =
            fits.Sum(fit => fit.Stack.WeightedCount * quantity.MeanOf(fit.Stack))
            / fits.Sum(fit => fit.Stack.WeightedCount);
        if (!(stacked > 0))
        {
            return null;
        }

        double galaxies = fits.Sum(SliceCounts.GalaxiesOf);
        double[] perGalaxy = [.. Enumerable.Range(0, bins.Count).Select(bin => MeanLuminosityIn(bins, bin))];
        var means = new double[counts.Realizations];
        double integrated = 0;
        for (int bin = 0; bin < bins.Count; bin++)
        {
            double[] draws = counts.Totals[bin];
            LaneSums.Add(means, perGalaxy[bin] / galaxies, draws);
            integrated += Statistics.Quantile([.. draws], 0.5) * perGalaxy[bin] / galaxies;
        }

        // Both rest on the same galaxies, so only the map's noise parts them, which the realisations carry.
        var realized = Interval.Of(means);
        double miss = (integrated / stacked) - 1;
        if (Math.Abs(miss) < Math.Max(LeastMiss, LeastSigmas * realized.HalfWidth / stacked))
        {
            return null;
        }

        string name = quantity.IsMass ? "dust mass" : "luminosity";
        string side = miss > 0 ? "above" : "below";
        return new Caveat(
            "IntegralMismatch",
            Inv($"{fits[0].Stack.Sample}: the {name} function adds up to a mean {name} {Math.Abs(miss):0%} ")
                + $"{side} that of the stacks, so the fitted distribution does not describe these galaxies. "
                + "Use -Preset Best, look for bright sources or artefacts on the map, and quote MeanLuminosity "
                + "for the slice's light."
        );
    }

    /// <summary>
    /// Putting a smooth function's galaxies at the centres of bins of width h overstates their light by the factor
    /// sinh(x) / x, with x = h ln(10) / 2, as in Sheppard's correction.
    /// </summary>
    private static double MeanLuminosityIn(LuminosityBins bins, int bin)
    {
        double x = Dex.Ln10 * bins.WidthDex(bin) / 2;
        return double.Exp10(bins.Centre(bin)) * x / Math.Sinh(x);
    }
}
