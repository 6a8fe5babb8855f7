using static StackLf.Reports.Phrases;

namespace StackLf.Reports.Methods;

/// <summary>The sentences of the methods text on how one survey's pixels became luminosities.</summary>
internal sealed class StackingText(Bibliography works)
{
    public IEnumerable<string> Of(SurveyField field, List<BinStack> bins)
    {
        List<MapSummary> maps = StackedMaps.Of(field);
        StackSettings settings = field.Settings;
        string masks = field.MaskSources.Count > 0 ? " that the masks leave" : "";
        string bands = Listed(field.Bands.Order().Select(band => Inv($"{band}")));

        yield return $"We stacked {Counted(bins.Sum(bin => bin.Count), "galaxy", "galaxies")} at {bands} µm "
            + Inv($"on {field.AreaDeg2:G4} deg²{masks}, in {Counted(bins.Count, "bin", "bins")} of redshift and ")
            + Inv($"{VolumeLimitedSample.MagnitudeName(bins.Select(bin => bin.Sample))}.");
        yield return "A galaxy's flux is its nearest pixel, less the mean at random positions, "
            + "over the pixel's response "
            + Inv($"to the beam (at {field.Bands[0]} µm, FWHM {Spread(maps.Select(map => map.BeamFwhm), "0.0")}″ ")
            + $"and a mean response of {Spread(maps.Select(map => map.PixelResponse), "0.000")} to a point source).";

        if (maps.Exists(map => map.Background == BackgroundMethod.LocalMode))
        {
            yield return "The local mode of the pixels was first subtracted as a background.";
        }

        if (settings.CorrectAstrometry || settings.AstrometricOffset is not null)
        {
            yield return Astrometry(settings, maps);
        }

        yield return settings.UseSizes ? Discs(maps[0]) : "Galaxies were taken as point sources.";

        if (settings.RemoveForeground)
        {
            string rms = Spread(maps.Select(map => MilliJyPerJy * map.ForegroundRmsJy), "0.00");
            yield return $"A smooth foreground of {rms} mJy/beam rms was removed.";
        }

        yield return settings.Deblend ? Deblending(field, maps[0]) : "No correction was made for clustered neighbours.";
        yield return Spectrum(field, bins);

        if (settings.ColorCorrection)
        {
            yield return $"SPIRE's fluxes were colour-corrected ({works.Cite(Work.Ciesla)}).";
        }
    }

    private static string Astrometry(StackSettings settings, List<MapSummary> maps)
    {
        double[] offsets = [.. maps.Select(StackedMaps.OffsetArcsec)];
        double[] variations = [.. maps.Select(map => map.OffsetVariationArcsec)];
        if (settings.CorrectAstrometry && variations.Max() > 0)
        {
            return "The astrometric offset was measured on the optically brightest galaxies and corrected across the "
                + $"maps; it is {Spread(offsets, "0.00")}″ on average and varies by {Spread(variations, "0.00")}″ rms.";
        }

        if (offsets.Max() == 0)
        {
            return "No astrometric offset between the maps and the catalogue was applied.";
        }

        string origin = settings.AstrometricOffset is null ? ", measured on the optically brightest galaxies," : "";
        return $"An astrometric offset of {Spread(offsets, "0.00")}″{origin} was corrected.";
    }

    private string Discs(MapSummary map) =>
        "Dust was taken to lie in exponential discs, whose half-light radius we fitted as "
        + Inv($"{map.SizeRatio:0.00} ± {map.SizeRatioError:0.00} times the optical one ")
        + $"(prior from {works.Cite(Work.Smith, Work.Casasola)}); "
        + $"the relation of {works.Name(Work.Shen)} bounds the radii and supplies any that are missing.";

    private string Deblending(SurveyField field, MapSummary map)
    {
        string neighbours =
            $"The expected flux of catalogued neighbours, from simultaneous stacking ({works.Cite(Work.Viero)}), "
            + "was subtracted";
        if (FormatOne.Made(field))
        {
            return neighbours + ".";
        }

        return $"{neighbours}, as was that of uncatalogued companions, on average "
            + Inv($"{MilliJyPerJy * map.CompanionFluxJy:0.000} ± {MilliJyPerJy * map.CompanionFluxJyError:0.000} ")
            + $"mJy/beam (prior from {works.Cite(Work.Blanton)}).";
    }

    private string Spectrum(SurveyField field, List<BinStack> bins)
    {
        StackSettings settings = field.Settings;
        string luminosities = Inv($"Luminosities are νLν at {field.Wavelength} µm in the rest frame");
        if (!settings.FitSpectrum)
        {
            bool isThePapers = settings.AssumedDust == new StackSettings().AssumedDust;
            string source = isThePapers ? $" ({works.Cite(Work.Bourne)})" : "";
            return Inv($"{luminosities}, for a greybody of {settings.DustTemperature} K ")
                + Inv($"and β = {settings.Beta}{source}.");
        }

        IEnumerable<double> temperatures = bins.Where(bin => bin.Count > 0).Select(bin => bin.DustTemperature);
        string beta =
            field.MeasuredDust!.BetaError > 0
                ? Inv($"β = {field.MeasuredDust.Beta:0.00} ± {field.MeasuredDust.BetaError:0.00}")
                : Inv($"β held at {field.MeasuredDust.Beta}");
        return $"{luminosities}, for greybodies fitted to the bands' mean fluxes "
            + $"({Spread(temperatures, "0.0")} K among the bins, with {beta}), "
            + $"with the scatter of temperature of {works.Name(Work.Egg)}.";
    }
}
