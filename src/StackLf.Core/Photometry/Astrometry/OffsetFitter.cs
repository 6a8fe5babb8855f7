using StackLf.Foundation;

namespace StackLf.Photometry.Astrometry;

/// <summary>
/// Measures one astrometric offset for a whole map. A Gaussian window is laid on every bright galaxy, and all are moved
/// together until the summed first moment of the emission vanishes. Any source that is symmetric on average gives the
/// right answer, whatever its size or beam.
/// </summary>
internal static class OffsetFitter
{
    // In units of the window's σ. Newton's last step is taken unchecked, and leaves an error far below its length.
    private const double LongestStep = 1;
    private const double LastStep = 0.05;
    private const int MostSteps = 12;

    /// <summary>What is left of the map's offset, beyond the one with which the galaxies were placed.</summary>
    public static MapOffset Measure(BeaconSet beacons, RunContext context)
    {
        double sigmaArcsec = Beacon.SigmaOn(beacons.Map.Map);
        WindowMoments[] moments = beacons.Moments;
        double east = 0;
        double north = 0;
        for (int step = 0; step < MostSteps; step++)
        {
            (WindowMoments sum, WindowMoments squares) = beacons.Total(moments);
            double length = double.Hypot(sum.East, sum.North) / sum.Slope;
            double shortening = Math.Min(1, LongestStep / length);
            east += shortening * sum.East / sum.Slope;
            north += shortening * sum.North / sum.Slope;
            if (!(length > LastStep))
            {
                double error = Math.Sqrt((squares.East + squares.North) / 2) / sum.Slope;
                var offset = new MapOffset(sigmaArcsec * east, sigmaArcsec * north, sigmaArcsec * error);
                return sum.IsDetected(squares) ? offset : MapOffset.Unknown;
            }

            moments = beacons.MomentsAt(_ => (east, north), context);
        }

        return MapOffset.Unknown;
    }
}
