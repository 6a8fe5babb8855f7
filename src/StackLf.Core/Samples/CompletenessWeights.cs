using StackLf.Numerics;

namespace StackLf.Samples;

/// <summary>How many galaxies each of some catalogued ones stands for.</summary>
/// <param name="Values">Null if the catalogue has no weights.</param>
internal sealed record CompletenessWeights(double[]? Values)
{
    public double Mean => Values is { Length: > 0 } ? Values.Average() : 1;

    /// <summary>√(⟨w²⟩ / ⟨w⟩²): how much less sure a weighted mean is than a plain one.</summary>
    public double ErrorFactor => Values is { Length: > 0 } ? Math.Sqrt(Values.Average(w => w * w)) / Mean : 1;

    public static CompletenessWeights Of(float[]? ofRows, IEnumerable<int> rows) =>
        new(ofRows is null ? null : [.. rows.Select(row => (double)ofRows[row])]);

    /// <summary>The weighted mean and standard deviation of one value for each galaxy.</summary>
    public (double Mean, double Deviation) Moments(float[] values)
    {
        if (Values is null)
        {
            return LaneSums.Moments(LaneSums.Powers(values), values.Length);
        }

        double sum = values.Zip(Values, (value, weight) => weight * value).Sum();
        double squares = values.Zip(Values, (value, weight) => weight * value * value).Sum();
        return LaneSums.Moments((sum / Mean, squares / Mean), values.Length);
    }
}
