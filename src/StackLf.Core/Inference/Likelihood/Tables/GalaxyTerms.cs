using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using StackLf.LikelihoodInputs;
using StackLf.Numerics;

namespace StackLf.Inference.Likelihood.Tables;

/// <summary>One redshift node of one galaxy: its cell, and where its window starts in the kernels' tables.</summary>
internal readonly record struct NodeTerm(int Cell, int Kernel);

/// <summary>Some of a survey's galaxies, ready for the likelihood.</summary>
/// <param name="Galaxies">Their numbers in <paramref name="Pixels"/>.</param>
/// <param name="Weights">How many of the survey's galaxies each stands for; empty if each stands for itself.</param>
internal sealed record GalaxyTerms(
    GalaxyPixels Pixels,
    PlaceCells Cells,
    FluxKernels Kernels,
    int[] Galaxies,
    float[] Weights,
    NodeTerm[] Nodes
)
{
    /// <summary>
    /// Σw / Σw² of the completeness weights. It leaves a fit with the errors of the galaxies really there.
    /// </summary>
    private readonly float _weightScale =
        Pixels.Weight.Length == 0 ? 1 : Pixels.Weight.Average() / Pixels.Weight.Average(weight => weight * weight);

    public int Count => Galaxies.Length;

    public int NodesPerGalaxy { get; } = Pixels.NodesPerGalaxy;

    /// <summary>The indices of the galaxies, in the order of their middle nodes' cells.</summary>
    public int[] InOrderOfCells => field ??= SortByCell();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<NodeTerm> NodesOf(int index) => Nodes.AsSpan(index * NodesPerGalaxy, NodesPerGalaxy);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int MiddleCellOf(int index) => Nodes[(index * NodesPerGalaxy) + (NodesPerGalaxy / 2)].Cell;

    /// <summary>How many of the survey's galaxies one stands for.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float WeightOf(int index) => Weights.Length == 0 ? 1 : Weights[index];

    /// <summary>How many galaxies each of those stands for, with the ones that the catalogue lacks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float CompletenessWeightOf(int index) => Pixels.WeightOf(Galaxies[index]);

    /// <summary>
    /// A galaxy's weight in ln 𝓛: it stands for others that the subsample left out, and that the catalogue lacks.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float FitWeightOf(int index) => WeightOf(index) * CompletenessWeightOf(index) * _weightScale;

    /// <summary>The chance of a node's pixel at each luminosity of its cell's window.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref LuminosityWindow KernelOf(NodeTerm node) => ref LuminosityWindow.At(Kernels.Chances, node.Kernel);

    /// <summary>Σ_k ∫ P K dl over a galaxy's nodes: the chance of its pixel, times the number of nodes.</summary>
    /// <param name="shares">The luminosity distribution of each cell.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float ChanceOf(int index, WindowArray shares)
    {
        Vector512<float> lanes = default;
        foreach (NodeTerm node in NodesOf(index))
        {
            lanes += shares[node.Cell].LaneProducts(KernelOf(node));
        }

        return LaneSums.Total(lanes);
    }

    /// <summary>Asks the processor to bring a galaxy's kernels into its cache, while it works on another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void FetchKernels(int index)
    {
        foreach (NodeTerm node in NodesOf(index))
        {
            KernelOf(node).Fetch();
        }
    }

    /// <summary>One of some even parts, as a range of indices.</summary>
    public (int Start, int End) Part(int part, int parts) =>
        ((int)((long)part * Count / parts), (int)((part + 1L) * Count / parts));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] SortByCell()
    {
        int[] cellOf = LargeArray.Of<int>(Count);
        for (int index = 0; index < cellOf.Length; index++)
        {
            cellOf[index] = MiddleCellOf(index);
        }

        return CountingSort.Of(cellOf, Cells.Count).Order;
    }
}
