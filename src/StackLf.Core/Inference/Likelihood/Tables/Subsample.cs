using System.Runtime.CompilerServices;
using StackLf.ForwardModel.Parameters;

namespace StackLf.Inference.Likelihood.Tables;

/// <summary>
/// A weighted sample that stands for a large survey where its full precision is not needed. It keeps every bright pixel
/// and every galaxy of a rare kind, and thins the many faint ones, each of which says little. A small survey is kept
/// whole.
/// </summary>
internal static class Subsample
{
    // So many galaxies are kept of each half magnitude and each 0.04 in redshift.
    private const double KeptPerStratum = 150;
    private const double StratumMagnitudes = 0.5;
    private const double StratumRedshifts = 0.04;

    /// <summary>
    /// A pixel this many times the noise is always kept. Below it, the chance falls as the cube of the flux.
    /// </summary>
    private const double BrightPixel = 5;

    /// <summary>Fixed, so that the fit does not depend on a seed.</summary>
    private const double FirstPhase = 0.5;

    /// <returns>The galaxies' numbers in the survey's pixels, and how many each stands for.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (int[] Galaxies, float[] Weights) Of(GalaxyTerms all)
    {
        GalaxyPlace[] places = all.Cells.Places;
        static (int, int) StratumOf(GalaxyPlace place) =>
            ((int)Math.Floor(place.Magnitude / StratumMagnitudes), (int)(place.Redshift / StratumRedshifts));

        Dictionary<(int, int), int> numbers = places
            .Select(StratumOf)
            .Distinct()
            .Index()
            .ToDictionary(s => s.Item, s => s.Index);
        int[] stratumOfCell = Array.ConvertAll(places, place => numbers[StratumOf(place)]);
        var counts = new int[numbers.Count];
        for (int index = 0; index < all.Count; index++)
        {
            counts[stratumOfCell[all.MiddleCellOf(index)]]++;
        }

        // Systematic sampling: a galaxy is taken whenever the running sum of the chances passes a whole number.
        List<int> kept = [];
        List<float> weights = [];
        double phase = FirstPhase;
        foreach (int index in all.InOrderOfCells)
        {
            double brightness = Math.Abs(all.Pixels.Flux[all.Galaxies[index]]) / BrightPixel;
            double ofStratum = KeptPerStratum / counts[stratumOfCell[all.MiddleCellOf(index)]];
            double chance = Math.Min(1, ofStratum + (brightness * brightness * brightness));
            phase += chance;
            if (phase >= 1)
            {
                phase--;
                kept.Add(all.Galaxies[index]);
                weights.Add((float)(1 / chance));
            }
        }

        return ([.. kept], [.. weights]);
    }
}
