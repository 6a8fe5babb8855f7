using System.Collections.ObjectModel;
using System.Runtime.CompilerServices;
using StackLf.ForwardModel.Redshifts;
using StackLf.Foundation;
using StackLf.Numerics;
using StackLf.Photometry;
using StackLf.Samples;

namespace StackLf.LikelihoodInputs;

/// <summary>Gathers the <see cref="GalaxyPixels"/> of a survey.</summary>
internal static class GalaxyPixelsBuilder
{
    /// <summary>Galaxies this far beyond the last slice, in units of 1 + z, still steady the fit at its edge.</summary>
    private const double MarginAbove = 0.02;

    /// <summary>Keeps a galaxy on the first edge, whatever rounding to single precision did.</summary>
    private const double MarginBelow = 0.999;

    private const int GalaxiesPerBlock = 1 << 13;

    public static GalaxyPixels Build(
        PixelPhotometry photometry,
        NoiseClasses classes,
        SampleSelection selection,
        RunContext context
    )
    {
        SampleGalaxies galaxies = photometry.Selection.Galaxies;
        RedshiftNodes allNodes = galaxies.NodesOrExact();
        int[] rows = NearTheSlices(photometry, selection, allNodes);
        RedshiftNodes nodes = allNodes.Select(rows);

        var pixels = new GalaxyPixels
        {
            NoiseJy = classes.NoiseJy,
            NodesPerGalaxy = nodes.PerGalaxy,
            Redshift = nodes.Redshift,
            AbsoluteMagnitude = nodes.AbsoluteMagnitude,
            Adopted = new byte[rows.Length],
            Flux = new float[rows.Length],
            Response = new float[rows.Length],
            NoiseClass = new byte[rows.Length],
            NoiseCdf = classes.Table,
            ColorClass = ColorRanks.OfNodes(galaxies, rows, nodes, context),
            MemberBits = selection.Members is { } members ? Rows.Pick(members.NodeBits, rows) : [],
            Weight = photometry.CountWeights is { } weights ? Rows.Pick(weights, rows) : [],
            Rows = rows,
        };

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        void FillBlock(int start, int end)
        {
            for (int galaxy = start; galaxy < end; galaxy++)
            {
                int row = rows[galaxy];
                pixels.Adopted[galaxy] = (byte)galaxies.AdoptedNode(row);
                pixels.Flux[galaxy] = (float)(photometry.MeasuredFlux(row) / classes.NoiseJy);
                pixels.Response[galaxy] = (float)Math.Max(GalaxyPixels.NoResponse, photometry.ResponseTo(row));
                pixels.NoiseClass[galaxy] = classes.Of(row);
            }
        }

        context.ForBlocks(rows.Length, GalaxiesPerBlock, FillBlock);
        return pixels;
    }

    /// <summary>The selection's rows that are on a map, with some chance of lying in a slice.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int[] NearTheSlices(PixelPhotometry photometry, SampleSelection selection, RedshiftNodes nodes)
    {
        ReadOnlyCollection<double> edges = photometry.Selection.Settings.RedshiftEdges;
        double lowest = MarginBelow * edges[0];
        double highest = edges[^1] + (MarginAbove * (1 + edges[^1]));
        double[] magnitudes = photometry.Selection.Galaxies.AbsoluteMagnitude;
        List<int> rows = new(magnitudes.Length);
        for (int row = 0; row < magnitudes.Length; row++)
        {
            Span<float> redshifts = nodes.RedshiftsOf(row);
            bool inRange = redshifts[0] < highest && redshifts[^1] >= lowest;
            if (inRange && photometry.Galaxies.IsOnMap(row) && !double.IsNaN(magnitudes[row]) && selection.MayHold(row))
            {
                rows.Add(row);
            }
        }

        return [.. rows];
    }
}
