using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using StackLf.Foundation;
using StackLf.Inference.Likelihood.Tables;
using StackLf.Numerics;
using StackLf.Randomness;

namespace StackLf.Inference.Likelihood;

/// <summary>
/// Counts each bin's galaxies by luminosity, given their pixels. Galaxy i is at node k and luminosity l with the chance
/// p_i ∝ P(l | node) K_ik(l), so bright galaxies follow their pixels and faint ones the population.
/// </summary>
/// <remarks>
/// A realisation takes a population θ from the posterior, and one draw e_i from each p_i(θ). That is needed only for
/// the subsample, whose weights are w:
/// <code>N = Σ_all p(θ̂) + Σ_some w [p(θ) − p(θ̂)] + Σ_some √w [e − p(θ)]</code>
/// The first sum is exact, the second is the change with θ, and the third has the variance of a draw for every galaxy.
/// In a small survey every w is 1, and N = Σ e. A galaxy with a completeness weight counts for that over its bin's
/// mean.
/// </remarks>
/// <param name="binOf">See <see cref="NodeBins.Of"/>.</param>
/// <param name="baseline">Σ_all p(θ̂) − Σ_some w p(θ̂), which all realisations share.</param>
internal sealed class LuminosityCounter(GalaxyTerms galaxies, NodeBins bins, int[] binOf, double[] baseline)
{
    /// <summary>From log L = 0 to beyond any galaxy, with room for a window above that.</summary>
    public const int Steps = 320 + LuminosityWindow.Steps;

    private const int Parts = 16;

    /// <param name="binOfAll">See <see cref="NodeBins.Of"/>.</param>
    public static LuminosityCounter For(
        SurveyTables tables,
        PopulationFit fit,
        NodeBins bins,
        int[] binOfAll,
        RunContext context
    )
    {
        if (ReferenceEquals(tables.Some, tables.All))
        {
            return new LuminosityCounter(tables.All, bins, binOfAll, new double[bins.Count * Steps]);
        }

        int[] binOfSome = bins.Of(tables.Some, context);
        WindowArray sharesOfSome = CellPopulations.Of(tables.Some.Cells, fit.Model).Shares(fit.Parameters);
        var parts = new double[Parts][];
        void CountPart(int part)
        {
            var ofAll = new float[bins.Count * Steps];
            var ofSome = new float[bins.Count * Steps];
            new LuminosityCounter(tables.All, bins, binOfAll, []).AddExpected(part, fit.Shares, ofAll);
            new LuminosityCounter(tables.Some, bins, binOfSome, []).AddExpected(part, sharesOfSome, ofSome);
            parts[part] = Difference(ofAll, ofSome);
        }

        context.For(Parts, CountPart);
        return new LuminosityCounter(tables.Some, bins, binOfSome, LaneSums.Total(parts));
    }

