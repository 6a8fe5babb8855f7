using System.Numerics;
using System.Runtime.CompilerServices;
using StackLf.Footprints.Hidden;
using StackLf.Formats;
using StackLf.ForwardModel.Response.Discs;
using StackLf.Foundation;
using StackLf.Numerics;
using StackLf.Photometry;
using StackLf.Photometry.Sizes;

namespace StackLf.Deblending.Bright;

/// <summary>What the map says of one bright source.</summary>
/// <param name="Index">Among the map's sources.</param>
/// <param name="ChangeJy">Its posterior flux, less its expected one.</param>
/// <param name="Taken">By catalogue row: see <see cref="Blends.Taken"/>.</param>
internal sealed record FittedFlux(int Index, double ChangeJy, List<(int Row, Vector3 Share)> Taken);

/// <summary>
/// The posterior fluxes of bright sources. Each is fitted to the pixels around it, together with a constant and with
/// the bright sources that overlap it. For their profiles P, prior widths s and the variance v of a pixel,
/// <code>
/// F − E = G · (pixels − model),   G = (PᵀP / v + 1 / s²)⁻¹ Pᵀ / v
/// </code>
/// The fit is linear, so it is known how much of a neighbour i it takes for the bright source j. The pixel of i loses
/// η (S_i − E_i), with η = P_j(at i) · (G_j · P_i). The neighbour's response allows for that.
/// </summary>
/// <param name="sky">The pixels that it hides are not fitted.</param>
/// <param name="model">Every source at its expected flux.</param>
/// <param name="widths">By index among the map's sources: s in Jy, for those that are to be fitted.</param>
internal sealed class FluxFitter(
    MapPeaks peaks,
    ClearSky sky,
    PixelGrid model,
    MapSources sources,
    int map,
    GalaxyDiscs discs,
    SortedDictionary<int, double> widths
)
{
    // A source's pixels reach 1.5 beam FWHM beyond 2.5 half-light radii.
    private const double ReachBeams = 1.5;
    private const double ReachRadii = 2.5;

    /// <summary>A finely sampled map is read on a coarser lattice, with at least this many pixels to a beam.</summary>
    private const double SamplesPerBeam = 2.5;

    /// <summary>∫ B² of a Gaussian beam, in units of its FWHM²: π / (8 ln 2).</summary>
    private const double SquaredBeamArea = 0.5665;

    private const int MostPartners = 24;
    private const int SourcesPerBlock = 64;

    private readonly int _stride = Math.Max(1, (int)(peaks.BeamPixels / SamplesPerBeam));

    /// <summary>
    /// Confusion is the same throughout a beam, so a beam's pixels together count as one measurement.
    /// </summary>
    private double PixelVariance =>
        peaks.Noise * peaks.Noise * Math.Max(1, SquaredBeamArea * Math.Pow(peaks.BeamPixels / _stride, 2));

    public FittedFlux[] Fit(RunContext context)
    {
        int[] bright = [.. widths.Keys];
        Dictionary<int, SortedSet<int>> partners = Partners(bright);
        var fits = new FittedFlux[bright.Length];
        context.ForBlocks(bright.Length, SourcesPerBlock, (start, end) =>
        {
            for (int i = start; i < end; i++)
            {
                fits[i] = Fit(bright[i], partners.GetValueOrDefault(bright[i]));
            }
        });
        return fits;
    }

    /// <summary>In pixels.</summary>
    private double ReachOf(int index)
    {
        double radius = DiscSize.RadiusAt(discs.Sizes[sources.All[index].Row].Nearest);
        return (ReachBeams * peaks.BeamPixels) + (ReachRadii * radius * peaks.Map.Beam.PixelsPerArcsec);
    }

    /// <summary>The bright sources whose pixels overlap. The larger of a pair finds the smaller.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Dictionary<int, SortedSet<int>> Partners(int[] bright)
    {
        Dictionary<int, SortedSet<int>> partners = [];
        SortedSet<int> PartnersOf(int index) => partners.TryGetValue(index, out var set) ? set : partners[index] = [];

        var isBright = new bool[sources.All.Length];
        Array.ForEach(bright, index => isBright[index] = true);
        foreach (int index in bright)
        {
            MapSource source = sources.All[index];
            double reach = ReachOf(index);
            foreach (int other in sources.Within(new PixelCircle(source.X, source.Y, 2 * reach)))
            {
                double distance = double.Hypot(sources.All[other].X - source.X, sources.All[other].Y - source.Y);
                if (isBright[other] && other != index && distance < reach + ReachOf(other))
                {
                    PartnersOf(index).Add(other);
                    PartnersOf(other).Add(index);
                }
            }
        }

        return partners;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private FittedFlux Fit(int index, SortedSet<int>? partners)
    {
        MapSource source = sources.All[index];
        (int X, int Y)[] pixels = PixelsAround(source, ReachOf(index));
        int[] together = partners is null
            ? [index]
            : [index, .. partners.OrderByDescending(other => widths[other]).Take(MostPartners)];
        double[] filter = FilterOfFirst(together, pixels);
        double change = 0;
        for (int i = 0; i < pixels.Length; i++)
        {
            (int x, int y) = pixels[i];
            change += filter[i] * ((double)peaks.Map.Map.Pixels[x, y] - model[x, y]);
        }

        List<(int, Vector3)> taken = [];
        foreach (int other in sources.Within(new PixelCircle(source.X, source.Y, ReachOf(index))))
        {
            MapSource neighbour = sources.All[other];
            if (other != index && neighbour.IsRead)
            {
                float intoFit = (float)LaneSums.Dot(filter, ProfileAt(other, pixels));
                taken.Add((neighbour.Row, intoFit * ProfileAround(source, neighbour)));
            }
        }

        return new FittedFlux(index, change, taken);
    }

    /// <summary>The first source's row of G. It sums to zero, so no constant in the pixels changes the flux.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] FilterOfFirst(int[] together, (int X, int Y)[] pixels)
    {
        int count = together.Length;
        double variance = PixelVariance;
        var profiles = new double[count][];
        var precision = new double[count * count];
        for (int a = 0; a < count; a++)
        {
            profiles[a] = ProfileAt(together[a], pixels);
            double mean = Statistics.Sum(profiles[a]) / pixels.Length;
            foreach (ref double value in profiles[a].AsSpan())
            {
                value -= mean;
            }

            for (int b = 0; b <= a; b++)
            {
                precision[(a * count) + b] = LaneSums.Dot(profiles[a], profiles[b]) / variance;
            }

            precision[(a * count) + a] += Math.Pow(widths[together[a]], -2);
        }

        var filter = new double[pixels.Length];
        if (!Cholesky.Factor(precision, count))
        {
            // Sources in one place that the priors cannot part either keep their expected fluxes.
            return filter;
        }

        var covariances = new double[count];
        covariances[0] = 1;
        Cholesky.Solve(precision, covariances);
        for (int a = 0; a < count; a++)
        {
            for (int i = 0; i < filter.Length; i++)
            {
                filter[i] += covariances[a] * profiles[a][i] / variance;
            }
        }

        return filter;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int X, int Y)[] PixelsAround(MapSource source, double reach)
    {
        int steps = (int)(reach / _stride);
        var circle = new PixelCircle(source.X, source.Y, reach);
        List<(int, int)> pixels = new(((2 * steps) + 1) * ((2 * steps) + 1));
        for (int y = source.Y - (steps * _stride); y <= source.Y + (steps * _stride); y += _stride)
        {
            for (int x = source.X - (steps * _stride); x <= source.X + (steps * _stride); x += _stride)
            {
                if (circle.Holds(x, y) && !float.IsNaN(peaks.Map.Map.Pixels.At(x, y)) && !sky.Hides(x, y))
                {
                    pixels.Add((x, y));
                }
            }
        }

        return [.. pixels];
    }

    /// <summary>
    /// A source's profile in a neighbour's nine pixels, summed as <see cref="PixelWeights"/> needs it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector3 ProfileAround(MapSource source, MapSource neighbour)
    {
        RadialProfile profile = discs.ProfileOf(map, source.Row);
        int step = PixelWeights.StepOn(peaks.Map);
        Vector3 sums = default;
        foreach ((int across, int down, Vector3 kind) in PixelWeights.Nine)
        {
            (int x, int y) = (neighbour.X + (across * step), neighbour.Y + (down * step));
            sums += kind * profile.Roughly(source.DistanceSquaredTo(x, y, peaks.Map.Beam.Metric));
        }

        return sums;
    }

    /// <summary>As the model is painted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] ProfileAt(int index, (int X, int Y)[] pixels)
    {
        MapSource source = sources.All[index];
        RadialProfile profile = discs.ProfileOf(map, source.Row);
        var values = new double[pixels.Length];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = profile.Roughly(source.DistanceSquaredTo(pixels[i].X, pixels[i].Y, peaks.Map.Beam.Metric));
        }

        return values;
    }
}
