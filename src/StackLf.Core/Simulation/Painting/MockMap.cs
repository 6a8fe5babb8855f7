using StackLf.Formats;

namespace StackLf.Simulation.Painting;

/// <summary>A mock's map of one band. Its first pixel begins at the field's corner, as in every other band.</summary>
/// <param name="Pixels">In Jy/beam; NaN where the map has no data.</param>
/// <param name="Filter">The one that the pixels have been through, if any.</param>
internal sealed record MockMap(MockBand Band, PixelGrid Pixels, MapFilter? Filter = null);
