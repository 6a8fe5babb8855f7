using System.Runtime.CompilerServices;
using StackLf.ForwardModel.Response.Discs;
using StackLf.Numerics;
using StackLf.Photometry;
using StackLf.Photometry.Sizes;

namespace StackLf.Deblending.Profiles;

/// <summary>
/// Stacks what the fitted profiles leave of bright galaxies, in rings. Compact and extended galaxies are kept apart,
/// since a size ratio can hide a wrong beam in the one but not in both.
/// </summary>
internal static class ProfileChecker
{
    /// <summary>A compact galaxy's pixel sees more than this share of what a point source's does.</summary>
    private const double LeastCompactResponse = 0.85;

    /// <summary>The errors come from the scatter among the galaxies, so they need this many.</summary>
    private const int FewestGalaxies = 30;

    /// <summary>The significance that the stacked peak needs for shares of it to mean anything.</summary>
    private const double DetectionSigmas = 4;

    /// <summary>The share by which one galaxy's shape may depart, which keeps it from outweighing the rest.</summary>
    private const double ScatterAmongGalaxies = 0.2;

    /// <summary>In beam FWHM.</summary>
    private static readonly double[] RingEdges = [0, 0.3, 0.6, 0.9, 1.3, 2];

    private static int Rings => RingEdges.Length - 1;

    /// <summary>Null if the galaxies are too few or too faint to show a profile.</summary>
    public static ProfileMismatch? WorstMismatch(SkyModel model, Cutout[] cutouts)
    {
        double fwhm = model.Photometry.Maps[0].Map.BeamFwhm;
        bool IsCompact(Cutout cutout) => model.Discs.MeanResponse(cutout.Map, cutout.Row) > LeastCompactResponse;

        List<ProfileMismatch> mismatches = [];
        foreach (IGrouping<bool, Cutout> group in cutouts.GroupBy(IsCompact))
        {
            RingSums[][] galaxies = [.. group.Select(cutout => SumRings(model, cutout))];
            for (int ring = 0; ring < Rings && galaxies.Length >= FewestGalaxies; ring++)
            {
                if (ShareOfPeak([.. galaxies.Select(rings => rings[ring])]) is { } share)
                {
                    mismatches.Add(new(share, fwhm * RingEdges[ring], fwhm * RingEdges[ring + 1], group.Key));
                }
            }
        }

        return mismatches.MaxBy(mismatch => mismatch.Gravity);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static RingSums[] SumRings(SkyModel model, Cutout cutout)
    {
        GalaxyDiscs discs = model.Discs;
        DiscProfiles profiles = discs.OnMaps[cutout.Map].Profiles;
        var fit = ProfileFit.Of(cutout, profiles, discs.Sizes[cutout.Row]);
        double peakShare = profiles.At(discs.Sizes[cutout.Row], 0);
        double expectedPeak = peakShare * model.Expected[cutout.Row];
        double weight = expectedPeak / (cutout.Variance + Math.Pow(ScatterAmongGalaxies * expectedPeak, 2));
        double fwhm = model.Photometry.Maps[cutout.Map].Map.BeamFwhm;

        var rings = new RingSums[Rings];
        for (int pixel = 0; pixel < cutout.Pixels.Length && double.IsFinite(fit.FluxJy); pixel++)
        {
            int ring = Statistics.BinOf(RingEdges, Math.Sqrt(cutout.DistanceSquared[pixel]) / fwhm);
            if (ring >= 0)
            {
                rings[ring].Residual += weight * fit.Residual(pixel);
                rings[ring].Peak += weight * fit.FluxJy * peakShare;
            }
        }

        return rings;
    }

    private static Estimate? ShareOfPeak(RingSums[] galaxies)
    {
        double peak = galaxies.Sum(sums => sums.Peak);
        if (!(peak > DetectionSigmas * Math.Sqrt(galaxies.Sum(sums => sums.Peak * sums.Peak))))
        {
            return null;
        }

        double share = galaxies.Sum(sums => sums.Residual) / peak;
        double variance = galaxies.Sum(sums => Math.Pow(sums.Residual - (share * sums.Peak), 2));
        return new Estimate(share, Math.Sqrt(variance) / peak);
    }

    /// <summary>
    /// One galaxy's weighted sums over a ring's pixels: of what the fit leaves, and of the fitted peak.
    /// </summary>
    private record struct RingSums(double Residual, double Peak);
}
