using StackLf.Catalogs.Evidence;
using StackLf.Catalogs.Screening;
using StackLf.Formats.Tables;

namespace StackLf.Catalogs.Planning;

/// <summary>The requests for the redshift columns.</summary>
/// <param name="Value">The redshift of every galaxy, usually photometric.</param>
/// <param name="Spectroscopic">A redshift that replaces it where it exists.</param>
/// <param name="Error">The uncertainty of <paramref name="Value"/>.</param>
/// <param name="Failure">Marks the failed ones of <paramref name="Spectroscopic"/>, or else of the values.</param>
/// <param name="IsNamed">Whether the user chose the column of <paramref name="Value"/>.</param>
internal sealed record RedshiftPlan(
    int Value,
    int? Spectroscopic,
    RedshiftErrorPlan? Error,
    RowFilter? Failure,
    bool IsNamed
)
{
    private const string Role = "Redshift";
    private const string SpectrumRole = "SpectroscopicRedshift";

    /// <summary>
    /// A column is sparse beside another if it has redshifts for less than this share of as many rows.
    /// </summary>
    private const double FullShare = 0.95;

    public static RedshiftPlan Choose(ColumnChooser chooser)
    {
        var redshifts = new RedshiftFinder(chooser);
        int? spectra = chooser.Find(SpectrumRole, () => chooser.IsGiven(Role) ? null : redshifts.Spectroscopic());
        int column = chooser.Find(Role, () => redshifts.Foremost(spectra) ?? spectra) ?? throw redshifts.NoRedshift();
        bool hasOnlySpectra = spectra == column;
        if (hasOnlySpectra)
        {
            spectra = null;
        }

        RequireRedshift(chooser, hasOnlySpectra && chooser.IsGiven(SpectrumRole) ? SpectrumRole : Role, column);
        FlagColumn? quality = RedshiftQuality.Find(chooser, redshifts, spectra ?? column, spectra is not null);
        FlagColumn? qualityOfColumn = spectra is null ? quality : null;
        int? fuller = chooser.IsGiven(Role) ? null : FindFuller(chooser, redshifts, column, qualityOfColumn);
        if (fuller is not null)
        {
            bool mayBeSpectra = !redshifts.IsPhotometric(column) && !chooser.IsGiven(SpectrumRole);
            spectra ??= mayBeSpectra ? column : null;
            quality = spectra is null && !chooser.IsGiven(RedshiftQuality.Role) ? null : quality;
            column = fuller.Value;
        }

        if (spectra is not null)
        {
            RequireRedshift(chooser, SpectrumRole, spectra.Value);
        }

        return new RedshiftPlan(
            chooser.RequestScalar(Role, new ColumnRequest(column, CellKind.Number)),
            chooser.RequestIfPresent("Redshift where present", spectra, CellKind.Number),
            RedshiftErrorPlan.Choose(chooser, redshifts, column),
            quality?.Request(chooser, RedshiftQuality.Role),
            chooser.IsGiven(Role)
        );
    }

    /// <summary>
    /// A photometric redshift for galaxies that the chosen column leaves without one. The whole table is counted,
    /// since a file may list the galaxies with spectra first.
    /// </summary>
    private static int? FindFuller(ColumnChooser chooser, RedshiftFinder redshifts, int column, FlagColumn? quality)
    {
        List<int> others = redshifts.Photometric.FindAll(other => other != column);
        if (others.Count == 0)
        {
            return null;
        }

        List<ColumnRequest> requests = [.. others.Append(column).Select(z => new ColumnRequest(z, CellKind.Number))];
        TableData data = chooser.Finder.ReadAll(quality is null ? requests : [.. requests, quality.Column]);
        bool HasRedshift(int request, int row) =>
            data.States[row] == RowState.Data && RowScreen.IsPossibleRedshift(data.Columns[request][row]);
        bool HasFailed(int row) => quality is not null && quality.Marks(data.Columns[^1].Singles[row]);

        IEnumerable<int> rows = Enumerable.Range(0, data.Rows);
        int own = rows.Count(row => HasRedshift(others.Count, row) && !HasFailed(row));
        int[] counts = [.. others.Select((_, request) => rows.Count(row => HasRedshift(request, row)))];
        int best = Array.FindIndex(counts, count => count >= FullShare * counts.Max());

        // A column with a quality flag is surely spectroscopic, so any gain is worth having.
        double needed = quality is null ? FullShare * counts[best] : counts[best];
        return own < needed ? others[best] : null;
    }

    private static void RequireRedshift(ColumnChooser chooser, string role, int column)
    {
        if (Prose.HasAny(chooser.Finder.Unit(column), "km"))
        {
            throw StackLfException.InFile(
                ErrorKind.Unsupported,
                chooser.Path,
                $"The column '{chooser.Finder.Name(column)}' is a velocity, not a redshift.",
                "Divide it by c, or name another with -Column @{Redshift='name'}."
            );
        }

        chooser.Require(role, column, Quantity.Redshift);
    }
}
