using StackLf.ForwardModel.Response;

namespace StackLf.Photometry.Astrometry;

/// <summary>Where a map's emission lies relative to the galaxies' positions, in arcseconds.</summary>
/// <param name="Error">Along either axis; NaN if the galaxies do not show the offset.</param>
internal readonly record struct MapOffset(double East, double North, double Error)
{
    /// <summary>Noise alone passes this once in 90 maps.</summary>
    private const double SignificantSigmas = 3;

    public static MapOffset Unknown { get; } = new(0, 0, double.NaN);

    /// <summary>Null if one offset serves the whole map.</summary>
    public OffsetVariation? Variation { get; init; }

    /// <summary>
    /// The share of the map on which the galaxies show next to no emission, as in a tile that is far off.
    /// </summary>
    public double DarkShare { get; init; }

    public double Length => double.Hypot(East, North);

    public bool IsSignificant => Length > SignificantSigmas * Error;

    /// <summary>This offset, or none if it may be noise.</summary>
    public MapOffset IfSignificant => IsSignificant ? this : default;

    /// <summary>
    /// The share of a point source's flux that is lost without any correction: 1 − B(d) / B(0), for the rms d of the
    /// offset and its variation, as far as they are significant.
    /// </summary>
    public double FluxLoss(IBeam beam) => LossAt(double.Hypot(IfSignificant.Length, Variation?.Rms ?? 0), beam);

    /// <summary>The loss after the correction, at the rms offset that its error allows: √(d² + 2σ²).</summary>
    public double LikelyFluxLoss(IBeam beam)
    {
        double error = Variation?.Error ?? Error;
        return double.IsNaN(error) ? 0 : LossAt(double.Hypot(Length, Math.Sqrt(2) * error), beam);
    }

    private static double LossAt(double distance, IBeam beam) => 1 - (beam.At(distance) / beam.At(0));
}
