using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using StackLf.Numerics;

namespace StackLf.Footprints.Hidden;

/// <summary>
/// The usable pixels of a map, without those that very bright sources hide. The offset, the foreground and the noise
/// are measured on these. Hidden pixels still count toward the survey's area, as their galaxies do toward its counts.
/// </summary>
internal sealed class ClearSky
{
    private const int Block = SurveyMap.Block;

    /// <summary>Per block: 0 for a clear pixel and NaN for a hidden one; null if all are clear.</summary>
    private readonly float[]?[] _veils;

    private ClearSky(SurveyMap map, float[]?[] veils)
    {
        Map = map;
        _veils = veils;
        Usable = map.Usable;
        Sums = map.Sums;
        ClippedSums = map.ClippedSums;
    }

    public SurveyMap Map { get; }

    /// <summary>Per block: the number of its clear pixels.</summary>
    public short[] Usable { get; private init; }

    /// <summary>Per block: the sum of its clear pixels.</summary>
    public double[] Sums { get; private init; }

    /// <summary>Per block: the same sum, clipped as <see cref="SurveyMap.ClippedSums"/> is.</summary>
    public double[] ClippedSums { get; private init; }

    public bool HidesAny => _veils.Length > 0;

    public static ClearSky Of(SurveyMap map, IReadOnlyList<PixelCircle> hidden)
    {
        if (hidden.Count == 0)
        {
            return new ClearSky(map, []);
        }

        var sky = new ClearSky(map, new float[map.BlockCount][])
        {
            Usable = [.. map.Usable],
            Sums = [.. map.Sums],
            ClippedSums = [.. map.ClippedSums],
        };
        foreach (PixelCircle circle in hidden)
        {
            sky.Hide(circle);
        }

        for (int block = 0; block < map.BlockCount; block++)
        {
            if (sky._veils[block] is not null)
            {
                sky.Tally(block);
            }
        }

        return sky;
    }

    /// <summary>The mean of the clear pixels in some blocks; 0 if there are none.</summary>
    public double MeanOver(ReadOnlySpan<int> blocks)
    {
        double pixels = 0;
        double sum = 0;
        foreach (int block in blocks)
        {
            pixels += Usable[block];
            sum += Sums[block];
        }

        return pixels > 0 ? sum / pixels : 0;
    }

    /// <summary>For a pixel of the map.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Hides(int x, int y) => VeilAt(x, y) is { } veil && float.IsNaN(veil[PlaceInBlock(x, y)]);

    /// <summary>Sets the hidden pixels to NaN in a copy of part of a row, which starts at (left, y).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void BlankHidden(Span<float> pixels, int left, int y)
    {
        int end = left + pixels.Length;
        for (int first = left - (left % Block); first < end; first += Block)
        {
            if (VeilAt(first, y) is { } veil)
            {
                for (int x = Math.Max(left, first); x < Math.Min(end, first + Block); x++)
                {
                    pixels[x - left] += veil[PlaceInBlock(x, y)];
                }
            }
        }
    }

    /// <summary>The pixel if it is clear, else NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float UsableAt(int x, int y)
    {
        float pixel = Map.UsableAt(x, y);
        return float.IsNaN(pixel) || Hides(x, y) ? float.NaN : pixel;
    }

    /// <summary>One row of a block, which starts at (left, y), with NaN for the pixels that are not clear.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector512<float> UsableInBlock(int left, int y)
    {
        Vector512<float> pixels = Map.UsableInBlock(left, y);
        return VeilAt(left, y) is { } veil ? pixels + Vector512.Create(veil, PlaceInBlock(left, y)) : pixels;
    }

    private static int PlaceInBlock(int x, int y) => (y % Block * Block) + (x % Block);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float[]? VeilAt(int x, int y) => HidesAny ? _veils[Map.BlockOf(x, y)] : null;

    private void Hide(PixelCircle circle)
    {
        int right = Math.Min(Map.Map.Width - 1, (int)(circle.X + circle.Radius));
        int bottom = Math.Min(Map.Map.Height - 1, (int)(circle.Y + circle.Radius));
        for (int y = Math.Max(0, (int)(circle.Y - circle.Radius)); y <= bottom; y++)
        {
            for (int x = Math.Max(0, (int)(circle.X - circle.Radius)); x <= right; x++)
            {
                if (circle.Holds(x, y))
                {
                    float[] veil = _veils[Map.BlockOf(x, y)] ??= new float[SurveyMap.PixelsPerBlock];
                    veil[PlaceInBlock(x, y)] = float.NaN;
                }
            }
        }
    }

    private void Tally(int block)
    {
        int top = Map.TopOf(block);
        int rows = Math.Min(Block, Map.Map.Height - top);
        var values = new float[rows * Block];
        for (int row = 0; row < rows; row++)
        {
            UsableInBlock(Map.LeftOf(block), top + row).CopyTo(values, row * Block);
        }

        (int count, double sum, double clippedSum) = LaneSums.Valid(values, Map.ClipLow, Map.ClipHigh);
        Sums[block] = sum;
        ClippedSums[block] = clippedSum;
        Usable[block] = (short)count;
    }
}
