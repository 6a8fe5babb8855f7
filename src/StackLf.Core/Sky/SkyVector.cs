using System.Runtime.CompilerServices;

namespace StackLf.Sky;

/// <summary>
/// A direction as the Cartesian vector (cos δ cos α, cos δ sin α, sin δ), which has no trouble at RA 0 or the poles.
/// </summary>
internal readonly record struct SkyVector(double X, double Y, double Z)
{
    /// <summary>The radians in one degree.</summary>
    public const double Radian = Math.PI / 180;

    public const double ArcsecPerDegree = 3600;

    /// <summary>4π steradians in square degrees.</summary>
    public const double FullSkyDeg2 = 4 * Math.PI / (Radian * Radian);

    public double Length => Math.Sqrt(Dot(this));

    /// <summary>In degrees, from 0 up to 360.</summary>
    public double Ra => Wrap(Math.Atan2(Y, X) / Radian);

    /// <summary>In degrees.</summary>
    public double Dec => Math.Atan2(Z, Math.Sqrt((X * X) + (Y * Y))) / Radian;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SkyVector operator +(SkyVector a, SkyVector b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SkyVector operator -(SkyVector a, SkyVector b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SkyVector operator *(double k, SkyVector a) => new(k * a.X, k * a.Y, k * a.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SkyVector FromDegrees(double ra, double dec)
    {
        (double sinRa, double cosRa) = Math.SinCos(ra * Radian);
        (double sinDec, double cosDec) = Math.SinCos(dec * Radian);
        return new SkyVector(cosDec * cosRa, cosDec * sinRa, sinDec);
    }

    /// <summary>The same angle within [0, 360). One that is already there keeps every bit.</summary>
    public static double Wrap(double degrees) => degrees is >= 0 and < 360 ? degrees : ((degrees % 360) + 360) % 360;

    /// <summary>The degrees in one of a unit of angle, named in lower case; null for any other name.</summary>
    public static double? DegreesIn(string unit) =>
        unit switch
        {
            "deg" or "degree" or "degrees" => 1,
            "arcmin" => 1 / 60.0,
            "arcsec" => 1 / ArcsecPerDegree,
            "mas" => 1 / (1000 * ArcsecPerDegree),
            "rad" or "radian" or "radians" => 1 / Radian,
            _ => null,
        };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Dot(SkyVector b) => (X * b.X) + (Y * b.Y) + (Z * b.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SkyVector Cross(SkyVector b) => new((Y * b.Z) - (Z * b.Y), (Z * b.X) - (X * b.Z), (X * b.Y) - (Y * b.X));

    /// <summary>The unit vectors that point east and north here.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (SkyVector East, SkyVector North) Compass()
    {
        // East is (−sin α, cos α, 0). At a pole α is taken as 0.
        double cosDec = Math.Sqrt((X * X) + (Y * Y));
        SkyVector east = cosDec == 0 ? new SkyVector(0, 1, 0) : new SkyVector(-Y / cosDec, X / cosDec, 0);
        SkyVector north = Cross(east);
        return (east, north);
    }

    /// <summary>This direction moved by a small angle in arcseconds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SkyVector Shifted(double eastArcsec, double northArcsec)
    {
        (SkyVector east, SkyVector north) = Compass();
        double eastRadians = eastArcsec * Radian / ArcsecPerDegree;
        double northRadians = northArcsec * Radian / ArcsecPerDegree;
        SkyVector moved = this + (eastRadians * east) + (northRadians * north);
        return 1 / moved.Length * moved;
    }
}
