using StackLf.Foundation;
using StackLf.Inference.Likelihood;
using StackLf.Inference.Moments;

namespace StackLf.Inference;

/// <summary>Finds the luminosity distribution of each stack, by either method.</summary>
internal static class LogNormalFinder
{
    /// <summary>One fit for each stack, in the same order. A stack without galaxies gets one without values.</summary>
    public static LogNormalFit[] Find(IReadOnlyList<BinStack> stacks, InferenceSettings settings, RunContext context)
    {
        Dictionary<BinStack, LogNormalFit> fitOf = [];
        foreach (IGrouping<SurveyField, BinStack> ofField in stacks.Distinct().GroupBy(stack => stack.Field))
        {
            foreach (LogNormalFit fit in FindInField([.. ofField], SettingsFor(ofField.Key, settings), context))
            {
                fitOf[fit.Stack] = fit;
            }
        }

        return [.. stacks.Select(stack => fitOf[stack])];
    }

    /// <summary>The settings, with the field's preset and seed for whatever was not given.</summary>
    private static InferenceSettings SettingsFor(SurveyField field, InferenceSettings given)
    {
        InferenceSettings settings = given.Under(field.Preset) with { Seed = given.Seed ?? field.Settings.Seed };
        settings.Validate();
        return settings.Method == InferenceMethod.Moments ? settings with { UseColor = false } : settings;
    }

    private static IEnumerable<LogNormalFit> FindInField(
        BinStack[] stacks,
        InferenceSettings settings,
        RunContext context
    )
    {
        BinStack[] filled = Array.FindAll(stacks, stack => stack.Count > 0);
        bool usesLikelihood = settings.Method == InferenceMethod.Likelihood && filled.Length > 0;
        LogNormalFit[] fits = usesLikelihood
            ? LikelihoodMethod.Fit(filled, settings, context)
            : MomentMatcher.Fit(filled, settings, context);
        return fits.Concat(
            stacks.Except(filled).Select(stack => new LogNormalFit { Stack = stack, Settings = settings })
        );
    }
}
