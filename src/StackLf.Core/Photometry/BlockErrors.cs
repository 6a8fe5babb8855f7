using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using StackLf.Footprints;
using StackLf.Formats;
using StackLf.Foundation;
using StackLf.Foundation.Running;

namespace StackLf.Photometry;

/// <summary>
/// A map's instrument noise, block by block. An error plane that was made from the scatter of the samples rises on
/// sources, so a pixel's own error would tell of its flux; the median of its block tells only of the depth.
/// </summary>
internal static class BlockErrors
{
    /// <summary>Every third pixel along each axis is enough for a median.</summary>
    private const int Stride = 3;

    /// <summary>In Jy/beam, NaN for a block without data. Empty if the map has no error plane.</summary>
    public static float[] Of(SurveyMap map, RunContext context) =>
        map.Map.MeasureErrors(plane => Medians(map, plane, context), context) ?? [];

    private static float[] Medians(SurveyMap map, ImageRows plane, RunContext context)
    {
        var errors = new float[map.BlockCount];
        var strips = new Spares<float[]>(() => new float[SurveyMap.Block * plane.Width]);
        void MeasureRowOfBlocks(int down, float[] strip)
        {
            int top = down * SurveyMap.Block;
            int rows = Math.Min(SurveyMap.Block, plane.Height - top);
            for (int row = 0; row < rows; row++)
            {
                plane.Read(top + row, strip.AsSpan(row * plane.Width, plane.Width));
            }

            FillMedians(strip.AsSpan(0, rows * plane.Width), plane.Width, errors.AsSpan(down * map.Across, map.Across));
        }

        context.For(map.Down, down => strips.Use(strip => MeasureRowOfBlocks(down, strip)));
        return errors;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void FillMedians(ReadOnlySpan<float> strip, int width, Span<float> medians)
    {
        Span<float> values = stackalloc float[SurveyMap.PixelsPerBlock];
        for (int block = 0; block < medians.Length; block++)
        {
            int count = Gather(strip, width, block * SurveyMap.Block, Stride, values);
            count = count > 0 ? count : Gather(strip, width, block * SurveyMap.Block, stride: 1, values);
            medians[block] = count > 0 ? UpperMedian(values, count) : float.NaN;
        }
    }

    /// <summary>Lists a block's valid values, and returns their number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Gather(ReadOnlySpan<float> strip, int width, int left, int stride, Span<float> values)
    {
        int count = 0;
        int right = Math.Min(width, left + SurveyMap.Block);
        for (int row = 0; row < strip.Length; row += stride * width)
        {
            for (int x = left; x < right; x += stride)
            {
                values[count] = strip[row + x];
                count += float.IsNaN(values[count]) ? 0 : 1;
            }
        }

        return count;
    }

    /// <summary>
    /// The largest value that has no more than half of them below it. Counting those is quicker than sorting so few.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float UpperMedian(Span<float> values, int count)
    {
        int lanes = Vector512<float>.Count;
        Span<float> padded = values[..((count + lanes - 1) / lanes * lanes)];
        padded[count..].Fill(float.PositiveInfinity);
        float median = float.NegativeInfinity;
        foreach (float value in values[..count])
        {
            int below = 0;
            foreach (Vector512<float> others in MemoryMarshal.Cast<float, Vector512<float>>(padded))
            {
                below += BitOperations.PopCount(
                    Vector512.LessThan(others, Vector512.Create(value)).ExtractMostSignificantBits()
                );
            }

            median = float.MaxNative(median, below <= count / 2 ? value : median);
        }

        return median;
    }
}
