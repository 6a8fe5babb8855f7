namespace StackLf.Catalogs.Sources;

/// <summary>Rows that were picked from one catalogue, with all that is known of them.</summary>
internal sealed record RowSelection(GalaxyColumns Galaxies, ColumnSource Source, ColumnAccess Origin)
{
    /// <summary>That of the catalogue's galaxies. They have no rows, so they cannot be among those picked.</summary>
    public double ShareWithoutRedshift { get; init; }

    /// <summary>One selection for each catalogue that the rows come from.</summary>
    public static List<RowSelection> Of(IEnumerable<GalaxyRow> rows)
    {
        List<RowSelection> selections = [];
        foreach (IGrouping<GalaxyColumns, GalaxyRow> group in rows.GroupBy(row => row.Columns))
        {
            ColumnAccess origin = group.Key.Access!;
            if (origin.Failure is not null)
            {
                throw origin.Failure;
            }

            int[] picked = [.. group.Select(row => row.Index)];
            selections.Add(
                new RowSelection(group.Key.Pick(picked), new SelectedSource(origin.Source, picked), origin)
                {
                    ShareWithoutRedshift =
                        (double)group.Key.WithoutRedshift / (group.Key.Count + group.Key.WithoutRedshift),
                }
            );
        }

        StackLfException.Require(
            selections.DistinctBy(part => (part.Origin.Band, part.Galaxies.Weight is null)).Count() == 1,
            "The rows come from catalogues of different bands, or with and without weights. Import them apart."
        );
        return selections;
    }
}
