using System.Numerics;
using System.Runtime.CompilerServices;
using StackLf.Sky;

namespace StackLf.Footprints.Masks;

/// <summary>
/// Finds the pixels of one tile of a map that lie in an area. Each pixel is judged at one point of its own, scattered
/// evenly over it. A pixel is then inside as often as a galaxy on it is, so the area has no bias however small the
/// holes are, and even if they line up with the pixels.
/// </summary>
/// <param name="alignment">Where the map's emission lies relative to the catalogue, whose sky the area is.</param>
internal sealed class TilePainter(Wcs wcs, MapAlignment alignment, int tileLeft, int tileTop)
{
    private const int Tile = SkyMap.Tile;

    /// <summary>A square that a border crosses is cut into four by four, down to single pixels.</summary>
    private const int Division = 4;

    /// <summary>Over 16 pixels of 6″, a flat grid is within about 0.01″ of the projection.</summary>
    private const int FlatSide = Tile / Division;

    /// <summary>A square's sides may bulge, and its pixels vary in size.</summary>
    private const double RadiusMargin = 1.1;

    /// <summary>The area as it is on this tile.</summary>
    public SkyArea Narrow(SkyArea area) => GridOf(0, 0, Tile).Narrow(area, 0, 0, Tile);

    /// <summary>For each row of the tile, a bit for each pixel inside an area from <see cref="Narrow"/>.</summary>
    public ulong[] Paint(SkyArea area)
    {
        var rows = new ulong[Tile];
        Paint(rows, area, grid: default, left: 0, top: 0, Tile);
        return rows;
    }

    /// <summary>Two numbers from 0 up to 1 that depend on the pixel alone, by the mixing step of SplitMix64.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (double X, double Y) PointInPixel(int x, int y)
    {
        const double PerUnit = 1.0 / (1L << 32);
        ulong bits = (((ulong)y << 32) + (ulong)x + 1) * 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        bits ^= bits >> 31;
        return (PerUnit * (uint)bits, PerUnit * (uint)(bits >> 32));
    }

    private static void Fill(ulong[] rows, int left, int top, int side)
    {
        ulong bits = ulong.MaxValue >> (Tile - side) << left;
        for (int row = top; row < top + side; row++)
        {
            rows[row] |= bits;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Paint(ulong[] rows, SkyArea area, in FlatGrid grid, int left, int top, int side)
    {
        if (area == SkyArea.Nothing)
        {
            return;
        }

        if (area == SkyArea.Everything)
        {
            Fill(rows, left, top, side);
            return;
        }

        int part = side / Division;
        for (int y = top; y < top + side; y += part)
        {
            for (int x = left; x < left + side; x += part)
            {
                if (part == 1)
                {
                    (double right, double down) = PointInPixel(tileLeft + x, tileTop + y);
                    rows[y] |= area.Contains(grid.At(x + right, y + down)) ? 1UL << x : 0;
                }
                else
                {
                    FlatGrid own = part == FlatSide ? GridOf(x, y, part) : grid;
                    Paint(rows, own.Narrow(area, x, y, part), own, x, y, part);
                }
            }
        }
    }

    /// <summary>The flat grid that touches the sky in the middle of a square.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private FlatGrid GridOf(int left, int top, int side)
    {
        double middleX = left + (side / 2.0);
        double middleY = top + (side / 2.0);

        // The WCS counts from the centre of the first pixel, half a pixel in from its corner.
        Vector2 shift = alignment.Variation?.At(tileLeft + middleX, tileTop + middleY) ?? default;
        double x = tileLeft + middleX - 0.5 - shift.X;
        double y = tileTop + middleY - 0.5 - shift.Y;
        SkyVector middle = wcs.ToSky(x, y);
        SkyVector alongX = wcs.ToSky(x + 1, y) - middle;
        SkyVector alongY = wcs.ToSky(x, y + 1) - middle;
        if ((alignment.East, alignment.North) != (0, 0))
        {
            middle = middle.Shifted(-alignment.East, -alignment.North);
        }

        double diagonal = Math.Max((alongX + alongY).Length, (alongX - alongY).Length);
        return new FlatGrid(middle - (middleX * alongX) - (middleY * alongY), alongX, alongY, diagonal);
    }

    /// <summary>Directions as a linear function of the distance in pixels from the tile's outer corner.</summary>
    /// <param name="Diagonal">Of a pixel, in radians; NaN beyond the edge of the projection.</param>
    private readonly record struct FlatGrid(SkyVector Corner, SkyVector AlongX, SkyVector AlongY, double Diagonal)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public SkyVector At(double x, double y) => Corner + (x * AlongX) + (y * AlongY);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public SkyArea Narrow(SkyArea area, int left, int top, int side)
        {
            double half = side / 2.0;
            var cap = new SkyCap(At(left + half, top + half), RadiusMargin * half * Diagonal);
            return double.IsNaN(Diagonal) ? area : area.Within(cap);
        }
    }
}
