namespace StackLf.ForwardModel.Redshifts;

/// <summary>The estimate ẑ includes a prior, so the truth scatters about it: P(z) ∝ exp(−(z − ẑ)² / 2σ²).</summary>
internal sealed class PosteriorModel(double zMax) : IRedshiftModel
{
    public RedshiftHistogram OddsOf(RedshiftEstimate estimate)
    {
        double Density(double redshift)
        {
            double deviation = (redshift - estimate.Redshift) / estimate.Error;
            return Math.Exp(-0.5 * deviation * deviation);
        }

        return RedshiftHistogram.About(estimate, Density, zMax);
    }
}
