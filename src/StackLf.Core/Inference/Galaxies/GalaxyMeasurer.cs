using StackLf.Catalogs;
using StackLf.ForwardModel.Spectra;
using StackLf.Foundation;
using StackLf.Inference.Likelihood;
using StackLf.Inference.Likelihood.Tables;
using StackLf.LikelihoodInputs;
using StackLf.Numerics;
using StackLf.Photometry;

namespace StackLf.Inference.Galaxies;

/// <summary>Gives each galaxy of some likelihood fits its flux and luminosity.</summary>
internal static class GalaxyMeasurer
{
    private const int GalaxiesPerBlock = 1 << 12;

    /// <summary>
    /// Our allowance for galaxies whose dust is not the mean disc: this share of what a disc's response lacks of a
    /// point's. It is what a scatter of 0.2 in ln R gives.
    /// </summary>
    private const double DiscError = 0.3;

    public static GalaxyLuminosityTable Measure(IReadOnlyList<LogNormalFit> fits, RunContext context)
    {
        LogNormalFit[] distinct = [.. fits.Distinct()];
        var populations = distinct.Where(fit => fit.Count > 0).GroupBy(PopulationOf);
        return new GalaxyLuminosityTable
        {
            Rows = [.. populations.SelectMany(bins => Measure(bins.Key, [.. bins], context))],
            Fits = [.. distinct],
        };
    }

    private static FittedPopulation PopulationOf(LogNormalFit fit)
    {
        if (fit.Method != InferenceMethod.Likelihood)
        {
            throw new StackLfException(
                ErrorKind.InvalidInput,
                $"The fits of '{fit.Survey}' are Appendix A's, which keeps only each bin's mean and deviation. "
                    + "Use New-VolumeLimitedSample -Preset Best, or Find-LogNormalParams -Method Likelihood."
            );
        }

        return fit.Population is not null && fit.Stack.Field.LoadedPhotometry is not null
            ? fit.Population
            : throw new StackLfException(
                ErrorKind.InvalidInput,
                $"The fits of '{fit.Survey}' come from a result file, which holds neither the galaxies' ids nor their "
                    + "positions. Run the pipeline again from Import-SdssCatalog."
            );
    }

    /// <summary>In the catalogue's order.</summary>
    private static GalaxyLuminosity[] Measure(FittedPopulation population, LogNormalFit[] fits, RunContext context)
    {
        SurveyField field = fits[0].Stack.Field;
        GalaxyPixels pixels = population.Pixels;
        LuminosityPerJy perJy = field.TabulateLuminosity();
        var tables = SurveyTables.Of(pixels, field.Selection.Settings.RedshiftEdges, perJy, context);
        WindowArray shares = CellPopulations.Of(tables.All.Cells, population.Model).Shares(population.Parameters);
        var posteriors = new GalaxyPosteriors(tables, population, shares, perJy);
        double[] noiseJy =
        [
            .. Enumerable.Range(0, pixels.Noise.Classes).Select(kind => pixels.NoiseJy * pixels.Noise.Spread(kind)),
        ];

        var indexOfRow = new int[field.Selection.Galaxies.Columns.Count];
        for (int index = 0; index < tables.All.Count; index++)
        {
            indexOfRow[pixels.Rows[tables.All.Galaxies[index]]] = index;
        }

        (int Row, double SpectrumError)[] members =
        [
            .. fits.SelectMany(fit => fit.Stack.Members.Zip(Enumerable.Repeat(SpectrumError(fit.Stack), fit.Count)))
                .Order(),
        ];
        string survey = field.Survey;
        var galaxies = new GalaxyLuminosity[members.Length];
        void MeasureBlock(int start, int end)
        {
            for (int i = start; i < end; i++)
            {
                int index = indexOfRow[members[i].Row];
                double noise = noiseJy[pixels.NoiseClass[tables.All.Galaxies[index]]];
                galaxies[i] = Describe(
                    field,
                    survey,
                    members[i].Row,
                    posteriors.Of(index),
                    noise,
                    members[i].SpectrumError
                );
            }
        }

        context.ForBlocks(members.Length, GalaxiesPerBlock, MeasureBlock, "Measuring single galaxies");
        return galaxies;
    }

    /// <summary>In dex: what a galaxy's own temperature, unlike its bin's, does to its luminosity.</summary>
    private static double SpectrumError(BinStack stack) =>
        Math.Abs(stack.Dust.Greybody.SlopeInLnTemperature(stack.Dust.LuminosityPerStacked))
        * MeasuredDust.TemperatureScatter
        / Dex.Ln10;

    /// <summary>
    /// In Jy. A galaxy that a bright source hides has its expected flux, as in means, with an error as large as the
    /// light that hides it. One that lies right at such a source has the flux of the source.
    /// </summary>
    private static (double Flux, double Error) FluxOf(PixelPhotometry photometry, int row, double noiseJy)
    {
        double response = photometry.ResponseTo(row);
        if (response > 0)
        {
            return (photometry.MeasuredFlux(row) / response, noiseJy / response);
        }

        response = photometry.MeanResponseTo(row);
        if (photometry.Corrections?.Suspects.TryGetValue(row, out double flux) == true)
        {
            return (flux, noiseJy / response);
        }

        double expected = photometry.Flux(row);
        return (expected, double.Hypot(expected, double.Hypot(noiseJy, photometry.CrowdingOf(row)) / response));
    }

    private static GalaxyLuminosity Describe(
        SurveyField field,
        string survey,
        int row,
        GalaxyPosterior posterior,
        double noiseJy,
        double spectrumError
    )
    {
        PixelPhotometry photometry = field.Photometry;
        GalaxyColumns columns = photometry.Galaxies.Columns;
        double discError = DiscError * Math.Max(0, 1 - photometry.MeanResponseTo(row)) / Dex.Ln10;
        LogLRange range = posterior.Range.Widened(double.Hypot(discError, spectrumError));
        (double flux, double fluxError) = FluxOf(photometry, row, noiseJy);
        return new GalaxyLuminosity
        {
            Survey = survey,
            ObjId = columns.IdOf(row),
            Ra = columns.Ra[row],
            Dec = columns.Dec[row],
            Redshift = columns.Redshift[row],
            AbsoluteMagnitude = field.Selection.Galaxies.AbsoluteMagnitude[row],
            FluxJy = flux,
            FluxJyError = fluxError,
            LogL = range.Median,
            LogLLow = range.Low,
            LogLHigh = range.High,
            PriorLogL = posterior.PriorMedian,
            PixelShare = posterior.PixelShare,
        };
    }
}
