using StackLf.ForwardModel.Response;
using StackLf.ForwardModel.Response.Discs;
using StackLf.Foundation;
using StackLf.Photometry;
using StackLf.Photometry.Sizes;

namespace StackLf.Diagnostics;

/// <summary>
/// The stacked image that the photometry assumes: the beam, with the discs and neighbours that are in use.
/// </summary>
internal static class ModelImage
{
    /// <param name="map">The map whose beam stands for all.</param>
    public static double[] Of(PixelPhotometry photometry, int[] rows, int map, CutoutShape shape, RunContext context)
    {
        if (photometry.Backdrops[map].Model is not null)
        {
            return StackOfModel(photometry, rows, shape, context);
        }

        GalaxyDiscs? discs = photometry.Corrections?.Discs;
        if (discs is null)
        {
            IBeam beam = photometry.Maps[map].Map.Beam;
            return Sample(shape, radius => radius < beam.ReachArcsec ? beam.At(radius) : 0);
        }

        var fluxBySize = new double[DiscSize.Steps];
        foreach (int row in rows)
        {
            fluxBySize[discs.Sizes[row].Nearest] += photometry.Flux(row);
        }

        DiscProfiles profiles = discs.OnMaps[map].Profiles;
        return Sample(shape, r => fluxBySize.Select((flux, size) => flux * profiles[size].At((float)(r * r))).Sum());
    }

    private static double[] StackOfModel(PixelPhotometry photometry, int[] rows, CutoutShape shape, RunContext context)
    {
        CutoutPlace PlaceOf(int row)
        {
            (int map, double x, double y) = photometry.Galaxies.Locate(row);
            return new CutoutPlace(Sum: 0, map, x, y);
        }

        CutoutSource ModelOf(int map) =>
            new(photometry.Backdrops[map].Model!, photometry.Maps[map].Map.Wcs, photometry.Backdrops[map].MeanModel);

        return CutoutSum.Mean(CutoutStacker.Sum(Array.ConvertAll(rows, PlaceOf), sumCount: 1, ModelOf, shape, context));
    }

    /// <summary>
    /// Sources lie anywhere in the middle pixel, for which two-point Gauss quadrature on each axis stands.
    /// </summary>
    private static double[] Sample(CutoutShape shape, Func<double, double> profile)
    {
        double shift = shape.PixelArcsec / Math.Sqrt(12);
        (double East, double North)[] places = [(shift, shift), (shift, -shift), (-shift, shift), (-shift, -shift)];
        double MeanAt(int pixel) =>
            places.Average(place =>
                profile(double.Hypot(shape.EastArcsec(pixel) - place.East, shape.NorthArcsec(pixel) - place.North))
            );

        return [.. Enumerable.Range(0, shape.PixelCount).Select(MeanAt)];
    }
}
