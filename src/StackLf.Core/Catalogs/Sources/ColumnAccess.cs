using System.Collections.Concurrent;
using StackLf.Foundation;
using StackLf.Wording;

namespace StackLf.Catalogs.Sources;

/// <summary>
/// Answers a script that asks a catalogue, or one of its rows, for a column. PowerShell makes $null of a missing
/// property or a failed getter, and $null -lt 10 is true, so a filter would then keep everything without a word.
/// </summary>
internal sealed class ColumnAccess(string catalogName, string band, CachedSource source)
{
    private readonly ConcurrentDictionary<string, CatalogValues?> _columns = new();
    private string? _askedOfCatalog;

    public string Name => catalogName;

    public string Band => band;

    public CachedSource Source => source;

    /// <summary>The files that the galaxies came from, and the doubts about them, which a selection inherits.</summary>
    public required IReadOnlyList<InputFile> Files { get; init; }

    public required IReadOnlyList<Caveat> Caveats { get; init; }

    /// <summary>Writes a warning in the shell that is asking.</summary>
    public Action<string> Warn { get; set; } = _ => { };

    /// <summary>Why a row could not give a column, since when no selection among the rows can be trusted.</summary>
    public StackLfException? Failure { get; private set; }

    /// <summary>A galaxy's value. A missing number is NaN, for which every comparison is false.</summary>
    public object? OfGalaxy(string name, int galaxy)
    {
        // A warning comes once for each pass over the rows, and not for each row.
        if (!_columns.TryGetValue(name, out CatalogValues? column) || (column is null && galaxy == 0))
        {
            column = Read(name);
            _columns[name] = column;
        }

        return column?.Numbers is { } numbers ? numbers[galaxy] : column?.Texts![galaxy];
    }

    /// <summary>Warns that the catalogue as a whole has no such property.</summary>
    public void NoteAskedOfCatalog(string name)
    {
        _askedOfCatalog = name;
        Warn(
            $"IgnoredFilter: The catalogue '{catalogName}' is one object and has no property '{name}', "
                + $"so Where-Object keeps all of its galaxies or none. {WayToSelect(name)}"
        );
    }

    /// <summary>
    /// The doubt about samples made straight after the catalogue went through a filter. It is given
    /// once.
    /// </summary>
    public Caveat[] TakeIgnoredFilter()
    {
        if (Interlocked.Exchange(ref _askedOfCatalog, null) is not { } name)
        {
            return [];
        }

        string message = $"The filter on '{name}' left out no galaxy of '{catalogName}'. {WayToSelect(name)}";
        return [new Caveat("IgnoredFilter", message)];
    }

    private static string WayToSelect(string name) =>
        $"Select galaxies with New-VolumeLimitedSample -Where {{ $_.{name} -lt 10 }}, or look at them in .Rows.";

    private CatalogValues? Read(string name)
    {
        if (source.Spelling(name) is null)
        {
            Warn(
                $"UnreadColumn: The rows of '{catalogName}' have no column '{name}'. {Suggestion.For(name, source.Names)}"
            );
            return null;
        }

        try
        {
            CatalogValues column = source.Read([name], RunContext.Default)[0];
            Failure = null;
            return column;
        }
        catch (StackLfException error)
        {
            Failure = error;
            Warn($"UnreadColumn: {error.Message}");
            return null;
        }
    }
}
