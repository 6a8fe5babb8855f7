using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MathNet.Numerics.Distributions;
using StackLf.Foundation;
using StackLf.Inference.Likelihood.Tables;
using StackLf.LikelihoodInputs;
using StackLf.Numerics;
using StackLf.Randomness;

namespace StackLf.Inference.Likelihood;

/// <summary>
/// The goodness of fit of a bin. If the model is right, each pixel's rank within the fluxes predicted for its galaxy is
/// uniform. The ranks are counted in cells that narrow toward the bright tail, where a wrong shape shows first.
/// </summary>
/// <param name="chances">Per galaxy: the chance of a fainter bin of flux than its pixel's, and that of its own.</param>
internal sealed class PixelCheck(GalaxyTerms galaxies, (float Fainter, float Own)[] chances)
{
    private const int GalaxiesPerBlock = 1 << 13;

    /// <summary>The usual condition for Pearson's χ².</summary>
    private const double FewestExpected = 5;

    private static readonly double[] RankEdges = [0, 0.02, 0.1, 0.25, 0.5, 0.7, 0.85, 0.94, 0.98, 0.995, 1];

    /// <param name="shares">The fitted luminosity distribution of each cell.</param>
    public static PixelCheck Of(GalaxyTerms galaxies, WindowArray shares, RunContext context)
    {
        var check = new PixelCheck(galaxies, LargeArray.Of<(float, float)>(galaxies.Count));
        context.ForBlocks(galaxies.Count, GalaxiesPerBlock, (start, end) => check.Predict(shares, start, end));
        return check;
    }

    /// <param name="members">The bin's galaxies, as indices into the <see cref="GalaxyTerms"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double ChiSquare, double Probability) Test(List<int> members, RandomStream random)
    {
        var counts = new double[RankEdges.Length - 1];
        double squaredWeights = 0;
        foreach (int index in members)
        {
            // The pixel takes a random place within its own bin of flux.
            double rank = chances[index].Fainter + (random.Uniform() * chances[index].Own);
            bool isMeasured = galaxies.Pixels.Response[galaxies.Galaxies[index]] > GalaxyPixels.NoResponse;
            double weight = isMeasured ? galaxies.CompletenessWeightOf(index) : 0;
            squaredWeights += weight * weight;
            counts[Statistics.BinOf(RankEdges, Math.Clamp(rank, 0, Math.BitDecrement(1)))] += weight;
        }

        // Weighted counts vary as (Σw)² / Σw² plain ones would.
        double scale = counts.Sum() / Math.Max(double.Epsilon, squaredWeights);
        return AgainstUniform(Array.ConvertAll(counts, count => scale * count), scale * counts.Sum());
    }

    /// <summary>Pearson's χ², with cells joined until each expects enough galaxies.</summary>
    private static (double ChiSquare, double Probability) AgainstUniform(double[] counts, double total)
    {
        double chiSquare = 0;
        int cells = 0;
        double seen = 0;
        double from = 0;
        for (int cell = 0; cell < counts.Length; cell++)
        {
            double to = RankEdges[cell + 1];
            seen += counts[cell];
            double expected = total * (to - from);
            if (cell == counts.Length - 1 || (expected >= FewestExpected && total * (1 - to) >= FewestExpected))
            {
                chiSquare += Math.Pow(seen - expected, 2) / expected;
                cells++;
                seen = 0;
                from = to;
            }
        }

        return cells < 2 ? (double.NaN, double.NaN) : (chiSquare, 1 - ChiSquared.CDF(cells - 1, chiSquare));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Predict(WindowArray shares, int start, int end)
    {
        float perNode = 1f / galaxies.NodesPerGalaxy;
        for (int index = start; index < end; index++)
        {
            Vector512<float> fainter = default;
            foreach (NodeTerm node in galaxies.NodesOf(index))
            {
                fainter += shares[node.Cell].LaneProducts(LuminosityWindow.At(galaxies.Kernels.Fainter, node.Kernel));
            }

            chances[index] = (perNode * LaneSums.Total(fainter), perNode * galaxies.ChanceOf(index, shares));
        }
    }
}
