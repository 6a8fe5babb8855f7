using System.Runtime.CompilerServices;
using StackLf.Formats;
using StackLf.Foundation;
using StackLf.Numerics;
using StackLf.Sky;

namespace StackLf.Diagnostics;

/// <summary>Where a cut-out is taken, in pixel coordinates, and which of several sums it goes to.</summary>
internal readonly record struct CutoutPlace(int Sum, int Map, double X, double Y);

/// <summary>An image that cut-outs are taken from, and the level that is taken off them.</summary>
internal sealed record CutoutSource(PixelGrid Pixels, Wcs Wcs, double OffsetJy);

/// <summary>
/// Sums many cut-outs. It takes them in the order in which they lie on the maps, since waiting for the rows of
/// scattered ones takes five times as long as adding them.
/// </summary>
internal static class CutoutStacker
{
    /// <summary>Fixed, so that the sums do not depend on the threads.</summary>
    private const int PlacesPerBlock = 1 << 14;

    /// <summary>The places are sorted into squares of this many pixels a side.</summary>
    private const int Square = 32;

    public static CutoutSum[] Sum(
        CutoutPlace[] places,
        int sumCount,
        Func<int, CutoutSource> sourceOf,
        CutoutShape shape,
        RunContext context
    )
    {
        CutoutSum[] NewSums() => [.. Enumerable.Range(0, sumCount).Select(_ => new CutoutSum(shape))];

        CutoutSum[] totals = NewSums();
        foreach ((int map, int[] order) in InOrderOnMaps(places))
        {
            CutoutSource source = sourceOf(map);
            var byBlock = new CutoutSum[(order.Length + PlacesPerBlock - 1) / PlacesPerBlock][];
            [MethodImpl(MethodImplOptions.AggressiveOptimization)]
            void SumBlock(int start, int end)
            {
                CutoutSum[] sums = byBlock[start / PlacesPerBlock] = NewSums();
                foreach (int index in order.AsSpan(start..end))
                {
                    CutoutPlace place = places[index];
                    sums[place.Sum].Add(source.Pixels, source.Wcs, place.X, place.Y, source.OffsetJy);
                }
            }

            context.ForBlocks(order.Length, PlacesPerBlock, SumBlock);
            foreach ((CutoutSum total, CutoutSum part) in byBlock.SelectMany(totals.Zip))
            {
                total.Add(part);
            }
        }

        return totals;
    }

    /// <summary>For each map that has any, the indices of its places, by rows of squares.</summary>
    private static IEnumerable<(int Map, int[] Order)> InOrderOnMaps(CutoutPlace[] places)
    {
        int[] maps = Array.ConvertAll(places, place => place.Map);
        (int[] byMap, int[] starts) = CountingSort.Of(maps, maps.Max() + 1);
        for (int map = 0; map + 1 < starts.Length; map++)
        {
            int[] own = byMap[starts[map]..starts[map + 1]];
            if (own.Length > 0)
            {
                yield return (map, SortedBy(SortedBy(own, places, isByRow: false), places, isByRow: true));
            }
        }
    }

    /// <summary>A stable sort by the squares' rows or columns. A place that is NaN counts as the first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int[] SortedBy(int[] indices, CutoutPlace[] places, bool isByRow)
    {
        var squares = new int[indices.Length];
        for (int i = 0; i < indices.Length; i++)
        {
            double coordinate = isByRow ? places[indices[i]].Y : places[indices[i]].X;
            squares[i] = coordinate > 0 ? (int)(coordinate / Square) : 0;
        }

        return Rows.Pick(indices, CountingSort.Of(squares, squares.Max() + 1).Order);
    }
}
