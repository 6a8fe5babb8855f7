using System.Globalization;
using System.Runtime.CompilerServices;
using StackLf.Catalogs.Sources;
using StackLf.Formats;
using StackLf.Formats.Tables;
using StackLf.Numerics;

namespace StackLf.Catalogs;

/// <summary>
/// The galaxies, column by column. Arrays may be longer than <see cref="Count"/>.
/// An absent column is null, and a missing value is NaN.
/// </summary>
internal sealed class GalaxyColumns
{
    public const string Bands = "ugriz";
    public const int BandCount = 5;

    /// <summary>The place of g in <see cref="Bands"/>.</summary>
    public const int G = 1;

    /// <summary>The place of r in <see cref="Bands"/>.</summary>
    public const int R = 2;

    /// <summary>Leaving out this share of the galaxies lowers Φ by 0.013 dex, about the error of its best points.</summary>
    public const double LargestHarmlessLoss = 0.03;

    private const byte Kept = (byte)Rejection.None;

    public int Count { get; set; }

    /// <summary>
    /// How many galaxies without a usable redshift follow the others in the arrays. They are not among the
    /// <see cref="Count"/>, and are counted among the catalogue's rejected rows.
    /// </summary>
    public int WithoutRedshift { get; set; }

    /// <summary><see cref="ColumnBuffer.NoNumber"/> where the id is missing or is text.</summary>
    public ulong[] Ids { get; set; } = [];

    /// <summary>The ids that are not whole numbers.</summary>
    public string?[]? IdTexts { get; set; }

    public double[] Ra { get; set; } = [];

    public double[] Dec { get; set; } = [];

    public double[] Redshift { get; set; } = [];

    /// <summary>The magnitude that selects the samples, in whatever band, corrected for extinction.</summary>
    public double[] MagnitudeR { get; set; } = [];

    public float[]? RedshiftError { get; set; }

    /// <summary>In the band that selects the samples, to z = 0.1.</summary>
    public float[]? KCorrection { get; set; }

    /// <summary>The optical half-light radius in arcsec.</summary>
    public float[]? HalfLightRadius { get; set; }

    /// <summary>1 / completeness, always positive. Null unless the user named such a column.</summary>
    public float[]? Weight { get; set; }

    /// <summary>One entry for each galaxy that has a spectrum beside its photometric redshift, by row.</summary>
    public List<ReplacedRedshift> Replaced { get; set; } = [];

    /// <summary>Gives scripts the file's other columns. Null until the catalogue is whole.</summary>
    public ColumnAccess? Access { get; set; }

    /// <summary>ugriz of one kind, corrected for extinction, for colours.</summary>
    public float[]?[] Magnitudes { get; } = new float[]?[BandCount];

    public float[]?[] MagnitudeErrors { get; } = new float[]?[BandCount];

    /// <summary>
    /// Adds another catalogue's rows at the end, making room for <paramref name="expected"/> in all.
    /// A column that only one of the two has is NaN in the other's rows.
    /// </summary>
    public void Append(GalaxyColumns part, long expected)
    {
        long total = (long)Count + part.Count;
        if (total > Limits.TableRows)
        {
            throw Limits.Exceeded(
                "the catalogue",
                "The number of rows",
                Limits.TableRows,
                "Run each field as its own survey."
            );
        }

        int capacity = (int)Math.Clamp(expected, total, Limits.TableRows);
        var joiner = new Joiner(Count, part.Count, capacity);
        Ids = joiner.Join(Ids, part.Ids);
        IdTexts = joiner.Join(IdTexts, part.IdTexts);
        Ra = joiner.Join(Ra, part.Ra);
        Dec = joiner.Join(Dec, part.Dec);
        Redshift = joiner.Join(Redshift, part.Redshift);
        MagnitudeR = joiner.Join(MagnitudeR, part.MagnitudeR);
        RedshiftError = joiner.Join(RedshiftError, part.RedshiftError);
        KCorrection = joiner.Join(KCorrection, part.KCorrection);
        HalfLightRadius = joiner.Join(HalfLightRadius, part.HalfLightRadius);
        Weight = joiner.Join(Weight, part.Weight);
        Replaced.AddRange(part.Replaced.Select(replaced => replaced with { Row = Count + replaced.Row }));
        for (int band = 0; band < BandCount; band++)
        {
            Magnitudes[band] = joiner.Join(Magnitudes[band], part.Magnitudes[band]);
            MagnitudeErrors[band] = joiner.Join(MagnitudeErrors[band], part.MagnitudeErrors[band]);
        }

        Count = (int)total;
    }

    /// <summary>A view of the same arrays, whose <see cref="Count"/> includes the galaxies without a redshift.</summary>
    public GalaxyColumns IncludingThoseWithoutRedshift()
    {
        var all = (GalaxyColumns)MemberwiseClone();
        (all.Count, all.WithoutRedshift) = (Count + WithoutRedshift, 0);
        return all;
    }

