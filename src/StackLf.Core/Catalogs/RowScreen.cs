using System.Runtime.CompilerServices;
using StackLf.Catalogs.Brightness;
using StackLf.Catalogs.Planning;
using StackLf.Catalogs.Screening;
using StackLf.Formats.Tables;
using StackLf.Sky;

namespace StackLf.Catalogs;

/// <summary>
/// Judges each row of a table, and brings the values of those that pass
/// to degrees and corrected magnitudes, in place.
/// </summary>
internal sealed class RowScreen
{
    // No catalogued galaxy comes near these, so a value beyond them is a placeholder or from the wrong column.
    private const double RedshiftCeiling = 9;
    private const double KCorrectionCeiling = 9;

    /// <summary>A redshift below this is a zero with rounding on it, and has no distance.</summary>
    private const double RedshiftFloor = 1e-8;

    /// <summary>A blueshift of up to 600 km/s is the measured motion of a star, and no placeholder.</summary>
    private const double LargestBlueshiftOfStar = 0.002;

    /// <summary>Drops the binary rounding of r − A_r, which could tip a galaxy over a magnitude limit.</summary>
    private const int MagnitudeDecimals = 10;

    /// <summary>SDSS's bestFitTemplateID where no template fitted, which leaves its k-corrections void.</summary>
    private const float NoTemplate = 0;

    private readonly TableData _data;
    private readonly PhotometryPlan _photometry;
    private readonly bool[] _lacksOnlyRedshift;

    private RowScreen(TableData data, PhotometryPlan photometry, GalaxyColumns galaxies)
    {
        _data = data;
        _photometry = photometry;
        Galaxies = galaxies;
        _lacksOnlyRedshift = new bool[data.Rows];
    }

    /// <summary>Every row of the table, the rejected ones included.</summary>
    public GalaxyColumns Galaxies { get; }

    private double DegreesPerRaUnit { get; init; }

    private double DegreesPerDecUnit { get; init; }

    private double[]? SpectroscopicRedshifts { get; init; }

    private float[]? TemplateIds { get; init; }

    private Func<SkyVector, SkyVector>? ToIcrs { get; init; }

    private RowFilter[] Classes { get; init; } = [];

    private RowFilter[] Secondaries { get; init; } = [];

    /// <summary>
    /// Marks the failed spectra, or where there are none beside it, the failed values of the redshift.
    /// </summary>
    private RowFilter? RedshiftFailure { get; init; }

    private float[]? PhotoErrorClasses { get; init; }

    private float[] KeptPhotoErrorClasses { get; init; } = [];

    public static RowScreen For(TableData data, ColumnPlan plan, CatalogOptions options) =>
        new(data, plan.Photometry, plan.GalaxiesIn(data))
        {
            DegreesPerRaUnit = data.Columns[plan.Position.Ra].SawSexagesimal ? 1 : plan.Position.DegreesPerRaUnit,
            DegreesPerDecUnit = data.Columns[plan.Position.Dec].SawSexagesimal ? 1 : plan.Position.DegreesPerDecUnit,
            ToIcrs = plan.Position.ToIcrs,
            SpectroscopicRedshifts = data.Optional(plan.Redshift.Spectroscopic)?.Doubles,
            TemplateIds = data.Optional(plan.TemplateId)?.Singles,
            Classes = plan.Classes,
            Secondaries = plan.Secondaries,
            RedshiftFailure = plan.Redshift.Failure,
            PhotoErrorClasses = data.Optional(plan.PhotoErrorClass)?.Singles,
            KeptPhotoErrorClasses = [.. options.PhotoErrorClass.Select(kept => (float)kept)],
        };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsPossibleRedshift(double z) => z is > RedshiftFloor and < RedshiftCeiling;

    /// <summary>The photometric redshifts that spectra will replace. Call it before the rows are judged.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public List<ReplacedRedshift> ListReplacedRedshifts()
    {
        List<ReplacedRedshift> replaced = [];
        if (SpectroscopicRedshifts is null)
        {
            return replaced;
        }

        for (int row = 0; row < _data.Rows; row++)
        {
            if (HasSpectrum(row))
            {
                double z = Galaxies.Redshift[row];
                bool isUsable = IsPossibleRedshift(z) && HasKeptPhotoErrorClass(row);
                float error = PossibleError(Galaxies.RedshiftError?[row] ?? float.NaN);
                replaced.Add(new ReplacedRedshift(row, isUsable ? (float)z : float.NaN, error));
            }
        }

        return replaced;
    }

    /// <summary>Writes a <see cref="Rejection"/> for each row in [start, end).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Judge(int start, int end, byte[] verdicts)
    {
        for (int row = start; row < end; row++)
        {
            Rejection verdict = _data.States[row] switch
            {
                RowState.Data => Judge(row),
                RowState.Skipped => Rejection.NotARow,
                _ => Rejection.MalformedRow,
            };
            verdicts[row] = (byte)verdict;
        }
    }

