using StackLf.Densities;
using StackLf.Fitting;
using StackLf.Foundation;
using StackLf.LuminosityFunctions;
using StackLf.LuminosityFunctions.Published;
using StackLf.Recipes.Plans;

namespace StackLf.Recipes.Merging;

/// <summary>
/// Turns a variant's finished pieces into luminosity functions, densities, and a joint fit for each subsample.
/// </summary>
internal sealed class VariantMerger(FinishedPieces finished, RecipeOutputs outputs, RunContext context)
{
    private static Caveat DrawsLeftOut() =>
        new Caveat(
            "DrawsLeftOut",
            "The merge is too large for its results to hold every bin's draws and every survey's sketches. "
                + "No value changes. Keep the pieces, which hold them."
        );

    /// <summary>For each variant so far, its measured luminosity functions and then its fits.</summary>
    public List<StackLfResult> Results { get; } = [];

    /// <summary>Those of the measured functions, of every variant so far.</summary>
    public List<LuminosityDensity> Densities { get; } = [];

    public List<(string Variant, SchechterFit Fit)> Fits { get; } = [];

    public List<Caveat> Caveats { get; } = [];

    public void Merge(VariantPlan variant)
    {
        Piece[][] surveys = Array.ConvertAll(variant.Surveys, survey => Piece.Of(survey, variant.Name).ToArray());
        Piece[][] finishedSurveys = Array.FindAll(surveys, pieces => pieces.All(finished.Has));
        bool dropsDraws = finished.AreTooLargeForDraws(finishedSurveys.SelectMany(pieces => pieces));
        if (dropsDraws)
        {
            Caveats.Add(DrawsLeftOut());
        }

        List<StackLfResult> ofSurveys = [];
        foreach ((int place, Piece[] pieces) in finishedSurveys.Index())
        {
            context.Progress("Merging " + variant.Name, (double)place / finishedSurveys.Length);
            ofSurveys.AddRange(
                Measure(pieces, isKeptWhole: !finished.AreMany || place < ManySurveys.Shown, dropsDraws)
            );
        }

        LuminosityFunction[] measured = [.. ofSurveys.OfType<LuminosityFunction>()];
        Results.AddRange(measured);

        // A joint fit that lacks a survey would look like any other, so none is made.
        if (finishedSurveys.Length < variant.Surveys.Length)
        {
            return;
        }

        outputs.WriteFunctions(variant, measured);

        List<LuminosityDensity> densities = DensityMeasurer.Measure(measured);
        Densities.AddRange(densities);
        outputs.WriteDensities(variant, densities);

        LuminosityFunction[] published =
        [
            .. variant.Published.SelectMany(table => PublishedReader.Read(table.Path, table.Options, context)),
        ];
        List<SchechterFit> fits = SchechterFitter.FitEachGroup([.. measured, .. published], variant.Fit, context);
        Fits.AddRange(fits.Select(fit => (fit.Group.Length == 0 ? variant.Name : $"{variant.Name}: {fit.Group}", fit)));
        Results.AddRange(fits);
        outputs.WriteFits(variant, fits);

        outputs.WriteReport(variant, [.. fits, .. densities, .. ofSurveys.OfType<StackedImage>()]);
    }

    /// <summary>One survey's luminosity functions, and its stacked images.</summary>
    private List<StackLfResult> Measure(Piece[] pieces, bool isKeptWhole, bool dropsDraws)
    {
        List<StackLfResult>[] byPiece = Array.ConvertAll(pieces, finished.ResultsOf);
        IEnumerable<StackLfResult> saved = byPiece.SelectMany(results => results);
        LuminositySettings settings = pieces[0].Survey.Luminosity with { Variant = pieces[0].Variant };
        LuminosityFunction[] functions = LuminosityMeasurer.Measure(
            [.. saved.OfType<LogNormalFit>()],
            settings,
            context
        );
        if (!isKeptWhole)
        {
            foreach ((Piece piece, List<StackLfResult> results) in pieces.Zip(byPiece))
            {
                finished.Shelve(piece, results, isForGood: dropsDraws);
            }
        }

        return [.. functions, .. saved.OfType<StackedImage>()];
    }
}
