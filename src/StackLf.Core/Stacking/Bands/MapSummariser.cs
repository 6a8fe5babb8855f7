using StackLf.Footprints;
using StackLf.ForwardModel.Noise;
using StackLf.Foundation;
using StackLf.Photometry;

namespace StackLf.Stacking.Bands;

/// <summary>Records what was measured and used on each map, and says it under -Verbose.</summary>
internal static class MapSummariser
{
    private const double MillijanskyPerJansky = 1e3;

    public static MapSummary Summarise(PixelPhotometry photometry, int index, RunContext context)
    {
        SurveyMap laid = photometry.Maps[index];
        SkyMap map = laid.Map;
        Estimate sizeRatio = photometry.Corrections?.Discs?.Ratio ?? default;
        Estimate companions = photometry.Corrections?.Companions?.Mean ?? default;
        var summary = new MapSummary
        {
            Sources = map.Sources,
            Wavelength = map.Wavelength,
            Extension = map.Extension,
            OriginalUnit = map.OriginalUnit,
            BeamFwhm = map.BeamFwhm,
            BeamArea = map.BeamArea,
            BeamModel = map.BeamModel,
            Background = map.Background,
            MaskPlane = map.MaskPlane,
            AreaDeg2 = photometry.Footprint.Areas[index],
            Count = photometry.Galaxies.Counts[index],
            OffsetJy = photometry.Randoms[index].Offset,
            NoiseJy = NoiseLevel.Of(photometry.Randoms[index].Values),
            PixelResponse = laid.Beam.MeanResponse,
            OffsetEastArcsec = laid.EastArcsec,
            OffsetNorthArcsec = laid.NorthArcsec,
            OffsetArcsecError = photometry.OffsetsLeft[index].Error,
            OffsetVariationArcsec = photometry.OffsetsLeft[index].Variation?.Rms ?? 0,
            SizeRatio = sizeRatio.Value,
            SizeRatioError = sizeRatio.Error,
            CompanionFluxJy = companions.Value,
            CompanionFluxJyError = companions.Error,
            ForegroundRmsJy = photometry.Backdrops[index].ForegroundRms,
        };
        context.Verbose($"'{summary.Name}': {string.Join(", ", Findings(summary, photometry, index))}.");
        return summary;
    }

    private static IEnumerable<string> Findings(MapSummary summary, PixelPhotometry photometry, int index)
    {
        yield return Inv($"{summary.Count:N0} galaxies");
        yield return Inv($"offset {MillijanskyPerJansky * summary.OffsetJy:0.###} mJy");
        yield return Inv($"noise {MillijanskyPerJansky * summary.NoiseJy:0.##} mJy");
        yield return Inv($"pixel response {summary.PixelResponse:0.###} ({summary.BeamModel})");
        if (photometry.Corrections?.Discs is not null)
        {
            yield return Inv($"dust radii {summary.SizeRatio:0.00} ± {summary.SizeRatioError:0.00} of the optical");
        }

        if (photometry.Corrections?.Companions is not null)
        {
            yield return Inv($"uncatalogued companions {MillijanskyPerJansky * summary.CompanionFluxJy:0.000} ")
                + Inv($"± {MillijanskyPerJansky * summary.CompanionFluxJyError:0.000} mJy");
        }

        if (photometry.Backdrops[index].Foreground is { } foreground)
        {
            yield return Inv($"foreground {MillijanskyPerJansky * summary.ForegroundRmsJy:0.0#} mJy rms ")
                + Inv($"(smoothed by a Gaussian of σ = {foreground.ScaleArcsec:0} arcsec)");
        }
    }
}
