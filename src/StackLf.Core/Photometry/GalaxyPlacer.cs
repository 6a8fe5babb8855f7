using System.Buffers;
using System.Runtime.CompilerServices;
using StackLf.Catalogs;
using StackLf.Footprints;
using StackLf.Footprints.MaskFiles;
using StackLf.Footprints.Masks;
using StackLf.Footprints.RandomCatalogs;
using StackLf.Foundation;
using StackLf.Numerics;
using StackLf.Sky;

namespace StackLf.Photometry;

/// <summary>Reads every galaxy's nearest pixel, and counts on each map the galaxies that trace the footprint.</summary>
internal sealed class GalaxyPlacer
{
    private const int RowsPerBlock = 1 << 13;
    private const int MostRowsForExtent = 1_000_000;

    private readonly SampleSelection _selection;
    private readonly GalaxyColumns _columns;
    private readonly SurveyMap[] _maps;
    private readonly IReadOnlyList<SkyRectangle>? _region;
    private readonly float[] _pixel;
    private readonly ushort[] _mapOf;
    private readonly int[] _blockOf;
    private readonly int[] _counts;
    private int _outsideRegion;
    private int _excluded;
    private int _outsideCoverage;

    private GalaxyPlacer(SampleSelection selection, SurveyMap[] maps, IReadOnlyList<SkyRectangle>? region)
    {
        _selection = selection;
        _columns = selection.Galaxies.Columns;
        _maps = maps;
        _region = region;
        _pixel = LargeArray.Of<float>(_columns.Count);
        _mapOf = LargeArray.Of<ushort>(_columns.Count);
        _blockOf = LargeArray.Of<int>(_columns.Count);
        _counts = new int[maps.Length];
    }

    private SurveyMasks? Masks { get; init; }

    private RandomCoverage? Randoms { get; init; }

