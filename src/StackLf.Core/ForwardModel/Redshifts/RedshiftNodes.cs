using System.Runtime.CompilerServices;
using StackLf.Numerics;

namespace StackLf.ForwardModel.Redshifts;

/// <summary>
/// Where every galaxy may really be: a few true redshifts in rising order, with M_r at each. They are evenly spread
/// over P(z), so each has the same weight, and ∫ f(z) P(z) dz ≈ Σ Weight · f(z_k).
/// </summary>
/// <param name="PerGalaxy">1 when redshifts are taken as exact.</param>
internal sealed record RedshiftNodes(int PerGalaxy, float[] Redshift, float[] AbsoluteMagnitude)
{
    /// <summary>The nodes of a galaxy whose redshift has an error.</summary>
    public const int WithErrors = 8;

    public double Weight => 1.0 / PerGalaxy;

    /// <summary>One node a galaxy.</summary>
    public static RedshiftNodes Exact(ReadOnlySpan<double> redshift, ReadOnlySpan<double> absoluteMagnitude)
    {
        var nodes = new RedshiftNodes(1, new float[absoluteMagnitude.Length], new float[absoluteMagnitude.Length]);
        for (int row = 0; row < absoluteMagnitude.Length; row++)
        {
            nodes.Redshift[row] = (float)redshift[row];
            nodes.AbsoluteMagnitude[row] = (float)absoluteMagnitude[row];
        }

        return nodes;
    }

    public int FirstOf(int galaxy) => galaxy * PerGalaxy;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<float> RedshiftsOf(int galaxy) => Redshift.AsSpan(FirstOf(galaxy), PerGalaxy);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<float> MagnitudesOf(int galaxy) => AbsoluteMagnitude.AsSpan(FirstOf(galaxy), PerGalaxy);

    /// <summary>The nodes of some of the galaxies, in the order given.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public RedshiftNodes Select(ReadOnlySpan<int> galaxies)
    {
        int length = galaxies.Length * PerGalaxy;
        var chosen = new RedshiftNodes(PerGalaxy, LargeArray.Of<float>(length), LargeArray.Of<float>(length));
        int next = 0;
        foreach (int galaxy in galaxies)
        {
            for (int node = FirstOf(galaxy); node < FirstOf(galaxy + 1); node++, next++)
            {
                chosen.Redshift[next] = Redshift[node];
                chosen.AbsoluteMagnitude[next] = AbsoluteMagnitude[node];
            }
        }

        return chosen;
    }
}
