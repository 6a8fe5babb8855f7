using System.Runtime.CompilerServices;
using StackLf.ForwardModel.Response;
using StackLf.ForwardModel.Response.Discs;
using StackLf.Photometry;
using StackLf.Photometry.Sizes;

namespace StackLf.Deblending;

/// <summary>
/// Fills in the corrections of one map's galaxies. With a response R, a share ε of the source in the foreground, and an
/// expected flux E that was taken off before the foreground was fitted:
/// <code>
/// pixel − offset − neighbours − foreground − companions − ε E = (R − ε) S + noise
/// </code>
/// </summary>
/// <param name="model">Null unless the galaxies are deblended.</param>
internal sealed class CorrectionTabulator(PixelPhotometry photometry, int map, SkyModel? model)
{
    /// <summary>
    /// On a map little larger than a galaxy, the foreground is clipped before it takes more than this.
    /// </summary>
    private const double MostTakenByForeground = 0.5;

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
        corrections.Response[row] = (float)((response - inForeground) / beam.MeanResponse);

        corrections.SizeError[row] = (float)(discs?.RelativeFluxError(map, row) ?? 0);

        double contamination = backdrop.LevelAt(source.X, source.Y);
        if (model is not null)
        {
            corrections.Crowding[row] = model.CrowdingAround(map, source, source.X, source.Y);
            contamination += corrections.Crowding[row] + corrections.Companions![row].Value;
            contamination += inForeground * model.Expected[row];
        }

        corrections.Contamination[row] = (float)contamination;
    }
}