    /// <param name="masks">Those with which the maps were laid.</param>
    /// <param name="randoms">The coverage, if it is a catalogue of random positions.</param>
    public static PlacedGalaxies Place(
        SampleSelection selection,
        SurveyMap[] maps,
        IReadOnlyList<SkyRectangle>? region,
        RunContext context,
        SurveyMasks? masks = null,
        RandomCoverage? randoms = null
    )
    {
        var placer = new GalaxyPlacer(selection, maps, region) { Masks = masks, Randoms = randoms };
        context.ForBlocks(placer._columns.Count, RowsPerBlock, placer.PlaceBlock, "Reading the galaxies' pixels");
        placer.RequireGalaxies();
        return new PlacedGalaxies
        {
            Columns = placer._columns,
            Maps = maps,
            Pixel = placer._pixel,
            MapOf = placer._mapOf,
            BlockOf = placer._blockOf,
            Counts = placer._counts,
            OutsideRegion = placer._outsideRegion,
            Excluded = placer._excluded,
            OutsideCoverage = placer._outsideCoverage,
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PlaceBlock(int start, int end)
    {
        Span<bool> waiting = stackalloc bool[end - start];
        SkyVector[] directions = ArrayPool<SkyVector>.Shared.Rent(end - start);
        for (int row = start; row < end; row++)
        {
            directions[row - start] = SkyVector.FromDegrees(_columns.Ra[row], _columns.Dec[row]);
            waiting[row - start] = _region is null || InRegion(row);
            _mapOf[row] = PlacedGalaxies.Nowhere;
            _pixel[row] = float.NaN;
        }

        Interlocked.Add(ref _outsideRegion, waiting.Count(false));
        for (int map = 0; map < _maps.Length && waiting.Contains(true); map++)
        {
            PlaceOnMap(map, start, directions, waiting);
        }

        ArrayPool<SkyVector>.Shared.Return(directions);
    }

    /// <summary>Gives a map those waiting galaxies for which it has data.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PlaceOnMap(int index, int start, SkyVector[] directions, Span<bool> waiting)
    {
        // Coordinates first and pixels after: a tight loop of reads lets the processor wait for many at once.
        SurveyMap map = _maps[index];
        Span<(int X, int Y)> nearest = stackalloc (int, int)[waiting.Length];
        for (int i = 0; i < waiting.Length; i++)
        {
            (double x, double y) = waiting[i] ? map.ToPixel(directions[i]) : (-1, -1);
            nearest[i] = (Wcs.Nearest(x), Wcs.Nearest(y));
        }

        Span<float> pixel = _pixel.AsSpan(start, waiting.Length);
        for (int i = 0; i < waiting.Length; i++)
        {
            pixel[i] = waiting[i] ? map.Map.Pixels.At(nearest[i].X, nearest[i].Y) : pixel[i];
        }

        if (Masks is not null && Masks.Files.Any())
        {
            DropMasked(map, directions, nearest, pixel, waiting);
        }

        lock (map)
        {
            for (int i = 0; i < waiting.Length; i++)
            {
                if (waiting[i] && !float.IsNaN(pixel[i]))
                {
                    waiting[i] = false;
                    _mapOf[start + i] = (ushort)index;
                    _blockOf[start + i] = map.BlockOf(nearest[i].X, nearest[i].Y);
                    _counts[index]++;
                    bool isTracer = _columns.MagnitudeR[start + i] <= _selection.Depth;
                    map.Tracers[_blockOf[start + i]] += isTracer ? 1 : 0;
                }
            }
        }
    }

    /// <summary>
    /// Judges galaxies by their exact positions. Judging them by their pixels would count the rim of a hole twice: the
    /// catalogue already lacks the galaxies inside it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DropMasked(
        SurveyMap map,
        SkyVector[] directions,
        ReadOnlySpan<(int X, int Y)> nearest,
        Span<float> pixel,
        Span<bool> waiting
    )
    {
        int excluded = 0;
        int outsideCoverage = 0;
        for (int i = 0; i < waiting.Length; i++)
        {
            if (!waiting[i] || float.IsNaN(pixel[i]))
            {
                continue;
            }

            SkyCuts cuts = map.CutsAt(nearest[i].X, nearest[i].Y);
            if (cuts.Excluded.Contains(directions[i]))
            {
                excluded++;
            }
            else if (Randoms?.Covers(directions[i]) ?? cuts.Covered.Contains(directions[i]))
            {
                continue;
            }
            else
            {
                outsideCoverage++;
            }

            waiting[i] = false;
            pixel[i] = float.NaN;
        }

        Interlocked.Add(ref _excluded, excluded);
        Interlocked.Add(ref _outsideCoverage, outsideCoverage);
    }

    private bool InRegion(int row) => _region!.Any(part => part.Contains(_columns.Ra[row], _columns.Dec[row]));

    private void RequireGalaxies()
    {
        bool hasSky = _maps.Any(map => map.Usable.AsSpan().ContainsAnyExcept((short)0));
        if (_counts.Sum() == 0 || !hasSky)
        {
            throw _excluded + _outsideCoverage > 0 ? AllMasked(Masks!) : NoOverlap();
        }

        if (!_maps.Any(map => map.Tracers.AsSpan().ContainsAnyExcept(0)))
        {
            throw new StackLfException(
                ErrorKind.NoData,
                Inv($"No galaxy of '{_selection.Catalog.Name}' on the maps is brighter than ")
                    + Inv($"r = {_selection.Depth:0.0}, so there is nothing to stack. Check -MagnitudeLimit.")
            );
        }
    }

    private StackLfException AllMasked(SurveyMasks masks)
    {
        List<string> causes = [];
        if (_excluded > 0)
        {
            causes.Add(Inv($"{_excluded:N0} lie in -Exclude {SurveyMasks.Names(masks.Exclude)}"));
        }

        if (_outsideCoverage > 0)
        {
            causes.Add(Inv($"{_outsideCoverage:N0} lie outside -Coverage {SurveyMasks.Names(masks.Coverage)}"));
        }

        return new StackLfException(
            ErrorKind.NoData,
            $"No galaxy of '{_selection.Catalog.Name}' is left on the maps: {string.Join(", and ", causes)}. "
                + "Check the masks' field and units. -Exclude is the sky to leave out, and -Coverage the sky to keep."
        );
    }

    private StackLfException NoOverlap()
    {
        int[] rows = _columns.Thinned(MostRowsForExtent);
        var extent = SkyRectangle.Around(rows.Select(row => (_columns.Ra[row], _columns.Dec[row])));
        string maps = string.Join("; ", _maps.Select(map => $"'{map.Map.Path}' spans {map.Map.Extent}"));
        string region = _region is null ? "" : $" -Region is {string.Join(" and ", _region)}.";
        return new StackLfException(
            ErrorKind.NoOverlap,
            "The catalogue and the map do not overlap: no galaxy falls on a pixel with data. "
                + $"The catalogue '{_selection.Catalog.Name}' spans {extent}; the map {maps}.{region} "
                + "Check that they show the same field, and that RA is in degrees."
        );
    }
}
