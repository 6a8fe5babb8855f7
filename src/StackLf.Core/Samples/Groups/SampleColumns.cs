using StackLf.Catalogs;
using StackLf.Formats.Tables;
using StackLf.Foundation;
using StackLf.Samples.Formulas;
using StackLf.Wording;

namespace StackLf.Samples.Groups;

/// <summary>The columns that -Where and -SplitBy can read: the file's own, and those that StackLf derives.</summary>
internal sealed class SampleColumns(SampleSelection whole, RunContext context) : IGalaxyValues
{
    private const string ObjId = "ObjId";
    private const string Redshift = "Redshift";
    private const string AbsoluteMagnitude = "AbsoluteMagnitude";

    private static readonly StringComparer AnyCase = StringComparer.OrdinalIgnoreCase;

    private readonly Dictionary<string, CatalogValues> _read = new(AnyCase);

    public int Count => Columns.Count;

    private IEnumerable<string> Names => whole.Catalog.ColumnNames.Concat(Derived.Keys).Append(ObjId).Distinct(AnyCase);

    /// <summary>Which of each galaxy's possible redshifts Redshift and AbsoluteMagnitude stand for.</summary>
    public int Node { get; set; }

    private GalaxyColumns Columns => whole.Catalog.Galaxies;

    private Dictionary<string, Func<double[]>> Derived =>
        field ??= new(AnyCase)
        {
            [AbsoluteMagnitude] = () =>
                AtNode(whole.Galaxies.Nodes?.AbsoluteMagnitude, whole.Galaxies.AbsoluteMagnitude),
            [Redshift] = () => AtNode(whole.Galaxies.Nodes?.Redshift, whole.Galaxies.Redshift),
            ["RestColor"] = () => RestColors.Of(whole.Catalog, context),
            ["CatalogRedshift"] = () => Columns.Redshift[..Count],
            ["Ra"] = () => Columns.Ra[..Count],
            ["Dec"] = () => Columns.Dec[..Count],
            ["MagnitudeR"] = () => Columns.MagnitudeR[..Count],
            ["RedshiftError"] = () => Widened(Columns.RedshiftError),
            ["HalfLightRadius"] = () => Widened(Columns.HalfLightRadius),
        };

    public CatalogValues this[string name]
    {
        get
        {
            if (FollowsRedshift(name))
            {
                return new CatalogValues(name, Derived[name](), null);
            }

            Prepare([name]);
            return _read[name];
        }
    }

    public CatalogValues[] OfFile()
    {
        Prepare(whole.Catalog.ColumnNames);
        return [.. whole.Catalog.ColumnNames.Select(name => _read[name])];
    }

    /// <summary>Whether a column differs between a galaxy's possible redshifts.</summary>
    public bool FollowsRedshift(string name) =>
        !IsInFile(name) && (AnyCase.Equals(name, Redshift) || AnyCase.Equals(name, AbsoluteMagnitude));

    /// <summary>Reads some columns, in one pass over the file. A name that no column has is an error.</summary>
    public void Prepare(IEnumerable<string> names)
    {
        string[] wanted =
        [
            .. names.Distinct(AnyCase).Where(name => !_read.ContainsKey(name) && !FollowsRedshift(name)),
        ];
        foreach (string name in wanted.Where(name => !IsInFile(name)))
        {
            _read[name] = Derive(name);
        }

        string[] inFile = Array.FindAll(wanted, IsInFile);
        CatalogValues[] columns = whole.Catalog.ReadColumns(inFile, context);
        foreach ((string name, CatalogValues values) in inFile.Zip(columns))
        {
            _read[name] = values;
        }
    }

    /// <summary>
    /// The file's column wins over a derived one of its name, but for the id, whose digits it would lose.
    /// </summary>
    private bool IsInFile(string name) =>
        !AnyCase.Equals(name, ObjId) && whole.Catalog.ColumnNames.Contains(name, AnyCase);

    private CatalogValues Derive(string name)
    {
        if (AnyCase.Equals(name, ObjId))
        {
            return new CatalogValues(name, null, [.. Enumerable.Range(0, Count).Select(Columns.IdOf)]);
        }

        StackLfException.Require(
            Derived.ContainsKey(name),
            $"The catalogue '{whole.Catalog.Name}' has no column '{name}'. {Suggestion.For(name, [.. Names])}"
        );
        return new CatalogValues(name, Derived[name](), null);
    }

    private double[] AtNode(float[]? ofNodes, double[] exact)
    {
        if (ofNodes is null)
        {
            return exact[..Count];
        }

        int nodes = whole.Galaxies.Nodes!.PerGalaxy;
        return [.. Enumerable.Range(0, Count).Select(row => (double)ofNodes[(row * nodes) + Node])];
    }

    private double[] Widened(float[]? column) =>
        [.. Enumerable.Range(0, Count).Select(row => CellParser.Widen(column?[row] ?? float.NaN))];
}
