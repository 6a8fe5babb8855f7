using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using StackLf.Footprints;
using StackLf.Footprints.Hidden;
using StackLf.Numerics;

namespace StackLf.Photometry;

/// <summary>
/// What varies across a map on scales of many beams, such as Galactic cirrus. It is a Gaussian-weighted mean of the
/// map's blocks, interpolated linearly between their centres.
/// </summary>
internal sealed class Foreground
{
    /// <summary>The Gaussian's σ in beam FWHM: 2.4′ at 250 µm, which takes 0.3% of a point source.</summary>
    private const double SigmaInBeams = 8;

    /// <summary>In blocks. A narrower Gaussian would show their edges.</summary>
    private const double LeastSigma = 1;

    private const double ReachSigmas = 3;

    /// <summary>A block further than this from the smooth sky holds a bright source, and is clipped.</summary>
    private const double ClipSigmas = 3;

    /// <summary>The first clipping is about a sky that the brightest sources still pull up.</summary>
    private const int Clippings = 3;

    /// <summary>
    /// In blocks²: averaging over a block adds 1/12 to the Gaussian's variance, and interpolating 1/6.
    /// </summary>
    private const double BlockVariance = 0.25;

    private const int MostSampled = 10_000;

    private readonly SurveyMap _map;
    private readonly double _sigma;
    private readonly float[] _levels;

    /// <summary>Per block: the usable pixels under the Gaussian, whose peak is 1.</summary>
    private readonly double[] _pixelsAveraged;

    private Foreground(SurveyMap map, double sigma, double[] pixelsAveraged, float[] levels)
    {
        _map = map;
        _sigma = sigma;
        _pixelsAveraged = pixelsAveraged;
        _levels = levels;
    }

    /// <summary>The Gaussian's σ.</summary>
    public double ScaleArcsec => _sigma * SurveyMap.Block * _map.Map.PixelArcsec;

    /// <summary>The smooth sky, which bright sources do not pull up.</summary>
    /// <param name="sums">Per block: the sum over its clear pixels.</param>
    public static Foreground Fit(ClearSky sky, double[] sums)
    {
        Foreground foreground = Smooth(sky, sums);
        for (int pass = 0; pass < Clippings; pass++)
        {
            foreground = Smooth(
                sky.Map,
                foreground.Clip(sums, sky.Usable),
                foreground._sigma,
                foreground._pixelsAveraged
            );
        }

        return foreground;
    }

    /// <summary>The same mean without clipping.</summary>
    public static Foreground Smooth(ClearSky sky, double[] sums)
    {
        SurveyMap map = sky.Map;
        double blockArcsec = SurveyMap.Block * map.Map.PixelArcsec;
        double sigma = Math.Max(LeastSigma, SigmaInBeams * map.Map.BeamFwhm / blockArcsec);
        double[] usable = Array.ConvertAll(sky.Usable, pixels => (double)pixels);
        return Smooth(map, sums, sigma, Blur(map, usable, sigma));
    }

    /// <summary>In Jy/beam.</summary>
    public float InBlock(int block) => _levels[block];

    /// <summary>In Jy/beam, at a pixel of the map.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float At(int x, int y)
    {
        (int left, int right, float across) = Between(x, _map.Across);
        (int top, int bottom, float down) = Between(y, _map.Down);
        top *= _map.Across;
        bottom *= _map.Across;
        float above = _levels[top + left] + (across * (_levels[top + right] - _levels[top + left]));
        float below = _levels[bottom + left] + (across * (_levels[bottom + right] - _levels[bottom + left]));
        return above + (down * (below - above));
    }

    /// <summary>The same for the row of a block that starts at (left, y).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector512<float> AlongBlock(int left, int y)
    {
        (int top, int bottom, float down) = Between(y, _map.Down);
        int own = left / SurveyMap.Block;
        float before = BetweenRows(Math.Max(0, own - 1), top, bottom, down);
        float centre = BetweenRows(own, top, bottom, down);
        float after = BetweenRows(Math.Min(_map.Across - 1, own + 1), top, bottom, down);

        // In blocks, from this one's centre.
        const float PerPixel = 1f / SurveyMap.Block;
        var distances = Vector512.CreateSequence((PerPixel - 1) / 2, PerPixel);
        var slopes = Vector512.Create(Vector256.Create(centre - before), Vector256.Create(after - centre));
        return Vector512.Create(centre) + (slopes * distances);
    }

