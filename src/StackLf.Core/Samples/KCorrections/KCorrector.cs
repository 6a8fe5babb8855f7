using StackLf.Catalogs;
using StackLf.Foundation;
using StackLf.Numerics;

namespace StackLf.Samples.KCorrections;

/// <summary>Gives every galaxy its k-correction to z = 0.1, the K in M_r = r − DM(z) − K.</summary>
internal sealed class KCorrector
{
    private const int RowsPerBlock = 4096;

    // The trend is a running median, which a few thousand galaxies fix well enough.
    private const int GalaxiesForTrend = 8000;
    private const double TrendRedshiftStep = 0.04;

    // The scatter about the trend is taken near a slice's far edge, or from the whole slice if few galaxies lie there.
    private const int GalaxiesForScatter = 100_000;
    private const double FarShareOfSlice = 0.25;
    private const int FewestFarGalaxies = 200;

    // A k-correction this far above the median comes from bad photometry, and must not set a whole slice's limit.
    private const double OutlierSigmas = 5;
    private const double SmallestOutlierMagnitudes = 0.1;

    /// <summary>The share of galaxies whose k-correction a slice's magnitude limit allows for.</summary>
    private const double AdverseQuantile = 0.995;

    private readonly GalaxyColumns _galaxies;

    private KCorrector(
        GalaxyColumns galaxies,
        KCorrectionMethod method,
        float[] values,
        Polyline trend,
        List<InputFile> templateFiles
    )
    {
        _galaxies = galaxies;
        Method = method;
        Values = values;
        Trend = trend;
        TemplateFiles = templateFiles;
    }

    public KCorrectionMethod Method { get; }

    /// <summary>NaN where the method could give none.</summary>
    public float[] Values { get; }

    /// <summary>The median k-correction against redshift.</summary>
    public Polyline Trend { get; }

    public List<InputFile> TemplateFiles { get; }

    /// <summary>Galaxies beyond <paramref name="zMax"/> get none.</summary>
    public static KCorrector For(
        GalaxyCatalog catalog,
        SampleSettings settings,
        double zMax,
        List<Caveat> caveats,
        RunContext context
    )
    {
        GalaxyColumns galaxies = catalog.Galaxies;
        KCorrectionMethod method = KCorrectionChoice.For(catalog, settings);
        string howChosen = settings.KCorrection == KCorrectionMethod.Auto ? ", chosen by Auto" : "";
        context.Verbose($"'{catalog.Name}': k-corrections by method {method}{howChosen}.");

        TemplateSet? templates = null;
        if (method == KCorrectionMethod.Template)
        {
            templates = TemplateSet.Read(settings.TemplatePath!, zMax, context);
        }

        float[] values = method switch
        {
            KCorrectionMethod.Column => galaxies.KCorrection!,
            KCorrectionMethod.Color => FromColors(galaxies, zMax, context),
            KCorrectionMethod.Template => FromTemplates(galaxies, templates!, zMax, context),
            KCorrectionMethod.Typical => ComputeEach(
                galaxies,
                row => TypicalKCorrection.At(catalog.Band, galaxies.Redshift[row]),
                zMax,
                context
            ),
            _ => new float[galaxies.Count],
        };
        Polyline trend = MedianTrend(galaxies, values, method, zMax) ?? throw NoKCorrections(catalog, method);

        var corrector = new KCorrector(galaxies, method, values, trend, templates?.Sources ?? []);
        corrector.FlagMissing(catalog.Name, settings, caveats);
        corrector.FlagExtrapolated(catalog.Name, settings, caveats);
        return corrector;
    }

    /// <summary>
    /// The largest k-correction that a galaxy can have in a slice: the trend at the edge where it is higher,
    /// plus the 99.5th percentile of the scatter about the trend, without outliers.
    /// </summary>
    public double Adverse(double zMin, double zMax)
    {
        double atNearEdge = Trend[Math.Max(zMin, Trend.Start)];
        double atFarEdge = Trend[zMax];

        List<double> residuals = Residuals(zMax - (FarShareOfSlice * (zMax - zMin)), zMax);
        if (residuals.Count < FewestFarGalaxies)
        {
            residuals = Residuals(zMin, zMax);
        }

        return Math.Max(atFarEdge, atNearEdge) + UpperEnvelope(residuals);
    }

    private static double UpperEnvelope(List<double> residuals)
    {
        double[] sorted = Statistics.Sorted(residuals);
        double median = Statistics.SortedQuantile(sorted, 0.5);
        double sigma = Statistics.SortedSpread(sorted);
        double outlierLimit = median + Math.Max(SmallestOutlierMagnitudes, OutlierSigmas * sigma);
        double[] kept = Array.FindAll(sorted, residual => residual <= outlierLimit);
        return kept.Length == 0 ? 0 : Statistics.SortedQuantile(kept, AdverseQuantile);
    }

    private static float[] FromColors(GalaxyColumns galaxies, double zMax, RunContext context)
    {
        double KCorrectionOf(int row) => ColorKCorrection.At(galaxies.Redshift[row], galaxies.ColorOf(row));
        return ComputeEach(galaxies, KCorrectionOf, zMax, context);
    }

