using System.Runtime.CompilerServices;

namespace StackLf.Photometry.Astrometry;

/// <summary>Picks the optically brightest galaxies of each map.</summary>
internal static class BeaconChooser
{
    private const double StepsPerMagnitude = 20;
    private const int Steps = 700;

    /// <summary>For each map, up to the wanted number of catalogue rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static List<int>[] Brightest(PlacedGalaxies galaxies, Func<int, int> wantedOnMap)
    {
        double[] magnitudes = galaxies.Columns.MagnitudeR;
        ushort[] mapOf = galaxies.MapOf;
        var places = new int[galaxies.Maps.Length * Steps];
        for (int row = 0; row < mapOf.Length; row++)
        {
            if (mapOf[row] != PlacedGalaxies.Nowhere)
            {
                places[CellOf(mapOf[row], magnitudes[row])]++;
            }
        }

        var chosen = new List<int>[galaxies.Maps.Length];
        for (int map = 0; map < chosen.Length; map++)
        {
            chosen[map] = [];
            GivePlacesToBrightest(places.AsSpan(map * Steps, Steps), wantedOnMap(map));
        }

        for (int row = 0; row < mapOf.Length; row++)
        {
            if (mapOf[row] != PlacedGalaxies.Nowhere && places[CellOf(mapOf[row], magnitudes[row])] > 0)
            {
                places[CellOf(mapOf[row], magnitudes[row])]--;
                chosen[mapOf[row]].Add(row);
            }
        }

        return chosen;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int CellOf(int map, double magnitude) =>
        (map * Steps) + Math.Clamp((int)(magnitude * StepsPerMagnitude), 0, Steps - 1);

    /// <summary>Turns the counts of galaxies by magnitude into the numbers to take.</summary>
    private static void GivePlacesToBrightest(Span<int> counts, int wanted)
    {
        foreach (ref int count in counts)
        {
            count = Math.Min(count, wanted);
            wanted -= count;
        }
    }
}
