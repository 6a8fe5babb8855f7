using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;
using StackLf.Footprints;
using StackLf.Footprints.Hidden;
using StackLf.Foundation;
using StackLf.Numerics;
using StackLf.Photometry;
using StackLf.Photometry.Sizes;

namespace StackLf.Deblending;

/// <summary>
/// Simultaneous stacking (the idea of Viero et al. 2013) through sparse pairs. A galaxy j of layer b is expected to
/// have the flux A_b · light_j. The pixels of each layer a then give one linear equation for the amplitudes A:
/// <code>
/// Σ_{i in a} (pixel_i − offset) = Σ_b A_b Σ_{i in a} (Σ_{j in b} profile_ij · light_j − mean light of b)
/// </code>
/// The last term is the layer's mean over the footprint, which the map's offset already removed.
/// </summary>
/// <param name="skies">Per map: the pixels beyond the glare of very bright sources.</param>
internal sealed class LayerSolver(
    PixelPhotometry photometry,
    ClearSky[] skies,
    MapSources[] sources,
    CatalogLayers layers,
    GalaxyDiscs discs
)
{
    private const int FewestSourcesPerBlock = 1 << 14;
    private const int MostBlocks = 8;

    /// <summary>Per catalogue row: the flux in Jy that galaxies like it have on average.</summary>
    public float[] ExpectedFluxes(RunContext context)
    {
        int count = layers.Count;
        var coefficients = new double[count * count];
        var pixels = new double[count];
        for (int map = 0; map < sources.Length; map++)
        {
            coefficients = LaneSums.Total([coefficients, .. LightSeen(map, context)]);
            AddPixels(map, pixels, coefficients);
        }

        var matrix = Matrix<double>.Build.Dense(count, count, coefficients);
        double[] amplitudes = matrix.LU().Solve(Vector<double>.Build.Dense(pixels)).ToArray();
        if (!amplitudes.All(double.IsFinite))
        {
            throw new StackLfException(
                ErrorKind.NoData,
                $"The galaxies of '{photometry.Selection.Catalog.Name}' cannot be told apart: they are too few, "
                    + "or fill the map's beams entirely. Stack with -Deblend:$false -UseSizes:$false."
            );
        }

        return FluxesFor(amplitudes);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private float[] FluxesFor(double[] amplitudes)
    {
        float[] fluxes = LargeArray.Of<float>(layers.Light.Length);
        for (int row = 0; row < fluxes.Length; row++)
        {
            fluxes[row] = (float)(amplitudes[layers.LayerOf[row]] * layers.Light[row]);
        }

        return fluxes;
    }

    /// <summary>Each block of sources fills its own matrix, so that the threads do not affect the sums.</summary>
    private double[][] LightSeen(int map, RunContext context)
    {
        int count = sources[map].All.Length;
        int perBlock = Math.Max(FewestSourcesPerBlock, (count / MostBlocks) + 1);
        var parts = new double[(count + perBlock - 1) / perBlock][];
        var pairs = new PairSummer(sources[map], photometry.Maps[map].Beam, map, layers, discs);
        context.ForBlocks(
            count,
            perBlock,
            (start, end) => parts[start / perBlock] = pairs.LightSeen(start, end),
            "Deblending"
        );
        return parts;
    }

    /// <summary>Adds a map's pixels to the left side, and takes its mean light off the right.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddPixels(int map, double[] pixels, double[] coefficients)
    {
        SurveyMap laid = photometry.Maps[map];
        double offset = skies[map].MeanOver(photometry.Randoms[map].Blocks);
        double covered = skies[map]
            .Usable.Select((usable, block) => usable * photometry.Footprint.Share(map, block))
            .Sum();
        double footprintArcsec2 = Math.Max(1, covered) * laid.Beam.PixelArcsec2;
        var meanLight = new double[layers.Count];
        var galaxies = new int[layers.Count];
        foreach (MapSource source in sources[map].All)
        {
            if (source.IsRead && !layers.IsLeftOut[source.Row])
            {
                int row = source.Row;
                int layer = layers.LayerOf[row];
                pixels[layer] += photometry.Galaxies.Pixel[row] - offset;
                meanLight[layer] += layers.Light[row] * discs.ProfileOf(map, row).AreaArcsec2 / footprintArcsec2;
                galaxies[layer]++;
            }
        }

        for (int b = 0; b < layers.Count; b++)
        {
            for (int a = 0; a < layers.Count; a++)
            {
                coefficients[(b * layers.Count) + a] -= galaxies[a] * meanLight[b];
            }
        }
    }
}
