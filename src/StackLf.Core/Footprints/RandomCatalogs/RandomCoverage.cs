using StackLf.Foundation;
using StackLf.Sky;

namespace StackLf.Footprints.RandomCatalogs;

/// <summary>
/// The footprint that a catalogue of random positions traces on some maps. Its outline is found in cells, as from
/// galaxies. Holes smaller than a cell lower the cells' density below that of close pairs, and the area with it.
/// </summary>
internal sealed class RandomCoverage
{
    /// <summary>A circle that expects this many positions is empty by chance e⁻¹⁰ of the time, or 0.005%.</summary>
    private const double PositionsInReach = 10;

    /// <summary>Pairs are counted out to where they give this error, or to the reach if that is nearer.</summary>
    private const double WantedError = 0.001;

    /// <summary>Small holes are believed only if they stand this many σ above none at all.</summary>
    private const double HoleSigmas = 2;

    /// <summary>Fewer positions than this cannot outline anything.</summary>
    private const int FewestPositions = 100;

    private const int PositionsPerBlock = 1 << 13;

    private readonly PositionIndex _index;

    private RandomCoverage(PositionIndex index, Footprint footprint)
    {
        _index = index;
        Footprint = footprint;
    }

    public Footprint Footprint { get; }

    /// <summary>The share of the sky inside the outline that is not in small holes.</summary>
    public double FilledShare { get; private init; }

    /// <summary>Of the area, relative to it.</summary>
    public double RelativeError { get; private init; }

    /// <summary>A galaxy is covered if a random position is this near. Narrower holes may be missed.</summary>
    public double ReachArcsec { get; private init; }

    /// <param name="names">Of the files, for an error.</param>
    public static RandomCoverage Trace(
        SkyVector[] positions,
        string names,
        SurveyMap[] maps,
        IReadOnlyList<SkyRectangle>? region,
        RunContext context
    )
    {
        int[][] counts = CountInBlocks(positions, maps, region, context);
        int used = counts.Sum(blocks => blocks.Sum());
        if (used < FewestPositions)
        {
            throw new StackLfException(
                ErrorKind.NoOverlap,
                Inv($"-Coverage {names}: only {used} of {positions.Length:N0} random positions are on the usable ")
                    + "part of the maps. Check that they are of the same field and in degrees, or give more of them."
            );
        }

        var outline = Footprint.Trace(maps, counts);
        double RadiusHolding(double count) => Math.Sqrt(count / (Math.PI * outline.Density));

        double reachDeg = RadiusHolding(PositionsInReach);
        double pairRadiusDeg = Math.Min(reachDeg, RadiusHolding(PairDensity.NeighboursFor(WantedError, used)));
        var index = PositionIndex.Of(positions, reachDeg);
        var pairs = PairDensity.Measure(
            index,
            place => Locate(place, maps, region) is not null,
            pairRadiusDeg,
            context
        );

        double error = double.Hypot(pairs.RelativeError, 1 / Math.Sqrt(used));
        bool hasHoles = pairs.PerDeg2 > outline.Density * (1 + (HoleSigmas * error));
        double filledShare = hasHoles ? outline.Density / pairs.PerDeg2 : 1;
        return new RandomCoverage(index, outline.FilledTo(filledShare))
        {
            FilledShare = filledShare,
            RelativeError = error,
            ReachArcsec = reachDeg * SkyVector.ArcsecPerDegree,
        };
    }

    public bool Covers(SkyVector direction) => _index.HasAnyInReach(direction);

    /// <summary>
    /// The rms of the positions' relative density among the footprint's patches, beyond counting noise. A density that
    /// varies by s passes for holes, and lowers the area by s².
    /// </summary>
    public double Unevenness()
    {
        var patches = new Census[SkyPatches.Number];
        foreach ((int index, SurveyMap map) in Footprint.Maps.Index())
        {
            CoverageGrid grid = Footprint.Grids[index];
            foreach (int block in Footprint.RandomBlocks(index))
            {
                int cell = grid.CellOf(block);
                double areaDeg2 = map.AreaDeg2(block);
                int patch = Footprint.Patches.PatchOf(index, block);
                patches[patch] += new Census(grid.Counts[cell] * areaDeg2 / grid.Areas[cell], areaDeg2);
            }
        }

        // s² = (χ² − patches) / N, where χ² compares each patch's count with its share of the total.
        Census whole = Census.Sum(patches);
        double chiSquare = patches
            .Where(patch => patch.AreaDeg2 > 0)
            .Sum(patch => Math.Pow(patch.Density - whole.Density, 2) * patch.AreaDeg2 / whole.Density);
        return Math.Sqrt(Math.Max(0, chiSquare - patches.Length) / whole.Galaxies);
    }

    private static int[][] CountInBlocks(
        SkyVector[] positions,
        SurveyMap[] maps,
        IReadOnlyList<SkyRectangle>? region,
        RunContext context
    )
    {
        int[][] counts = Array.ConvertAll(maps, map => new int[map.BlockCount]);
        void CountBlock(int start, int end)
        {
            foreach (SkyVector position in positions.AsSpan(start..end))
            {
                (int Map, int Block)? place = Locate(position, maps, region);
                if (place is not null)
                {
                    Interlocked.Increment(ref counts[place.Value.Map][place.Value.Block]);
                }
            }
        }

        context.ForBlocks(positions.Length, PositionsPerBlock, CountBlock, "Placing the random catalogue");
        return counts;
    }

    /// <summary>Where a galaxy at a position would be stacked; null if it would be left out.</summary>
    private static (int Map, int Block)? Locate(
        SkyVector position,
        SurveyMap[] maps,
        IReadOnlyList<SkyRectangle>? region
    )
    {
        for (int index = 0; index < maps.Length; index++)
        {
            SurveyMap map = maps[index];
            (double exactX, double exactY) = map.ToPixel(position);
            int x = Wcs.Nearest(exactX);
            int y = Wcs.Nearest(exactY);
            if (!float.IsNaN(map.Map.Pixels.At(x, y)))
            {
                bool isLeftOut = TileMask.IsOutside(region, position) || map.CutsAt(x, y).Excluded.Contains(position);
                return isLeftOut ? null : (index, map.BlockOf(x, y));
            }
        }

        return null;
    }
}
