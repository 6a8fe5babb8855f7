using System.Numerics;
using System.Runtime.CompilerServices;

namespace StackLf.Footprints;

/// <summary>
/// The part of a map's astrometric offset that varies from place to place: a shift in pixels for each cell of a square
/// grid, interpolated linearly between the cells' centres.
/// </summary>
/// <param name="Corner">The pixel coordinates at which the first cell begins.</param>
/// <param name="CellPixels">The side of a cell.</param>
/// <param name="Across">The cells in a row.</param>
/// <param name="Shifts">Per cell, row by row: where the emission lies relative to the galaxies.</param>
internal sealed record ShiftGrid(Vector2 Corner, float CellPixels, int Across, Vector2[] Shifts)
{
    public int Down => Shifts.Length / Across;

    public Vector2 CentreOf(int cell) =>
        Corner + (CellPixels * new Vector2((cell % Across) + 0.5f, (cell / Across) + 0.5f));

    /// <summary>The cell that holds a place, or the nearest one.</summary>
    public int CellOf(Vector2 place)
    {
        Vector2 inCells = (place - Corner) / CellPixels;
        return (Math.Clamp((int)inCells.Y, 0, Down - 1) * Across) + Math.Clamp((int)inCells.X, 0, Across - 1);
    }

    /// <summary>These shifts plus a multiple of others on the same cells.</summary>
    public ShiftGrid Plus(ShiftGrid other, float factor = 1) =>
        this with
        {
            Shifts = [.. Shifts.Select((shift, cell) => shift + (factor * other.Shifts[cell]))],
        };

    public Vector2 MeanWith(double[] weights)
    {
        double total = weights.Sum();
        Vector2 mean = default;
        for (int cell = 0; cell < weights.Length; cell++)
        {
            mean += (float)(weights[cell] / total) * Shifts[cell];
        }

        return mean;
    }

    /// <summary>Beyond the grid, the shift is that of its edge.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector2 At(double x, double y)
    {
        (int left, int right, float across) = Between((float)x - Corner.X, Across);
        (int top, int bottom, float down) = Between((float)y - Corner.Y, Down);
        Vector2 above = Vector2.Lerp(Shifts[(top * Across) + left], Shifts[(top * Across) + right], across);
        Vector2 below = Vector2.Lerp(Shifts[(bottom * Across) + left], Shifts[(bottom * Across) + right], across);
        return Vector2.Lerp(above, below, down);
    }

    /// <summary>The two cells whose centres a distance lies between, and the share of the way to the second.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int First, int Second, float Share) Between(float distance, int cells)
    {
        float place = Math.Clamp((distance / CellPixels) - 0.5f, 0, cells - 1);

        // A NaN becomes the first cell.
        int first = (int)place;
        return (first, Math.Min(first + 1, cells - 1), place - first);
    }
}
