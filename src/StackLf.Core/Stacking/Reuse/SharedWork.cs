using System.Runtime.CompilerServices;
using StackLf.Foundation;
using StackLf.Foundation.Running;
using StackLf.Samples;
using StackLf.Stacking.Spectra;

namespace StackLf.Stacking.Reuse;

/// <summary>
/// The work that subsamples and variants of one catalogue share: its slices, and its photometry on the maps. It is done
/// once, and found again while a result that was made from it is in memory, or the catalogue is the latest in use.
/// </summary>
internal static class SharedWork
{
    private static readonly Memo<Slicing> Slicings = new(slicing => slicing.Slices[0].Selection);
    private static readonly Memo<Measurement> Measurements = new(measurement => measurement.Sky.Stacked);

    /// <summary>Holds the latest work for as long as its catalogue is held: one survey's worth at most.</summary>
    private static readonly ConditionalWeakTable<GalaxyCatalog, object> Latest = [];

    /// <summary>The slices of the whole catalogue, whatever subsamples are asked for.</summary>
    public static List<VolumeLimitedSample> Slices(GalaxyCatalog catalog, SampleSettings settings, RunContext context)
    {
        settings.Validate();
        SampleSettings ofWhole = settings.WithoutGroups();
        bool Serves(Slicing earlier) =>
            earlier.Slices[0].Selection.Catalog == catalog
            && SameInputs.Settings(earlier.Settings, ofWhole)
            && SameInputs.Files(earlier.Slices[0].Selection.TemplateFiles);

        Slicing Slice(RunContext noted)
        {
            Latest.Clear();
            var made = new Slicing(ofWhole, SampleBuilder.Slice(catalog, ofWhole, noted));
            SameInputs.NoteContents(made.Slices[0].Selection.TemplateFiles);
            Latest.AddOrUpdate(catalog, made);
            return made;
        }

        string note = $"'{catalog.Name}': the slices were cut before with these settings, and serve again.";
        return [.. Slicings.GetOrMake(Serves, Slice, note, context).Slices];
    }

    /// <summary>The whole catalogue on the maps.</summary>
    public static MeasuredSky Sky(
        SampleSelection whole,
        IReadOnlyList<SkyMap> maps,
        StackSettings given,
        RunContext context
    )
    {
        (StackSettings settings, SurveyBands bands) = FieldBuilder.Settle(given, whole.Settings, maps);
        bool Serves(Measurement earlier) =>
            earlier.Sky.Stacked.Selection == whole
            && earlier.Sky.Bands.Bands[0].Wavelength == bands.Bands[0].Wavelength
            && SameInputs.Settings(earlier.Sky.Settings.OfPhotometry(), settings.OfPhotometry())
            && SameInputs.Files(earlier.Sky.MaskSources)
            && SameInputs.Maps(earlier.Maps, maps);

        Measurement Measure(RunContext noted)
        {
            Latest.Clear();
            var made = new Measurement([.. maps], FieldBuilder.Measure(whole, maps, settings, bands, noted));
            SameInputs.NoteContents([.. made.Sky.MaskSources, .. maps.SelectMany(SameInputs.SideFilesOf)]);
            Latest.AddOrUpdate(whole.Catalog, made);
            return made;
        }

        string note = $"'{whole.Survey}': the photometry was measured before on these maps, and serves again.";
        return Measurements.GetOrMake(Serves, Measure, note, context).Sky.Under(settings);
    }

    /// <param name="Settings">As they were given.</param>
    private sealed record Slicing(SampleSettings Settings, List<VolumeLimitedSample> Slices);

    /// <param name="Maps">In the order in which they were given.</param>
    private sealed record Measurement(SkyMap[] Maps, MeasuredSky Sky);
}
