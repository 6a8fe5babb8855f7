using System.Runtime.CompilerServices;
using StackLf.Catalogs;
using StackLf.ForwardModel.Redshifts;
using StackLf.ForwardModel.Redshifts.Calibration;
using StackLf.Numerics;

namespace StackLf.Samples.Redshifts;

/// <summary>What a catalogue tells of how well its redshifts are known. It is cheap enough for every run.</summary>
internal sealed class CatalogRedshifts
{
    private const int RowsSampled = 4000;

    /// <summary>A photometric redshift this close to the spectrum's is a copy of it.</summary>
    private const double SameRedshift = 1e-6;

    // Where errors must come from the spectra, their scatter is measured in groups of magnitude.
    private const int MostGroups = 8;
    private const int FewestInGroup = 50;

    private CatalogRedshifts() { }

    public required GalaxyCatalog Catalog { get; init; }

    /// <summary>The median stated σ / (1 + z) of the galaxies without spectra; NaN if none is stated.</summary>
    public required double TypicalError { get; init; }

    /// <summary>The galaxies with both kinds of redshift; empty if they are too few to tell anything.</summary>
    public required SpectrumPair[] Pairs { get; init; }

    public bool StatesErrors => !double.IsNaN(TypicalError);

    public bool HasSpectra => Pairs.Length > 0;

    /// <summary>The share of galaxies whose redshift is not that of a spectrum.</summary>
    public double PhotometricShare => 1 - ((double)Catalog.Galaxies.Replaced.Count / Catalog.Galaxies.Count);

    public bool OffersErrors => StatesErrors || HasSpectra || PhotometricShare == 0;

    /// <summary>σ / (1 + z) against r, for a galaxy that has none of its own.</summary>
    private Func<double, double> FallbackError { get; init; } = _ => double.NaN;

    public static CatalogRedshifts Of(GalaxyCatalog catalog)
    {
        GalaxyColumns columns = catalog.Galaxies;
        double typical = MedianStatedError(columns, RowsSampled);
        if (double.IsNaN(typical))
        {
            typical = MedianStatedError(columns, columns.Count);
        }

        SpectrumPair[] pairs = PairsOf(columns);
        Func<double, double> fallback = typical > 0 || pairs.Length == 0 ? _ => typical : ScatterByMagnitude(pairs);
        return new CatalogRedshifts
        {
            Catalog = catalog,
            TypicalError = typical,
            Pairs = Array.ConvertAll(pairs, pair => pair.Estimate.Error > 0 ? pair : WithError(pair, fallback)),
            FallbackError = fallback,
        };
    }

    /// <summary>Each row's redshift and error, which is zero for a spectrum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public RedshiftEstimate[] Estimates(List<Caveat> caveats)
    {
        GalaxyColumns columns = Catalog.Galaxies;
        var hasSpectrum = new bool[columns.Count];
        columns.Replaced.ForEach(replaced => hasSpectrum[replaced.Row] = true);

        int missing = 0;
        var estimates = LargeArray.Of<RedshiftEstimate>(columns.Count);
        for (int row = 0; row < estimates.Length; row++)
        {
            double redshift = columns.Redshift[row];
            double error = hasSpectrum[row] ? 0 : columns.RedshiftError?[row] ?? double.NaN;
            if (double.IsNaN(error))
            {
                error = FallbackError(columns.MagnitudeR[row]) * (1 + redshift);
                missing++;
            }

            estimates[row] = new RedshiftEstimate(redshift, error, columns.MagnitudeR[row]);
        }

        if (missing > 0)
        {
            string standIn = StatesErrors
                ? Inv($"the median, {TypicalError:0.###} (1 + z)")
                : "the scatter that the spectra show at their magnitude";
            string message =
                $"'{Catalog.Name}': {Counted(missing, "galaxy has", "galaxies have")} no redshift error, "
                + $"and take {standIn}.";
            caveats.Add(new Caveat("MissingRedshiftError", message));
        }

        return estimates;
    }

    private static double MedianStatedError(GalaxyColumns columns, int mostRows)
    {
        if (columns.RedshiftError is not { } errors)
        {
            return double.NaN;
        }

        List<double> stated = [];
        int nextSpectrum = 0;
        foreach (int row in columns.Thinned(mostRows))
        {
            while (nextSpectrum < columns.Replaced.Count && columns.Replaced[nextSpectrum].Row < row)
            {
                nextSpectrum++;
            }

            bool hasSpectrum = nextSpectrum < columns.Replaced.Count && columns.Replaced[nextSpectrum].Row == row;
            if (!hasSpectrum && !float.IsNaN(errors[row]))
            {
                stated.Add(errors[row] / (1 + columns.Redshift[row]));
            }
        }

        return stated.Count == 0 ? double.NaN : Statistics.Median(stated);
    }

    private static SpectrumPair[] PairsOf(GalaxyColumns columns)
    {
        List<SpectrumPair> pairs = [];
        foreach ((int row, float redshift, float error) in columns.Replaced)
        {
            if (Math.Abs(redshift - columns.Redshift[row]) > SameRedshift)
            {
                var estimate = new RedshiftEstimate(redshift, error, columns.MagnitudeR[row]);
                pairs.Add(new SpectrumPair(row, estimate, columns.Redshift[row]));
            }
        }

        return pairs.Count < SpectrumComparison.FewestSpectra ? [] : [.. pairs];
    }

    private static SpectrumPair WithError(SpectrumPair pair, Func<double, double> relativeError)
    {
        double error = relativeError(pair.Estimate.MagnitudeR) * (1 + pair.Estimate.Redshift);
        return pair with { Estimate = pair.Estimate with { Error = error } };
    }

    /// <summary>The scatter of (ẑ − z) / (1 + ẑ) against r, which stays level beyond the spectra.</summary>
    private static Func<double, double> ScatterByMagnitude(SpectrumPair[] pairs)
    {
        int groups = Math.Clamp(pairs.Length / FewestInGroup, 1, MostGroups);
        (double MagnitudeR, double Scatter)[] points =
        [
            .. pairs
                .OrderBy(pair => pair.Estimate.MagnitudeR)
                .Index()
                .GroupBy(ranked => (long)ranked.Index * groups / pairs.Length, ranked => ranked.Item)
                .Select(ScatterOf)
                .DistinctBy(point => point.MagnitudeR),
        ];
        var line = new Polyline(
            [.. points.Select(point => point.MagnitudeR)],
            [.. points.Select(point => point.Scatter)]
        );
        return magnitudeR => line[Math.Clamp(magnitudeR, points[0].MagnitudeR, points[^1].MagnitudeR)];
    }

    private static (double MagnitudeR, double Scatter) ScatterOf(IEnumerable<SpectrumPair> group)
    {
        double[] misses = Statistics.Sorted(group.Select(pair => pair.Miss / (1 + pair.Estimate.Redshift)));
        double scatter = Math.Max(SameRedshift, Statistics.SortedSpread(misses));
        return (Statistics.Median(group.Select(pair => pair.Estimate.MagnitudeR)), scatter);
    }
}
