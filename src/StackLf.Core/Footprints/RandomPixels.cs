using System.Buffers;
using System.Runtime.CompilerServices;
using StackLf.Footprints.Hidden;
using StackLf.Foundation;
using StackLf.Numerics;
using StackLf.Randomness;

namespace StackLf.Footprints;

/// <summary>Random positions on one map within the footprint, and the map's offset there.</summary>
internal sealed class RandomPixels
{
    /// <summary>
    /// The blocks that share a random stream. It is fixed, so that the threads do not affect the draws.
    /// </summary>
    private const int BlocksPerBatch = 2048;

    /// <summary>Leaves the top 8 of 64 random bits, which pick one of a block's 256 pixels.</summary>
    private const int ShiftToPixelOfBlock = 64 - 8;

    private readonly SurveyMap _map;
    private readonly int[] _blocks;
    private readonly double _usablePixels;
    private readonly int _wanted;
    private readonly int _seed;

    private RandomPixels(ClearSky sky, int[] blocks, double usablePixels, int wanted, int seed)
    {
        Sky = sky;
        _map = sky.Map;
        _blocks = blocks;
        _usablePixels = usablePixels;
        _wanted = wanted;
        _seed = seed;
    }

    /// <summary>The pixels on which the positions may fall.</summary>
    public ClearSky Sky { get; }

    /// <summary>The mean of all the blocks' pixels, which is what infinitely many positions would give.</summary>
    public double Offset { get; private init; }

    /// <summary>The blocks in which the positions fall.</summary>
    public ReadOnlySpan<int> Blocks => _blocks;

    public double UsablePixels => _usablePixels;

    /// <summary>The pixels as read.</summary>
    public float[] Values { get; private init; } = [];

    /// <summary>
    /// How far the mean of <see cref="Values"/> lies above <see cref="Offset"/> by chance. It is about σ/√n, and every
    /// bin would share it.
    /// </summary>
    public double SampleError { get; private set; }

    /// <summary>
    /// Reads the wanted number of random pixels in some blocks, or each pixel once if there are fewer.
    /// </summary>
    public static RandomPixels Draw(SurveyMap map, int[] blocks, int wanted, int seed, RunContext context) =>
        Draw(ClearSky.Of(map, []), blocks, wanted, seed, context);

    /// <summary>As many positions in the same blocks, on the part of the map that bright sources leave clear.</summary>
    public RandomPixels Within(ClearSky sky, RunContext context) =>
        sky.HidesAny || Sky.HidesAny ? Draw(sky, _blocks, _wanted, _seed, context) : this;

    /// <summary>
    /// Hands out positions, spread evenly over the blocks; every pixel once if there are no more than wanted.
    /// </summary>
    /// <param name="visit">Takes the index of a batch's first position, and the batch. Batches run in parallel.</param>
    public void Visit(Action<int, ReadOnlySpan<(int X, int Y)>> visit, RunContext context)
    {
        bool takesEveryPixel = _wanted >= _usablePixels;
        int[] firstPosition = ShareAmongBlocks(Math.Min(_usablePixels, _wanted));

        void VisitBatch(int start, int end)
        {
            int count = firstPosition[end] - firstPosition[start];
            (int X, int Y)[] positions = ArrayPool<(int, int)>.Shared.Rent(count);
            Place(start, end, firstPosition, takesEveryPixel, positions);
            visit(firstPosition[start], positions.AsSpan(0, count));
            ArrayPool<(int, int)>.Shared.Return(positions);
        }

        context.ForBlocks(_blocks.Length, BlocksPerBatch, VisitBatch);
    }

    private static RandomPixels Draw(ClearSky sky, int[] blocks, int wanted, int seed, RunContext context)
    {
        double usablePixels = 0;
        double clippedSum = 0;
        foreach (int block in blocks)
        {
            usablePixels += sky.Usable[block];
            clippedSum += sky.ClippedSums[block];
        }

        var randoms = new RandomPixels(sky, blocks, usablePixels, wanted, seed)
        {
            Offset = sky.MeanOver(blocks),
            Values = LargeArray.Of<float>((int)Math.Min(usablePixels, wanted)),
        };
        randoms.Visit(randoms.ReadValues, context);
        if (randoms.Values.Length > 0)
        {
            // Both means are of clipped pixels, or a few bright sources would swamp their difference.
            randoms.SampleError = randoms.ClippedMean() - (clippedSum / usablePixels);
        }

        return randoms;
    }

    /// <summary>
    /// Gives each block positions in proportion to its usable pixels. Returns the index of each block's first position,
    /// and at the end their total.
    /// </summary>
    private int[] ShareAmongBlocks(double positions)
    {
        var firstPosition = new int[_blocks.Length + 1];
        double pixelsSoFar = 0;
        for (int i = 0; i < _blocks.Length; i++)
        {
            pixelsSoFar += Sky.Usable[_blocks[i]];
            firstPosition[i + 1] = (int)Math.Round(pixelsSoFar * positions / _usablePixels);
        }

        return firstPosition;
    }

    /// <summary>Fills one batch, trying pixels in each block until it has its share of usable ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Place(int start, int end, int[] firstPosition, bool takesEveryPixel, Span<(int X, int Y)> positions)
    {
        var random = new RandomStream(_seed, "random pixels", start, _blocks.Length);
        int placed = 0;
        for (int i = start; i < end; i++)
        {
            int block = _blocks[i];
            int left = _map.LeftOf(block);
            int top = _map.TopOf(block);
            bool isAllUsable = Sky.Usable[block] == SurveyMap.PixelsPerBlock;
            int goal = firstPosition[i + 1] - firstPosition[start];
            for (int attempt = 0; placed < goal; attempt++)
            {
                int pixel = takesEveryPixel ? attempt : (int)(random.NextBits() >> ShiftToPixelOfBlock);
                int x = left + (pixel % SurveyMap.Block);
                int y = top + (pixel / SurveyMap.Block);
                if (isAllUsable || !float.IsNaN(Sky.UsableAt(x, y)))
                {
                    positions[placed] = (x, y);
                    placed++;
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadValues(int first, ReadOnlySpan<(int X, int Y)> positions)
    {
        Span<float> values = Values.AsSpan(first);
        for (int i = 0; i < positions.Length; i++)
        {
            values[i] = _map.Map.Pixels[positions[i].X, positions[i].Y];
        }
    }

    private double ClippedMean() => LaneSums.Valid(Values, _map.ClipLow, _map.ClipHigh).Clipped / Values.Length;
}
