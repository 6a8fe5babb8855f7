using StackLf.Randomness;

namespace StackLf.Simulation.Population;

/// <summary>
/// The colours and sizes of a mock's galaxies. The relations are the mock's own, and resemble SDSS's.
/// </summary>
internal static class GalaxyLooks
{
    /// <summary>The M_r at which the relations are given.</summary>
    private const double PivotMagnitude = -20.5;

    /// <summary>The relations are level beyond this M_r, so that dwarfs keep a size and a colour.</summary>
    private const double FaintestMagnitude = -16;

    // Dust reddens some star-forming galaxies on to the red sequence.
    private const double DustyShare = 0.12;
    private const double DustReddening = 0.2;

    // The g − r at which redness is 0, and 1.
    private const double BluestColor = 0.3;
    private const double ReddestColor = 1;

    // The g − r between which galaxies go over from the blue cloud to the red sequence.
    private const double BlueCloudEdge = 0.65;
    private const double RedSequenceEdge = 0.85;

    // g − r.
    private static readonly Relation BlueCloud = new(AtPivot: 0.64, PerMagnitude: -0.05, Scatter: 0.1);
    private static readonly Relation RedSequence = new(AtPivot: 0.92, PerMagnitude: -0.03, Scatter: 0.055);

    // log10 of the half-light radius in kpc.
    private static readonly Relation DiscSizes = new(AtPivot: 0.48, PerMagnitude: -0.12, Scatter: 0.15);
    private static readonly Relation PassiveSizes = new(AtPivot: 0.36, PerMagnitude: -0.15, Scatter: 0.15);

    /// <summary>g − r at z = 0.1.</summary>
    public static double DrawColor(double magnitude, bool isPassive, RandomStream random)
    {
        if (isPassive)
        {
            return RedSequence.Draw(magnitude, random);
        }

        double reddening = random.Uniform() < DustyShare ? DustReddening : 0;
        return BlueCloud.Draw(magnitude, random) + reddening;
    }

    public static double Redness(double color) =>
        Math.Clamp((color - BluestColor) / (ReddestColor - BluestColor), 0, 1);

    /// <summary>1 in the blue cloud, 0 on the red sequence, and linear in g − r between them.</summary>
    public static double Blueness(double color) =>
        Math.Clamp((RedSequenceEdge - color) / (RedSequenceEdge - BlueCloudEdge), 0, 1);

    public static double DrawRadiusKpc(double magnitude, bool isPassive, RandomStream random) =>
        double.Exp10((isPassive ? PassiveSizes : DiscSizes).Draw(magnitude, random));

    private sealed record Relation(double AtPivot, double PerMagnitude, double Scatter)
    {
        public double Draw(double magnitude, RandomStream random)
        {
            double fainter = Math.Min(magnitude, FaintestMagnitude) - PivotMagnitude;
            return AtPivot + (PerMagnitude * fainter) + (Scatter * random.Normal());
        }
    }
}
