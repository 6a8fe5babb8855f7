using System.Runtime.CompilerServices;

namespace StackLf;

/// <summary>Random positions on one map within the footprint, and the map's offset there.</summary>
internal sealed class RandomPixels
{
    private const int Chunk = 4096;
    private readonly MapSheet _sheet;
    private readonly int[] _blocks, _starts;
    private readonly int _seed;
    private readonly bool _everyPixel;

    /// <summary>Takes about <paramref name="wanted"/> positions, spread evenly over the blocks; every pixel once if there are no more than that.</summary>
    public RandomPixels(MapSheet sheet, int[] blocks, int wanted, int seed, RunContext context)
    {
        (_sheet, _blocks, _seed, _starts) = (sheet, blocks, seed, new int[blocks.Length + 1]);
        double pixels = 0, sum = 0, clipped = 0, passed = 0;
        foreach (int block in blocks)
        {
            (pixels, sum, clipped) = (pixels + sheet.Usable[block], sum + sheet.Sums[block], clipped + sheet.ClippedSums[block]);
        }

        _everyPixel = pixels <= wanted;
        for (int i = 0; i < blocks.Length; i++)
        {
            passed += sheet.Usable[blocks[i]];
            _starts[i + 1] = (int)(_everyPixel ? passed : passed * wanted / pixels);
        }

        // The mean over all pixels is what infinitely many random positions would give.
        Offset = pixels > 0 ? sum / pixels : 0;
        Values = new float[_starts[^1]];
        Visit((i, x, y) => Values[i] = sheet.Map.Pixels[x, y], context);

        // The sample's own mean is off by σ/√n, which every bin would share. Clipping lets that be measured despite rare bright sources.
        SampleError = Values.Length > 0 ? (LaneSums.Valid(Values, sheet.ClipLow, sheet.ClipHigh).Clipped / Values.Length) - (clipped / pixels) : 0;
    }

    public double Offset { get; }

    public double SampleError { get; }

    /// <summary>The pixels as read.</summary>
    public float[] Values { get; }

    /// <summary>Calls back, in parallel, with each position's index and pixel; the positions are the same every time.</summary>
    public void Visit(Action<int, int, int> visit, RunContext context) => context.ForBlocks(_blocks.Length, Chunk, (start, end) => VisitBlocks(start, end, visit));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void VisitBlocks(int start, int end, Action<int, int, int> visit)
    {
        const int Side = MapSheet.Block;
        var random = new RandomStream(_seed, "random pixels", start, _blocks.Length);
        for (int b = start; b < end; b++)
        {
            int left = _blocks[b] % _sheet.Across * Side, top = _blocks[b] / _sheet.Across * Side;
            bool full = _sheet.Usable[_blocks[b]] == Side * Side;
            for (int i = _starts[b], next = 0; i < _starts[b + 1];)
            {
                int at = _everyPixel ? next++ : (int)(random.NextBits() >> 56);
                if (full || !float.IsNaN(_sheet.UsableAt(left + (at % Side), top + (at / Side))))
                {
                    visit(i++, left + (at % Side), top + (at / Side));
                }
            }
        }
    }
}
