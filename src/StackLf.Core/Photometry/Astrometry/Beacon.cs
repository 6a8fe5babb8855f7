using System.Numerics;
using System.Runtime.CompilerServices;
using StackLf.Footprints;
using StackLf.Formats;
using StackLf.Numerics;
using StackLf.Sky;

namespace StackLf.Photometry.Astrometry;

/// <summary>A bright galaxy whose emission shows where a map lies.</summary>
internal sealed class Beacon
{
    /// <summary>The window is cut off here, at 1% of its peak.</summary>
    private const double WindowSigmas = 3;

    /// <summary>A finely sampled map is read on a coarser lattice, with at least this many pixels to a σ.</summary>
    private const double SamplesPerSigma = 1.2;

    /// <summary>A narrower window would jump from pixel to pixel.</summary>
    private const double LeastSigmaInPixels = 0.75;

    private const int MostSamplesPerSide = 33;

    private readonly PixelGrid _pixels;
    private readonly double _x;
    private readonly double _y;

    /// <summary>Turns (east, north) in units of σ into pixels.</summary>
    private readonly Matrix2 _toPixels;

    private Beacon(PixelGrid pixels, double x, double y, Matrix2 toPixels)
    {
        _pixels = pixels;
        _x = x;
        _y = y;
        _toPixels = toPixels;
    }

    /// <summary>In the map's pixels.</summary>
    public Vector2 Place => new((float)_x, (float)_y);

    /// <summary>The window's σ in arcseconds: the beam's, unless the pixels are too coarse to sample that.</summary>
    public static double SigmaOn(SkyMap map) =>
        Math.Max(map.BeamFwhm / Gaussian.FwhmPerSigma, LeastSigmaInPixels * map.PixelArcsec);

    public static Beacon At(SurveyMap map, SkyVector direction)
    {
        double sigma = SigmaOn(map.Map);
        (double x, double y) = map.ToPixel(direction);
        (double eastX, double eastY) = map.ToPixel(direction.Shifted(sigma, 0));
        (double northX, double northY) = map.ToPixel(direction.Shifted(0, sigma));
        return new Beacon(map.Map.Pixels, x, y, new Matrix2(eastX - x, northX - x, eastY - y, northY - y));
    }

    /// <summary>A step east and north in units of σ, as one in pixels.</summary>
    public Vector2 ToPixels(double east, double north)
    {
        (double x, double y) = _toPixels.Apply(east, north);
        return new Vector2((float)x, (float)y);
    }

    public (double East, double North) ToSigmas(Vector2 pixels) => _toPixels.Inverse.Apply(pixels.X, pixels.Y);

    /// <summary>The moments with the window moved by so many σ; all NaN if it meets a pixel without data.</summary>
    /// <param name="scatter">The standard deviation of the pixels under the window.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public WindowMoments Measure(double east, double north, out double scatter)
    {
        (double shiftX, double shiftY) = _toPixels.Apply(east, north);
        Span<Sample> columns = Lay(
            _x + shiftX,
            double.Hypot(_toPixels.A, _toPixels.B),
            stackalloc Sample[MostSamplesPerSide]
        );
        Span<Sample> rows = Lay(
            _y + shiftY,
            double.Hypot(_toPixels.C, _toPixels.D),
            stackalloc Sample[MostSamplesPerSide]
        );
        double mean = MeanUnder(columns, rows, out scatter);

        double flux = 0;
        double alongX = 0;
        double alongY = 0;
        double spread = 0;
        foreach (Sample row in rows)
        {
            foreach (Sample column in columns)
            {
                double weighted = row.Weight * column.Weight * (_pixels.At(column.Pixel, row.Pixel) - mean);
                flux += weighted;
                alongX += weighted * column.Distance;
                alongY += weighted * row.Distance;
                spread += weighted * (row.HalfSigmasSquared + column.HalfSigmasSquared);
            }
        }

        (double towardEast, double towardNorth) = _toPixels.Inverse.Apply(alongX, alongY);
        return new WindowMoments(flux, towardEast, towardNorth, spread);
    }

    /// <summary>The window along one axis.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Span<Sample> Lay(double centre, double sigmaInPixels, Span<Sample> buffer)
    {
        if (!double.IsFinite(centre + sigmaInPixels))
        {
            return [];
        }

        int stride = Math.Max(1, (int)(sigmaInPixels / SamplesPerSigma));
        int reach = Math.Min(buffer.Length / 2, (int)Math.Ceiling(WindowSigmas * sigmaInPixels / stride));
        for (int i = -reach; i <= reach; i++)
        {
            int pixel = (int)Math.Round(centre) + (i * stride);
            double sigmas = (pixel - centre) / sigmaInPixels;
            double halfSquare = sigmas * sigmas / 2;
            buffer[i + reach] = new Sample(pixel, pixel - centre, halfSquare, Math.Exp(-halfSquare));
        }

        return buffer[..((2 * reach) + 1)];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double MeanUnder(ReadOnlySpan<Sample> columns, ReadOnlySpan<Sample> rows, out double scatter)
    {
        double sum = 0;
        double squares = 0;
        foreach (Sample row in rows)
        {
            foreach (Sample column in columns)
            {
                double pixel = _pixels.At(column.Pixel, row.Pixel);
                sum += pixel;
                squares += pixel * pixel;
            }
        }

        int count = rows.Length * columns.Length;
        double mean = sum / count;
        scatter = Math.Sqrt(Math.Max(0, (squares / count) - (mean * mean)));
        return mean;
    }

    /// <param name="Distance">From the window's centre, in pixels.</param>
    private readonly record struct Sample(int Pixel, double Distance, double HalfSigmasSquared, double Weight);
}
