using System.Runtime.CompilerServices;

namespace StackLf.Sky;

/// <summary>
/// Projects between native longitude and latitude (φ, θ) and the plane (x, y), all in radians
/// (Calabretta &amp; Greisen 2002, §5). NaN marks a point that has no image.
/// </summary>
/// <remarks>
/// <code>
/// zenithal: x = R sin φ, y = −R cos φ, with
///     TAN   R = cot θ
///     SIN   R = cos θ
///     ZEA   R = √(2 (1 − sin θ))
///     ARC   R = π/2 − θ
/// CAR       x = φ,       y = θ
/// SFL       x = φ cos θ, y = θ
/// </code>
/// A native direction is the vector (cos θ cos φ, cos θ sin φ, sin θ), so most of these need no trigonometry.
/// </remarks>
internal static class Projections
{
    /// <summary>Whether the reference point is the native pole; in the others it lies on the native equator.</summary>
    public static bool IsZenithal(this Projection projection) => projection is not (Projection.Car or Projection.Sfl);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (double X, double Y) ToPlane(this Projection projection, SkyVector native)
    {
        double sinTheta = native.Z;
        if (projection == Projection.Tan)
        {
            return sinTheta > 0 ? (native.Y / sinTheta, -native.X / sinTheta) : (double.NaN, double.NaN);
        }

        double cosTheta = Math.Sqrt((native.X * native.X) + (native.Y * native.Y));
        if (projection.IsZenithal())
        {
            double stretch = RadiusOverCosTheta(projection, sinTheta, cosTheta);
            return (stretch * native.Y, -stretch * native.X);
        }

        double phi = Math.Atan2(native.Y, native.X);
        double theta = Math.Atan2(sinTheta, cosTheta);
        double x = projection == Projection.Sfl ? phi * cosTheta : phi;
        return (x, theta);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SkyVector ToSphere(this Projection projection, double x, double y) =>
        projection.IsZenithal() ? ZenithalToSphere(projection, x, y) : CylindricalToSphere(projection, x, y);

    /// <summary>R / cos θ of SIN, ZEA and ARC.</summary>
    private static double RadiusOverCosTheta(Projection projection, double sinTheta, double cosTheta)
    {
        if (projection == Projection.Sin)
        {
            bool isOnNearSide = sinTheta >= 0;
            return isOnNearSide ? 1 : double.NaN;
        }

        if (projection == Projection.Zea)
        {
            return Math.Sqrt(2 / (1 + sinTheta));
        }

        // At the reference point the ratio is 0 / 0, and its limit is 1.
        bool isOffReference = cosTheta > 0 || sinTheta < 0;
        return isOffReference ? Math.Atan2(cosTheta, sinTheta) / cosTheta : 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static SkyVector ZenithalToSphere(Projection projection, double x, double y)
    {
        double radiusSquared = (x * x) + (y * y);
        double sinTheta;
        double cosThetaOverRadius;
        switch (projection)
        {
            case Projection.Tan:
                sinTheta = 1 / Math.Sqrt(1 + radiusSquared);
                cosThetaOverRadius = sinTheta;
                break;
            case Projection.Sin:
                sinTheta = Math.Sqrt(1 - radiusSquared);
                cosThetaOverRadius = 1;
                break;
            case Projection.Zea:
                sinTheta = 1 - (radiusSquared / 2);
                cosThetaOverRadius = Math.Sqrt(1 - (radiusSquared / 4));
                break;
            default:
                double radius = Math.Sqrt(radiusSquared);
                sinTheta = Math.Cos(radius);
                cosThetaOverRadius = radius <= Math.PI ? Sinc(radius) : double.NaN;
                break;
        }

        return new SkyVector(-y * cosThetaOverRadius, x * cosThetaOverRadius, sinTheta);
    }

    /// <summary>CAR and the pseudocylindrical SFL. Only CAR goes on beyond φ = ±π.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static SkyVector CylindricalToSphere(Projection projection, double x, double y)
    {
        double phi = projection == Projection.Sfl ? x / Math.Cos(y) : x;
        bool hasLatitude = Math.Abs(y) <= Math.PI / 2;
        bool hasLongitude = projection == Projection.Car || Math.Abs(phi) <= Math.PI;
        double theta = hasLatitude && hasLongitude ? y : double.NaN;
        return SkyVector.FromDegrees(phi / SkyVector.Radian, theta / SkyVector.Radian);
    }

    private static double Sinc(double angle) => angle == 0 ? 1 : Math.Sin(angle) / angle;
}
