using System.Numerics;
using System.Runtime.CompilerServices;
using StackLf.Footprints;
using StackLf.ForwardModel.Response;
using StackLf.ForwardModel.Response.Discs;
using StackLf.Photometry;
using StackLf.Photometry.Sizes;

namespace StackLf.Deblending;

/// <summary>
/// Fills in the corrections of one map's galaxies. With a response R, a share ε of the source in the foreground, and a
/// flux F that was taken off before the foreground was fitted:
/// <code>
/// pixel − offset − neighbours − foreground − companions − ε F = (R − ε) S + noise
/// </code>
/// The fits of bright neighbours take a share η of the galaxy's flux S and leave that share of its expected flux E, so
/// the right side becomes (R − ε − η) S + η E + noise. Means take this equation for the nearest pixel, and the
/// likelihood takes its sum over nine with the <see cref="PixelWeights"/>.
/// </summary>
/// <param name="model">Null unless the galaxies are deblended.</param>
internal sealed class CorrectionTabulator(PixelPhotometry photometry, int map, SkyModel? model)
{
    /// <summary>
    /// On a map little larger than a galaxy, the foreground is clipped before it takes more than this.
    /// </summary>
    private const double MostTakenByForeground = 0.5;

    /// <summary>
    /// If bright neighbours take more than this share of its response, a galaxy cannot be told from them.
    /// </summary>
    private const double MostTakenByNeighbours = 0.75;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(ReadOnlySpan<MapSource> sources)
    {
        foreach (MapSource source in sources)
        {
            if (source.IsRead)
            {
                Fill(source);
            }
        }
    }

    /// <summary>Along one axis, an exponential disc's light has the variance 3h².</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double VarianceOf(GalaxyDiscs discs, int row)
    {
        double scaleLength = discs.Optical.RadiusArcsec[row] / DiscProfiles.HalfLightPerScaleLength;
        return 3 * discs.RatioSquared.Value * scaleLength * scaleLength;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Fill(MapSource source)
    {
        GalaxyCorrections corrections = photometry.Corrections!;
        GalaxyDiscs? discs = corrections.Discs;
        Backdrop backdrop = photometry.Backdrops[map];
        PixelBeam beam = photometry.Maps[map].Beam;
        int row = source.Row;

        double meanResponse = beam.MeanResponse * (discs?.MeanResponse(map, row) ?? 1);
        double response = discs is null
            ? beam.At(source.Dx, source.Dy)
            : discs.OnMaps[map].Profiles.At(discs.Sizes[row], beam.Metric.DistanceSquared(source.Dx, source.Dy));
        double variance = discs is null ? 0 : VarianceOf(discs, row);
        double inForeground = backdrop.Foreground?.ShareOfSource(source.X, source.Y, variance) ?? 0;
        inForeground = Math.Min(inForeground, MostTakenByForeground * meanResponse);
        corrections.MeanResponse[row] = (float)((meanResponse - inForeground) / beam.MeanResponse);
        corrections.SizeError[row] = (float)(discs?.RelativeFluxError(map, row) ?? 0);

        double level = backdrop.LevelAt(source.X, source.Y);
        if (model is null)
        {
            corrections.Contamination[row] = (float)level;
            corrections.Measured[row] = (float)(
                photometry.Galaxies.Pixel[row] - photometry.Randoms[map].Offset - level
            );
            corrections.Response[row] = (float)((response - inForeground) / beam.MeanResponse);
            return;
        }

        level += corrections.Companions![row].Value + (inForeground * model.Blends.Painted[row]);
        double crowding = model.CrowdingAround(map, source, source.X, source.Y);
        if (!Measure(model, source, photometry.Randoms[map].Offset + level, inForeground))
        {
            // In means, a galaxy that cannot be measured has its expected flux. The rest counts as its neighbours'.
            double own = (response - inForeground) * model.Expected[row];
            crowding = photometry.Galaxies.Pixel[row] - photometry.Randoms[map].Offset - level - own;
        }

        corrections.Crowding[row] = (float)crowding;
        corrections.Contamination[row] = (float)(level + crowding);
    }

    /// <summary>Weighs a galaxy's nine pixels; false if bright sources hide it, which leaves its response 0.</summary>
    /// <param name="level">In Jy/beam: all that is taken off each pixel but the neighbours.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Measure(SkyModel sky, MapSource source, double level, double inForeground)
    {
        int row = source.Row;
        SurveyMap laid = photometry.Maps[map];
        Backdrop backdrop = photometry.Backdrops[map];
        (int step, Vector3 weights) = backdrop.Weights;
        DiscProfiles profiles = sky.Discs.OnMaps[map].Profiles;
        DiscSize size = sky.Discs.Sizes[row];
        RadialProfile painted = sky.PaintedDiscs!.ProfileOf(map, row);
        float paintedFlux = sky.Blends.Painted[row];

        double measured = -level * backdrop.Weights.Total;
        double response = -inForeground * backdrop.Weights.Total;
        foreach ((int across, int down, Vector3 kind) in PixelWeights.Nine)
        {
            (int x, int y) = PixelWeights.PixelAt(laid.Map.Pixels, source.X, source.Y, across * step, down * step);
            float weight = Vector3.Dot(weights, kind);
            float distanceSquared = source.DistanceSquaredTo(x, y, laid.Beam.Metric);
            float neighbours = backdrop.CrowdingAt(x, y) - (paintedFlux * painted.Roughly(distanceSquared));
            measured += weight * (laid.Map.Pixels[x, y] - neighbours);
            response += weight * profiles.At(size, distanceSquared);
        }

        double taken = Vector3.Dot(weights, sky.Blends.Taken[row]);
        if (sky.Blends.IsHidden[row] || taken > MostTakenByNeighbours * Math.Abs(response))
        {
            return false;
        }

        photometry.Corrections!.Measured[row] = (float)(measured - (taken * sky.Expected[row]));
        photometry.Corrections.Response[row] = (float)((response - taken) / laid.Beam.MeanResponse);
        return true;
    }
}
