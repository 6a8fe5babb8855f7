using StackLf.Catalogs;
using StackLf.ForwardModel.Redshifts;
using StackLf.ForwardModel.Redshifts.Calibration;
using StackLf.Foundation;
using StackLf.Numerics;

namespace StackLf.Samples.Redshifts;

/// <summary>Calibrates a catalogue's photometric redshifts on its galaxies that have spectra.</summary>
/// <param name="depth">The apparent magnitude that the slices reach down to.</param>
internal sealed class RedshiftCalibrator(
    CatalogRedshifts redshifts,
    SampleSettings settings,
    DimmingCurve dimming,
    double depth,
    RunContext context
)
{
    /// <summary>Fewer galaxies with spectra have too few companions to calibrate anything.</summary>
    public const int FewestForClosePairs = 200;

    /// <summary>Close pairs are counted only if the spectra leave over this share of the galaxies untested.</summary>
    private const double LeastShareForClosePairs = 0.03;

    private const int RowsSampled = 4000;

    private GalaxyColumns Columns => redshifts.Catalog.Galaxies;

    /// <summary>Null if the spectra show that the photometric redshifts are exact.</summary>
    /// <param name="estimates">Per row: the redshift in use and its error. They are changed to those that are calibrated.</param>
    public RedshiftCalibration? Calibrate(RedshiftEstimate[] estimates)
    {
        int colorClasses = MakePhotometric(estimates);
        var coverage = SpectraCoverage.Of(estimates, redshifts.Pairs, colorClasses);
        SpectrumPair[] fair = Array.FindAll(redshifts.Pairs, pair => coverage.StandsFor(estimates[pair.Row]));
        SpectrumComparison? comparison = fair.Length > 0 ? SpectrumComparison.Of(SpectrumPair.Fainter(fair)) : null;
        comparison?.CorrectGrossFaults(estimates, coverage);

        bool[] isExact = ExactRows(estimates);
        if (RedshiftEstimate.AreNearlyAllExact(isExact))
        {
            return null;
        }

        // An outlier may belong in a slice, however high its estimate.
        KindSize size = KindSize.ToCalibrate with { ColorClasses = colorClasses };
        var alike = AlikeGalaxies.Of(estimates, size, double.PositiveInfinity, context);
        var data = new CalibrationData(alike, isExact, Columns.Redshift, GridFor(estimates));
        var measurement = MeasurementModel.Learn(alike, settings.Cosmology, dimming, context);
        var model = CalibratedModel.Learn(data, coverage, measurement, kinds => ClosePairsOf(kinds, data), context);
        return new RedshiftCalibration(model, data, UntestedShare(model))
        {
            FairSpectra = fair.Length,
            Comparison = comparison,
        };
    }

    /// <summary>The errors of redshifts that are read as they are stated.</summary>
    /// <param name="measurement">Null for posterior means.</param>
    public RedshiftCalibration Untested(AlikeGalaxies alike, MeasurementModel? measurement)
    {
        bool[] isExact = RedshiftEstimate.WhichAreExact(alike.Estimates);
        var data = new CalibrationData(alike, isExact, Columns.Redshift, GridFor(alike.Estimates));
        var model = CalibratedModel.Untested(data, measurement, context);
        return new RedshiftCalibration(model, data, UntestedShare(model));
    }

    /// <summary>Gives the galaxies with spectra their photometric redshifts again, and every galaxy its class of colour.</summary>
    /// <returns>The number of classes.</returns>
    private int MakePhotometric(RedshiftEstimate[] estimates)
    {
        double[] photometric = Columns.Redshift[..Columns.Count];
        foreach (SpectrumPair pair in redshifts.Pairs)
        {
            estimates[pair.Row] = pair.Estimate;
            photometric[pair.Row] = pair.Estimate.Redshift;
        }

        byte[] colors = ColorRanks.Of(Columns, Rows.All(Columns.Count), context, photometric);
        for (int row = 0; row < colors.Length; row++)
        {
            estimates[row] = estimates[row] with { ColorClass = colors[row] };
        }

        return colors.Length > 0 ? ColorRanks.Classes : 1;
    }

    private bool[] ExactRows(RedshiftEstimate[] estimates)
    {
        bool[] isExact = RedshiftEstimate.WhichAreExact(estimates);
        Array.ForEach(redshifts.Pairs, pair => isExact[pair.Row] = true);
        return isExact;
    }

    private RedshiftGrid GridFor(RedshiftEstimate[] estimates)
    {
        double[] errors =
        [
            .. Columns.Thinned(RowsSampled).Where(row => !estimates[row].IsExact).Select(row => estimates[row].Error),
        ];
        double typicalError = errors.Length > 0 ? Statistics.Median(errors) : dimming.ZMax;
        return RedshiftGrid.For(dimming.ZMax, settings.RedshiftEdges[^1], typicalError);
    }

    private ClosePairs? ClosePairsOf(GalaxyKind[] untested, CalibrationData data)
    {
        bool areWorthCounting =
            CountWithinDepth(untested, data.IsExact) > LeastShareForClosePairs * GalaxiesWithinDepth()
            && data.IsExact.Count(true) >= FewestForClosePairs;
        return areWorthCounting
            ? ClosePairs.Count(Columns, data.IsExact, untested, data.Grid, settings.Cosmology, context)
            : null;
    }

    private double UntestedShare(CalibratedModel model)
    {
        IEnumerable<CalibrationKind> untested = model
            .Groups.Where(group => group.Calibrator != Calibrator.Spectra)
            .SelectMany(group => group.Kinds);
        double galaxies = untested
            .Where(kind => kind.Galaxies.Estimate.MagnitudeR < depth)
            .Sum(kind => kind.Photometric);
        return Math.Min(1, galaxies / Math.Max(1, GalaxiesWithinDepth()));
    }

    private int CountWithinDepth(GalaxyKind[] kinds, bool[] isExact) =>
        kinds.Where(kind => kind.Estimate.MagnitudeR < depth).Sum(kind => kind.Rows.Count(row => !isExact[row]));

    private int GalaxiesWithinDepth()
    {
        int count = 0;
        foreach (double magnitude in Columns.MagnitudeR.AsSpan(0, Columns.Count))
        {
            count += magnitude < depth ? 1 : 0;
        }

        return count;
    }
}
