using System.Runtime.CompilerServices;
using StackLf.Numerics;

namespace StackLf.ForwardModel.Redshifts.Calibration;

/// <summary>
/// Which galaxies the spectra stand for, by shell of magnitude and class of colour. Spectra that were taken at random
/// within a class are a fair sample of it. Those of luminous red galaxies are not: they were chosen for their
/// distance, so they differ from the galaxies that look like them and were passed over.
/// </summary>
internal sealed class SpectraCoverage
{
    /// <summary>The shells are those of <see cref="KindSize.ToCalibrate"/>, so that no kind straddles two.</summary>
    private static readonly double ShellsPerMagnitude = KindSize.ToCalibrate.ShellsPerMagnitude;

    private const double FaintestMagnitude = 36;

    /// <summary>The spectra reach as far as the fifth from each end, so that a few strays do not count.</summary>
    private const int Strays = 5;

    /// <summary>A shell with fewer spectra cannot show how they were chosen, and is judged like the nearest brighter one that can, or else like the first.</summary>
    private const int FewestToJudge = 25;

    // Within a class, the share of galaxies that have spectra is compared among five quantiles of ẑ. Targets were chosen
    // by distance if it scatters by over a quarter of itself, with a χ² that chance gives once in 2000 times.
    private const int Quantiles = 5;
    private const double LargestFairScatter = 0.25;
    private const double SignificantChiSquare = 20;

    // Two classes are sampled alike if their shares agree within a factor of two, give or take three errors.
    private const double LargestFairRatio = 2;
    private const double SignificantSigmas = 3;

    /// <summary>So many spectra in the least sampled class show that galaxies of every colour were targets.</summary>
    private const int FewestInEveryClass = 10;

    /// <summary>The quantiles are read from a histogram in ẑ / (1 + ẑ).</summary>
    private const int RedshiftSteps = 250;

    /// <summary>Per shell and class.</summary>
    private readonly bool[][] _isFair;

    private SpectraCoverage(bool[][] isFair) => _isFair = isFair;

    /// <summary>That of a catalogue without spectra.</summary>
    public static SpectraCoverage None { get; } = new([]);

    /// <param name="estimates">Per row: the photometric redshift, also where there is a spectrum.</param>
    public static SpectraCoverage Of(RedshiftEstimate[] estimates, SpectrumPair[] pairs, int colorClasses)
    {
        int shells = ShellOf(FaintestMagnitude) + 1;
        int[][]?[] galaxies = Count(estimates, shells, colorClasses);
        int[][]?[] spectra = Count(Array.ConvertAll(pairs, pair => estimates[pair.Row]), shells, colorClasses);

        bool CanJudge(int shell) => spectra[shell]?.Sum(ofClass => ofClass.Sum()) >= FewestToJudge;
        bool[]?[] judged =
        [
            .. Rows.All(shells).Select(shell => CanJudge(shell) ? Judge(galaxies[shell]!, spectra[shell]!) : null),
        ];
        bool[] verdicts = Array.Find(judged, shell => shell is not null) ?? [.. Enumerable.Repeat(true, colorClasses)];
        var isFair = new bool[shells][];
        for (int shell = 0; shell < shells; shell++)
        {
            isFair[shell] = verdicts = judged[shell] ?? verdicts;
        }

        return new SpectraCoverage(isFair).WithinReachOf(pairs.Select(pair => estimates[pair.Row]));
    }

    public bool StandsFor(in RedshiftEstimate estimate) =>
        _isFair.Length > 0 && _isFair[ShellOf(estimate.MagnitudeR)][estimate.ColorClass];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int ShellOf(double magnitudeR) =>
        (int)(Math.Clamp(magnitudeR, 0, FaintestMagnitude) * ShellsPerMagnitude);

