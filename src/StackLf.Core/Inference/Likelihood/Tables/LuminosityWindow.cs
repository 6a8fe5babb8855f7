using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using StackLf.Numerics;

namespace StackLf.Inference.Likelihood.Tables;

/// <summary>
/// One number for each of 96 steps in log L, which span the luminosities that one kind of galaxy can have. The integral
/// over luminosity is then a dot product of two windows, in six vector operations.
/// </summary>
[StructLayout(LayoutKind.Sequential)]
internal struct LuminosityWindow
{
    public const int Steps = 96;

    /// <summary>In dex. The default edges of a luminosity function fall on these steps.</summary>
    public const double Step = 0.05;

    /// <summary>
    /// The window reaches 2.2 dex above the mean luminosity, and 2.6 dex below. Fainter galaxies add no flux worth
    /// counting, and share its first step.
    /// </summary>
    public const int StepsBelowMean = 52;

    private Vector512<float> _a;
    private Vector512<float> _b;
    private Vector512<float> _c;
    private Vector512<float> _d;
    private Vector512<float> _e;
    private Vector512<float> _f;

    /// <summary>The window that starts at some place in a table.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref LuminosityWindow At(float[] table, int start) =>
        ref Unsafe.As<float, LuminosityWindow>(ref MemoryMarshal.GetReference(table.AsSpan(start, Steps)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<float> ValuesOf(ref LuminosityWindow window) =>
        MemoryMarshal.CreateSpan(ref Unsafe.As<LuminosityWindow, float>(ref window), Steps);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly float Dot(in LuminosityWindow other) => LaneSums.Total(LaneProducts(other));

    /// <summary>The dot product, still spread over sixteen lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Vector512<float> LaneProducts(in LuminosityWindow other)
    {
        Vector512<float> even = Vector512.FusedMultiplyAdd(_c, other._c, _a * other._a);
        Vector512<float> odd = Vector512.FusedMultiplyAdd(_d, other._d, _b * other._b);
        return Vector512.FusedMultiplyAdd(_e, other._e, even) + Vector512.FusedMultiplyAdd(_f, other._f, odd);
    }

    /// <summary>Only a hint, that the window is about to be read.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public unsafe void Fetch()
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(Unsafe.AsPointer(ref _a));
            Sse.Prefetch0(Unsafe.AsPointer(ref _b));
            Sse.Prefetch0(Unsafe.AsPointer(ref _c));
            Sse.Prefetch0(Unsafe.AsPointer(ref _d));
            Sse.Prefetch0(Unsafe.AsPointer(ref _e));
            Sse.Prefetch0(Unsafe.AsPointer(ref _f));
        }
    }

    /// <summary>this += weight × other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(float weight, in LuminosityWindow other)
    {
        var weights = Vector512.Create(weight);
        _a = Vector512.FusedMultiplyAdd(weights, other._a, _a);
        _b = Vector512.FusedMultiplyAdd(weights, other._b, _b);
        _c = Vector512.FusedMultiplyAdd(weights, other._c, _c);
        _d = Vector512.FusedMultiplyAdd(weights, other._d, _d);
        _e = Vector512.FusedMultiplyAdd(weights, other._e, _e);
        _f = Vector512.FusedMultiplyAdd(weights, other._f, _f);
    }

    /// <summary>this += weight × first × second, step by step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddProduct(float weight, in LuminosityWindow first, in LuminosityWindow second)
    {
        var weights = Vector512.Create(weight);
        _a = Vector512.FusedMultiplyAdd(weights * first._a, second._a, _a);
        _b = Vector512.FusedMultiplyAdd(weights * first._b, second._b, _b);
        _c = Vector512.FusedMultiplyAdd(weights * first._c, second._c, _c);
        _d = Vector512.FusedMultiplyAdd(weights * first._d, second._d, _d);
        _e = Vector512.FusedMultiplyAdd(weights * first._e, second._e, _e);
        _f = Vector512.FusedMultiplyAdd(weights * first._f, second._f, _f);
    }
}
