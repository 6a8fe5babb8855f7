using System.Runtime.CompilerServices;
using StackLf.Catalogs;
using StackLf.Distances;
using StackLf.Numerics;
using StackLf.Photometry;
using StackLf.Samples;

namespace StackLf.Deblending;

/// <summary>The whole catalogue in layers of redshift, colour and r, within which flux follows the light.</summary>
/// <param name="LayerOf">Per catalogue row.</param>
/// <param name="Light">Per catalogue row: its r-band flux, relative to that of r = 20.</param>
/// <param name="ColorOf">Per catalogue row: its class among <see cref="ColorRanks"/>; 0 without colours.</param>
/// <param name="IsLeftOut">Per catalogue row: whether it has no say in its layer's amplitude.</param>
internal sealed record CatalogLayers(int Count, int[] LayerOf, float[] Light, byte[] ColorOf, bool[] IsLeftOut)
{
    private const double MagnitudeStep = 0.5;
    private const double FaintestMagnitude = 35;
    private const int MagnitudeSteps = (int)(FaintestMagnitude / MagnitudeStep) + 1;

    /// <summary>Thinner layers merge, so that every mean is well measured.</summary>
    private const int FewestInLayer = 200;

    /// <summary>A galaxy with this many times its layer's mean light would decide the amplitude almost alone.</summary>
    private const double DominantLight = 50;

    private static readonly double[] RedshiftEdges =
    [
        0,
        0.05,
        0.1,
        0.2,
        0.3,
        0.4,
        0.5,
        0.7,
        1,
        RedshiftTable.MaxRedshift,
    ];

    /// <param name="isInGlare">Per catalogue row: whether its pixel is on or beside a very bright source.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static CatalogLayers Of(PlacedGalaxies galaxies, OpticalTraits traits, bool[] isInGlare)
    {
        GalaxyColumns columns = galaxies.Columns;
        byte[] colorOf = traits.ColorOf;
        int[] cellOf = LargeArray.Of<int>(columns.Count);
        var counts = new int[RedshiftEdges.Length * ColorRanks.Classes * MagnitudeSteps];
        for (int row = 0; row < columns.Count; row++)
        {
            cellOf[row] = CellOf(columns.Redshift[row], colorOf[row], columns.MagnitudeR[row]);
            counts[cellOf[row]] += galaxies.IsOnMap(row) && !isInGlare[row] ? 1 : 0;
        }

        int[] layerOfCell = MergeThinCells(counts);
        var layers = new CatalogLayers(
            layerOfCell[^1] + 1,
            Rows.Pick(layerOfCell, cellOf),
            traits.Light,
            colorOf,
            [.. isInGlare]
        );
        layers.LeaveOutDominant(galaxies);
        return layers;
    }

    /// <summary>The flux in Jy for each unit of <see cref="Light"/>, over all galaxies that have a say.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double MeanAmplitude(PlacedGalaxies galaxies, float[] expected)
    {
        double flux = 0;
        double light = 0;
        for (int row = 0; row < expected.Length; row++)
        {
            if (galaxies.IsOnMap(row) && !IsLeftOut[row])
            {
                flux += expected[row];
                light += Light[row];
            }
        }

        return light > 0 ? flux / light : 0;
    }

    /// <summary>Cells run from faint to bright within each colour of each redshift interval.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int CellOf(double redshift, int color, double magnitudeR)
    {
        int fromFaintEnd = MagnitudeSteps - 1 - (int)(magnitudeR / MagnitudeStep);
        int run = (Statistics.BinOf(RedshiftEdges, redshift) * ColorRanks.Classes) + color;
        return (run * MagnitudeSteps) + fromFaintEnd;
    }

    /// <summary>Closes a layer once it is full, provided that enough galaxies remain for the next.</summary>
    private static int[] MergeThinCells(int[] counts)
    {
        var layerOfCell = new int[counts.Length];
        int later = counts.Sum();
        int layer = 0;
        int held = 0;
        for (int cell = 0; cell < counts.Length; cell++)
        {
            layerOfCell[cell] = layer;
            held += counts[cell];
            later -= counts[cell];

            int brighterCells = MagnitudeSteps - 1 - (cell % MagnitudeSteps);
            int remaining = brighterCells == 0 ? later : counts[(cell + 1)..(cell + 1 + brighterCells)].Sum();
            if (held >= FewestInLayer && remaining >= FewestInLayer)
            {
                layer++;
                held = 0;
            }
        }

        return layerOfCell;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LeaveOutDominant(PlacedGalaxies galaxies)
    {
        var light = new double[Count];
        var members = new int[Count];
        for (int row = 0; row < LayerOf.Length; row++)
        {
            if (galaxies.IsOnMap(row) && !IsLeftOut[row])
            {
                light[LayerOf[row]] += Light[row];
                members[LayerOf[row]]++;
            }
        }

        for (int row = 0; row < LayerOf.Length; row++)
        {
            IsLeftOut[row] |= Light[row] * members[LayerOf[row]] > DominantLight * light[LayerOf[row]];
        }
    }
}
