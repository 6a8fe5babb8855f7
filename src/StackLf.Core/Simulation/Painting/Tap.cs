using System.Numerics;
using System.Runtime.CompilerServices;
using StackLf.Formats;
using StackLf.Foundation;

namespace StackLf.Simulation.Painting;

/// <summary>One weight of a symmetric kernel, at (Dx, Dy) pixels from its centre.</summary>
internal readonly record struct Tap(int Dx, int Dy, float Weight)
{
    /// <summary>Fills <paramref name="result"/> with the convolved image, which is zero beyond its edges.</summary>
    public static void Convolve(
        PixelGrid image,
        List<Tap> kernel,
        PixelGrid result,
        string activity,
        RunContext context
    ) => context.For(result.Height, row => ConvolveRow(image, row, kernel, result.Row(row)), activity);

    private static void ConvolveRow(PixelGrid image, int row, List<Tap> kernel, Span<float> result)
    {
        result.Clear();
        foreach (Tap tap in kernel)
        {
            int sourceRow = row + tap.Dy;
            int overlap = image.Width - Math.Abs(tap.Dx);
            if (sourceRow >= 0 && sourceRow < image.Height && overlap > 0)
            {
                Span<float> sums = result.Slice(Math.Max(0, -tap.Dx), overlap);
                AddScaled(sums, image.Row(sourceRow).Slice(Math.Max(0, tap.Dx), overlap), tap.Weight);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddScaled(Span<float> sums, ReadOnlySpan<float> values, float factor)
    {
        int i = 0;
        for (; i <= sums.Length - Vector<float>.Count; i += Vector<float>.Count)
        {
            Vector<float> sum = new Vector<float>(sums[i..]) + (factor * new Vector<float>(values[i..]));
            sum.CopyTo(sums[i..]);
        }

        for (; i < sums.Length; i++)
        {
            sums[i] += factor * values[i];
        }
    }
}
