using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using StackLf.Footprints;
using StackLf.Footprints.Hidden;
using StackLf.Formats;
using StackLf.ForwardModel.Response;
using StackLf.ForwardModel.Response.Discs;
using StackLf.Foundation;
using StackLf.Numerics;
using StackLf.Photometry.Sizes;

namespace StackLf.Deblending;

/// <summary>Paints every catalogued galaxy at its expected flux on a map's grid: Σ_j expected_j · profile_j.</summary>
internal sealed class ModelPainter(SurveyMap laid, int map, MapSources sources, GalaxyDiscs discs, float[] expected)
{
    /// <summary>Each strip of rows is painted by one thread, with the sources in their order.</summary>
    private const int StripHeight = 4 * SurveyMap.Block;

    // In the sources' order, so that memory is read in sequence.
    private readonly DiscSize[] _sizes = Rows.Pick(discs.Sizes, sources.CatalogRows);
    private readonly float[] _fluxes = Rows.Pick(expected, sources.CatalogRows);

    private readonly DiscProfiles _profiles = discs.OnMaps[map].Profiles;

    /// <summary>An image's sum over each block's clear pixels.</summary>
    public static double[] BlockSums(PixelGrid image, ClearSky sky, RunContext context)
    {
        var sums = new double[sky.Map.BlockCount];

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        void SumStrip(int top, int end)
        {
            for (int y = top; y < end; y++)
            {
                for (int left = 0; left < image.Width; left += SurveyMap.Block)
                {
                    int block = sky.Map.BlockOf(left, y);
                    Vector512<float> model = image.SixteenAt(left, y);
                    if (sky.Usable[block] < SurveyMap.PixelsPerBlock)
                    {
                        model = Vector512.AndNot(model, Vector512.IsNaN(sky.UsableInBlock(left, y)));
                    }

                    sums[block] += LaneSums.Total(model);
                }
            }
        }

        context.ForBlocks(image.Height, StripHeight, SumStrip);
        return sums;
    }

    /// <summary>Fills the image.</summary>
    public void Paint(PixelGrid image, RunContext context)
    {
        int farthest = (int)(FarthestArcsec() * laid.Beam.PixelsPerArcsec) + 1;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        void PaintStrip(int top, int end)
        {
            for (int y = top; y < end; y++)
            {
                image.Row(y).Clear();
            }

            (int first, int beyond) = sources.InRows(top - farthest, end + farthest);
            for (int source = first; source < beyond; source++)
            {
                PaintSource(image, source, _fluxes[source], top, end);
            }
        }

        context.ForBlocks(image.Height, StripHeight, PaintStrip, "Modelling " + laid.Map.Name);
    }

    /// <summary>Makes one of the map's sources brighter by a flux in Jy.</summary>
    public void Add(PixelGrid image, int index, float flux) => PaintSource(image, index, flux, 0, image.Height);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private float FarthestArcsec()
    {
        float farthest = 0;
        foreach (DiscSize size in _sizes)
        {
            farthest = float.MaxNative(farthest, _profiles[size.Nearest].EdgeArcsec);
        }

        return farthest;
    }

    /// <summary>Paints the part of a source that lies in some rows, sixteen columns at a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PaintSource(PixelGrid image, int index, float flux, int top, int end)
    {
        MapSource source = sources.All[index];
        RadialProfile profile = _profiles[_sizes[index].Nearest];
        float reach = (float)(profile.EdgeArcsec * laid.Beam.PixelsPerArcsec);
        int left = Math.Max(0, source.X - (int)(reach - source.Dx));
        int right = Math.Min(image.Width - 1, source.X + (int)(reach + source.Dx));
        int firstRow = Math.Max(top, source.Y - (int)(reach - source.Dy));
        int lastRow = Math.Min(end - 1, source.Y + (int)(reach + source.Dy));
        PixelMetric metric = laid.Beam.Metric;
        for (int x = left; x <= right; x += Vector512<float>.Count)
        {
            Vector512<float> dx = Vector512.CreateSequence<float>(x - source.X, 1) - Vector512.Create(source.Dx);
            for (int y = firstRow; y <= lastRow; y++)
            {
                Vector512<float> distancesSquared = metric.DistancesSquared(
                    dx,
                    Vector512.Create(y - source.Y - source.Dy)
                );
                image.AddSixteen(x, y, flux * profile.Roughly(distancesSquared));
            }
        }
    }
}
