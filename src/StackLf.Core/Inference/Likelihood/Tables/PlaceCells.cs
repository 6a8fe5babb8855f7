using System.Runtime.CompilerServices;
using StackLf.ForwardModel.Parameters;
using StackLf.Foundation;
using StackLf.LikelihoodInputs;

namespace StackLf.Inference.Likelihood.Tables;

/// <summary>
/// A survey's nodes grouped into small cells of M_r, z and colour, so that a model is worked out once a cell and not
/// once a galaxy. A fine cell's nodes differ from its centre by some 0.015 dex in μ, which is nothing beside σ.
/// </summary>
internal sealed class PlaceCells
{
    // A cell's sides, in those of a fine one.
    public const int Fine = 1;
    public const int Coarse = 2;

    private const double Brightest = -28;
    private const double FineMagnitudeStep = 0.1;
    private const int MagnitudeSteps = 220;

    // Steps of 0.02 in redshift, or wider in a survey so deep that they would be more than these.
    private const double FinestRedshiftStep = 0.02;
    private const int RedshiftSteps = 64;

    private const int GalaxiesPerBlock = 1 << 14;

    private readonly GalaxyPixels _pixels;
    private readonly double _stepsPerMagnitude;
    private readonly double _stepsPerRedshift;

    /// <summary>Per point of the whole lattice: the number of its cell, if it is in use.</summary>
    private readonly int[] _numberOf;

    private PlaceCells(GalaxyPixels pixels, int side, double highestRedshift)
    {
        _pixels = pixels;
        Side = side;
        _stepsPerMagnitude = 1 / (side * FineMagnitudeStep);
        _stepsPerRedshift = 1 / (side * Math.Max(FinestRedshiftStep, highestRedshift / RedshiftSteps));
        _numberOf = new int[pixels.ColorClasses * RedshiftSteps * MagnitudeSteps];
    }

    /// <summary>The centre of each cell. They are numbered with M_r running fastest and colour slowest.</summary>
    public GalaxyPlace[] Places { get; private set; } = [];

    /// <summary>Per cell: where its window starts, in steps from log L = 0.</summary>
    public int[] FirstSteps { get; private set; } = [];

    public int Count => Places.Length;

    /// <summary><see cref="Fine"/> or <see cref="Coarse"/>.</summary>
    public int Side { get; }

    /// <summary>The cells that the nodes of some galaxies fall in.</summary>
    /// <param name="logMean">The rough log10 ⟨L⟩ at a place, about which its window is laid.</param>
    public static PlaceCells Of(
        GalaxyPixels pixels,
        int[] galaxies,
        int side,
        Func<GalaxyPlace, double> logMean,
        RunContext context
    )
    {
        var cells = new PlaceCells(pixels, side, HighestRedshift(pixels));
        var isUsed = new bool[cells._numberOf.Length];
        context.ForBlocks(galaxies.Length, GalaxiesPerBlock, (start, end) =>
            cells.MarkUsed(galaxies.AsSpan(start..end), isUsed)
        );

        List<GalaxyPlace> places = [];
        for (int point = 0; point < isUsed.Length; point++)
        {
            if (isUsed[point])
            {
                cells._numberOf[point] = places.Count;
                places.Add(cells.CentreOf(point));
            }
        }

        int FirstStep(GalaxyPlace place) =>
            Math.Max(0, (int)(logMean(place) / LuminosityWindow.Step) - LuminosityWindow.StepsBelowMean);

        cells.Places = [.. places];
        cells.FirstSteps = Array.ConvertAll(cells.Places, FirstStep);
        return cells;
    }

    /// <param name="node">Counted over all galaxies.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int CellOf(int galaxy, int node) => _numberOf[PointOf(galaxy, node)];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static float HighestRedshift(GalaxyPixels pixels)
    {
        float highest = 0;
        for (int node = pixels.NodesPerGalaxy - 1; node < pixels.Redshift.Length; node += pixels.NodesPerGalaxy)
        {
            highest = float.MaxNative(highest, pixels.Redshift[node]);
        }

        return highest;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MarkUsed(ReadOnlySpan<int> galaxies, bool[] isUsed)
    {
        foreach (int galaxy in galaxies)
        {
            for (int node = _pixels.FirstNode(galaxy); node < _pixels.FirstNode(galaxy + 1); node++)
            {
                // Writing only what changes keeps the threads from taking the table from each other's cache.
                int point = PointOf(galaxy, node);
                if (!isUsed[point])
                {
                    isUsed[point] = true;
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int PointOf(int galaxy, int node)
    {
        double fromBrightest = (_pixels.AbsoluteMagnitude[node] - Brightest) * _stepsPerMagnitude;
        int m = Math.Clamp((int)fromBrightest, 0, MagnitudeSteps - 1);
        int z = Math.Min((int)(_pixels.Redshift[node] * _stepsPerRedshift), RedshiftSteps - 1);
        return (((_pixels.ColorClassOf(galaxy, node) * RedshiftSteps) + z) * MagnitudeSteps) + m;
    }

    private GalaxyPlace CentreOf(int point)
    {
        (int rest, int m) = Math.DivRem(point, MagnitudeSteps);
        (int color, int z) = Math.DivRem(rest, RedshiftSteps);
        return new GalaxyPlace(Brightest + ((m + 0.5) / _stepsPerMagnitude), (z + 0.5) / _stepsPerRedshift, color);
    }
}
