using MathNet.Numerics.LinearAlgebra;
using StackLf.Formats;
using StackLf.Foundation;

namespace StackLf.Simulation.Painting;

/// <summary>
/// The filter with which a survey prepares a map for finding sources. With B the beam on the map's pixels, its kernel
/// K is, in Fourier space,
/// <code>K̂ ∝ B̂ / (1 + c² B̂² / Σ B²)</code>
/// where c is the confusion over the white noise: the beam divided by the power spectrum of both noises. Smoothing is
/// the case c = 0. K is scaled to Σ K B = 1, so a point source at a pixel's centre gives that pixel its flux.
/// </summary>
internal sealed class MapFilter
{
    /// <summary>c of the matched filter: 6 mJy of confusion over 9 mJy of noise, as in a wide SPIRE survey.</summary>
    private const double ConfusionOverNoise = 6.0 / 9;

    /// <summary>The kernel is cut off at this radius, well beyond its negative ring.</summary>
    private const double ReachFwhm = 5;

    private readonly List<Tap> _kernel;

    private MapFilter(List<Tap> kernel, PixelGrid beam, RunContext context)
    {
        _kernel = kernel;
        Psf = Apply(beam, context);
    }

    /// <summary>A point source of 1 Jy after the filter, on the map's pixels.</summary>
    public PixelGrid Psf { get; }

    /// <summary>The filter multiplies the rms of white noise by √(Σ K²).</summary>
    public double NoiseGain => Math.Sqrt(_kernel.Sum(tap => (double)tap.Weight * tap.Weight));

    public static MapFilter For(MockBand band, MockFilter kind, RunContext context)
    {
        double reach = ReachFwhm * band.FwhmArcsec / band.PixelArcsec;
        int centre = (int)Math.Ceiling(reach + (band.BeamReachArcsec / band.PixelArcsec));
        PixelGrid beam = MapPainter.PaintPointSource(band, centre, context);
        Matrix<double> beamValues = Matrix<double>.Build.Dense(beam.Width, beam.Height, (x, y) => beam[x, y]);

        Matrix<double> kernel = Kernel(beamValues, kind == MockFilter.Matched ? ConfusionOverNoise : 0);
        kernel.MapIndexedInplace((x, y, weight) => double.Hypot(x - centre, y - centre) <= reach ? weight : 0);
        kernel /= kernel.PointwiseMultiply(beamValues).Enumerate().Sum();

        IEnumerable<Tap> taps = kernel
            .EnumerateIndexed(Zeros.AllowSkip)
            .Select(cell => new Tap(cell.Item1 - centre, cell.Item2 - centre, (float)cell.Item3));
        return new MapFilter([.. taps.Where(tap => tap.Weight != 0)], beam, context);
    }

    /// <summary>The sky beyond the map's edges counts as zero, so take the map's mean off first.</summary>
    public PixelGrid Apply(PixelGrid pixels, RunContext context)
    {
        var filtered = new PixelGrid(pixels.Width, pixels.Height);
        Tap.Convolve(pixels, _kernel, filtered, "Filtering the map", context);
        return filtered;
    }

    /// <summary>K, but for a factor. The beam is even in x and y, so its Fourier transform is one of cosines.</summary>
    private static Matrix<double> Kernel(Matrix<double> beam, double confusionOverNoise)
    {
        int side = beam.RowCount;
        int centre = side / 2;
        Matrix<double> cosines = Matrix<double>.Build.Dense(side, side, (frequency, pixel) =>
            Math.Cos(Math.Tau * (frequency - centre) * (pixel - centre) / side)
        );

        double confusionPower = Math.Pow(confusionOverNoise / beam.FrobeniusNorm(), 2);
        Matrix<double> transform = (cosines * beam * cosines).Map(b => b / (1 + (confusionPower * b * b)));
        return cosines * transform * cosines;
    }
}
