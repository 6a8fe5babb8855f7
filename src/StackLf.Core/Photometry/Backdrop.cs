using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using StackLf.Footprints;
using StackLf.Footprints.Hidden;
using StackLf.Formats;

namespace StackLf.Photometry;

/// <summary>
/// What is known to lie in one map's pixels, in Jy/beam: the expected flux of the catalogued galaxies, the foreground,
/// or both. It is taken off galaxies and random positions alike, and the map itself is never changed.
/// </summary>
/// <param name="Model">Every catalogued galaxy: at its fitted flux if it is bright, else at its expected one.</param>
/// <param name="Mean">Of both together over the random positions' sky. The map's offset already holds it.</param>
internal sealed record Backdrop(PixelGrid? Model, Foreground? Foreground, double Mean)
{
    public static Backdrop None { get; } = new(null, null, 0);

    /// <summary>The mean of the model alone.</summary>
    public double MeanModel { get; private init; }

    /// <summary>The standard deviation of the foreground over the random positions' sky.</summary>
    public double ForegroundRms { get; private init; }

    /// <summary>How the likelihood weighs the pixels around a position.</summary>
    public PixelWeights Weights { get; private init; } = PixelWeights.CentreAlone;

    /// <param name="modelSums">Per block: the model's sum over the clear pixels. Null without a model.</param>
    public static Backdrop Of(
        PixelPhotometry photometry,
        int map,
        PixelGrid? model,
        double[]? modelSums,
        bool withForeground
    )
    {
        ClearSky sky = photometry.Randoms[map].Sky;
        int[] blocks = photometry.Footprint.RandomBlocks(map);
        double pixels = Math.Max(1, blocks.Sum(block => (double)sky.Usable[block]));
        double meanModel = modelSums is null ? 0 : blocks.Sum(block => modelSums[block]) / pixels;
        if (!withForeground)
        {
            return new Backdrop(model, null, meanModel) { MeanModel = meanModel };
        }

        double zero = photometry.Randoms[map].Offset - meanModel;
        double[] known = modelSums is null
            ? new double[sky.Map.BlockCount]
            : Filled(photometry, map, modelSums, meanModel);
        double[] residuals = [.. sky.Sums.Select((sum, block) => sum - known[block] - (sky.Usable[block] * zero))];
        var foreground = Foreground.Fit(sky, residuals);

        double InPixels(int block) => sky.Usable[block] * (double)foreground.InBlock(block);
        double mean = blocks.Sum(InPixels) / pixels;
        double meanSquare = blocks.Sum(block => InPixels(block) * foreground.InBlock(block)) / pixels;
        return new Backdrop(model, foreground, meanModel + mean)
        {
            MeanModel = meanModel,
            ForegroundRms = Math.Sqrt(Math.Max(0, meanSquare - (mean * mean))),
        };
    }

    /// <summary>
    /// The model's sums, with its mean standing in where the catalogue has no coverage. The galaxies there would
    /// otherwise pass for foreground, and be taken off the catalogue's rim.
    /// </summary>
    public static double[] Filled(PixelPhotometry photometry, int map, double[] modelSums, double meanModel)
    {
        short[] usable = photometry.Randoms[map].Sky.Usable;
        double Uncovered(int block) => usable[block] * (1 - photometry.Footprint.Share(map, block));
        return [.. modelSums.Select((sum, block) => sum + (meanModel * Uncovered(block)))];
    }

    /// <summary>This backdrop, with the weights that suit the noise that it leaves.</summary>
    public Backdrop Weighted(RandomPixels randoms) => this with { Weights = PixelWeights.Choose(randoms, this) };

    /// <summary>The flux that catalogued galaxies are expected to put into a pixel.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float CrowdingAt(int x, int y) => Model is null ? 0 : Model[x, y];

    /// <summary>What to take off a pixel beside the map's offset and the crowding.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double LevelAt(int x, int y) => (Foreground is null ? 0 : Foreground.At(x, y)) - Mean;

    /// <summary>The same for the row of a block that starts at (left, y).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector512<float> LevelsAt(int left, int y) =>
        (Foreground is null ? default : Foreground.AlongBlock(left, y)) - Vector512.Create((float)Mean);
}
