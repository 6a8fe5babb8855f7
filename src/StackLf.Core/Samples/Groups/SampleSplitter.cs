using StackLf.Foundation;

namespace StackLf.Samples.Groups;

/// <summary>
/// Parts a catalogue's slices into subsamples. Each keeps the whole catalogue's limits, and the whole catalogue still
/// traces the footprint and is deblended.
/// </summary>
internal static class SampleSplitter
{
    /// <summary>The slices of the first group, then those of the next. Without groups, those that were given.</summary>
    public static List<VolumeLimitedSample> Split(
        List<VolumeLimitedSample> slices,
        SampleSettings settings,
        RunContext context
    )
    {
        SampleSelection whole = slices[0].Selection;
        if (!settings.HasGroups)
        {
            return slices;
        }

        SortedGroups groups = GroupSorter.Sort(whole, settings, new SampleColumns(whole, context));
        int[] inSlices = [.. slices.SelectMany(slice => slice.Members)];
        int[] counts = Array.ConvertAll(groups.Members, members =>
            inSlices.Count(row => members.HoldsAdopted(row, whole.Galaxies))
        );
        int lacking = inSlices.Count(row => groups.Lacking[row]);
        if (counts.Sum() == 0)
        {
            throw NoneSelected(whole, settings, lacking);
        }

        List<VolumeLimitedSample> samples = [];
        foreach ((int group, GroupMembers members) in groups.Members.Index())
        {
            RejectionDictionary rejected = new([
                new("NotSelected", Math.Max(0, inSlices.Length - counts[group] - lacking)),
                new("MissingValue", lacking),
            ]);
            SampleSelection selection = whole.Subsample(
                settings,
                groups.Names[group],
                members,
                rejected,
                Doubts(whole, settings, lacking)
            );
            context.Verbose(Inv($"'{selection}': {counts[group]:N0} of the slices' {inSlices.Length:N0} galaxies."));
            samples.AddRange(slices.Select(slice => Cut(slice, selection, members)));
        }

        return samples;
    }

    private static VolumeLimitedSample Cut(VolumeLimitedSample slice, SampleSelection selection, GroupMembers members)
    {
        int[] rows = Array.FindAll(slice.Members, row => members.HoldsAdopted(row, selection.Galaxies));
        string label = VolumeLimitedSample.Label(selection.Survey, slice.ZMin, slice.ZMax);
        bool isEmptied = rows.Length == 0 && slice.Count > 0;
        return new VolumeLimitedSample
        {
            Selection = selection,
            ZMin = slice.ZMin,
            ZMax = slice.ZMax,
            AbsoluteMagnitudeLimit = slice.AbsoluteMagnitudeLimit,
            AdverseKCorrection = slice.AdverseKCorrection,
            Count = rows.Length,
            CountCalibrationError = slice.CountCalibrationError,
            CountModes = slice.CountModes,
            RedshiftCompleteness = slice.RedshiftCompleteness,
            Shares = GroupShares.Of(slice, members),
            Members = rows,
            Raised = isEmptied
                ? [new Caveat("EmptySlice", $"{label}: no galaxy of this slice is in the group.")]
                : slice.Raised,
        };
    }

    private static IEnumerable<Caveat> Doubts(SampleSelection whole, SampleSettings settings, int lacking)
    {
        if (lacking > 0)
        {
            yield return new Caveat(
                "MissingValues",
                $"'{whole}': {Counted(lacking, "galaxy", "galaxies")} of the slices lack a value for {Formulas(settings)}, and are in no "
                    + "group, so the groups' functions are low by their share. `$null -eq $_.column` selects them."
            );
        }
    }

    private static StackLfException NoneSelected(SampleSelection whole, SampleSettings settings, int lacking) =>
        new(
            ErrorKind.NoData,
            Inv(
                $"No galaxy in the slices of '{whole}' is selected by {Formulas(settings)}; {lacking:N0} lack a value. "
            ) + "Check the values and their unit with $catalog.Rows | Select-Object -First 5."
        );

    private static string Formulas(SampleSettings settings) =>
        string.Join(" and ", settings.Formulas.Select(formula => $"'{formula.Label}'"));
}
