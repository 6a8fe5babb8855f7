using MathNet.Numerics;
using StackLf.Numerics;
using StackLf.Randomness;
using StackLf.Simulation.Population;

namespace StackLf.Simulation.Observing;

/// <summary>The columns that only some mocks have: spectra, colours, masses and sizes.</summary>
internal sealed class ExtraColumns(MockPopulation population, MockSettings settings)
{
    // Nine in ten galaxies brighter than SDSS's spectroscopic limit have a spectrum.
    private const double SpectroscopicLimit = 17.77;
    private const double BrightSpectroscopicShare = 0.9;
    private const double LimitWidthMagnitudes = 0.2;

    // Luminous red galaxies are targeted by colour, and by M_r at their photometric redshift, down to this r.
    private const double LeastLuminousRedColor = 0.82;
    private const double FaintestLuminousRedMagnitude = -21.3;
    private const double LuminousRedLimit = 21;

    // The toy k-correction of g − r grows by 1 mag per unit of z if blue, and by 2.5 if red.
    private const double BlueColorSlope = 1;
    private const double RedColorSlope = 2.5;

    // Errors have a floor, and a part that grows as 1 / flux up to the catalogue's limit.
    private const double ColorErrorFloor = 0.02;
    private const double ColorErrorAtLimit = 0.12;
    private const double SizeErrorFloorDex = 0.015;
    private const double SizeErrorAtLimitDex = 0.06;

    // The toy stellar mass: log M = log L_r + log(M/L), where log(M/L) is linear in g − r, with scatter.
    private const double SolarMagnitude = 4.7;
    private const double LogMassToLightOfWhite = -0.7;
    private const double LogMassToLightPerColor = 1.3;
    private const double MassScatterDex = 0.1;

    private readonly RandomStream _spectra = new(settings.Seed, "mock spectra");
    private readonly RandomStream _redSpectra = new(settings.Seed, "mock spectra of red galaxies");
    private readonly RandomStream _photometry = new(settings.Seed, "mock photometry");
    private readonly RandomStream _sizes = new(settings.Seed, "mock size errors");

    /// <summary>Like the cells, each name comes with the comma before it.</summary>
    public string Names =>
        (settings.HasSpectra ? ",zspec" : "")
        + (settings.Colors ? ",dered_g,kcorrG01,logMass" : "")
        + (settings.HasSizes ? ",petroR50_r" : "");

    public bool DrawHasSpectrum(MockGalaxy galaxy, double r, double photometricZ)
    {
        if (!settings.HasSpectra)
        {
            return false;
        }

        bool isTarget = _spectra.Uniform() < SpectroscopicShare(r);
        bool isRedTarget =
            _redSpectra.Uniform() < settings.RedSpectroscopicFraction && IsLuminousRed(galaxy, r, photometricZ);
        return isTarget || isRedTarget;
    }

    /// <param name="believedZ">The spectrum's redshift if there is one, and else the catalogue's; NaN with neither.</param>
    public void WriteCells(TextWriter writer, MockGalaxy galaxy, double r, bool hasSpectrum, double believedZ)
    {
        if (settings.HasSpectra)
        {
            writer.Write(hasSpectrum ? Inv($",{galaxy.Z:F6}") : ",");
        }

        if (settings.Colors)
        {
            WriteColorCells(writer, galaxy, r, believedZ);
        }

        if (settings.HasSizes)
        {
            writer.Write(Inv($",{DrawMeasuredRadius(galaxy, r):F3}"));
        }
    }

    /// <summary>K_g − K_r.</summary>
    private static double Reddening(double z, double redness) =>
        (z - MockPopulation.KCorrectionRedshift) * double.Lerp(BlueColorSlope, RedColorSlope, redness);

    /// <summary>The bright main sample, and a fair share of the fainter galaxies.</summary>
    private double SpectroscopicShare(double r)
    {
        if (settings.SpectroscopicFraction == 0)
        {
            return r < SpectroscopicLimit ? BrightSpectroscopicShare : 0;
        }

        double brightness = SpecialFunctions.Logistic((SpectroscopicLimit - r) / LimitWidthMagnitudes);
        double brightShare = Math.Max(BrightSpectroscopicShare, settings.SpectroscopicFraction);
        return double.Lerp(settings.SpectroscopicFraction, brightShare, brightness);
    }

    private bool IsLuminousRed(MockGalaxy galaxy, double r, double photometricZ) =>
        galaxy.Color > LeastLuminousRedColor
        && r < LuminousRedLimit
        && r - population.DistanceModulus(photometricZ) < FaintestLuminousRedMagnitude;

    private void WriteColorCells(TextWriter writer, MockGalaxy galaxy, double r, double believedZ)
    {
        double colorError = ErrorAt(r, ColorErrorFloor, ColorErrorAtLimit) * _photometry.Normal();
        double g = r + galaxy.Color + Reddening(galaxy.Z, galaxy.Redness) + colorError;
        double massError = MassScatterDex * _photometry.Normal();
        if (double.IsNaN(believedZ))
        {
            writer.Write(Inv($",{g:F4},,"));
            return;
        }

        double kCorrectionR = MockPopulation.KCorrection(believedZ, galaxy.Redness);
        double kCorrectionG = kCorrectionR + Reddening(believedZ, galaxy.Redness);

        // A survey works a mass out at the distance that it believes.
        double believedMagnitude = r - population.DistanceModulus(believedZ) - kCorrectionR;
        double logLight = Dex.PerMagnitude * (SolarMagnitude - believedMagnitude);
        double logMassToLight = LogMassToLightOfWhite + (LogMassToLightPerColor * galaxy.Color);
        double logMass = logLight + logMassToLight + massError;
        writer.Write(Inv($",{g:F4},{kCorrectionG:F4},{logMass:F3}"));
    }

    /// <summary>Half of a Gaussian's light lies within half its FWHM, and the radii add in quadrature.</summary>
    private double DrawMeasuredRadius(MockGalaxy galaxy, double r)
    {
        double blurred = double.Hypot(galaxy.OpticalRadius, settings.Seeing / 2);
        return blurred * double.Exp10(ErrorAt(r, SizeErrorFloorDex, SizeErrorAtLimitDex) * _sizes.Normal());
    }

    private double ErrorAt(double r, double floor, double atLimit) =>
        double.Hypot(floor, atLimit * double.Exp10(Dex.PerMagnitude * (r - settings.MagnitudeLimit)));
}
