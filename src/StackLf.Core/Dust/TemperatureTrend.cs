using StackLf.ForwardModel.Spectra;
using StackLf.Numerics;

namespace StackLf.Dust;

/// <summary>
/// How temperature rises with luminosity among galaxies of one M_r and redshift, from how the bands' fluxes vary
/// together.
/// </summary>
/// <remarks>
/// Let x be a galaxy's flux in the stacked band over its expected flux, and u the same in another band. If
/// δ ln T = t ln x, then u = x^(1 + k t), where k = ∂ ln(flux ratio) / ∂ ln T. For a log-normal x of variance V,
/// <code>⟨u x⟩ / (⟨u⟩ ⟨x²⟩ / ⟨x⟩) = exp(k t V),  ⟨x³⟩ ⟨x⟩ / ⟨x²⟩² = exp(V)</code>
/// and passive galaxies, with x near 0, change neither ratio. The noise's own covariance is taken off the moments.
/// </remarks>
/// <param name="Slope">t, as it would be for the true luminosity.</param>
internal sealed record TemperatureTrend(double Slope, double Error, double Variance)
{
    /// <summary>In units of the noise. Fainter galaxies' moments are mostly the noise's.</summary>
    private const double LeastExpectedFlux = 1.5;

    /// <summary>
    /// An x above this is 5σ out in a scatter of 0.3 dex, and one such galaxy would rule the moments.
    /// </summary>
    private const double LargestFluxRatio = 30;

    /// <summary>Nearer galaxies are resolved, and the scatter of their sizes would pass for one of colour.</summary>
    private const double LowestRedshift = 0.08;

    private const int JackknifeParts = 20;
    private const int FewestGalaxies = 10 * JackknifeParts;

    /// <summary>
    /// EGG's galaxies (Schreiber et al. 2017) warm by 10 K a dex, which is t = 0.2; others not at all.
    /// </summary>
    private const double PriorWidth = 0.1;

    /// <summary>What an error of 3% in the noise's covariance does to t.</summary>
    private const double NoiseError = 0.01;

    // V is kept to that of 0.2 to 0.45 dex, and is that of DustPedia's late types where it cannot be measured.
    private const double LeastVariance = 0.2 * 0.2 * Dex.Ln10 * Dex.Ln10;
    private const double MostVariance = 0.45 * 0.45 * Dex.Ln10 * Dex.Ln10;
    private const double UsualVariance = 0.27 * 0.27 * Dex.Ln10 * Dex.Ln10;

    /// <param name="light">A row's optical flux, in any unit.</param>
    /// <param name="restWavelength">Of the luminosity that the trend is for.</param>
    public static TemperatureTrend Measure(
        SpectrumCells cells,
        IReadOnlyList<BandFluxes> fluxes,
        MeasuredDust dust,
        Func<int, double> light,
        double restWavelength
    )
    {
        Moments[][] parts =
        [
            .. fluxes.Select(_ => Enumerable.Range(0, JackknifeParts).Select(_ => new Moments()).ToArray()),
        ];
        foreach (SpectrumCell cell in cells.Cells.Where(cell => cell.Place.Redshift >= LowestRedshift))
        {
            Gather(
                cell,
                cells.Noise,
                fluxes,
                dust.At(cell.Place.Magnitude, cell.Place.Redshift),
                light,
                restWavelength,
                parts
            );
        }

        Moments[][] usable = Array.FindAll(parts, ofBand => ofBand.Sum(part => part.Count) >= FewestGalaxies);
        if (usable.Length == 0)
        {
            return new TemperatureTrend(0, PriorWidth, UsualVariance);
        }

        Moments[] Without(int left) =>
            Array.ConvertAll(usable, ofBand => Moments.Total(ofBand.Where((_, part) => part != left)));
        Moments[] whole = Without(-1);
        double variance = Math.Clamp(whole.MaxBy(band => band.Count)!.LnVariance, LeastVariance, MostVariance);
        double SlopeOf(Moments[] bands) =>
            bands.Sum(band => band.Information * band.Slope(variance)) / bands.Sum(band => band.Information);

        double[] jackknife = [.. Enumerable.Range(0, JackknifeParts).Select(left => SlopeOf(Without(left)))];
        double sampling = Statistics.Moments(jackknife).Deviation * (JackknifeParts - 1) / Math.Sqrt(JackknifeParts);
        double error = double.Hypot(sampling, NoiseError);
        if (!double.IsFinite(error))
        {
            return new TemperatureTrend(0, PriorWidth, UsualVariance);
        }

        double trust = PriorWidth * PriorWidth / ((PriorWidth * PriorWidth) + (error * error));
        return new TemperatureTrend(trust * SlopeOf(whole), error * Math.Sqrt(trust), variance);
    }

