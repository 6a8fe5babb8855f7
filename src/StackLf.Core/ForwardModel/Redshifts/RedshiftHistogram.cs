using System.Runtime.CompilerServices;

namespace StackLf.ForwardModel.Redshifts;

/// <summary>A distribution of redshifts that is level within each of some equal cells.</summary>
internal sealed class RedshiftHistogram
{
    /// <summary>No true redshift is put below this.</summary>
    public const double LowestRedshift = 1e-4;

    // About an estimate, P(z) is tabulated over this range, which is longer upward because the volume grows that way.
    private const double SigmasBelow = 4.5;
    private const double SigmasAbove = 5.5;
    private const int CellsAboutEstimate = 40;
    private const double NarrowestRange = 1e-6;

    /// <summary>Keeps the total positive where P(z) underflows.</summary>
    private const double LeastWeight = 1e-300;

    private readonly double _low;
    private readonly double _step;

    /// <summary>The probability below each cell's edge, from 0 to 1.</summary>
    private readonly double[] _cumulative;

    private RedshiftHistogram(double low, double step, double[] cumulative)
    {
        _low = low;
        _step = step;
        _cumulative = cumulative;
    }

    public int Cells => _cumulative.Length - 1;

    /// <param name="weights">The probability of each cell, up to a factor.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static RedshiftHistogram Of(double low, double step, ReadOnlySpan<double> weights)
    {
        var cumulative = new double[weights.Length + 1];
        for (int cell = 0; cell < weights.Length; cell++)
        {
            cumulative[cell + 1] = cumulative[cell] + weights[cell] + LeastWeight;
        }

        double total = cumulative[^1];
        foreach (ref double sum in cumulative.AsSpan())
        {
            sum /= total;
        }

        return new RedshiftHistogram(low, step, cumulative);
    }

    /// <param name="density">P(z), up to a factor.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static RedshiftHistogram Tabulate(Func<double, double> density, double low, double high, int cells)
    {
        low = Math.Max(LowestRedshift, low);
        double step = Math.Max(NarrowestRange, high - low) / cells;
        Span<double> weights = stackalloc double[cells];
        for (int cell = 0; cell < cells; cell++)
        {
            weights[cell] = density(low + ((cell + 0.5) * step));
        }

        return Of(low, step, weights);
    }

    /// <summary>For a P(z) that lies within a few errors of the estimate, and below <paramref name="zMax"/>.</summary>
    public static RedshiftHistogram About(RedshiftEstimate estimate, Func<double, double> density, double zMax)
    {
        double low = estimate.Redshift - (SigmasBelow * estimate.Error);
        double high = Math.Min(zMax, estimate.Redshift + (SigmasAbove * estimate.Error));
        return Tabulate(density, low, high, CellsAboutEstimate);
    }

    public double CentreOf(int cell) => _low + ((cell + 0.5) * _step);

    public double ChanceOf(int cell) => _cumulative[cell + 1] - _cumulative[cell];

    /// <summary>The redshift below which a share of the probability lies, for 0 ≤ share ≤ 1.</summary>
    /// <param name="cell">Where to start looking, at or below the answer; it is left at the answer's cell.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Quantile(double share, ref int cell)
    {
        double[] cumulative = _cumulative;
        int found = cell;
        while (found < cumulative.Length - 2 && cumulative[found + 1] <= share)
        {
            found++;
        }

        cell = found;
        double within = (share - cumulative[found]) / (cumulative[found + 1] - cumulative[found] + LeastWeight);
        return _low + (_step * (found + double.MinNative(within, 1)));
    }

    public (double Mean, double Deviation) Moments()
    {
        double mean = 0;
        double meanSquare = 0;
        for (int cell = 0; cell < Cells; cell++)
        {
            double z = CentreOf(cell);
            mean += ChanceOf(cell) * z;
            meanSquare += ChanceOf(cell) * z * z;
        }

        // A level cell has a variance of its own: step² / 12.
        return (mean, Math.Sqrt(Math.Max(0, meanSquare - (mean * mean)) + (_step * _step / 12)));
    }
}
