namespace StackLf.Photometry.Astrometry;

/// <summary>The moments of the map within a Gaussian window, with distances in units of the window's σ.</summary>
/// <param name="Flux">Σ w (pixel − mean).</param>
/// <param name="East">Σ w (pixel − mean) · distance to the east.</param>
/// <param name="Spread">Σ w (pixel − mean) · r² / 2.</param>
internal readonly record struct WindowMoments(double Flux, double East, double North, double Spread)
{
    /// <summary>The significance that a stacked source needs for its centre to mean anything.</summary>
    private const double DetectionSigmas = 4;

    /// <summary>Far from the source the slope vanishes, and Newton's step would run away.</summary>
    private const double LeastSlopeShare = 0.2;

    /// <summary>By how much the first moment falls for each σ that the window moves toward the source.</summary>
    public double Slope => Math.Max(Flux - Spread, LeastSlopeShare * Math.Abs(Flux));

    public WindowMoments Squared => new(Flux * Flux, East * East, North * North, Spread * Spread);

    public static WindowMoments operator +(WindowMoments a, WindowMoments b) =>
        new(a.Flux + b.Flux, a.East + b.East, a.North + b.North, a.Spread + b.Spread);

    public static WindowMoments operator *(double weight, WindowMoments a) =>
        new(weight * a.Flux, weight * a.East, weight * a.North, weight * a.Spread);

    /// <summary>Whether a sum of many galaxies' moments shows a source, given the sum of their squares.</summary>
    public bool IsDetected(WindowMoments squares) => Flux > DetectionSigmas * Math.Sqrt(squares.Flux);
}
