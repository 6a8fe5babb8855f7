using System.Runtime.CompilerServices;

namespace StackLf.Footprints;

/// <summary>
/// The sky that both the maps and the catalogue cover, estimated from the galaxies' positions. Cells well inside count
/// with their exact area. Those on the catalogue's border count with their galaxies divided by the inner density,
/// which is unbiased wherever the border runs.
/// </summary>
internal sealed class Footprint
{
    /// <summary>The inside cells must hold this share of the galaxies to stand for the catalogue's density.</summary>
    private const double InsideShareForDensity = 0.2;

    /// <summary>The inside cells must hold this share of the galaxies to stand for the map's noise.</summary>
    private const double InsideShareForNoise = 0.5;

    /// <summary>The density has settled once resizing the cells raises it by less than this factor.</summary>
    private const double SettledGrowth = 1.1;

    /// <summary>Only a safeguard: the density usually settles within a few passes.</summary>
    private const int MostPasses = 12;

    /// <summary>
    /// The sizes of cell to try. Cells of 40 galaxies are hardly ever emptied by clustering; a narrow catalogue needs
    /// smaller ones to have an inside.
    /// </summary>
    private static readonly int[] GalaxiesPerCell = [40, 20, 10];

    private int _timesAskedToDivide;
    private object? _patchLock;

    private Footprint() { }

    public SurveyMap[] Maps { get; private init; } = [];

    /// <summary>Each map's cells.</summary>
    public CoverageGrid[] Grids { get; private init; } = [];

    /// <summary>The covered area on each map, in deg².</summary>
    public double[] Areas { get; private init; } = [];

    /// <summary>The usable area of all the maps, whether or not the catalogue covers it.</summary>
    public double MapAreaDeg2 { get; private init; }

    /// <summary>The number of galaxies from which the footprint was traced.</summary>
    public double Tracers { get; private init; }

    /// <summary>Whether the catalogue has an inside, from which its density is known.</summary>
    public bool IsResolved { get; private init; }

    /// <summary>Divided once, though several slices ask at the same time.</summary>
    public SkyPatches Patches =>
        LazyInitializer.EnsureInitialized(ref field, ref _patchLock, () => SkyPatches.Divide(this));

    /// <summary>Galaxies per deg² where the catalogue has coverage.</summary>
    public double Density { get; private init; }

    private bool IsMostlyInside { get; init; }

    /// <summary>Traces the footprint on maps whose <see cref="SurveyMap.Tracers"/> have been counted.</summary>
    public static Footprint Trace(SurveyMap[] maps) => Trace(maps, Array.ConvertAll(maps, map => map.Tracers));

    /// <summary>The footprint of a catalogue that is known to cover every usable pixel.</summary>
    public static Footprint AllOf(SurveyMap[] maps)
    {
        Census whole = Census.Sum(maps.Select(map => map.Total()));
        CoverageGrid[] grids = [.. maps.Select(map => CoverageGrid.CountInCells(map, map.Tracers, whole.AreaDeg2))];
        Array.ForEach(grids, grid => grid.MarkAllInside());
        return new Footprint
        {
            Maps = maps,
            Grids = grids,
            Areas = [.. maps.Select(map => map.Total().AreaDeg2)],
            MapAreaDeg2 = whole.AreaDeg2,
            Tracers = whole.Galaxies,
            IsResolved = true,
            Density = whole.Density,
            IsMostlyInside = true,
        };
    }

    /// <summary>Traces the footprint of any positions, counted by map and then by block.</summary>
    public static Footprint Trace(SurveyMap[] maps, int[][] tracers)
    {
        var whole = new Census(tracers.Sum(blocks => (double)blocks.Sum()), maps.Sum(map => map.Total().AreaDeg2));
        var cells = new Cells(Grids: [], whole.Density);
        Census inside = default;
        foreach (int galaxiesPerCell in GalaxiesPerCell)
        {
            cells = SizeCells(maps, tracers, galaxiesPerCell, cells.Density);
            inside = Classify(cells);
            if (GivesDensity(inside, whole))
            {
                break;
            }
        }

        bool isResolved = GivesDensity(inside, whole);
        double density = isResolved ? inside.Density : cells.Density;
        return new Footprint
        {
            Maps = maps,
            Grids = cells.Grids,
            Areas = [.. cells.Grids.Select(grid => grid.CoveredAreaDeg2(density))],
            MapAreaDeg2 = whole.AreaDeg2,
            Tracers = whole.Galaxies,
            IsResolved = isResolved,
            Density = density,
            IsMostlyInside = inside.Galaxies >= InsideShareForNoise * whole.Galaxies,
        };
    }