    /// <summary>
    /// The share of a source's flux that the foreground holds at the source's own pixel: the beam's area over the
    /// area that is averaged, less for a disc that widens the Gaussian.
    /// </summary>
    /// <param name="varianceArcsec2">Of the source's light along one axis.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ShareOfSource(int x, int y, double varianceArcsec2)
    {
        double discVariance = varianceArcsec2 / (SurveyMap.PixelsPerBlock * _map.Beam.PixelArcsec2);
        double widening = 1 + ((BlockVariance + discVariance) / (_sigma * _sigma));
        return _map.Beam.AreaPixels / (widening * Math.Max(1, _pixelsAveraged[_map.BlockOf(x, y)]));
    }

    /// <summary>The two blocks whose centres a pixel lies between, and the share of the way to the second.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (int First, int Second, float Share) Between(int pixel, int blocks)
    {
        const int HalfBlock = SurveyMap.Block / 2;
        (uint second, uint beyondFirst) = Math.DivRem((uint)(pixel + HalfBlock), SurveyMap.Block);
        float share = ((int)beyondFirst + 0.5f) / SurveyMap.Block;
        return (Math.Max(0, (int)second - 1), Math.Min(blocks - 1, (int)second), share);
    }

    private static Foreground Smooth(SurveyMap map, double[] sums, double sigma, double[] pixelsAveraged)
    {
        double[] blurred = Blur(map, sums, sigma);
        var levels = new float[blurred.Length];
        for (int block = 0; block < levels.Length; block++)
        {
            levels[block] = pixelsAveraged[block] > 0 ? (float)(blurred[block] / pixelsAveraged[block]) : 0;
        }

        return new Foreground(map, sigma, pixelsAveraged, levels);
    }

    private static double[] Blur(SurveyMap map, double[] values, double sigma)
    {
        int reach = (int)Math.Ceiling(ReachSigmas * sigma);
        double[] kernel = [.. Enumerable.Range(0, reach + 1).Select(i => Math.Exp(-0.5 * i * i / (sigma * sigma)))];
        return BlurAndTranspose(BlurAndTranspose(values, map.Across, kernel), map.Down, kernel);
    }

    /// <summary>Blurs along the rows. Done twice, that is along both axes and back in the first order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] BlurAndTranspose(double[] values, int width, double[] kernel)
    {
        int height = values.Length / width;
        var blurred = new double[values.Length];
        for (int y = 0; y < height; y++)
        {
            for (int x = 0; x < width; x++)
            {
                double sum = 0;
                int end = Math.Min(width, x + kernel.Length);
                for (int other = Math.Max(0, x - kernel.Length + 1); other < end; other++)
                {
                    sum += kernel[Math.Abs(other - x)] * values[(y * width) + other];
                }

                blurred[(x * height) + y] = sum;
            }
        }

        return blurred;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float BetweenRows(int column, int top, int bottom, float down)
    {
        float above = _levels[(top * _map.Across) + column];
        return above + (down * (_levels[(bottom * _map.Across) + column] - above));
    }

    /// <summary>The blocks' sums, held within a few robust σ of this foreground.</summary>
    private double[] Clip(double[] sums, short[] usable)
    {
        // The noise of a sum grows as the root of its pixels.
        List<double> departures = [];
        for (int block = 0; block < sums.Length; block += 1 + (sums.Length / MostSampled))
        {
            if (usable[block] > 0)
            {
                departures.Add((sums[block] - (usable[block] * _levels[block])) / Math.Sqrt(usable[block]));
            }
        }

        double spread = departures.Count > 0 ? Statistics.SortedSpread(Statistics.Sorted(departures)) : 0;
        var clipped = new double[sums.Length];
        for (int block = 0; block < sums.Length; block++)
        {
            double smooth = usable[block] * (double)_levels[block];
            double reach = ClipSigmas * spread * Math.Sqrt(usable[block]);
            clipped[block] = Math.Clamp(sums[block], smooth - reach, smooth + reach);
        }

        return clipped;
    }
}
