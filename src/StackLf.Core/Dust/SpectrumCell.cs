using StackLf.ForwardModel.Parameters;
using StackLf.ForwardModel.Spectra;
using StackLf.Numerics;

namespace StackLf.Dust;

/// <summary>The mean spectrum of galaxies alike in M_r and redshift, which have data in the same bands.</summary>
internal sealed record SpectrumCell
{
    /// <summary>So many galaxies' worth of the usual noise and scatter steady the covariance of a thin cell.</summary>
    private const double PriorGalaxies = 30;

    /// <summary>Var L / ⟨L⟩² for a scatter of 0.3 dex.</summary>
    private const double UsualLuminosityVariance = 0.6;

    public required int[] Rows { get; init; }

    /// <summary>Its galaxies' mean M_r and redshift.</summary>
    public required GalaxyPlace Place { get; init; }

    /// <summary>The bands with data, as indices into the survey's; the stacked band is the first.</summary>
    public required int[] Bands { get; init; }

    public required double[] MeanFlux { get; init; }

    public required FluxError[] CorrectionError { get; init; }

    /// <summary>
    /// Of single galaxies' fluxes between its bands, row by row: noise, confusion and their own scatter.
    /// </summary>
    public required double[] Covariance { get; init; }

    public static SpectrumCell Of(int[] rows, int[] bands, GalaxyPlace place, IReadOnlyList<BandFluxes> fluxes)
    {
        double[][] values = Array.ConvertAll(bands, band => Numerics.Rows.PickWidened(fluxes[band].Flux, rows));
        var covariance = new double[bands.Length * bands.Length];
        for (int element = 0; rows.Length > 1 && element < covariance.Length; element++)
        {
            covariance[element] = Statistics.Covariance(values[element / bands.Length], values[element % bands.Length]);
        }

        FluxError ErrorOf(int band) => fluxes[band].CorrectionErrorOf(rows).WithShare(fluxes[band].BlendingError);
        return new SpectrumCell
        {
            Rows = rows,
            Place = place,
            Bands = bands,
            MeanFlux = Array.ConvertAll(values, inBand => inBand.Average()),
            CorrectionError = Array.ConvertAll(bands, ErrorOf),
            Covariance = covariance,
        };
    }

    /// <summary>The same cell, if each band's flux scale may also be off by a share.</summary>
    public SpectrumCell WithCalibrationError(double share) =>
        this with
        {
            CorrectionError = Array.ConvertAll(CorrectionError, error => error.WithShare(share)),
        };

    /// <summary>
    /// The Cholesky factor of the covariance of the mean fluxes; null if the bands are not independent.
    /// </summary>
    /// <param name="noise">The covariance of empty sky between all the survey's bands.</param>
    /// <param name="slopes">∂ ln flux / ∂ ln T in each of the cell's bands.</param>
    public double[]? FactorOfMeans(double[,] noise, double[] slopes)
    {
        int count = Rows.Length;
        var covariance = new double[Covariance.Length];
        for (int element = 0; element < covariance.Length; element++)
        {
            // Galaxies scatter in luminosity and in temperature, which for bright ones outweighs the noise.
            (int a, int b) = Math.DivRem(element, Bands.Length);
            double ofTemperature = slopes[a] * slopes[b] * Math.Pow(MeasuredDust.TemperatureScatter, 2);
            double ownShare = UsualLuminosityVariance + ((1 + UsualLuminosityVariance) * ofTemperature);
            double usual = noise[Bands[a], Bands[b]] + (MeanFlux[a] * MeanFlux[b] * ownShare);
            double ofOne =
                (((count - 1) * Covariance[element]) + (PriorGalaxies * usual)) / (count - 1 + PriorGalaxies);
            covariance[element] = ofOne / count;
        }

        return Cholesky.Factor(covariance, Bands.Length) ? covariance : null;
    }
}
