using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using StackLf.Footprints.Masks;
using StackLf.Formats;
using StackLf.ForwardModel.Response;
using StackLf.Foundation;
using StackLf.Numerics;
using StackLf.Sky;

namespace StackLf.Footprints;

/// <summary>
/// One map's part in a survey. A pixel is usable if it has data, lies in the region, passes the masks, and no earlier
/// map has data there. Usable pixels and galaxies are tallied in square blocks, from which areas, offsets and random
/// positions all follow. The larger tiles, of four by four blocks, each have one solid angle for a pixel and one mask.
/// </summary>
internal sealed class SurveyMap
{
    /// <summary>The side of a block in pixels. One of its rows fills a 512-bit vector.</summary>
    public const int Block = 16;

    public const int PixelsPerBlock = Block * Block;

    private const int Tile = SkyMap.Tile;

    /// <summary>Pixels are clipped this many robust σ from the median, where noise never reaches.</summary>
    private const double ClipSigmas = 8;

    private readonly int _tilesAcross;
    private readonly int _tilesDown;
    private readonly TileMask[] _tileMasks;

    /// <summary>Per tile: the survey's masks as they are there; null where they keep everything.</summary>
    private readonly SkyCuts?[] _tileCuts;

    /// <summary>Per tile: the solid angle that would be usable but for the excluded sky.</summary>
    private readonly double[] _excludedDeg2;

    /// <summary>Per tile: the solid angle of one pixel.</summary>
    private readonly double[] _pixelDeg2;

    private SurveyMap(SkyMap map, PixelBeam beam)
    {
        Map = map;
        Beam = beam;

        Across = SquaresToSpan(map.Width, Block);
        Down = SquaresToSpan(map.Height, Block);
        Usable = new short[BlockCount];
        Tracers = new int[BlockCount];
        Sums = new double[BlockCount];
        ClippedSums = new double[BlockCount];

        _tilesAcross = SquaresToSpan(map.Width, Tile);
        _tilesDown = SquaresToSpan(map.Height, Tile);
        _tileMasks = new TileMask[_tilesAcross * _tilesDown];
        _tileCuts = new SkyCuts?[_tilesAcross * _tilesDown];
        _excludedDeg2 = new double[_tilesAcross * _tilesDown];
        _pixelDeg2 = new double[_tilesAcross * _tilesDown];
    }

    public SkyMap Map { get; }

    public PixelBeam Beam { get; }

    /// <summary>The astrometric correction in use.</summary>
    public MapAlignment Alignment { get; private init; }

    /// <summary>How far east of a catalogue position its emission lies, apart from any variation.</summary>
    public double EastArcsec => Alignment.East;

    public double NorthArcsec => Alignment.North;

    /// <summary>The blocks in a row.</summary>
    public int Across { get; }

    /// <summary>The rows of blocks.</summary>
    public int Down { get; }

    public int BlockCount => Across * Down;

    /// <summary>Per block: the number of its usable pixels.</summary>
    public short[] Usable { get; }

    /// <summary>Per block: the galaxies that trace the catalogue's footprint. The photometry counts them.</summary>
    public int[] Tracers { get; }

    /// <summary>Per block: the sum of its usable pixels.</summary>
    public double[] Sums { get; }

    /// <summary>Per block: the sum with pixels clipped to <see cref="ClipLow"/> and <see cref="ClipHigh"/>.</summary>
    public double[] ClippedSums { get; }

    public float ClipLow { get; private init; }

    public float ClipHigh { get; private init; }

    /// <summary>The sky that would be usable but for -Exclude.</summary>
    public double ExcludedDeg2 => _excludedDeg2.Sum();

    private BoundingCircle Bounds { get; init; }

    private SkyCuts Cuts { get; init; } = SkyCuts.None;

