using System.Runtime.CompilerServices;
using StackLf.Footprints;
using StackLf.Foundation;
using StackLf.Numerics;
using StackLf.Photometry.Astrometry;
using StackLf.Sky;

namespace StackLf.Photometry;

/// <summary>
/// How a pixel becomes a flux, for galaxies and random positions alike:
/// S = (pixel − offset − contamination) / mean response.
/// </summary>
/// <param name="Randoms">The random positions on each map.</param>
internal sealed record PixelPhotometry(
    SampleSelection Selection,
    PlacedGalaxies Galaxies,
    Footprint Footprint,
    RandomPixels[] Randoms,
    int Seed
)
{
    /// <summary>Over all maps together. Their mean then errs by a thousandth of the noise.</summary>
    public const int RandomPositions = 1 << 20;

    private const int FewestPositionsOnMap = 1000;

    public SurveyMap[] Maps => Galaxies.Maps;

    /// <summary>Per map.</summary>
    public Backdrop[] Backdrops { get; init; } = Array.ConvertAll(Randoms, _ => Backdrop.None);

    /// <summary>Null if galaxies are taken as lone point sources on a flat sky.</summary>
    public GalaxyCorrections? Corrections { get; init; }

    /// <summary>Per map: what is left of its astrometric offset, beyond the one in use.</summary>
    public MapOffset[] OffsetsLeft { get; init; } = Array.ConvertAll(Randoms, _ => MapOffset.Unknown);

    /// <summary>Per map: its <see cref="BlockErrors"/>. Null until something needs them.</summary>
    public float[][]? Errors { get; init; }

    /// <summary>Per catalogue row: how many galaxies it stands for. Null if each stands for itself.</summary>
    public float[]? CountWeights { get; init; } = Galaxies.Columns.Weight;

    public static PixelPhotometry Measure(
        SampleSelection selection,
        PlacedGalaxies galaxies,
        Footprint footprint,
        int seed,
        RunContext context
    )
    {
        SurveyMap[] maps = galaxies.Maps;
        var randoms = new RandomPixels[maps.Length];
        for (int map = 0; map < maps.Length; map++)
        {
            int share = (int)(RandomPositions * footprint.Areas[map] / footprint.Areas.Sum());
            int wanted = Math.Max(FewestPositionsOnMap, share);
            randoms[map] = RandomPixels.Draw(maps[map], footprint.RandomBlocks(map), wanted, seed, context);
        }

        return new PixelPhotometry(selection, galaxies, footprint, randoms, seed);
    }

    /// <summary>The same photometry, with <see cref="Errors"/>.</summary>
    public PixelPhotometry WithErrors(RunContext context) =>
        this with
        {
            Errors = Errors ?? Array.ConvertAll(Maps, map => BlockErrors.Of(map, context)),
        };

    /// <summary>A galaxy's flux in Jy.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Flux(int row) => Corrections is null ? PointFlux(row) : PointFlux(row) / MeanResponseTo(row);

    /// <summary>
    /// The flux of a point source that gives a galaxy's pixel. Its noise is that of random positions.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double PointFlux(int row) =>
        PointFlux(Galaxies.MapOf[row], Galaxies.Pixel[row], Corrections?.Contamination[row] ?? 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double PointFlux(int map, double pixel, double contamination) =>
        (pixel - Randoms[map].Offset - contamination) / Maps[map].Beam.MeanResponse;

    /// <summary>
    /// Like <see cref="PointFlux(int)"/>, but from the pixels around the nearest one too, and with no part of it taken
    /// from the galaxy's expected flux.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double MeasuredFlux(int row) =>
        Corrections is null ? PointFlux(row) : Corrections.Measured[row] / Maps[Galaxies.MapOf[row]].Beam.MeanResponse;

    /// <summary>The mean response to a galaxy, relative to that to a point source.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float MeanResponseTo(int row) => Corrections?.MeanResponse[row] ?? 1;

    /// <summary>
    /// The share of a galaxy's flux that <see cref="MeasuredFlux"/> holds, where it lies in its pixel.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ResponseTo(int row)
    {
        if (Corrections is not null)
        {
            return Corrections.Response[row];
        }

        (int map, double x, double y) = Galaxies.Locate(row);
        return Maps[map].Beam.At(x - Wcs.Nearest(x), y - Wcs.Nearest(y)) / Maps[map].Beam.MeanResponse;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float CrowdingOf(int row) => Corrections?.Crowding[row] ?? 0;

    /// <summary>The fluxes at a map's random positions.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float[] Noise(int map, RunContext context)
    {
        RandomPixels random = Randoms[map];
        float[]? contamination = ContaminationOfRandoms(map, context);
        float[] noise = LargeArray.Of<float>(random.Values.Length);
        for (int i = 0; i < noise.Length; i++)
        {
            noise[i] = (float)PointFlux(map, random.Values[i] - random.SampleError, contamination?[i] ?? 0);
        }

        return noise;
    }

    /// <summary>Which of the footprint's patches each of some galaxies lies in.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public byte[] PatchesOf(int[] rows)
    {
        SkyPatches patches = Footprint.Patches;
        var patchOf = new byte[rows.Length];
        for (int i = 0; i < rows.Length; i++)
        {
            patchOf[i] = patches.PatchOf(Galaxies.MapOf[rows[i]], Galaxies.BlockOf[rows[i]]);
        }

        return patchOf;
    }

    private float[]? ContaminationOfRandoms(int map, RunContext context)
    {
        Backdrop backdrop = Backdrops[map];
        if (backdrop == Backdrop.None)
        {
            return null;
        }

        float[] contamination = LargeArray.Of<float>(Randoms[map].Values.Length);
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        void Read(int first, ReadOnlySpan<(int X, int Y)> pixels)
        {
            for (int i = 0; i < pixels.Length; i++)
            {
                (int x, int y) = pixels[i];
                contamination[first + i] = (float)(backdrop.CrowdingAt(x, y) + backdrop.LevelAt(x, y));
            }
        }

        Randoms[map].Visit(Read, context);
        return contamination;
    }
}
