using StackLf.Fitting;
using StackLf.Plots.Figures;
using StackLf.Reports.Html;
using StackLf.Results;
using static StackLf.Reports.Phrases;

namespace StackLf.Reports.Sections;

/// <summary>The method, what was stacked and what evolution was found, in a few sentences.</summary>
internal static class SummarySection
{
    public static void AddTo(ReportDraft draft)
    {
        draft.Page.AddHeading("Summary");
        if (!draft.Shown.AreAll)
        {
            draft.Page.AddParagraph(draft.Shown.Statement);
        }
        foreach (Analysis analysis in draft.Analyses)
        {
            if (draft.HasSeveral)
            {
                bool leads = ReferenceEquals(analysis, draft.Analyses[0]);
                draft.Page.AddSubheading(leads ? analysis.Name : $"Beside it: {analysis.Name}");
            }

            AddAnalysis(draft, analysis);
        }

        List<NamedFit> fits = [.. draft.Analyses.SelectMany(analysis => FitsOf(draft, analysis))];
        if (fits.Count > 1)
        {
            draft.Page.AddSubheading("The fits side by side");
            draft.Page.AddTable(Comparison(fits));
        }

        draft.Page.AddParagraph(
            "Luminosities are νLν in solar luminosities, and Φ is per Mpc³ per dex. "
                + $"This page was made by StackLf {ResultGraph.ModuleVersion}."
        );
    }

    private static void AddAnalysis(ReportDraft draft, Analysis analysis)
    {
        draft.Page.AddParagraph(analysis.Method.Statement());
        foreach (SurveyField field in analysis.Fields)
        {
            draft.Page.AddParagraph(DescribeSurvey(field, analysis.BinsOf(field)));
        }

        List<NamedFit> fits = FitsOf(draft, analysis);
        foreach (NamedFit named in fits.Where(named => FitWords.HasEvolution(named.Fit) || !named.Fit.IsConstrained))
        {
            string name = fits.Count > 1 ? $"{named.Name}: " : "";
            draft.Page.AddParagraph(name + DescribeEvolution(named.Fit));
        }

        string[] serious = [.. SeriousFlags(analysis.Raised)];
        if (serious.Length > 0)
        {
            draft.Page.AddAlert($"Read the serious caveats before quoting this: {Listed(serious)}.");
        }
    }

    private static IEnumerable<string> SeriousFlags(IEnumerable<Caveat> caveats) =>
        caveats.Where(caveat => caveat.Severity == Severity.Serious).Select(caveat => caveat.Flag).Distinct();

    private static List<NamedFit> FitsOf(ReportDraft draft, Analysis analysis) =>
        analysis.All<SchechterFit>().ConvertAll(fit => new NamedFit(draft.NameOf(fit, analysis), fit));

    private static string DescribeSurvey(SurveyField field, List<BinStack> stacks)
    {
        string galaxies = Counted(stacks.Sum(stack => stack.Count), "galaxy", "galaxies");
        string bins = Counted(stacks.Count, "bin", "bins");
        string bands = string.Join(", ", field.Bands.Order().Select(band => Inv($"{band}")));
        return $"{field.Survey}: {galaxies} in {bins} of redshift and absolute magnitude, "
            + Inv($"stacked at {bands} µm on {field.AreaDeg2:G4} deg². ")
            + Inv($"Luminosities are at {field.Wavelength} µm in the rest frame. ")
            + Inv($"Cosmology: {field.Selection.Settings.Cosmology}.");
    }

    private static string DescribeEvolution(SchechterFit fit)
    {
        var labels = QuantityLabels.Of(fit);
        if (!fit.IsConstrained)
        {
            return $"The data do not constrain the modified Schechter function of {labels.Noun}, "
                + "so its parameters and their evolution should not be quoted.";
        }

        return $"In the {labels.Noun} function, {labels.Letter}* evolves as (1 + z) to the power "
            + $"{FitWords.KneeIndex(fit)}, and φ* to the power {FitWords.DensityIndex(fit)}. "
            + string.Join(' ', FitWords.IndexReason(fit));
    }

    private static HtmlTable<NamedFit> Comparison(List<NamedFit> fits) =>
        new HtmlTable<NamedFit>(fits)
            .Add("Fit", row => row.Name)
            .Add("Knee", row => FitTable.Symbol(row.Fit) + "*")
            .Add("α", row => FitWords.Value(row.Fit.Alpha, row.Fit.AlphaError))
            .Add("σ", row => FitWords.Value(row.Fit.Sigma, row.Fit.SigmaError))
            .Add("Knee's index", row => FitWords.KneeIndex(row.Fit))
            .Add("φ* index", row => FitWords.DensityIndex(row.Fit))
            .Add("Serious flags", row => string.Join(", ", SeriousFlags(row.Fit.Caveats)));

    private sealed record NamedFit(string Name, SchechterFit Fit);
}
