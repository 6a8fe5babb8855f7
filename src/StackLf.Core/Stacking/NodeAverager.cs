using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using StackLf.ForwardModel.Redshifts;
using StackLf.ForwardModel.Spectra;
using StackLf.Foundation;
using StackLf.Numerics;
using StackLf.Photometry;
using StackLf.Samples.Groups;

namespace StackLf.Stacking;

/// <summary>
/// A bin's mean luminosity over its galaxies' possible redshifts, and the variance of its true count.
/// </summary>
internal readonly record struct NodeAverage(double Mean, double CountVariance);

/// <summary>
/// Mean luminosities under redshift errors. Every galaxy enters every bin by the weight of its nodes there. A galaxy of
/// a given r is not equally bright at 250 µm at each of its possible redshifts, so its flux S is shared among its nodes
/// as the mean relation's fluxes F are: S_k = S · F_k / ⟨F⟩.
/// </summary>
/// <param name="rows">The galaxies that may lie in a slice.</param>
internal sealed class NodeAverager(
    PixelPhotometry photometry,
    int[] rows,
    MeanLuminosityRelation relation,
    LuminosityPerJy luminosityPerJy
)
{
    private const int NoBin = -1;
    private const int Nodes = RedshiftNodes.WithErrors;
    private const int RowsPerBlock = 1 << 14;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static NodeAverager For(
        PixelPhotometry photometry,
        SampleSelection selection,
        LuminosityPerJy luminosityPerJy,
        RunContext context
    )
    {
        RedshiftNodes nodes = photometry.Selection.Galaxies.Nodes!;
        double lastEdge = photometry.Selection.Settings.RedshiftEdges[^1];
        List<int> near = new(photometry.Galaxies.Columns.Count);
        for (int row = 0; row < photometry.Galaxies.Columns.Count; row++)
        {
            bool mayBeInSlice = nodes.RedshiftsOf(row)[0] < lastEdge && !float.IsNaN(nodes.MagnitudesOf(row)[0]);
            if (mayBeInSlice && photometry.Galaxies.IsOnMap(row) && selection.MayHold(row))
            {
                near.Add(row);
            }
        }

        int[] rows = [.. near];
        var relation = MeanLuminosityRelation.Fit(photometry, rows, luminosityPerJy, context);
        return new NodeAverager(photometry, rows, relation, luminosityPerJy);
    }

    /// <summary>By slice and by bin. One pass over the galaxies serves all the slices.</summary>
    /// <param name="bins">By slice, brightest first.</param>
    public NodeAverage[][] Average(
        IReadOnlyList<VolumeLimitedSample> samples,
        MagnitudeBin[][] bins,
        RunContext context
    )
    {
        Slice[] slices = [.. samples.Zip(bins, Slice.Of)];
        var blocks = new BinSums[(rows.Length + RowsPerBlock - 1) / RowsPerBlock][][];
        context.ForBlocks(rows.Length, RowsPerBlock, (start, end) =>
            blocks[start / RowsPerBlock] = SumOver(rows.AsSpan(start..end), slices, samples[0].Selection)
        );

        NodeAverage AverageOf(int slice, int bin) =>
            new(
                blocks.Sum(block => block[slice][bin].Luminosity) / blocks.Sum(block => block[slice][bin].Count),
                blocks.Sum(block => block[slice][bin].CountVariance)
            );

        return [.. bins.Select((ofSlice, slice) => ofSlice.Select((_, bin) => AverageOf(slice, bin)).ToArray())];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private BinSums[][] SumOver(ReadOnlySpan<int> block, Slice[] slices, SampleSelection selection)
    {
        RedshiftNodes nodes = selection.Galaxies.Nodes!;
        GroupMembers? members = selection.Members;
        float[]? weights = photometry.CountWeights;
        BinSums[][] sums = Array.ConvertAll(slices, slice => new BinSums[slice.Edges.Length - 1]);
        Span<float> luminosities = stackalloc float[Nodes];
        Span<int> binOf = stackalloc int[Nodes];
        foreach (int row in block)
        {
            // L_k = S_k Λ_k, which is the relation's luminosity at the node times S / ⟨F⟩.
            Vector256<float> expected = relation.RelativeLuminosities(row);
            double weight = weights?[row] ?? 1;
            double scale =
                weight * photometry.Flux(row) / LaneSums.Total(expected / luminosityPerJy.AtNodes(nodes, row));
            expected.CopyTo(luminosities);

            Span<float> redshifts = nodes.RedshiftsOf(row);
            for (int index = 0; index < slices.Length; index++)
            {
                Slice slice = slices[index];
                if (redshifts[0] >= slice.ZMax || redshifts[^1] < slice.ZMin)
                {
                    continue;
                }

                int outside = 0;
                for (int k = 0; k < Nodes; k++)
                {
                    bool inSlice = redshifts[k] >= slice.ZMin && redshifts[k] < slice.ZMax;
                    bool isMember = inSlice && members?.Holds(row, k) != false;
                    binOf[k] = isMember ? Statistics.BinOf(slice.Edges, nodes.MagnitudesOf(row)[k]) : NoBin;
                    outside += binOf[k] == NoBin ? 1 : 0;
                }

                for (int k = 0; k < Nodes; k++)
                {
                    if (binOf[k] != NoBin)
                    {
                        ref BinSums sum = ref sums[index][binOf[k]];
                        sum.Luminosity += scale * luminosities[k];
                        sum.Count += weight / Nodes;

                        // A galaxy that is in the sample with the chance p adds p (1 − p) to the count's variance.
                        sum.CountVariance += (double)outside / (Nodes * Nodes);
                    }
                }
            }
        }

        return sums;
    }

    private record struct BinSums(double Luminosity, double Count, double CountVariance);

    /// <param name="Edges">Of its bins in M_r, the first of which has no bright limit.</param>
    private sealed record Slice(double ZMin, double ZMax, double[] Edges)
    {
        public static Slice Of(VolumeLimitedSample sample, MagnitudeBin[] bins) =>
            new(sample.ZMin, sample.ZMax, [double.NegativeInfinity, .. bins.Select(bin => bin.Max)]);
    }
}
