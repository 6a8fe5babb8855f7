using StackLf.Photometry;

namespace StackLf.Stacking.Bands;

/// <summary>
/// Doubts about the fluxes: an offset that is large or not corrected, or a profile that is not the model's.
/// </summary>
internal static class PhotometryChecks
{
    /// <summary>An offset that costs less than this share of the flux is not worth correcting.</summary>
    public const double TolerableFluxLoss = 0.01;

    public static IEnumerable<Caveat> Of(PixelPhotometry photometry, StackSettings settings)
    {
        string survey = photometry.Selection.Catalog.Name;
        IEnumerable<Caveat> ofAstrometry = photometry
            .Maps.Zip(photometry.OffsetsLeft)
            .SelectMany(map => new AstrometryChecks(survey, map.First, map.Second, settings).Doubts());
        return photometry.Corrections?.Mismatch is { Gravity: > 1 } mismatch
            ? ofAstrometry.Append(StackedProfile(survey, mismatch, settings))
            : ofAstrometry;
    }

    private static Caveat StackedProfile(string survey, ProfileMismatch mismatch, StackSettings settings)
    {
        const double Percent = 100;
        string side = mismatch.Share.Value > 0 ? "above" : "below";
        (string galaxies, string remedy) = (settings.UseSizes, mismatch.OfCompact) switch
        {
            (false, _) => ("bright", "If they are resolved, add -UseSizes; otherwise give the map's beam with -Psf."),
            (true, true) => ("compact", "Give the map's own beam with Import-SkyMap -Psf, and check the positions."),
            (true, false) => ("extended", "Check the catalogue's sizes, and the beam (Import-SkyMap -Psf)."),
        };
        return new Caveat(
            "StackedProfile",
            Inv($"'{survey}': from {mismatch.InnerArcsec:0} to {mismatch.OuterArcsec:0} arcsec, the stacked profile ")
                + Inv(
                    $"of {galaxies} galaxies lies {side} the model's by {Percent * Math.Abs(mismatch.Share.Value):0.0} "
                )
                + Inv($"± {Percent * mismatch.Share.Error:0.0}% of its peak, so fluxes may be off by as much. {remedy}")
        );
    }
}
