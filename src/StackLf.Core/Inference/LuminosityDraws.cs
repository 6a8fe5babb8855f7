using StackLf.Foundation;

namespace StackLf.Inference;

/// <summary>
/// Histograms of a bin's galaxies by log L, one for each repetition. Entry i of a histogram covers log L from
/// (First + i) · Step up to the next step.
/// </summary>
internal sealed class LuminosityDraws
{
    /// <summary>In dex. The default is that of format 1.</summary>
    [Since(2)]
    public double Step { get; init; } = 0.02;

    /// <summary>The lowest step that is kept; those below it are empty in every repetition.</summary>
    public int First { get; init; }

    /// <summary>The number of steps that are kept.</summary>
    public int Width { get; init; }

    /// <summary>The histograms, one after another.</summary>
    public int[] Counts { get; init; } = [];

    public ReadOnlySpan<int> Histogram(int repetition) => Counts.AsSpan(repetition * Width, Width);

    /// <summary>The galaxies of all the repetitions together.</summary>
    public long Total()
    {
        long total = 0;
        foreach (int count in Counts)
        {
            total += count;
        }

        return total;
    }
}
