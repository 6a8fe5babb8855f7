using StackLf.Deblending;
using StackLf.Footprints;
using StackLf.Foundation;
using StackLf.Photometry;

namespace StackLf.Stacking.Bands;

/// <summary>
/// The whole photometry of a catalogue on the maps of one band, with the corrections that are asked for.
/// </summary>
internal static class BandPhotometry
{
    /// <param name="settings">With the preset and the seed settled, and offsets for these maps alone.</param>
    /// <param name="aligned">The maps of the stacked band, if this is another.</param>
    public static PixelPhotometry Measure(
        SurveySky sky,
        OpticalTraits traits,
        IReadOnlyList<SkyMap> maps,
        StackSettings settings,
        SurveyMap[] aligned,
        RunContext context
    )
    {
        PixelPhotometry photometry = new MapAligner(sky, settings, context).Align(maps, aligned);
        var corrector = new PhotometryCorrector(traits, settings.Deblend, settings.UseSizes, settings.RemoveForeground);
        return corrector.Correct(photometry, context);
    }
}
