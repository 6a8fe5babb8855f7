using System.Runtime.CompilerServices;
using StackLf.Footprints;
using StackLf.Formats;
using StackLf.ForwardModel.Noise;
using StackLf.Numerics;
using StackLf.Photometry;

namespace StackLf.Deblending.Bright;

/// <summary>The bright sources of one map, found from its pixels alone.</summary>
/// <param name="Zero">The map's median, in Jy/beam.</param>
/// <param name="Noise">
/// In Jy/beam: the unit in which brightness is judged. It is the map's noise, but on a very deep map it is raised so
/// that bright sources stay rare.
/// </param>
/// <param name="All">The highest first, whatever their sign.</param>
internal sealed record MapPeaks(SurveyMap Map, double Zero, double Noise, Peak[] All)
{
    /// <summary>A peak is this many times the noise. Noise and confusion alone hardly ever reach that.</summary>
    private const double LeastHeight = 8;

    /// <summary>No more than this share of the galaxies' pixels may be as high as a peak.</summary>
    private const double MostBrightShare = 0.01;

    private const int MostSampled = 8000;

    /// <summary>The noise of a map that is blank.</summary>
    private const double LeastNoiseJy = 1e-6;

    /// <summary>The beam's FWHM in pixels, and at least one.</summary>
    public double BeamPixels => Math.Max(1, Map.Map.BeamFwhm * Map.Beam.PixelsPerArcsec);

    public static MapPeaks Find(PixelPhotometry photometry, int map, MapSources sources)
    {
        SurveyMap laid = photometry.Maps[map];
        double zero = ((double)laid.ClipLow + laid.ClipHigh) / 2;
        double noise = Math.Max(LeastNoiseJy, NoiseLevel.Of(photometry.Randoms[map].Values));
        noise = Math.Max(noise, (HighPixel(photometry.Galaxies, sources) - zero) / LeastHeight);

        HashSet<(int X, int Y)> summits = [];
        for (int block = 0; block < laid.BlockCount; block++)
        {
            // The two sums differ only if the block has a pixel far beyond the noise.
            if (laid.Sums[block] != laid.ClippedSums[block])
            {
                AddSummits(laid, block, zero, LeastHeight * noise, summits);
            }
        }

        IEnumerable<Peak> peaks = summits.Order().Select(pixel => Centre(laid.Map.Pixels, pixel.X, pixel.Y, zero));
        return new MapPeaks(laid, zero, noise, [.. peaks.OrderByDescending(peak => Math.Abs(peak.Height))]);
    }

    private static double HighPixel(PlacedGalaxies galaxies, MapSources sources)
    {
        List<double> pixels = [];
        for (int index = 0; index < sources.All.Length; index += 1 + (sources.All.Length / MostSampled))
        {
            if (sources.All[index].IsRead)
            {
                pixels.Add(galaxies.Pixel[sources.All[index].Row]);
            }
        }

        return pixels.Count > 0
            ? Statistics.SortedQuantile(Statistics.Sorted(pixels), 1 - MostBrightShare)
            : double.NegativeInfinity;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddSummits(SurveyMap laid, int block, double zero, double least, HashSet<(int, int)> summits)
    {
        for (int y = laid.TopOf(block); y < laid.TopOf(block) + SurveyMap.Block; y++)
        {
            for (int x = laid.LeftOf(block); x < laid.LeftOf(block) + SurveyMap.Block; x++)
            {
                double height = laid.Map.Pixels.At(x, y) - zero;
                if (Math.Abs(height) > least)
                {
                    summits.Add(Climb(laid.Map.Pixels, x, y, Math.Sign(height)));
                }
            }
        }
    }

    /// <summary>Goes uphill, also into excluded sky, whose sources shine on the sky in use.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (int X, int Y) Climb(PixelGrid pixels, int x, int y, int sign)
    {
        (int X, int Y) from;
        do
        {
            from = (x, y);
            for (int nextY = from.Y - 1; nextY <= from.Y + 1; nextY++)
            {
                for (int nextX = from.X - 1; nextX <= from.X + 1; nextX++)
                {
                    if (sign * pixels.At(nextX, nextY) > sign * pixels[x, y])
                    {
                        (x, y) = (nextX, nextY);
                    }
                }
            }
        } while (from != (x, y));

        return from;
    }

    /// <summary>The top of a parabola through the highest pixel and its two neighbours, along each axis.</summary>
    private static Peak Centre(PixelGrid pixels, int x, int y, double zero)
    {
        double Shift(double before, double after)
        {
            double shift = (after - before) / (2 * ((2.0 * pixels[x, y]) - before - after));
            return double.IsFinite(shift) ? shift : 0;
        }

        return new Peak(
            x + Shift(pixels.At(x - 1, y), pixels.At(x + 1, y)),
            y + Shift(pixels.At(x, y - 1), pixels.At(x, y + 1)),
            pixels[x, y] - zero
        );
    }
}
