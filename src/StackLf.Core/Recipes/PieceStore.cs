using StackLf.Foundation;
using StackLf.Results;

namespace StackLf.Recipes;

/// <summary>
/// The folder of finished pieces. Each is written whole under its key, with the key inside and gzip's checksum over
/// it, so any number of shards may share the folder, and a damaged or misplaced piece is never taken for a good one.
/// </summary>
internal sealed class PieceStore(string outputFolder)
{
    private const string Extension = ".json.gz";

    /// <summary>SHA-256 in hexadecimal.</summary>
    private const int KeyLength = 64;

    private readonly Dictionary<string, InputFile> _inputsByPath = [];

    public string Folder => Path.Combine(outputFolder, "pieces");

    public List<Caveat> Caveats { get; } = [];

    /// <summary>If so, a piece's key is not needed before the piece is saved.</summary>
    public bool IsEmpty => !Directory.Exists(Folder) || !Directory.EnumerateFiles(Folder, "*" + Extension).Any();

    /// <summary>An input as it was when this run first looked at it.</summary>
    public InputFile FileAt(string path)
    {
        if (!_inputsByPath.TryGetValue(path, out InputFile? file))
        {
            file = InputFile.Of(path);
            _inputsByPath[path] = file;
        }

        return file;
    }

    /// <summary>The piece's results, or null if it is missing or damaged.</summary>
    public List<StackLfResult>? Load(Piece piece, RunContext context)
    {
        string key = piece.Key(FileAt);
        if (!File.Exists(PathOf(key)))
        {
            return null;
        }

        try
        {
            return ResultReader.Read(PathOf(key), context, tag: key);
        }
        catch (StackLfException error) when (error.Kind != ErrorKind.FileAccess)
        {
            Caveats.Add(new Caveat("DamagedPiece", $"The saved piece for {piece} is damaged, and is computed again."));
            return null;
        }
    }

    /// <summary>The results of a piece that has been loaded or saved before.</summary>
    public List<StackLfResult> Reopen(Piece piece, RunContext context)
    {
        string key = piece.Key(FileAt);
        if (!File.Exists(PathOf(key)))
        {
            string cause = $"The saved piece for {piece} is gone.";
            throw StackLfException.InFile(ErrorKind.FileNotFound, PathOf(key), cause, "Run the recipe again.");
        }

        return ResultReader.Read(PathOf(key), context, tag: key);
    }

    public long BytesOf(Piece piece) => new FileInfo(PathOf(piece.Key(FileAt))).Length;

    /// <summary>The work of taking some inputs' checksums, the longest first. It may be done on any thread.</summary>
    public Action<RunContext> ChecksumsOf(IEnumerable<string> paths)
    {
        InputFile[] files = [.. paths.Distinct().Select(FileAt).OrderByDescending(file => file.Length)];
        return context => context.For(files.Length, file => _ = files[file].Sha256);
    }

    public void Save(Piece piece, IReadOnlyList<StackLfResult> results, RunContext context)
    {
        foreach (string path in piece.Survey.Files)
        {
            RequireUnchanged(FileAt(path));
        }

        // The key has the checksums already, so the results need not read their inputs again for them.
        string key = piece.Key(FileAt);
        foreach (InputFile input in Provenance.Files(results))
        {
            input.TakeChecksum(FileAt(input.Path));
        }

        ResultExporter.Export(results, PathOf(key), overwrite: true, context, tag: key);
    }

    /// <summary>The saved pieces that are none of these: those of other settings, inputs or builds.</summary>
    public List<FileInfo> OtherThan(IEnumerable<Piece> pieces)
    {
        if (!Directory.Exists(Folder))
        {
            return [];
        }

        HashSet<string> wanted = [.. pieces.Select(piece => piece.Key(FileAt) + Extension)];
        IEnumerable<FileInfo> saved = new DirectoryInfo(Folder).GetFiles().Where(file => IsPieceName(file.Name));
        return [.. saved.Where(file => !wanted.Contains(file.Name)).OrderBy(file => file.Name, StringComparer.Ordinal)];
    }

    private static bool IsPieceName(string name) =>
        name.Length == KeyLength + Extension.Length
        && name.EndsWith(Extension, StringComparison.Ordinal)
        && name[..KeyLength].All(char.IsAsciiHexDigitLower);

    private static void RequireUnchanged(InputFile before)
    {
        if (!before.IsUnchangedIn(InputFile.Of(before.Path)))
        {
            throw StackLfException.InFile(
                ErrorKind.FileAccess,
                before.Path,
                "It changed during the run.",
                "Run again once it is complete."
            );
        }
    }

    private string PathOf(string key) => Path.Combine(Folder, key + Extension);
}
