using StackLf.Files;
using StackLf.Foundation;
using StackLf.Plots;
using StackLf.Reports.Corrections;
using StackLf.Reports.Methods;
using StackLf.Reports.Sections;

namespace StackLf.Reports;

/// <summary>
/// One page with the method, caveats, figures, tables, corrections and settings of some results and of all they were
/// made from.
/// </summary>
internal static class Report
{
    private const string DefaultTitle = "StackLf report";

    /// <summary>Writes the page, and returns the doubts of the stacked images and densities measured for it.</summary>
    public static List<Caveat> Export(
        IReadOnlyList<StackLfResult> results,
        string path,
        string? title,
        bool overwrite,
        RunContext context
    )
    {
        List<List<StackLfResult>> lineages = AnalysisSorter.Sort(results).ConvertAll(part => Completed(part, context));
        var shown = new ShownSurveys([.. lineages.SelectMany(lineage => lineage)]);
        var draft = new ReportDraft(AnalysisSorter.Name(lineages, shown), shown, context);

        SummarySection.AddTo(draft);
        CaveatsSection.AddTo(draft);
        LuminosityFunctionSection.AddTo(draft);
        DensitySection.AddTo(draft);
        DustSection.AddTo(draft);
        CorrectionsSection.AddTo(draft);
        MethodsSection.AddTo(draft);
        BinsSection.AddTo(draft);
        SamplesAndMapsSection.AddTo(draft);
        RejectedRowsSection.AddTo(draft);
        SettingsSection.AddTo(draft);
        AtomicFile.WriteText(path, overwrite, writer => draft.Page.Write(writer, title ?? DefaultTitle));

        IEnumerable<StackLfResult> measuredNow = lineages
            .SelectMany(lineage => lineage)
            .Except(StackLfResult.Lineage(results));
        return [.. measuredNow.SelectMany(result => result.Raised).Distinct()];
    }

    /// <summary>The results, all that they were made from, and the images and densities that they allow.</summary>
    private static List<StackLfResult> Completed(List<StackLfResult> results, RunContext context)
    {
        List<StackedImage> images = Plotter.Images(results, context);

        // The densities come from the functions, which need no fit to be right.
        List<StackLfResult> unfitted = StackLfResult.Lineage(results).FindAll(result => result is not SchechterFit);
        List<LuminosityDensity> densities = Plotter.MissingDensities(unfitted);

        return StackLfResult.Lineage([.. results, .. images, .. densities]);
    }
}
