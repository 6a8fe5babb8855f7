using StackLf.Fitting;
using StackLf.Foundation;
using StackLf.Plots.Figures;
using static StackLf.Reports.Phrases;

namespace StackLf.Reports.Methods;

/// <summary>The sentences of the methods text on one Schechter fit.</summary>
internal sealed class FitText(Bibliography works)
{
    public IEnumerable<string> Of(SchechterFit fit)
    {
        string knee = FitTable.Symbol(fit) + "*";
        int points = fit.Slices.Sum(slice => slice.PointCount);
        string[] names = [.. fit.LuminosityFunctions.Select(SurveyOf).Distinct()];
        string surveys = names.Length < ManySurveys.Fewest ? Listed(names) : Inv($"{names.Length:N0} surveys");
        string freedom = fit.IsEvolving ? "as powers of 1 + z" : "free in each slice";

        yield return $"We fitted a modified Schechter function ({works.Cite(Work.Saunders)}) in "
            + $"{QuantityLabels.Of(fit).Noun} to {Counted(points, "point", "points")} in "
            + $"{Counted(fit.Slices.Count, "slice", "slices")}, from {surveys}, with one α and σ, and {knee} and φ* "
            + $"{freedom}, by differential-evolution Monte Carlo ({works.Cite(Work.TerBraak)}).";

        if (fit.LuminosityFunctions.Any(function => !function.IsPublished))
        {
            yield return Weighting(fit);
        }

        if (fit.Settings.MinCompleteness > 0)
        {
            yield return Inv($"Points under {fit.Settings.MinCompleteness:0.#%} complete were left out.");
        }

        yield return Findings(fit, knee);
    }

    private static string SurveyOf(LuminosityFunction function) =>
        function.IsPublished ? $"{function.Survey} (published)" : function.Survey;

    private static string Findings(SchechterFit fit, string knee)
    {
        if (!fit.IsConstrained)
        {
            return "The data do not constrain all of its parameters.";
        }

        string shape =
            $"α = {FitWords.Value(fit.Alpha, fit.AlphaError)} and σ = {FitWords.Value(fit.Sigma, fit.SigmaError)}";
        if (!FitWords.HasEvolution(fit))
        {
            return $"This gives {shape}.";
        }

        string origin = fit.IsEvolving ? "" : ", from power laws through each sample of the joint posterior";
        string dust =
            FitTable.DustStatement(fit).Length > 0 ? " The error of p includes that of the dust's spectrum." : "";
        return $"This gives {shape}, and {knee} ∝ (1 + z)^p and φ* ∝ (1 + z)^q with p = {FitWords.KneeIndex(fit)} "
            + $"and q = {FitWords.DensityIndex(fit)}{origin}.{dust}";
    }

    private string Weighting(SchechterFit fit)
    {
        string corrected = fit.Settings.CorrectCompleteness ? "corrected" : "not corrected";
        string errors = "taken as independent";
        if (fit.Settings.UseCovariance)
        {
            errors = fit.LuminosityFunctions.Any(function => function.ErrorSources is not null)
                ? $"fitted with one covariance for all of a survey's slices, debiased as in {works.Name(Work.Hartlap)}"
                : "fitted with their covariance within each slice";
        }

        return $"The measured points were {corrected} for completeness, and were {errors}.";
    }
}
