using System.Collections.ObjectModel;
using StackLf.Simulation.Painting;
using static StackLf.StackLfException;

namespace StackLf.Simulation;

/// <summary>Refuses settings from which no sensible mock can be made.</summary>
internal static class MockChecks
{
    public static void Check(MockSettings settings)
    {
        CheckField(settings);
        CheckMap(settings);
        CheckBands(settings.Bands);
        CheckPopulation(settings);
        CheckTemperatures(settings);
        CheckGroups(settings);
        CheckRedshifts(settings);
        CheckRedshiftFaults(settings);

        // Under -Realistic, switching one trouble off rightly takes those that depend on it along.
        if (!settings.Realistic)
        {
            CheckNothingIsIdle(settings);
        }
    }

    private static void CheckField(MockSettings settings)
    {
        Require(
            settings.Size.Count is 1 or 2 && settings.Size.All(side => side is >= 0.1 and <= 60),
            "-Size is the width and height in degrees, each from 0.1 to 60; one value makes a square."
        );
        Require(
            settings.Center is [>= -360 and <= 360, >= -89 and <= 89],
            "-Center is RA and Dec in degrees, with Dec within 89."
        );
        Require(settings.MagnitudeLimit is >= 15 and <= 25, "-MagnitudeLimit must be between 15 and 25.");
        Require(settings.StarDensity is >= 0 and <= 500, "-StarDensity is stars per square degree, from 0 to 500.");
        Require(settings.Seeing is >= 0 and <= 5, "-Seeing is a FWHM in arcseconds, from 0 to 5.");
    }

    private static void CheckMap(MockSettings settings)
    {
        Require(settings.Noise is >= 0 and <= 1, "-Noise is in Jy/beam, from 0 to 1; SPIRE surveys have about 0.009.");
        Require(
            settings.BackgroundDensity is >= 0 and <= 1e6,
            "-BackgroundDensity is sources per square degree, from 0 to 1e6."
        );
        Require(
            settings.AstrometricOffset is [>= -20 and <= 20, >= -20 and <= 20],
            "-AstrometricOffset is two values in arcseconds, east and north, each within 20."
        );
        Require(
            settings.DepthContrast is >= 1 and <= 10,
            "-DepthContrast is the noise of the shallowest strip over that of the deepest, from 1 to 10."
        );
        Require(settings.Cirrus is >= 0 and <= 1, "-Cirrus is an rms in Jy/beam, from 0 to 1; 0.003 is typical.");
        Require(
            settings.AstrometricScatter is >= 0 and <= 5,
            "-AstrometricScatter is an rms in arcseconds, from 0 to 5; 2 is typical."
        );
        Require(settings.TileDegrees is >= 0.1 and <= 60, "-TileSize is a side in degrees, from 0.1 to 60.");
        Require(
            settings.TileSize is null || settings.AstrometricScatter > 0,
            "-TileSize needs an -AstrometricScatter above 0."
        );
        Require(settings.BrightSource is >= 0 and <= 1e4, "-BrightSource is a flux in Jy, from 0 to 10000.");
    }

    private static void CheckBands(ReadOnlyCollection<double> bands)
    {
        Require(
            bands.All(MockBand.Wavelengths.Contains) && bands.Distinct().Count() == bands.Count,
            "-Bands takes SPIRE's wavelengths in µm, each once: 250, 350 and 500."
        );
        Require(
            bands.Contains(MockSpectra.ReferenceWavelength),
            "-Bands must include 250, whose map sets the survey's area. MapPaths lists each band's file."
        );
    }

    /// <summary>Within these ranges no galaxy's mean temperature is below 6 K.</summary>
    private static void CheckTemperatures(MockSettings settings)
    {
        Require(settings.DustTemperature is >= 12 and <= 60, "-DustTemperature must be between 12 and 60 K.");
        Require(
            settings.TemperaturePerDex is >= 0 and <= 4,
            "-TemperaturePerDex is in kelvin per dex of luminosity, from 0 to 4."
        );
        Require(
            settings.TemperaturePerRedshift is >= 0 and <= 20,
            "-TemperaturePerRedshift is in kelvin per unit of redshift, from 0 to 20."
        );
        Require(
            settings.TemperatureScatter is >= 0 and <= 0.3,
            "-TemperatureScatter is a share of the temperature, from 0 to 0.3; 0.12 is typical."
        );
    }

