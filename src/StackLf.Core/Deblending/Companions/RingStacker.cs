using System.Runtime.CompilerServices;
using StackLf.Footprints;
using StackLf.Footprints.Hidden;
using StackLf.ForwardModel.Noise;
using StackLf.ForwardModel.Response.Discs;
using StackLf.Foundation;
using StackLf.Numerics;
using StackLf.Photometry;

namespace StackLf.Deblending.Companions;

/// <summary>
/// Stacks the residual map and the model in rings around the faint galaxies of one map. The sums are kept by tile of
/// sky, whose scatter gives errors that allow for clustering.
/// </summary>
internal sealed class RingStacker
{
    /// <summary>A tile's side in beam FWHM: 12′ at 250 µm, which holds a whole group of galaxies.</summary>
    private const double TileBeams = 40;

    /// <summary>
    /// Around a galaxy that is expected above this many times the noise, its own beam's errors would show.
    /// </summary>
    private const double BrightestInNoise = 2;

    private readonly SkyModel _model;
    private readonly int _map;
    private readonly RingPattern _pattern;

    // In the sources' order, so that memory is read in sequence.
    private readonly byte[] _intervalOf;
    private readonly byte[] _colorOf;
    private readonly float[] _expected;
    private readonly float[] _painted;
    private readonly DiscSize[] _sizes;

    /// <summary>The model, smoothed as the foreground is; null if no foreground is taken off.</summary>
    private readonly Foreground? _smoothModel;

    private RingStacker(SkyModel model, int map, byte[] intervalOf, RingPattern pattern, Foreground? smoothModel)
    {
        _model = model;
        _map = map;
        int[] rows = model.Sources[map].CatalogRows;
        _intervalOf = Rows.Pick(intervalOf, rows);
        _colorOf = Rows.Pick(model.Layers.ColorOf, rows);
        _expected = Rows.Pick(model.Expected, rows);
        _painted = Rows.Pick(model.Blends.Painted, rows);
        _sizes = Rows.Pick(model.PaintedDiscs!.Sizes, rows);
        _pattern = pattern;
        _smoothModel = smoothModel;
    }

    private SurveyMap Laid => _model.Photometry.Maps[_map];

    /// <summary>The stack of each redshift interval in each tile; null where there are no such galaxies.</summary>
    /// <param name="intervalOf">Per catalogue row.</param>
    public static IEnumerable<RingStack?[]> Stack(
        SkyModel model,
        int map,
        byte[] intervalOf,
        int intervals,
        RunContext context
    )
    {
        SurveyMap laid = model.Photometry.Maps[map];
        double[] sums = Backdrop.Filled(model.Photometry, map, model.BlockSums[map], model.Backdrops[map].MeanModel);
        Foreground? smoothModel = model.HasForeground
            ? Foreground.Smooth(model.Photometry.Randoms[map].Sky, sums)
            : null;
        var pattern = RingPattern.For(laid, model.Discs.OnMaps[map].Profiles);
        var stacker = new RingStacker(model, map, intervalOf, pattern, smoothModel);

        double tilePixels = TileBeams * laid.Map.BeamFwhm / laid.Map.PixelArcsec;
        int side = MapSources.Side * (int)Math.Ceiling(tilePixels / MapSources.Side);
        double brightest = BrightestInNoise * NoiseLevel.Of(model.Photometry.Randoms[map].Values);
        var strips = new RingStack?[(laid.Map.Height + side - 1) / side][][];
        context.For(
            strips.Length,
            strip => strips[strip] = stacker.StackStrip(strip * side, side, intervals, brightest),
            "Measuring companions"
        );
        return strips.SelectMany(tiles => tiles);
    }

    private RingStack?[][] StackStrip(int top, int side, int intervals, double brightestJy)
    {
        var window = new RingWindow(_pattern, side);
        var tiles = new RingStack?[(Laid.Map.Width + side - 1) / side][];
        for (int tile = 0; tile < tiles.Length; tile++)
        {
            window.Load(_model.Photometry.Randoms[_map].Sky, _model.Backdrops[_map].Model!, tile * side, top);
            tiles[tile] = new RingStack?[intervals];
            StackTile(window, tile * side, top, side, brightestJy, tiles[tile]);
        }

        return tiles;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void StackTile(RingWindow window, int left, int top, int side, double brightestJy, RingStack?[] stacks)
    {
        MapSources sources = _model.Sources[_map];
        ClearSky sky = _model.Photometry.Randoms[_map].Sky;
        for (int cellRow = sources.CellRowOf(top); cellRow <= sources.CellRowOf(top + side - 1); cellRow++)
        {
            (int start, int end) = sources.InCellRow(cellRow, left, left + side - 1);
            for (int index = start; index < end; index++)
            {
                MapSource source = sources.All[index];
                bool isFaint = source.IsRead && _expected[index] < brightestJy;
                if (isFaint && HasRingsOnMap(source) && !sky.Hides(source.X, source.Y))
                {
                    int interval = _intervalOf[index];
                    Add(window, index, stacks[interval] ??= new RingStack());
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool HasRingsOnMap(MapSource source) =>
        Math.Min(source.X, source.Y) >= _pattern.Reach
        && source.X + _pattern.Reach < Laid.Map.Width
        && source.Y + _pattern.Reach < Laid.Map.Height;

    /// <summary>Every ring is measured from the level at the centre, as the galaxy's own pixel is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(RingWindow window, int index, RingStack stack)
    {
        MapSource source = _model.Sources[_map].All[index];
        Span<(double Residual, double Model)> rings = stackalloc (double, double)[RingPattern.Rings];
        for (int ring = 0; ring < rings.Length; ring++)
        {
            rings[ring] = window.MeanInRing(source, ring);
            if (double.IsNaN(rings[ring].Residual))
            {
                return;
            }
        }

        Backdrop backdrop = _model.Backdrops[_map];
        float painted = _painted[index];
        double level = _model.Photometry.Randoms[_map].Offset + backdrop.LevelAt(source.X, source.Y);
        double modelLevel = _smoothModel is null
            ? backdrop.MeanModel
            : _smoothModel.At(source.X, source.Y) - (painted * _smoothModel.ShareOfSource(source.X, source.Y, 0));

        int size = _sizes[index].Nearest;
        for (int ring = 0; ring < rings.Length; ring++)
        {
            stack.Residual[ring] += rings[ring].Residual - level;
            stack.Neighbours[ring] += rings[ring].Model - (painted * _pattern.OwnShares[ring][size]) - modelLevel;
        }

        int color = _colorOf[index];
        stack.NeighboursAtCentre[color] +=
            _model.CrowdingAround(_map, source, painted, size, source.X, source.Y) - modelLevel;
        stack.GalaxiesByColor[color]++;
        stack.Galaxies++;
    }
}
