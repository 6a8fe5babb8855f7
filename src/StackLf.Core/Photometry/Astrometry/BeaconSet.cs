using StackLf.Footprints;
using StackLf.Foundation;
using StackLf.Numerics;

namespace StackLf.Photometry.Astrometry;

/// <summary>The brightest galaxies of one map, with their weights and their moments where they were placed.</summary>
/// <param name="Light">
/// Per beacon: its optical flux, capped at 1. The noise of its weighted moments is in proportion.
/// </param>
internal sealed record BeaconSet(
    SurveyMap Map,
    Beacon[] Beacons,
    double[] Light,
    double[] Weights,
    WindowMoments[] Moments
)
{
    /// <summary>Errors come from the scatter among the galaxies, so they need this many.</summary>
    private const int FewestBeacons = 20;

    /// <summary>Brighter galaxies get no more weight than this r gives, since they are large and lopsided.</summary>
    private const double BrightestWeighted = 17.5;

    private const int BeaconsPerBlock = 512;

    /// <summary>For each map, up to so many galaxies; null for a map that has too few with data around them.</summary>
    public static BeaconSet?[] Of(PlacedGalaxies galaxies, Func<int, int> wantedOnMap, RunContext context)
    {
        List<int>[] rows = BeaconChooser.Brightest(galaxies, wantedOnMap);
        return [.. rows.Select((ofMap, map) => Of(galaxies, galaxies.Maps[map], ofMap, context))];
    }

    /// <summary>The moments with each window moved by so many σ east and north.</summary>
    public WindowMoments[] MomentsAt(Func<Beacon, (double East, double North)> shiftOf, RunContext context)
    {
        var moments = new WindowMoments[Beacons.Length];
        context.ForBlocks(moments.Length, BeaconsPerBlock, (start, end) =>
        {
            for (int i = start; i < end; i++)
            {
                (double east, double north) = shiftOf(Beacons[i]);
                moments[i] = Beacons[i].Measure(east, north, out _);
            }
        });
        return moments;
    }

    /// <summary>
    /// The sums of the weighted moments and of their squares, over the windows that have all their data.
    /// </summary>
    public (WindowMoments Sum, WindowMoments Squares) Total(WindowMoments[] moments)
    {
        WindowMoments sum = default;
        WindowMoments squares = default;
        for (int i = 0; i < moments.Length; i++)
        {
            WindowMoments weighted = Weights[i] * moments[i];
            if (double.IsFinite(weighted.East))
            {
                sum += weighted;
                squares += weighted.Squared;
            }
        }

        return (sum, squares);
    }

    private static BeaconSet? Of(PlacedGalaxies galaxies, SurveyMap map, List<int> rows, RunContext context)
    {
        var beacons = new Beacon[rows.Count];
        var scatters = new double[rows.Count];
        var moments = new WindowMoments[rows.Count];
        context.ForBlocks(rows.Count, BeaconsPerBlock, (start, end) =>
        {
            for (int i = start; i < end; i++)
            {
                beacons[i] = Beacon.At(map, galaxies.Direction(rows[i]));
                moments[i] = beacons[i].Measure(0, 0, out scatters[i]);
            }
        });

        double[] usable = Array.FindAll(scatters, scatter => scatter > 0);
        if (usable.Length < FewestBeacons)
        {
            return null;
        }

        // Dividing by the scatter under the window keeps one bright or noisy place from deciding the result.
        double typicalScatter = Statistics.Median(usable);
        var light = new double[rows.Count];
        var weights = new double[rows.Count];
        for (int i = 0; i < weights.Length; i++)
        {
            double fainter = Math.Max(0, galaxies.Columns.MagnitudeR[rows[i]] - BrightestWeighted);
            light[i] = double.Exp10(-Dex.PerMagnitude * fainter);
            weights[i] = light[i] / Math.Max(typicalScatter, scatters[i]);
        }

        return new BeaconSet(map, beacons, light, weights, moments);
    }
}
