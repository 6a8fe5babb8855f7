using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace StackLf.Numerics;

/// <summary>
/// Symmetric positive-definite systems A = L Lᵀ, in place on row-major spans. These run for every galaxy, where
/// MathNet's allocates and takes over twice as long (5 × 5), and its large matrices are shared out among threads.
/// </summary>
internal static class Cholesky
{
    /// <summary>A pivot below this share of its diagonal element is only rounding error.</summary>
    private const double SmallestPivotShare = 1e-13;

    private const int RowsTogether = 4;

    /// <summary>Replaces the lower triangle of an n × n matrix by L; false if it is not positive definite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool Factor(Span<double> matrix, int n)
    {
        for (int i = 0; i < n; i++)
        {
            // Rows go in blocks of four, whose columns to the left of the block are done together.
            int blockStart = i - (i % RowsTogether);
            bool isInBlock = blockStart + RowsTogether <= n;
            if (isInBlock && i == blockStart)
            {
                FactorLeftOfBlock(matrix, n, blockStart);
            }

            // Lᵢⱼ = (Aᵢⱼ − Σₖ Lᵢₖ Lⱼₖ) / Lⱼⱼ
            Span<double> row = matrix.Slice(i * n, i + 1);
            for (int j = isInBlock ? blockStart : 0; j < i; j++)
            {
                Span<double> earlierRow = matrix.Slice(j * n, j + 1);
                row[j] = Remainder(row, earlierRow, j) / earlierRow[j];
            }

            // Lᵢᵢ² = Aᵢᵢ − Σₖ Lᵢₖ²
            double pivot = Remainder(row, row, i);
            if (!(pivot > SmallestPivotShare * row[i]))
            {
                return false;
            }

            row[i] = Math.Sqrt(pivot);
        }

        return true;
    }

    /// <summary>x ← A⁻¹ x.</summary>
    public static void Solve(ReadOnlySpan<double> factor, Span<double> x)
    {
        Whiten(factor, x);
        SolveTransposed(factor, x);
    }

    /// <summary>x ← L⁻¹ x, which makes residuals with covariance L Lᵀ independent.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Whiten(ReadOnlySpan<double> factor, Span<double> x)
    {
        int n = x.Length;
        for (int i = 0; i < n; i++)
        {
            double remainder = x[i];
            for (int k = 0; k < i; k++)
            {
                remainder -= factor[(i * n) + k] * x[k];
            }

            x[i] = remainder / factor[(i * n) + i];
        }
    }

    /// <summary>x ← L⁻ᵀ x, which turns unit normals into a draw whose precision matrix is L Lᵀ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void SolveTransposed(ReadOnlySpan<double> factor, Span<double> x)
    {
        int n = x.Length;
        for (int i = n - 1; i >= 0; i--)
        {
            x[i] /= factor[(i * n) + i];
            for (int k = 0; k < i; k++)
            {
                x[k] -= factor[(i * n) + k] * x[i];
            }
        }
    }

    /// <summary>Replaces the lower triangle L by that of A⁻¹ = L⁻ᵀ L⁻¹. Zeros in L cost nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Invert(Span<double> factor, int n)
    {
        Span<double> sum = new double[n];

        // Row i of L⁻¹ = (eᵢ − Σₖ Lᵢₖ × row k of L⁻¹) / Lᵢᵢ, over k < i.
        for (int i = 0; i < n; i++)
        {
            Span<double> row = factor.Slice(i * n, i + 1);
            sum.Clear();
            sum[i] = 1 / row[i];
            for (int k = 0; k < i; k++)
            {
                if (row[k] != 0)
                {
                    LaneSums.AddMultiple(sum, -row[k] / row[i], factor.Slice(k * n, k + 1));
                }
            }

            sum[..row.Length].CopyTo(row);
        }

        // Row i of A⁻¹ = Σₖ (L⁻¹)ₖᵢ × row k of L⁻¹, over k ≥ i.
        for (int i = 0; i < n; i++)
        {
            sum.Clear();
            for (int k = i; k < n; k++)
            {
                if (factor[(k * n) + i] != 0)
                {
                    LaneSums.AddMultiple(sum, factor[(k * n) + i], factor.Slice(k * n, i + 1));
                }
            }

            sum[..(i + 1)].CopyTo(factor[(i * n)..]);
        }
    }

    /// <summary>A⁻¹, in full.</summary>
    public static double[] Inverse(ReadOnlySpan<double> factor, int n)
    {
        double[] inverse = [.. factor];
        Invert(inverse, n);
        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j < i; j++)
            {
                inverse[(j * n) + i] = inverse[(i * n) + j];
            }
        }

        return inverse;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void FactorLeftOfBlock(Span<double> matrix, int n, int firstRow)
    {
        Span<double> block = matrix[(firstRow * n)..];
        for (int j = 0; j < firstRow; j++)
        {
            Vector256<double> sums = LaneSums.FourDots(matrix.Slice(j * n, j), block, n);
            for (int row = 0; row < RowsTogether; row++)
            {
                block[(row * n) + j] = (block[(row * n) + j] - sums[row]) / matrix[(j * n) + j];
            }
        }
    }

    /// <summary>Aᵢⱼ − Σₖ Lᵢₖ Lⱼₖ over the columns k &lt; j, which are factored already.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Remainder(ReadOnlySpan<double> rowI, ReadOnlySpan<double> rowJ, int j) =>
        rowI[j] - LaneSums.Dot(rowI[..j], rowJ);
}
