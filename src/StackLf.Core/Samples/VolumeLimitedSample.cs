using System.Collections.ObjectModel;
using StackLf.Foundation;
using StackLf.Samples.Counts;
using StackLf.Samples.Groups;

namespace StackLf;

/// <summary>The galaxies of one redshift slice that are bright enough to be seen throughout it.</summary>
public sealed class VolumeLimitedSample : StackLfResult
{
    internal VolumeLimitedSample() { }

    public string Survey => Selection.Survey;

    /// <summary>The subsample's name; empty for the whole catalogue.</summary>
    public string Group => Selection.Group;

    /// <summary>The band of the magnitudes that select the galaxies.</summary>
    public string Band => Selection.Catalog.Band;

    public double ZMin { get; internal init; }

    public double ZMax { get; internal init; }

    public double AbsoluteMagnitudeLimit { get; internal init; }

    /// <summary>The k-correction that set the limit.</summary>
    public double AdverseKCorrection { get; internal init; }

    public int Count { get; internal init; }

    /// <summary>
    /// The error of the count, as a share of it, from the calibration of the redshifts and from the galaxies that have none.
    /// </summary>
    [Since(2)]
    public double CountCalibrationError { get; internal init; }

    /// <summary>
    /// The share of the slice's galaxies that have a usable redshift, and so are among the <see cref="Count"/>. It is 1 in a
    /// file of format 1 or 2.
    /// </summary>
    [Since(3)]
    public double RedshiftCompleteness { get; internal init; } = 1;

    public Preset Preset => Selection.Settings.Preset;

    public double MagnitudeLimit => Selection.Settings.MagnitudeLimit;

    public KCorrectionMethod KCorrection => Selection.Settings.KCorrection;

    public Cosmology Cosmology => Selection.Settings.Cosmology;

    public SampleSelection Selection { get; internal init; } = null!;

    /// <summary>Empty in a result reopened from a file.</summary>
    public ReadOnlyCollection<SampleRow> Rows =>
        Selection.LoadedGalaxies is { } galaxies
            ? new(new ComputedList<SampleRow>(Members.Length, i => new SampleRow(galaxies, Members[i])))
            : [];

    /// <summary>Null for the whole catalogue.</summary>
    [Since(2)]
    internal GroupShares? Shares { get; init; }

    /// <summary>How <see cref="CountCalibrationError"/> varies with M_r. Null without one, and in an older file.</summary>
    [Since(3)]
    internal CountErrorModes? CountModes { get; init; }

    /// <summary>Row numbers in the catalogue, ascending.</summary>
    [NotSaved]
    internal int[] Members { get; init; } = [];

    internal override IEnumerable<StackLfResult> Inputs => [Selection];

    public override string ToString() => Label(Survey, ZMin, ZMax);

    internal static string Label(string survey, double zMin, double zMax) => Inv($"{survey}, z {zMin}-{zMax}");

    /// <summary>The samples' band in letters and digits, fit for any label; empty if they differ in it.</summary>
    internal static string SharedBand(params IEnumerable<VolumeLimitedSample> samples)
    {
        string[] bands = [.. samples.Select(sample => sample.Band).Distinct()];
        return bands.Length == 1 ? string.Concat(bands[0].Where(char.IsLetterOrDigit)) : "";
    }

    /// <summary>M_r or its like; a bare M if the samples differ in their band.</summary>
    internal static string MagnitudeName(IEnumerable<VolumeLimitedSample> samples) =>
        $"M_{SharedBand(samples)}".TrimEnd('_');
}