    private static void CheckPopulation(MockSettings settings)
    {
        Require(settings.Scatter is >= 0.05 and <= 1, "-Scatter must be between 0.05 and 1 dex.");
        Require(settings.Skew is >= -0.95 and <= 0.95, "-Skew is the skewness of log L, from -0.95 to 0.95.");
        Require(
            settings.PassiveFraction is >= 0 and <= 0.45 && settings.PassiveOffset is >= 0 and <= 3,
            "-PassiveFraction must be between 0 and 0.45, and -PassiveOffset between 0 and 3 dex."
        );
        Require(settings.PassiveWidth is >= 0.05 and <= 1, "-PassiveScatter must be between 0.05 and 1 dex.");
        Require(
            settings.PassiveTrend is >= 1 and <= 30,
            "-PassiveTrend is the odds that a giant is passive over those of a dwarf, from 1 to 30."
        );
        Require(
            settings.DustSize is >= 0 and <= 3,
            "-DustSize is the dust's half-light radius over the optical one, from 0 to 3."
        );
        Require(settings.DustSizeScatter is >= 0 and <= 0.5, "-DustSizeScatter must be between 0 and 0.5 dex.");
    }

    private static void CheckGroups(MockSettings settings)
    {
        Require(settings.ClusteredFraction is >= 0 and <= 1, "-ClusteredFraction must be between 0 and 1.");
        Require(
            settings.PassiveClustering is >= 1 and <= 30,
            "-PassiveClustering multiplies the odds that a passive galaxy lies in a group; give 1 to 30."
        );
        Require(settings.CompanionFraction is >= 0 and <= 1, "-CompanionFraction must be between 0 and 1.");
    }

    private static void CheckRedshifts(MockSettings settings)
    {
        Require(settings.RedshiftError is >= 0 and <= 0.1, "-RedshiftError is σ_z/(1+z), from 0 to 0.1.");
        Require(settings.RedshiftTailFraction is >= 0 and <= 0.5, "-RedshiftTailFraction must be between 0 and 0.5.");
        Require(
            settings.RedshiftOutlierFraction is >= 0 and <= 0.5,
            "-RedshiftOutlierFraction must be between 0 and 0.5."
        );
        Require(settings.RedshiftBias is >= -0.05 and <= 0.05, "-RedshiftBias is Δz/(1+z), from -0.05 to 0.05.");
        Require(settings.SpectroscopicFraction is >= 0 and <= 1, "-SpectroscopicFraction must be between 0 and 1.");
    }

    /// <summary>-Realistic sets none of these, so it does not excuse one that would be idle.</summary>
    private static void CheckRedshiftFaults(MockSettings settings)
    {
        Require(settings.PoorRedshiftFraction is >= 0 and <= 1, "-PoorRedshiftFraction must be between 0 and 1.");
        Require(settings.MissingRedshiftFraction is >= 0 and <= 1, "-MissingRedshiftFraction must be between 0 and 1.");
        Require(
            settings.RedSpectroscopicFraction is >= 0 and <= 1,
            "-RedSpectroscopicFraction must be between 0 and 1."
        );
        Require(
            settings.BlueRedshiftError is null or (> 0 and <= 0.1),
            "-BlueRedshiftError is σ_z/(1+z), above 0 and up to 0.1."
        );
        Require(
            settings.BlueRedshiftBias is null or (>= -0.05 and <= 0.05),
            "-BlueRedshiftBias is Δz/(1+z), from -0.05 to 0.05."
        );

        bool shapesBluePhotoZ = settings.BlueRedshiftError is not null || settings.BlueRedshiftBias is not null;
        Require(
            settings.Colors || !(shapesBluePhotoZ || settings.RedSpectroscopicFraction > 0),
            "-BlueRedshiftError, -BlueRedshiftBias and -RedSpectroscopicFraction need -Colors."
        );
        Require(
            settings.HasLearnedRedshifts || !shapesBluePhotoZ,
            "-BlueRedshiftError and -BlueRedshiftBias need -RedshiftEstimator MachineLearning "
                + "and a -RedshiftError above 0."
        );
    }

    /// <summary>A trouble that was asked for and is silently missing would make a test pass for no reason.</summary>
    private static void CheckNothingIsIdle(MockSettings settings)
    {
        bool shapesPhotoZ =
            settings.RedshiftTailFraction > 0 || settings.RedshiftOutlierFraction > 0 || settings.RedshiftBias != 0;
        Require(
            settings.HasLearnedRedshifts || !shapesPhotoZ,
            "-RedshiftTailFraction, -RedshiftOutlierFraction and -RedshiftBias "
                + "need -RedshiftEstimator MachineLearning and a -RedshiftError above 0."
        );
        Require(
            settings.RedshiftError > 0 || settings.RedshiftEstimator == MockRedshiftEstimator.Measurement,
            "-RedshiftEstimator MachineLearning needs a -RedshiftError above 0; 0.025 is typical."
        );
        Require(
            settings.ClusteredFraction > 0 || (settings.CompanionFraction == 0 && settings.PassiveClustering == 1),
            "-CompanionFraction and -PassiveClustering need groups; give a -ClusteredFraction above 0."
        );

        bool shapesPassive =
            settings.PassiveScatter is not null || settings.PassiveTrend > 1 || settings.PassiveClustering > 1;
        Require(
            settings.PassiveFraction > 0 || !shapesPassive,
            "-PassiveScatter, -PassiveTrend and -PassiveClustering need a -PassiveFraction above 0."
        );
    }
}
