using System.Buffers;
using System.Runtime.CompilerServices;
using StackLf.Footprints;
using StackLf.ForwardModel.Noise;
using StackLf.Foundation;

namespace StackLf.Deblending.Profiles;

/// <summary>Cuts the brightest galaxies out of the maps.</summary>
internal static class CutoutMaker
{
    /// <summary>Fainter galaxies add little to the signal, and their companions begin to matter.</summary>
    private const int MostGalaxies = 6000;

    // A cut-out reaches two beams beyond twice the optical half-light radius, and at most six beams.
    private const double ReachBeams = 2;
    private const double ReachRadii = 2;
    private const double LongestReachBeams = 6;

    /// <summary>A finely sampled map is read on a coarser lattice, with at least this many pixels to a beam.</summary>
    private const double SamplesPerBeam = 2.5;

    /// <summary>A fit has four parameters, and needs several times as many pixels.</summary>
    private const int FewestPixels = 10;

    /// <summary>The noise of a map that has none.</summary>
    private const double LeastNoiseJy = 1e-6;

    /// <summary>The galaxies with the highest expected flux. The choice does not look at their own pixels.</summary>
    public static Cutout[] OfBrightest(SkyModel model, RunContext context)
    {
        (int Map, MapSource Source)[] chosen = Brightest(model);
        double[] noise = Array.ConvertAll(model.Photometry.Randoms, randoms => NoiseLevel.Of(randoms.Values));
        var cutouts = new Cutout[chosen.Length];
        context.For(chosen.Length, i => cutouts[i] = Cut(model, chosen[i].Map, chosen[i].Source, noise[chosen[i].Map]));
        return Array.FindAll(cutouts, cutout => cutout.Pixels.Length >= FewestPixels);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (int Map, MapSource Source)[] Brightest(SkyModel model)
    {
        var brightest = new PriorityQueue<(int Map, MapSource Source), float>();
        float faintestKept = 0;
        for (int map = 0; map < model.Sources.Length; map++)
        {
            foreach (MapSource source in model.Sources[map].All)
            {
                float expected = model.Expected[source.Row];
                if (expected > faintestKept && source.IsRead)
                {
                    brightest.Enqueue((map, source), expected);
                    if (brightest.Count > MostGalaxies)
                    {
                        brightest.TryDequeue(out _, out faintestKept);
                    }
                }
            }
        }

        return [.. brightest.UnorderedItems.Select(item => item.Element)];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Cutout Cut(SkyModel model, int map, MapSource source, double noiseJy)
    {
        SurveyMap laid = model.Photometry.Maps[map];
        double fwhm = Math.Max(laid.Map.BeamFwhm, laid.Map.PixelArcsec);
        double radius = model.Discs.Optical.RadiusArcsec.Length > 0 ? model.Discs.Optical.RadiusArcsec[source.Row] : 0;
        double reachArcsec = Math.Min((ReachBeams * fwhm) + (ReachRadii * radius), LongestReachBeams * fwhm);
        int stride = Math.Max(1, (int)(fwhm * laid.Beam.PixelsPerArcsec / SamplesPerBeam));
        int reach = stride * (int)Math.Ceiling(reachArcsec * laid.Beam.PixelsPerArcsec / stride);

        int side = (2 * reach / stride) + 1;
        float[] distances = ArrayPool<float>.Shared.Rent(side * side);
        double[] pixels = ArrayPool<double>.Shared.Rent(side * side);
        int count = 0;
        double worstCrowding = 0;
        for (int y = source.Y - reach; y <= source.Y + reach; y += stride)
        {
            for (int x = source.X - reach; x <= source.X + reach; x += stride)
            {
                float distanceSquared = source.DistanceSquaredTo(x, y, laid.Beam.Metric);
                float pixel = laid.Map.Pixels.At(x, y);
                if (distanceSquared < reachArcsec * reachArcsec && !float.IsNaN(pixel))
                {
                    float crowding = model.CrowdingAround(map, source, x, y);
                    worstCrowding = Math.Max(worstCrowding, crowding);
                    distances[count] = distanceSquared;
                    pixels[count] = pixel - crowding;
                    count++;
                }
            }
        }

        double noise = Math.Max(LeastNoiseJy, noiseJy);
        double variance = (noise * noise) + (worstCrowding * worstCrowding);
        var cutout = Cutout.Of(map, source.Row, distances[..count], pixels[..count], fwhm);
        ArrayPool<float>.Shared.Return(distances);
        ArrayPool<double>.Shared.Return(pixels);
        return cutout with { Variance = variance };
    }
}
