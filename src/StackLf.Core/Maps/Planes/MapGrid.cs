using StackLf.Formats.Fits;
using StackLf.Sky;

namespace StackLf.Maps.Planes;

/// <summary>The size and the WCS of a map, which its masks and its errors must share.</summary>
internal sealed record MapGrid(int Width, int Height, Wcs Wcs)
{
    /// <summary>How far another image's corners may lie from the map's, in pixels.</summary>
    private const double Tolerance = 0.1;

    public bool Holds(FitsUnit image) => HasSizeOf(image) && !HasAnotherWcs(image);

    /// <param name="what">What the image is, such as "mask".</param>
    public void Require(FitsUnit image, string what)
    {
        if (!Holds(image))
        {
            throw StackLfException.InFile(
                ErrorKind.InvalidFile,
                image.Source.Path,
                $"The {what} ({string.Join(" x ", image.Shape)} pixels) is not on the same grid "
                    + Inv($"as the map ({Width} x {Height})")
                    + (HasSizeOf(image) ? ": its WCS puts it elsewhere." : "."),
                $"Use the {what} made for this map and band, or reproject it."
            );
        }
    }

    /// <summary>Three corners fix a grid. An image without a WCS is taken to share the map's.</summary>
    public bool HasAnotherWcs(FitsUnit image)
    {
        if (!WcsAxes.AreCelestial(image.Header))
        {
            return false;
        }

        Wcs other = WcsReader.Read(image.Header, Width, Height);
        return IsDisplaced(other, 0, 0) || IsDisplaced(other, Width - 1, 0) || IsDisplaced(other, 0, Height - 1);
    }

    private bool HasSizeOf(FitsUnit image)
    {
        long[] shape = [Width, Height];
        return image.SqueezedShape.SequenceEqual(shape.Where(length => length != 1));
    }

    /// <summary>False for a pixel beyond the edge of the projection, which has no place to compare.</summary>
    private bool IsDisplaced(Wcs other, int x, int y)
    {
        SkyVector direction = other.ToSky(x, y);
        (double mapX, double mapY) = Wcs.ToPixel(direction);
        bool agrees = Math.Abs(mapX - x) + Math.Abs(mapY - y) <= Tolerance;
        return double.IsFinite(direction.Length) && !agrees;
    }
}
