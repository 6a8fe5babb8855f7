using StackLf.Foundation;
using StackLf.Plots;
using StackLf.Plots.Layout;
using StackLf.Reports.Html;

namespace StackLf.Reports;

/// <summary>A report in the making: the analyses that it covers, and the page that its sections add to.</summary>
/// <param name="analyses">The first leads.</param>
internal sealed class ReportDraft(List<Analysis> analyses, ShownSurveys shown, RunContext context)
{
    private int _figuresTried;

    public HtmlPage Page { get; } = new();

    public List<Analysis> Analyses => analyses;

    public ShownSurveys Shown => shown;

    public bool HasSeveral => analyses.Count > 1;

    public List<StackLfResult> Results => field ??= [.. analyses.SelectMany(analysis => analysis.Results).Distinct()];

    public List<T> All<T>() => [.. Results.OfType<T>()];

    /// <summary>A fit's name, which among several analyses says its method too.</summary>
    public string NameOf(SchechterFit fit, Analysis analysis)
    {
        List<SchechterFit> fits = analysis.All<SchechterFit>();
        if (fits.Count == 1)
        {
            return HasSeveral ? analysis.Name : fit.Name;
        }

        string name = SchechterFit.DistinctNames(fits)[fits.IndexOf(fit)];
        return HasSeveral ? analysis.Method.Label(name) : name;
    }

    /// <summary>
    /// Adds a section with a part for each analysis that has something for it. The first part is open, and the others
    /// are folded under their names.
    /// </summary>
    public void AddSection(string heading, Predicate<Analysis> hasPart, Action<Analysis> addPart)
    {
        List<Analysis> parts = analyses.FindAll(hasPart);
        if (parts.Count == 0)
        {
            return;
        }

        Page.AddHeading(heading);
        if (HasSeveral)
        {
            Page.AddSubheading(parts[0].Name);
        }

        addPart(parts[0]);
        foreach (Analysis other in parts.Skip(1))
        {
            Page.AddFoldedPart(other.Name, () => addPart(other));
        }
    }

    /// <summary>Adds a figure, if the results hold what it needs.</summary>
    public void AddFigure(PlotKind kind, IReadOnlyList<StackLfResult> subjects)
    {
        context.Cancellation.ThrowIfCancellationRequested();
        double expected = analyses.Count * Enum.GetValues<PlotKind>().Length;
        context.Progress("Drawing " + kind, Math.Min(1, _figuresTried / expected));
        _figuresTried++;

        Figure? figure = Plotter.Draw(kind, subjects, context, shown.Shows);
        if (figure is not null)
        {
            Page.AddFigure(figure);
        }
    }
}
