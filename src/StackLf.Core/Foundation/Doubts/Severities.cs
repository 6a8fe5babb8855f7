namespace StackLf.Foundation.Doubts;

/// <summary>A severity belongs to the flag, so results of every format have one. docs/flags.md lists them all.</summary>
internal static class Severities
{
    private static readonly HashSet<string> Notes =
    [
        "BandWidened",
        "ColumnsLeftOut",
        "DensityFromPoints",
        "GridEdge",
        "InfraredExtrapolated",
        "KCorrectionExtrapolated",
        "MissingKCorrection",
        "MissingRedshiftError",
        "MissingRedshiftsCounted",
        "MonotonicityUntested",
        "NoFairSpectra",
        "RedshiftsRecalibrated",
        "RoundedIds",
        "SigmaUnresolved",
        "UncertainLimit",
        "VegaMagnitudes",
        "WeakSignal",
    ];

    private static readonly HashSet<string> SeriousFlags =
    [
        "AreaMismatch",
        "AstrometricOffset",
        "BandsDoNotOverlap",
        "BeamAssumed",
        "CoverageWithoutGalaxies",
        "DeepCatalog",
        "DensityDiverges",
        "DoubtfulExtinction",
        "HalvesDisagree",
        "IgnoredFilter",
        "ImplausibleNoise",
        "InputChanged",
        "IntegralMismatch",
        "MayNotBeSky",
        "MissingBins",
        "MomentsBias",
        "MostlyExcluded",
        "MostlyMasked",
        "NoStackedSignal",
        "NotConverged",
        "NotMonotonic",
        "NullTestFailed",
        "PartialMethod",
        "PsfWidth",
        "RedshiftsContradicted",
        "RepeatedData",
        "ShallowCatalog",
        "SliceNotFilled",
        "SparseRedshifts",
        "SpectrumMismatch",
        "StackedProfile",
        "TruncatedQuery",
        "Unconstrained",
        "UnevenRandoms",
        "ValuesOutOfRange",
    ];

    public static Severity Of(string flag)
    {
        if (SeriousFlags.Contains(flag))
        {
            return Severity.Serious;
        }

        return Notes.Contains(flag) ? Severity.Note : Severity.Caution;
    }
}