    /// <summary>Lays a map into a survey, after the <paramref name="earlier"/> ones, and tallies its pixels.</summary>
    public static SurveyMap Lay(
        SkyMap map,
        MapAlignment alignment,
        IReadOnlyList<SurveyMap> earlier,
        IReadOnlyList<SkyRectangle>? region,
        RunContext context,
        SkyCuts? cuts = null
    )
    {
        PixelBeam beam = PixelBeam.Of(map.Wcs, map.Beam);
        (float clipLow, float clipHigh) = ClipRange(map.Pixels);
        var laid = new SurveyMap(map, beam)
        {
            Alignment = alignment,
            ClipLow = clipLow,
            ClipHigh = clipHigh,
            Bounds = BoundingCircle.Around(map),
            Cuts = cuts ?? SkyCuts.None,
        };
        context.For(laid._tilesDown, row => laid.TallyRowOfTiles(row, earlier, region), "Measuring " + map.Name);
        return laid;
    }

    /// <summary>The block that holds a pixel.</summary>
    public int BlockOf(int x, int y) => (y / Block * Across) + (x / Block);

    /// <summary>The x of a block's first pixel.</summary>
    public int LeftOf(int block) => block % Across * Block;

    /// <summary>The y of a block's first pixel.</summary>
    public int TopOf(int block) => block / Across * Block;

    /// <summary>The solid angle of a block's usable pixels.</summary>
    public double AreaDeg2(int block) => Usable[block] * _pixelDeg2[TileOf(LeftOf(block), TopOf(block))];

    public SkyVector CentreOf(int block)
    {
        const double ToCentre = (Block - 1) / 2.0;
        return Map.Wcs.ToSky(LeftOf(block) + ToCentre, TopOf(block) + ToCentre);
    }

    /// <summary>The survey's masks, good for the catalogue positions that fall on a pixel.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SkyCuts CutsAt(int x, int y) => _tileCuts[TileOf(x, y)] ?? SkyCuts.None;

    /// <summary>Whether an area holds any pixel of the image's tiles.</summary>
    public bool MayTouch(SkyArea area) =>
        Enumerable
            .Range(0, _tileMasks.Length)
            .Select(tile => PainterAt(tile % _tilesAcross * Tile, tile / _tilesAcross * Tile))
            .Any(painter => painter.Paint(painter.Narrow(area)).AsSpan().ContainsAnyExcept(0UL));

    /// <summary>The tracers and the usable area of the whole map.</summary>
    public Census Total()
    {
        Census total = default;
        for (int block = 0; block < BlockCount; block++)
        {
            total += new Census(Tracers[block], AreaDeg2(block));
        }

        return total;
    }

    /// <summary>Where a catalogue position's emission falls on the map; NaN if it is far away.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double X, double Y) ToPixel(SkyVector direction)
    {
        if (Bounds.Excludes(direction))
        {
            return (double.NaN, double.NaN);
        }

        bool hasOffset = EastArcsec != 0 || NorthArcsec != 0;
        SkyVector emission = hasOffset ? direction.Shifted(EastArcsec, NorthArcsec) : direction;
        (double x, double y) = Map.Wcs.ToPixel(emission);
        Vector2 shift = Alignment.Variation?.At(x, y) ?? default;
        return (x + shift.X, y + shift.Y);
    }

    /// <summary>The pixel if it is usable, else NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float UsableAt(int x, int y)
    {
        float value = Map.Pixels.At(x, y);
        if (float.IsNaN(value) || _tileMasks[TileOf(x, y)].Excludes(x, y))
        {
            return float.NaN;
        }

        return value;
    }

    /// <summary>One row of a block, which starts at (left, y), with NaN for the pixels that are not usable.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector512<float> UsableInBlock(int left, int y)
    {
        // A ushort has a bit for each pixel in a row of the block.
        int excluded = (ushort)(_tileMasks[TileOf(left, y)].RowAt(y) >> (left % Tile));
        var bitOfLane = Vector512.Create(1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768);
        Vector512<int> isKept = Vector512.IsZero(Vector512.Create(excluded) & bitOfLane);
        return Vector512.ConditionalSelect(
            isKept.AsSingle(),
            Map.Pixels.SixteenAt(left, y),
            Vector512.Create(float.NaN)
        );
    }

