using StackLf.Foundation;

namespace StackLf.Recipes.Merging;

/// <summary>
/// The pieces that a run has computed or found. Those of a few surveys stay in memory. Those of many are read again one
/// survey at a time, and their long parts stay on disk.
/// </summary>
internal sealed class FinishedPieces(PieceStore store, bool areMany, RunContext context)
{
    /// <summary>
    /// A variant's fit.json is up to three times its pieces, and reopens only if it is under a gigabyte.
    /// </summary>
    private const long MostBytesWithDraws = 300L << 20;

    /// <summary>Null for a piece that is not kept in memory.</summary>
    private readonly Dictionary<string, List<StackLfResult>?> _bySignature = [];

    private readonly LatestValue<List<StackLfResult>> _reopened = new();

    public List<Caveat> Caveats { get; } = [];

    public bool AreMany => areMany;

    public void Add(Piece piece, List<StackLfResult> results)
    {
        _bySignature[piece.Signature] = areMany ? null : results;
        Caveats.AddRange(results.SelectMany(result => result.Caveats).Distinct());
    }

    public bool Has(Piece piece) => _bySignature.ContainsKey(piece.Signature);

    public List<StackLfResult> ResultsOf(Piece piece) => _bySignature[piece.Signature] ?? store.Reopen(piece, context);

    public bool AreTooLargeForDraws(IEnumerable<Piece> pieces) =>
        areMany && pieces.Sum(store.BytesOf) > MostBytesWithDraws;

    /// <summary>Lets go of the long parts of a piece's fits.</summary>
    /// <param name="results">As <see cref="ResultsOf"/> gave them.</param>
    /// <param name="isForGood">False fetches them from the piece whenever they are asked for.</param>
    public void Shelve(Piece piece, List<StackLfResult> results, bool isForGood)
    {
        foreach ((int place, LogNormalFit fit) in results.OfType<LogNormalFit>().Index())
        {
            fit.Shelve(isForGood ? null : () => (LogNormalFit)Reopened(piece)[place]);
        }
    }

    /// <summary>This may be asked for long after the run, and so takes no part in its cancellation.</summary>
    private List<StackLfResult> Reopened(Piece piece)
    {
        lock (_reopened)
        {
            return _reopened.GetOrMake(piece.Signature, () => store.Reopen(piece, RunContext.Default));
        }
    }
}
