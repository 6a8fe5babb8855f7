namespace StackLf.LuminosityFunctions;

/// <summary>A slice's galaxies by luminosity bin: the realisations of all its M_r bins, added up.</summary>
/// <param name="Totals">For each luminosity bin, the slice's count in every realisation.</param>
/// <param name="Means">For each M_r bin, its mean count in every luminosity bin.</param>
internal sealed record SliceCounts(double[][] Totals, double[][] Means)
{
    public static SliceCounts Draw(
        LogNormalFit[] fits,
        LuminosityBins bins,
        Systematics systematics,
        int seed,
        CancellationToken cancellation
    )
    {
        double[][] totals = [.. Enumerable.Range(0, bins.Count).Select(_ => new double[systematics.Realizations])];
        var means = new double[fits.Length][];
        for (int magnitudeBin = 0; magnitudeBin < fits.Length; magnitudeBin++)
        {
            cancellation.ThrowIfCancellationRequested();
            var counts = CountRealizations.Draw(fits[magnitudeBin], bins.Edges, systematics, seed);
            counts.AddTo(totals);
            means[magnitudeBin] = counts.Means();
        }

        return new SliceCounts(totals, means);
    }

    public int Realizations => Totals[0].Length;

    /// <summary>
    /// How many galaxies an M_r bin holds. The likelihood counts them over their possible redshifts, which undoes the
    /// scatter of the redshift errors.
    /// </summary>
    public static double GalaxiesOf(LogNormalFit fit) =>
        fit.Draws is null
            ? fit.Stack.WeightedCount
            : fit.Stack.RelativeWeight * fit.Draws.Total() / fit.Settings.Repetitions;

    /// <summary>The slice's mean count in one luminosity bin.</summary>
    public double MeanTotal(int bin) => Means.Sum(magnitudeBin => magnitudeBin[bin]);
}
