using StackLf.Fitting.Slices;
using StackLf.Foundation;

namespace StackLf.Fitting;

/// <summary>The luminosity functions that enter a fit, and the doubts that the choice raises.</summary>
/// <param name="Slices">For each slice, nearest first, the data sets that share its L* and φ*.</param>
internal sealed record FitSelection(FitData[][] Slices, List<Caveat> Doubts)
{
    /// <summary>A point that is less complete lies some 0.1 dex too low, enough to bias α.</summary>
    private const int CompleteEnoughPercent = 80;

    /// <param name="reference">The function whose cosmology and wavelength the fit takes.</param>
    public static FitSelection From(
        IReadOnlyList<LuminosityFunction> functions,
        LuminosityFunction reference,
        FitSettings settings,
        RunContext context
    )
    {
        List<FitData> used = [];
        List<Caveat> doubts = [];
        foreach (LuminosityFunction function in InFixedOrder(functions))
        {
            RequireSameQuantity(function, reference);
            if (function.Cosmology != reference.Cosmology)
            {
                context.Verbose($"{function} is converted from {function.Cosmology} to {reference.Cosmology}.");
            }

            var data = FitData.From(function, settings, reference.Cosmology);
            string? reason = ReasonToLeaveOut(data, settings);
            if (reason is null)
            {
                used.Add(data);
            }
            else
            {
                doubts.Add(new Caveat("SliceLeftOut", $"{function} is left out of the fit because {reason}"));
            }
        }

        if (used.Count == 0)
        {
            string reasons = string.Join(' ', doubts.Select(doubt => doubt.Message));
            throw new StackLfException(ErrorKind.NoData, "There is nothing to fit. " + reasons);
        }

        doubts.AddRange(DoubtsAboutRepeats(used));
        doubts.AddRange(DoubtsAboutBias(used, settings));
        doubts.AddRange(DoubtsAboutOpacity(used));
        doubts.AddRange(DoubtsAboutTiles(used));
        doubts.AddRange(FitGroups.Doubts(functions));

        FitData[][] slices = SliceMatch.Group(used, data => data.Function, joinsNear: !settings.Evolving);
        doubts.AddRange(SliceMatch.Doubts(slices.Select(slice => Array.ConvertAll(slice, data => data.Function))));
        doubts.AddRange(settings.Evolving ? [] : DoubtsAboutOverlaps(slices));
        return new FitSelection(slices, doubts);
    }

    /// <summary>The fit must not depend on the order in which the functions were piped in.</summary>
    private static IEnumerable<LuminosityFunction> InFixedOrder(IEnumerable<LuminosityFunction> functions) =>
        functions
            .OrderBy(function => function.ZMin)
            .ThenBy(function => function.ZMax)
            .ThenBy(function => function.Survey, StringComparer.Ordinal);

    private static void RequireSameQuantity(LuminosityFunction function, LuminosityFunction reference)
    {
        static string Name(LuminosityFunction of) =>
            of.Quantity == LuminosityQuantity.DustMass ? "dust mass" : "luminosity";
        if (function.Quantity != reference.Quantity)
        {
            throw new StackLfException(
                ErrorKind.InvalidInput,
                $"{function} is a {Name(function)} function, but {reference} is a {Name(reference)} function. "
                    + "Fit each quantity on its own."
            );
        }

        if (function.Quantity == LuminosityQuantity.DustMass)
        {
            RequireSameOpacity(function, reference);
        }
        else
        {
            RequireSameWavelength(function, reference);
        }
    }

    private static void RequireSameOpacity(LuminosityFunction function, LuminosityFunction reference)
    {
        if (!function.IsPublished && function.Opacity != reference.Opacity)
        {
            throw new StackLfException(
                ErrorKind.InvalidInput,
                $"{function} has masses for an opacity of {function.Opacity}, but {reference} for {reference.Opacity}. "
                    + "Give Invoke-MapStack the same -DustOpacity and -OpacityWavelength for all."
            );
        }
    }

    private static void RequireSameWavelength(LuminosityFunction function, LuminosityFunction reference)
    {
        if (function.Wavelength != reference.Wavelength)
        {
            throw new StackLfException(
                ErrorKind.InvalidInput,
                Inv($"{function} is at {function.Wavelength} µm, but {reference} is at {reference.Wavelength} µm. ")
                    + "Fit each band on its own; Import-LuminosityFunction -Wavelength sets a table's band."
            );
        }
    }

    private static string? ReasonToLeaveOut(FitData data, FitSettings settings)
    {
        if (!data.Function.IsMonotonic && !settings.IncludeNonMonotonic)
        {
            return "it is not monotonic. -IncludeNonMonotonic keeps it.";
        }

        if (data.Function.IsPublished && data.Points.Length == 0)
        {
            return "its table gives no errors.";
        }

        return data.Points.Length == 0 ? "it has no usable point above its limit." : null;
    }

