using System.Collections.ObjectModel;
using System.Globalization;

namespace StackLf;

/// <summary>One galaxy. Angles are degrees, and the magnitude is corrected for extinction where the file allows.</summary>
public class GalaxyRow
{
    internal GalaxyRow(GalaxyColumns columns, int index) =>
        (ObjId, Ra, Dec, Redshift, RedshiftError, MagnitudeR) = (columns.IdOf(index), columns.Ra[index], columns.Dec[index], columns.Redshift[index], CellParser.Widen(columns.RedshiftError?[index] ?? float.NaN), columns.MagnitudeR[index]);

    public string ObjId { get; }

    public double Ra { get; }

    public double Dec { get; }

    public double Redshift { get; private protected init; }

    /// <summary>NaN where the catalogue gives none.</summary>
    public double RedshiftError { get; }

    public double MagnitudeR { get; }
}

/// <summary>A whole catalogue as one object; it is deliberately not enumerable, so that the pipeline does not unroll it.</summary>
public sealed class GalaxyCatalog : StackLfResult
{
    internal GalaxyCatalog()
    {
    }

    public string Name { get; internal init; } = "";

    public int Count { get; internal init; }

    public RejectionDictionary Rejected { get; internal init; } = RejectionDictionary.None;

    public ReadOnlyCollection<InputFile> Sources { get; internal init; } = [];

    /// <summary>Which column served for what, in words.</summary>
    public ReadOnlyCollection<string> ColumnChoices { get; internal init; } = [];

    /// <summary>Empty in a result reopened from a file.</summary>
    public ReadOnlyCollection<GalaxyRow> Rows => Columns is { } columns ? new(new ComputedList<GalaxyRow>(columns.Count, i => new GalaxyRow(columns, i))) : [];

    [NotSaved]
    internal GalaxyColumns? Columns { get; init; }

    internal GalaxyColumns Galaxies => Columns
        ?? throw new StackLfException(ErrorKind.InvalidInput, $"The catalogue '{Name}' was reopened from a result file, which does not hold its galaxies. Import the catalogue again.");

    public override string ToString() => Name;
}

/// <summary>The galaxies, column by column. Arrays may be longer than <see cref="Count"/>; an absent column is null and a missing value NaN.</summary>
internal sealed class GalaxyColumns
{
    public const string Bands = "ugriz";
    public const int G = 1, R = 2;

    public int Count { get; set; }

    public ulong[] Ids { get; set; } = [];

    public string?[]? IdTexts { get; set; }

    public double[] Ra { get; set; } = [];

    public double[] Dec { get; set; } = [];

    public double[] Redshift { get; set; } = [];

    public double[] MagnitudeR { get; set; } = [];

    public float[]? RedshiftError { get; set; }

    public float[]? KCorrection { get; set; }

    /// <summary>ugriz of one kind, corrected for extinction, for colours.</summary>
    public float[]?[] Magnitudes { get; } = new float[]?[5];

    public float[]?[] MagnitudeErrors { get; } = new float[]?[5];

    /// <summary>Joins catalogues end to end; a column that only some have is NaN in the others.</summary>
    public static GalaxyColumns Join(List<GalaxyColumns> parts)
    {
        if (parts is [var only])
        {
            return only;
        }

        var all = new GalaxyColumns { Count = checked(parts.Sum(p => p.Count)) };
        T[]? Column<T>(Func<GalaxyColumns, T[]?> of, T missing)
        {
            if (parts.TrueForAll(p => of(p) is null))
            {
                return null;
            }

            T[] joined = new T[all.Count];
            int at = 0;
            foreach (GalaxyColumns part in parts)
            {
                joined.AsSpan(at, part.Count).Fill(missing);
                of(part)?.AsSpan(0, part.Count).CopyTo(joined.AsSpan(at));
                at += part.Count;
            }

            return joined;
        }

        (all.Ids, all.IdTexts) = (Column(p => p.Ids, 0UL)!, Column(p => p.IdTexts, null));
        (all.Ra, all.Dec) = (Column(p => p.Ra, 0.0)!, Column(p => p.Dec, 0.0)!);
        (all.Redshift, all.MagnitudeR) = (Column(p => p.Redshift, 0.0)!, Column(p => p.MagnitudeR, 0.0)!);
        (all.RedshiftError, all.KCorrection) = (Column(p => p.RedshiftError, float.NaN), Column(p => p.KCorrection, float.NaN));
        for (int b = 0; b < Bands.Length; b++)
        {
            (all.Magnitudes[b], all.MagnitudeErrors[b]) = (Column(p => p.Magnitudes[b], float.NaN), Column(p => p.MagnitudeErrors[b], float.NaN));
        }

        return all;
    }

    /// <summary>All row numbers, or <paramref name="most"/> of them evenly spaced.</summary>
    public int[] Thinned(int most)
    {
        var rows = new int[Math.Min(most, Count)];
        for (int i = 0; i < rows.Length; i++)
        {
            rows[i] = (int)((long)i * Count / rows.Length);
        }

        return rows;
    }

    /// <summary>The id as written, or empty where there is none.</summary>
    public string IdOf(int index) => Ids[index] != ColumnBuffer.NoNumber ? Ids[index].ToString(CultureInfo.InvariantCulture) : IdTexts?[index] ?? "";

    /// <summary>Closes up every column over the rows whose verdict is not zero.</summary>
    public void Remove(byte[] verdicts)
    {
        if (!verdicts.AsSpan(0, Count).ContainsAnyExcept((byte)0))
        {
            return;
        }

        Array?[] columns = [Ids, IdTexts, Ra, Dec, Redshift, MagnitudeR, RedshiftError, KCorrection, .. Magnitudes, .. MagnitudeErrors];
        int kept = 0;
        for (int at = 0; verdicts.AsSpan(at, Count - at).IndexOf((byte)0) is >= 0 and var skip;)
        {
            at += skip;
            int run = verdicts.AsSpan(at, Count - at).IndexOfAnyExcept((byte)0) is >= 0 and var length ? length : Count - at;
            foreach (Array? column in columns)
            {
                if (column is not null)
                {
                    Array.Copy(column, at, column, kept, run);
                }
            }

            (at, kept) = (at + run, kept + run);
        }

        Count = kept;
    }
}
