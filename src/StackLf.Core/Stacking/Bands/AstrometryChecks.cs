using StackLf.Footprints;
using StackLf.Photometry.Astrometry;

namespace StackLf.Stacking.Bands;

/// <summary>
/// Doubts about one map's astrometry: an offset that costs flux, or a correction that is surprisingly large.
/// </summary>
/// <param name="left">What was measured beyond the map's constant offset in use.</param>
internal sealed class AstrometryChecks(string survey, SurveyMap map, MapOffset left, StackSettings settings)
{
    // In beam FWHM: 6 and 12 arcsec at 250 µm, several times the pointing errors of Herschel's maps.
    private const double LargeRmsCorrection = 1.0 / 3;
    private const double LargeLocalCorrection = 2.0 / 3;

    /// <summary>
    /// A correction that varies is never exact. Up to this share of the flux, its loss only enters the errors.
    /// </summary>
    private const double TolerableLossAfterCorrection = 0.03;

    /// <summary>A smaller dark region may be a cluster of passive galaxies.</summary>
    private const double TolerableDarkShare = 0.03;

    private string Emission => $"'{survey}': the emission on '{map.Map.Name}'";

    public IEnumerable<Caveat> Doubts()
    {
        string?[] faults = [settings.CorrectAstrometry ? PoorlyCorrected() : Uncorrected(), DarkRegion()];
        foreach (string fault in faults.OfType<string>())
        {
            yield return new Caveat("AstrometricOffset", fault);
        }

        if (settings.CorrectAstrometry && LargeCorrection() is { } message)
        {
            yield return new Caveat("LargeOffset", message);
        }
    }

    private string? Uncorrected()
    {
        double loss = left.FluxLoss(map.Map.Beam);
        if (!(loss > PhotometryChecks.TolerableFluxLoss))
        {
            return null;
        }

        bool isGiven = settings.AstrometricOffset is not null;
        if (left.Variation is { } variation)
        {
            string instead = isGiven ? ", in place of -AstrometricOffset" : "";
            return Inv($"{Emission} lies {left.Length:0.0} arcsec from the galaxies on average, and the offset varies ")
                + Inv($"across the map by {variation.Rms:0.0} arcsec rms. This costs about {loss:0%} of the flux. ")
                + $"Correct it with Invoke-MapStack -CorrectAstrometry{instead}.";
        }

        string whole = Inv($"{map.EastArcsec + left.East:0.0}, {map.NorthArcsec + left.North:0.0}");
        string remedy = isGiven
            ? $"That is beyond the -AstrometricOffset given; the whole offset of this map is {whole}."
            : $"Correct it with Invoke-MapStack -CorrectAstrometry, or -AstrometricOffset {whole}.";
        return Inv($"{Emission} lies {left.Length:0.0} ± {left.Error:0.0#} arcsec ")
            + Inv($"from the galaxies, which costs about {loss:0%} of the flux. {remedy}");
    }

    private string? PoorlyCorrected()
    {
        double loss = left.LikelyFluxLoss(map.Map.Beam);
        if (left.Variation is not { } variation || loss <= TolerableLossAfterCorrection)
        {
            return null;
        }

        return Inv($"{Emission} has an offset that varies by {variation.Rms:0.0} arcsec rms, too sharply for the ")
            + Inv($"galaxies to follow. About {loss:0%} of the flux may be lost after the correction. ")
            + "Give the mosaic's tiles as separate maps.";
    }

    private string? DarkRegion() =>
        left.DarkShare <= TolerableDarkShare
            ? null
            : Inv($"{Emission} is far fainter at the galaxies on {left.DarkShare:0%} of the sky than on the rest, ")
                + "as in a tile whose offset exceeds the beam. Fluxes may be too low by as much. "
                + "Give that tile as a separate map, or leave it out with -Exclude.";

    private string? LargeCorrection()
    {
        double fwhm = map.Map.BeamFwhm;
        bool isLarge =
            double.Hypot(map.Alignment.Length, left.Variation?.Rms ?? 0) > LargeRmsCorrection * fwhm
            || left.Variation?.Largest > LargeLocalCorrection * fwhm;
        if (!isLarge)
        {
            return null;
        }

        string varying = left.Variation is { } variation
            ? Inv($", and by up to {variation.Largest:0.0} arcsec more in places")
            : "";
        return $"'{survey}': the astrometry of '{map.Map.Name}' was corrected by an offset of "
            + Inv($"{map.Alignment.Length:0.0} arcsec ({map.EastArcsec:0.0} east, {map.NorthArcsec:0.0} north)")
            + $"{varying}. That is more than a pointing error. "
            + "Check the map's WCS, and the frame of the catalogue's positions.";
    }
}
