namespace StackLf.Footprints;

/// <summary>Where a map's emission lies relative to the catalogue's positions.</summary>
/// <param name="East">In arcseconds, over the whole map.</param>
/// <param name="Variation">What is added to that from place to place; null if nothing is.</param>
internal readonly record struct MapAlignment(double East, double North, ShiftGrid? Variation = null)
{
    public double Length => double.Hypot(East, North);
}
