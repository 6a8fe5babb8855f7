using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using StackLf.Formats;
using StackLf.Numerics;
using StackLf.Sky;

namespace StackLf.Diagnostics;

/// <summary>A sum of cut-outs, each turned north up and read at the nearest pixels, as the stack itself is.</summary>
internal sealed class CutoutSum
{
    private const int Lanes = 8;

    private readonly CutoutShape _shape;

    /// <summary>
    /// A row's length in the arrays: whole vectors, whose lanes beyond the cut-out are never looked at.
    /// </summary>
    private readonly int _stride;

    private readonly double[] _sums;

    /// <summary>Per pixel: the cut-outs that have no data there.</summary>
    private readonly double[] _blanks;

    private int _count;

    public CutoutSum(CutoutShape shape)
    {
        _shape = shape;
        _stride = (shape.Size + Lanes - 1) / Lanes * Lanes;
        _sums = new double[shape.Size * _stride];
        _blanks = new double[_sums.Length];
    }

    /// <summary>The mean image of all the cut-outs in some sums; NaN where none has data.</summary>
    public static double[] Mean(CutoutSum[] parts)
    {
        var total = new CutoutSum(parts[0]._shape);
        Array.ForEach(parts, total.Add);
        int size = total._shape.Size;
        var image = new double[size * size];
        for (int pixel = 0; pixel < image.Length; pixel++)
        {
            int place = (pixel / size * total._stride) + (pixel % size);
            image[pixel] = total._sums[place] / (total._count - total._blanks[place]);
        }

        return image;
    }

    public void Add(CutoutSum other)
    {
        LaneSums.Add(_sums, 1, other._sums);
        LaneSums.Add(_blanks, 1, other._blanks);
        _count += other._count;
    }

    /// <summary>Adds the cut-out around pixel coordinates (x, y), less the map's offset.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(PixelGrid pixels, Wcs wcs, double x, double y, double offsetJy)
    {
        // Where one pixel of the cut-out to the west, and one to the north, lead on the map.
        SkyVector centre = wcs.ToSky(x, y);
        (double westX, double westY) = wcs.ToPixel(centre.Shifted(-_shape.PixelArcsec, 0));
        (double northX, double northY) = wcs.ToPixel(centre.Shifted(0, _shape.PixelArcsec));
        (double X, double Y) step = (westX - x, westY - y);

        int radius = _shape.Radius;
        for (int row = 0; row <= 2 * radius; row++)
        {
            double eastX = x + ((row - radius) * (northX - x)) - (radius * step.X);
            double eastY = y + ((row - radius) * (northY - y)) - (radius * step.Y);
            (int X, int Y) first = (Wcs.Nearest(eastX), Wcs.Nearest(eastY));
            (int X, int Y) last = (
                Wcs.Nearest(eastX + (2 * radius * step.X)),
                Wcs.Nearest(eastY + (2 * radius * step.Y))
            );

            // The rows of most maps run along those of the cut-out, whose pixels then lie side by side.
            bool isOnMap = first.X >= 0 && first.X <= pixels.Width - _stride && first.Y >= 0 && first.Y < pixels.Height;
            if (isOnMap && last == (first.X + (2 * radius), first.Y))
            {
                AddSideBySide(row, pixels.Row(first.Y).Slice(first.X, _stride), offsetJy);
            }
            else
            {
                AddOneByOne(row, pixels, (eastX, eastY), step, offsetJy);
            }
        }

        _count++;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddSideBySide(int row, ReadOnlySpan<float> values, double offsetJy)
    {
        ReadOnlySpan<Vector256<float>> eights = MemoryMarshal.Cast<float, Vector256<float>>(values);
        Span<Vector512<double>> sums = MemoryMarshal.Cast<double, Vector512<double>>(
            _sums.AsSpan(row * _stride, _stride)
        );
        for (int i = 0; i < eights.Length; i++)
        {
            Vector512<double> above = Vector512.WidenLower(eights[i].ToVector512Unsafe()) - Vector512.Create(offsetJy);
            if (!Vector512.EqualsAll(above, above))
            {
                Vector512<double> isBlank = Vector512.IsNaN(above);
                Span<double> blanks = _blanks.AsSpan((row * _stride) + (i * Lanes));
                (Vector512.Create<double>(blanks) + (Vector512<double>.One & isBlank)).CopyTo(blanks);
                above &= ~isBlank;
            }

            sums[i] += above;
        }
    }

    /// <param name="east">Where the row begins on the map.</param>
    /// <param name="step">Where one pixel to the west leads.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddOneByOne(
        int row,
        PixelGrid pixels,
        (double X, double Y) east,
        (double X, double Y) step,
        double offsetJy
    )
    {
        for (int i = 0; i < _shape.Size; i++)
        {
            float value = pixels.At(Wcs.Nearest(east.X + (i * step.X)), Wcs.Nearest(east.Y + (i * step.Y)));
            if (float.IsNaN(value))
            {
                _blanks[(row * _stride) + i]++;
            }
            else
            {
                _sums[(row * _stride) + i] += value - offsetJy;
            }
        }
    }
}
