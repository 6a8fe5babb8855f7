using System.Runtime.CompilerServices;
using StackLf.Deblending.Bright;
using StackLf.Footprints;
using StackLf.Footprints.Hidden;
using StackLf.Formats;
using StackLf.Foundation;
using StackLf.Photometry;
using StackLf.Photometry.Sizes;

namespace StackLf.Deblending;

/// <summary>The maps as the catalogue predicts them, and the foreground that is left.</summary>
internal sealed record SkyModel
{
    /// <summary>As yet without corrections. Once fitted, its random positions avoid very bright sources.</summary>
    public required PixelPhotometry Photometry { get; init; }

    /// <summary>Per map.</summary>
    public required MapSources[] Sources { get; init; }

    public required CatalogLayers Layers { get; init; }

    public required GalaxyDiscs Discs { get; init; }

    public required bool HasForeground { get; init; }

    /// <summary>Per catalogue row: the flux in Jy that galaxies like it have on average.</summary>
    public float[] Expected { get; private init; } = [];

    public Blends Blends { get; private init; } = new([]);

    /// <summary>The discs as they were at the last fit, and as its images show them.</summary>
    public GalaxyDiscs? PaintedDiscs { get; private init; }

    /// <summary>Per map.</summary>
    public Backdrop[] Backdrops { get; private init; } = [];

    /// <summary>Per map and block: the model's sum over the clear pixels.</summary>
    public double[][] BlockSums { get; private init; } = [];

    /// <summary>Per map.</summary>
    private MapPeaks[] Peaks { get; init; } = [];

    /// <summary>Per map: the glares before anything is taken off. The layers are solved outside them.</summary>
    private List<Glare>[] RawGlares { get; init; } = [];

    /// <summary>A model that is yet to be fitted.</summary>
    public static SkyModel Of(
        PixelPhotometry photometry,
        MapSources[] sources,
        OpticalTraits traits,
        GalaxyDiscs discs,
        bool hasForeground
    )
    {
        MapPeaks[] peaks = [.. sources.Select((onMap, map) => MapPeaks.Find(photometry, map, onMap))];
        List<Glare>[] glares = Array.ConvertAll(peaks, ofMap => Glare.Find(ofMap, model: null));
        var isInGlare = new bool[photometry.Galaxies.Columns.Count];
        foreach ((MapSources onMap, List<Glare> ofMap) in sources.Zip(glares))
        {
            foreach (int index in ofMap.SelectMany(glare => onMap.Within(glare.Circle)))
            {
                isInGlare[onMap.All[index].Row] |= onMap.All[index].IsRead;
            }
        }

        return new SkyModel
        {
            Photometry = photometry,
            Sources = sources,
            Layers = CatalogLayers.Of(photometry.Galaxies, traits, isInGlare),
            Discs = discs,
            HasForeground = hasForeground,
            Peaks = peaks,
            RawGlares = glares,
        };
    }

    /// <summary>Solves for the fluxes and paints them. An earlier fit's images are painted over.</summary>
    public SkyModel Fit(RunContext context)
    {
        ClearSky[] skies = [.. Photometry.Maps.Zip(RawGlares, Glare.SkyOutside)];
        float[] expected = new LayerSolver(Photometry, skies, Sources, Layers, Discs).ExpectedFluxes(context);
        double amplitude = Layers.MeanAmplitude(Photometry.Galaxies, expected);
        double TypicalFlux(int row) => Math.Max(expected[row], amplitude * Layers.Light[row]);

        var blends = new Blends([.. expected]);
        var images = new PixelGrid[Sources.Length];
        var randoms = new RandomPixels[Sources.Length];
        for (int map = 0; map < Sources.Length; map++)
        {
            SurveyMap laid = Photometry.Maps[map];
            images[map] = Backdrops.Length > 0 ? Backdrops[map].Model! : new PixelGrid(laid.Map.Width, laid.Map.Height);
            var painter = new ModelPainter(laid, map, Sources[map], Discs, expected);
            painter.Paint(images[map], context);
            var bright = new BrightSources(Peaks[map], Sources[map], map, Discs, expected, TypicalFlux);
            ClearSky sky = bright.Fit(images[map], painter, RawGlares[map], blends, context);
            randoms[map] = Photometry.Randoms[map].Within(sky, context);
        }

        PixelPhotometry photometry = Photometry with { Randoms = randoms };
        double[][] sums = [.. images.Select((image, map) => ModelPainter.BlockSums(image, randoms[map].Sky, context))];
        return this with
        {
            Photometry = photometry,
            Expected = expected,
            Blends = blends,
            PaintedDiscs = Discs,
            Backdrops =
            [
                .. images.Select((image, map) => Backdrop.Of(photometry, map, image, sums[map], HasForeground)),
            ],
            BlockSums = sums,
        };
    }

    /// <summary>The flux in Jy/beam that all galaxies but one are expected to put into a pixel.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float CrowdingAround(int map, MapSource source, int x, int y) =>
        CrowdingAround(map, source, Blends.Painted[source.Row], PaintedDiscs!.Sizes[source.Row].Nearest, x, y);

    /// <summary>The same, for a caller that has the galaxy's painted flux and step of size at hand.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float CrowdingAround(int map, MapSource source, float painted, int size, int x, int y)
    {
        float distanceSquared = source.DistanceSquaredTo(x, y, Photometry.Maps[map].Beam.Metric);
        float own = painted * PaintedDiscs!.OnMaps[map].Profiles[size].Roughly(distanceSquared);
        return Backdrops[map].CrowdingAt(x, y) - own;
    }
}
