using System.Runtime.CompilerServices;
using StackLf.ForwardModel.Redshifts;
using StackLf.ForwardModel.Redshifts.Calibration;
using StackLf.Foundation;
using StackLf.Numerics;
using StackLf.Randomness;

namespace StackLf.Samples.Redshifts;

/// <summary>Gives every galaxy its possible true redshifts, and adopts one to place it in a slice and a bin.</summary>
internal sealed class NodeDrawer
{
    private const int PerGalaxy = RedshiftNodes.WithErrors;
    private const int RowsPerBlock = 1 << 14;

    /// <summary>The search for a quantile starts from the nearest of this many that were found for the whole kind.</summary>
    private const int Landmarks = 4 * PerGalaxy;

    private const double GoldenRatio = 0.6180339887498949;

    /// <summary>
    /// A galaxy's phase u gives the node that it adopts, ⌊8u⌋, and the start of its quantiles, 8u − ⌊8u⌋. From one
    /// galaxy to the next like it, this step moves the start by the golden ratio and the node by three or four, which
    /// adds far less noise to the counts than independent draws.
    /// </summary>
    private const double PhaseStep = (3 + GoldenRatio) / PerGalaxy;

    private NodeDrawer() { }

    /// <summary>The galaxies at the catalogue's redshifts.</summary>
    private SampleGalaxies Listed { get; init; } = null!;

    private SampleGalaxies Drawn { get; init; } = null!;

    private DimmingCurve Dimming { get; init; } = null!;

    /// <summary>Per catalogue row: whether it keeps the catalogue's redshift.</summary>
    private bool[] IsExact { get; init; } = [];

    public static SampleGalaxies Draw(
        SampleGalaxies listed,
        CalibrationData catalog,
        Func<GalaxyKind, RedshiftHistogram> oddsOf,
        DimmingCurve dimming,
        int seed,
        RunContext context
    )
    {
        int count = listed.Columns.Count;
        int length = checked(count * PerGalaxy);
        SampleGalaxies drawn = listed with
        {
            Redshift = listed.Redshift[..count],
            AbsoluteMagnitude = listed.AbsoluteMagnitude[..count],
            Nodes = new RedshiftNodes(PerGalaxy, LargeArray.Of<float>(length), LargeArray.Of<float>(length)),
        };
        var drawer = new NodeDrawer
        {
            Listed = listed,
            Drawn = drawn,
            Dimming = dimming,
            IsExact = catalog.IsExact,
        };
        GalaxyKind[][] shells = catalog.Galaxies.Shells;

        void DrawShell(int shell)
        {
            double phase = new RandomStream(seed, "redshift nodes", shell).Uniform();
            drawer.DrawShell(shells[shell], oddsOf, phase);
        }

        context.ForBlocks(count, RowsPerBlock, drawer.FillAsExact);
        context.For(shells.Length, DrawShell, "Drawing true redshifts");
        return drawn;
    }

    /// <summary>
    /// Fills the nodes at the probabilities (k + start) / K. A uniformly distributed start makes any sum over them unbiased.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void FillQuantiles(
        RedshiftHistogram odds,
        ReadOnlySpan<int> landmarks,
        double start,
        Span<float> nodes
    )
    {
        for (int k = 0; k < nodes.Length; k++)
        {
            double share = (k + start) / PerGalaxy;
            int cell = landmarks[(int)(share * Landmarks)];
            nodes[k] = (float)double.MaxNative(RedshiftHistogram.LowestRedshift, odds.Quantile(share, ref cell));
        }
    }

    private void FillAsExact(int start, int end)
    {
        for (int row = start; row < end; row++)
        {
            Drawn.Nodes!.RedshiftsOf(row).Fill((float)Listed.Redshift[row]);
            Drawn.Nodes.MagnitudesOf(row).Fill((float)Listed.AbsoluteMagnitude[row]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DrawShell(GalaxyKind[] shell, Func<GalaxyKind, RedshiftHistogram> oddsOf, double phase)
    {
        Span<int> landmarks = stackalloc int[Landmarks + 1];
        foreach (GalaxyKind kind in shell)
        {
            RedshiftHistogram odds = oddsOf(kind);
            for (int landmark = 0, cell = 0; landmark <= Landmarks; landmark++)
            {
                odds.Quantile((double)landmark / Landmarks, ref cell);
                landmarks[landmark] = cell;
            }

            foreach (int row in kind.Rows.AsSpan())
            {
                if (IsExact[row])
                {
                    continue;
                }

                phase += PhaseStep;
                phase -= Math.Floor(phase);
                int adopted = (int)(phase * PerGalaxy);
                FillQuantiles(odds, landmarks, (phase * PerGalaxy) - adopted, Drawn.Nodes!.RedshiftsOf(row));
                FillMagnitudes(row, adopted);
            }
        }
    }

    /// <summary>
    /// M_r(z) = M_r(ẑ) + [DM + K](ẑ) − [DM + K](z), which keeps the galaxy's own departure from the K trend. Nodes
    /// beyond the redshifts in use are brought back to their end, which is still far from any slice.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void FillMagnitudes(int row, int adopted)
    {
        double listed = Listed.AbsoluteMagnitude[row];
        double undimmed = double.IsNaN(listed)
            ? Listed.Columns.MagnitudeR[row]
            : listed + Dimming.At(Listed.Redshift[row]);
        Span<float> redshifts = Drawn.Nodes!.RedshiftsOf(row);
        Span<float> magnitudes = Drawn.Nodes.MagnitudesOf(row);
        for (int k = 0; k < redshifts.Length; k++)
        {
            redshifts[k] = float.MinNative(redshifts[k], (float)Dimming.ZMax);
            magnitudes[k] = (float)(undimmed - Dimming.At(redshifts[k]));
        }

        Drawn.Redshift[row] = redshifts[adopted];
        Drawn.AbsoluteMagnitude[row] = magnitudes[adopted];
    }
}