    private static IEnumerable<Caveat> DoubtsAboutOverlaps(FitData[][] slices)
    {
        SliceEdges[] edges = Array.ConvertAll(slices, slice => SliceEdges.Of(slice[0].Function));
        SliceEdges[] overlapping = Array.FindAll(edges, one =>
            edges.Count(other => SliceMatch.Overlap(one, other)) > 1
        );
        if (overlapping.Length > 0)
        {
            yield return new Caveat(
                "OverlappingSlices",
                $"The slices {string.Join(", ", overlapping)} overlap, but differ too much to be taken as one. "
                    + "Each has its own L* and φ*, and enters the evolution indices. -Evolving ties them together."
            );
        }
    }

    private static IEnumerable<Caveat> DoubtsAboutOpacity(List<FitData> used)
    {
        LuminosityFunction[] masses =
        [
            .. used.Select(data => data.Function).Where(function => function.Quantity == LuminosityQuantity.DustMass),
        ];
        if (masses.Any(function => function.IsPublished) && masses.DistinctBy(function => function.Survey).Count() > 1)
        {
            yield return new Caveat(
                "OpacityUnknown",
                "Published dust masses are fitted as they stand, though masses go as one over the opacity. "
                    + "Give Invoke-MapStack the -DustOpacity and -OpacityWavelength that their authors used."
            );
        }
    }

    private static IEnumerable<Caveat> DoubtsAboutTiles(List<FitData> used)
    {
        int surveys = used.Where(data => !data.Function.IsPublished).DistinctBy(data => data.Function.Survey).Count();
        if (surveys >= ManySurveys.Fewest)
        {
            yield return new Caveat(
                "ManySurveys",
                Inv($"The fit takes {surveys:N0} surveys as independent, so its errors fall with their number. ")
                    + "What they share does not: the method's biases, the priors, and the noise bias of thin points. "
                    + "Use few large tiles, and take the errors as no smaller than those of one."
            );
        }
    }

    private static IEnumerable<Caveat> DoubtsAboutRepeats(List<FitData> used)
    {
        foreach (var sameLabel in used.GroupBy(data => data.Function.ToString()))
        {
            if (sameLabel.Count() > 1)
            {
                yield return new Caveat(
                    "RepeatedData",
                    $"{sameLabel.Key} was given more than once. "
                        + "If these are the same galaxies, the fit's errors are too small."
                );
            }
        }
    }

    private static IEnumerable<Caveat> DoubtsAboutBias(List<FitData> used, FitSettings settings)
    {
        IEnumerable<FitPoint> points = used.SelectMany(data => data.Points);
        int incomplete = points.Count(point => point.Original.Completeness < CompleteEnoughPercent / 100.0);
        if (incomplete > 0 && !settings.CorrectCompleteness)
        {
            string someAre = Counted(incomplete, "of them is", "of them are");
            yield return new Caveat(
                "IncompletePoints",
                "The fit uses every point above the luminosity limit, as the paper does, "
                    + Inv($"and {someAre} under {CompleteEnoughPercent}% complete, which makes α too small. ")
                    + "-CorrectCompleteness or -MinCompleteness lessens that bias."
            );
        }

        IEnumerable<LogNormalFit> magnitudeBins = used.SelectMany(data => data.Function.Fits);
        if (magnitudeBins.Any(bin => bin.Method == InferenceMethod.Moments))
        {
            yield return new Caveat(
                "MomentsBias",
                "The fit's errors leave out the bias of the paper's method, "
                    + "which on mock surveys moves L* and σ by two or more times their errors. "
                    + "For errors that hold, use New-VolumeLimitedSample -Preset Best, with -Method Likelihood."
            );
        }

        string[] lacking = [.. used.SelectMany(data => OptionsLacking(data.Function, settings)).Distinct()];
        if (lacking.Length > 0)
        {
            yield return new Caveat(
                "PartialMethod",
                $"The likelihood method is used without {string.Join(", ", lacking)}. "
                    + "Its points are so precise that what is left out can move α and L* by many times their errors. "
                    + "For errors that hold, use New-VolumeLimitedSample -Preset Best, and turn none of these off."
            );
        }
    }

    /// <summary>What the errors of a fit to the likelihood's points need, and do not have.</summary>
    private static IEnumerable<string> OptionsLacking(LuminosityFunction function, FitSettings settings)
    {
        LogNormalFit? anyBin = function.Fits.FirstOrDefault(bin => bin.Method == InferenceMethod.Likelihood);
        if (anyBin is null)
        {
            return [];
        }

        (string Name, bool IsOn)[] options =
        [
            ("-Deblend", anyBin.Stack.Field.Settings.Deblend),
            ("-Jackknife", function.Settings is { Jackknife: true }),
            ("-UseCovariance", settings.UseCovariance),
            ("-CorrectCompleteness", settings.CorrectCompleteness),
        ];
        return options.Where(option => !option.IsOn).Select(option => option.Name);
    }
}
