using StackLf.Footprints;

namespace StackLf.Photometry.Astrometry;

/// <summary>How a map's astrometric offset varies from place to place. Lengths are in arcseconds.</summary>
/// <param name="Rms">The rms distance of the galaxies' offsets from their mean.</param>
/// <param name="Largest">The greatest such distance.</param>
/// <param name="Error">The rms error of the offset at a place, along either axis.</param>
internal sealed record OffsetVariation(ShiftGrid Grid, double Rms, double Largest, double Error);
