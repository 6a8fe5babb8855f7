using System.Numerics;
using StackLf.Footprints;

namespace StackLf.Photometry.Astrometry;

/// <summary>A quantity that the galaxies in each cell of a grid measure together.</summary>
/// <param name="Weights">Per cell: 1 / σ² of its value along either axis; 0 if it has no galaxy.</param>
internal sealed record CellReadings(ShiftGrid Measured, double[] Weights)
{
    /// <summary>
    /// The weighted mean of each cell's readings. Their scatter over the whole grid gives the errors.
    /// </summary>
    /// <param name="axes">How many of a value's two components are in use.</param>
    public static CellReadings Of(ShiftGrid blank, IReadOnlyList<Reading> readings, int axes)
    {
        var shares = new double[blank.Shifts.Length];
        var sums = new Vector2[shares.Length];
        double squares = 0;
        foreach (Reading reading in readings)
        {
            int cell = blank.CellOf(reading.Place);
            shares[cell] += reading.Share;
            sums[cell] += ((float)reading.Share * reading.Expected) + reading.Excess;
            squares += reading.Excess.LengthSquared();
        }

        // The mean over the whole grid has this variance, and a cell's is larger by 1 / its share.
        double variance = squares / axes;
        for (int cell = 0; cell < sums.Length; cell++)
        {
            sums[cell] = shares[cell] > 0 ? sums[cell] / (float)shares[cell] : default;
        }

        return new CellReadings(blank with { Shifts = sums }, Array.ConvertAll(shares, share => share / variance));
    }

    /// <summary>The weighted rms distance of some shifts from their mean.</summary>
    public double Rms(ShiftGrid grid)
    {
        Vector2 mean = grid.MeanWith(Weights);
        double squares = grid.Shifts.Select((shift, cell) => Weights[cell] * (shift - mean).LengthSquared()).Sum();
        return Math.Sqrt(squares / Weights.Sum());
    }

    /// <summary>The rms by which the measured values depart from a model, apart from a constant.</summary>
    public double Misfit(ShiftGrid model) => Rms(Measured.Plus(model, -1));

    /// <summary>The model plus a smoothed copy of what it leaves.</summary>
    public ShiftSmoother.Fit SmoothedAbout(ShiftGrid model)
    {
        ShiftSmoother.Fit fit = new ShiftSmoother(Measured.Plus(model, -1), Weights).Best();
        return fit with { Grid = fit.Grid.Plus(model) };
    }

    /// <summary>What one galaxy measures.</summary>
    /// <param name="Share">Its weight. Those of all galaxies add up to 1.</param>
    /// <param name="Excess">Its value less the expected one, times its share.</param>
    public sealed record Reading(Vector2 Place, double Share, Vector2 Expected, Vector2 Excess);
}
