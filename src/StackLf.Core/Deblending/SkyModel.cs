using System.Runtime.CompilerServices;
using StackLf.Formats;
using StackLf.Foundation;
using StackLf.Photometry;
using StackLf.Photometry.Sizes;

namespace StackLf.Deblending;

/// <summary>The maps as the catalogue predicts them, and the foreground that is left.</summary>
internal sealed record SkyModel
{
    /// <summary>As yet without corrections.</summary>
    public required PixelPhotometry Photometry { get; init; }

    /// <summary>Per map.</summary>
    public required MapSources[] Sources { get; init; }

    public required CatalogLayers Layers { get; init; }

    public required GalaxyDiscs Discs { get; init; }

    public required bool HasForeground { get; init; }

    /// <summary>Per catalogue row: the flux in Jy that galaxies like it have on average.</summary>
    public float[] Expected { get; private init; } = [];

    /// <summary>The discs as they were at the last fit, and as its images show them.</summary>
    public GalaxyDiscs? PaintedDiscs { get; private init; }

    /// <summary>Per map.</summary>
    public Backdrop[] Backdrops { get; private init; } = [];

    /// <summary>Per map and block: the model's sum over the usable pixels.</summary>
    public double[][] BlockSums { get; private init; } = [];

    /// <summary>Solves for the expected fluxes and paints them. An earlier fit's images are painted over.</summary>
    public SkyModel Fit(RunContext context)
    {
        float[] expected = new LayerSolver(Photometry, Sources, Layers, Discs).ExpectedFluxes(context);
        var backdrops = new Backdrop[Sources.Length];
        var sums = new double[Sources.Length][];
        for (int map = 0; map < Sources.Length; map++)
        {
            SkyMap sky = Photometry.Maps[map].Map;
            PixelGrid image = Backdrops.Length > 0 ? Backdrops[map].Model! : new PixelGrid(sky.Width, sky.Height);
            sums[map] = new ModelPainter(Photometry.Maps[map], map, Sources[map], Discs, expected).Paint(
                image,
                context
            );
            backdrops[map] = Backdrop.Of(Photometry, map, image, sums[map], HasForeground);
        }

        return this with
        {
            Expected = expected,
            PaintedDiscs = Discs,
            Backdrops = backdrops,
            BlockSums = sums,
        };
    }

    /// <summary>The flux in Jy/beam that all galaxies but one are expected to put into a pixel.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float CrowdingAround(int map, MapSource source, int x, int y) =>
        CrowdingAround(map, source, Expected[source.Row], PaintedDiscs!.Sizes[source.Row].Nearest, x, y);

    /// <summary>The same, for a caller that has the galaxy's expected flux and painted step of size at hand.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float CrowdingAround(int map, MapSource source, float expected, int size, int x, int y)
    {
        float distanceSquared = source.DistanceSquaredTo(x, y, Photometry.Maps[map].Beam.Metric);
        float own = expected * PaintedDiscs!.OnMaps[map].Profiles[size].Roughly(distanceSquared);
        return Backdrops[map].CrowdingAt(x, y) - own;
    }
}
