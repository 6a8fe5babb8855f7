using static StackLf.Reports.Phrases;

namespace StackLf.Reports.Corrections;

/// <summary>Each correction of one survey's stacked band in words: what was measured, and what it changed.</summary>
internal sealed class CorrectionList(SurveyField survey, List<SliceEffects> slices, List<SchechterFit> fits)
{
    private const string Percent = "+0.0%;-0.0%;0.0%";

    private static readonly string[] MaskReasons = ["Excluded", "OutsideCoverage", "OutsideRegion"];

    private StackSettings Settings => survey.Settings;

    private List<MapSummary> Maps => field ??= StackedMaps.Of(survey);

    public List<Row> Rows() =>
        [
            new("Beam", Beam()),
            new("Discs", Discs()),
            new("Astrometry", Astrometry()),
            new("Foreground", Foreground()),
            new("Deblending", Deblending()),
            new("Companions", Companions()),
            new("Masks", Masks()),
            new("Redshifts", Redshifts()),
            new("Spectrum", Spectrum()),
            new("Completeness", Completeness()),
        ];

    /// <summary>A Gaussian beam falls to 2^−(2d / FWHM)² at a distance d.</summary>
    private static double LossToOffset(MapSummary map) =>
        1 - double.Exp2(-Math.Pow(2 * StackedMaps.OffsetArcsec(map) / map.BeamFwhm, 2));

    private string Beam()
    {
        string model = FormatOne.Made(survey) ? "" : Listed(Maps.Select(map => map.BeamModel)) + ". ";
        return $"{model}The nearest pixel sees {Spread(Maps.Select(map => map.PixelResponse), "0.000")} of a point "
            + $"source, so fluxes change by {Spread(Maps.Select(map => (1 / map.PixelResponse) - 1), Percent)}.";
    }

    private string Discs() =>
        Settings.UseSizes
            ? Inv($"The dust's half-light radius is {Maps[0].SizeRatio:0.00} ± {Maps[0].SizeRatioError:0.00} ")
                + $"times the optical one.{Effect(steps => steps.Discs)}"
            : "Not applied: galaxies are point sources, so large ones come out too faint.";

    private string Astrometry()
    {
        List<MapSummary> varying = Maps.FindAll(map => map.OffsetVariationArcsec > 0);
        if (varying.Count == 0)
        {
            return ConstantOffset();
        }

        return $"{ConstantOffset()} The offset varies across the sky by "
            + $"{Spread(varying.Select(map => map.OffsetVariationArcsec), "0.00")}″ rms, "
            + $"which was {(Settings.CorrectAstrometry ? "" : "not ")}corrected.";
    }

    private string ConstantOffset()
    {
        string error = Spread(Maps.Select(map => map.OffsetArcsecError), "0.00");
        if (Maps.Exists(map => StackedMaps.OffsetArcsec(map) > 0))
        {
            string origin = Settings.AstrometricOffset is null ? $"measured to {error}″" : "from -AstrometricOffset";
            return $"An offset of {Spread(Maps.Select(StackedMaps.OffsetArcsec), "0.00")}″, {origin}, was applied. "
                + $"In a Gaussian beam it would have cost {Spread(Maps.Select(LossToOffset), "0.0%")} of the flux.";
        }

        if (!Settings.CorrectAstrometry)
        {
            return "Not applied.";
        }

        return Maps.Exists(map => double.IsFinite(map.OffsetArcsecError))
            ? $"No overall offset was applied; the galaxies measure one to {error}″."
            : "No offset was applied; the galaxies are too faint to measure one.";
    }

    private string Foreground()
    {
        string onReading = Maps.Exists(map => map.Background == BackgroundMethod.LocalMode)
            ? " The local mode was taken off as the map was read."
            : "";
        if (!Settings.RemoveForeground)
        {
            string zero = Spread(Maps.Select(map => MilliJyPerJy * map.OffsetJy), "0.00;-0.00;0.00");
            return $"Not applied, beyond a zero level of {zero} mJy/beam.{onReading}";
        }

        string rms = Spread(Maps.Select(map => MilliJyPerJy * map.ForegroundRmsJy), "0.00");
        return $"{rms} mJy/beam rms was taken off.{Effect(steps => steps.Foreground)}{onReading}";
    }

