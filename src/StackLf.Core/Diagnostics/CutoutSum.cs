using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using StackLf.Formats;
using StackLf.Sky;

namespace StackLf.Diagnostics;

/// <summary>A sum of cut-outs, each turned north up and read at the nearest pixels, as the stack itself is.</summary>
internal sealed class CutoutSum(CutoutShape shape)
{
    private readonly double[] _sums = new double[shape.PixelCount];

    /// <summary>Per pixel: the cut-outs that have data there.</summary>
    private readonly double[] _counts = new double[shape.PixelCount];

    /// <summary>The mean image of all the cut-outs in some sums; NaN where none has data.</summary>
    public static double[] Mean(CutoutSum[] parts)
    {
        var image = new double[parts[0]._sums.Length];
        for (int pixel = 0; pixel < image.Length; pixel++)
        {
            double sum = 0;
            double count = 0;
            foreach (CutoutSum part in parts)
            {
                sum += part._sums[pixel];
                count += part._counts[pixel];
            }

            image[pixel] = sum / count;
        }

        return image;
    }

    /// <summary>Adds the cut-out around pixel coordinates (x, y), less the map's offset.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(PixelGrid pixels, Wcs wcs, double x, double y, double offsetJy)
    {
        // Where one pixel of the cut-out to the west, and one to the north, lead on the map.
        SkyVector centre = wcs.ToSky(x, y);
        (double westX, double westY) = wcs.ToPixel(centre.Shifted(-shape.PixelArcsec, 0));
        (double northX, double northY) = wcs.ToPixel(centre.Shifted(0, shape.PixelArcsec));

        int radius = shape.Radius;
        for (int north = -radius; north <= radius; north++)
        {
            double rowX = x + (north * (northX - x));
            double rowY = y + (north * (northY - y));
            AddRow(pixels, (rowX, rowY), (westX - x, westY - y), offsetJy, firstPixel: (north + radius) * shape.Size);
        }
    }

    /// <summary>One row of the cut-out, from east to west.</summary>
    /// <param name="middle">Where its middle lies on the map.</param>
    /// <param name="step">Where one pixel to the west leads.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddRow(
        PixelGrid pixels,
        (double X, double Y) middle,
        (double X, double Y) step,
        double offsetJy,
        int firstPixel
    )
    {
        int radius = shape.Radius;
        Span<double> sums = _sums.AsSpan(firstPixel, shape.Size);
        Span<double> counts = _counts.AsSpan(firstPixel, shape.Size);

        // The rows of most maps run along those of the cut-out, whose pixels then lie side by side.
        (int X, int Y) east = (Wcs.Nearest(middle.X - (radius * step.X)), Wcs.Nearest(middle.Y - (radius * step.Y)));
        (int X, int Y) west = (Wcs.Nearest(middle.X + (radius * step.X)), Wcs.Nearest(middle.Y + (radius * step.Y)));
        bool isOnMap = east.X >= 0 && west.X < pixels.Width && east.Y >= 0 && east.Y < pixels.Height;
        if (isOnMap && east.Y == west.Y && west.X - east.X == 2 * radius)
        {
            AddSideBySide(pixels.Row(east.Y).Slice(east.X, sums.Length), offsetJy, sums, counts);
            return;
        }

        for (int i = 0; i < sums.Length; i++)
        {
            int toWest = i - radius;
            float value = pixels.At(
                Wcs.Nearest(middle.X + (toWest * step.X)),
                Wcs.Nearest(middle.Y + (toWest * step.Y))
            );
            if (!float.IsNaN(value))
            {
                sums[i] += value - offsetJy;
                counts[i]++;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddSideBySide(
        ReadOnlySpan<float> values,
        double offsetJy,
        Span<double> sums,
        Span<double> counts
    )
    {
        int lanes = Vector256<double>.Count;
        int i = 0;
        for (; i + lanes <= values.Length; i += lanes)
        {
            Vector256<double> four = Vector256.WidenLower(Vector128.Create(values[i..]).ToVector256Unsafe());
            Vector256<double> hasData = ~Vector256.IsNaN(four);
            (Vector256.Create<double>(sums[i..]) + ((four - Vector256.Create(offsetJy)) & hasData)).CopyTo(sums[i..]);
            (Vector256.Create<double>(counts[i..]) + (Vector256<double>.One & hasData)).CopyTo(counts[i..]);
        }

        for (; i < values.Length; i++)
        {
            if (!float.IsNaN(values[i]))
            {
                sums[i] += values[i] - offsetJy;
                counts[i]++;
            }
        }
    }
}
