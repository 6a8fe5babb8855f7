using StackLf.Foundation;
using StackLf.LuminosityFunctions.Checks;
using StackLf.LuminosityFunctions.Completeness;
using StackLf.LuminosityFunctions.Errors;
using StackLf.LuminosityFunctions.Quantities;

namespace StackLf.LuminosityFunctions;

/// <summary>
/// Step 8 of Appendix A of Wang et al. 2016: adds up the M_r bins of each survey and slice into a luminosity function.
/// </summary>
internal static class LuminosityMeasurer
{
    /// <summary>In magnitudes. Neighbouring bins share an edge, so only rounding may make them overlap.</summary>
    private const double OverlapTolerance = 1e-6;

    public static LuminosityFunction[] Measure(
        IReadOnlyList<LogNormalFit> fits,
        LuminositySettings settings,
        RunContext context
    )
    {
        settings.Validate();
        RequireDraws(fits);
        LogNormalFit[][] slices = GroupIntoSlices(fits);
        Array.ForEach(slices, RequireNoOverlap);
        LuminosityFunction MeasureOne(LogNormalFit[] slice) =>
            MeasureSlice(slice, SameSurvey(slice[0], slices), settings, context.Cancellation);

        // The slices with the most bins go first, so that the threads end together.
        int[] order = [.. Enumerable.Range(0, slices.Length).OrderByDescending(slice => slices[slice].Length)];
        var functions = new LuminosityFunction[slices.Length];
        context.For(order.Length, i => functions[order[i]] = MeasureOne(slices[order[i]]), "Adding up the bins");
        return functions;
    }

    private static void RequireDraws(IEnumerable<LogNormalFit> fits)
    {
        if (fits.FirstOrDefault(fit => fit.LacksDraws) is { } lacking)
        {
            throw new StackLfException(
                ErrorKind.InvalidInput,
                $"The fits of '{lacking.Survey}' come from a merge that was too large to keep their draws. "
                    + "Change the recipe and run it again, or open its pieces with Import-StackLfResult."
            );
        }
    }

    /// <summary>The M_r bins that share a field, a sample and a method, brightest first.</summary>
    private static LogNormalFit[][] GroupIntoSlices(IReadOnlyList<LogNormalFit> fits)
    {
        var slices = fits.GroupBy(fit => new
        {
            fit.Stack.Field.Identity,
            fit.ZMin,
            fit.ZMax,
            fit.Stack.Sample.AbsoluteMagnitudeLimit,
            fit.Settings,
        });
        return [.. slices.Select(slice => slice.OrderBy(fit => fit.MagnitudeMax).ToArray())];
    }

    /// <summary>The slices that share a field and a method with one, itself included.</summary>
    private static IEnumerable<LogNormalFit[]> SameSurvey(LogNormalFit anyBin, LogNormalFit[][] slices) =>
        slices.Where(slice =>
            slice[0].Settings == anyBin.Settings && slice[0].Stack.Field.Identity.Equals(anyBin.Stack.Field.Identity)
        );

