using MathNet.Numerics.Distributions;
using StackLf.ForwardModel.Luminosities;
using StackLf.ForwardModel.Parameters;
using StackLf.ForwardModel.Spectra;
using StackLf.Foundation;
using StackLf.Numerics;
using StackLf.Samples;

namespace StackLf.Dust;

/// <summary>Measures the dust of a survey from its galaxies' fluxes in several bands.</summary>
internal static class DustMeasurer
{
    /// <summary>β is set free if that lowers χ² by this much, which is 4σ.</summary>
    private const double GainToFreeBeta = 16;

    /// <summary>The part of SPIRE's calibration error that its bands do not share (Bendo et al. 2013).</summary>
    private const double BandScaleError = 0.015;

    // The spectra do not fit if χ² is both this unlikely and this many times what it should be.
    private const double PoorFit = 1e-4;
    private const double PoorChiSquare = 2;

    /// <summary>In ln T: a temperature this uncertain is known little better than it was beforehand.</summary>
    private const double WeakTemperatureError = 0.12;

    // Dust in galaxies is neither this cold nor this warm on average, in kelvin, and its β lies between these.
    private const double ColdestPlausible = 10;
    private const double WarmestPlausible = 60;
    private const double LowestPlausibleBeta = 1;
    private const double HighestPlausibleBeta = 3;

    /// <summary>The knots reach as faint as all but this share of the galaxies.</summary>
    private const double ShareBeyondKnots = 0.002;

    /// <summary>Null if no galaxy has data in the stacked band and another.</summary>
    /// <param name="fluxes">The stacked band first.</param>
    /// <param name="usual">The centre of the priors.</param>
    /// <param name="mayFreeBeta">False if the user gave β.</param>
    public static MeasuredDust? Measure(
        SampleSelection selection,
        IReadOnlyList<BandFluxes> fluxes,
        Greybody usual,
        bool mayFreeBeta,
        double restWavelength,
        List<Caveat> caveats,
        RunContext context
    )
    {
        SampleGalaxies galaxies = selection.Galaxies;
        string survey = selection.Survey;
        var cells = SpectrumCells.Of(
            galaxies,
            Array.FindAll(Rows.All(galaxies.Columns.Count), selection.MayHold),
            selection.Settings.RedshiftEdges,
            [.. fluxes],
            context
        );
        if (cells.Cells.Length == 0)
        {
            caveats.Add(
                new Caveat(
                    "BandsDoNotOverlap",
                    Inv(
                        $"'{survey}': no galaxy has data at {fluxes[0].Band.Wavelength} µm and in another band, so the "
                    ) + "dust's temperature is assumed. Check that the maps show the same field."
                )
            );
            return null;
        }

        SurveyKnots knots = KnotsOf(cells, selection.Settings);
        SpectrumFit? withOwnBeta =
            mayFreeBeta && fluxes.Count > 2 ? FitBeta(survey, cells, fluxes, knots, usual, context) : null;
        SpectrumFit fit = withOwnBeta ?? SpectrumFitter.Fit(cells, fluxes, knots, usual, freeBeta: false);

        double Light(int row) => double.Exp10(-Dex.PerMagnitude * galaxies.Columns.MagnitudeR[row]);
        var trend = TemperatureTrend.Measure(cells, fluxes, fit.Dust, Light, restWavelength);
        context.Verbose(
            Inv($"'{survey}': the spectra give χ² = {fit.ChiSquare:0} for {fit.Colors} flux ratios. Within a bin, ")
                + Inv($"d ln T / d ln L = {trend.Slope:0.000} ± {trend.Error:0.000}.")
        );
        caveats.AddRange(Doubts(survey, fit, cells));
        return fit.Dust with { Trend = trend.Slope, TrendError = trend.Error, LnLuminosityVariance = trend.Variance };
    }

    /// <summary>
    /// The fit with a free β; null unless the bands call for one. β rests on the curvature of the spectrum, and a
    /// percent of error in one band's scale moves it by tenths, so that error is allowed for.
    /// </summary>
    private static SpectrumFit? FitBeta(
        string survey,
        SpectrumCells cells,
        IReadOnlyList<BandFluxes> fluxes,
        SurveyKnots knots,
        Greybody usual,
        RunContext context
    )
    {
        cells = cells with { Cells = Array.ConvertAll(cells.Cells, cell => cell.WithCalibrationError(BandScaleError)) };
        SpectrumFit held = SpectrumFitter.Fit(cells, fluxes, knots, usual, freeBeta: false);
        SpectrumFit free = SpectrumFitter.Fit(cells, fluxes, knots, usual, freeBeta: true);
        double gain = held.ChiSquare - free.ChiSquare;
        context.Verbose(
            Inv($"'{survey}': a free β is {free.Dust.Beta:0.00} ± {free.Dust.BetaError:0.00}, and lowers χ² by ")
                + Inv($"{gain:0.0}; it is kept above {GainToFreeBeta}.")
        );
        return gain > GainToFreeBeta ? free : null;
    }

    private static SurveyKnots KnotsOf(SpectrumCells cells, SampleSettings settings)
    {
        double allowed = ShareBeyondKnots * cells.Cells.Sum(cell => cell.Rows.Length);
        double beyond = 0;
        double faintest = 0;
        foreach (
            SpectrumCell cell in cells
                .Cells.OrderByDescending(cell => cell.Place.Magnitude)
                .TakeWhile(_ => beyond <= allowed)
        )
        {
            faintest = cell.Place.Magnitude;
            beyond += cell.Rows.Length;
        }

        return new SurveyKnots(settings.RedshiftEdges[0], settings.RedshiftEdges[^1], faintest, Colors: 1);
    }

    private static IEnumerable<Caveat> Doubts(string survey, SpectrumFit fit, SpectrumCells cells)
    {
        // The cell that holds the most light stands for the survey.
        GalaxyPlace typical = cells.Cells.MaxBy(cell => cell.Rows.Length * cell.MeanFlux[0])!.Place;
        Greybody dust = fit.Dust.At(typical.Magnitude, typical.Redshift);
        bool isPlausible =
            dust is
            {
                Temperature: > ColdestPlausible and < WarmestPlausible,
                Beta: > LowestPlausibleBeta and < HighestPlausibleBeta
            };
        bool fitsPoorly =
            fit.Colors > 0
            && fit.ChiSquare > PoorChiSquare * fit.Colors
            && 1 - ChiSquared.CDF(fit.Colors, fit.ChiSquare) < PoorFit;
        if (fitsPoorly || !isPlausible)
        {
            yield return new Caveat(
                "SpectrumMismatch",
                Inv(
                    $"'{survey}': the bands do not follow a galaxy's dust (T = {dust.Temperature:0.#} K, β = {dust.Beta:0.0#}, "
                )
                    + Inv(
                        $"χ² = {fit.ChiSquare:0} for {fit.Colors} flux ratios), so temperatures, masses and luminosities "
                    )
                    + "may be off. Check each map's unit, wavelength and beam."
            );
        }

        if (fit.Dust.LnErrorOf(body => body.Temperature, typical.Magnitude, typical.Redshift) > WeakTemperatureError)
        {
            yield return new Caveat(
                "WeakSpectrum",
                $"'{survey}': the bands' signal is too weak to measure the dust's temperature, which comes mostly "
                    + "from the prior. The errors allow for that; a larger field would mend it."
            );
        }
    }
}
