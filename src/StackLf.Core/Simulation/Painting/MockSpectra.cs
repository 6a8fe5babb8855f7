using StackLf.Distances;
using StackLf.ForwardModel.Spectra;
using StackLf.Randomness;

namespace StackLf.Simulation.Painting;

/// <summary>
/// The colours of all that shines in a mock: greybodies, S_ν ∝ ν^β B_ν(T), taken at a band's nominal wavelength.
/// Wavelengths are in µm, and temperatures in kelvin.
/// </summary>
internal static class MockSpectra
{
    /// <summary>The mock's luminosities, background fluxes and cirrus are all set here.</summary>
    public const double ReferenceWavelength = 250;

    // The dust that Wang et al. 2016 assume.
    public const double PaperTemperature = 18.5;
    private const double Beta = 2;

    // The mock's own. The background is warm but distant, and so looks colder than the galaxies do.
    private const double BackgroundTemperature = 30;
    private const double NearestBackgroundRedshift = 1;
    private const double FarthestBackgroundRedshift = 2.5;
    private const double CirrusTemperature = 17.5;

    /// <summary>Gives a galaxy's flux in Jy. Its luminosity at rest-frame 250 µm is the same at any T.</summary>
    public static Func<MockGalaxy, double> GalaxyFluxAt(double wavelength)
    {
        var paperDust = new DustSpectrum(PaperTemperature, Beta, ReferenceWavelength);
        RedshiftTable luminosityPerJy = paperDust.Tabulate(Cosmology.Default, MockSky.TabulatedRedshift);
        return galaxy => double.Exp10(galaxy.LogL) / luminosityPerJy[galaxy.Z] * OverPaperFlux(galaxy, wavelength);
    }

    /// <summary>S(λ) / S(250 µm) of a background source. Redshift cools a greybody to T / (1 + z).</summary>
    public static double DrawBackgroundColor(double wavelength, RandomStream random)
    {
        if (wavelength == ReferenceWavelength)
        {
            return 1;
        }

        double z = double.Lerp(NearestBackgroundRedshift, FarthestBackgroundRedshift, random.Uniform());
        return Color(wavelength, BackgroundTemperature / (1 + z));
    }

    /// <summary>S(λ) / S(250 µm) of a nearby galaxy with the paper's dust.</summary>
    public static double LocalGalaxyColor(double wavelength) => Color(wavelength, PaperTemperature);

    /// <summary>The surface brightness of cirrus over that at 250 µm.</summary>
    public static double CirrusColor(double wavelength) => Color(wavelength, CirrusTemperature);

    /// <summary>A galaxy's flux over that which it would have in the 250 µm band with the paper's dust.</summary>
    private static double OverPaperFlux(MockGalaxy galaxy, double wavelength)
    {
        // The usual case, and there are millions of galaxies.
        if (wavelength == ReferenceWavelength && galaxy.Temperature == PaperTemperature)
        {
            return 1;
        }

        double stretch = 1.0 + galaxy.Z;
        return Color(wavelength / stretch, galaxy.Temperature) / Color(ReferenceWavelength / stretch, PaperTemperature);
    }

    /// <summary>S(λ) / S(250 µm), where S ∝ λ^−(3+β) / (e^(hc/λkT) − 1).</summary>
    private static double Color(double wavelength, double temperature)
    {
        double x = Greybody.SecondRadiationConstant / (wavelength * temperature);
        double referenceX = Greybody.SecondRadiationConstant / (ReferenceWavelength * temperature);
        return Math.Pow(ReferenceWavelength / wavelength, 3 + Beta) * double.ExpM1(referenceX) / double.ExpM1(x);
    }
}