    /// <summary>Per shell, class and step of ẑ. A shell without galaxies is null.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int[][]?[] Count(RedshiftEstimate[] estimates, int shells, int colorClasses)
    {
        int[][] Empty() => [.. Enumerable.Range(0, colorClasses).Select(_ => new int[RedshiftSteps])];

        int[][]?[] counts = new int[][]?[shells];
        foreach (RedshiftEstimate estimate in estimates)
        {
            int[][] shell = counts[ShellOf(estimate.MagnitudeR)] ??= Empty();
            int step = (int)(RedshiftSteps * estimate.Redshift / (1 + estimate.Redshift));
            shell[estimate.ColorClass][step] += estimate.IsExact ? 0 : 1;
        }

        return counts;
    }

    /// <summary>
    /// A class that is sampled like the best sampled one is a target in full. One that is sampled like the least sampled
    /// one has only the spectra that all galaxies had a chance of. In a class between the two, most spectra are of the
    /// few members that look like another class.
    /// </summary>
    private static bool[] Judge(int[][] galaxies, int[][] spectra)
    {
        Tally[] classes = [.. galaxies.Zip(spectra, (all, observed) => new Tally(all.Sum(), observed.Sum()))];
        Tally[] occupied = Array.FindAll(classes, tally => tally.Galaxies > 0);
        Tally best = occupied.MaxBy(tally => tally.Share);
        Tally least = occupied.MinBy(tally => tally.Share);

        bool IsFair(Tally tally, int color)
        {
            bool isLikeBest = !tally.IsFarBelow(best);
            bool isLikeLeast = least.Spectra >= FewestInEveryClass && !least.IsFarBelow(tally);
            return (isLikeBest || isLikeLeast) && !DependsOnRedshift(galaxies[color], spectra[color], tally);
        }

        return [.. classes.Select(IsFair)];
    }

    /// <summary>Pearson's χ² of the spectra among the quantiles of ẑ. Its excess gives the scatter of their share.</summary>
    private static bool DependsOnRedshift(int[] galaxies, int[] spectra, Tally whole)
    {
        if (whole.Spectra == 0 || whole.Spectra == whole.Galaxies)
        {
            return false;
        }

        var quantiles = new Tally[Quantiles];
        long below = 0;
        for (int step = 0; step < galaxies.Length && below < whole.Galaxies; below += galaxies[step++])
        {
            ref Tally quantile = ref quantiles[below * Quantiles / whole.Galaxies];
            quantile = new Tally(quantile.Galaxies + galaxies[step], quantile.Spectra + spectra[step]);
        }

        double chiSquare = quantiles
            .Where(quantile => quantile.Galaxies > 0)
            .Sum(quantile => quantile.Galaxies * Math.Pow(quantile.Share - whole.Share, 2));
        chiSquare /= whole.Share * (1 - whole.Share);
        double relativeVariance = (chiSquare - (Quantiles - 1)) * (1 - whole.Share) / whole.Spectra;
        return chiSquare > SignificantChiSquare && relativeVariance > LargestFairScatter * LargestFairScatter;
    }

    /// <summary>This coverage, without the magnitudes that no fair spectra reach.</summary>
    private SpectraCoverage WithinReachOf(IEnumerable<RedshiftEstimate> spectra)
    {
        double[] fair = Statistics.Sorted(spectra.Where(each => StandsFor(each)).Select(each => each.MagnitudeR));
        if (fair.Length < SpectrumComparison.FewestSpectra)
        {
            return None;
        }

        bool IsReached(int shell) => shell >= ShellOf(fair[Strays - 1]) && shell <= ShellOf(fair[^Strays]);
        return new SpectraCoverage([
            .. _isFair.Select((classes, shell) => IsReached(shell) ? classes : new bool[classes.Length]),
        ]);
    }

    private readonly record struct Tally(int Galaxies, int Spectra)
    {
        public double Share => (double)Spectra / Galaxies;

        public bool IsFarBelow(Tally other)
        {
            double most = (Spectra + (SignificantSigmas * Math.Sqrt(Spectra + 1))) / Galaxies;
            return LargestFairRatio * most < other.Share;
        }
    }
}
