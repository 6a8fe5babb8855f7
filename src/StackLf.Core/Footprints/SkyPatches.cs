using System.Runtime.CompilerServices;
using StackLf.Sky;

namespace StackLf.Footprints;

/// <summary>
/// The footprint in compact patches of equal area, for the jackknife. It is halved across its longer extent, and so is
/// each half in turn.
/// </summary>
internal sealed class SkyPatches
{
    /// <summary>A power of two, since the patches come from halving. Saved results hold this many.</summary>
    public const int Number = 32;

    /// <summary>They place a cut to a millionth of the blocks' extent.</summary>
    private const int Bisections = 20;

    /// <summary>By map and then by block: the patch that holds it.</summary>
    private readonly byte[][] _patchOf;

    private SkyPatches(SurveyMap[] maps) => _patchOf = [.. maps.Select(map => new byte[map.BlockCount])];

    /// <summary>Each patch's share of the footprint's area.</summary>
    public double[] Shares { get; } = new double[Number];

    public static SkyPatches Divide(Footprint footprint)
    {
        Span<CoveredBlock> blocks = CoveredBlocks(footprint);
        var patches = new SkyPatches(footprint.Maps);
        patches.Split(blocks, firstPatch: 0, patchCount: Number, footprintDeg2: AreaDeg2(blocks));
        return patches;
    }

    /// <summary>The patch that holds a block of a map.</summary>
    public byte PatchOf(int map, int block) => _patchOf[map][block];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Span<CoveredBlock> CoveredBlocks(Footprint footprint)
    {
        var blocks = new CoveredBlock[footprint.Maps.Sum(map => map.BlockCount)];
        int count = 0;
        for (int mapIndex = 0; mapIndex < footprint.Maps.Length; mapIndex++)
        {
            SurveyMap map = footprint.Maps[mapIndex];
            for (int block = 0; block < map.BlockCount; block++)
            {
                double share = footprint.Share(mapIndex, block);
                if (share > 0)
                {
                    blocks[count++] = new CoveredBlock(
                        mapIndex,
                        block,
                        map.CentreOf(block),
                        share * map.AreaDeg2(block)
                    );
                }
            }
        }

        return blocks.AsSpan(0, count);
    }

    private static double AreaDeg2(ReadOnlySpan<CoveredBlock> blocks)
    {
        double area = 0;
        foreach (ref readonly CoveredBlock block in blocks)
        {
            area += block.AreaDeg2;
        }

        return area;
    }

    /// <summary>Where the blocks begin and end along an axis.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Extent ExtentOf(ReadOnlySpan<CoveredBlock> blocks, SkyVector axis)
    {
        double low = double.PositiveInfinity;
        double high = double.NegativeInfinity;
        foreach (ref readonly CoveredBlock block in blocks)
        {
            low = double.MinNative(low, block.Centre.Dot(axis));
            high = double.MaxNative(high, block.Centre.Dot(axis));
        }

        return new Extent(axis, low, high);
    }

    /// <summary>Moves the blocks that lie before some place along an axis to the front, and counts them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int Partition(Span<CoveredBlock> blocks, SkyVector axis, double place)
    {
        int before = 0;
        for (int i = 0; i < blocks.Length; i++)
        {
            CoveredBlock block = blocks[i];
            if (block.Centre.Dot(axis) < place)
            {
                blocks[i] = blocks[before];
                blocks[before++] = block;
            }
        }

        return before;
    }

    /// <summary>
    /// Moves half the area to the front, from the west or the south, whichever way the blocks reach further. Each half
    /// gets at least one block. Only those near the cut need be in order, so they are found by bisection.
    /// </summary>
    private static int Halve(Span<CoveredBlock> blocks)
    {
        (SkyVector east, SkyVector north) = blocks[blocks.Length / 2].Centre.Compass();
        Extent eastward = ExtentOf(blocks, east);
        Extent northward = ExtentOf(blocks, north);
        (SkyVector axis, double low, double high) = eastward.Length > northward.Length ? eastward : northward;

        double areaToGo = AreaDeg2(blocks) / 2;
        int cut = 0;
        int end = blocks.Length;
        for (int bisection = 0; bisection < Bisections; bisection++)
        {
            double middle = (low + high) / 2;
            int before = Partition(blocks[cut..end], axis, middle);
            double area = AreaDeg2(blocks.Slice(cut, before));
            if (area < areaToGo)
            {
                areaToGo -= area;
                cut += before;
                low = middle;
            }
            else
            {
                end = cut + before;
                high = middle;
            }
        }

        // What is left lies on one line across the axis, and is parted along that line.
        SkyVector across = eastward.Length > northward.Length ? north : east;
        blocks[cut..end].Sort((a, b) => a.Centre.Dot(across).CompareTo(b.Centre.Dot(across)));
        while (areaToGo > 0 && cut < end)
        {
            areaToGo -= blocks[cut++].AreaDeg2;
        }

        return Math.Clamp(cut, 1, blocks.Length - 1);
    }

    private void Split(Span<CoveredBlock> blocks, int firstPatch, int patchCount, double footprintDeg2)
    {
        if (patchCount == 1 || blocks.Length < 2)
        {
            Assign(blocks, firstPatch, footprintDeg2);
            return;
        }

        int cut = Halve(blocks);
        int patchesPerHalf = patchCount / 2;
        Split(blocks[..cut], firstPatch, patchesPerHalf, footprintDeg2);
        Split(blocks[cut..], firstPatch + patchesPerHalf, patchesPerHalf, footprintDeg2);
    }

    private void Assign(ReadOnlySpan<CoveredBlock> blocks, int patch, double footprintDeg2)
    {
        foreach (ref readonly CoveredBlock block in blocks)
        {
            _patchOf[block.Map][block.Index] = (byte)patch;
        }

        Shares[patch] = AreaDeg2(blocks) / footprintDeg2;
    }

    private readonly record struct Extent(SkyVector Axis, double Low, double High)
    {
        public double Length => High - Low;
    }

    /// <summary>A block of a map, with the part of its area that the catalogue covers.</summary>
    private readonly record struct CoveredBlock(int Map, int Index, SkyVector Centre, double AreaDeg2);
}
