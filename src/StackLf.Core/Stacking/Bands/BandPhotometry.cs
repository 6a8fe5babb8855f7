using StackLf.Deblending;
using StackLf.Footprints;
using StackLf.Foundation;
using StackLf.Photometry;
using StackLf.Photometry.Astrometry;

namespace StackLf.Stacking.Bands;

/// <summary>
/// The whole photometry of a catalogue on the maps of one band, with the corrections that are asked for.
/// </summary>
internal static class BandPhotometry
{
    /// <param name="settings">With the preset and the seed settled, and offsets for these maps alone.</param>
    public static PixelPhotometry Measure(
        SurveySky sky,
        OpticalTraits traits,
        IReadOnlyList<SkyMap> maps,
        StackSettings settings,
        RunContext context
    )
    {
        PixelPhotometry photometry = sky.Measure(
            maps,
            [.. maps.Select((_, map) => GivenOffset(map, settings))],
            context
        );
        MapOffset[] offsets = OffsetFitter.Measure(photometry.Galaxies, context);
        foreach ((SurveyMap map, MapOffset offset) in photometry.Maps.Zip(offsets))
        {
            context.Verbose(Describe(map, offset, settings));
        }

        if (settings.CorrectAstrometry && offsets.Any(offset => offset.IsSignificant))
        {
            MapOffset[] applied = Array.ConvertAll(offsets, offset => offset.IsSignificant ? offset : default);
            photometry = sky.Measure(maps, Array.ConvertAll(applied, offset => (offset.East, offset.North)), context);
            offsets = Array.ConvertAll(offsets, offset => offset.IsSignificant ? new(0, 0, offset.Error) : offset);
        }

        var corrector = new PhotometryCorrector(traits, settings.Deblend, settings.UseSizes, settings.RemoveForeground);
        return corrector.Correct(photometry with { OffsetsLeft = offsets }, context);
    }

    /// <summary>Where a map's emission lies, in arcseconds, as -AstrometricOffset gives it.</summary>
    private static (double East, double North) GivenOffset(int map, StackSettings settings) =>
        settings.AstrometricOffset switch
        {
            null => (0, 0),
            [var east, var north] => (east, north),
            var pairs => (pairs[2 * map], pairs[(2 * map) + 1]),
        };

    private static string Describe(SurveyMap map, MapOffset offset, StackSettings settings)
    {
        if (double.IsNaN(offset.Error))
        {
            return $"'{map.Map.Name}': the galaxies are too few or too faint to show an astrometric offset.";
        }

        string use = (offset.IsSignificant, settings.CorrectAstrometry) switch
        {
            (false, _) => "not significant",
            (true, true) => "applied",
            (true, false) => "not applied",
        };
        string beyond = settings.AstrometricOffset is null ? "" : " beyond -AstrometricOffset";
        return Inv($"'{map.Map.Name}': the emission lies {offset.East:0.00} arcsec east and {offset.North:0.00} north")
            + Inv($"{beyond}, ± {offset.Error:0.00}; this is {use}.");
    }
}