    private static float[] FromTemplates(GalaxyColumns galaxies, TemplateSet templates, double zMax, RunContext context)
    {
        var fitter = TemplateKCorrection.With(templates);
        return ComputeEach(galaxies, row => fitter.At(galaxies, row), zMax, context);
    }

    private static float[] ComputeEach(
        GalaxyColumns galaxies,
        Func<int, double> kCorrectionOf,
        double zMax,
        RunContext context
    )
    {
        var values = new float[galaxies.Count];
        void ComputeBlock(int start, int end)
        {
            for (int row = start; row < end; row++)
            {
                values[row] = galaxies.Redshift[row] <= zMax ? (float)kCorrectionOf(row) : float.NaN;
            }
        }

        context.ForBlocks(galaxies.Count, RowsPerBlock, ComputeBlock, "Computing k-corrections");
        return values;
    }

    /// <summary>Null if there are galaxies that need a k-correction, and none has one.</summary>
    private static Polyline? MedianTrend(GalaxyColumns galaxies, float[] values, KCorrectionMethod method, double zMax)
    {
        List<double> redshifts = [];
        List<double> kCorrections = [];
        foreach (int row in galaxies.Thinned(GalaxiesForTrend))
        {
            if (galaxies.Redshift[row] <= zMax && !float.IsNaN(values[row]))
            {
                redshifts.Add(galaxies.Redshift[row]);
                kCorrections.Add(values[row]);
            }
        }

        if (redshifts.Count > 0)
        {
            return Polyline.ThroughMedians([.. redshifts], [.. kCorrections], TrendRedshiftStep);
        }

        bool anyInRange = galaxies.Redshift.Take(galaxies.Count).Any(z => z <= zMax);
        if (anyInRange && method != KCorrectionMethod.None)
        {
            return null;
        }

        // Nothing needs a k-correction, so the trend is zero everywhere.
        return Polyline.ThroughMedians([0], [0], TrendRedshiftStep);
    }

    private static StackLfException NoKCorrections(GalaxyCatalog catalog, KCorrectionMethod method) =>
        new(
            ErrorKind.NoData,
            $"No galaxy of '{catalog.Name}' within the redshift range has what -KCorrection {method} needs. "
                + "Choose another method, or check the columns with Import-SdssCatalog -Verbose."
        );

    /// <summary>Departures from the trend within a redshift range, among evenly thinned galaxies.</summary>
    private List<double> Residuals(double zMin, double zMax)
    {
        List<double> residuals = [];
        foreach (int row in _galaxies.Thinned(GalaxiesForScatter))
        {
            double z = _galaxies.Redshift[row];
            if (z >= zMin && z < zMax && !float.IsNaN(Values[row]))
            {
                residuals.Add(Values[row] - Trend[z]);
            }
        }

        return residuals;
    }

    private void FlagMissing(string catalogName, SampleSettings settings, List<Caveat> caveats)
    {
        // One NaN makes the sum NaN, and summing is much quicker than counting.
        bool anyMissing = double.IsNaN(LaneSums.Powers(Values.AsSpan(0, _galaxies.Count)).Sum);
        int missing = anyMissing ? CountInSlices(settings, row => float.IsNaN(Values[row])) : 0;
        if (missing > 0)
        {
            string message =
                $"'{catalogName}': {Counted(missing, "galaxy lacks", "galaxies lack")} "
                + $"what -KCorrection {Method} needs, and take the median k-correction at their redshift.";
            caveats.Add(new Caveat("MissingKCorrection", message));
        }
    }

    private void FlagExtrapolated(string catalogName, SampleSettings settings, List<Caveat> caveats)
    {
        int outside = Method == KCorrectionMethod.Color ? CountInSlices(settings, IsOutsideColorRange) : 0;
        if (outside > 0)
        {
            string message =
                $"'{catalogName}': {Counted(outside, "galaxy lies", "galaxies lie")} "
                + "outside the range of the colour k-correction "
                + Inv($"(z up to {ColorKCorrection.MaxRedshift}, usual g-r), ")
                + "where it is extrapolated from the range's edge. -KCorrection Template has no such limit.";
            caveats.Add(new Caveat("KCorrectionExtrapolated", message));
        }
    }

    private bool IsOutsideColorRange(int row)
    {
        float color = _galaxies.ColorOf(row);
        return !float.IsNaN(color) && !ColorKCorrection.IsInRange(_galaxies.Redshift[row], color);
    }

    /// <summary>How many galaxies within the redshift slices pass a test.</summary>
    private int CountInSlices(SampleSettings settings, Func<int, bool> test)
    {
        double zMin = settings.RedshiftEdges[0];
        double zMax = settings.RedshiftEdges[^1];
        int count = 0;
        for (int row = 0; row < _galaxies.Count; row++)
        {
            double z = _galaxies.Redshift[row];
            if (z >= zMin && z < zMax && test(row))
            {
                count++;
            }
        }

        return count;
    }
}
