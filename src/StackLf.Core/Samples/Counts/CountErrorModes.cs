using StackLf.Numerics;

namespace StackLf.Samples.Counts;

/// <summary>
/// The errors that the redshifts leave in a slice's counts, as independent modes. A mode changes ln N by an amount that
/// is linear between knots in M_r. All the slices of a catalogue have the same modes, which ties their errors together.
/// </summary>
internal sealed record CountErrorModes
{
    public const int Knots = 4;

    /// <summary>The M_r of the first knot.</summary>
    public double Brightest { get; init; }

    /// <summary>The M_r of the last knot, which is the slice's limit.</summary>
    public double Faintest { get; init; }

    /// <summary>Mode after mode: what one standard deviation of it adds to ln N at each knot.</summary>
    public double[] Changes { get; init; } = [];

    public int Count() => Changes.Length / Knots;

    public KnotWeight[] KnotsAt(double absoluteMagnitude) =>
        KnotWeight.Around((absoluteMagnitude - Brightest) / (Faintest - Brightest), Knots);

    /// <summary>What one standard deviation of each mode adds to ln N at an M_r.</summary>
    public double[] At(double absoluteMagnitude)
    {
        KnotWeight[] knots = KnotsAt(absoluteMagnitude);
        return [.. Changes.Chunk(Knots).Select(mode => knots.Sum(knot => knot.Weight * mode[knot.Knot]))];
    }
}
