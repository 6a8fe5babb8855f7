using System.Runtime.CompilerServices;
using StackLf.Numerics;

namespace StackLf.Fitting.Covariances;

/// <summary>
/// The points of many surveys, pooled into one for each slice and luminosity bin, so that χ² costs the same for a
/// thousand tiles as for one. Every residual is linear in the model's Φ there. With u the residuals of one point in
/// each bin, all the residuals are B u + c, and exactly
///     χ² = |Lᵀu + L⁻¹Bᵀc|² + constant,   L Lᵀ = BᵀB.
/// </summary>
internal sealed class PooledPoints
{
    /// <summary>With fewer points to a bin, pooling saves too little.</summary>
    private const int FewestPointsPerBin = 8;

    /// <summary>Lᵀ, row by row.</summary>
    private readonly double[] _weights;

    /// <summary>L⁻¹Bᵀc.</summary>
    private readonly double[] _offsets;

    private PooledPoints(FitData[][] slices, double[] factor, double[] offsets)
    {
        int size = offsets.Length;
        Slices = slices;
        _offsets = offsets;
        _weights = new double[size * size];
        for (int i = 0; i < size; i++)
        {
            for (int j = i; j < size; j++)
            {
                _weights[(i * size) + j] = factor[(j * size) + i];
            }
        }
    }

    /// <summary>For each slice, one data set with a point in each bin.</summary>
    public FitData[][] Slices { get; }

    public int Count => _offsets.Length;

    /// <summary>Null where pooling would save too little.</summary>
    public static PooledPoints? Of(FitData[][] slices, CorrelatedPoints[] correlated)
    {
        FitPoint[][] points = Array.ConvertAll(slices, slice => slice.SelectMany(data => data.Points).ToArray());
        FitPoint[][] standIns = Array.ConvertAll(points, slice => slice.DistinctBy(BinOf).ToArray());
        int size = standIns.Sum(slice => slice.Length);
        if (points.Sum(slice => slice.Length) < FewestPointsPerBin * size)
        {
            return null;
        }

        LinearResidual[] residuals = InTermsOf(standIns, points);
        (double[] curvature, double[] pull) = SumNormalEquations(residuals, correlated, size);
        if (!Cholesky.Factor(curvature, size))
        {
            return null;
        }

        Cholesky.Whiten(curvature, pull);
        FitData[][] pooled = [.. slices.Zip(standIns, (slice, own) => new[] { slice[0].With(own) })];
        return new PooledPoints(pooled, curvature, pull);
    }

    /// <summary>Turns u into Lᵀu + L⁻¹Bᵀc.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Weigh(Span<double> residuals)
    {
        // Row i takes only the residuals from i on, which are still to be replaced.
        for (int i = 0; i < Count; i++)
        {
            residuals[i] = LaneSums.Dot(_weights.AsSpan((i * Count) + i, Count - i), residuals[i..Count]) + _offsets[i];
        }
    }

    private static (double, double) BinOf(FitPoint point) => (point.LogL, point.Original.BinWidth);

    /// <summary>
    /// (model − Φ) / e = (e′ u + Φ′ − Φ) / e, where the primes mark the point that stands for the bin.
    /// </summary>
    private static LinearResidual[] InTermsOf(FitPoint[][] standIns, FitPoint[][] points)
    {
        List<LinearResidual> residuals = [];
        int firstBin = 0;
        foreach ((FitPoint[] own, FitPoint[] all) in standIns.Zip(points))
        {
            var places = own.Index().ToDictionary(point => BinOf(point.Item), point => point.Index);
            foreach (FitPoint point in all)
            {
                int place = places[BinOf(point)];
                double slope = own[place].Error / point.Error;
                residuals.Add(new(firstBin + place, slope, Offset: (own[place].Phi - point.Phi) / point.Error));
            }

            firstBin += own.Length;
        }

        return [.. residuals];
    }

    /// <summary>The lower triangle of BᵀB, and Bᵀc.</summary>
    private static (double[] Curvature, double[] Pull) SumNormalEquations(
        LinearResidual[] residuals,
        CorrelatedPoints[] correlated,
        int size
    )
    {
        var curvature = new double[size * size];
        var pull = new double[size];
        var row = new double[size];
        void AddRow(ReadOnlySpan<int> places, ReadOnlySpan<double> weights)
        {
            Array.Clear(row);
            double offset = 0;
            for (int i = 0; i < weights.Length; i++)
            {
                LinearResidual residual = residuals[places[i]];
                row[residual.Bin] += weights[i] * residual.Slope;
                offset += weights[i] * residual.Offset;
            }

            for (int bin = 0; bin < size; bin++)
            {
                if (row[bin] != 0)
                {
                    LaneSums.Add(curvature.AsSpan(bin * size, bin + 1), row[bin], row.AsSpan(0, bin + 1));
                    pull[bin] += row[bin] * offset;
                }
            }
        }

        foreach (CorrelatedPoints set in correlated)
        {
            for (int point = 0; point < set.Places.Length; point++)
            {
                AddRow(set.Places, set.WhiteningRow(point));
            }
        }

        foreach (
            int independent in Enumerable.Range(0, residuals.Length).Except(correlated.SelectMany(set => set.Places))
        )
        {
            AddRow([independent], [1]);
        }

        return (curvature, pull);
    }

    /// <summary>A residual as Slope × u[Bin] + Offset.</summary>
    private readonly record struct LinearResidual(int Bin, double Slope, double Offset);
}