    private static void Gather(
        SpectrumCell cell,
        double[,] noise,
        IReadOnlyList<BandFluxes> fluxes,
        Greybody dust,
        Func<int, double> light,
        double restWavelength,
        Moments[][] parts
    )
    {
        double z = cell.Place.Redshift;
        ObservedBand stacked = fluxes[0].Band;
        double SlopeAt(ObservedBand band) => dust.SlopeInLnTemperature(band.Wavelength / (1 + z));
        double fluxPerLight = cell.MeanFlux[0] / cell.Rows.Average(light);
        double brightening = SlopeAt(stacked) - dust.SlopeInLnTemperature(restWavelength);
        foreach (int band in cell.Bands.Skip(1))
        {
            double ratio = fluxes[band].Band.Flux(dust, z) / stacked.Flux(dust, z);
            double colorSlope = SlopeAt(fluxes[band].Band) - SlopeAt(stacked);
            foreach (int row in cell.Rows)
            {
                double expected = fluxPerLight * light(row);
                bool isOrdinary = fluxes[0].Flux[row] < LargestFluxRatio * expected;
                if (isOrdinary && expected > LeastExpectedFlux * Math.Sqrt(noise[0, 0]))
                {
                    var relativeNoise = (
                        XX: noise[0, 0] / (expected * expected),
                        UX: noise[0, band] / (ratio * expected * expected),
                        UU: noise[band, band] / Math.Pow(ratio * expected, 2)
                    );
                    double x = fluxes[0].Flux[row] / expected;
                    double u = fluxes[band].Flux[row] / (ratio * expected);
                    parts[band][row % JackknifeParts].Add(x, u, relativeNoise, colorSlope, brightening);
                }
            }
        }
    }

    /// <summary>Weighted sums over the galaxies of one band.</summary>
    private sealed class Moments
    {
        /// <summary>The variance of u − x that a galaxy's own temperature and size give.</summary>
        private const double OwnColorVariance = 0.02;

        private double _weight;
        private double _x;
        private double _u;
        private double _xx;
        private double _ux;
        private double _xxx;
        private double _colorSlope;
        private double _brightening;

        public int Count { get; private set; }

        public double LnVariance => Math.Log(Math.Max(1, _xxx * _x / (_xx * _xx)));

        /// <summary>The inverse variance of the slope, up to a factor.</summary>
        public double Information => _colorSlope * _colorSlope / _weight;

        public static Moments Total(IEnumerable<Moments> parts)
        {
            var total = new Moments();
            foreach (Moments part in parts)
            {
                total.Count += part.Count;
                total._weight += part._weight;
                total._x += part._x;
                total._u += part._u;
                total._xx += part._xx;
                total._ux += part._ux;
                total._xxx += part._xxx;
                total._colorSlope += part._colorSlope;
                total._brightening += part._brightening;
            }

            return total;
        }

        /// <param name="brightening">∂ ln(stacked flux / luminosity) / ∂ ln T.</param>
        public void Add(
            double x,
            double u,
            (double XX, double UX, double UU) noise,
            double colorSlope,
            double brightening
        )
        {
            // The inverse variance of (u − x) x, with x scattering by about its own size.
            double weight = 1 / ((noise.UU + noise.XX - (2 * noise.UX) + OwnColorVariance) * (1 + noise.XX));
            Count++;
            _weight += weight;
            _x += weight * x;
            _u += weight * u;
            _xx += weight * ((x * x) - noise.XX);
            _ux += weight * ((u * x) - noise.UX);
            _xxx += weight * ((x * x * x) - (3 * x * noise.XX));
            _colorSlope += weight * colorSlope;
            _brightening += weight * brightening;
        }

        /// <summary>
        /// A warm galaxy is brighter in the stacked band at the same luminosity, so the scatter s of ln T alone gives a
        /// slope of brightening × s² / V. That part is taken off.
        /// </summary>
        public double Slope(double variance)
        {
            double apparent = Math.Log(_ux * _x / (_u * _xx)) / (_colorSlope / _weight * variance);
            return apparent - (_brightening / _weight * Math.Pow(MeasuredDust.TemperatureScatter, 2) / variance);
        }
    }
}
