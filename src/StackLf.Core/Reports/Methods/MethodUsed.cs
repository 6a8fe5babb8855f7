using static StackLf.Reports.Phrases;

namespace StackLf.Reports.Methods;

/// <summary>The method that some results' settings came to, whatever their preset was called.</summary>
internal sealed class MethodUsed
{
    private const string HalfWay = "half-way";

    /// <summary>The end of a selection's RedshiftTreatment where errors were on offer and were declined.</summary>
    private const string ErrorsDeclined = "not in use.";

    private MethodUsed() { }

    /// <summary>Paper, Best or half-way; empty for results that no option bears on, as published ones.</summary>
    public string Name
    {
        get
        {
            if (Choices.Count == 0)
            {
                return "";
            }

            if (Choices.TrueForAll(option => option.IsOn))
            {
                return nameof(Preset.Best);
            }

            return Choices.Exists(option => option.IsOn) ? HalfWay : nameof(Preset.Paper);
        }
    }

    /// <summary>The options that the inputs left open.</summary>
    public List<MethodOption> Choices => field ??= Options.FindAll(option => option.Excuse is null);

    private List<MethodOption> Options { get; init; } = [];

    private Preset[] Presets { get; init; } = [];

    /// <param name="lineage">Results with all that they were made from.</param>
    public static MethodUsed Of(List<StackLfResult> lineage) =>
        new()
        {
            Options = [.. lineage.SelectMany(OptionsOf).Distinct()],
            Presets = [.. lineage.OfType<SampleSelection>().Select(selection => selection.Settings.Preset).Distinct()],
        };

    /// <summary>"Stripe 82 (Best)".</summary>
    public string Label(string subject) => Name.Length == 0 || subject == Name ? subject : $"{subject} ({Name})";

    /// <summary>Sentences that name the method, and say how the options came to it.</summary>
    public IEnumerable<string> Statement()
    {
        if (Name.Length == 0)
        {
            yield break;
        }

        yield return Name switch
        {
            nameof(Preset.Paper) => "Method: Paper, which is Appendix A of Wang et al. 2016.",
            nameof(Preset.Best) => "Method: Best, the stacking of Wang et al. 2016 with every improvement "
                + $"that these inputs and steps allow: {Switches(isOn: true)}.",
            _ => "Method: half-way, neither Paper nor Best, so the accuracy measured for those does not apply. "
                + $"On: {Switches(isOn: true)}. Off: {Switches(isOn: false)}.",
        };

        if (Name != nameof(Preset.Paper))
        {
            foreach (string excuse in Options.Select(option => option.Excuse).OfType<string>().Distinct())
            {
                yield return excuse;
            }
        }

        if (Presets.Length == 1 && Presets[0].ToString() != Name)
        {
            yield return PresetRemark(Presets[0]);
        }
    }

    /// <summary>These two rules follow the preset itself, and have no switch.</summary>
    private static string PresetRemark(Preset preset) =>
        preset == Preset.Paper
            ? "The preset was Paper, so the luminosities' errors leave out that of an assumed dust temperature, "
                + "and -Jackknife widens the band."
            : "The preset was Best, so the total errors include that of an assumed dust temperature, "
                + "and -Jackknife does not widen the band.";

    private static IEnumerable<MethodOption> OptionsOf(StackLfResult result) =>
        result switch
        {
            SampleSelection selection => [RedshiftOption(selection)],
            VolumeLimitedSample sample => CountingOptions(sample),
            SurveyField field => StackOptions(field),
            LogNormalFit fit => InferenceOptions(fit),
            LuminosityFunction { Settings: { } settings } function =>
            [
                new MethodOption("-Jackknife", function.Survey, settings.Jackknife),
            ],
            SchechterFit fit when fit.LuminosityFunctions.Any(function => !function.IsPublished) =>
            [
                new MethodOption("-UseCovariance", fit.Name, fit.Settings.UseCovariance),
                new MethodOption("-CorrectCompleteness", fit.Name, fit.Settings.CorrectCompleteness),
            ],
            _ => [],
        };

    private static MethodOption RedshiftOption(SampleSelection selection)
    {
        bool isOn = selection.Settings.UseRedshiftErrors;
        string treatment = selection.RedshiftTreatment;
        bool wasOpen = isOn || treatment.Length == 0 || treatment.EndsWith(ErrorsDeclined, StringComparison.Ordinal);
        return new MethodOption("-UseRedshiftErrors", selection.Survey, isOn)
        {
            Excuse = wasOpen ? null : $"Redshifts of {selection.Survey}: {treatment}",
        };
    }

    /// <summary>The option is open only where galaxies lack a redshift, and the catalogue's weights do not stand for them.</summary>
    private static MethodOption[] CountingOptions(VolumeLimitedSample sample)
    {
        bool isOn = sample.Selection.Settings.CountMissingRedshifts;
        bool matters = sample.RedshiftCompleteness < 1 && (isOn || sample.Flags.Contains("SparseRedshifts"));
        return matters ? [new MethodOption("-CountMissingRedshifts", sample.Survey, isOn)] : [];
    }

    private static MethodOption[] StackOptions(SurveyField field) =>
        [
            new("-Deblend", field.Survey, field.Settings.Deblend),
            new("-UseSizes", field.Survey, field.Settings.UseSizes),
            new("-CorrectAstrometry", field.Survey, field.Settings.CorrectAstrometry),
            new("-RemoveForeground", field.Survey, field.Settings.RemoveForeground),
            new("-FitSpectrum", field.Survey, field.Settings.FitSpectrum)
            {
                Excuse = field.MeasuredDust is null
                    ? "The dust's spectrum is assumed, for want of a second band."
                    : null,
            },
        ];

    private static IEnumerable<MethodOption> InferenceOptions(LogNormalFit fit)
    {
        bool isLikelihood = fit.Method == InferenceMethod.Likelihood;
        yield return new MethodOption("-Method Likelihood", fit.Survey, isLikelihood);
        if (isLikelihood)
        {
            // A reopened fit no longer tells whether its catalogue had colours.
            bool wasOpen = fit.Settings.UseColor || fit.Stack.Field.GalaxyPixels?.ColorClasses > 1;
            yield return new MethodOption("-UseColor", fit.Survey, fit.Settings.UseColor)
            {
                Excuse = wasOpen ? null : "The galaxies' colours were not used.",
            };
        }
    }

    /// <summary>A switch that was on for one survey and off for another is listed with the surveys' names.</summary>
    private string Switches(bool isOn)
    {
        string InWords(IGrouping<string, MethodOption> same)
        {
            bool differs = Choices.Exists(other => other.Switch == same.Key && other.IsOn != isOn);
            return differs ? $"{same.Key} (for {Listed(same.Select(option => option.Subject))})" : same.Key;
        }

        return Listed(Choices.Where(option => option.IsOn == isOn).GroupBy(option => option.Switch).Select(InWords));
    }
}
