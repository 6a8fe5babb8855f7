namespace StackLf.Numerics;

/// <summary>One of some evenly spaced knots, and its weight in a function that is linear between them.</summary>
internal readonly record struct KnotWeight(int Knot, double Weight)
{
    /// <summary>The knots on either side of a place. Beyond the first and the last, the function is level.</summary>
    /// <param name="along">0 at the first knot and 1 at the last.</param>
    public static KnotWeight[] Around(double along, int knots)
    {
        if (knots == 1)
        {
            return [new KnotWeight(0, 1)];
        }

        double position = Math.Clamp(along, 0, 1) * (knots - 1);
        int knot = Math.Min((int)position, knots - 2);
        return [new KnotWeight(knot, knot + 1 - position), new KnotWeight(knot + 1, position - knot)];
    }
}
