using System.Buffers;
using StackLf.Foundation;
using StackLf.Numerics;

namespace StackLf.Formats;

/// <summary>
/// An image that is read a row at a time, from any thread. A map's other planes are as large as the map and are looked
/// at once, so they need not be in memory.
/// </summary>
internal sealed record ImageRows(int Width, int Height, ImageRows.RowReader Read)
{
    // 4096 pixels tell a map's typical level and spread at next to no cost.
    private const int SampleLatticeSide = 64;

    /// <param name="row">Receives as many pixels as the image is wide.</param>
    public delegate void RowReader(int y, Span<float> row);

    public static ImageRows Of(PixelGrid grid) => new(grid.Width, grid.Height, (y, row) => grid.Row(y).CopyTo(row));

    /// <summary>Reads every row, and hands each to <paramref name="visit"/>. The rows come in parallel.</summary>
    public void Visit(RowReader visit, RunContext context) =>
        context.ForBlocks(Height, PixelGrid.RowsPerBlockOf(Width), (start, end) =>
        {
            float[] buffer = ArrayPool<float>.Shared.Rent(Width);
            for (int y = start; y < end; y++)
            {
                Read(y, buffer.AsSpan(0, Width));
                visit(y, buffer.AsSpan(0, Width));
            }

            ArrayPool<float>.Shared.Return(buffer);
        });

    /// <summary>The valid pixels of an even lattice over the image, in increasing order.</summary>
    public double[] SortedSample()
    {
        List<double> sample = [];
        var row = new float[Width];
        for (int down = 0; down < SampleLatticeSide; down++)
        {
            Read(down * Height / SampleLatticeSide, row);
            for (int across = 0; across < SampleLatticeSide; across++)
            {
                float value = row[across * Width / SampleLatticeSide];
                if (!float.IsNaN(value))
                {
                    sample.Add(value);
                }
            }
        }

        return Statistics.Sorted(sample);
    }
}
