using System.Runtime.CompilerServices;

namespace StackLf.Numerics;

/// <summary>Picks from columns of millions of values, without a call for each as LINQ would make.</summary>
internal static class Rows
{
    /// <summary>0, 1, 2 and so on.</summary>
    public static int[] All(int count) => [.. Enumerable.Range(0, count)];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static T[] Pick<T>(T[] column, ReadOnlySpan<int> rows)
        where T : unmanaged
    {
        T[] picked = LargeArray.Of<T>(rows.Length);
        for (int i = 0; i < picked.Length; i++)
        {
            picked[i] = column[rows[i]];
        }

        return picked;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] PickWidened(float[] column, ReadOnlySpan<int> rows)
    {
        double[] picked = LargeArray.Of<double>(rows.Length);
        for (int i = 0; i < picked.Length; i++)
        {
            picked[i] = column[rows[i]];
        }

        return picked;
    }
}
