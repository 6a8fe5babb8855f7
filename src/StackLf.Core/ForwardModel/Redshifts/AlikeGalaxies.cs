using System.Runtime.CompilerServices;
using StackLf.Foundation;
using StackLf.Numerics;

namespace StackLf.ForwardModel.Redshifts;

/// <summary>Galaxies so alike in ẑ, σ, r and perhaps colour that they can share one P(z).</summary>
/// <param name="Estimate">Their mean.</param>
/// <param name="RedshiftSpread">The standard deviation of their ẑ.</param>
internal sealed record GalaxyKind(
    RedshiftEstimate Estimate,
    double RedshiftSpread,
    ArraySegment<int> Rows,
    KindSize Size
)
{
    /// <summary>The apparent magnitudes between which its shell lies.</summary>
    public (double Bright, double Faint) Shell
    {
        get
        {
            double shell = Math.Floor(Estimate.MagnitudeR * Size.ShellsPerMagnitude);
            return (shell / Size.ShellsPerMagnitude, (shell + 1) / Size.ShellsPerMagnitude);
        }
    }

    /// <summary>Its colour, from −1 for the bluest class to 1 for the reddest; 0 without colours.</summary>
    public double Color => Size.ColorClasses > 1 ? (2.0 * Estimate.ColorClass / (Size.ColorClasses - 1)) - 1 : 0;

    /// <summary>The mean of <see cref="Color"/> over the galaxies of the same ẑ, σ and r.</summary>
    public double MeanColor { get; init; }

    /// <summary>Its variance among them.</summary>
    public double ColorVariance { get; init; }
}

/// <summary>How finely galaxies are sorted into kinds.</summary>
/// <param name="CellsPerError">n cells of ẑ to an error σ. Taking a cell's mean ẑ loses 1 / (12 n²) of the variance σ².</param>
internal sealed record KindSize(double ShellsPerMagnitude, int ErrorClassesPerOctave, double CellsPerError)
{
    /// <summary>0.2 mag, 9% in σ, and σ/3 in ẑ.</summary>
    public static KindSize Fine { get; } = new(5, 8, 3);

    /// <summary>Coarser, since there are colours too. The calibration measures the P(z) of such a kind as a whole.</summary>
    public static KindSize ToCalibrate { get; } = new(2, 2, 1.5);

    public int ColorClasses { get; init; } = 1;
}

/// <summary>
/// The galaxies whose redshift is uncertain, sorted into shells of apparent magnitude and into kinds.
/// </summary>
/// <param name="Estimates">Those of every row, the exact ones included.</param>
/// <param name="Shells">Brightest first. A shell's kinds are in order of error, then redshift, then colour.</param>
internal sealed record AlikeGalaxies(RedshiftEstimate[] Estimates, RedshiftScatter Scatter, GalaxyKind[][] Shells)
{
    private const int LowestErrorOctave = -12;
    private const int ErrorOctaves = 16;

    // A kind's key holds its shell, its error class, its redshift cell and its colour class, in that order.
    private const int ShellShift = 48;
    private const int ErrorShift = 40;
    private const int RedshiftShift = 8;

    /// <param name="highest">Estimates beyond this are left out, like the exact ones.</param>
    public static AlikeGalaxies Of(RedshiftEstimate[] estimates, KindSize size, double highest, RunContext context)
    {
        var scatter = RedshiftScatter.Of(estimates);
        double[] cellsPerUnitRedshift =
        [
            .. Enumerable
                .Range(0, ErrorOctaves * size.ErrorClassesPerOctave)
                .Select(errorClass =>
                    size.CellsPerError
                    / double.Exp2(LowestErrorOctave + ((double)errorClass / size.ErrorClassesPerOctave))
                ),
        ];

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        void FillKeys(int first, Span<long> keys)
        {
            for (int i = 0; i < keys.Length; i++)
            {
                RedshiftEstimate estimate = estimates[first + i];
                bool isLeftOut = estimate.IsExact || estimate.Redshift > highest;
                keys[i] = isLeftOut ? KeyGroups.None : KeyOf(estimate, size, cellsPerUnitRedshift, scatter.Floor);
            }
        }

        var kinds = KeyGroups.Of(estimates.Length, FillKeys, context);
        int[][] kindsOfShells =
        [
            .. Rows.All(kinds.Keys.Length)
                .GroupBy(kind => (int)(kinds.Keys[kind] >> ShellShift))
                .Select(shell => shell.ToArray()),
        ];
        var shells = new GalaxyKind[kindsOfShells.Length][];
        context.For(shells.Length, shell =>
            shells[shell] = [
                .. kindsOfShells[shell]
                    .GroupBy(
                        kind => kinds.Keys[kind] >> RedshiftShift,
                        kind => KindOf(kinds.RowsOf(kind), size, estimates)
                    )
                    .SelectMany(WithMeanColor),
            ]
        );
        return new AlikeGalaxies(estimates, scatter, shells);
    }

    /// <param name="kinds">Those that differ only in colour.</param>
    private static IEnumerable<GalaxyKind> WithMeanColor(IEnumerable<GalaxyKind> kinds)
    {
        double galaxies = kinds.Sum(kind => kind.Rows.Count);
        double mean = kinds.Sum(kind => kind.Rows.Count * kind.Color) / galaxies;
        double variance = kinds.Sum(kind => kind.Rows.Count * Math.Pow(kind.Color - mean, 2)) / galaxies;
        return kinds.Select(kind => kind with { MeanColor = mean, ColorVariance = variance });
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long KeyOf(RedshiftEstimate estimate, KindSize size, double[] cellsPerUnitRedshift, double floor)
    {
        long shell = (long)(estimate.MagnitudeR * size.ShellsPerMagnitude);
        double octaves = Math.Log2(estimate.Error) - LowestErrorOctave;
        long errorClass = Math.Clamp((int)(octaves * size.ErrorClassesPerOctave), 0, cellsPerUnitRedshift.Length - 1);

        // A value on the floor stands for all below it, so it has a cell of its own.
        long cell = estimate.Redshift <= floor ? 0 : 1 + (long)(estimate.Redshift * cellsPerUnitRedshift[errorClass]);
        return (shell << ShellShift) | (errorClass << ErrorShift) | (cell << RedshiftShift) | estimate.ColorClass;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static GalaxyKind KindOf(ArraySegment<int> rows, KindSize size, RedshiftEstimate[] estimates)
    {
        // Summed as offsets, equal redshifts have exactly their own mean, and so stay on the floor.
        double first = estimates[rows[0]].Redshift;
        double offsets = 0;
        double squares = 0;
        double errors = 0;
        double magnitudes = 0;
        foreach (int row in rows.AsSpan())
        {
            double offset = estimates[row].Redshift - first;
            offsets += offset;
            squares += offset * offset;
            errors += estimates[row].Error;
            magnitudes += estimates[row].MagnitudeR;
        }

        double meanOffset = offsets / rows.Count;
        double spread = Math.Sqrt(Math.Max(0, (squares / rows.Count) - (meanOffset * meanOffset)));
        var mean = new RedshiftEstimate(first + meanOffset, errors / rows.Count, magnitudes / rows.Count)
        {
            ColorClass = estimates[rows[0]].ColorClass,
        };
        return new GalaxyKind(mean, spread, rows, size);
    }
}
