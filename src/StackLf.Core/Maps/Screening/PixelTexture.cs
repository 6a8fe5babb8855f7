using StackLf.Formats;
using StackLf.Numerics;

namespace StackLf.Maps.Screening;

/// <summary>
/// Tells a smoothed or filtered map by its correlated noise. The measure is s_n, the median size of the map's n-th
/// difference along both axes, scaled so that white noise gives the same for every n. Higher orders see finer detail.
/// The beam leaves hardly any sky there, and stripes and backgrounds cancel, so an unfiltered map has
/// s₁ ≈ s₂ ≈ s₄. A filter takes the fine noise away, and s falls with n.
/// </summary>
internal sealed class PixelTexture
{
    /// <summary>
    /// The ratio s₂ / s₄ above which the noise is correlated. Smoothing with the beam gives about 7, a matched
    /// filter 3 to 6, and resampling onto another grid of like pixels up to 1.3.
    /// </summary>
    private const double CorrelatedRatio = 1.5;

    /// <summary>
    /// A boxcar lets some of the finest noise through, so s₂ / s₄ misses it. One of three pixels gives s₁ / s₂ = 1.5,
    /// and raises the wide difference over s₄ by 1.7. Both must pass this, since confusion can raise the first and
    /// stripes the second.
    /// </summary>
    private const double BoxcarRatio = 1.33;

    /// <summary>Below this s₂ / s₄, the noise is white.</summary>
    private const double WhiteRatio = 1.2;

    /// <summary>
    /// The logarithm of a ratio from n places errs by up to 1.6 / √n, and must pass a limit by twice that.
    /// </summary>
    private const double ChanceLimit = 3.2;

    /// <summary>
    /// In a map with next to no noise the differences are the sky's, and s falls with n too. But then they are about
    /// twice as large on bright places as on faint ones. Below this contrast they are noise.
    /// </summary>
    private const double NoiseContrast = 1.35;

    /// <summary>
    /// Above this contrast the map holds lone sources on an empty sky, whose differences tell nothing.
    /// </summary>
    private const double EmptySkyContrast = 3.5;

    /// <summary>Sky that is smoother than the beam allows, by this factor in s₂ / s₄, has been smoothed.</summary>
    private const double SmootherThanBeam = 1.3;

    /// <summary>Differences below this share of a pixel's value may be rounding errors.</summary>
    private const double RoundingShare = 1e-5;

    /// <summary>The brightest and the faintest places are this share of all.</summary>
    private const double TailShare = 0.1;

    /// <summary>A finely sampled map is read on a coarser lattice, with at least this many pixels to a beam.</summary>
    private const double SamplesPerBeam = 2.5;

    private const int PlacesPerSide = 64;
    private const int FewestPlaces = 200;

    /// <summary>A place is a square of pixels that reaches this far from its centre.</summary>
    private const int Reach = 3;

    private const int Side = (2 * Reach) + 1;

    private static readonly double[] First = [1, -1];
    private static readonly double[] Second = [1, -2, 1];
    private static readonly double[] Fourth = [1, -4, 6, -4, 1];

    /// <summary>The second difference over two pixels. It is taken along x, with the fourth along y.</summary>
    private static readonly double[] Wide = [1, 0, -2, 0, 1];

    // A place's brightness is its centre, averaged over about a beam, less its mean.
    private static readonly double[] Centre = [0.25, 0.5, 0.25];
    private static readonly double[] Mean = [.. Enumerable.Repeat(1.0 / Side, Side)];

    private readonly int _stride;

    private PixelTexture(int stride) => _stride = stride;

    public bool IsFiltered { get; private init; }

    /// <summary>
    /// Whether the noise is surely uncorrelated. A small or noiseless map is neither this nor filtered.
    /// </summary>
    public bool IsWhite { get; private init; }

    /// <summary>s₂ / s₄; NaN if the map does not show it.</summary>
    public double Smoothness { get; private init; } = double.NaN;

