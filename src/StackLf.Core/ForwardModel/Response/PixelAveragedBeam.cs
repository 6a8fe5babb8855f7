using StackLf.Sky;

namespace StackLf.ForwardModel.Response;

/// <summary>
/// A round beam as a real map shows it. A pixel holds the mean of the beam over its area,
/// P(r) = ⟨B(|r + p|)⟩, taken over the points p of the pixel and the direction of r.
/// A map in Jy/beam is calibrated so that B(0) = 1, which leaves P(0) below 1.
/// </summary>
internal sealed class PixelAveragedBeam : IBeam
{
    /// <summary>The second dark ring of SPIRE's beam, so that the first bright one is taken in.</summary>
    public const double ReachFwhm = 2.6;

    /// <summary>With this many steps, linear interpolation errs by less than 10⁻⁴ of the peak.</summary>
    private const int Steps = 256;

    /// <summary>A pixel looks the same after half a turn, so the directions span that much.</summary>
    private const int Directions = 8;

    private readonly double[] _table;
    private readonly double _stepsPerArcsec;

    private PixelAveragedBeam(string name, double[] table, double reachArcsec)
    {
        Name = name;
        ReachArcsec = reachArcsec;
        _table = table;
        _stepsPerArcsec = Steps / reachArcsec;
    }

    public string Name { get; }

    public double ReachArcsec { get; }

    public double AreaArcsec2 { get; private init; }

    /// <param name="profile">The beam on the sky, B, by radius in arcseconds.</param>
    /// <param name="pixelToArcsec">Turns an offset in the map's pixels into one in arcseconds.</param>
    public static PixelAveragedBeam Of(
        string name,
        Func<double, double> profile,
        double fwhmArcsec,
        Matrix2 pixelToArcsec
    )
    {
        var pixel = PixelQuadrature.For(pixelToArcsec, fwhmArcsec);

        // Only a pixel that is wider than the beam sets the reach.
        double reach = Math.Max(ReachFwhm * fwhmArcsec, fwhmArcsec + pixel.DiagonalArcsec);
        double step = reach / Steps;
        double[] table = [.. Enumerable.Range(0, Steps + 1).Select(i => MeanOnCircle(profile, pixel, i * step))];
        return new PixelAveragedBeam(name, table, reach) { AreaArcsec2 = Integrate(table, step) };
    }

    /// <summary>The same shape with P(0) = 1, for a map that is calibrated on the pixel at a source's centre.</summary>
    public PixelAveragedBeam WithUnitPeak(string name) =>
        new(name, Array.ConvertAll(_table, share => share / _table[0]), ReachArcsec)
        {
            AreaArcsec2 = AreaArcsec2 / _table[0],
        };

    public double At(double radiusArcsec)
    {
        double place = radiusArcsec * _stepsPerArcsec;
        if (place >= Steps)
        {
            return 0;
        }

        int below = (int)place;
        return _table[below] + ((place - below) * (_table[below + 1] - _table[below]));
    }

    private static double MeanOnCircle(Func<double, double> profile, PixelQuadrature pixel, double radius)
    {
        double sum = 0;
        for (int direction = 0; direction < Directions; direction++)
        {
            (double sine, double cosine) = Math.SinCos(Math.PI * (direction + 0.5) / Directions);
            sum += pixel.Mean(profile, radius * cosine, radius * sine);
        }

        return sum / Directions;
    }

    /// <summary>Ω = ∫ 2π r P(r) dr, by the trapezium rule.</summary>
    private static double Integrate(double[] table, double step)
    {
        double sum = 0.5 * Steps * table[Steps];
        for (int i = 1; i < Steps; i++)
        {
            sum += i * table[i];
        }

        return Math.Tau * step * step * sum;
    }
}
