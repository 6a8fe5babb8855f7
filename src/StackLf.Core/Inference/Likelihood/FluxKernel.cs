using System.Numerics;
using System.Runtime.CompilerServices;

namespace StackLf;

/// <summary>
/// The chance that a pixel falls in one flux bin, for one class of noise: given a galaxy's true flux s, and given that
/// log10 s is normal with mean m and width σ. Fluxes are in units of the noise. Both are tables, so a galaxy costs a look-up.
/// </summary>
internal sealed class FluxKernel
{
    public const double LowestLog = -4, HighestLog = 5, FineStep = 0.01, SmallestSigma = 0.06, LargestSigma = 1.5;
    public const int FinePoints = 901;
    private const int Coarsening = 4, MeanPoints = ((FinePoints - 1) / Coarsening) + 1, SigmaPoints = 20, Padding = 160;
    private const double MeanStep = Coarsening * FineStep;

    /// <summary>Any pixel has this chance whatever the model says, so that one artefact cannot pull the fit.</summary>
    private const double Floor = 2e-8;
    private static readonly double LogSmallestSigma = Math.Log(SmallestSigma), SigmaStep = Math.Log(LargestSigma / SmallestSigma) / (SigmaPoints - 3);
    private static readonly float[][] Gaussians = [.. Enumerable.Range(0, SigmaPoints).Select(Gaussian)];
    private readonly float[] _given = new float[FinePoints];
    private float[]? _logTable;

    public FluxKernel(SkyScene scene, int noiseClass, int bin)
    {
        (double low, double high) = (SkyScene.Edge(bin), SkyScene.Edge(bin + 1));
        for (int i = 0; i < FinePoints; i++)
        {
            double flux = double.Exp10(LowestLog + (i * FineStep));
            _given[i] = (float)(Math.Max(0, scene.Cdf(noiseClass, high - flux) - scene.Cdf(noiseClass, low - flux)) + Floor);
        }

        Peak = _given.Max();
    }

    /// <summary>The largest chance that any true flux gives.</summary>
    public double Peak { get; }

    /// <summary>The chance for each of the fine steps of log10 s.</summary>
    public ReadOnlySpan<float> Given => _given;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double GivenLog(double logFlux) => _given[Math.Clamp((int)(((logFlux - LowestLog) / FineStep) + 0.5), 0, FinePoints - 1)];

    /// <summary>The log of the chance, with its slopes in m and ln σ: linear in m, and Catmull-Rom in ln σ, which all galaxies share and so must be smooth.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double Log, double ByMean, double ByLogSigma) Marginal(double mean, double logSigma)
    {
        float[] table = _logTable ?? Tabulate();
        double x = Math.Min(Math.Max((mean - LowestLog) * (1 / MeanStep), 0), MeanPoints - 1.001), y = Math.Min(Math.Max((logSigma - LogSmallestSigma) / SigmaStep, 0), SigmaPoints - 3.001);
        int i = (int)x, j = (int)y;
        float t = (float)(y - j);
        Vector4 below = new(table.AsSpan((i * SigmaPoints) + j)), change = new Vector4(table.AsSpan(((i + 1) * SigmaPoints) + j)) - below, row = below + ((float)(x - i) * change);
        Vector4 cubic = new(-0.5f, 1.5f, -1.5f, 0.5f), square = new(1, -2.5f, 2, -0.5f), linear = new(-0.5f, 0, 0.5f, 0);
        Vector4 weights = (((((cubic * t) + square) * t) + linear) * t) + Vector4.UnitY, slopes = (((3 * t * cubic) + (2 * square)) * t) + linear;
        return (Vector4.Dot(weights, row), Vector4.Dot(weights, change) * (1 / MeanStep), Vector4.Dot(slopes, row) / SigmaStep);
    }

    // Each coarse step already spreads its content over its width, so the Gaussian is narrowed by as much.
    private static float[] Gaussian(int index)
    {
        double sigma = Math.Exp(LogSmallestSigma + ((index - 1) * SigmaStep)) / MeanStep, variance = (sigma * sigma) - (1 / 12.0);
        int reach = Math.Min(Padding, (int)(6 * sigma) + 1);
        double[] weights = [.. Enumerable.Range(-reach, (2 * reach) + 1).Select(d => Math.Exp(-0.5 * d * d / variance))];
        double total = weights.Sum();
        return [.. weights.Select(w => (float)(w / total))];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private float[] Tabulate()
    {
        int rounded = (MeanPoints + 15) / 16 * 16;
        var coarse = new float[rounded + (2 * Padding)];
        for (int i = 0; i < coarse.Length; i++)
        {
            float At(int offset) => _given[Math.Clamp(((i - Padding) * Coarsening) + offset, 0, FinePoints - 1)];
            coarse[i] = ((0.5f * (At(-2) + At(2))) + At(-1) + At(0) + At(1)) / Coarsening;
        }

        float[] table = new float[MeanPoints * SigmaPoints], smoothed = new float[rounded];
        for (int s = 0; s < SigmaPoints; s++)
        {
            float[] gaussian = Gaussians[s];
            for (int m = 0; m < rounded; m += Vector<float>.Count)
            {
                Vector<float> sum = default;
                for (int d = 0; d < gaussian.Length; d++)
                {
                    sum += new Vector<float>(coarse, Padding + m + d - (gaussian.Length / 2)) * gaussian[d];
                }

                sum.CopyTo(smoothed, m);
            }

            for (int m = 0; m < MeanPoints; m++)
            {
                table[(m * SigmaPoints) + s] = MathF.Log(smoothed[m]);
            }
        }

        return _logTable = table;
    }
}

/// <summary>The kernels of a scene, each made when first needed. Two threads may both make one; they get the same.</summary>
internal sealed class FluxKernels(SkyScene scene)
{
    private readonly FluxKernel?[] _kernels = new FluxKernel[scene.Classes * SkyScene.FluxBins];

    public FluxKernel this[int noiseClass, int bin] => _kernels[(noiseClass * SkyScene.FluxBins) + bin] ??= new FluxKernel(scene, noiseClass, bin);
}
