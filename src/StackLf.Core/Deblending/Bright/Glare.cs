using StackLf.Footprints;
using StackLf.Footprints.Hidden;
using StackLf.Formats;
using StackLf.Numerics;

namespace StackLf.Deblending.Bright;

/// <summary>
/// The sky that a very bright source hides. No beam or disc is known well enough to take such a source off, so the
/// circle is measured: it grows until what is left in rings around the source looks like the sky twice as far out.
/// </summary>
internal sealed record Glare(Peak Source, PixelCircle Circle)
{
    /// <summary>
    /// In units of the noise. At this level, an error of 4% in the source's profile equals the noise.
    /// </summary>
    private const double BlindingLevel = 25;

    /// <summary>
    /// A ring is spoiled if its pixels depart from the outer sky this many times as far as its own do.
    /// </summary>
    private const double SpoiledScatter = 2;

    /// <summary>The median of |x| for a unit normal x.</summary>
    private const double MedianDeparture = 0.6745;

    // The first ring lies at half the beam's FWHM. Each is a fifth wider than the last, so four steps double it.
    private const double FirstRingBeams = 0.5;
    private const double RingGrowth = 1.2;
    private const int RingsToOuterSky = 4;

    /// <summary>So many clean rings end the search. One alone may lie where the beam changes its sign.</summary>
    private const int CleanRingsToEnd = 3;

    private const int PointsInRing = 48;
    private const int FewestPoints = 6;

    /// <summary>The brightest first. A peak within the glare of a brighter one has none of its own.</summary>
    /// <param name="model">What is taken off the map before it is judged; null for nothing.</param>
    public static List<Glare> Find(MapPeaks peaks, PixelGrid? model)
    {
        List<Glare> found = [];
        foreach (Peak peak in peaks.All.TakeWhile(peak => Math.Abs(peak.Height) > BlindingLevel * peaks.Noise))
        {
            if (!found.Exists(glare => glare.Circle.Holds(peak.X, peak.Y)))
            {
                found.Add(new Glare(peak, new PixelCircle(peak.X, peak.Y, RadiusAround(peak, peaks, model))));
            }
        }

        return found;
    }

    public static ClearSky SkyOutside(SurveyMap map, IEnumerable<Glare> glares) =>
        ClearSky.Of(map, [.. glares.Select(glare => glare.Circle)]);

    /// <summary>That of the first ring beyond the last spoiled one.</summary>
    private static double RadiusAround(Peak peak, MapPeaks peaks, PixelGrid? model)
    {
        double RadiusOf(int ring) => FirstRingBeams * peaks.BeamPixels * Math.Pow(RingGrowth, ring);

        List<Ring> rings = [];
        int firstClean = 0;
        for (int ring = 0; ring < firstClean + CleanRingsToEnd; ring++)
        {
            while (rings.Count <= ring + RingsToOuterSky)
            {
                rings.Add(Read(peak, RadiusOf(rings.Count), peaks, model));
            }

            if (IsSpoiled(rings[ring], rings[ring + RingsToOuterSky], peaks.Noise))
            {
                firstClean = ring + 1;
            }
        }

        return RadiusOf(firstClean);
    }

    /// <summary>Medians judge a ring, so that a neighbouring source does not spoil it.</summary>
    private static bool IsSpoiled(Ring ring, Ring outer, double noise)
    {
        if (ring.Residuals.Count < FewestPoints)
        {
            return false;
        }

        bool hasOuterSky = outer.Residuals.Count >= FewestPoints;
        double level = hasOuterSky ? Statistics.Median(outer.Residuals) : 0;
        double usual = Math.Max(MedianDeparture * noise, hasOuterSky ? Departure(outer.Residuals, level) : 0);
        return Departure(ring.Heights, 0) > BlindingLevel * noise
            || Departure(ring.Residuals, level) > SpoiledScatter * usual;
    }

    private static double Departure(List<double> values, double level) =>
        Statistics.Median(values.ConvertAll(value => Math.Abs(value - level)));

    private static Ring Read(Peak peak, double radius, MapPeaks peaks, PixelGrid? model)
    {
        var ring = new Ring([], []);
        for (int point = 0; point < PointsInRing; point++)
        {
            (double sin, double cos) = Math.SinCos(Math.Tau * point / PointsInRing);
            int x = (int)Math.Round(peak.X + (radius * cos));
            int y = (int)Math.Round(peak.Y + (radius * sin));
            double height = peaks.Map.Map.Pixels.At(x, y) - peaks.Zero;
            if (!double.IsNaN(height))
            {
                ring.Heights.Add(height);
                ring.Residuals.Add(height - (model?[x, y] ?? 0));
            }
        }

        return ring;
    }

    /// <summary>The pixels of a ring that have data: above the map's median, and the same less the model.</summary>
    private sealed record Ring(List<double> Heights, List<double> Residuals);
}
