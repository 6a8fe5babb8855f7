using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace StackLf.Numerics;

/// <summary>
/// Elementary functions of sixteen floats at once, good to 1e-6, by Taylor series after range reduction.
/// Vector512's own versions work in double precision and handle every special value, which triples their cost and
/// their compile time. Each series is summed by Horner's rule, from its highest term down.
/// </summary>
internal static class LaneMath
{
    private const float Ln2 = 0.6931471805599453f;

    /// <summary>A float's exponent stands above this many bits of mantissa (IEEE 754).</summary>
    private const int MantissaBits = 23;

    /// <summary>The bits of the float √½.</summary>
    private const int SqrtHalfBits = 0x3F3504F3;

    /// <summary>1.5 × 2²³. Adding it to a small float leaves the nearest integer in the low bits.</summary>
    private const float RoundingShift = 12582912f;

    /// <summary>
    /// ln x for positive, normal floats. With x = 2ᵉ m and √½ ≤ m &lt; √2,
    /// ln x = e ln 2 + 2 (t + t³/3 + t⁵/5 + t⁷/7), where t = (m − 1)/(m + 1).
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<float> Log(Vector512<float> x)
    {
        Vector512<int> e = (x.AsInt32() - Vector512.Create(SqrtHalfBits)) >> MantissaBits;
        Vector512<float> m = (x.AsInt32() - (e << MantissaBits)).AsSingle();
        Vector512<float> t = (m - Vector512<float>.One) / (m + Vector512<float>.One);
        Vector512<float> tSquared = t * t;

        Vector512<float> series = Vector512.Create(2f / 7);
        series = MultiplyAdd(series, tSquared, 2f / 5);
        series = MultiplyAdd(series, tSquared, 2f / 3);
        series = MultiplyAdd(series, tSquared, 2);
        return (Vector512.ConvertToSingle(e) * Ln2) + (t * series);
    }

    /// <summary>2ˣ for |x| &lt; 126. With n the integer nearest to x, 2ˣ = 2ⁿ eʳ, where r = (x − n) ln 2.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<float> Exp2(Vector512<float> x)
    {
        Vector512<float> shifted = x + Vector512.Create(RoundingShift);
        Vector512<float> n = shifted - Vector512.Create(RoundingShift);
        Vector512<float> r = (x - n) * Ln2;

        // eʳ = 1 + r + r²/2! + … + r⁶/6!
        Vector512<float> series = Vector512.Create(1f / 720);
        series = MultiplyAdd(series, r, 1f / 120);
        series = MultiplyAdd(series, r, 1f / 24);
        series = MultiplyAdd(series, r, 1f / 6);
        series = MultiplyAdd(series, r, 1f / 2);
        series = MultiplyAdd(series, r, 1);
        series = MultiplyAdd(series, r, 1);

        // Adding n to the exponent's bits multiplies by 2ⁿ.
        Vector512<int> nAsExponent = shifted.AsInt32() << MantissaBits;
        return (series.AsInt32() + nAsExponent).AsSingle();
    }

    /// <summary>
    /// The sine and cosine of <paramref name="turn"/> / 2³² of a circle. The series are summed for a quarter of the
    /// angle, where they converge fast, and the angle is then doubled twice.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (Vector512<float> Sin, Vector512<float> Cos) SinCosOfTurn(Vector512<int> turn)
    {
        const float QuarterOfRadiansPerUnit = MathF.PI / 4 / (1u << 31);
        Vector512<float> quarter = Vector512.ConvertToSingle(turn) * QuarterOfRadiansPerUnit;
        Vector512<float> sinOfQuarter = SinOfSmallAngle(quarter);
        Vector512<float> cosOfQuarter = CosOfSmallAngle(quarter);
        Vector512<float> sinOfHalf = SinOfDouble(sinOfQuarter, cosOfQuarter);
        Vector512<float> cosOfHalf = CosOfDouble(sinOfQuarter, cosOfQuarter);
        return (SinOfDouble(sinOfHalf, cosOfHalf), CosOfDouble(sinOfHalf, cosOfHalf));
    }

    /// <summary>The sum of sixteen lanes, in double precision and in a fixed order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Sum(ReadOnlySpan<float> lanes)
    {
        (Vector512<double> lower, Vector512<double> upper) = Vector512.Widen(Vector512.Create(lanes));
        Vector512<double> eight = lower + upper;
        Vector256<double> four = eight.GetLower() + eight.GetUpper();
        return four[0] + four[1] + (four[2] + four[3]);
    }

    /// <summary>sin x = x − x³/3! + x⁵/5! − x⁷/7! + x⁹/9!, for |x| ≤ π/4.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<float> SinOfSmallAngle(Vector512<float> x)
    {
        Vector512<float> xSquared = x * x;
        Vector512<float> series = Vector512.Create(1f / 362880);
        series = MultiplyAdd(series, xSquared, -1f / 5040);
        series = MultiplyAdd(series, xSquared, 1f / 120);
        series = MultiplyAdd(series, xSquared, -1f / 6);
        series = MultiplyAdd(series, xSquared, 1);
        return x * series;
    }

    /// <summary>cos x = 1 − x²/2! + x⁴/4! − x⁶/6! + x⁸/8!, for |x| ≤ π/4.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<float> CosOfSmallAngle(Vector512<float> x)
    {
        Vector512<float> xSquared = x * x;
        Vector512<float> series = Vector512.Create(1f / 40320);
        series = MultiplyAdd(series, xSquared, -1f / 720);
        series = MultiplyAdd(series, xSquared, 1f / 24);
        series = MultiplyAdd(series, xSquared, -1f / 2);
        return MultiplyAdd(series, xSquared, 1);
    }

    /// <summary>sin 2x = 2 sin x cos x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<float> SinOfDouble(Vector512<float> sin, Vector512<float> cos) => 2f * sin * cos;

    /// <summary>cos 2x = cos² x − sin² x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<float> CosOfDouble(Vector512<float> sin, Vector512<float> cos) =>
        (cos - sin) * (cos + sin);

    /// <summary>series × x + coefficient, rounded once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<float> MultiplyAdd(Vector512<float> series, Vector512<float> x, float coefficient) =>
        Vector512.FusedMultiplyAdd(series, x, Vector512.Create(coefficient));
}
