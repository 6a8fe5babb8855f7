using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using StackLf.Sky;

namespace StackLf.ForwardModel.Response;

/// <summary>Turns an offset in pixels into a squared distance in arcsec²: r² = Xx·dx² + Xy·dx·dy + Yy·dy².</summary>
internal readonly record struct PixelMetric(float Xx, float Xy, float Yy)
{
    public static PixelMetric Of(Matrix2 toArcsec) =>
        new(
            Xx: (float)((toArcsec.A * toArcsec.A) + (toArcsec.C * toArcsec.C)),
            Xy: (float)(2 * ((toArcsec.A * toArcsec.B) + (toArcsec.C * toArcsec.D))),
            Yy: (float)((toArcsec.B * toArcsec.B) + (toArcsec.D * toArcsec.D))
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float DistanceSquared(float dx, float dy) => (((Xx * dx) + (Xy * dy)) * dx) + (Yy * dy * dy);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector512<float> DistancesSquared(Vector512<float> dx, Vector512<float> dy) =>
        (((Xx * dx) + (Xy * dy)) * dx) + (Yy * dy * dy);
}
