using System.Runtime.CompilerServices;

namespace StackLf.Numerics.Optimisation;

/// <summary>
/// A log-probability to second order about a point: f(p + δ) ≈ Value + Gradient · δ − ½ δᵀ Curvature δ.
/// The curvature is stored row by row, and only its lower triangle is read.
/// </summary>
internal sealed record Expansion(double Value, double[] Gradient, double[] Curvature)
{
    /// <summary>The sum of the parts, in their order.</summary>
    public static Expansion Total(Expansion[] parts) =>
        new(
            parts.Sum(part => part.Value),
            LaneSums.Total(parts.Select(part => part.Gradient)),
            LaneSums.Total(parts.Select(part => part.Curvature))
        );

    /// <summary>Independent Gaussian priors, up to a constant: −½ Σ ((p − centre) / width)².</summary>
    public static Expansion OfGaussians(double[] parameters, double[] centres, double[] widths)
    {
        int size = parameters.Length;
        double value = 0;
        var gradient = new double[size];
        var curvature = new double[size * size];
        for (int i = 0; i < size; i++)
        {
            double precision = 1 / (widths[i] * widths[i]);
            double distance = parameters[i] - centres[i];
            value -= 0.5 * precision * distance * distance;
            gradient[i] = -precision * distance;
            curvature[(i * size) + i] = precision;
        }

        return new Expansion(value, gradient, curvature);
    }

    /// <summary>Gradient · δ − ½ δᵀ Curvature δ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double GainOver(double[] change)
    {
        double gain = 0;
        for (int i = 0; i < change.Length; i++)
        {
            ReadOnlySpan<double> row = Curvature.AsSpan(i * change.Length, i + 1);
            double bend = LaneSums.Dot(row[..i], change) + (0.5 * row[i] * change[i]);
            gain += change[i] * (Gradient[i] - bend);
        }

        return gain;
    }
}
