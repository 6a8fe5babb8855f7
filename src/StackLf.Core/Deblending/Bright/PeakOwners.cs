using System.Runtime.CompilerServices;
using StackLf.Footprints.Hidden;
using StackLf.ForwardModel.Response.Discs;
using StackLf.Photometry.Sizes;

namespace StackLf.Deblending.Bright;

/// <summary>
/// Tells which catalogued galaxy a peak belongs to, by a likelihood ratio. For a
/// galaxy at the distance d that would need the flux S,
/// <code>
/// ratio = Normal₂(d; σ) · Normal(ln(S / typical flux); s) / density of uncatalogued peaks
/// </code>
/// A flux below the typical one counts as typical. The galaxy of the highest ratio above 1 owns the peak.
/// </summary>
/// <param name="typicalFlux">Of a catalogue row, in Jy.</param>
internal sealed class PeakOwners(
    MapPeaks peaks,
    MapSources sources,
    int map,
    GalaxyDiscs discs,
    Func<int, double> typicalFlux
)
{
    public const int None = -1;

    /// <summary>σ for a point source, in beam FWHM. It allows for noise, confusion and errors of astrometry.</summary>
    private const double PositionError = 0.125;

    /// <summary>The same in pixels, which matters on a coarsely sampled map.</summary>
    private const double LeastPositionError = 0.3;

    /// <summary>s: half a dex, which spans main-sequence galaxies and starbursts.</summary>
    private const double LnFluxScatter = 1.2;

    /// <summary>
    /// Per arcsec² and unit of ln S: one in a square degree. Only its order of magnitude matters, since the ratio falls
    /// so steeply. With it, a point source owns a peak of up to about 300 times its typical flux.
    /// </summary>
    private const double UncataloguedDensity = 1.0 / (3600 * 3600);

    /// <summary>In units of the noise. It stands in for a typical flux that is too faint to be measured.</summary>
    private const double LeastTypicalFlux = 0.1;

    /// <summary>No galaxy further than this many σ can own a peak.</summary>
    private const double FarthestSigmas = 5;

    /// <summary>A galaxy within this many σ of a point source lies at that source.</summary>
    private const double CoincidentSigmas = 1;

    /// <summary>In beam FWHM: how far from its centre the brightest spot of a large galaxy is looked for.</summary>
    private const double SearchBeams = 6;

    private readonly double _pointVariance = Math.Pow(
        Math.Max(PositionError * peaks.Map.Map.BeamFwhm, LeastPositionError * peaks.Map.Map.PixelArcsec),
        2
    );

    /// <summary>The owner's index among the map's sources, or <see cref="None"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int OwnerOf(Peak peak)
    {
        int owner = None;
        double highest = 1;
        foreach (int index in peak.Height > 0 ? Candidates(peak) : [])
        {
            int row = sources.All[index].Row;
            double radius = DiscSize.RadiusAt(discs.Sizes[row].Nearest);
            double variance = _pointVariance + (radius * radius);
            double sigmasSquared = DistanceSquared(index, peak) / variance;
            if (sigmasSquared > FarthestSigmas * FarthestSigmas)
            {
                continue;
            }

            double typical = Math.Max(typicalFlux(row), LeastTypicalFlux * peaks.Noise);
            double excess = Math.Max(0, Math.Log(FluxToGive(peak, index) / typical)) / LnFluxScatter;
            double ofPosition = Math.Exp(-sigmasSquared / 2) / (Math.Tau * variance);
            double ofFlux = Math.Exp(-excess * excess / 2) / (Math.Sqrt(Math.Tau) * LnFluxScatter);
            double ratio = ofPosition * ofFlux / UncataloguedDensity;
            if (ratio > highest)
            {
                (owner, highest) = (index, ratio);
            }
        }

        return owner;
    }

    /// <summary>The source that lies at a peak, whatever flux it would need; or <see cref="None"/>.</summary>
    public int SourceAt(Peak peak) =>
        Candidates(peak)
            .Where(index => DistanceSquared(index, peak) < CoincidentSigmas * CoincidentSigmas * _pointVariance)
            .OrderBy(index => DistanceSquared(index, peak))
            .FirstOrDefault(None);

    /// <summary>The flux in Jy at which a source is as high as a peak.</summary>
    public double FluxToGive(Peak peak, int index) => peak.Height / discs.ProfileOf(map, sources.All[index].Row).At(0);

    private List<int> Candidates(Peak peak) =>
        sources.Within(new PixelCircle(peak.X, peak.Y, SearchBeams * peaks.BeamPixels));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double DistanceSquared(int index, Peak peak)
    {
        MapSource source = sources.All[index];
        return peaks.Map.Beam.Metric.DistanceSquared(
            (float)(peak.X - source.X - source.Dx),
            (float)(peak.Y - source.Y - source.Dy)
        );
    }
}
