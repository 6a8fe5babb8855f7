using System.Runtime.CompilerServices;
using StackLf.Sky;

namespace StackLf.Footprints;

/// <summary>
/// The pixels of one tile of a map that a survey leaves out: those outside the region, those whose sky an earlier
/// map holds, and those that a mask cuts. The default value leaves out none.
/// </summary>
internal readonly struct TileMask
{
    /// <summary>64 pixels, so that a row of the tile is the bits of one <see cref="ulong"/>.</summary>
    private const int Tile = SkyMap.Tile;

    /// <summary>A tile's sides may bulge beyond its corners.</summary>
    private const double RadiusMargin = 1.1;

    /// <summary>
    /// Another map's pixels may be stretched here, so a tile is looked for this many radii beyond it.
    /// </summary>
    private const double OverlapRadii = 2;

    private const double ArcsecPerDegree = 3600;

    /// <summary>A bit for each excluded pixel; null if the tile needs none.</summary>
    private readonly ulong[]? _rows;

    private TileMask(ulong[] rows) => _rows = rows;

    /// <summary>True only if no pixel is excluded, so that none needs to be tested.</summary>
    public bool IsClear => _rows is null;

    /// <summary>A bit for each excluded pixel in the tile's part of one of the map's rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong RowAt(int y) => _rows?[y % Tile] ?? 0;

    /// <summary>This mask with more pixels left out, given as a bit for each in every row.</summary>
    public TileMask With(IEnumerable<ulong> rows) =>
        new([.. _rows is null ? rows : rows.Zip(_rows, (added, own) => added | own)]);

    /// <summary>
    /// The mask of the tile whose first pixel is (left, top). Only a tile near the region's border or an earlier map is
    /// tested pixel by pixel.
    /// </summary>
    public static TileMask Of(
        Wcs wcs,
        int left,
        int top,
        IReadOnlyList<SurveyMap> earlier,
        IReadOnlyList<SkyRectangle>? region
    )
    {
        const double ToMiddle = (Tile - 1) / 2.0;
        SkyVector middle = wcs.ToSky(left + ToMiddle, top + ToMiddle);
        double radiusDeg = RadiusDeg(wcs, left, top, middle);

        bool isOnBorder = region is not null && region.Any(part => part.BorderIsNear(middle.Ra, middle.Dec, radiusDeg));
        if (!isOnBorder && IsOutside(region, middle))
        {
            return new TileMask([.. Enumerable.Repeat(ulong.MaxValue, Tile)]);
        }

        SkyMap[] overlapping = [.. earlier.Where(map => MayOverlap(map, middle, radiusDeg)).Select(map => map.Map)];
        if (!isOnBorder && overlapping.Length == 0)
        {
            return default;
        }

        return TestEachPixel(wcs, left, top, overlapping, isOnBorder ? region : null);
    }

    /// <summary>Takes the map's own pixel coordinates.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Excludes(int x, int y) => _rows is not null && (_rows[y % Tile] & BitOf(x % Tile)) != 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong BitOf(int column) => 1UL << column;

    /// <summary>The radius of a circle that holds the tile.</summary>
    private static double RadiusDeg(Wcs wcs, int left, int top, SkyVector middle)
    {
        SkyVector[] corners =
        [
            wcs.ToSky(left, top),
            wcs.ToSky(left + Tile, top),
            wcs.ToSky(left, top + Tile),
            wcs.ToSky(left + Tile, top + Tile),
        ];
        return RadiusMargin * corners.Max(corner => (corner - middle).Length) / SkyVector.Radian;
    }

    private static bool MayOverlap(SurveyMap other, SkyVector middle, double radiusDeg)
    {
        (double x, double y) = other.ToPixel(middle);
        double margin = OverlapRadii * radiusDeg * ArcsecPerDegree / other.Map.PixelArcsec;
        return x > -margin && x < other.Map.Width + margin && y > -margin && y < other.Map.Height + margin;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static TileMask TestEachPixel(
        Wcs wcs,
        int left,
        int top,
        SkyMap[] overlapping,
        IReadOnlyList<SkyRectangle>? region
    )
    {
        var rows = new ulong[Tile];
        for (int row = 0; row < Tile; row++)
        {
            for (int column = 0; column < Tile; column++)
            {
                SkyVector direction = wcs.ToSky(left + column, top + row);
                if (IsOutside(region, direction) || AnyHasData(overlapping, direction))
                {
                    rows[row] |= BitOf(column);
                }
            }
        }

        return new TileMask(rows);
    }

    /// <summary>Without a region, nothing is outside.</summary>
    public static bool IsOutside(IReadOnlyList<SkyRectangle>? region, SkyVector direction)
    {
        if (region is null)
        {
            return false;
        }

        double ra = direction.Ra;
        double dec = direction.Dec;
        for (int part = 0; part < region.Count; part++)
        {
            if (region[part].Contains(ra, dec))
            {
                return false;
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool AnyHasData(SkyMap[] maps, SkyVector direction)
    {
        foreach (SkyMap map in maps)
        {
            if (!float.IsNaN(map.At(direction)))
            {
                return true;
            }
        }

        return false;
    }
}