    private static LuminosityFunction MeasureSlice(
        LogNormalFit[] fits,
        IEnumerable<LogNormalFit[]> survey,
        LuminositySettings settings,
        CancellationToken cancellation
    )
    {
        // Every bin of a slice has the same sample, field and area.
        BinStack slice = fits[0].Stack;
        settings = settings.Under(slice.Field.Preset);
        int seed = settings.Seed ?? fits[0].Settings.Seed!.Value;
        double volume =
            slice.Sample.Cosmology.ComovingVolumeMpc3(slice.ZMin, slice.ZMax, slice.AreaDeg2) / slice.SliceWeight;
        var bins = new LuminosityBins([.. settings.LuminosityEdges], volume);

        // One thread divides the sky into patches now, while the others have their counts to draw.
        if (fits[0].Stack.Field.LoadedPhotometry is { } photometry)
        {
            photometry.Footprint.DivideUnlessBusy();
        }

        LogNormalFit[] occupied = Array.FindAll(fits, fit => fit.Count > 0);
        BinStack[] stacks = Array.ConvertAll(occupied, fit => fit.Stack);
        bool? isMonotonic = LuminosityTrend.IsMonotonic(stacks);
        var limit = LuminosityLimit.Find(occupied);

        var deviates = new Deviates(seed, RealizationCount(fits[0], settings));
        var quantity = new CountedQuantity(slice.Field, settings.Quantity);
        var systematics = Systematics.Draw(slice.Sample, quantity, deviates);
        SliceCounts CountIn(LuminosityBins edges) => SliceCounts.Draw(occupied, edges, systematics, seed, cancellation);
        SliceCounts counts = CountIn(bins);

        // The galaxies beyond the optical limit can be estimated only from a relation that falls toward them.
        bool canExtrapolate = occupied.Length > 0 && isMonotonic != false;
        MissingCounts? missing = canExtrapolate
            ? MissingGalaxies.Draw(occupied, survey, bins, systematics, deviates)
            : null;

        var patches = PatchSums.Of(slice, stacks);
        var model = SliceModel.Of(occupied, stack => quantity.MapOf(stack.Dust));
        var shared = SharedDustErrors.Of(stacks, quantity);
        var field = FieldVariance.Measure(occupied, bins, counts, patches, model);
        FieldVariance? askedFor = settings.Jackknife ? field : null;
        var errors = ErrorBudget.Estimate(occupied, counts, askedFor?.ChangesUnder(slice.Field.Preset));
        var points = new PointBuilder(occupied, bins, counts, missing?.ByBin)
        {
            Dust = DustRange.Of(occupied, bins, quantity, model, shared),
            Field = field,
            FieldErrors = settings.Jackknife ? errors : null,
            WidensBand = slice.Field.Preset == Preset.Paper,
        };

        Caveat? aboutLight = IntegralCheck.Run(occupied, bins, counts, quantity, CountIn);
        Caveat?[] doubts =
        [
            DoubtAboutBins(fits),
            DoubtAboutTrend(stacks, isMonotonic),
            limit.Doubt,
            aboutLight,
            quantity.Doubt(),
        ];
        bool isLikelihood = fits[0].Method == InferenceMethod.Likelihood;
        return new LuminosityFunction
        {
            Survey = slice.Survey,
            ZMin = slice.ZMin,
            ZMax = slice.ZMax,
            LogLLimit = limit.LogL + Math.Log10(quantity.PerStacked((stacks.LastOrDefault() ?? slice).Dust)),
            IsMonotonic = isMonotonic != false,
            AllPoints = [.. Enumerable.Range(0, bins.Count).Select(points.Build)],
            AreaDeg2 = slice.AreaDeg2,
            VolumeMpc3 = volume,
            Wavelength = slice.Field.Wavelength,
            Cosmology = slice.Sample.Cosmology,
            Settings = settings with { Seed = seed },
            Fits = [.. fits],
            Covariance = errors.PhiCovariance(bins),
            ErrorSources = isLikelihood ? ErrorSources.Of(bins, counts, missing?.ByBin, askedFor) : null,
            Budget = new BudgetMeter(occupied, systematics).Measure(volume, patches, shared, missing?.Totals),
            Raised = [.. doubts.OfType<Caveat>(), .. HalvesCheck.Run(patches)],
        };
    }

    /// <summary>The likelihood offers one realisation for each of its posterior draws, and no more.</summary>
    private static int RealizationCount(LogNormalFit fit, LuminositySettings settings) =>
        fit.Method == InferenceMethod.Likelihood
            ? Math.Min(settings.Realizations, fit.Settings.Repetitions)
            : settings.Realizations;

    private static void RequireNoOverlap(LogNormalFit[] fits)
    {
        for (int i = 1; i < fits.Length; i++)
        {
            LogNormalFit brighter = fits[i - 1];
            LogNormalFit fainter = fits[i];
            if (fainter.MagnitudeMin < brighter.MagnitudeMax - OverlapTolerance)
            {
                throw new StackLfException(
                    ErrorKind.InvalidInput,
                    $"{fits[0].Stack.Sample}: some M_r bins are repeated or overlap, "
                        + "so their galaxies would count twice. "
                        + "Pipe each bin once, and give different runs different names with Import-SdssCatalog -Name."
                );
            }
        }
    }

    private static Caveat? DoubtAboutBins(LogNormalFit[] fits)
    {
        BinStack slice = fits[0].Stack;
        if (fits.Length >= slice.BinsInSlice)
        {
            return null;
        }

        return new Caveat(
            "MissingBins",
            Inv($"{slice.Sample}: only {fits.Length} of the slice's {slice.BinsInSlice} M_r bins were given, ")
                + "so the luminosity function lacks the galaxies of the others."
        );
    }

    private static Caveat? DoubtAboutTrend(BinStack[] stacks, bool? isMonotonic)
    {
        if (stacks.Length == 0 || isMonotonic == true)
        {
            return null;
        }

        if (isMonotonic == false)
        {
            return new Caveat(
                "NotMonotonic",
                $"{stacks[0].Sample}: the mean luminosity does not fall toward faint M_r, "
                    + "so galaxies fainter than the sample add to every luminosity and the method fails. "
                    + "Fit-ModifiedSchechter leaves this slice out; a deeper catalogue would mend it."
            );
        }

        return new Caveat(
            "MonotonicityUntested",
            $"{stacks[0].Sample}: the bins are too few or too noisy to show that "
                + "the mean luminosity falls toward faint M_r, which the method assumes."
        );
    }
}
