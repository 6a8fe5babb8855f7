using System.Runtime.CompilerServices;
using StackLf.Catalogs;
using StackLf.Distances;
using StackLf.ForwardModel.Redshifts;
using StackLf.Samples.Counts;

namespace StackLf.Samples;

/// <summary>Every catalogue row as the samples see it.</summary>
/// <param name="Columns">Those without a redshift come last, if they are counted. They have no M_r.</param>
/// <param name="Redshift">The adopted redshift.</param>
/// <param name="AbsoluteMagnitude">M_r at that redshift; NaN beyond the redshifts in use.</param>
/// <param name="Nodes">The possible true redshifts; null unless redshift errors are in use.</param>
internal sealed record SampleGalaxies(
    GalaxyColumns Columns,
    double[] Redshift,
    double[] AbsoluteMagnitude,
    RedshiftTable Dimming,
    RedshiftNodes? Nodes
)
{
    /// <summary>Null unless there are galaxies without a redshift, and they are counted.</summary>
    public MissingRedshifts? Missing { get; init; }

    /// <summary>Which of a galaxy's nodes is its adopted redshift.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int AdoptedNode(int row) =>
        Math.Max(0, Nodes is null ? 0 : Nodes.RedshiftsOf(row).IndexOf((float)Redshift[row]));

    /// <summary>The possible true redshifts, or the adopted one alone.</summary>
    public RedshiftNodes NodesOrExact() => Nodes ?? RedshiftNodes.Exact(Redshift, AbsoluteMagnitude);
}
