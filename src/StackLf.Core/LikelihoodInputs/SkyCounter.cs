using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using StackLf.Footprints;
using StackLf.Footprints.Hidden;
using StackLf.ForwardModel.Noise;
using StackLf.Foundation;
using StackLf.Foundation.Running;
using StackLf.Photometry;

namespace StackLf.LikelihoodInputs;

/// <summary>
/// Counts the footprint's pixels by depth, crowding and flux. It takes whole rows of a block, sixteen pixels at a time,
/// and all of them unless the maps have far more pixels than are needed.
/// </summary>
/// <param name="noiseJy">The unit of flux.</param>
internal sealed class SkyCounter(PixelPhotometry photometry, SkyDepths depths, double noiseJy)
{
    /// <summary>
    /// All galaxies share the noise distributions, so those must be known far better than the galaxies' own.
    /// </summary>
    private const double PixelsPerGalaxy = 24;

    private const int Block = SurveyMap.Block;
    private const int BlocksPerBatch = 4096;

    /// <summary>Where each level of crowding but the first begins, in units of the noise.</summary>
    private static readonly float[] CrowdingEdges = [0.03f, 0.1f, 0.25f, 0.5f, 1, 2, 4, 8, 16, 40];

    private readonly long[] _counts = new long[SkyDepths.Most * Levels * NoiseDistributions.Points];

    public static int Levels => CrowdingEdges.Length + 1;

    /// <param name="crowding">In units of the noise.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int LevelOf(float crowding) => LevelsOf(Vector512.Create(crowding)).ToScalar();

    /// <summary>By depth and level of crowding: the histogram of fluxes, on the points of the noise's table.</summary>
    public double[][][] Count(RunContext context)
    {
        int rowStride = RowStride();
        var spareCounts = new Spares<int[]>(() => new int[_counts.Length]);
        foreach ((int map, RandomPixels randoms) in photometry.Randoms.Index())
        {
            context.ForBlocks(randoms.Blocks.Length, BlocksPerBatch, (start, end) =>
                spareCounts.Use(counts => CountBatch(map, randoms.Blocks[start..end], rowStride, counts))
            );
        }

        double[] counted = Array.ConvertAll(_counts, count => (double)count);
        return [.. counted.Chunk(NoiseDistributions.Points).Chunk(Levels)];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<int> LevelsOf(Vector512<float> crowding)
    {
        // A comparison gives −1 where it holds.
        Vector512<int> levels = default;
        foreach (float edge in CrowdingEdges)
        {
            levels -= Vector512.GreaterThanOrEqual(crowding, Vector512.Create(edge)).AsInt32();
        }

        return levels;
    }

    /// <summary>A power of two, so that every block has as many rows counted.</summary>
    private int RowStride()
    {
        double wanted = Math.Max(PixelPhotometry.RandomPositions, PixelsPerGalaxy * photometry.Galaxies.Counts.Sum());
        double surplus = photometry.Randoms.Sum(randoms => randoms.UsablePixels) / wanted;
        return 1 << int.Log2((int)Math.Clamp(surplus, 1, Block));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CountBatch(int map, ReadOnlySpan<int> blocks, int rowStride, int[] counts)
    {
        SurveyMap laid = photometry.Maps[map];
        ClearSky sky = photometry.Randoms[map].Sky;
        Backdrop backdrop = photometry.Backdrops[map];
        float offset = (float)photometry.Randoms[map].Offset;
        float totalWeight = backdrop.Weights.Total;
        float perNoise = (float)(1 / noiseJy);
        float fluxPerPixel = (float)(1 / (laid.Beam.MeanResponse * noiseJy));
        Span<int> places = stackalloc int[Block];
        Array.Clear(counts);
        foreach (int block in blocks)
        {
            int left = laid.LeftOf(block);
            int top = laid.TopOf(block);
            var firstHistogram = Vector512.Create(depths.DepthOfBlock[map][block] * Levels);
            for (int y = top + (block % rowStride); y < Math.Min(top + Block, laid.Map.Height); y += rowStride)
            {
                // S = Σ weight × (pixel − offset − contamination) / mean response, as for a galaxy.
                Vector512<float> pixels = sky.UsableInBlock(left, y);
                Vector512<float> crowding = backdrop.Model?.SixteenAt(left, y) ?? default;
                Vector512<float> residuals = backdrop.Model is { } model
                    ? backdrop.Weights.ResidualsAt(laid.Map.Pixels, model, left, y)
                    : pixels;
                Vector512<float> levels = Vector512.Create(offset) + backdrop.LevelsAt(left, y);
                Vector512<float> fluxes = (residuals - (totalWeight * levels)) * fluxPerPixel;

                Vector512<int> histograms = firstHistogram + LevelsOf(crowding * perNoise);
                ((histograms * NoiseDistributions.Points) + NoiseDistributions.PointsAbove(fluxes)).CopyTo(places);
                ulong usable = Vector512.Equals(pixels, pixels).ExtractMostSignificantBits();
                for (; usable != 0; usable &= usable - 1)
                {
                    counts[places[(int)ulong.TrailingZeroCount(usable)]]++;
                }
            }
        }

        // Whole numbers add up alike in any order.
        lock (_counts)
        {
            for (int place = 0; place < counts.Length; place++)
            {
                _counts[place] += counts[place];
            }
        }
    }
}