    /// <summary>This footprint with only a share of its area, the rest being holes too small to place.</summary>
    public Footprint FilledTo(double share) =>
        new()
        {
            Maps = Maps,
            Grids = Grids,
            Areas = [.. Areas.Select(area => share * area)],
            MapAreaDeg2 = MapAreaDeg2,
            Tracers = Tracers,
            IsResolved = IsResolved,
            Density = Density,
            IsMostlyInside = IsMostlyInside,
        };

    /// <summary>
    /// The covered share of a block's usable area. On the border it is N / (density · A) of the cell.
    /// </summary>
    public double Share(int map, int block)
    {
        CoverageGrid grid = Grids[map];
        int cell = grid.CellOf(block);
        return grid.States[cell] switch
        {
            Cover.NoData => 0,
            Cover.Inside => 1,
            _ => grid.Counts[cell] / (Density * grid.Areas[cell]),
        };
    }

    /// <summary>Makes <see cref="Patches"/> ready, but does not wait for another thread that is at it.</summary>
    public void DivideUnlessBusy()
    {
        if (Interlocked.Increment(ref _timesAskedToDivide) == 1)
        {
            _ = Patches;
        }
    }

    /// <summary>The blocks of a map in which random positions fall.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int[] RandomBlocks(int map)
    {
        CoverageGrid grid = Grids[map];
        short[] usablePixels = Maps[map].Usable;
        Cover leastCover = LeastCoverForRandoms(grid);
        List<int> blocks = [];
        for (int block = 0; block < usablePixels.Length; block++)
        {
            if (usablePixels[block] > 0 && grid.States[grid.CellOf(block)] >= leastCover)
            {
                blocks.Add(block);
            }
        }

        return [.. blocks];
    }

    /// <summary>
    /// Finds cells that each hold about a given number of galaxies. Their size needs the density, which is at first too
    /// low by all the sky that the catalogue misses, so it is measured again on the occupied cells until it settles.
    /// </summary>
    private static Cells SizeCells(SurveyMap[] maps, int[][] tracers, int galaxiesPerCell, double density)
    {
        CoverageGrid[] grids = [];
        for (int pass = 0; pass < MostPasses; pass++)
        {
            double cellDeg2 = galaxiesPerCell / density;
            grids = [.. maps.Zip(tracers, (map, counts) => CoverageGrid.CountInCells(map, counts, cellDeg2))];

            double previousDensity = density;
            density = Census.Sum(grids.Select(grid => grid.TotalOccupied())).Density;
            if (density < SettledGrowth * previousDensity)
            {
                break;
            }
        }

        return new Cells(grids, density);
    }

    /// <summary>Classifies every cell, and returns the total of those inside.</summary>
    private static Census Classify(Cells cells)
    {
        foreach (CoverageGrid grid in cells.Grids)
        {
            grid.Classify(cells.Density);
        }

        return Census.Sum(cells.Grids.Select(grid => grid.TotalInside()));
    }

    private static bool GivesDensity(Census inside, Census whole) =>
        inside.Galaxies > 0 && inside.Galaxies >= InsideShareForDensity * whole.Galaxies;

    /// <summary>
    /// Random positions keep to surely covered cells, unless those are too few to stand for the rest.
    /// </summary>
    private Cover LeastCoverForRandoms(CoverageGrid grid)
    {
        if (grid.States.Contains(Cover.Inside))
        {
            return IsMostlyInside ? Cover.Inside : Cover.Edge;
        }

        if (grid.States.Contains(Cover.Edge))
        {
            return Cover.Edge;
        }

        // Stray galaxies on a map that is all gaps still need its offset. A map without any gets no random positions.
        return grid.HasGalaxies ? Cover.Gap : Cover.Inside;
    }

    /// <summary>The cells of every map, and the galaxies per deg² in those that hold any.</summary>
    private readonly record struct Cells(CoverageGrid[] Grids, double Density);
}
