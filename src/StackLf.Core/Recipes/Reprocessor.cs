using StackLf.Files;
using StackLf.Foundation;
using StackLf.LuminosityFunctions.Published;
using StackLf.Recipes.Merging;
using StackLf.Recipes.Plans;

namespace StackLf.Recipes;

/// <summary>
/// Runs a recipe: computes the pieces that are missing, and merges them. A shard does only its share of the pieces,
/// and does not merge.
/// </summary>
internal sealed class Reprocessor(Recipe recipe, string folder, RunContext context)
{
    private readonly PieceStore _store = new(folder);
    private readonly FailureLog _failures = new();

    private readonly List<Caveat> _ofRecipe = [];
    private readonly List<LuminosityDensity> _densities = [];

    public List<PieceReport> Pieces { get; } = [];

    public List<StackLfException> Errors => _failures.Errors;

    /// <summary>For each variant, its measured luminosity functions and then its fit.</summary>
    public List<StackLfResult> Results { get; } = [];

    public IEnumerable<Caveat> Caveats
    {
        get
        {
            StackLfResult[] merged = [.. Results, .. _densities];
            return
            [
                .. _ofRecipe,
                .. _store.Caveats,
                .. merged.SelectMany(result => result.Caveats),
                .. Finished.Caveats,
            ];
        }
    }

    private FinishedPieces Finished =>
        field ??= new(_store, areMany: recipe.Variants[0].Surveys.Length >= ManySurveys.Fewest, context);

    /// <summary>
    /// Looks for every file, reads the published tables and tries the output folders, so that a fault shows before
    /// any work is done. A shard needs only its own files.
    /// </summary>
    public Reprocessor Check(Shard? shard)
    {
        foreach (string path in PiecesOf(shard).SelectMany(piece => piece.Survey.Files))
        {
            _store.FileAt(path);
        }

        _ofRecipe.AddRange(SharedWavelength.Doubts(PiecesOf(shard).Select(piece => piece.Survey), context).Distinct());
        OutputCheck.RequireWritableFolder(_store.Folder);
        if (shard is null)
        {
            new RecipeOutputs(folder, context).RequireWritable(recipe);
            foreach (PublishedSource table in recipe.Variants.SelectMany(variant => variant.Published))
            {
                PublishedReader.Read(table.Path, table.Options, context);
            }
        }

        return this;
    }

    /// <summary>Which pieces a run would reuse, and which are missing.</summary>
    public List<PieceReport> Plan(Shard? shard) =>
        PiecesOf(shard)
            .ConvertAll(piece =>
            {
                bool isSaved = _store.Load(piece, context) is not null;
                return ReportOn(piece, isSaved ? PieceStatus.Reused : PieceStatus.Missing);
            });

    public Reprocessor Run(Shard? shard)
    {
        ObtainAll(PiecesOf(shard));
        if (shard is null)
        {
            PartialFile.DeleteAbandoned(folder);
            Merge();
        }

        return this;
    }

    /// <summary>The saved pieces that this recipe does not use.</summary>
    public List<FileInfo> UnusedPieces() => _store.OtherThan(Piece.Of(recipe));

    /// <summary>Deletes the unused pieces, unless the run failed: its recipe may well be put back as it was.</summary>
    public void Prune()
    {
        if (Errors.Count > 0)
        {
            context.Verbose("No piece is pruned, since the run failed.");
            return;
        }

        _failures.Attempt("pruning the pieces", () =>
        {
            List<FileInfo> unused = UnusedPieces();
            foreach (FileInfo piece in unused)
            {
                context.Cancellation.ThrowIfCancellationRequested();
                piece.Delete();
            }

            context.Verbose($"Pruned {Counted(unused.Count, "piece", "pieces")}.");
        });
    }

    private static PieceReport ReportOn(Piece piece, PieceStatus status) =>
        new(piece.Survey.Name, piece.Variant, piece.Content, status);

    private List<Piece> PiecesOf(Shard? shard)
    {
        List<Piece> all = Piece.Of(recipe);
        return shard is null ? all : shard.Of(all);
    }

    /// <summary>Once one piece of a survey has failed, its others count as failed without being tried.</summary>
    private void ObtainAll(List<Piece> pieces)
    {
        var maker = new PieceMaker(context);
        HashSet<SurveyPlan> failedSurveys = [];
        Dictionary<Piece, PieceStatus> statuses = [];
        foreach (Piece piece in PieceMaker.InSharingOrder(pieces))
        {
            PieceStatus status = failedSurveys.Contains(piece.Survey) ? PieceStatus.Failed : TryObtain(piece, maker);
            if (status == PieceStatus.Failed)
            {
                failedSurveys.Add(piece.Survey);
            }

            context.Verbose($"{piece}: {status.ToString().ToLowerInvariant()}.");
            statuses[piece] = status;
        }

        Pieces.AddRange(pieces.Select(piece => ReportOn(piece, statuses[piece])));
    }

    private PieceStatus TryObtain(Piece piece, PieceMaker maker)
    {
        PieceStatus status = PieceStatus.Failed;
        _failures.Attempt(piece.ToString(), () =>
        {
            Action<RunContext> takeChecksums = _store.ChecksumsOf(piece.Survey.Files);
            if (_store.IsEmpty && context.Threads >= Math.Max(2, Environment.ProcessorCount))
            {
                Finished.Add(piece, Save(piece, MakeBeside(takeChecksums, piece, maker)));
                status = PieceStatus.Computed;
                return;
            }

            takeChecksums(context);
            List<StackLfResult>? saved = _store.Load(piece, context);
            Finished.Add(piece, saved ?? Save(piece, maker.Make(piece)));
            status = saved is null ? PieceStatus.Computed : PieceStatus.Reused;
        });
        return status;
    }

    /// <summary>Makes a piece while one more thread fills the gaps in that work with another.</summary>
    private IReadOnlyList<StackLfResult> MakeBeside(Action<RunContext> otherWork, Piece piece, PieceMaker maker)
    {
        IReadOnlyList<StackLfResult> made = [];
        Action[] both = [() => made = maker.Make(piece), () => otherWork(context with { Threads = 1 })];
        context.For(both.Length, work => both[work]());
        return made;
    }

    /// <summary>A fresh piece is read back too, so a resumed run merges exactly what an undisturbed one does.</summary>
    private List<StackLfResult> Save(Piece piece, IReadOnlyList<StackLfResult> results)
    {
        _store.Save(piece, results, context);
        return _store.Load(piece, context)
            ?? throw StackLfException.InFile(
                ErrorKind.FileAccess,
                folder,
                "A piece could not be read back after it was written.",
                "Check the disk, and run again."
            );
    }

    private void Merge()
    {
        var outputs = new RecipeOutputs(folder, context);
        _failures.Attempt("clearing the last run's results", outputs.SetAsideLastRun);

        var merger = new VariantMerger(Finished, outputs, context);
        foreach (VariantPlan variant in recipe.Variants)
        {
            _failures.Attempt("merging " + variant.Name, () => merger.Merge(variant));
        }

        Results.AddRange(merger.Results);
        _densities.AddRange(merger.Densities);
        _ofRecipe.AddRange(merger.Caveats);
        if (Errors.Count == 0 && recipe.Variants.Length > 1)
        {
            _failures.Attempt("comparing the variants", () => outputs.WriteComparison(merger.Fits));
        }

        _failures.Attempt("writing the record", () => outputs.WriteRecord(recipe, _store, Pieces, Errors));
    }
}
