using StackLf.Reports.Html;
using static StackLf.Reports.Phrases;

namespace StackLf.Reports.Corrections;

/// <summary>What each correction did: in words, slice by slice, and map by map.</summary>
internal static class CorrectionsSection
{
    public static void AddTo(ReportDraft draft) =>
        draft.AddSection(
            "Corrections",
            analysis => analysis.Fields.Count > 0,
            analysis => analysis.Fields.ForEach(field => AddSurvey(draft.Page, analysis, field))
        );

    private static void AddSurvey(HtmlPage page, Analysis analysis, SurveyField field)
    {
        List<SliceEffects> slices = SliceEffects.Of(analysis, field);
        var corrections = new CorrectionList(field, slices, analysis.All<SchechterFit>());

        page.AddParagraph(Inv($"{field.Survey}, at {field.Bands[0]} µm:"));
        page.AddTable(
            new HtmlTable<CorrectionList.Row>(corrections.Rows())
                .Add("Correction", row => row.Correction)
                .Add("What it did", row => row.Finding)
        );

        if (slices.Count > 0 && !FormatOne.Made(field))
        {
            page.AddParagraph(FluxLegend(field));
            page.AddTable(FluxTable(slices, field.Settings).WithoutEmptyColumns());
        }

        HtmlTable<SliceEffects> counts = CountTable(slices).WithoutEmptyColumns();
        if (counts.HasNumbers)
        {
            page.AddTable(counts);
        }

        HtmlTable<MapSummary> maps = MapTable(field).WithoutEmptyColumns();
        if (maps.HasNumbers)
        {
            page.AddFoldedTable("The values measured on each map", maps);
        }
    }

    private static string FluxLegend(SurveyField field) =>
        "From the mean pixel of each slice's galaxies, above the zero level, to their mean flux, in mJy. "
        + (
            field.LoadedPhotometry is null
                ? "Results reopened from a file do not hold the steps between."
                : "The steps add up along each row."
        );

    private static HtmlTable<SliceEffects> BySlice(List<SliceEffects> slices) =>
        new HtmlTable<SliceEffects>(slices).Add("z", slice => SliceText(slice.Sample.ZMin, slice.Sample.ZMax));

    private static HtmlTable<SliceEffects> FluxTable(List<SliceEffects> slices, StackSettings settings) =>
        BySlice(slices)
            .Add("Mean pixel", slice => Inv($"{MilliJyPerJy * slice.Fluxes.Pixel:0.000}"))
            .Add("Neighbours", slice => Step(slice.Fluxes.Neighbours, settings.Deblend))
            .Add("Companions", slice => Step(slice.Fluxes.Companions, settings.Deblend))
            .Add("Foreground", slice => Step(slice.Fluxes.Foreground, settings.RemoveForeground))
            .Add("Beam", slice => Step(slice.Fluxes.Beam, isApplied: true))
            .Add("Discs", slice => Step(slice.Fluxes.Discs, settings.UseSizes))
            .Add("Mean flux", slice => Inv($"{MilliJyPerJy * slice.Fluxes.Flux:0.000}"));

    private static HtmlTable<SliceEffects> CountTable(List<SliceEffects> slices) =>
        BySlice(slices)
            .Add("Listed at another redshift (%)", slice => Inv($"{100 * slice.MovedIn:0.0}"))
            .Add("Without a redshift (%)", slice => Measured(100 * (1 - slice.Sample.RedshiftCompleteness), error: 0))
            .Add("Count's error from the redshifts (%)", slice =>
                Measured(100 * slice.Sample.CountCalibrationError, error: 0)
            )
            .Add("Change in mean L from the spectrum (%)", slice => Inv($"{100 * slice.SpectrumChange:+0.0;-0.0;0.0}"))
            .Add("Completeness of the faintest point", slice => Inv($"{slice.FaintestCompleteness:0.00}"));

    private static HtmlTable<MapSummary> MapTable(SurveyField field) =>
        new HtmlTable<MapSummary>(field.Maps)
            .Add("Map", map => Inv($"{map.Name} ({map.Wavelength} µm)"))
            .Add("Emission's offset east (″)", map => Offset(map, map.OffsetEastArcsec, field.Settings))
            .Add("Emission's offset north (″)", map => Offset(map, map.OffsetNorthArcsec, field.Settings))
            .Add("Variation of the offset (″ rms)", map => Measured(map.OffsetVariationArcsec, error: 0))
            .Add("Size ratio", map => Measured(map.SizeRatio, map.SizeRatioError))
            .Add("Companions (mJy)", map => MeasuredFlux(map.CompanionFluxJy, map.CompanionFluxJyError))
            .Add("Foreground rms (mJy)", map => MeasuredFlux(map.ForegroundRmsJy, error: 0));

    private static string Step(double jansky, bool isApplied) =>
        Inv($"{(isApplied ? MilliJyPerJy * jansky : double.NaN):+0.000;-0.000;0.000}");

    /// <summary>An offset's error is measured even where none is applied, or where the offset was given.</summary>
    private static string Offset(MapSummary map, double arcsec, StackSettings settings) =>
        Measured(arcsec, arcsec == 0 || !settings.CorrectAstrometry ? 0 : map.OffsetArcsecError);

    private static string MeasuredFlux(double jansky, double error) =>
        Measured(MilliJyPerJy * jansky, MilliJyPerJy * error);

    private static string Measured(double value, double error)
    {
        if (error > 0)
        {
            return Inv($"{value:0.00} ± {error:0.00}");
        }

        // A correction that was not applied is 0, and the table shows NaN as a dash.
        return Inv($"{(value == 0 ? double.NaN : value):0.00}");
    }
}
