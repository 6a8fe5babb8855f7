using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using StackLf.Footprints;
using StackLf.Formats;

namespace StackLf.Photometry;

/// <summary>
/// How the likelihood weighs a galaxy's nearest pixel and the eight around it. Instrument noise differs from pixel to
/// pixel, so the nine together measure a flux up to twice as well as one. Confusion and filtering make pixels alike,
/// and then the outer ones add little. The weights are (1, a P_side, a P_corner) for the beam P, with the a from 0 to 1
/// that gives the map its least noise. They are scaled so that a point source reads as in its nearest pixel.
/// </summary>
/// <param name="Step">In pixels: how far apart the nine lie.</param>
/// <param name="Weights">Of the centre, of each side and of each corner.</param>
internal sealed record PixelWeights(int Step, Vector3 Weights)
{
    /// <summary>SPIRE's maps have three pixels to a beam. A finer map is read as coarsely.</summary>
    private const double StepsPerBeam = 3;

    private const int Trials = 4;
    private const int MostBlocks = 4000;

    /// <summary>Within a block, pixels this far apart are sampled.</summary>
    private const int SampleSpacing = 8;

    public static PixelWeights CentreAlone { get; } = new(1, Vector3.UnitX);

    /// <summary>Each pixel's offset in steps, and whether it is the centre, a side or a corner.</summary>
    public static (int Across, int Down, Vector3 Kind)[] Nine { get; } =
    [
        (-1, -1, Vector3.UnitZ),
        (0, -1, Vector3.UnitY),
        (1, -1, Vector3.UnitZ),
        (-1, 0, Vector3.UnitY),
        (0, 0, Vector3.UnitX),
        (1, 0, Vector3.UnitY),
        (-1, 1, Vector3.UnitZ),
        (0, 1, Vector3.UnitY),
        (1, 1, Vector3.UnitZ),
    ];

    /// <summary>How many of the nine are centres, sides and corners.</summary>
    private static Vector3 Counts => new(1, 4, 4);

    /// <summary>What a level of 1 in all nine pixels reads as.</summary>
    public float Total => Vector3.Dot(Weights, Counts);

    public static int StepOn(SurveyMap map) =>
        Math.Max(1, (int)Math.Round(map.Map.BeamFwhm * map.Beam.PixelsPerArcsec / StepsPerBeam));

    /// <summary>One of the nine pixels around (x, y). The centre stands in for one that has no data.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (int X, int Y) PixelAt(PixelGrid pixels, int x, int y, int dx, int dy) =>
        float.IsNaN(pixels.At(x + dx, y + dy)) ? (x, y) : (x + dx, y + dy);

    /// <summary>The weights that give the least mean absolute noise, once the backdrop is taken off.</summary>
    public static PixelWeights Choose(RandomPixels randoms, Backdrop backdrop)
    {
        SurveyMap map = randoms.Sky.Map;
        int step = StepOn(map);
        List<Vector3> noise = SampleNoise(randoms, backdrop, step);
        Vector3 beam = MeanBeam(map, step);
        PixelWeights Trial(int trial)
        {
            Vector3 weights = Vector3.Lerp(Vector3.UnitX, beam / beam.X, (float)trial / Trials);
            return new PixelWeights(step, weights * beam.X / Vector3.Dot(weights, Counts * beam));
        }

        return Enumerable
            .Range(0, Trials + 1)
            .Select(Trial)
            .MinBy(trial => noise.Sum(sums => Math.Abs(Vector3.Dot(trial.Weights, sums))))!;
    }

    /// <summary>The weighted map less its model, around sixteen pixels of a row from (left, y) on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Vector512<float> ResidualsAt(PixelGrid pixels, PixelGrid model, int left, int y)
    {
        int width = Vector512<float>.Count + (2 * Step);
        if (left < Step || left - Step + width > pixels.Width || y < Step || y + Step >= pixels.Height)
        {
            return ResidualsBesideGaps(pixels, model, left, y);
        }

        Vector512<float> sum = default;
        for (int down = -1; down <= 1; down++)
        {
            ReadOnlySpan<float> row = pixels.Row(y + (down * Step)).Slice(left - Step, width);
            ReadOnlySpan<float> ofModel = model.Row(y + (down * Step)).Slice(left - Step, width);
            Vector512<float> west = Vector512.Create(row) - Vector512.Create(ofModel);
            Vector512<float> middle = Vector512.Create(row[Step..]) - Vector512.Create(ofModel[Step..]);
            Vector512<float> east = Vector512.Create(row[(2 * Step)..]) - Vector512.Create(ofModel[(2 * Step)..]);
            (float inner, float outer) = down == 0 ? (Weights.X, Weights.Y) : (Weights.Y, Weights.Z);
            sum += (inner * middle) + (outer * (west + east));
        }

        return Vector512.EqualsAll(sum, sum) ? sum : ResidualsBesideGaps(pixels, model, left, y);
    }

