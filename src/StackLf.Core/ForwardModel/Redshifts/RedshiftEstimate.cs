using System.Runtime.CompilerServices;

namespace StackLf.ForwardModel.Redshifts;

/// <summary>What a catalogue says of one galaxy's distance.</summary>
internal readonly record struct RedshiftEstimate(double Redshift, double Error, double MagnitudeR)
{
    /// <summary>In units of 1 + z. It is 300 km/s, no more than galaxies' own motions.</summary>
    public const double NegligibleError = 1e-3;

    /// <summary>σ_z / (1 + z).</summary>
    public double RelativeError => Error / (1 + Redshift);

    public bool IsExact => Error < NegligibleError * (1 + Redshift);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int CountUncertain(RedshiftEstimate[] estimates)
    {
        int count = 0;
        foreach (RedshiftEstimate estimate in estimates)
        {
            count += estimate.IsExact ? 0 : 1;
        }

        return count;
    }
}
