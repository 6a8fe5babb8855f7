namespace StackLf.Foundation.Running;

/// <summary>
/// Frees a finished step's working arrays, so that the next step can use their memory. Left to itself, .NET would let
/// them pile up to half as much again as is in use, and fresh memory is slower to fill than used memory.
/// </summary>
internal static class Garbage
{
    /// <summary>Less than this is not worth the pause, which is some 20 ms.</summary>
    private const long LeastBytes = 64L << 20;

    private static long s_allocatedAtLastCollection;

    public static void CollectIfMuch()
    {
        long allocated = GC.GetTotalAllocatedBytes();
        if (allocated - Volatile.Read(ref s_allocatedAtLastCollection) > LeastBytes)
        {
            Volatile.Write(ref s_allocatedAtLastCollection, allocated);
            GC.Collect();
        }
    }
}
