using System.Buffers;
using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using StackLf.Formats.Fits.Tiles;
using StackLf.Foundation;

namespace StackLf.Formats.Fits;

/// <summary>
/// Reads a two-dimensional image, plain or tile-compressed, as physical values with NaN for undefined pixels.
/// </summary>
internal static class FitsImage
{
    /// <summary>Reads the image and multiplies it by <paramref name="factor"/>.</summary>
    public static PixelGrid Read(FitsUnit unit, double factor, RunContext context)
    {
        (int width, int height) = Size(unit);
        if (unit.IsCompressedImage)
        {
            return TiledImage.Open(unit, width, height, factor).Read(context);
        }

        return ReadPlain(unit, width, height, factor, context);
    }

    /// <summary>
    /// Opens an image that has the shape of <paramref name="model"/>, but for axes of length 1.
    /// Its file must stay open.
    /// </summary>
    public static ImageRows OpenLike(PixelGrid model, FitsUnit unit, RunContext context)
    {
        if (unit.IsCompressedImage)
        {
            return ImageRows.Of(Read(unit, 1, context));
        }

        (int bitpix, PixelScaling scaling) = CodingOf(unit, factor: 1);
        void ReadRow(int y, Span<float> row)
        {
            int rowBytes = row.Length * FitsStandard.BytesPerValue(bitpix);
            byte[] buffer = ArrayPool<byte>.Shared.Rent(rowBytes);
            unit.Source.Read(unit.DataOffset + ((long)y * rowBytes), buffer.AsSpan(0, rowBytes));
            Decode(buffer.AsSpan(0, rowBytes), bitpix, scaling, row);
            ArrayPool<byte>.Shared.Return(buffer);
        }

        return new ImageRows(model.Width, model.Height, ReadRow);
    }

    private static PixelGrid ReadPlain(FitsUnit unit, int width, int height, double factor, RunContext context)
    {
        var grid = new PixelGrid(width, height);
        (int bitpix, PixelScaling scaling) = CodingOf(unit, factor);
        context.ForBlocks(
            height,
            grid.RowsPerBlock,
            (firstRow, endRow) => ReadRows(unit, bitpix, scaling, grid, firstRow, endRow),
            "Reading " + Path.GetFileName(unit.Source.Path)
        );
        return grid;
    }

    private static (int Bitpix, PixelScaling Scaling) CodingOf(FitsUnit unit, double factor)
    {
        int bitpix = FitsFile.Bitpix(unit.Header, "BITPIX");
        var scaling = PixelScaling.From(unit.Header, factor);
        bool hasBlank = !FitsStandard.IsFloatingPoint(bitpix);
        return (bitpix, hasBlank ? scaling with { Blank = unit.Header.Integer("BLANK") } : scaling);
    }

    /// <summary>The size of the image, once it is known to be a plane that fits in memory.</summary>
    public static (int Width, int Height) Size(FitsUnit unit)
    {
        long[] shape = unit.Shape;
        RequirePlane(unit, shape);

        long width = shape[0];
        long height = shape[1];
        string path = unit.Source.Path;
        if (Math.Max(width, height) > Limits.ImageSide)
        {
            throw Limits.Exceeded(path, "The length of an image axis", Limits.ImageSide);
        }

        if (width * height > Limits.ImagePixels)
        {
            throw Limits.Exceeded(path, "The number of pixels", Limits.ImagePixels);
        }

        Limits.CheckMemory(path, (double)sizeof(float) * width * height);
        return ((int)width, (int)height);
    }

    /// <summary>Converts big-endian pixels. Infinities become NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Decode(ReadOnlySpan<byte> raw, int bitpix, PixelScaling scaling, Span<float> pixels)
    {
        if (bitpix == FitsStandard.BitpixSingle && scaling.Zero == 0 && BitConverter.IsLittleEndian)
        {
            DecodeSingles(raw, (float)scaling.Scale, pixels);
            return;
        }

        int bytesPerPixel = FitsStandard.BytesPerValue(bitpix);
        for (int i = 0; i < pixels.Length; i++)
        {
            pixels[i] = bitpix switch
            {
                FitsStandard.BitpixSingle => scaling.Apply((double)BigEndian.SingleAt(raw, i)),
                FitsStandard.BitpixDouble => scaling.Apply(BigEndian.DoubleAt(raw, i)),
                _ => scaling.Apply(BigEndian.IntegerAt(raw, i, bytesPerPixel)),
            };
        }
    }

    /// <summary>The usual map, single precision without an offset, a vector of pixels at a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void DecodeSingles(ReadOnlySpan<byte> raw, float scale, Span<float> pixels)
    {
        ReadOnlySpan<int> bigEndian = MemoryMarshal.Cast<byte, int>(raw);
        BinaryPrimitives.ReverseEndianness(bigEndian, MemoryMarshal.Cast<float, int>(pixels));

        var scales = new Vector<float>(scale);
        var noData = new Vector<float>(float.NaN);
        Span<Vector<float>> vectors = MemoryMarshal.Cast<float, Vector<float>>(pixels);
        foreach (ref Vector<float> vector in vectors)
        {
            Vector<float> scaled = vector * scales;
            vector = Vector.ConditionalSelect(Vector.IsFinite(scaled), scaled, noData);
        }

        Span<float> leftOver = pixels[(vectors.Length * Vector<float>.Count)..];
        foreach (ref float pixel in leftOver)
        {
            pixel = PixelScaling.FiniteOrNaN(pixel * scale);
        }
    }

    private static void ReadRows(
        FitsUnit unit,
        int bitpix,
        PixelScaling scaling,
        PixelGrid grid,
        int firstRow,
        int endRow
    )
    {
        int rowBytes = grid.Width * FitsStandard.BytesPerValue(bitpix);
        int blockBytes = (endRow - firstRow) * rowBytes;
        long blockOffset = unit.DataOffset + ((long)firstRow * rowBytes);

        byte[] buffer = ArrayPool<byte>.Shared.Rent(blockBytes);
        unit.Source.Read(blockOffset, buffer.AsSpan(0, blockBytes));
        for (int y = firstRow; y < endRow; y++)
        {
            ReadOnlySpan<byte> raw = buffer.AsSpan((y - firstRow) * rowBytes, rowBytes);
            Decode(raw, bitpix, scaling, grid.Row(y));
        }

        ArrayPool<byte>.Shared.Return(buffer);
    }

    private static void RequirePlane(FitsUnit unit, long[] shape)
    {
        bool isPlane = shape.Length >= 2 && !shape.Contains(0) && shape.Skip(2).All(length => length == 1);
        if (isPlane)
        {
            return;
        }

        string content = shape.Length == 0 ? "no image" : "an array of " + string.Join(" x ", shape);
        throw StackLfException.InFile(
            ErrorKind.Unsupported,
            unit.Source.Path,
            $"Unit {unit.Label} is {content}, and a map needs two axes (further ones of length 1).",
            "Choose another -Extension, or save the plane you want as its own image."
        );
    }
}
