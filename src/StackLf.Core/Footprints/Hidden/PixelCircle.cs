namespace StackLf.Footprints.Hidden;

/// <summary>A circle on a map's grid, in pixels.</summary>
internal readonly record struct PixelCircle(double X, double Y, double Radius)
{
    public bool Holds(double x, double y) => ((x - X) * (x - X)) + ((y - Y) * (y - Y)) <= Radius * Radius;
}
