using System.Runtime.CompilerServices;

namespace StackLf.Numerics;

/// <summary>Orders millions of items by a small whole number, in two passes. Equal keys keep their order.</summary>
internal static class CountingSort
{
    /// <param name="keys">Each from 0 up to <paramref name="keyCount"/>.</param>
    /// <returns>The items' indices in order, and where each key begins among them, with their total last.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (int[] Order, int[] Starts) Of(ReadOnlySpan<int> keys, int keyCount)
    {
        var starts = new int[keyCount + 1];
        foreach (int key in keys)
        {
            starts[key + 1]++;
        }

        for (int key = 1; key < starts.Length; key++)
        {
            starts[key] += starts[key - 1];
        }

        int[] next = starts[..keyCount];
        int[] order = LargeArray.Of<int>(keys.Length);
        for (int item = 0; item < keys.Length; item++)
        {
            order[next[keys[item]]++] = item;
        }

        return (order, starts);
    }
}
