namespace StackLf.ForwardModel.Redshifts.Calibration;

/// <summary>A galaxy's photometric redshift, and the true one that its spectrum gives.</summary>
/// <param name="Row">The galaxy's row in the catalogue.</param>
internal readonly record struct SpectrumPair(int Row, RedshiftEstimate Estimate, double Redshift)
{
    private const int FewestFainter = 300;

    /// <summary>ẑ − z.</summary>
    public double Miss => Estimate.Redshift - Redshift;

    /// <summary>The fainter half, where spectra are many: it is more like the galaxies that have none.</summary>
    public static SpectrumPair[] Fainter(SpectrumPair[] pairs)
    {
        int count = Math.Max(pairs.Length / 2, FewestFainter);
        return [.. pairs.OrderByDescending(pair => pair.Estimate.MagnitudeR).Take(count)];
    }
}
