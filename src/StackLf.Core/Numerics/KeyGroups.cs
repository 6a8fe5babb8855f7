using System.Runtime.CompilerServices;
using StackLf.Foundation;

namespace StackLf.Numerics;

/// <summary>
/// The rows of a long column, grouped by their keys. It does what LINQ's GroupBy does, in a tenth of the time and with
/// two arrays for all the groups.
/// </summary>
internal sealed class KeyGroups
{
    /// <summary>The key of a row that belongs to no group.</summary>
    public const long None = -1;

    private const int RowsPerBlock = 1 << 14;
    private const int FirstSlots = 1 << 12;

    /// <summary>2⁶⁴ over the golden ratio, which scatters keys evenly over the slots (Knuth 1973).</summary>
    private const ulong Scatter = 0x9E3779B97F4A7C15;

    private readonly int[] _rows;
    private readonly int[] _starts;

    private KeyGroups(long[] keys, int[] rows, int[] starts)
    {
        Keys = keys;
        _rows = rows;
        _starts = starts;
    }

    /// <summary>In rising order.</summary>
    public long[] Keys { get; }

    /// <param name="fillKeys">Takes the first of some rows, and fills in their keys, which are not negative.</param>
    public static KeyGroups Of(int count, Action<int, Span<long>> fillKeys, RunContext context)
    {
        long[] keyOfRow = LargeArray.Of<long>(count);
        context.ForBlocks(count, RowsPerBlock, (start, end) => fillKeys(start, keyOfRow.AsSpan(start..end)));
        return Of(keyOfRow);
    }

    /// <summary>In rising order.</summary>
    public ArraySegment<int> RowsOf(int group) => new(_rows, _starts[group], _starts[group + 1] - _starts[group]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static KeyGroups Of(long[] keyOfRow)
    {
        long[] slots = DistinctKeys(keyOfRow);
        long[] keys = Array.FindAll(slots, key => key != None);
        Array.Sort(keys);

        // An empty slot, which is where the search for None ends, stands for one more group after the last.
        var groupOfSlot = new int[slots.Length];
        Array.Fill(groupOfSlot, keys.Length);
        for (int group = 0; group < keys.Length; group++)
        {
            groupOfSlot[SlotOf(keys[group], slots)] = group;
        }

        int[] groupOfRow = LargeArray.Of<int>(keyOfRow.Length);
        for (int row = 0; row < keyOfRow.Length; row++)
        {
            groupOfRow[row] = groupOfSlot[SlotOf(keyOfRow[row], slots)];
        }

        (int[] rows, int[] starts) = CountingSort.Of(groupOfRow, keys.Length + 1);
        return new KeyGroups(keys, rows, starts);
    }

    /// <summary>A hash table that is at most a quarter full, with <see cref="None"/> in its empty slots.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static long[] DistinctKeys(long[] keys, int size = FirstSlots)
    {
        var slots = new long[size];
        Array.Fill(slots, None);
        int filled = 0;
        foreach (long key in keys)
        {
            int slot = SlotOf(key, slots);
            if (slots[slot] != key)
            {
                slots[slot] = key;
                if (++filled > slots.Length / 4)
                {
                    slots = DistinctKeys(slots, 4 * slots.Length);
                }
            }
        }

        return slots;
    }

    /// <summary>The slot that holds a key, or else the empty one where it would go.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int SlotOf(long key, long[] slots)
    {
        int last = slots.Length - 1;
        int slot = (int)(((ulong)key * Scatter) >> 32) & last;
        while (slots[slot] != key && slots[slot] != None)
        {
            slot = (slot + 1) & last;
        }

        return slot;
    }
}
