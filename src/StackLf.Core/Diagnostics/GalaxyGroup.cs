using System.Runtime.CompilerServices;
using StackLf.Numerics;

namespace StackLf.Diagnostics;

/// <summary>The galaxies of one stacked image.</summary>
/// <param name="Name">The map, slice or bin that they share.</param>
/// <param name="Rows">Their row numbers in the catalogue.</param>
internal sealed record GalaxyGroup(string Name, int[] Rows)
{
    /// <summary>Regroups the galaxies in some of a field's stacks.</summary>
    public static IEnumerable<GalaxyGroup> Of(
        SurveyField field,
        IEnumerable<BinStack> stacks,
        ImageGrouping grouping
    ) =>
        grouping switch
        {
            ImageGrouping.Map => ByMap(field, stacks),
            ImageGrouping.Bin => ByName(stacks, BinName),
            _ => ByName(stacks, SliceName),
        };

    /// <summary>At most so many of the rows, picked evenly through the catalogue.</summary>
    public int[] Thinned(int mostRows)
    {
        int[] sorted = Numerics.Rows.Pick(Rows, CountingSort.Of(Rows, Rows.Max() + 1).Order);
        var picked = new int[Math.Min(sorted.Length, mostRows)];
        for (int i = 0; i < picked.Length; i++)
        {
            picked[i] = sorted[(long)i * sorted.Length / picked.Length];
        }

        return picked;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static IEnumerable<GalaxyGroup> ByMap(SurveyField field, IEnumerable<BinStack> stacks)
    {
        ushort[] mapOf = field.Photometry.Galaxies.MapOf;
        List<int>[] rowsByMap = Array.ConvertAll(field.Photometry.Maps, _ => new List<int>());
        foreach (BinStack stack in stacks)
        {
            foreach (int row in stack.Members)
            {
                rowsByMap[mapOf[row]].Add(row);
            }
        }

        return rowsByMap.Select((rows, map) => new GalaxyGroup(field.Maps[map].Name, [.. rows]));
    }

    private static IEnumerable<GalaxyGroup> ByName(IEnumerable<BinStack> stacks, Func<BinStack, string> name) =>
        stacks.GroupBy(name).Select(group => new GalaxyGroup(group.Key, [.. group.SelectMany(stack => stack.Members)]));

    private static string SliceName(BinStack stack) => Inv($"z {stack.ZMin}-{stack.ZMax}");

    private static string BinName(BinStack stack) =>
        Inv($"{SliceName(stack)}, M_r {stack.MagnitudeMin:0.00} to {stack.MagnitudeMax:0.00}");
}
