using StackLf.Plots.Figures;
using StackLf.Reports.Html;
using static StackLf.Reports.Phrases;

namespace StackLf.Reports.Sections;

/// <summary>The inputs as they were used: the samples, the footprint, the maps and the stacked images.</summary>
internal static class SamplesAndMapsSection
{
    public static void AddTo(ReportDraft draft) =>
        draft.AddSection(
            "Samples and maps",
            analysis => analysis.Results.Exists(result => result is VolumeLimitedSample or StackedImage),
            analysis => AddPart(draft, analysis)
        );

    private static void AddPart(ReportDraft draft, Analysis analysis)
    {
        draft.AddFigure(PlotKind.Sample, analysis.Results);
        draft.Page.AddTable(SampleTable(analysis.All<VolumeLimitedSample>()).WithoutRepeats());

        draft.AddFigure(PlotKind.Footprint, analysis.Results);
        List<MapRow> maps = [.. analysis.Fields.SelectMany(MapRows)];
        if (maps.Count > 0)
        {
            draft.Page.AddTable(MapTable(maps));
            draft.Page.AddTable(BeamTable(maps));
        }

        List<StackedImage> images = analysis.All<StackedImage>();
        draft.AddFigure(PlotKind.StackedImage, [.. images.Take(StackedImageFigure.MostImages)]);
        if (images.Count == 0 && analysis.Fields.Exists(field => !field.Settings.CorrectAstrometry))
        {
            draft.Page.AddParagraph(
                "There are no stacked images, so the astrometry was not checked: "
                    + "results reopened from a file do not hold the maps."
            );
        }
    }

    private static HtmlTable<VolumeLimitedSample> SampleTable(List<VolumeLimitedSample> samples) =>
        new HtmlTable<VolumeLimitedSample>(samples)
            .Add("Survey", sample => sample.Survey)
            .Add("z", sample => SliceText(sample.ZMin, sample.ZMax))
            .Add($"{VolumeLimitedSample.MagnitudeName(samples)} limit", sample =>
                Inv($"{sample.AbsoluteMagnitudeLimit:0.00}")
            )
            .Add("Galaxies", sample => Inv($"{sample.Count:N0}"))
            .Add("K-correction", sample => sample.KCorrection.ToString());

    private static HtmlTable<MapRow> MapTable(List<MapRow> maps) =>
        NamedRows(maps)
            .Add("Unit in the file", row => row.Map.OriginalUnit)
            .Add("Area (deg²)", row => Inv($"{row.Map.AreaDeg2:G4}"))
            .Add("Galaxies", row => Inv($"{row.Map.Count:N0}"))
            .Add("Zero level (mJy)", row => Inv($"{MilliJyPerJy * row.Map.OffsetJy:0.00}"))
            .Add("Noise (mJy)", row => Inv($"{MilliJyPerJy * row.Map.NoiseJy:0.0}"))
            .Add("Mask plane", row => row.Map.MaskPlane?.ToString() ?? "")
            .Add("Background", row => row.Map.Background.ToString());

    private static HtmlTable<MapRow> BeamTable(List<MapRow> maps) =>
        NamedRows(maps)
            .Add("Beam FWHM (″)", row => Inv($"{row.Map.BeamFwhm:0.0}"))
            .Add("Pixel response", row => Inv($"{row.Map.PixelResponse:0.000}"))
            .Add("Beam model", row => row.IsDescribed ? row.Map.BeamModel : "not recorded");

    private static HtmlTable<MapRow> NamedRows(List<MapRow> maps) =>
        new HtmlTable<MapRow>(maps)
            .Add("Survey", row => row.Field.Survey)
            .Add("Map", row => row.Map.Name)
            .Add("Band (µm)", row => Inv($"{row.Wavelength}"));

    private static IEnumerable<MapRow> MapRows(SurveyField field) => field.Maps.Select(map => new MapRow(field, map));

    private sealed record MapRow(SurveyField Field, MapSummary Map)
    {
        /// <summary>Files of format 1 record neither the beam's model nor any correction.</summary>
        public bool IsDescribed => Map.BeamModel.Length > 0;

        public double Wavelength => double.IsNaN(Map.Wavelength) ? Field.Wavelength : Map.Wavelength;
    }
}
