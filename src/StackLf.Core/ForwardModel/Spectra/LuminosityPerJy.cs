using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using StackLf.Distances;
using StackLf.ForwardModel.Redshifts;

namespace StackLf.ForwardModel.Spectra;

/// <summary>
/// Λ(z, M_r): the νLν in L☉ at the rest wavelength of a galaxy that gives 1 Jy in the stacked band. It is Equation 1
/// at the band's own wavelength, times what the real spectrum and rest wavelength change in that.
/// </summary>
internal sealed class LuminosityPerJy
{
    // The change is smooth, and is tabulated on this lattice.
    private const double Brightest = -26;
    private const double MagnitudeStep = 0.25;
    private const int MagnitudePoints = 61;
    private const int RedshiftPoints = 129;

    private readonly RedshiftTable _equationOne;
    private readonly double[]? _change;
    private readonly double _redshiftStep;

    private LuminosityPerJy(RedshiftTable equationOne, double[]? change, double redshiftStep)
    {
        _equationOne = equationOne;
        _change = change;
        _redshiftStep = redshiftStep;
    }

    public double this[double redshift, double magnitude]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get =>
            _change is null ? _equationOne[redshift] : _equationOne[redshift] * ChangeAt(_change, redshift, magnitude);
    }

    /// <summary>At each of the eight nodes of a galaxy whose redshift has an error.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Vector256<float> AtNodes(RedshiftNodes nodes, int galaxy)
    {
        Span<float> values = stackalloc float[RedshiftNodes.WithErrors];
        for (int k = 0; k < values.Length; k++)
        {
            int node = nodes.FirstOf(galaxy) + k;
            values[k] = (float)this[nodes.Redshift[node], nodes.AbsoluteMagnitude[node]];
        }

        return Vector256.Create<float>(values);
    }

    /// <summary>Equation 1 as it stands.</summary>
    public static LuminosityPerJy Of(DustSpectrum dust, Cosmology cosmology, double zMax) =>
        new(dust.Tabulate(cosmology, zMax), null, 0);

    /// <param name="dustAt">The spectrum at an M_r and a redshift.</param>
    public static LuminosityPerJy Of(
        ObservedBand band,
        double restWavelength,
        Func<double, double, Greybody> dustAt,
        Cosmology cosmology,
        double zMax
    )
    {
        Greybody reference = dustAt(Brightest, 0);
        var plainBand = new ObservedBand(band.Wavelength);
        double redshiftStep = zMax / (RedshiftPoints - 1);
        var change = new double[RedshiftPoints * MagnitudePoints];
        for (int point = 0; point < change.Length; point++)
        {
            double redshift = point / MagnitudePoints * redshiftStep;
            double magnitude = Brightest + (point % MagnitudePoints * MagnitudeStep);
            change[point] =
                band.LuminosityPerFlux(dustAt(magnitude, redshift), redshift, restWavelength)
                / plainBand.LuminosityPerFlux(reference, redshift, band.Wavelength);
        }

        var equationOne = new DustSpectrum(reference.Temperature, reference.Beta, band.Wavelength);
        return new LuminosityPerJy(equationOne.Tabulate(cosmology, zMax), change, redshiftStep);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double ChangeAt(double[] change, double redshift, double magnitude)
    {
        double m = Math.Clamp((magnitude - Brightest) / MagnitudeStep, 0, MagnitudePoints - 1);
        double z = Math.Clamp(redshift / _redshiftStep, 0, RedshiftPoints - 1);
        int column = Math.Min((int)m, MagnitudePoints - 2);
        int row = Math.Min((int)z, RedshiftPoints - 2);
        int near = (row * MagnitudePoints) + column;
        int far = near + MagnitudePoints;
        double atNear = double.Lerp(change[near], change[near + 1], m - column);
        double atFar = double.Lerp(change[far], change[far + 1], m - column);
        return double.Lerp(atNear, atFar, z - row);
    }
}