    /// <summary>One histogram of <see cref="Steps"/> for each bin, end to end.</summary>
    /// <param name="shares">The luminosity distribution of each of the subsample's cells, under some θ.</param>
    public int[] Realise(WindowArray shares, RandomStream random)
    {
        // The rounding takes its random number first, so that it is the same whichever bins are present.
        double roundingPhase = random.Uniform();
        var counts = new float[bins.Count * Steps];
        AddRealisation(shares, random, counts);
        var whole = new int[counts.Length];
        for (int bin = 0; bin < bins.Count; bin++)
        {
            Round(counts, bin * Steps, roundingPhase, whole);
        }

        return whole;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Difference(float[] first, float[] second)
    {
        var difference = new double[first.Length];
        for (int i = 0; i < difference.Length; i++)
        {
            difference[i] = (double)first[i] - second[i];
        }

        return difference;
    }

    /// <summary>
    /// Picks an index with a chance in proportion to its weight, counting down from the last.
    /// </summary>
    /// <param name="left">Uniform from 0 to the weights' total; it is left uniform up to the picked one's.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Pick(ReadOnlySpan<float> weights, ref float left)
    {
        int index = weights.Length - 1;
        while (index > 0 && left >= weights[index])
        {
            left -= weights[index];
            index--;
        }

        return index;
    }

    /// <summary>Picks a run of sixteen steps and then one of those, which is quicker than going through all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int PickStep(in LuminosityWindow shares, in LuminosityWindow kernel, float left)
    {
        LuminosityWindow posterior = default;
        posterior.AddProduct(1, shares, kernel);
        Span<float> steps = LuminosityWindow.ValuesOf(ref posterior);
        int run = Vector512<float>.Count;
        int first = steps.Length - run;
        while (first > 0)
        {
            float inRun = LaneSums.Total(Vector512.Create<float>(steps[first..]));
            if (left < inRun)
            {
                break;
            }

            left -= inRun;
            first -= run;
        }

        return first + Pick(steps.Slice(first, run), ref left);
    }

    /// <summary>Adds w × p of each galaxy in one of the <see cref="Parts"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddExpected(int part, WindowArray shares, float[] counts)
    {
        (int start, int end) = galaxies.Part(part, Parts);
        for (int index = start; index < end; index++)
        {
            if (MayBeInBin(index))
            {
                AddProducts(index, galaxies.WeightOf(index) / galaxies.ChanceOf(index, shares), shares, counts);
            }
        }
    }

    /// <summary>Adds (w − √w) × p + √w × e of each galaxy.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddRealisation(WindowArray shares, RandomStream random, float[] counts)
    {
        Span<float> chances = stackalloc float[galaxies.NodesPerGalaxy];
        for (int index = 0; index < galaxies.Count; index++)
        {
            galaxies.FetchKernels(Math.Min(index + 1, galaxies.Count - 1));
            double uniform = random.Uniform();
            if (!MayBeInBin(index))
            {
                continue;
            }

            ReadOnlySpan<NodeTerm> nodes = galaxies.NodesOf(index);
            float total = 0;
            for (int k = 0; k < nodes.Length; k++)
            {
                chances[k] = shares[nodes[k].Cell].Dot(galaxies.KernelOf(nodes[k]));
                total += chances[k];
            }

            float weight = galaxies.WeightOf(index);
            float drawWeight = MathF.Sqrt(weight);
            if (weight > drawWeight)
            {
                AddProducts(index, (weight - drawWeight) / total, shares, counts);
            }

            float left = (float)(uniform * total);
            int picked = Pick(chances, ref left);
            int bin = binOf[(index * nodes.Length) + picked];
            if (bin != NodeBins.None)
            {
                NodeTerm node = nodes[picked];
                int step = PickStep(shares[node.Cell], galaxies.KernelOf(node), left);
                float completenessWeight = galaxies.CompletenessWeightOf(index) / bins.MeanWeights[bin];
                counts[StartOf(bin, node) + step] += completenessWeight * drawWeight;
            }
        }
    }

    /// <summary>Adds factor × P K of each of a galaxy's nodes to its bin.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddProducts(int index, float factor, WindowArray shares, float[] counts)
    {
        factor *= galaxies.CompletenessWeightOf(index);
        ReadOnlySpan<NodeTerm> nodes = galaxies.NodesOf(index);
        for (int k = 0; k < nodes.Length; k++)
        {
            int bin = binOf[(index * nodes.Length) + k];
            if (bin != NodeBins.None)
            {
                ref LuminosityWindow inBin = ref LuminosityWindow.At(counts, StartOf(bin, nodes[k]));
                inBin.AddProduct(factor / bins.MeanWeights[bin], shares[nodes[k].Cell], galaxies.KernelOf(nodes[k]));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool MayBeInBin(int index)
    {
        foreach (int bin in binOf.AsSpan(index * galaxies.NodesPerGalaxy, galaxies.NodesPerGalaxy))
        {
            if (bin != NodeBins.None)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Where a node's window starts among the counts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int StartOf(int bin, NodeTerm node) => (bin * Steps) + galaxies.Cells.FirstSteps[node.Cell];

    /// <summary>
    /// Makes whole galaxies of one bin's counts, from the bright end down, carrying each remainder to the next step.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Round(float[] counts, int start, double phase, int[] whole)
    {
        double carried = phase;
        for (int step = start + Steps - 1; step >= start; step--)
        {
            carried += baseline[step] + counts[step];
            whole[step] = Math.Max(0, (int)carried);
            carried -= whole[step];
        }
    }
}
