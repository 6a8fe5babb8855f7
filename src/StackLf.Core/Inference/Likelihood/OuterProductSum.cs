using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using StackLf.ForwardModel.Luminosities;
using StackLf.Numerics;

namespace StackLf.Inference.Likelihood;

/// <summary>
/// Sums the outer products of galaxies' gradients. Each touches only a few parameters, and these come in runs, since
/// neighbouring knots are numbered in turn; so the sum goes by runs of eight and skips the empty ones.
/// </summary>
internal sealed class OuterProductSum
{
    private const int Run = 8;

    private readonly int _size;
    private readonly int _runsPerRow;

    /// <summary>The present galaxy's.</summary>
    private readonly double[] _gradient;

    private readonly int[] _touchedRuns;
    private readonly Vector512<double>[] _sum;

    public OuterProductSum(int size)
    {
        _size = size;
        _runsPerRow = (size + Run - 1) / Run;
        _gradient = new double[_runsPerRow * Run];
        _touchedRuns = new int[_runsPerRow];
        _sum = new Vector512<double>[size * _runsPerRow];
    }

    /// <summary>The present galaxy's gradient, to add to.</summary>
    public Span<double> Gradient => _gradient;

    public void Clear() => Array.Clear(_sum);

    /// <summary>
    /// Adds to the galaxy's gradient: its slopes in some place's quantities, by the parameters behind them.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddSlopes(Link[] links, ReadOnlySpan<float> byQuantity)
    {
        double[] gradient = _gradient;
        foreach (Link link in links)
        {
            gradient[link.Parameter] += link.Weight * byQuantity[(int)link.Quantity];
        }
    }

    /// <summary>Adds weight × g gᵀ to the sum, and starts on the next galaxy.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FinishGalaxy(double weight)
    {
        Span<Vector512<double>> runs = MemoryMarshal.Cast<double, Vector512<double>>(_gradient.AsSpan());
        int count = 0;
        for (int run = 0; run < runs.Length; run++)
        {
            _touchedRuns[count] = run;
            count += runs[run] == Vector512<double>.Zero ? 0 : 1;
        }

        for (int last = 0; last < count; last++)
        {
            ReadOnlySpan<int> upToDiagonal = _touchedRuns.AsSpan(0, last + 1);
            ulong touched = (~Vector512.IsZero(runs[_touchedRuns[last]])).ExtractMostSignificantBits();
            for (; touched != 0; touched &= touched - 1)
            {
                int parameter = (_touchedRuns[last] * Run) + (int)ulong.TrailingZeroCount(touched);
                Span<Vector512<double>> row = _sum.AsSpan(parameter * _runsPerRow, runs.Length);
                var factor = Vector512.Create(weight * _gradient[parameter]);
                foreach (int run in upToDiagonal)
                {
                    row[run] += factor * runs[run];
                }
            }
        }

        runs.Clear();
    }

    /// <summary>Adds the sum to the lower triangle of a matrix.</summary>
    public void AddTo(double[] matrix)
    {
        Span<double> sum = MemoryMarshal.Cast<Vector512<double>, double>(_sum.AsSpan());
        for (int row = 0; row < _size; row++)
        {
            LaneSums.Add(matrix.AsSpan(row * _size), 1, sum.Slice(row * _runsPerRow * Run, row + 1));
        }
    }
}