    /// <param name="beamPixels">The FWHM of the instrument's own beam, in pixels.</param>
    public static PixelTexture Of(PixelGrid pixels, double beamPixels)
    {
        int stride = Math.Max(1, (int)(beamPixels / SamplesPerBeam));
        Place[] places = [.. Survey(pixels, stride).OrderBy(place => place.Brightness)];
        var unknown = new PixelTexture(stride);
        if (places.Length < FewestPlaces)
        {
            return unknown;
        }

        var first = Differences.Of(places, place => place.First);
        var second = Differences.Of(places, place => place.Second);
        var fourth = Differences.Of(places, place => place.Fourth);
        var wide = Differences.Of(places, place => place.Wide);
        if (!(second.Size > RoundingShare * Statistics.Median(places.Select(place => place.Level)) && fourth.Size > 0))
        {
            return unknown;
        }

        double chance = Math.Exp(ChanceLimit / Math.Sqrt(places.Length));
        double smoothness = second.Size / fourth.Size;
        bool isSmoothedNoise = smoothness > chance * CorrelatedRatio && second.Contrast < NoiseContrast;
        bool isBoxcar =
            Math.Min(first.Size / second.Size, wide.Size / fourth.Size) > chance * BoxcarRatio
            && wide.Contrast < NoiseContrast;
        bool isSmoothedSky =
            smoothness > chance * SmootherThanBeam * unknown.SmoothnessAfter(beamPixels)
            && smoothness > chance * CorrelatedRatio
            && second.Contrast < EmptySkyContrast;

        bool isFiltered = isSmoothedNoise || isBoxcar || isSmoothedSky;
        return new PixelTexture(stride)
        {
            IsFiltered = isFiltered,
            IsWhite = !isFiltered && chance * smoothness < WhiteRatio,
            Smoothness = smoothness,
        };
    }

    /// <summary>
    /// The <see cref="Smoothness"/> of white noise after a Gaussian of this FWHM, which correlates two pixels a
    /// distance d apart by exp(−d² / 4σ²).
    /// </summary>
    public double SmoothnessAfter(double fwhmPixels)
    {
        double sigma = fwhmPixels / _stride / Gaussian.FwhmPerSigma;
        double Correlation(int lag) => lag == 0 ? 1 : Math.Exp(-lag * lag / (4 * sigma * sigma));
        double Size(double[] weights) =>
            weights.SelectMany((a, i) => weights.Select((b, j) => a * b * Correlation(i - j))).Sum() / Norm(weights);

        return Size(Second) / Size(Fourth);
    }

    /// <summary>What a difference along one axis multiplies the variance of white noise by.</summary>
    private static double Norm(double[] weights) => LaneSums.Dot(weights, weights);

    /// <summary>The places of an even lattice that have all their data.</summary>
    private static List<Place> Survey(PixelGrid pixels, int stride)
    {
        // Closer places would share most of their noise.
        int Step(int length) => Math.Max(Reach * stride, length / PlacesPerSide);

        List<Place> places = [];
        var square = new double[Side * Side];
        for (int top = 0; top < pixels.Height; top += Step(pixels.Height))
        {
            for (int left = 0; left < pixels.Width; left += Step(pixels.Width))
            {
                for (int i = 0; i < square.Length; i++)
                {
                    square[i] = pixels.At(left + (i % Side * stride), top + (i / Side * stride));
                }

                if (!square.AsSpan().Contains(double.NaN))
                {
                    places.Add(PlaceOf(square));
                }
            }
        }

        return places;
    }

    private static Place PlaceOf(double[] square)
    {
        double Difference(double[] alongX, double[] alongY) =>
            Weigh(square, alongX, alongY) / Math.Sqrt(Norm(alongX) * Norm(alongY));

        double mean = Weigh(square, Mean, Mean);
        return new Place(
            Level: Math.Abs(mean),
            Brightness: Weigh(square, Centre, Centre) - mean,
            Difference(First, First),
            Difference(Second, Second),
            Difference(Fourth, Fourth),
            Difference(Wide, Fourth)
        );
    }

    /// <summary>Σ w_x w_y · pixel, over the middle of a square.</summary>
    private static double Weigh(double[] square, double[] alongX, double[] alongY)
    {
        int left = (Side - alongX.Length) / 2;
        int top = (Side - alongY.Length) / 2;
        double sum = 0;
        for (int y = 0; y < alongY.Length; y++)
        {
            for (int x = 0; x < alongX.Length; x++)
            {
                sum += alongY[y] * alongX[x] * square[((top + y) * Side) + left + x];
            }
        }

        return sum;
    }

    private sealed record Place(
        double Level,
        double Brightness,
        double First,
        double Second,
        double Fourth,
        double Wide
    );

    /// <param name="Size">s_n.</param>
    /// <param name="Contrast">s_n on the brightest places over s_n on the faintest.</param>
    private sealed record Differences(double Size, double Contrast)
    {
        /// <param name="places">From the faintest to the brightest.</param>
        public static Differences Of(Place[] places, Func<Place, double> difference)
        {
            double[] sizes = Array.ConvertAll(places, place => Math.Abs(difference(place)));
            int tail = (int)(TailShare * sizes.Length);
            double contrast = Statistics.Median(sizes[^tail..]) / Statistics.Median(sizes[..tail]);
            return new Differences(Statistics.Median(sizes), contrast);
        }
    }
}
