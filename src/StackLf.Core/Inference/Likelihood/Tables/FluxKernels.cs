using System.Runtime.CompilerServices;
using StackLf.ForwardModel.Noise;
using StackLf.Foundation;
using StackLf.Numerics;

namespace StackLf.Inference.Likelihood.Tables;

/// <summary>
/// For each kind of pixel (its class of noise and its bin of flux): the chance of that pixel as a function of the
/// flux s that the galaxy puts into it, averaged over each step of a <see cref="LuminosityWindow"/>.
/// </summary>
/// <remarks>
/// A galaxy's distance shifts its window along log s by any amount. Each kernel is therefore kept at five phases,
/// 0.01 dex apart, so that every shift finds its window as one run of the table.
/// </remarks>
internal sealed class FluxKernels
{
    private const int Phases = 5;
    private const double FineStep = LuminosityWindow.Step / Phases;

    // log10 s, in units of the noise. Below the lowest a source changes no pixel, and the highest is beyond the last
    // bin.
    private const double LowestLog = -4;
    private const double HighestLog = 4;
    private const int FinePoints = (int)(((HighestLog - LowestLog) / FineStep) + 0.5);

    // A whole window fits below the lowest flux, and above the highest.
    private const int Margin = LuminosityWindow.Steps;
    private const int StepsPerPhase = (FinePoints / Phases) + (2 * Margin);
    private const int KernelLength = Phases * StepsPerPhase;

    /// <summary>Any pixel has this chance whatever the model says, so that one artefact cannot pull the fit.</summary>
    private const double Floor = 2e-8;

    private static readonly double[] Fluxes =
    [
        .. Enumerable.Range(0, FinePoints).Select(i => double.Exp10(LowestLog + ((i + 0.5) * FineStep))),
    ];

    private readonly NoiseDistributions _noise;

    /// <summary>The kinds that have a kernel, in order.</summary>
    private readonly int[] _kinds;

    private readonly int[] _startOfKind;

    private FluxKernels(NoiseDistributions noise, int[] kinds)
    {
        _noise = noise;
        _kinds = kinds;
        _startOfKind = new int[noise.Classes * FluxBins.Count];
        for (int i = 0; i < kinds.Length; i++)
        {
            _startOfKind[kinds[i]] = i * KernelLength;
        }

        Chances = LargeArray.Of<float>(kinds.Length * KernelLength);
        Fainter = LargeArray.Of<float>(kinds.Length * KernelLength);
    }

    /// <summary>The chance of a pixel's own bin.</summary>
    public float[] Chances { get; }

    /// <summary>The chance of any fainter bin, laid out alike.</summary>
    public float[] Fainter { get; }

    public static int KindOf(int noiseClass, double flux) => (noiseClass * FluxBins.Count) + FluxBins.BinOf(flux);

    /// <summary>The kernels of the given kinds of pixel.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static FluxKernels Of(NoiseDistributions noise, ReadOnlySpan<int> kinds, RunContext context)
    {
        var isUsed = new bool[noise.Classes * FluxBins.Count];
        foreach (int kind in kinds)
        {
            isUsed[kind] = true;
        }

        var kernels = new FluxKernels(noise, Array.FindAll(Rows.All(isUsed.Length), kind => isUsed[kind]));
        context.For(FluxBins.Count, kernels.TabulateBin);
        return kernels;
    }

    /// <summary>
    /// Where in the tables a window starts whose lowest luminosity gives the flux 10^<paramref name="logFlux"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int WindowStart(int kind, double logFlux)
    {
        const int Last = (FinePoints + (Margin * Phases)) - 1;
        double position = ((logFlux - LowestLog) * (1 / FineStep)) + (Margin * Phases) + 0.5;
        int fine = Math.Clamp((int)position, 0, Last);
        (int step, int phase) = Math.DivRem(fine, Phases);
        return _startOfKind[kind] + (phase * StepsPerPhase) + step;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AverageOverSteps(ReadOnlySpan<double> fine, Span<float> kernel)
    {
        for (int phase = 0; phase < Phases; phase++)
        {
            Span<float> steps = kernel.Slice(phase * StepsPerPhase, StepsPerPhase);
            steps[..(Margin - 1)].Fill((float)fine[0]);
            steps[^Margin..].Fill((float)fine[^1]);
            for (int step = Margin - 1; step < StepsPerPhase - Margin; step++)
            {
                int first = ((step - Margin) * Phases) + phase;
                double sum = 0;
                for (int i = first; i < first + Phases; i++)
                {
                    sum += fine[Math.Clamp(i, 0, FinePoints - 1)];
                }

                steps[step] = (float)(sum / Phases);
            }
        }
    }

    /// <summary>The kernels of one bin of flux. What the noise must be is the same in all its classes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TabulateBin(int bin)
    {
        double bottom = FluxBins.LowerEdge(bin);
        double top = FluxBins.LowerEdge(bin + 1);
        Span<double> toBottom = stackalloc double[FinePoints];
        Span<double> toTop = stackalloc double[FinePoints];
        for (int i = 0; i < FinePoints; i++)
        {
            toBottom[i] = NoiseDistributions.PositionOf(bottom - Fluxes[i]);
            toTop[i] = NoiseDistributions.PositionOf(top - Fluxes[i]);
        }

        Span<double> chances = stackalloc double[FinePoints];
        Span<double> fainter = stackalloc double[FinePoints];
        foreach (int kind in _kinds)
        {
            (int noiseClass, int ownBin) = Math.DivRem(kind, FluxBins.Count);
            if (ownBin != bin)
            {
                continue;
            }

            for (int i = 0; i < FinePoints; i++)
            {
                fainter[i] = _noise.BelowPosition(noiseClass, toBottom[i]);
                chances[i] = double.MaxNative(0, _noise.BelowPosition(noiseClass, toTop[i]) - fainter[i]) + Floor;
            }

            AverageOverSteps(chances, Chances.AsSpan(_startOfKind[kind], KernelLength));
            AverageOverSteps(fainter, Fainter.AsSpan(_startOfKind[kind], KernelLength));
        }
    }
}
