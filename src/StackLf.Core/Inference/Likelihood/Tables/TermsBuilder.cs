using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using StackLf.ForwardModel.Noise;
using StackLf.ForwardModel.Spectra;
using StackLf.Foundation;
using StackLf.LikelihoodInputs;
using StackLf.Numerics;

namespace StackLf.Inference.Likelihood.Tables;

/// <summary>
/// Makes <see cref="GalaxyTerms"/>. Galaxies with one kind of pixel come side by side, since they read the same kernel,
/// which then stays in the processor's cache. Fine cells are too many to stay there too, so their galaxies are first
/// parted by colour.
/// </summary>
internal sealed class TermsBuilder
{
    private const int GalaxiesPerBlock = 1 << 10;

    private readonly GalaxyPixels _pixels;
    private readonly LuminosityPerJy _luminosityPerJy;
    private readonly RunContext _context;

    /// <summary>Per galaxy: see <see cref="FluxKernels.KindOf"/>.</summary>
    private readonly int[] _kindOf;

    private readonly FluxKernels _kernels;

    public TermsBuilder(GalaxyPixels pixels, LuminosityPerJy luminosityPerJy, RunContext context)
    {
        _pixels = pixels;
        _luminosityPerJy = luminosityPerJy;
        _context = context;
        _kindOf = LargeArray.Of<int>(pixels.Count);
        context.ForBlocks(pixels.Count, GalaxiesPerBlock, FindKinds);
        _kernels = FluxKernels.Of(pixels.Noise, _kindOf, context);
    }

    /// <param name="weights">See <see cref="GalaxyTerms.Weights"/>.</param>
    public GalaxyTerms Build(int[] galaxies, float[] weights, PlaceCells cells)
    {
        int[] order = OrderOf(galaxies, byPlace: cells.Side == PlaceCells.Fine);
        var terms = new GalaxyTerms(
            _pixels,
            cells,
            _kernels,
            Rows.Pick(galaxies, order),
            weights.Length == 0 ? [] : Rows.Pick(weights, order),
            LargeArray.Of<NodeTerm>(galaxies.Length * _pixels.NodesPerGalaxy)
        );
        _context.ForBlocks(terms.Count, GalaxiesPerBlock, (start, end) => FillNodes(terms, start, end));
        return terms;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindKinds(int start, int end)
    {
        for (int galaxy = start; galaxy < end; galaxy++)
        {
            _kindOf[galaxy] = FluxKernels.KindOf(_pixels.NoiseClass[galaxy], _pixels.Flux[galaxy]);
        }
    }

    /// <summary>Galaxies that follow each other then share their kernels, and by place also their cells, in the cache.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] OrderOf(int[] galaxies, bool byPlace)
    {
        const int RedshiftGroups = 6;
        const double GroupWidth = 0.1;
        int kinds = _pixels.Noise.Classes * FluxBins.Count;
        int[] keys = LargeArray.Of<int>(galaxies.Length);
        for (int index = 0; index < keys.Length; index++)
        {
            int galaxy = galaxies[index];
            int node = _pixels.FirstNode(galaxy) + (_pixels.NodesPerGalaxy / 2);
            int group = Math.Min((int)(_pixels.Redshift[node] / GroupWidth), RedshiftGroups - 1);
            int place = byPlace ? (group * _pixels.ColorClasses) + _pixels.ColorClassOf(galaxy, node) : 0;
            keys[index] = (place * kinds) + _kindOf[galaxy];
        }

        return CountingSort.Of(keys, RedshiftGroups * _pixels.ColorClasses * kinds).Order;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillNodes(GalaxyTerms terms, int start, int end)
    {
        int perGalaxy = terms.NodesPerGalaxy;
        // Per node: log10 of what one solar luminosity adds to the pixel.
        Span<float> logFluxes = stackalloc float[GalaxiesPerBlock * perGalaxy];
        int next = 0;
        foreach (int galaxy in terms.Galaxies.AsSpan(start..end))
        {
            for (int node = _pixels.FirstNode(galaxy); node < _pixels.FirstNode(galaxy + 1); node++)
            {
                logFluxes[next++] = (float)_pixels.FluxPerLuminosity(galaxy, node, _luminosityPerJy);
            }
        }

        foreach (ref Vector512<float> sixteen in MemoryMarshal.Cast<float, Vector512<float>>(logFluxes))
        {
            sixteen = LaneMath.Log(sixteen) * (float)(1 / Dex.Ln10);
        }

        Span<NodeTerm> nodes = terms.Nodes.AsSpan(start * perGalaxy);
        next = 0;
        foreach (int galaxy in terms.Galaxies.AsSpan(start..end))
        {
            for (int node = _pixels.FirstNode(galaxy); node < _pixels.FirstNode(galaxy + 1); node++)
            {
                int cell = terms.Cells.CellOf(galaxy, node);
                double logFlux = (terms.Cells.FirstSteps[cell] * LuminosityWindow.Step) + logFluxes[next];
                nodes[next++] = new NodeTerm(cell, _kernels.WindowStart(_kindOf[galaxy], logFlux));
            }
        }
    }
}
