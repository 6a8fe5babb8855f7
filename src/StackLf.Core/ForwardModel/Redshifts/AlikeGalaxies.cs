using System.Runtime.CompilerServices;
using StackLf.Foundation;
using StackLf.Numerics;

namespace StackLf.ForwardModel.Redshifts;

/// <summary>Galaxies so alike in ẑ, σ and r that they can share one P(z).</summary>
/// <param name="Estimate">Their mean.</param>
internal sealed record GalaxyKind(RedshiftEstimate Estimate, ArraySegment<int> Rows);

/// <summary>
/// The galaxies whose redshift is uncertain, sorted into shells of apparent magnitude and into kinds.
/// </summary>
/// <param name="Estimates">Those of every row, the exact ones included.</param>
/// <param name="Shells">Brightest first. A shell's kinds are in order of error and then of redshift.</param>
internal sealed record AlikeGalaxies(RedshiftEstimate[] Estimates, RedshiftScatter Scatter, GalaxyKind[][] Shells)
{
    // A kind spans 0.2 mag, 9% in σ, and σ/3 in ẑ. Taking its mean ẑ loses (1/3)² / 12, or 1%, of the variance σ².
    private const double ShellsPerMagnitude = 5;
    private const double ErrorClassesPerOctave = 8;
    private const double CellsPerError = 3;

    private const int LowestErrorOctave = -12;
    private const int ErrorClasses = 128;

    // A kind's key holds its shell, its error class and its redshift cell, in that order.
    private const int ShellShift = 40;
    private const int ErrorShift = 32;

    private static readonly double[] CellsPerUnitRedshift =
    [
        .. Enumerable
            .Range(0, ErrorClasses)
            .Select(errorClass =>
                CellsPerError / double.Exp2(LowestErrorOctave + (errorClass / ErrorClassesPerOctave))
            ),
    ];

    /// <param name="highest">Estimates beyond this are left out, like the exact ones.</param>
    public static AlikeGalaxies Of(RedshiftEstimate[] estimates, double highest, RunContext context)
    {
        var scatter = RedshiftScatter.Of(estimates);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        void FillKeys(int first, Span<long> keys)
        {
            for (int i = 0; i < keys.Length; i++)
            {
                RedshiftEstimate estimate = estimates[first + i];
                bool isLeftOut = estimate.IsExact || estimate.Redshift > highest;
                keys[i] = isLeftOut ? KeyGroups.None : KeyOf(estimate, scatter.Floor);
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
            shells[shell] = Array.ConvertAll(kindsOfShells[shell], kind => KindOf(kinds.RowsOf(kind), estimates))
        );
        return new AlikeGalaxies(estimates, scatter, shells);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long KeyOf(RedshiftEstimate estimate, double floor)
    {
        long shell = (long)(estimate.MagnitudeR * ShellsPerMagnitude);
        double octaves = Math.Log2(estimate.Error) - LowestErrorOctave;
        long errorClass = Math.Clamp((int)(octaves * ErrorClassesPerOctave), 0, ErrorClasses - 1);

        // A value on the floor stands for all below it, so it has a cell of its own.
        long cell = estimate.Redshift <= floor ? 0 : 1 + (long)(estimate.Redshift * CellsPerUnitRedshift[errorClass]);
        return (shell << ShellShift) | (errorClass << ErrorShift) | cell;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static GalaxyKind KindOf(ArraySegment<int> rows, RedshiftEstimate[] estimates)
    {
        // Summed as offsets, equal redshifts have exactly their own mean, and so stay on the floor.
        double first = estimates[rows[0]].Redshift;
        double offsets = 0;
        double errors = 0;
        double magnitudes = 0;
        foreach (int row in rows.AsSpan())
        {
            offsets += estimates[row].Redshift - first;
            errors += estimates[row].Error;
            magnitudes += estimates[row].MagnitudeR;
        }

        var mean = new RedshiftEstimate(first + (offsets / rows.Count), errors / rows.Count, magnitudes / rows.Count);
        return new GalaxyKind(mean, rows);
    }
}