    /// <summary>A copy of some rows.</summary>
    public GalaxyColumns Pick(int[] rows)
    {
        float[]? Picked(float[]? values) => values is null ? null : Rows.Pick(values, rows);

        Dictionary<int, ReplacedRedshift> replaced = Replaced.ToDictionary(entry => entry.Row);
        var part = new GalaxyColumns
        {
            Count = rows.Length,
            Ids = Rows.Pick(Ids, rows),
            IdTexts = IdTexts is { } texts ? Array.ConvertAll(rows, row => texts[row]) : null,
            Ra = Rows.Pick(Ra, rows),
            Dec = Rows.Pick(Dec, rows),
            Redshift = Rows.Pick(Redshift, rows),
            MagnitudeR = Rows.Pick(MagnitudeR, rows),
            RedshiftError = Picked(RedshiftError),
            KCorrection = Picked(KCorrection),
            HalfLightRadius = Picked(HalfLightRadius),
            Weight = Picked(Weight),
        };
        for (int index = 0; index < rows.Length; index++)
        {
            if (replaced.TryGetValue(rows[index], out ReplacedRedshift entry))
            {
                part.Replaced.Add(entry with { Row = index });
            }
        }

        for (int band = 0; band < BandCount; band++)
        {
            part.Magnitudes[band] = Picked(Magnitudes[band]);
            part.MagnitudeErrors[band] = Picked(MagnitudeErrors[band]);
        }

        return part;
    }

    /// <summary>The observed g − r; NaN where there is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float ColorOf(int row) => Magnitudes[G] is { } g && Magnitudes[R] is { } r ? g[row] - r[row] : float.NaN;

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
    public string IdOf(int index)
    {
        if (HasNumericId(index))
        {
            return Ids[index].ToString(CultureInfo.InvariantCulture);
        }

        return IdTexts?[index] ?? "";
    }

    public bool HasNumericId(int index) => Ids[index] != ColumnBuffer.NoNumber;

    /// <summary>Closes up every column over the rows whose verdict is not <see cref="Rejection.None"/>.</summary>
    public void Remove(byte[] verdicts)
    {
        ReadOnlySpan<byte> remaining = verdicts.AsSpan(0, Count);
        if (!remaining.ContainsAnyExcept(Kept))
        {
            return;
        }

        Replaced = ReplacedAmongKept(verdicts);
        Array[] columns = PresentColumns();
        int keptRows = 0;
        while (remaining.Contains(Kept))
        {
            remaining = remaining[remaining.IndexOf(Kept)..];
            int runStart = Count - remaining.Length;
            int runLength = KeptAtStart(remaining);
            foreach (Array column in columns)
            {
                Array.Copy(column, runStart, column, keptRows, runLength);
            }

            keptRows += runLength;
            remaining = remaining[runLength..];
        }

        Count = keptRows;
    }

    private static int KeptAtStart(ReadOnlySpan<byte> verdicts)
    {
        int firstRejected = verdicts.IndexOfAnyExcept(Kept);
        return firstRejected >= 0 ? firstRejected : verdicts.Length;
    }

    private List<ReplacedRedshift> ReplacedAmongKept(byte[] verdicts)
    {
        List<ReplacedRedshift> kept = [];
        int rowsCounted = 0;
        int keptBefore = 0;
        foreach (ReplacedRedshift replaced in Replaced)
        {
            keptBefore += verdicts.AsSpan(rowsCounted..replaced.Row).Count(Kept);
            rowsCounted = replaced.Row;
            if (verdicts[replaced.Row] == Kept)
            {
                kept.Add(replaced with { Row = keptBefore });
            }
        }

        return kept;
    }

    private Array[] PresentColumns()
    {
        Array?[] columns =
        [
            Ids,
            IdTexts,
            Ra,
            Dec,
            Redshift,
            MagnitudeR,
            RedshiftError,
            KCorrection,
            HalfLightRadius,
            Weight,
            .. Magnitudes,
            .. MagnitudeErrors,
        ];
        return [.. columns.OfType<Array>()];
    }

    /// <summary>Puts one catalogue's column after another's, in the first one's array if that has room.</summary>
    private readonly record struct Joiner(int OwnRows, int AddedRows, int Capacity)
    {
        public ulong[] Join(ulong[] own, ulong[] added) => Join(own, added, 0UL, LargeArray.Of<ulong>)!;

        public double[] Join(double[] own, double[] added) => Join(own, added, 0, LargeArray.Of<double>)!;

        public float[]? Join(float[]? own, float[]? added) => Join(own, added, float.NaN, LargeArray.Of<float>);

        public string?[]? Join(string?[]? own, string?[]? added) =>
            Join(own, added, null, length => new string?[length]);

        private static void CopyOrFill<T>(T[]? values, T missing, Span<T> target)
        {
            if (values is null)
            {
                target.Fill(missing);
            }
            else
            {
                values.AsSpan(0, target.Length).CopyTo(target);
            }
        }

        private T[]? Join<T>(T[]? own, T[]? added, T missing, Func<int, T[]> allocate)
        {
            if (own is null && added is null)
            {
                return null;
            }

            T[]? joined = own;
            if (joined is null || joined.Length < OwnRows + AddedRows)
            {
                joined = allocate(Capacity);
                CopyOrFill(own, missing, joined.AsSpan(0, OwnRows));
            }

            CopyOrFill(added, missing, joined.AsSpan(OwnRows, AddedRows));
            return joined;
        }
    }
}
