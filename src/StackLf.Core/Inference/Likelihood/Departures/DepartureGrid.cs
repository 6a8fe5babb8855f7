using System.Runtime.CompilerServices;
using StackLf.ForwardModel.Parameters;
using StackLf.Inference.Likelihood.Tables;

namespace StackLf.Inference.Likelihood.Departures;

/// <summary>
/// Where the values of a function g(log L, z) stand. It is constant in boxes of 0.2 dex, and linear between knots in
/// redshift. The boxes of the first knot come first.
/// </summary>
/// <param name="FirstStep">Where the first box starts, in steps from log L = 0.</param>
internal sealed record DepartureGrid(KnotAxis Redshifts, int FirstStep, int Boxes)
{
    public const int StepsPerBox = 4;

    public int Count => Redshifts.Count * Boxes;

    public static DepartureGrid Of(SurveyTables tables)
    {
        int[] starts = [.. tables.All.Cells.FirstSteps, .. tables.Some.Cells.FirstSteps];
        int first = starts.Min() / StepsPerBox;
        int last = (starts.Max() + LuminosityWindow.Steps) / StepsPerBox;
        return new DepartureGrid(tables.Knots.Fine.Redshifts, first * StepsPerBox, last - first + 1);
    }

    /// <summary>
    /// Where a cell's window starts among the steps of the knot below its redshift, and the weight of the knot above.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int Start, float Above) PlaceOf(PlaceCells cells, int cell)
    {
        double position = (cells.Places[cell].Redshift - Redshifts.Start) / Redshifts.Step;
        int knot = Math.Clamp((int)position, 0, Redshifts.Count - 2);
        int start = (knot * Boxes * StepsPerBox) + cells.FirstSteps[cell] - FirstStep;
        return (start, (float)Math.Clamp(position - knot, 0, 1));
    }
}