    /// <summary>The rejected rows that are galaxies all the same. Call it after the rows are judged.</summary>
    public int[] ListRowsWithoutRedshift()
    {
        var rows = new int[_lacksOnlyRedshift.Count(true)];
        for (int i = 0, row = -1; i < rows.Length; i++)
        {
            rows[i] = row = Array.IndexOf(_lacksOnlyRedshift, true, row + 1);
        }

        return rows;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Rejection JudgeMagnitude(double magnitude, double extinction)
    {
        if (IsMissing(magnitude) || double.IsNaN(extinction))
        {
            return Rejection.MissingMagnitude;
        }

        bool isPossible =
            PhotometryPlan.IsPossibleMagnitude(magnitude) && PhotometryPlan.IsPossibleMagnitude(magnitude - extinction);
        return isPossible ? Rejection.None : Rejection.MagnitudeOutOfRange;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float PossibleError(float error) => error >= 0 && error < RedshiftCeiling ? error : float.NaN;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsUnreadable(double value) => value == ColumnBuffer.Unreadable;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsMissing(double value) => double.IsNaN(value) || Sentinels.Is(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Dereddened(double magnitude, double extinction) =>
        extinction == 0 ? magnitude : Math.Round(magnitude - extinction, MagnitudeDecimals);

    /// <summary>A row with several faults is counted under the first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Rejection Judge(int row)
    {
        bool hasSpectrum = HasSpectrum(row);
        double z = hasSpectrum ? SpectroscopicRedshifts![row] : Galaxies.Redshift[row];
        double ra = Galaxies.Ra[row];
        double dec = Galaxies.Dec[row];
        double magnitude = Galaxies.MagnitudeR[row];
        if (IsUnreadable(ra) || IsUnreadable(dec) || IsUnreadable(z) || IsUnreadable(magnitude))
        {
            return Rejection.UnreadableValue;
        }

        if (IsMarked(Classes, row))
        {
            return Rejection.NotAGalaxy;
        }

        if (IsMarked(Secondaries, row))
        {
            return Rejection.SecondaryDetection;
        }

        if (IsPositionMissing(ra, dec))
        {
            return Rejection.MissingPosition;
        }

        double raDeg = ra * DegreesPerRaUnit;
        double decDeg = dec * DegreesPerDecUnit;
        if (Math.Abs(raDeg) > 360 || Math.Abs(decDeg) > 90)
        {
            return Rejection.PositionOutOfRange;
        }

        double extinction = _photometry.SelectionExtinction(_data, row);
        Rejection ofRedshift = JudgeRedshift(row, z);
        Rejection ofMagnitude = JudgeMagnitude(magnitude, extinction);
        if (ofMagnitude != Rejection.None)
        {
            return ofRedshift != Rejection.None ? ofRedshift : ofMagnitude;
        }

        StorePosition(row, raDeg, decDeg);
        Galaxies.MagnitudeR[row] = Dereddened(magnitude, extinction);
        if (ofRedshift != Rejection.None || (!hasSpectrum && !HasKeptPhotoErrorClass(row)))
        {
            bool isStar = ofRedshift == Rejection.RedshiftOutOfRange && z is < 0 and > -LargestBlueshiftOfStar;
            _lacksOnlyRedshift[row] = !isStar;
            Galaxies.Redshift[row] = double.NaN;
            return ofRedshift != Rejection.None ? ofRedshift : Rejection.PhotoErrorClass;
        }

        float weight = Galaxies.Weight?[row] ?? 1;
        if (!(weight > 0 && float.IsFinite(weight)))
        {
            return float.IsNaN(weight) ? Rejection.MissingWeight : Rejection.WeightOutOfRange;
        }

        Galaxies.Redshift[row] = z;
        CleanRedshiftError(row, hasSpectrum);
        CleanKCorrection(row);
        return Rejection.None;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Rejection JudgeRedshift(int row, double z)
    {
        if (IsMissing(z))
        {
            return Rejection.MissingRedshift;
        }

        if (SpectroscopicRedshifts is null && HasFailed(row))
        {
            return Rejection.FailedRedshift;
        }

        return IsPossibleRedshift(z) ? Rejection.None : Rejection.RedshiftOutOfRange;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsMarked(RowFilter[] filters, int row)
    {
        foreach (RowFilter filter in filters)
        {
            if (filter.Marks(_data, row))
            {
                return true;
            }
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool HasFailed(int row) => RedshiftFailure is not null && RedshiftFailure.Marks(_data, row);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool HasSpectrum(int row) =>
        SpectroscopicRedshifts is not null && IsPossibleRedshift(SpectroscopicRedshifts[row]) && !HasFailed(row);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void StorePosition(int row, double raDeg, double decDeg)
    {
        if (ToIcrs is null)
        {
            Galaxies.Ra[row] = SkyVector.Wrap(raDeg);
            Galaxies.Dec[row] = decDeg;
            return;
        }

        SkyVector direction = ToIcrs(SkyVector.FromDegrees(raDeg, decDeg));
        Galaxies.Ra[row] = direction.Ra;
        Galaxies.Dec[row] = direction.Dec;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsPositionMissing(double ra, double dec)
    {
        if (double.IsNaN(ra + dec) || Sentinels.IsRightAscension(ra))
        {
            return true;
        }

        // In a unit smaller than the degree, 99 or 9999 is a real declination.
        return DegreesPerDecUnit >= 1 && Sentinels.Is(dec);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool HasKeptPhotoErrorClass(int row)
    {
        if (PhotoErrorClasses is null)
        {
            return true;
        }

        float photoErrorClass = PhotoErrorClasses[row];
        foreach (float kept in KeptPhotoErrorClasses)
        {
            if (kept == photoErrorClass)
            {
                return true;
            }
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CleanRedshiftError(int row, bool hasSpectrum)
    {
        if (Galaxies.RedshiftError is { } errors)
        {
            errors[row] = hasSpectrum ? 0 : PossibleError(errors[row]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CleanKCorrection(int row)
    {
        if (Galaxies.KCorrection is not { } kCorrections)
        {
            return;
        }

        bool isVoid = TemplateIds is not null && TemplateIds[row] == NoTemplate;
        if (isVoid || Math.Abs(kCorrections[row]) >= KCorrectionCeiling)
        {
            kCorrections[row] = float.NaN;
        }
    }
}
