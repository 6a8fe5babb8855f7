using StackLf.Foundation;
using static StackLf.Reports.Phrases;

namespace StackLf.Reports.Sections;

/// <summary>Every doubt that any step raised: the serious first, and once a flag with all that it concerns.</summary>
internal static class CaveatsSection
{
    public static void AddTo(ReportDraft draft)
    {
        draft.Page.AddHeading("Caveats");
        string[] subjects = [.. draft.Results.SelectMany(SubjectsOf).Distinct().OrderByDescending(name => name.Length)];
        List<Doubt> doubts =
        [
            .. draft.Analyses.SelectMany(analysis =>
                analysis.Raised.Select(caveat => Doubt.Of(caveat, analysis.Name, subjects))
            ),
        ];
        if (doubts.Count == 0)
        {
            draft.Page.AddParagraph("No step raised a doubt.");
        }

        foreach (var flag in doubts.GroupBy(doubt => doubt.Caveat.Flag).OrderByDescending(Gravest))
        {
            string[] lines = [.. Lines(flag, draft.HasSeveral)];
            draft.Page.AddCaveat(Gravest(flag), flag.Key, draft.Shown.AreAll ? lines : FirstFew(lines));
        }
    }

    private static string[] FirstFew(string[] lines) =>
        lines.Length <= ManySurveys.Shown
            ? lines
            :
            [
                .. lines[..ManySurveys.Shown],
                $"And {Counted(lines.Length - ManySurveys.Shown, "more case", "more cases")}.",
            ];

    private static Severity Gravest(IEnumerable<Doubt> doubts) => doubts.Max(doubt => doubt.Caveat.Severity);

    /// <summary>The ways in which a message may start by naming a result.</summary>
    private static string[] SubjectsOf(StackLfResult result) =>
        result switch
        {
            VolumeLimitedSample or LuminosityFunction => [result.ToString()!],
            SampleSelection selection => [$"'{selection.Survey}'"],
            GalaxyCatalog catalog => [$"'{catalog.Name}'", .. catalog.Sources.Select(file => $"'{file.Path}'")],
            SurveyField field =>
            [
                .. field.Maps.Select(map => $"'{map.Name}'"),
                .. field.Maps.SelectMany(map => map.Sources).Concat(field.MaskSources).Select(file => $"'{file.Path}'"),
            ],
            _ => [],
        };

    /// <summary>One line for each different sentence, after all the slices or files that it was said of.</summary>
    private static IEnumerable<string> Lines(IEnumerable<Doubt> doubts, bool namesAnalyses)
    {
        var lines = doubts
            .GroupBy(doubt => (doubt.Analysis, doubt.Text, doubt.Subject.Length > 0))
            .GroupBy(Sentence, same => same.Key.Analysis);
        return lines.Select(line => namesAnalyses ? $"In {Listed(line)} — {line.Key}" : line.Key);
    }

    private static string Sentence(IEnumerable<Doubt> same)
    {
        string subjects = string.Join("; ", same.Select(doubt => doubt.Subject).Distinct());
        string text = same.First().Text;
        return subjects.Length == 0 ? text : $"{subjects}: {text}";
    }

    /// <param name="Subject">The slice, survey or file that the message starts with; empty if it has none.</param>
    /// <param name="Text">The rest of the message.</param>
    private sealed record Doubt(Caveat Caveat, string Analysis, string Subject, string Text)
    {
        private const string Separator = ": ";

        /// <param name="subjects">Longest first, since a subsample's name starts with its catalogue's.</param>
        public static Doubt Of(Caveat caveat, string analysis, string[] subjects)
        {
            string message = caveat.Message;
            string? subject = Array.Find(subjects, name =>
                message.StartsWith(name + Separator, StringComparison.Ordinal)
            );
            return subject is null
                ? new Doubt(caveat, analysis, Subject: "", message)
                : new Doubt(caveat, analysis, subject, message[(subject.Length + Separator.Length)..]);
        }
    }
}
