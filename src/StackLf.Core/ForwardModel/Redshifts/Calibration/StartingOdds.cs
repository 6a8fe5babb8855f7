using StackLf.Numerics;

namespace StackLf.ForwardModel.Redshifts.Calibration;

/// <summary>One part of a <see cref="StartingOdds"/>, in the cells that it reaches.</summary>
internal sealed record StartingPart(double Deviation, int FirstCell, float[] Chances)
{
    public double ChanceOf(int cell) =>
        cell >= FirstCell && cell < FirstCell + Chances.Length ? Chances[cell - FirstCell] : 0;
}

/// <summary>
/// A kind's P(z) before it is calibrated, in the cells of a <see cref="RedshiftGrid"/>:
/// <code>P₀(z) = (1 − w) [(1 − t) G(z; m, s₁) + t G(z; m, ρ s₁)] + w n(z | r)</code>
/// G is a <see cref="GeneralizedGamma"/>, and s₁² (1 − t + t ρ²) = s² keeps the deviation s. The share t lies in wide
/// tails. The share w are outliers, which may be anywhere that other galaxies of their magnitude are.
/// </summary>
/// <param name="Mean">m.</param>
/// <param name="Deviation">s.</param>
/// <param name="Peak">The first of the three parts, which add up to 1 over all cells.</param>
/// <param name="Tails">The second part.</param>
/// <param name="Outliers">Per cell: the third part, which the kinds of one shell of magnitude share.</param>
internal sealed record StartingOdds(
    double Mean,
    double Deviation,
    StartingPart Peak,
    StartingPart Tails,
    float[] Outliers
)
{
    // t and ρ give the kurtosis of Student's t with about six degrees of freedom. They and w are only where a
    // calibration starts.
    private const double TailShare = 0.05;
    private const double TailWidth = 2.5;
    private const double OutlierShare = 0.01;

    /// <summary>This share of the outliers is spread evenly, so that no redshift is impossible.</summary>
    private const double EvenShareOfOutliers = 0.01;

    // The h of GeneralizedGamma. A normal error times a smooth prior is nearly normal. A posterior with wings leans
    // away from zero.
    private const double MeasurementShape = 1.0 / 3;
    private const double PosteriorShape = 0.8;

    // G is tabulated over this many of its deviations, which leaves room for a shift.
    private const double SigmasBelow = 6;
    private const double SigmasAbove = 7;

    /// <summary>In cells. The grid cannot hold a narrower P(z), nor one whose mean is nearer to zero.</summary>
    private const double Narrowest = 0.6;

    public double ChanceOf(int cell) => Peak.ChanceOf(cell) + Tails.ChanceOf(cell) + Outliers[cell];

    /// <summary>Those of the kinds of one shell of magnitude.</summary>
    /// <param name="measurement">Null reads the catalogue's redshifts as posterior means.</param>
    public static StartingOdds[] Of(GalaxyKind[] shell, MeasurementModel? measurement, RedshiftGrid grid)
    {
        double[] logRedshifts = [.. Enumerable.Range(0, grid.Cells).Select(cell => Math.Log(grid.CentreOf(cell)))];
        double shape = measurement is null ? PosteriorShape : MeasurementShape;
        var outliers = new float[grid.Cells];

        StartingPart Tabulate(double mean, double deviation, double share)
        {
            var gamma = GeneralizedGamma.Of(mean, deviation, shape);
            int first = grid.CellOf(mean - (SigmasBelow * deviation));
            var chances = new float[grid.CellOf(mean + (SigmasAbove * deviation)) + 1 - first];
            double total = 0;
            for (int cell = first; cell < first + chances.Length; cell++)
            {
                bool isLast = cell == grid.Cells - 1;
                double chance = isLast ? Math.Max(0, 1 - total) : grid.Step * gamma.Density(logRedshifts[cell]);
                chances[cell - first] = (float)chance;
                total += chance;
            }

            foreach (ref float chance in chances.AsSpan())
            {
                chance *= (float)(share / total);
            }

            return new StartingPart(deviation, first, chances);
        }

        StartingOdds OddsOf(GalaxyKind kind)
        {
            (double mean, double deviation) = measurement?.MomentsOf(kind.Estimate)
                ?? (kind.Estimate.Redshift, kind.Estimate.Error);
            mean = Math.Max(mean, Narrowest * grid.Step);
            deviation = Math.Max(double.Hypot(deviation, kind.RedshiftSpread), Narrowest * grid.Step);
            double ofPeak = deviation / Math.Sqrt(1 - TailShare + (TailShare * TailWidth * TailWidth));
            StartingPart peak = Tabulate(mean, ofPeak, (1 - OutlierShare) * (1 - TailShare));
            StartingPart tails = Tabulate(mean, TailWidth * ofPeak, (1 - OutlierShare) * TailShare);
            return new StartingOdds(mean, deviation, peak, tails, outliers);
        }

        StartingOdds[] odds = Array.ConvertAll(shell, OddsOf);
        FillOutliers(shell, odds, outliers);
        return odds;
    }

    /// <summary>w n(z | r), where n(z | r) is the sum of the other two parts over all galaxies of the shell.</summary>
    private static void FillOutliers(GalaxyKind[] shell, StartingOdds[] odds, float[] outliers)
    {
        var counts = new double[outliers.Length];
        for (int kind = 0; kind < shell.Length; kind++)
        {
            foreach (StartingPart part in (ReadOnlySpan<StartingPart>)[odds[kind].Peak, odds[kind].Tails])
            {
                for (int i = 0; i < part.Chances.Length; i++)
                {
                    counts[part.FirstCell + i] += shell[kind].Rows.Count * part.Chances[i];
                }
            }
        }

        double total = Statistics.Sum(counts);
        for (int cell = 0; cell < counts.Length; cell++)
        {
            double share = double.Lerp(counts[cell] / total, 1.0 / counts.Length, EvenShareOfOutliers);
            outliers[cell] = (float)(OutlierShare * share);
        }
    }
}
