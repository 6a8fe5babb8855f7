using System.Runtime.CompilerServices;
using StackLf.Catalogs;
using StackLf.Distances;
using StackLf.Foundation;
using StackLf.Numerics;
using StackLf.Samples.Counts;
using StackLf.Samples.Groups;
using StackLf.Samples.KCorrections;
using StackLf.Samples.Redshifts;

namespace StackLf.Samples;

/// <summary>Cuts a catalogue into volume-limited redshift slices.</summary>
internal static class SampleBuilder
{
    private const int RowsPerBlock = 1 << 15;

    public static List<VolumeLimitedSample> Build(GalaxyCatalog catalog, SampleSettings settings, RunContext context) =>
        SampleSplitter.Split(Slice(catalog, settings, context), settings, context);

    /// <summary>The slices of the whole catalogue, whatever subsamples are asked for.</summary>
    public static List<VolumeLimitedSample> Slice(GalaxyCatalog catalog, SampleSettings settings, RunContext context)
    {
        settings.Validate();
        var redshifts = CatalogRedshifts.Of(catalog);
        bool isLimitGiven = settings.IsLimitGiven;
        settings = settings.WithoutGroups().UnderPreset(redshifts.OffersErrors);
        List<Caveat> caveats = [];
        var kCorrections = KCorrector.For(catalog, settings, settings.RedshiftReach, caveats, context);
        var limits = new SliceLimit[settings.RedshiftEdges.Count - 1];
        context.For(limits.Length, slice => limits[slice] = SliceLimit.Of(slice, settings, kCorrections));
        double depth = limits.Max(limit => limit.Depth);
        caveats.AddRange(SampleChecks.OfDepth(catalog, settings, depth, isLimitGiven));

        var missing = MissingRedshifts.Of(catalog, depth);
        bool isCountingGiven = settings.IsCountingGiven;
        bool countsByDefault = settings.Preset == Preset.Best && missing?.MayBeWeightedAlready != true;
        settings = isCountingGiven ? settings : settings with { CountMissingRedshifts = countsByDefault };

        MissingRedshifts? counted = settings.CountMissingRedshifts ? missing : null;
        SampleGalaxies listed = AtCatalogRedshifts(catalog.Galaxies, counted, kCorrections, settings, context);
        var trueRedshifts = new TrueRedshifts(redshifts, listed, kCorrections.Trend, settings, caveats, context);
        RedshiftOutcome outcome = trueRedshifts.Find(depth);
        context.Verbose($"'{catalog.Name}': redshifts: {outcome.Reason}");

        var members = new int[limits.Length][];
        context.For(limits.Length, slice => members[slice] = MembersOf(outcome.Galaxies, limits[slice]));
        double[] completeness = Array.ConvertAll(members, rows => missing?.CompletenessOf(rows) ?? 1);
        double[] ofOccupied = [.. completeness.Where((_, slice) => members[slice].Length > 0)];
        if (ofOccupied.Length > 0 && missing?.Doubt(ofOccupied, counted is not null, isCountingGiven) is { } doubt)
        {
            caveats.Add(doubt);
        }

        var checks = new RedshiftChecks(redshifts, settings, caveats);
        var errors = CountErrors.Of(outcome, limits, members, settings, checks, context);
        var selection = new SampleSelection
        {
            Catalog = catalog,
            Settings = outcome.Settle(settings) with { KCorrection = kCorrections.Method },
            TemplateFiles = [.. kCorrections.TemplateFiles],
            Depth = depth,
            RedshiftTreatment = outcome.Reason,
            UsesClosePairs = outcome.Uncertainty?.Calibration.UsesClosePairs ?? false,
            LoadedGalaxies = outcome.Galaxies,
            Raised = [.. caveats],
        };
        (double, double) redshiftRange = RangeOf(catalog.Galaxies.Redshift.AsSpan(0, catalog.Galaxies.Count));
        return
        [
            .. limits.Select(
                (limit, slice) =>
                    new VolumeLimitedSample
                    {
                        Selection = selection,
                        ZMin = limit.ZMin,
                        ZMax = limit.ZMax,
                        AbsoluteMagnitudeLimit = limit.AbsoluteMagnitude,
                        AdverseKCorrection = limit.AdverseK,
                        Count = members[slice].Length,
                        CountCalibrationError = errors?[slice].Share ?? 0,
                        CountModes = errors?[slice].Modes,
                        RedshiftCompleteness = completeness[slice],
                        Members = members[slice],
                        Raised = [.. SampleChecks.OfSlice(selection, limit, members[slice].Length, redshiftRange)],
                    }
            ),
        ];
    }

    /// <param name="counted">The galaxies without a redshift, if they are counted.</param>
    private static SampleGalaxies AtCatalogRedshifts(
        GalaxyColumns withRedshift,
        MissingRedshifts? counted,
        KCorrector kCorrections,
        SampleSettings settings,
        RunContext context
    )
    {
        GalaxyColumns columns = counted?.AllGalaxies() ?? withRedshift;
        double zMax = settings.RedshiftReach;
        var dimming = RedshiftTable.Dimming(settings.Cosmology, zMax);
        double[] magnitudes = LargeArray.Of<double>(columns.Count);
        magnitudes.AsSpan(withRedshift.Count).Fill(double.NaN);
        var galaxies = new SampleGalaxies(columns, columns.Redshift, magnitudes, dimming, Nodes: null)
        {
            Missing = counted,
        };
        context.ForBlocks(withRedshift.Count, RowsPerBlock, (start, end) =>
            FillMagnitudes(galaxies, kCorrections, zMax, start, end)
        );
        return galaxies;
    }

    /// <summary>M_r = r − DM(z) − K. A galaxy without a K takes the median at its redshift.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void FillMagnitudes(
        SampleGalaxies galaxies,
        KCorrector kCorrections,
        double zMax,
        int start,
        int end
    )
    {
        for (int row = start; row < end; row++)
        {
            double z = galaxies.Redshift[row];
            if (z > zMax)
            {
                galaxies.AbsoluteMagnitude[row] = double.NaN;
                continue;
            }

            double k = float.IsNaN(kCorrections.Values[row]) ? kCorrections.Trend[z] : kCorrections.Values[row];
            galaxies.AbsoluteMagnitude[row] = galaxies.Columns.MagnitudeR[row] - galaxies.Dimming.Magnitudes(z) - k;
        }
    }

    private static int[] MembersOf(SampleGalaxies galaxies, SliceLimit limit)
    {
        var members = new int[ListMembers(galaxies, limit, [])];
        ListMembers(galaxies, limit, members);
        return members;
    }

    /// <summary>Counts a slice's galaxies, and lists as many as there is room for.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int ListMembers(SampleGalaxies galaxies, SliceLimit limit, Span<int> members)
    {
        double[] z = galaxies.Redshift;
        double[] magnitude = galaxies.AbsoluteMagnitude;
        int count = 0;
        for (int row = 0; row < magnitude.Length; row++)
        {
            // Every row is written, and kept only if it passes: which rows do is too unpredictable for a branch.
            if (count < members.Length)
            {
                members[count] = row;
            }

            bool passes = (z[row] >= limit.ZMin) & (z[row] < limit.ZMax) & (magnitude[row] < limit.AbsoluteMagnitude);
            count += passes ? 1 : 0;
        }

        return count;
    }

    private static (double Lowest, double Highest) RangeOf(ReadOnlySpan<double> values)
    {
        double lowest = values[0];
        double highest = values[0];
        foreach (double value in values)
        {
            lowest = double.MinNative(lowest, value);
            highest = double.MaxNative(highest, value);
        }

        return (lowest, highest);
    }
}
