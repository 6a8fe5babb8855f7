using StackLf.Catalogs.Planning;
using StackLf.Catalogs.Sources;
using StackLf.Formats;
using StackLf.Formats.Tables;
using StackLf.Foundation;

namespace StackLf.Catalogs;

/// <summary>Makes one catalogue of one or more tables, and accounts for every row.</summary>
internal sealed class CatalogReader
{
    private const int RowsPerBlock = 1 << 16;

    /// <summary>The columns of a file beyond this size are worth a garbage collection.</summary>
    private const long LargeFileBytes = 8 << 20;

    // The final number of rows is guessed from the bytes read so far, so that the columns seldom grow twice.
    private const double GrowthMargin = 1.1;
    private const double LargestGrowth = 64;

    // Ids count as rounded when nearly all of the first ones look so. One true id in 1000 ends in 000 by chance.
    private const int MostIdsInspected = 1000;
    private const int FewestIdsInspected = 3;
    private const double RoundedIdShare = 0.9;

    private readonly CatalogOptions _options;
    private readonly RunContext _context;
    private readonly List<InputFile> _sources = [];
    private readonly List<string> _paths = [];
    private readonly List<string> _choices = [];
    private readonly List<KeyValuePair<string, int>> _rejected = [];
    private readonly List<Caveat> _caveats = [];
    private readonly List<ColumnSource> _columnSources = [];
    private readonly List<GalaxyColumns> _withoutRedshift = [];
    private GalaxyColumns? _galaxies;
    private string _band = "";

    private CatalogReader(CatalogOptions options, RunContext context)
    {
        _options = options;
        _context = context;
    }

    public static GalaxyCatalog Read(IReadOnlyList<string> paths, CatalogOptions options, RunContext context)
    {
        options.Validate();
        var reader = new CatalogReader(options, context);
        double totalBytes = paths.Sum(path => (double)InputFile.Of(path).Length);
        foreach (string path in paths)
        {
            reader.AddFile(path, totalBytes);
        }

        return reader.Finish(options.Name ?? NameFromFile(paths[0]));
    }

    public static GalaxyCatalog Read(Table table, CatalogOptions options, RunContext context)
    {
        options.Validate();
        var reader = new CatalogReader(options, context);
        reader.AddTable(table, TableOrigin.InMemory(table), shareRead: 1);
        return reader.Finish(options.Name ?? "catalog");
    }

    /// <summary>Makes a catalogue of other catalogues' rows, whose values are taken as they are.</summary>
    public static GalaxyCatalog Read(IEnumerable<GalaxyRow> rows, string? name, RunContext context)
    {
        var reader = new CatalogReader(new CatalogOptions(), context);
        RowSelection.Of(rows).ForEach(reader.AddSelection);
        return reader.Finish(name ?? "catalog");
    }

    /// <summary>"field.csv" and "field.csv.gz" both give "field".</summary>
    private static string NameFromFile(string path)
    {
        const string Gzip = ".gz";
        string fileName = Path.GetFileName(path);
        if (fileName.EndsWith(Gzip, StringComparison.OrdinalIgnoreCase))
        {
            fileName = fileName[..^Gzip.Length];
        }

        return Path.GetFileNameWithoutExtension(fileName);
    }

    private void AddFile(string path, double totalBytes)
    {
        if (_sources.Count > 0 && _sources[^1].Length > LargeFileBytes)
        {
            // Lets this file reuse the last one's columns, which would else pile up to a second copy of the catalogue.
            GC.Collect();
        }

        using var source = ByteSource.Open(path, _context);
        _sources.Add(source.File);
        double bytesRead = _sources.Sum(file => (double)file.Length);
        Table table = Table.Open(source, _options.IsColumnName, _context);
        ParquetLists.Measure(table, _context);
        AddTable(table, TableOrigin.InFile(source.File, _options.IsColumnName), bytesRead / totalBytes);
    }

    /// <param name="shareRead">The share of all the input that has been read, this table included.</param>
    private void AddTable(Table original, TableOpener reopen, double shareRead)
    {
        Table table = ElementTable.Over(original, _options.Column.Values);
        _paths.Add(table.Path);
        ColumnPlan plan = PlanColumns(table);
        TableData data = table.Read(plan.Requests, _context);
        _caveats.AddRange(data.Caveats);

        var screen = RowScreen.For(data, plan, _options);
        screen.Galaxies.Replaced = screen.ListReplacedRedshifts();
        var verdicts = new byte[data.Rows];
        _context.ForBlocks(data.Rows, RowsPerBlock, (start, end) => screen.Judge(start, end, verdicts));
        _caveats.AddRange(TableAudit.Run(table, data, plan, verdicts));

        _columnSources.Add(TableSource.Of(original, reopen, verdicts, data.Columns[plan.Position.Ra].Request));
        if (screen.ListRowsWithoutRedshift() is { Length: > 0 } rows)
        {
            _withoutRedshift.Add(screen.Galaxies.Pick(rows));
        }

        CountRejected(verdicts);
        screen.Galaxies.Remove(verdicts);
        Append(screen.Galaxies, shareRead);
    }

