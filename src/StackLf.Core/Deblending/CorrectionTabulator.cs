using System.Runtime.CompilerServices;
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
/// the right side becomes (R − ε − η) S + η E + noise.
/// </summary>
/// <param name="model">Null unless the galaxies are deblended.</param>
internal sealed class CorrectionTabulator(PixelPhotometry photometry, int map, SkyModel? model)
{
    /// <summary>
    /// On a map little larger than a galaxy, the foreground is clipped before it takes more than this.
    /// </summary>
    private const double MostTakenByForeground = 0.5;

    /// <summary>If bright neighbours take more than this share of its response, a galaxy cannot be told from them.</summary>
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
        response -= inForeground;
        corrections.SizeError[row] = (float)(discs?.RelativeFluxError(map, row) ?? 0);

        double contamination = backdrop.LevelAt(source.X, source.Y);
        if (model is not null)
        {
            corrections.Crowding[row] = model.CrowdingAround(map, source, source.X, source.Y);
            contamination += corrections.Crowding[row] + corrections.Companions![row].Value;
            contamination += inForeground * model.Blends.Painted[row];
            double taken = model.Blends.Taken[row];
            if (model.Blends.IsHidden[row] || taken > MostTakenByNeighbours * response)
            {
                // All of the pixel but the galaxy's expected flux counts as its neighbours'.
                taken = response;
                double left = photometry.Galaxies.Pixel[row] - photometry.Randoms[map].Offset - contamination;
                double excess = left - (response * model.Expected[row]);
                corrections.Crowding[row] += (float)excess;
                contamination += excess;
            }

            response -= taken;
            corrections.Borrowed[row] = (float)(taken * model.Expected[row]);
        }

        corrections.Response[row] = (float)(response / beam.MeanResponse);
        corrections.Contamination[row] = (float)contamination;
    }
}
