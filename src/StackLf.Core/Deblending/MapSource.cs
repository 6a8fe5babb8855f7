using System.Runtime.CompilerServices;
using StackLf.ForwardModel.Response;

namespace StackLf.Deblending;

/// <summary>A galaxy on a map's grid: its nearest pixel, and how far from that pixel's centre it lies.</summary>
/// <param name="IsRead">Whether its flux is read from this map.</param>
internal readonly record struct MapSource(int Row, int X, int Y, float Dx, float Dy, bool IsRead)
{
    /// <summary>The source at some pixel coordinates.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static MapSource At(int row, double x, double y, bool isRead)
    {
        int nearestX = (int)Math.Floor(x + 0.5);
        int nearestY = (int)Math.Floor(y + 0.5);
        return new MapSource(row, nearestX, nearestY, (float)(x - nearestX), (float)(y - nearestY), isRead);
    }

    /// <summary>To a pixel's centre, in arcsec².</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float DistanceSquaredTo(int x, int y, PixelMetric metric) => metric.DistanceSquared(x - X - Dx, y - Y - Dy);
}
