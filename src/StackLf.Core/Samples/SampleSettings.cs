using System.Collections.ObjectModel;
using StackLf.Foundation;
using StackLf.Numerics;
using StackLf.Randomness;
using StackLf.Samples.Groups;

namespace StackLf;

/// <summary>
/// The parameters of New-VolumeLimitedSample. The defaults are those of Wang et al. 2016 for SDSS DR12.
/// </summary>
public sealed record SampleSettings
{
    /// <summary>In units of 1 + z: several times the error of any usable photometric redshift.</summary>
    private const double ReachBeyondLastSlice = 0.2;

    // Null until a parameter or the preset settles it.
    private readonly double? _magnitudeLimit;
    private readonly bool? _useRedshiftErrors;
    private readonly bool? _countMissingRedshifts;

    internal SampleSettings() { }

    [Since(2)]
    public Preset Preset { get; internal init; }

    public double MagnitudeLimit
    {
        get => _magnitudeLimit ?? 20.4;
        internal init => _magnitudeLimit = value;
    }

    public ReadOnlyCollection<double> RedshiftEdges { get; internal init; } = [0.02, 0.1, 0.2, 0.3, 0.4, 0.5];

    public ReadOnlyCollection<double>? AbsoluteMagnitudeLimit { get; internal init; }

    public KCorrectionMethod KCorrection { get; internal init; }

    public string? TemplatePath { get; internal init; }

    public Cosmology Cosmology { get; internal init; } = Cosmology.Default;

    /// <summary>Whether each galaxy's redshift error is carried through.</summary>
    public bool UseRedshiftErrors
    {
        get => _useRedshiftErrors ?? false;
        internal init => _useRedshiftErrors = value;
    }

    public RedshiftErrorModel RedshiftErrorModel { get; internal init; } = RedshiftErrorModel.Auto;

    /// <summary>Whether galaxies without a usable redshift are counted, through those that look like them.</summary>
    [Since(3)]
    public bool CountMissingRedshifts
    {
        get => _countMissingRedshifts ?? false;
        internal init => _countMissingRedshifts = value;
    }

    /// <summary>Null keeps every galaxy.</summary>
    [Since(2)]
    public RowFormula? Where { get; internal init; }

    /// <summary>A column or an expression whose values make groups.</summary>
    [Since(2)]
    public RowFormula? SplitBy { get; internal init; }

    /// <summary>Null makes a group of each value.</summary>
    [Since(2)]
    public ReadOnlyCollection<double>? SplitEdges { get; internal init; }

    /// <summary>The cmdlet's -Name: one for each group. Null names them after what selects them.</summary>
    [Since(2)]
    public ReadOnlyCollection<string>? GroupName { get; internal init; }

    public int Seed { get; internal init; } = RandomStream.DefaultSeed;

    /// <summary>
    /// How far galaxies still matter: they may scatter into the last slice, and they steady fits at its edge.
    /// </summary>
    internal double RedshiftReach => RedshiftEdges[^1] + (ReachBeyondLastSlice * (1 + RedshiftEdges[^1]));

    internal bool IsLimitGiven => _magnitudeLimit is not null || AbsoluteMagnitudeLimit is not null;

    internal bool IsCountingGiven => _countMissingRedshifts is not null;

    internal IEnumerable<RowFormula> Formulas => new[] { Where, SplitBy }.OfType<RowFormula>();

    internal bool HasGroups => Formulas.Any() || GroupName is not null;

    internal SampleSettings WithoutGroups() => WithGroupsOf(new SampleSettings());

    internal SampleSettings WithGroupsOf(SampleSettings other) =>
        this with
        {
            Where = other.Where,
            SplitBy = other.SplitBy,
            SplitEdges = other.SplitEdges,
            GroupName = other.GroupName,
        };

    /// <summary>These settings, with the preset's choice for each that was not given.</summary>
    /// <param name="hasRedshiftErrors">Whether the catalogue has errors, or spectra to measure them on.</param>
    internal SampleSettings UnderPreset(bool hasRedshiftErrors) =>
        this with
        {
            MagnitudeLimit = MagnitudeLimit,
            UseRedshiftErrors = _useRedshiftErrors ?? (Preset == Preset.Best && hasRedshiftErrors),
        };

    internal void Validate()
    {
        int slices = RedshiftEdges.Count - 1;
        StackLfException.Require(
            MagnitudeLimit is > 5 and <= 35,
            Inv($"-MagnitudeLimit is {MagnitudeLimit}, but it is an apparent magnitude such as 20.4 or 22.4. ")
                + "For absolute magnitudes use -AbsoluteMagnitudeLimit."
        );
        StackLfException.Require(
            Statistics.IsIncreasing(RedshiftEdges) && RedshiftEdges[0] >= 0 && RedshiftEdges[^1] <= 6,
            "-RedshiftEdges needs two or more increasing values between 0 and 6, such as 0.02, 0.1, 0.2."
        );
        StackLfException.Require(
            AbsoluteMagnitudeLimit is null || AbsoluteMagnitudeLimit.Count == slices,
            Inv($"-AbsoluteMagnitudeLimit has {AbsoluteMagnitudeLimit?.Count} values, ")
                + Inv($"but needs one for each of the {slices} redshift slices.")
        );
        StackLfException.Require(
            AbsoluteMagnitudeLimit?.All(magnitude => magnitude is >= -30 and <= 0) ?? true,
            "-AbsoluteMagnitudeLimit takes absolute magnitudes between -30 and 0, such as -20.5."
        );
        StackLfException.Require(
            KCorrection != KCorrectionMethod.Template || TemplatePath is not null,
            "-KCorrection Template needs -TemplatePath, the folder with kcorrect's template and filter files."
        );
        ValidateGroups();
    }

    private void ValidateGroups()
    {
        StackLfException.Require(
            SplitEdges is null || SplitBy is not null,
            "-SplitEdges needs -SplitBy, the column that the edges cut."
        );
        StackLfException.Require(
            SplitEdges is null
                || (
                    SplitEdges.Count is >= 1 and <= Grouping.MostGroups
                    && !SplitEdges.Any(double.IsNaN)
                    && IsRising(SplitEdges)
                ),
            $"-SplitEdges needs 1 to {Grouping.MostGroups} increasing values, such as 9, 10, 11."
        );
        StackLfException.Require(
            GroupName is null
                || (!GroupName.Any(string.IsNullOrWhiteSpace) && GroupName.Distinct().Count() == GroupName.Count),
            "-Name needs a different name for each group, and none may be empty."
        );

        static bool IsRising(IReadOnlyList<double> edges) =>
            edges.Zip(edges.Skip(1)).All(pair => pair.First < pair.Second);
    }
}
