using StackLf.ForwardModel.Redshifts;
using StackLf.ForwardModel.Redshifts.Calibration;

namespace StackLf.Samples.Counts;

/// <summary>The galaxies of a range of redshift that are brighter than some M_r.</summary>
internal readonly record struct CountRegion(double ZMin, double ZMax, double AbsoluteMagnitude)
{
    /// <summary>The share of a box's galaxies that lie in the region, times a weight that depends on their M_r.</summary>
    public double WeightOf(MagnitudeRedshiftBox box, DimmingCurve dimming, Func<double, double> weightAt)
    {
        (double low, double high) = (Math.Max(ZMin, box.ZMin), Math.Min(ZMax, box.ZMax));
        if (high <= low)
        {
            return 0;
        }

        double dimmed = dimming.At((low + high) / 2);
        double faintest = Math.Min(box.Faint, AbsoluteMagnitude + dimmed);
        double inRedshift = (high - low) / (box.ZMax - box.ZMin);
        double inMagnitude = (faintest - box.Bright) / (box.Faint - box.Bright);
        return inMagnitude > 0 ? inRedshift * inMagnitude * weightAt(((box.Bright + faintest) / 2) - dimmed) : 0;
    }
}