    /// <summary>The same, where the centre must stand in for some pixels that have no data.</summary>
    private Vector512<float> ResidualsBesideGaps(PixelGrid pixels, PixelGrid model, int left, int y)
    {
        Vector512<float> centre = pixels.SixteenAt(left, y) - model.SixteenAt(left, y);
        Vector512<float> sum = default;
        foreach ((int across, int down, Vector3 kind) in Nine)
        {
            Vector512<float> residuals = PlainResiduals(pixels, model, left + (across * Step), y + (down * Step));
            float weight = Vector3.Dot(Weights, kind);
            sum += weight * Vector512.ConditionalSelect(Vector512.IsNaN(residuals), centre, residuals);
        }

        return sum;
    }

    /// <summary>NaN off the map.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<float> PlainResiduals(PixelGrid pixels, PixelGrid model, int left, int y) =>
        (uint)left < (uint)pixels.Width && (uint)y < (uint)pixels.Height
            ? pixels.SixteenAt(left, y) - model.SixteenAt(left, y)
            : ResidualsAtRim(pixels, model, left, y);

    private static Vector512<float> ResidualsAtRim(PixelGrid pixels, PixelGrid model, int left, int y)
    {
        Span<float> residuals = stackalloc float[Vector512<float>.Count];
        for (int i = 0; i < residuals.Length; i++)
        {
            residuals[i] = pixels.At(left + i, y) - model.At(left + i, y);
        }

        return Vector512.Create<float>(residuals);
    }

    /// <summary>What the centre, a side and a corner see of a point source, wherever in the centre it lies.</summary>
    private static Vector3 MeanBeam(SurveyMap map, int step)
    {
        // Two-point Gauss-Legendre quadrature along each axis.
        double node = 0.5 / Math.Sqrt(3);
        double[] offsets = [-node, node];
        float MeanAt(int x, int y) =>
            (float)offsets.SelectMany(_ => offsets, (dx, dy) => map.Beam.At(x + dx, y + dy)).Average();

        return new Vector3((float)map.Beam.MeanResponse, MeanAt(step, 0), MeanAt(step, step));
    }

    /// <summary>The sums of centre, sides and corners of empty sky.</summary>
    private static List<Vector3> SampleNoise(RandomPixels randoms, Backdrop backdrop, int step)
    {
        SurveyMap map = randoms.Sky.Map;
        Vector3 SumsAt(int x, int y)
        {
            Vector3 sums = (float)-(randoms.Offset + backdrop.LevelAt(x, y)) * Counts;
            foreach ((int across, int down, Vector3 kind) in Nine)
            {
                (int atX, int atY) = PixelAt(map.Map.Pixels, x, y, across * step, down * step);
                sums += kind * (map.Map.Pixels[atX, atY] - backdrop.CrowdingAt(atX, atY));
            }

            return sums;
        }

        List<Vector3> noise = [];
        for (int i = 0; i < randoms.Blocks.Length; i += 1 + (randoms.Blocks.Length / MostBlocks))
        {
            int left = map.LeftOf(randoms.Blocks[i]);
            int top = map.TopOf(randoms.Blocks[i]);
            for (int y = top + (SampleSpacing / 2); y < top + SurveyMap.Block; y += SampleSpacing)
            {
                for (int x = left + (SampleSpacing / 2); x < left + SurveyMap.Block; x += SampleSpacing)
                {
                    if (!float.IsNaN(randoms.Sky.UsableAt(x, y)))
                    {
                        noise.Add(SumsAt(x, y));
                    }
                }
            }
        }

        return noise;
    }
}