    private void AddSelection(RowSelection selection)
    {
        _band = selection.Origin.Band;
        _sources.AddRange(selection.Origin.Files.Except(_sources).ToList());
        _caveats.AddRange(selection.Origin.Caveats.Except(_caveats).ToList());
        _choices.Add("Every column is as in the catalogue that the rows were picked from");
        _columnSources.Add(selection.Source);
        if (selection.ShareWithoutRedshift > GalaxyColumns.LargestHarmlessLoss && selection.Galaxies.Weight is null)
        {
            string message =
                Inv(
                    $"{100 * selection.ShareWithoutRedshift:0}% of the galaxies of '{selection.Origin.Name}' have no usable "
                )
                + "redshift, and so no rows to pick. Densities from its rows will be that much too low. "
                + "Select with New-VolumeLimitedSample -Where instead.";
            _caveats.Add(new Caveat("SparseRedshifts", message));
        }

        Append(selection.Galaxies, shareRead: 1);
    }

    private ColumnPlan PlanColumns(Table table)
    {
        var plan = ColumnPlan.For(table, _options, _context);
        foreach (string choice in plan.Choices.Distinct())
        {
            _context.Verbose($"'{table.Path}': {choice}");
        }

        _band = plan.Photometry.Band;
        _choices.AddRange(plan.Choices);
        _caveats.AddRange(plan.Caveats);
        return plan;
    }

    private void CountRejected(ReadOnlySpan<byte> verdicts)
    {
        for (Rejection reason = Rejection.MalformedRow; reason <= Rejection.Duplicate; reason++)
        {
            int count = verdicts.Count((byte)reason);
            if (count > 0)
            {
                _rejected.Add(KeyValuePair.Create(reason.ToString(), count));
            }
        }
    }

    private void Append(GalaxyColumns part, double shareRead)
    {
        if (_galaxies is null)
        {
            _galaxies = part;
            return;
        }

        double growth = Math.Min(LargestGrowth, GrowthMargin / shareRead);
        long expectedRows = (long)((_galaxies.Count + part.Count) * growth);
        _galaxies.Append(part, expectedRows);
    }

    /// <summary>
    /// Puts the galaxies without a redshift after the others, so that a galaxy that is listed both with and without one
    /// keeps it.
    /// </summary>
    /// <returns>The verdicts on the others.</returns>
    private byte[] DropDuplicates(GalaxyColumns galaxies)
    {
        int withRedshift = galaxies.Count;
        long total = withRedshift + _withoutRedshift.Sum(part => (long)part.Count);
        _withoutRedshift.ForEach(part => galaxies.Append(part, total));

        byte[] verdicts = DuplicateFinder.Mark(galaxies, _context);
        CountRejected(verdicts.AsSpan(0, withRedshift));
        galaxies.Remove(verdicts);
        galaxies.WithoutRedshift = verdicts.AsSpan(withRedshift).Count((byte)Rejection.None);
        galaxies.Count -= galaxies.WithoutRedshift;
        return verdicts[..withRedshift];
    }

    private GalaxyCatalog Finish(string name)
    {
        GalaxyColumns galaxies = _galaxies!;
        ColumnSource source = SelectedSource.Keeping(JoinedSource.Of(_columnSources), DropDuplicates(galaxies));
        var rejected = new RejectionDictionary(_rejected);
        if (galaxies.Count == 0)
        {
            throw NoGalaxies(rejected);
        }

        FlagRoundedIds(galaxies, name);
        _context.Verbose(Inv($"'{name}': {galaxies.Count:N0} galaxies; rejected: {rejected}."));
        galaxies.Access = new ColumnAccess(name, _band, new CachedSource(source))
        {
            Files = _sources,
            Caveats = _caveats,
        };
        return new GalaxyCatalog
        {
            Name = name,
            Count = galaxies.Count,
            Columns = galaxies,
            Band = _band,
            Source = galaxies.Access.Source,
            ColumnNames = [.. source.Names],
            Rejected = rejected,
            Sources = [.. _sources],
            ColumnChoices = [.. _choices.Distinct()],
            Raised = [.. _caveats],
        };
    }

    private StackLfException NoGalaxies(RejectionDictionary rejected)
    {
        if (rejected.Count == 0)
        {
            return StackLfException.InFile(
                ErrorKind.NoData,
                _paths[0],
                "The table has a header but no rows, so there are no galaxies.",
                "Check that the query matched something, and download it again."
            );
        }

        string doubts = string.Join(' ', _caveats.Select(caveat => caveat.Message));
        return StackLfException.InFile(
            ErrorKind.NoData,
            _paths[0],
            $"No galaxy is left: every row was rejected ({rejected}). {doubts}".TrimEnd(),
            "Check the choice of columns with -Verbose, and override it with -Column or -PhotoErrorClass."
        );
    }

    private void FlagRoundedIds(GalaxyColumns galaxies, string name)
    {
        int inspected = Math.Min(galaxies.Count, MostIdsInspected);
        int rounded = Enumerable.Range(0, inspected).Count(row => DuplicateFinder.IsRounded(galaxies, row));
        if (inspected >= FewestIdsInspected && rounded > RoundedIdShare * inspected)
        {
            string message =
                $"The ids of '{name}' have lost digits, as in a spreadsheet. Repeats were told from positions, "
                + "so the galaxies are counted correctly, but ObjId will not match SDSS.";
            _caveats.Add(new Caveat("RoundedIds", message));
        }
    }
}