    private static int SquaresToSpan(int pixels, int side) => (pixels + side - 1) / side;

    private static (float Low, float High) ClipRange(PixelGrid pixels)
    {
        double[] sample = pixels.SortedSample();
        if (sample.Length == 0)
        {
            return (0, 0);
        }

        double median = Statistics.SortedQuantile(sample, 0.5);
        double reach = ClipSigmas * Statistics.SortedSpread(sample);
        return ((float)(median - reach), (float)(median + reach));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int TileOf(int x, int y) => (y / Tile * _tilesAcross) + (x / Tile);

    private void TallyRowOfTiles(int row, IReadOnlyList<SurveyMap> earlier, IReadOnlyList<SkyRectangle>? region)
    {
        int top = row * Tile;
        bool needsMasks = earlier.Count > 0 || region is not null;
        for (int left = 0; left < Map.Width; left += Tile)
        {
            int tile = TileOf(left, top);
            _pixelDeg2[tile] = Map.TileDeg2(left, top);
            if (needsMasks)
            {
                _tileMasks[tile] = TileMask.Of(Map.Wcs, left, top, earlier, region);
            }

            if (!Cuts.KeepsAll)
            {
                ApplyCuts(left, top);
            }
        }

        int end = Math.Min(Map.Height, top + Tile);
        for (int blockTop = top; blockTop < end; blockTop += Block)
        {
            TallyRowOfBlocks(blockTop);
        }
    }

    private TilePainter PainterAt(int left, int top) => new(Map.Wcs, Alignment, left, top);

    private void ApplyCuts(int left, int top)
    {
        int tile = TileOf(left, top);
        TilePainter painter = PainterAt(left, top);
        var cuts = new SkyCuts(painter.Narrow(Cuts.Excluded), painter.Narrow(Cuts.Covered));
        _tileCuts[tile] = cuts.KeepsAll ? null : cuts;
        if (cuts.Covered != SkyArea.Everything)
        {
            _tileMasks[tile] = _tileMasks[tile].With(painter.Paint(cuts.Covered).Select(covered => ~covered));
        }

        if (cuts.Excluded != SkyArea.Nothing)
        {
            ulong[] excluded = painter.Paint(cuts.Excluded);
            _excludedDeg2[tile] = CountUsable(left, top, excluded) * _pixelDeg2[tile];
            _tileMasks[tile] = _tileMasks[tile].With(excluded);
        }
    }

    /// <summary>How many of some pixels of a tile, given as bits, are usable so far.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int CountUsable(int left, int top, ulong[] rows)
    {
        int count = 0;
        for (int row = 0; row < Math.Min(Tile, Map.Height - top); row++)
        {
            for (int column = 0; column < Math.Min(Tile, Map.Width - left) && rows[row] != 0; column += Block)
            {
                Vector512<float> pixels = UsableInBlock(left + column, top + row);
                ulong usable = Vector512.Equals(pixels, pixels).ExtractMostSignificantBits();
                count += (int)ulong.PopCount(usable & (rows[row] >> column));
            }
        }

        return count;
    }

    /// <summary>Goes from left to right, so that memory is read in order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TallyRowOfBlocks(int top)
    {
        Span<float> values = stackalloc float[PixelsPerBlock];
        int rows = Math.Min(Block, Map.Height - top);
        values = values[..(rows * Block)];
        for (int left = 0; left < Map.Width; left += Block)
        {
            bool isClear = _tileMasks[TileOf(left, top)].IsClear;
            for (int y = top; y < top + rows; y++)
            {
                Vector512<float> pixels = isClear ? Map.Pixels.SixteenAt(left, y) : UsableInBlock(left, y);
                pixels.CopyTo(values[((y - top) * Block)..]);
            }

            (int count, double sum, double clippedSum) = LaneSums.Valid(values, ClipLow, ClipHigh);
            int block = BlockOf(left, top);
            Usable[block] = (short)count;
            Sums[block] = sum;
            ClippedSums[block] = clippedSum;
        }
    }
}
