using System.Buffers;
using System.Runtime.CompilerServices;
using StackLf.Footprints;
using StackLf.Footprints.Hidden;
using StackLf.Foundation;
using StackLf.Numerics;
using StackLf.Photometry;
using StackLf.Sky;

namespace StackLf.Deblending;

/// <summary>
/// Every catalogued galaxy on or just off one map, sorted into square cells that run row by row. Work in this order
/// reads the map almost in sequence.
/// </summary>
internal sealed class MapSources
{
    /// <summary>A cell's side in pixels. Smaller cells would mostly be empty.</summary>
    public const int Side = 16;

    private const int RowsPerBlock = 1 << 13;

    private readonly int _across;
    private readonly int _down;
    private int[] _cellStarts = [];

    private MapSources(SkyMap map)
    {
        _across = (map.Width + Side - 1) / Side;
        _down = (map.Height + Side - 1) / Side;
    }

    public MapSource[] All { get; private set; } = [];

    /// <summary>The catalogue row of each source.</summary>
    public int[] CatalogRows { get; private set; } = [];

    /// <summary>The sources of each map.</summary>
    public static MapSources[] Of(PlacedGalaxies galaxies, RunContext context)
    {
        int count = galaxies.Columns.Count;
        var blocks = new MapSource[(count + RowsPerBlock - 1) / RowsPerBlock][][];
        context.ForBlocks(count, RowsPerBlock, (start, end) =>
            blocks[start / RowsPerBlock] = WithinReach(galaxies, start, end)
        );

        MapSources[] sources = Array.ConvertAll(galaxies.Maps, laid => new MapSources(laid.Map));
        context.For(sources.Length, map => sources[map].SortIntoCells(Array.ConvertAll(blocks, block => block[map])));
        return sources;
    }

    /// <summary>
    /// The row of cells that holds a row of pixels. The outermost cells also hold what is off the map.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int CellRowOf(int y) => Math.Clamp(y / Side, 0, _down - 1);

    /// <summary>Where in <see cref="All"/> those cells of a row lie that touch the pixels from left to right.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int Start, int End) InCellRow(int cellRow, int left, int right)
    {
        int first = cellRow * _across;
        return (_cellStarts[first + CellColumnOf(left)], _cellStarts[first + CellColumnOf(right) + 1]);
    }

    /// <summary>The same for all the cells that touch the rows of pixels from top to bottom.</summary>
    public (int Start, int End) InRows(int top, int bottom) =>
        (_cellStarts[CellRowOf(top) * _across], _cellStarts[(CellRowOf(bottom) + 1) * _across]);

    /// <summary>Where in <see cref="All"/> the sources lie whose nearest pixel is within a circle.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public List<int> Within(PixelCircle circle)
    {
        (double x, double y, double radius) = circle;
        List<int> near = [];
        for (int cellRow = CellRowOf((int)(y - radius)); cellRow <= CellRowOf((int)(y + radius)); cellRow++)
        {
            (int start, int end) = InCellRow(cellRow, (int)(x - radius), (int)(x + radius));
            for (int index = start; index < end; index++)
            {
                if (circle.Holds(All[index].X, All[index].Y))
                {
                    near.Add(index);
                }
            }
        }

        return near;
    }

    /// <summary>By map: the sources among some rows of the catalogue.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static MapSource[][] WithinReach(PlacedGalaxies galaxies, int start, int end)
    {
        SkyVector[] directions = ArrayPool<SkyVector>.Shared.Rent(end - start);
        for (int row = start; row < end; row++)
        {
            directions[row - start] = galaxies.Direction(row);
        }

        MapSource[] found = ArrayPool<MapSource>.Shared.Rent(end - start);
        var byMap = new MapSource[galaxies.Maps.Length][];
        for (int index = 0; index < byMap.Length; index++)
        {
            SurveyMap map = galaxies.Maps[index];
            double margin = Math.Max(1, map.Map.Beam.ReachArcsec * map.Beam.PixelsPerArcsec);
            int count = 0;
            for (int row = start; row < end; row++)
            {
                (double x, double y) = map.ToPixel(directions[row - start]);
                if (x > -margin && y > -margin && x < map.Map.Width - 1 + margin && y < map.Map.Height - 1 + margin)
                {
                    found[count++] = MapSource.At(row, x, y, isRead: galaxies.MapOf[row] == index);
                }
            }

            byMap[index] = found[..count];
        }

        ArrayPool<MapSource>.Shared.Return(found);
        ArrayPool<SkyVector>.Shared.Return(directions);
        return byMap;
    }

    /// <summary>A counting sort, straight from the blocks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SortIntoCells(MapSource[][] blocks)
    {
        _cellStarts = new int[(_across * _down) + 1];
        foreach (MapSource[] block in blocks)
        {
            foreach (MapSource source in block)
            {
                _cellStarts[CellOf(source) + 1]++;
            }
        }

        for (int cell = 1; cell < _cellStarts.Length; cell++)
        {
            _cellStarts[cell] += _cellStarts[cell - 1];
        }

        int[] next = [.. _cellStarts];
        All = LargeArray.Of<MapSource>(_cellStarts[^1]);
        CatalogRows = LargeArray.Of<int>(All.Length);
        foreach (MapSource[] block in blocks)
        {
            foreach (MapSource source in block)
            {
                int place = next[CellOf(source)]++;
                All[place] = source;
                CatalogRows[place] = source.Row;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int CellOf(MapSource source) => (CellRowOf(source.Y) * _across) + CellColumnOf(source.X);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int CellColumnOf(int x) => Math.Clamp(x / Side, 0, _across - 1);
}
