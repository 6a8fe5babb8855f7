using System.Runtime.CompilerServices;

namespace StackLf.Inference.Moments;

/// <summary>
/// The working memory of <see cref="InjectionKernel"/>: four numbers for each galaxy of a chunk, and the sums of every
/// σ. It is pinned and aligned to cache lines, since a vector that straddles two costs double.
/// </summary>
internal sealed class InjectionBuffers
{
    /// <summary>
    /// The galaxies taken at a time. The kernel's three arrays and its sums then fit a first-level cache.
    /// </summary>
    public const int Chunk = 1024;

    private const int Lanes = InjectionKernel.Lanes;
    private const int FloatsPerSigma = InjectionKernel.SumsPerSigma * Lanes;
    private const int SumsStart = 4 * Chunk;
    private const int CacheLineBytes = 64;

    private readonly float[] _memory;
    private readonly int _start;
    private readonly int _sumsLength;

    private InjectionBuffers(float[] memory, int start, int sumsLength)
    {
        _memory = memory;
        _start = start;
        _sumsLength = sumsLength;
    }

    public Span<float> A => _memory.AsSpan(_start, Chunk);

    public Span<float> Ratios => _memory.AsSpan(_start + Chunk, Chunk);

    public Span<float> Noise => _memory.AsSpan(_start + (2 * Chunk), Chunk);

    public Span<float> Weights => _memory.AsSpan(_start + (3 * Chunk), Chunk);

    /// <summary>Laid out as [σ][Σa, Σa², Σan][lane].</summary>
    public Span<float> Sums => _memory.AsSpan(_start + SumsStart, _sumsLength);

    public static InjectionBuffers Allocate(int sigmaCount)
    {
        int passes = (sigmaCount + InjectionKernel.SigmasPerPass - 1) / InjectionKernel.SigmasPerPass;
        int sumsLength = passes * InjectionKernel.SigmasPerPass * FloatsPerSigma;
        const int RoomToAlign = CacheLineBytes / sizeof(float);
        float[] memory = GC.AllocateArray<float>(RoomToAlign + SumsStart + sumsLength, pinned: true);
        return new InjectionBuffers(memory, FirstAlignedIndex(memory), sumsLength);
    }

    /// <summary>The lanes of one σ's Σa.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<float> SumOfA(int sigma) => Sums.Slice(sigma * FloatsPerSigma, Lanes);

    /// <summary>The lanes of one σ's Σa².</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<float> SumOfASquared(int sigma) => Sums.Slice((sigma * FloatsPerSigma) + Lanes, Lanes);

    /// <summary>The lanes of one σ's Σan.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<float> SumOfATimesNoise(int sigma) => Sums.Slice((sigma * FloatsPerSigma) + (2 * Lanes), Lanes);

    private static unsafe int FirstAlignedIndex(float[] pinned)
    {
        var address = (nuint)Unsafe.AsPointer(ref pinned[0]);
        int bytesPastLine = (int)(address % CacheLineBytes);
        int bytesToNextLine = (CacheLineBytes - bytesPastLine) % CacheLineBytes;
        return bytesToNextLine / sizeof(float);
    }
}
