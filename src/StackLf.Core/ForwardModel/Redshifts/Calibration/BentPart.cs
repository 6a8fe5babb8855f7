using System.Runtime.CompilerServices;

namespace StackLf.ForwardModel.Redshifts.Calibration;

/// <summary>
/// The peak or the tails of a kind's P(z), shifted, widened and skewed while keeping its total:
/// <code>G′(z) ∝ G(z) exp(b₀ u s / s′ + b₁ (u² − 1) / 2 + b₂ (u³ − 2u) / 3),    u = (z − m) / s′</code>
/// Here s′ is the part's own deviation and s that of the whole P(z). If G is normal, b₀ moves it by b₀ s, and b₁ divides its
/// variance by 1 − b₁. In the last two terms u levels off far from the mean, so that G′ stays finite.
/// </summary>
internal sealed class BentPart(RedshiftGrid grid)
{
    /// <summary>The shift, the widening and the skew, which are the first of <see cref="Change"/>.</summary>
    public const int Bends = 3;

    private const double LargestU = 4;

    /// <summary>Per cell and bend: the function that its amount multiplies.</summary>
    private readonly double[] _functions = new double[grid.Cells * Bends];

    /// <summary>Per bend: that function's mean under G′.</summary>
    private readonly double[] _means = new double[Bends];

    /// <summary>Per cell.</summary>
    public double[] Chances { get; } = new double[grid.Cells];

    /// <param name="scale">A factor on the part's total.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(StartingPart part, StartingOdds whole, double[] amounts, double scale)
    {
        Array.Clear(Chances);
        Array.Clear(_means);
        (double before, double after) = (0, 0);
        for (int i = 0; i < part.Chances.Length; i++)
        {
            int cell = part.FirstCell + i;
            double u = (grid.CentreOf(cell) - whole.Mean) / part.Deviation;
            double level = u / Math.Sqrt(1 + (u * u / (LargestU * LargestU)));
            Span<double> functions = _functions.AsSpan(cell * Bends, Bends);
            functions[0] = u * whole.Deviation / part.Deviation;
            functions[1] = ((level * level) - 1) / 2;
            functions[2] = level * ((level * level) - 2) / 3;

            double exponent = (amounts[0] * functions[0]) + (amounts[1] * functions[1]) + (amounts[2] * functions[2]);
            Chances[cell] = part.Chances[i] * CalibratedOdds.Exp(exponent);
            before += part.Chances[i];
            after += Chances[cell];
            for (int bend = 0; bend < Bends; bend++)
            {
                _means[bend] += Chances[cell] * functions[bend];
            }
        }

        foreach (ref double mean in _means.AsSpan())
        {
            mean /= after;
        }

        foreach (ref double chance in Chances.AsSpan(part.FirstCell, part.Chances.Length))
        {
            chance *= scale * before / after;
        }
    }

    /// <summary>∂ ln G′ / ∂b in a cell that the part reaches.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double SlopeOf(int bend, int cell) => _functions[(cell * Bends) + bend] - _means[bend];
}
