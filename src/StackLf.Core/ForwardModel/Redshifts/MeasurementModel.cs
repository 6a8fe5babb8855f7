using StackLf.Foundation;

namespace StackLf.ForwardModel.Redshifts;

/// <summary>The estimate ẑ scatters about the truth, which Bayes' theorem undoes: P(z) ∝ P(ẑ | z) n(z, r).</summary>
internal sealed class MeasurementModel(RedshiftScatter scatter, RedshiftPrior prior, double zMax) : IRedshiftModel
{
    /// <summary>Learns n(z, r) from the catalogue itself.</summary>
    public static MeasurementModel Learn(
        AlikeGalaxies galaxies,
        Cosmology cosmology,
        DimmingCurve dimming,
        RunContext context
    )
    {
        var prior = RedshiftPrior.Uniform(cosmology, dimming.At, dimming.ZMax);
        RedshiftPriorFit.Learn(prior, galaxies.Estimates, galaxies.Scatter, context);
        return new MeasurementModel(galaxies.Scatter, prior, dimming.ZMax);
    }

    public RedshiftHistogram OddsOf(RedshiftEstimate estimate) => Tabulate(estimate, zMax);

    /// <summary>The mean and deviation of P(z), taking n(z, r) as level beyond the redshifts in use.</summary>
    public (double Mean, double Deviation) MomentsOf(RedshiftEstimate estimate) =>
        Tabulate(estimate, double.PositiveInfinity).Moments();

    private RedshiftHistogram Tabulate(RedshiftEstimate estimate, double highest)
    {
        double relativeError = estimate.RelativeError;
        double Density(double redshift) =>
            scatter.Likelihood(estimate.Redshift, relativeError, redshift) * prior.At(redshift, estimate.MagnitudeR);

        return RedshiftHistogram.About(estimate, Density, highest);
    }
}
