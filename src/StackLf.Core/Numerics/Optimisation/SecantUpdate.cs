namespace StackLf.Numerics.Optimisation;

/// <summary>
/// Corrects an approximate curvature B by what a step s has shown: that the gradient falls by y along it. The update of
/// Broyden, Fletcher, Goldfarb and Shanno makes B s = y, and keeps B positive:
/// <code>B ← B − (B s)(B s)ᵀ / (sᵀ B s) + y yᵀ / (sᵀ y)</code>
/// </summary>
internal static class SecantUpdate
{
    /// <summary>Changes the lower triangle of B. A step along which the function is not concave changes nothing.</summary>
    public static void Apply(double[] curvature, double[] step, double[] fallOfGradient)
    {
        int size = step.Length;
        var foreseen = new double[size];
        for (int i = 0; i < size; i++)
        {
            ReadOnlySpan<double> row = curvature.AsSpan(i * size, i + 1);
            foreseen[i] += LaneSums.Dot(row, step);
            LaneSums.AddMultiple(foreseen, step[i], row[..i]);
        }

        double foreseenAlong = LaneSums.Dot(step, foreseen);
        double foundAlong = LaneSums.Dot(step, fallOfGradient);
        if (!(foreseenAlong > 0 && foundAlong > 0))
        {
            return;
        }

        for (int i = 0; i < size; i++)
        {
            Span<double> row = curvature.AsSpan(i * size, i + 1);
            LaneSums.AddMultiple(row, -foreseen[i] / foreseenAlong, foreseen.AsSpan(0, i + 1));
            LaneSums.AddMultiple(row, fallOfGradient[i] / foundAlong, fallOfGradient.AsSpan(0, i + 1));
        }
    }
}
