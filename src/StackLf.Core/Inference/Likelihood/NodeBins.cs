using System.Runtime.CompilerServices;
using StackLf.Foundation;
using StackLf.Inference.Likelihood.Tables;
using StackLf.LikelihoodInputs;
using StackLf.Numerics;

namespace StackLf.Inference.Likelihood;

/// <summary>Which of a survey's stacks a redshift node falls in.</summary>
internal sealed class NodeBins(GalaxyPixels pixels, BinStack[] stacks)
{
    public const int None = -1;
    private const int GalaxiesPerBlock = 1 << 14;

    public int Count => stacks.Length;

    /// <summary>Per stack: the mean of its galaxies' completeness weights.</summary>
    public float[] MeanWeights { get; } = Array.ConvertAll(stacks, stack => (float)stack.MeanWeight);

    private Slice[] Slices =>
        field ??= [.. Enumerable.Range(0, Count).GroupBy(bin => stacks[bin].ZMin).Select(SliceOf)];

    /// <summary>
    /// For each node of some galaxies, in their order: the index of its stack, or <see cref="None"/>.
    /// </summary>
    public int[] Of(GalaxyTerms galaxies, RunContext context)
    {
        Slice[] slices = Slices;
        int[] binOf = LargeArray.Of<int>(galaxies.Nodes.Length);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        void FillBlock(int start, int end)
        {
            for (int index = start; index < end; index++)
            {
                int galaxy = galaxies.Galaxies[index];
                for (int k = 0; k < galaxies.NodesPerGalaxy; k++)
                {
                    int bin = pixels.IsMemberAt(galaxy, k) ? BinOf(slices, pixels.FirstNode(galaxy) + k) : None;
                    binOf[(index * galaxies.NodesPerGalaxy) + k] = bin;
                }
            }
        }

        context.ForBlocks(galaxies.Count, GalaxiesPerBlock, FillBlock);
        return binOf;
    }

    /// <summary>For each stack: the indices of the galaxies whose adopted node lies in it, cell by cell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public List<int>[] Members(GalaxyTerms galaxies, int[] binOf)
    {
        List<int>[] members = Array.ConvertAll(stacks, _ => new List<int>());
        foreach (int index in galaxies.InOrderOfCells)
        {
            int bin = binOf[(index * galaxies.NodesPerGalaxy) + pixels.Adopted[galaxies.Galaxies[index]]];
            if (bin != None)
            {
                members[bin].Add(index);
            }
        }

        return members;
    }

    /// <summary>
    /// The brightest bin of a slice has no bright limit. Others have, since some bins may not have been given.
    /// </summary>
    private Slice SliceOf(IEnumerable<int> unsorted)
    {
        int[] bins = [.. unsorted.OrderBy(bin => stacks[bin].MagnitudeMax)];
        return new Slice(
            (float)stacks[bins[0]].ZMin,
            (float)stacks[bins[0]].ZMax,
            bins,
            [double.NegativeInfinity, .. bins.Select(bin => stacks[bin].MagnitudeMax)],
            [.. bins.Select(bin => stacks[bin].BinIndex == 0 ? double.NegativeInfinity : stacks[bin].MagnitudeMin)]
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int BinOf(Slice[] slices, int node)
    {
        float magnitude = pixels.AbsoluteMagnitude[node];
        foreach (Slice slice in slices)
        {
            if (pixels.Redshift[node] >= slice.ZMin && pixels.Redshift[node] < slice.ZMax)
            {
                int place = Statistics.BinOf(slice.FaintEdges, magnitude);
                return place != None && magnitude >= slice.BrightEdges[place] ? slice.Bins[place] : None;
            }
        }

        return None;
    }

    private sealed record Slice(float ZMin, float ZMax, int[] Bins, double[] FaintEdges, double[] BrightEdges);
}
