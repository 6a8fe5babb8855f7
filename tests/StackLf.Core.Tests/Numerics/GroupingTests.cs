using StackLf.Numerics;
using StackLf.Randomness;

namespace StackLf.Tests;

/// <summary>The quick sorts and groupings, against LINQ's.</summary>
public class GroupingTests
{
    [Theory]
    [InlineData(0, 3)]
    [InlineData(1, 1)]
    [InlineData(5000, 40)]
    [InlineData(50, 4000)]
    public void A_counting_sort_is_a_stable_sort(int count, int keyCount)
    {
        var random = new RandomStream(1, "keys", count);
        int[] keys = [.. Enumerable.Range(0, count).Select(_ => random.Below(keyCount))];

        (int[] order, int[] starts) = CountingSort.Of(keys, keyCount);

        Assert.Equal(Enumerable.Range(0, count).OrderBy(item => keys[item]), order);
        Assert.Equal(Enumerable.Range(0, keyCount + 1).Select(key => keys.Count(other => other < key)), starts);
    }

    [Theory]
    [InlineData(0, 5, 2)]
    [InlineData(200_000, 7, 1)]
    [InlineData(200_000, 30_000, 3)]
    public void Rows_are_grouped_by_their_keys_on_any_number_of_threads(int count, int distinct, int threads)
    {
        var random = new RandomStream(2, "keys", distinct);
        long Key(int _) => random.Uniform() < 0.1 ? KeyGroups.None : (long)random.Below(distinct) << 33;
        long[] keys = [.. Enumerable.Range(0, count).Select(Key)];
        void Fill(int first, Span<long> some) => keys.AsSpan(first, some.Length).CopyTo(some);

        var groups = KeyGroups.Of(count, Fill, Context with { Threads = threads });

        var expected = Enumerable
            .Range(0, count)
            .Where(row => keys[row] != KeyGroups.None)
            .GroupBy(row => keys[row])
            .OrderBy(group => group.Key)
            .ToList();
        Assert.Equal(expected.Select(group => group.Key), groups.Keys);
        Assert.All(expected, (rows, group) => Assert.Equal(rows, groups.RowsOf(group)));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.16)]
    [InlineData(0.5)]
    [InlineData(1)]
    public void A_quantile_needs_no_sorting(double fraction)
    {
        var random = new RandomStream(3, "values");
        double[] values = [.. Enumerable.Range(0, 101).Select(_ => Math.Round(random.Normal(), 1))];
        double expected = Statistics.SortedQuantile(Statistics.Sorted(values), fraction);
        Assert.Equal(expected, Statistics.Quantile(values, fraction), 1e-12);
    }
}
