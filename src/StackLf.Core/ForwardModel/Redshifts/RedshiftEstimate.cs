using System.Runtime.CompilerServices;

namespace StackLf.ForwardModel.Redshifts;

/// <summary>What a catalogue says of one galaxy's distance.</summary>
internal readonly record struct RedshiftEstimate(double Redshift, double Error, double MagnitudeR)
{
    /// <summary>In units of 1 + z. It is 300 km/s, no more than galaxies' own motions.</summary>
    public const double NegligibleError = 1e-3;

    /// <summary>So few uncertain redshifts among exact ones cannot move a count.</summary>
    private const double NegligibleShare = 1e-3;

    /// <summary>From 0 for the bluest. It is set only for a calibration, and only if the catalogue has colours.</summary>
    public byte ColorClass { get; init; }

    /// <summary>σ_z / (1 + z).</summary>
    public double RelativeError => Error / (1 + Redshift);

    public bool IsExact => Error < NegligibleError * (1 + Redshift);

    /// <summary>Per row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool[] WhichAreExact(RedshiftEstimate[] estimates)
    {
        var isExact = new bool[estimates.Length];
        for (int row = 0; row < isExact.Length; row++)
        {
            isExact[row] = estimates[row].IsExact;
        }

        return isExact;
    }

    /// <param name="isExact">Per row.</param>
    public static bool AreNearlyAllExact(bool[] isExact) => isExact.Count(false) <= NegligibleShare * isExact.Length;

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
