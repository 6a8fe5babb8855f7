using StackLf.Foundation;

namespace StackLf.Reports;

/// <summary>
/// Which results a report shows. Of many surveys it shows the first few, and whatever is fitted to all.
/// </summary>
internal sealed class ShownSurveys
{
    private readonly HashSet<StackLfResult> _hidden = [];
    private readonly string[] _names;

    /// <param name="lineage">Inputs first.</param>
    public ShownSurveys(List<StackLfResult> lineage)
    {
        _names = [.. lineage.OfType<GalaxyCatalog>().Select(catalog => catalog.Name).Distinct()];
        HashSet<string> hiddenNames = AreAll ? [] : [.. _names.Skip(ManySurveys.Shown)];
        bool IsHidden(StackLfResult result) =>
            result switch
            {
                GalaxyCatalog catalog => hiddenNames.Contains(catalog.Name),
                StackedImage image => hiddenNames.Contains(image.Survey),
                SchechterFit => false,
                _ => result.Inputs.Any(_hidden.Contains),
            };

        foreach (StackLfResult result in lineage.Where(IsHidden))
        {
            _hidden.Add(result);
        }
    }

    public bool AreAll => _names.Length < ManySurveys.Fewest;

    public string Statement =>
        Inv($"These results are of {_names.Length:N0} surveys. The fits and the caveats are those of them all. ")
        + $"All else on this page shows only {Phrases.Listed(_names.Take(ManySurveys.Shown))}.";

    public bool Shows(StackLfResult result) => !_hidden.Contains(result);
}
