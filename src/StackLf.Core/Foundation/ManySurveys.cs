namespace StackLf.Foundation;

/// <summary>When a sky comes as so many tiles that merges, fits and reports take them as a crowd.</summary>
internal static class ManySurveys
{
    /// <summary>The fewest surveys that are many.</summary>
    public const int Fewest = 25;

    /// <summary>Of many surveys, a report shows the first so many.</summary>
    public const int Shown = 4;

    /// <summary>All the names, or of many the first and how many others there are.</summary>
    public static string NameOf(IReadOnlyList<string> names, string separator) =>
        names.Count < Fewest ? string.Join(separator, names) : Inv($"{names[0]} and {names.Count - 1:N0} others");
}