    private string Deblending() =>
        Settings.Deblend
            ? $"The expected flux of catalogued neighbours was taken off.{Effect(steps => steps.Neighbours)}"
            : "Not applied: clustered neighbours add to the fluxes.";

    private string Companions()
    {
        if (!Settings.Deblend || FormatOne.Made(survey))
        {
            return "Not applied.";
        }

        return Inv($"Uncatalogued galaxies add {MilliJyPerJy * Maps[0].CompanionFluxJy:0.000} ± ")
            + Inv($"{MilliJyPerJy * Maps[0].CompanionFluxJyError:0.000} mJy/beam to an average galaxy, ")
            + $"which was taken off.{Effect(steps => steps.Companions)}";
    }

    private string Masks()
    {
        string area = Area();
        List<string> masks = [.. survey.MaskSources.Select(file => Path.GetFileName(file.Path))];
        if (Settings.Region is not null)
        {
            masks.Add("-Region");
        }

        if (masks.Count == 0)
        {
            return $"None was given to Invoke-MapStack. {area}";
        }

        int masked = MaskReasons.Sum(reason => survey.Rejected.GetValueOrDefault(reason));
        double share = (double)masked / survey.Selection.Catalog.Count;
        return Inv($"{Listed(masks)} took out {Counted(masked, "galaxy", "galaxies")}, {share:0.0%} of the catalogue. ")
            + area;
    }

    /// <summary>Several maps may overlap, so only a lone one tells how much sky there was before the cuts.</summary>
    private string Area()
    {
        string inUse = Inv($"The area is {survey.AreaDeg2:G4} deg²");
        if (Settings.AreaDeg2 is not null)
        {
            return $"{inUse}, as given.";
        }

        return survey.LoadedPhotometry?.Maps is [var only]
            ? Inv($"{inUse}, of the map's {only.Map.AreaDeg2:G4} deg² with data.")
            : $"{inUse}.";
    }

    private string Redshifts()
    {
        SampleSelection selection = survey.Selection;
        if (selection.RedshiftTreatment.Length == 0)
        {
            return selection.Settings.UseRedshiftErrors ? "Their errors were carried through." : "Taken as exact.";
        }

        double[] moved = [.. slices.Select(slice => slice.MovedIn).Where(double.IsFinite)];
        return moved.Length == 0
            ? selection.RedshiftTreatment
            : $"{selection.RedshiftTreatment} Of a slice's galaxies, {Spread(moved, "0%")} are listed outside it.";
    }

    private string Spectrum()
    {
        string assumed = Inv($"{Settings.DustTemperature} K and β = {Settings.Beta}");
        string colour = Settings.ColorCorrection ? " SPIRE's colour corrections were applied." : "";
        if (!Settings.FitSpectrum)
        {
            return $"Luminosities assume {assumed}.{colour}";
        }

        IEnumerable<double> temperatures = slices.SelectMany(slice => slice.Bins).Select(bin => bin.DustTemperature);
        return $"The bands give {Spread(temperatures, "0.0")} K among the bins. Against {assumed}, that changes the "
            + $"slices' mean luminosities by {Spread(slices.Select(slice => slice.SpectrumChange), Percent)}.{colour}";
    }

    private string Completeness()
    {
        double[] faintest = [.. slices.Select(slice => slice.FaintestCompleteness).Where(share => share > 0)];
        if (faintest.Length == 0)
        {
            return "Not estimated: these results hold no point with a completeness.";
        }

        string estimate =
            $"A slice's faintest point is {Spread(faintest, "0%")} complete, "
            + $"so its corrected Φ is {Spread(faintest.Select(share => 1 / share), "0.00")} times the measured one.";
        if (fits.Count == 0)
        {
            return estimate;
        }

        string points = fits[0].Settings.CorrectCompleteness ? "corrected" : "uncorrected";
        return $"{estimate} The fit uses the {points} points.";
    }

    /// <summary>A step as a share of the slices' corrected mean fluxes; empty if the results lack it.</summary>
    private string Effect(Func<FluxSteps, double> step)
    {
        IEnumerable<FluxSteps> detected = slices.Select(slice => slice.Fluxes).Where(steps => steps.Flux > 0);
        double[] shares = [.. detected.Select(steps => step(steps) / steps.Flux).Where(double.IsFinite)];
        return shares.Length == 0 ? "" : $" The change is {Spread(shares, Percent)} of a slice's final mean flux.";
    }

    internal sealed record Row(string Correction, string Finding);
}
