using System.Runtime.CompilerServices;
using MathNet.Numerics.Distributions;

namespace StackLf.ForwardModel.Redshifts;

/// <summary>How a measured redshift ẑ scatters about the true z: normally, with a width that grows as 1 + z.</summary>
/// <param name="Floor">The value to which the catalogue raised all lower redshifts, or 0 if it did not.</param>
internal sealed record RedshiftScatter(double Floor)
{
    // So many galaxies at exactly the lowest redshift, and that so near zero, are no accident.
    private const int FewestOnFloor = 5;
    private const double HighestFloor = 0.01;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static RedshiftScatter Of(RedshiftEstimate[] estimates)
    {
        double lowest = double.PositiveInfinity;
        int onLowest = 0;
        foreach (RedshiftEstimate estimate in estimates)
        {
            if (estimate.Redshift <= lowest)
            {
                onLowest = estimate.Redshift == lowest ? onLowest + 1 : 1;
                lowest = estimate.Redshift;
            }
        }
        return new RedshiftScatter(onLowest >= FewestOnFloor && lowest < HighestFloor ? lowest : 0);
    }

    /// <summary>P(ẑ | z), up to a factor. A value on the floor stands for all below it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Likelihood(double measured, double relativeError, double redshift)
    {
        double sigma = relativeError * (1 + redshift);
        double deviation = (measured - redshift) / sigma;
        return measured <= Floor ? Normal.CDF(0, 1, deviation) : Math.Exp(-0.5 * deviation * deviation) / sigma;
    }

    /// <summary>The chance that a galaxy is measured below <paramref name="zMax"/>, and not lost below zero.</summary>
    public double ChanceKept(double redshift, double relativeError, double zMax)
    {
        double sigma = relativeError * (1 + redshift);
        double lostBelowZero = Floor > 0 ? 0 : Normal.CDF(redshift, sigma, 0);
        return Normal.CDF(redshift, sigma, zMax) - lostBelowZero;
    }
}
