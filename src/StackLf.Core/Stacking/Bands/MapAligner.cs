using StackLf.Footprints;
using StackLf.Foundation;
using StackLf.Photometry;
using StackLf.Photometry.Astrometry;

namespace StackLf.Stacking.Bands;

/// <summary>
/// Lays a catalogue on the maps of one band, checks their astrometry, and corrects it if that is asked for.
/// </summary>
/// <param name="settings">With the preset settled, and offsets for these maps alone.</param>
internal sealed class MapAligner(SurveySky sky, StackSettings settings, RunContext context)
{
    /// <summary>Over all maps. At 87 deg² they measure an offset to a twentieth of an arcsecond.</summary>
    private const int BeaconsInAll = 2000;

    private const int LeastBeaconsPerMap = 500;

    /// <summary>For an offset that varies. This reaches r ≈ 19, beyond which galaxies add little.</summary>
    private const double BeaconsPerDeg2 = 250;

    /// <param name="others">The maps of a band that is already aligned, or none.</param>
    public PixelPhotometry Align(IReadOnlyList<SkyMap> maps, SurveyMap[] others)
    {
        PixelPhotometry given = sky.Measure(maps, [.. maps.Select((_, map) => GivenOffset(map))], context);
        MapOffset[] offsets = Measure(given, others);
        foreach ((SkyMap map, MapOffset offset) in maps.Zip(offsets))
        {
            context.Verbose(Describe(map, offset));
        }

        if (!settings.CorrectAstrometry || !offsets.Any(NeedsCorrection))
        {
            return given with { OffsetsLeft = offsets };
        }

        MapAlignment[] alignments = Array.ConvertAll(offsets, offset => new MapAlignment(
            offset.IfSignificant.East,
            offset.IfSignificant.North,
            offset.Variation?.Grid
        ));
        return sky.Measure(maps, alignments, context) with
        {
            OffsetsLeft = Array.ConvertAll(offsets, LeftAfterCorrection),
        };
    }

    private static MapOffset LeftAfterCorrection(MapOffset offset) =>
        NeedsCorrection(offset) ? offset with { East = 0, North = 0 } : offset;

    private static bool NeedsCorrection(MapOffset offset) => offset.IsSignificant || offset.Variation is not null;

    private MapOffset[] Measure(PixelPhotometry photometry, SurveyMap[] others)
    {
        int few = Math.Max(LeastBeaconsPerMap, BeaconsInAll / photometry.Maps.Length);
        double[] areas = [.. photometry.Footprint.Areas];
        BeaconSet?[] brightest = BeaconSet.Of(photometry.Galaxies, _ => few, context);

        // The few brightest galaxies are enough to notice a variation that matters, but not to correct it.
        BeaconSet?[] dense = settings.CorrectAstrometry
            ? BeaconSet.Of(photometry.Galaxies, map => Math.Max(few, (int)(BeaconsPerDeg2 * areas[map])), context)
            : brightest;

        MapOffset MeasureMap(BeaconSet? beacons, int map)
        {
            MapOffset constant = beacons is null ? MapOffset.Unknown : OffsetFitter.Measure(beacons, context);
            var fitter = VariationFitter.For(dense[map], areas[map], constant.IfSignificant, context);
            VariationFitter.Findings found = (settings.CorrectAstrometry ? fitter?.Measure(others) : fitter?.Detect())
                ?? default;
            return constant with { Variation = found.Variation, DarkShare = found.DarkShare };
        }

        return [.. brightest.Select(MeasureMap)];
    }

    /// <summary>Where a map's emission lies, as -AstrometricOffset gives it.</summary>
    private MapAlignment GivenOffset(int map) =>
        settings.AstrometricOffset switch
        {
            null => default,
            [var east, var north] => new(east, north),
            var pairs => new(pairs[2 * map], pairs[(2 * map) + 1]),
        };

    private string Describe(SkyMap map, MapOffset offset)
    {
        string use = settings.CorrectAstrometry ? "applied" : "not applied";
        string variation = offset.Variation is { } varies
            ? Inv($" The offset varies across the map by {varies.Rms:0.00} arcsec rms, which is measured ")
                + Inv($"to {varies.Error:0.00} along either axis and is {use}.")
            : "";
        if (double.IsNaN(offset.Error))
        {
            return $"'{map.Name}': the galaxies are too few or too faint to show one astrometric offset.{variation}";
        }

        string verdict = offset.IsSignificant ? use : "not significant";
        string beyond = settings.AstrometricOffset is null ? "" : " beyond -AstrometricOffset";
        return Inv($"'{map.Name}': the emission lies {offset.East:0.00} arcsec east and {offset.North:0.00} north")
            + Inv($"{beyond}, ± {offset.Error:0.00}; this is {verdict}.{variation}");
    }
}
