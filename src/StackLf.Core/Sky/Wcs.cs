using System.Runtime.CompilerServices;

namespace StackLf.Sky;

/// <summary>
/// Converts between ICRS directions and pixel coordinates, in which the first pixel's centre is (0, 0).
/// The steps are those of Calabretta &amp; Greisen 2002, §2: a linear transformation from pixels to the plane
/// of projection, the projection onto the native sphere, and a rotation from there to the sky.
/// </summary>
internal sealed class Wcs
{
    private readonly Rotation _skyToNative;
    private readonly Matrix2 _pixelToPlane;
    private readonly Matrix2 _planeToPixel;
    private readonly double _referenceX;
    private readonly double _referenceY;

    /// <summary>The plane's x at the middle of the image, in radians.</summary>
    private readonly double _middlePlaneX;

    /// <param name="pixelToPlane">Pixel offsets to (longitude, latitude) plane coordinates in radians.</param>
    /// <param name="referenceX">The reference pixel, counted from 0.</param>
    public Wcs(
        Projection projection,
        Rotation skyToNative,
        Matrix2 pixelToPlane,
        double referenceX,
        double referenceY,
        int width,
        int height
    )
    {
        Projection = projection;
        _skyToNative = skyToNative;
        _pixelToPlane = pixelToPlane;
        _planeToPixel = pixelToPlane.Inverse;
        _referenceX = referenceX;
        _referenceY = referenceY;
        _middlePlaneX = pixelToPlane.Apply((width / 2.0) - referenceX, (height / 2.0) - referenceY).X;
    }

    public Projection Projection { get; }

    /// <summary>The area of a pixel at the reference point.</summary>
    public double PixelArcsec2
    {
        get
        {
            const double ArcsecPerRadian = SkyVector.ArcsecPerDegree / SkyVector.Radian;
            double steradians = Math.Abs(_pixelToPlane.Determinant);
            return steradians * Math.Pow(ArcsecPerRadian, 2);
        }
    }

    /// <summary>Pixel offsets to radians on the sky, at the reference point.</summary>
    public Matrix2 Scale => _pixelToPlane;

    /// <summary>The index of the pixel that holds a coordinate; negative for NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Nearest(double coordinate) => coordinate >= -0.5 ? (int)(coordinate + 0.5) : -1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double X, double Y) ToPixel(SkyVector direction)
    {
        SkyVector native = _skyToNative.Apply(direction);
        (double planeX, double planeY) = Projection.ToPlane(native);
        if (Projection == Projection.Car)
        {
            // A map may lie more than 180° from its reference point; take the turn nearest to it.
            double turns = Math.Round((_middlePlaneX - planeX) / Math.Tau);
            planeX += Math.Tau * turns;
        }

        (double offsetX, double offsetY) = _planeToPixel.Apply(planeX, planeY);
        return (offsetX + _referenceX, offsetY + _referenceY);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SkyVector ToSky(double x, double y)
    {
        (double planeX, double planeY) = _pixelToPlane.Apply(x - _referenceX, y - _referenceY);
        SkyVector native = Projection.ToSphere(planeX, planeY);
        return _skyToNative.Undo(native);
    }

    /// <summary>The steps on the sphere, in radians, of one pixel along each axis.</summary>
    public (SkyVector AlongX, SkyVector AlongY) Steps(double x, double y)
    {
        SkyVector alongX = ToSky(x + 0.5, y) - ToSky(x - 0.5, y);
        SkyVector alongY = ToSky(x, y + 0.5) - ToSky(x, y - 0.5);
        return (alongX, alongY);
    }

    /// <summary>The true solid angle of the pixel at a position; 0 beyond the projection's edge.</summary>
    public double PixelDeg2(double x, double y)
    {
        (SkyVector alongX, SkyVector alongY) = Steps(x, y);
        double steradians = alongX.Cross(alongY).Length;
        double deg2 = steradians / (SkyVector.Radian * SkyVector.Radian);
        return double.IsFinite(deg2) ? deg2 : 0;
    }
}
