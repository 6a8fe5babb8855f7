using StackLf.Foundation;
using StackLf.Reports.Methods;

namespace StackLf.Reports;

/// <summary>Sorts piped results into analyses, which differ in method, subsample or stacks.</summary>
internal static class AnalysisSorter
{
    private const string GroupTrait = "group";

    /// <summary>The results of each analysis. That of the first piped result leads.</summary>
    public static List<List<StackLfResult>> Sort(IReadOnlyList<StackLfResult> results)
    {
        List<StackLfResult> earlierSteps = StackLfResult.Lineage(results.SelectMany(result => result.Inputs));
        IEnumerable<StackLfResult> lastSteps = results.Except(earlierSteps);

        // An image knows only its survey's name, so it waits until that survey has its place.
        List<Pile> piles = [];
        foreach (StackLfResult result in lastSteps.OrderBy(result => result is StackedImage))
        {
            Place(result, piles);
        }

        int FirstPiped(Pile pile)
        {
            HashSet<StackLfResult> lineage = [.. StackLfResult.Lineage(pile.Results)];
            return results.TakeWhile(result => !lineage.Contains(result)).Count();
        }

        return [.. piles.OrderBy(FirstPiped).Select(pile => pile.Results)];
    }

    /// <summary>Names each analysis after its fits or surveys and its method, and numbers those that agree.</summary>
    public static List<Analysis> Name(IEnumerable<List<StackLfResult>> lineages, ShownSurveys shown)
    {
        List<Analysis> analyses = [.. lineages.Select(lineage => Named(lineage, shown))];

        Analysis Numbered(Analysis analysis, int index) =>
            analyses.Count(other => other.Name == analysis.Name) == 1
                ? analysis
                : analysis with
                {
                    Name = Inv($"{analysis.Name} no. {index + 1}"),
                };

        return [.. analyses.Select(Numbered)];
    }

    private static Analysis Named(List<StackLfResult> lineage, ShownSurveys shown)
    {
        List<StackLfResult> onPage = lineage.FindAll(shown.Shows);
        var method = MethodUsed.Of(onPage);
        IEnumerable<string>[] candidates =
        [
            lineage.OfType<SchechterFit>().Select(fit => fit.Name),
            lineage.OfType<SampleSelection>().Select(selection => selection.Survey),
            lineage.OfType<LuminosityFunction>().Select(function => function.Survey),
        ];
        string subject = ManySurveys.NameOf([.. candidates.FirstOrDefault(names => names.Any(), []).Distinct()], ", ");
        return new Analysis(method.Label(subject), method, onPage)
        {
            Raised = [.. lineage.SelectMany(result => result.Raised)],
        };
    }

    private static void Place(StackLfResult result, List<Pile> piles)
    {
        ILookup<string, object> traits = TraitsOf(result);
        Pile? pile = result is StackedImage image
            ? piles.Find(one => one.Traits.ContainsKey(FieldTrait(image.Survey)))
            : null;
        pile ??= piles.Find(one => one.Agrees(traits));
        if (pile is null)
        {
            pile = new Pile();
            piles.Add(pile);
        }

        pile.Results.Add(result);
        foreach (IGrouping<string, object> trait in traits)
        {
            pile.Traits[trait.Key] = [.. trait];
        }
    }

    /// <summary>What the results of one analysis must agree in. One of an early step has only some of these.</summary>
    private static ILookup<string, object> TraitsOf(StackLfResult result)
    {
        List<StackLfResult> lineage = StackLfResult.Lineage([result]);
        Trait[] traits =
        [
            .. MethodUsed.Of(lineage).Choices.Select(option => new Trait(option.Switch, option.IsOn)),
            .. lineage.OfType<SampleSelection>().Select(selection => new Trait(GroupTrait, selection.Group)),
            .. lineage.OfType<SurveyField>().Select(field => new Trait(FieldTrait(field.Survey), field.Identity)),
        ];
        return traits.ToLookup(trait => trait.Name, trait => trait.Value);
    }

    private static string FieldTrait(string survey) => "field of " + survey;

    private sealed record Trait(string Name, object Value);

    private sealed class Pile
    {
        public List<StackLfResult> Results { get; } = [];

        public Dictionary<string, HashSet<object>> Traits { get; } = [];

        public bool Agrees(ILookup<string, object> traits) =>
            traits.All(trait => Traits.GetValueOrDefault(trait.Key)?.SetEquals(trait) ?? true);
    }
}
