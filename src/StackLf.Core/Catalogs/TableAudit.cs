using StackLf.Catalogs.Evidence;
using StackLf.Catalogs.Planning;
using StackLf.Formats.Tables;

namespace StackLf.Catalogs;

/// <summary>
/// Reads the verdicts on a table's rows for signs that the table as a whole is damaged or misunderstood.
/// </summary>
internal sealed class TableAudit
{
    private const int SkyServerRowLimit = 500_000;

    // A stray unreadable cell is counted and left out. More than both of these limits
    // mean a notation that is not understood, and leaving those rows out would bias the sample.
    private const int MostStrayRows = 2;
    private const double LargestStrayShare = 0.2;

    /// <summary>More rows than this with impossible values suggest that a wrong column was chosen.</summary>
    private const double LargestImpossibleShare = 0.05;

    /// <summary>If more galaxies than this have no redshift, a fuller column may have been overlooked.</summary>
    private const double LargestMissingShare = 0.5;

    /// <summary>A galaxy that counts this many times as much as the typical one can decide a bin alone.</summary>
    private const double LargestRelativeWeight = 20;

    private readonly Table _table;
    private readonly TableData _data;
    private readonly byte[] _verdicts;
    private readonly List<Caveat> _caveats = [];

    private TableAudit(Table table, TableData data, byte[] verdicts)
    {
        _table = table;
        _data = data;
        _verdicts = verdicts;
    }

    /// <summary>The doubts about a table. Throws where its galaxies could not be trusted at all.</summary>
    public static List<Caveat> Run(Table table, TableData data, ColumnPlan plan, byte[] verdicts)
    {
        var audit = new TableAudit(table, data, verdicts);
        int rows = data.Rows - audit.Count(Rejection.NotARow);
        audit.CheckSexagesimal(data.Columns[plan.Position.Ra]);
        audit.CheckMalformedRows();
        audit.CheckUnreadableValues(rows);
        audit.CheckImpossibleValues(rows);
        audit.CheckTruncation(rows);
        audit.CheckRedshiftCoverage(plan);
        audit.CheckWeights(data.Optional(plan.Weight?.Request)?.Singles);
        return audit._caveats;
    }

    private void CheckSexagesimal(ColumnBuffer rightAscensions)
    {
        if (rightAscensions.SawSexagesimal && Count(Rejection.PositionOutOfRange) > 0)
        {
            throw StackLfException.InFile(
                ErrorKind.MissingInformation,
                _table.Path,
                $"The sexagesimal position on {FirstPlace(Rejection.PositionOutOfRange)} is out of range, "
                    + "so the right ascensions may not be in hours.",
                "Correct it, or give decimal degrees."
            );
        }
    }

    private void CheckMalformedRows()
    {
        int malformed = Count(Rejection.MalformedRow);
        if (malformed == 0)
        {
            return;
        }

        string message =
            $"'{_table.Path}': left out {Counted(malformed, "row", "rows")} "
            + Inv($"without the header's {_table.Columns.Count} fields, ")
            + $"the first on {FirstPlace(Rejection.MalformedRow)}. Check that the file is whole.";
        _caveats.Add(new Caveat("MalformedRows", message));
    }

    private void CheckUnreadableValues(int rows)
    {
        IEnumerable<ColumnBuffer> faulty = _data
            .Columns.Where(column => column.FirstUnreadable is not null)
            .DistinctBy(column => column.Request.Column);
        foreach (ColumnBuffer column in faulty)
        {
            ReportUnreadable(column, rows);
        }
    }

    private void ReportUnreadable(ColumnBuffer column, int rows)
    {
        (int row, string text) = column.FirstUnreadable!.Value;
        string name = _table.Columns[column.Request.Column].Name;
        string cause = $"column '{name}' holds text that is not a number, first '{text}' on {_data.Place(row)}.";

        // Only the columns that a galaxy can do without, such as colours, are read in single precision.
        bool isEssential = column.Request.Kind != CellKind.Single;
        int unreadable = Count(Rejection.UnreadableValue);
        if (isEssential && unreadable > MostStrayRows && unreadable > LargestStrayShare * rows)
        {
            throw StackLfException.InFile(
                ErrorKind.InvalidFile,
                _table.Path,
                Inv($"The {cause} In all, {unreadable:N0} of {rows:N0} rows cannot be read."),
                "Write plain numbers, or name another column with -Column."
            );
        }

        string message =
            $"'{_table.Path}': the {cause} Such values count as missing; correct them to keep those galaxies.";
        _caveats.Add(new Caveat("UnreadableValues", message));
    }

    private void CheckImpossibleValues(int rows)
    {
        int impossible =
            Count(Rejection.PositionOutOfRange)
            + Count(Rejection.RedshiftOutOfRange)
            + Count(Rejection.MagnitudeOutOfRange);
        if (impossible > LargestImpossibleShare * rows)
        {
            string message =
                Inv($"'{_table.Path}': {impossible:N0} of {rows:N0} rows ")
                + "have an impossible position, redshift or magnitude and are left out. "
                + "Check the choice of columns with -Verbose.";
            _caveats.Add(new Caveat("ValuesOutOfRange", message));
        }
    }

    private void CheckTruncation(int rows)
    {
        if (rows == SkyServerRowLimit)
        {
            string message =
                Inv($"'{_table.Path}' has exactly {SkyServerRowLimit:N0} rows, SkyServer's limit, ")
                + "so the query was probably cut short. Split it or use CasJobs.";
            _caveats.Add(new Caveat("TruncatedQuery", message));
        }
    }

    private void CheckRedshiftCoverage(ColumnPlan plan)
    {
        int missing = Count(Rejection.MissingRedshift);
        int galaxies = missing + Count(Rejection.None);
        if (
            plan.Weight is null
            && missing > MostStrayRows
            && !plan.Redshift.IsNamed
            && missing > LargestMissingShare * galaxies
        )
        {
            string name = _table.Columns[plan.Requests[plan.Redshift.Value].Column].Name;
            string message =
                Inv($"'{_table.Path}': {missing:N0} of {galaxies:N0} galaxies have no redshift in '{name}', ")
                + "so densities will be unreliable. Name a fuller column with -Column @{Redshift='name'}, "
                + $"or weights with Weight='name'. The columns are: {_table.ColumnList}.";
            _caveats.Add(new Caveat("SparseRedshifts", message));
        }
    }

    private void CheckWeights(float[]? weights)
    {
        if (weights is null || Count(Rejection.None) == 0)
        {
            return;
        }

        int[] kept = [.. Enumerable.Range(0, _data.Rows).Where(row => _verdicts[row] == (byte)Rejection.None)];
        int heaviest = kept.MaxBy(row => weights[row]);
        double typical = Array.ConvertAll(kept, row => (double)weights[row]).Middle();
        if (weights[heaviest] > LargestRelativeWeight * typical)
        {
            string message =
                Inv($"'{_table.Path}': the galaxy on {_data.Place(heaviest)} has the weight {weights[heaviest]:G3}, ")
                + Inv(
                    $"where {typical:G3} is typical, and may decide its bin alone. Cap the weights, or leave it out."
                );
            _caveats.Add(new Caveat("ExtremeWeights", message));
        }
    }

    private int Count(Rejection reason) => _verdicts.AsSpan().Count((byte)reason);

    private string FirstPlace(Rejection reason) => _data.Place(_verdicts.AsSpan().IndexOf((byte)reason));
}
