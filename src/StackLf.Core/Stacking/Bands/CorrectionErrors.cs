using System.Runtime.CompilerServices;
using StackLf.Dust;
using StackLf.Footprints;
using StackLf.Photometry;
using StackLf.Photometry.Astrometry;

namespace StackLf.Stacking.Bands;

/// <summary>
/// How far the errors of the measured corrections move galaxies' fluxes. Those of sizes, astrometry and companions are
/// independent, and each moves all galaxies alike.
/// </summary>
/// <param name="lossOnMap">Per map: the share of the flux that the error of its offset is likely to cost.</param>
internal sealed class CorrectionErrors(PixelPhotometry photometry, double[] lossOnMap)
{
    /// <summary>As under Paper, where no correction is measured.</summary>
    private bool AreZero => photometry.Corrections is null && lossOnMap.All(loss => loss == 0);

    public static CorrectionErrors For(PixelPhotometry photometry, StackSettings settings)
    {
        double LossToOffset(SurveyMap map, MapOffset left) =>
            settings.CorrectAstrometry ? left.LikelyFluxLoss(map.Map.Beam) : 0;

        // These errors outlive the model's images, which they do not need.
        double[] losses = [.. photometry.Maps.Zip(photometry.OffsetsLeft, LossToOffset)];
        return new CorrectionErrors(photometry with { Backdrops = [] }, losses);
    }

    /// <summary>For the mean flux of some like galaxies on the maps. It owes nothing to their noisy pixels.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public FluxError OfMeanFlux(int[] rows)
    {
        if (AreZero)
        {
            return default;
        }

        GalaxyCorrections? corrections = photometry.Corrections;
        double fromSizes = 0;
        double fromOffsets = 0;
        double fromCompanions = 0;
        foreach (int row in rows)
        {
            int map = photometry.Galaxies.MapOf[row];
            double response = photometry.MeanResponseTo(row) * photometry.Maps[map].Beam.MeanResponse;
            fromSizes += corrections?.SizeError[row] ?? 0;
            fromOffsets += lossOnMap[map];
            fromCompanions += (corrections?.Companions?[row].Error ?? 0) / response;
        }

        return new FluxError(
            double.Hypot(fromSizes, fromOffsets) / rows.Length,
            Math.Abs(fromCompanions) / rows.Length
        );
    }

    /// <summary>For the mean of some galaxies' luminosities.</summary>
    /// <param name="luminosityPerJy">By index into the rows, for the flux of a point source.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double OfMean(int[] rows, float[] luminosityPerJy)
    {
        GalaxyCorrections? corrections = photometry.Corrections;
        if (rows.Length == 0 || AreZero)
        {
            return 0;
        }

        double fromSizes = 0;
        double fromOffsets = 0;
        double fromCompanions = 0;
        for (int i = 0; i < rows.Length; i++)
        {
            int map = photometry.Galaxies.MapOf[rows[i]];
            double perJy = luminosityPerJy[i];
            double luminosity = perJy * photometry.PointFlux(rows[i]);
            double companionError = corrections?.Companions?[rows[i]].Error ?? 0;
            fromSizes += luminosity * (corrections?.SizeError[rows[i]] ?? 0);
            fromOffsets += luminosity * lossOnMap[map];
            fromCompanions += perJy * companionError / photometry.Maps[map].Beam.MeanResponse;
        }

        return double.Hypot(double.Hypot(fromSizes, fromOffsets), fromCompanions) / rows.Length;
    }
}
