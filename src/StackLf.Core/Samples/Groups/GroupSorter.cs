using StackLf.Catalogs;
using StackLf.Samples.Formulas;

namespace StackLf.Samples.Groups;

/// <summary>The subsamples that -Where and -SplitBy ask for.</summary>
/// <param name="Lacking">Per catalogue row: whether a missing value kept it from every group.</param>
internal sealed record SortedGroups(string[] Names, GroupMembers[] Members, bool[] Lacking);

/// <summary>Sorts a catalogue's galaxies into subsamples.</summary>
internal static class GroupSorter
{
    public static SortedGroups Sort(SampleSelection whole, SampleSettings settings, SampleColumns columns)
    {
        string[] used = [.. settings.Formulas.SelectMany(formula => formula.Root!.Columns)];
        columns.Prepare(used);
        int nodes = used.Any(columns.FollowsRedshift) ? whole.Galaxies.Nodes?.PerGalaxy ?? 1 : 1;

        Grouping? grouping = null;
        GroupMembers[] members = [];
        var lacking = new bool[columns.Count];
        for (int node = 0; node < nodes; node++)
        {
            columns.Node = node;
            double[]? passes = settings.Where?.Root!.Numbers(columns);
            CatalogValues? keys = KeysOf(settings, columns);
            if (grouping is null)
            {
                grouping = GroupingOf(settings, keys, passes, columns.Count);
                members = Array.ConvertAll(grouping.Names, _ => new GroupMembers(
                    new byte[whole.Galaxies.Columns.Count]
                ));
            }

            byte bits = nodes == 1 ? GroupMembers.AllNodes : (byte)(1 << node);
            for (int row = 0; row < columns.Count; row++)
            {
                int group = GroupOf(row, passes?[row] ?? 1, keys, grouping);
                lacking[row] |= group == Grouping.Missing;
                if (group >= 0)
                {
                    members[group].NodeBits[row] |= bits;
                }
            }
        }

        return new SortedGroups(NamesOf(settings, grouping!), members, lacking);
    }

    private static int GroupOf(int row, double passes, CatalogValues? keys, Grouping grouping) =>
        passes switch
        {
            0 => Grouping.NotSelected,
            double.NaN => Grouping.Missing,
            _ => keys is null ? 0 : grouping.GroupOf(keys, row),
        };

    private static CatalogValues? KeysOf(SampleSettings settings, SampleColumns columns) =>
        settings.SplitEdges is null
            ? settings.SplitBy?.Root!.Evaluate(columns)
            : new CatalogValues(settings.SplitBy!.Label, settings.SplitBy.Root!.Numbers(columns), null);

    private static Grouping GroupingOf(SampleSettings settings, CatalogValues? keys, double[]? passes, int rows)
    {
        if (keys is null)
        {
            return new Grouping([settings.Where?.Label ?? ""], (_, _) => 0);
        }

        string label = settings.SplitBy!.Label;
        if (settings.SplitEdges is not null)
        {
            return Grouping.ByEdges(label, settings.SplitEdges);
        }

        bool isCondition =
            settings.SplitBy.Root is not ColumnTerm && keys.Numbers?.All(key => key is 0 or 1 or double.NaN) == true;
        return isCondition
            ? Grouping.ByCondition(label)
            : Grouping.ByValues(
                label,
                keys,
                Enumerable.Range(0, rows).Where(row => passes?[row] is not (0 or double.NaN))
            );
    }

    private static string[] NamesOf(SampleSettings settings, Grouping grouping)
    {
        string[] names = grouping.Names;
        if (settings.GroupName is null)
        {
            bool isNested = settings.Where is not null && settings.SplitBy is not null;
            return isNested ? Array.ConvertAll(names, name => $"{settings.Where!.Label}, {name}") : names;
        }

        StackLfException.Require(
            settings.GroupName.Count == names.Length,
            $"-Name gives {Counted(settings.GroupName.Count, "name", "names")} for {Counted(names.Length, "group", "groups")}. "
                + $"Give one for each of these, in order: {string.Join("; ", names)}."
        );
        return [.. settings.GroupName];
    }
}
