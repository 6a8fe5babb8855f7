using StackLf.Cmdlets.Recipes;
using StackLf.Cmdlets.Support;
using StackLf.Foundation;
using StackLf.Recipes;
using StackLf.Recipes.Plans;

namespace StackLf.Cmdlets;

[Cmdlet(VerbsLifecycle.Invoke, "SurveyReprocessing", SupportsShouldProcess = true)]
[OutputType(typeof(LuminosityFunction), typeof(SchechterFit), typeof(PieceReport))]
public sealed class InvokeSurveyReprocessingCommand : RecipeCmdlet
{
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Shard { get; set; }

    [Parameter]
    public SwitchParameter Prune { get; set; }

    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    public int ThrottleLimit { get; set; }

    private protected override void End()
    {
        (Recipe recipe, int? recipeThreads) = RecipeReader.Read(Paths.Literal(Path));
        Shard? shard = Shard is null ? null : StackLf.Recipes.Plans.Shard.Parse(Shard);
        string folder = Paths.Literal(OutputPath);
        StackLfException.Require(!Prune || shard is null, "-Prune follows the merge, so give it without -Shard.");

        string description = $"Running the recipe '{recipe.File.Path}' into '{folder}'.";
        string question = $"Run the recipe into '{folder}'?";
        if (ShouldProcess(description, question, caption: null, out ShouldProcessReason reason))
        {
            Reprocessor finished = Run(RunAndPrune);
            WriteOutcome(finished, shard);
        }
        else if (reason == ShouldProcessReason.WhatIf)
        {
            ShowPieces(Run(context => Prepare(context).Plan(shard)));
            if (shard is null)
            {
                ShowMerges(recipe);
            }

            if (Prune)
            {
                ShowPruning(Run(context => Prepare(context).UnusedPieces()));
            }
        }

        Reprocessor RunAndPrune(RunContext context)
        {
            if (recipe.Variants[0].Surveys[0].Sample.Preset == Preset.Best)
            {
                WarmUp.StartForBest(context);
            }

            Reprocessor run = Prepare(context).Run(shard);
            if (Prune)
            {
                run.Prune();
            }

            return run;
        }

        Reprocessor Prepare(RunContext context) =>
            new Reprocessor(recipe, folder, CapThreads(context, recipeThreads)).Check(shard);
    }

    /// <summary>The recipe's ThrottleLimit holds unless the command was given its own.</summary>
    private RunContext CapThreads(RunContext context, int? recipeThreads)
    {
        if (ThrottleLimit > 0 || recipeThreads is null)
        {
            return context;
        }

        int threads = Math.Min(recipeThreads.Value, context.Threads);
        return context with { Threads = threads };
    }

    private void WriteOutcome(Reprocessor finished, Shard? shard)
    {
        Warn(finished.Caveats);
        WriteObject(shard is null ? finished.Results : finished.Pieces, enumerateCollection: true);
        foreach (StackLfException error in finished.Errors)
        {
            WriteError(Errors.Record(error));
        }
    }

    // Under -WhatIf, each call of ShouldProcess prints one line of the plan.
    private void ShowPieces(List<PieceReport> pieces)
    {
        foreach (PieceReport piece in pieces)
        {
            string action = piece.Status == PieceStatus.Missing ? "Compute" : "Reuse";
            ShouldProcess($"{piece.Survey}, {piece.Content} ({piece.Variant})", action);
        }
    }

    private void ShowPruning(List<FileInfo> unused)
    {
        foreach (FileInfo piece in unused)
        {
            ShouldProcess(piece.FullName, "Prune");
        }
    }

    private void ShowMerges(Recipe recipe)
    {
        foreach (VariantPlan variant in recipe.Variants)
        {
            ShouldProcess(variant.Name, "Merge, fit and write the tables, fit.json and report.html");
        }
    }
}
