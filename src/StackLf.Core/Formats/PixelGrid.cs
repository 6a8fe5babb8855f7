using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using StackLf.Numerics;

namespace StackLf.Formats;

/// <summary>
/// An image of floats, NaN where there are no data.
/// It is held in strips of whole rows, so that it may be larger than one array can be.
/// </summary>
internal sealed class PixelGrid
{
    // 64 MiB of floats.
    private const int MostPixelsPerStrip = 1 << 24;

    // 1 MiB of floats: worth a thread's while, and small enough to share out evenly.
    private const int PixelsPerBlock = 1 << 18;

    private readonly float[][] _strips;

    // A strip has a power of two of rows, so that finding a pixel takes a shift and a mask, not a division.
    private readonly int _log2RowsPerStrip;

    /// <summary>The pixels start undefined.</summary>
    public PixelGrid(int width, int height)
    {
        Width = width;
        Height = height;
        _log2RowsPerStrip = int.Log2(Math.Max(1, MostPixelsPerStrip / width));
        _strips = AllocateStrips(width, height, _log2RowsPerStrip);
    }

    public int Width { get; }

    public int Height { get; }

    /// <summary>How many rows make a convenient piece of parallel work.</summary>
    public int RowsPerBlock => RowsPerBlockOf(Width);

    public ref float this[int x, int y]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref _strips[y >> _log2RowsPerStrip][StartInStrip(y) + x];
    }

    public static int RowsPerBlockOf(int width) => Math.Max(1, PixelsPerBlock / width);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<float> Row(int y) => _strips[y >> _log2RowsPerStrip].AsSpan(StartInStrip(y), Width);

    /// <summary>The pixel, or NaN outside the image.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float At(int x, int y) => (uint)x < (uint)Width && (uint)y < (uint)Height ? this[x, y] : float.NaN;

    /// <summary>Sixteen pixels of a row from (x, y) on, with NaN beyond its end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector512<float> SixteenAt(int x, int y)
    {
        Span<float> rest = Row(y)[x..];
        return rest.Length >= Vector512<float>.Count ? Vector512.Create<float>(rest) : Padded(rest);
    }

    /// <summary>Adds to sixteen pixels of a row from (x, y) on, or to as many as it has left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddSixteen(int x, int y, Vector512<float> values)
    {
        Span<float> rest = Row(y)[x..];
        if (rest.Length >= Vector512<float>.Count)
        {
            (Vector512.Create<float>(rest) + values).CopyTo(rest);
            return;
        }

        for (int i = 0; i < rest.Length; i++)
        {
            rest[i] += values[i];
        }
    }

    /// <summary>The valid pixels of an even lattice over the image, in increasing order.</summary>
    public double[] SortedSample() => ImageRows.Of(this).SortedSample();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Vector512<float> Padded(ReadOnlySpan<float> few)
    {
        Span<float> sixteen = stackalloc float[Vector512<float>.Count];
        for (int i = 0; i < sixteen.Length; i++)
        {
            sixteen[i] = i < few.Length ? few[i] : float.NaN;
        }

        return Vector512.Create<float>(sixteen);
    }

    private static float[][] AllocateStrips(int width, int height, int log2RowsPerStrip)
    {
        int rowsPerStrip = 1 << log2RowsPerStrip;
        int lastStrip = (height - 1) >> log2RowsPerStrip;
        var strips = new float[lastStrip + 1][];
        for (int strip = 0; strip < strips.Length; strip++)
        {
            int rows = Math.Min(rowsPerStrip, height - (strip * rowsPerStrip));
            strips[strip] = LargeArray.Of<float>(rows * width);
        }

        return strips;
    }

    /// <summary>The index of a row's first pixel within its strip.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int StartInStrip(int y) => (y & ((1 << _log2RowsPerStrip) - 1)) * Width;
}
