using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace StackLf.Numerics;

/// <summary>
/// Sums over whole maps and catalogues of floats. They are kept in four doubles whatever the processor, so that they
/// have the same bits on every machine. MathNet's are not vectorised and cannot take a part of an array.
/// </summary>
internal static class LaneSums
{
    /// <summary>The number of values that are not NaN, their sum, and their sum once clipped to [low, high].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (int Count, double Sum, double Clipped) Valid(
        ReadOnlySpan<float> values,
        float low = 0,
        float high = 0
    )
    {
        Vector256<float> lows = Vector256.Create(low);
        Vector256<float> highs = Vector256.Create(high);
        Vector256<int> laneCounts = Vector256<int>.Zero;
        Vector256<double> laneSums = Vector256<double>.Zero;
        Vector256<double> laneClippedSums = Vector256<double>.Zero;
        foreach (Vector256<float> vector in MemoryMarshal.Cast<float, Vector256<float>>(values))
        {
            // Only NaN differs from itself. The mask is 0 there, and elsewhere all ones, which is the integer −1.
            Vector256<float> isValid = Vector256.Equals(vector, vector);
            Vector256<float> clipped = Vector256.MinNative(Vector256.MaxNative(vector, lows), highs);
            laneCounts -= isValid.AsInt32();
            laneSums += AddHalves(vector & isValid);
            laneClippedSums += AddHalves(clipped & isValid);
        }

        int count = Vector256.Sum(laneCounts);
        double sum = AddLanes(laneSums);
        double clippedSum = AddLanes(laneClippedSums);
        foreach (float value in AfterLastVector(values))
        {
            if (!float.IsNaN(value))
            {
                count++;
                sum += value;
                clippedSum += Math.Clamp(value, low, high);
            }
        }

        return (count, sum, clippedSum);
    }

    /// <summary>Σx and Σx².</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (double Sum, double Squares) Powers(ReadOnlySpan<float> values)
    {
        Vector256<double> laneSums = Vector256<double>.Zero;
        Vector256<double> laneSquares = Vector256<double>.Zero;
        foreach (Vector256<float> vector in MemoryMarshal.Cast<float, Vector256<float>>(values))
        {
            Vector256<double> lower = Vector256.WidenLower(vector);
            Vector256<double> upper = Vector256.WidenUpper(vector);
            laneSums += lower + upper;
            laneSquares += (lower * lower) + (upper * upper);
        }

        double sum = AddLanes(laneSums);
        double squares = AddLanes(laneSquares);
        foreach (double value in AfterLastVector(values))
        {
            sum += value;
            squares += value * value;
        }

        return (sum, squares);
    }

    /// <summary>The mean Σx/n and the standard deviation √(Σx²/n − mean²) of n values.</summary>
    public static (double Mean, double Deviation) Moments((double Sum, double Squares) powers, int count)
    {
        double mean = powers.Sum / count;
        double variance = (powers.Squares / count) - Math.Pow(mean, 2);
        return (mean, Math.Sqrt(Math.Max(0, variance)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        ReadOnlySpan<Vector256<double>> fours = MemoryMarshal.Cast<double, Vector256<double>>(a);
        ReadOnlySpan<Vector256<double>> others = MemoryMarshal.Cast<double, Vector256<double>>(b[..a.Length]);
        Vector256<double> lanes = default;
        for (int i = 0; i < fours.Length; i++)
        {
            lanes += fours[i] * others[i];
        }

        double sum = AddLanes(lanes);
        for (int i = fours.Length * Vector256<double>.Count; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    /// <summary>
    /// <see cref="Dot"/> of one vector with each of four rows of a matrix, to the same bits. The four sums do not wait for each
    /// other, which makes this over twice as quick.
    /// </summary>
    /// <param name="rows">From the start of the first row.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> FourDots(ReadOnlySpan<double> vector, ReadOnlySpan<double> rows, int rowLength)
    {
        ReadOnlySpan<Vector256<double>> fours = MemoryMarshal.Cast<double, Vector256<double>>(vector);
        ReadOnlySpan<Vector256<double>> first = MemoryMarshal.Cast<double, Vector256<double>>(rows);
        ReadOnlySpan<Vector256<double>> second = MemoryMarshal.Cast<double, Vector256<double>>(rows[rowLength..]);
        ReadOnlySpan<Vector256<double>> third = MemoryMarshal.Cast<double, Vector256<double>>(rows[(2 * rowLength)..]);
        ReadOnlySpan<Vector256<double>> fourth = MemoryMarshal.Cast<double, Vector256<double>>(rows[(3 * rowLength)..]);
        (Vector256<double> a, Vector256<double> b, Vector256<double> c, Vector256<double> d) = (
            default,
            default,
            default,
            default
        );
        for (int i = 0; i < fours.Length; i++)
        {
            a += first[i] * fours[i];
            b += second[i] * fours[i];
            c += third[i] * fours[i];
            d += fourth[i] * fours[i];
        }

        var sums = Vector256.Create(AddLanes(a), AddLanes(b), AddLanes(c), AddLanes(d));
        for (int i = fours.Length * Vector256<double>.Count; i < vector.Length; i++)
        {
            sums +=
                vector[i]
                * Vector256.Create(rows[i], rows[rowLength + i], rows[(2 * rowLength) + i], rows[(3 * rowLength) + i]);
        }

        return sums;
    }

    /// <summary>The sum of sixteen lanes, in the same order on every processor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Total(Vector512<float> lanes) => Total(lanes.GetLower() + lanes.GetUpper());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Total(Vector256<float> eight)
    {
        Vector128<float> four = eight.GetLower() + eight.GetUpper();
        return four[0] + four[1] + (four[2] + four[3]);
    }

    /// <summary>Adds arrays of one length, element by element and in order.</summary>
    public static double[] Total(IEnumerable<double[]> parts)
    {
        double[]? total = null;
        foreach (double[] part in parts)
        {
            total ??= new double[part.Length];
            Add(total, 1, part);
        }

        return total ?? [];
    }

    /// <summary><see cref="AddMultiple"/>, for a caller that is not compiled for this processor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add(Span<double> sums, double factor, ReadOnlySpan<double> values) =>
        AddMultiple(sums, factor, values);

    /// <summary>sums += factor × values, for as many as there are values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddMultiple(Span<double> sums, double factor, ReadOnlySpan<double> values)
    {
        ReadOnlySpan<Vector<double>> valueLanes = MemoryMarshal.Cast<double, Vector<double>>(values);
        Span<Vector<double>> sumLanes = MemoryMarshal.Cast<double, Vector<double>>(sums[..values.Length]);
        for (int i = 0; i < valueLanes.Length; i++)
        {
            sumLanes[i] += factor * valueLanes[i];
        }

        for (int i = valueLanes.Length * Vector<double>.Count; i < values.Length; i++)
        {
            sums[i] += factor * values[i];
        }
    }

    /// <summary>Scales values so that they add up to 1. Their number is a multiple of eight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Normalise(Span<float> values)
    {
        Span<Vector256<float>> eights = MemoryMarshal.Cast<float, Vector256<float>>(values);
        Vector256<double> lanes = default;
        foreach (Vector256<float> eight in eights)
        {
            lanes += Vector256.WidenLower(eight) + Vector256.WidenUpper(eight);
        }

        double scale = 1 / AddLanes(lanes);
        foreach (ref Vector256<float> eight in eights)
        {
            eight = Vector256.Narrow(Vector256.WidenLower(eight) * scale, Vector256.WidenUpper(eight) * scale);
        }
    }

    /// <summary>The last few values, which do not fill a vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ReadOnlySpan<float> AfterLastVector(ReadOnlySpan<float> values)
    {
        int leftOver = values.Length % Vector256<float>.Count;
        return values[^leftOver..];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> AddHalves(Vector256<float> vector) =>
        Vector256.WidenLower(vector) + Vector256.WidenUpper(vector);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double AddLanes(Vector256<double> lanes) => lanes[0] + lanes[1] + (lanes[2] + lanes[3]);
}
