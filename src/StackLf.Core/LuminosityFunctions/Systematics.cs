using StackLf.LuminosityFunctions.Quantities;
using StackLf.Numerics;

namespace StackLf.LuminosityFunctions;

/// <summary>
/// The errors that move all the galaxies of a bin together, as they fall in each realisation. Luminosities go through
/// a <see cref="QuantityMap"/>, and counts through a factor.
/// </summary>
internal sealed class Systematics
{
    /// <summary>A correction that is less sure than this share of the signal is no longer a small shift.</summary>
    private const double LargestShare = 0.5;

    /// <summary>The same in every slice: one set of corrections serves the whole survey.</summary>
    private readonly double[] _correctionDeviates;

    /// <summary>Per realisation, and per mode of the counts' errors.</summary>
    private readonly double[][] _countDeviates;

    /// <summary>Per bin: what each of those modes adds to ln N.</summary>
    private readonly Dictionary<BinStack, double[]> _countChanges = [];

    private Systematics(double[] correctionDeviates, double[][] countDeviates, SpectrumDraws spectra)
    {
        Spectra = spectra;
        _correctionDeviates = correctionDeviates;
        _countDeviates = countDeviates;
    }

    public int Realizations => _correctionDeviates.Length;

    public SpectrumDraws Spectra { get; }

    public static Systematics Draw(VolumeLimitedSample slice, CountedQuantity quantity, Deviates deviates)
    {
        double[][] byMode = slice.CountModes is { } modes
            ? [.. Enumerable.Range(0, modes.Count()).Select(mode => deviates.Of("redshift calibration", mode))]
            : [deviates.Of("redshift calibration", slice.ZMin, slice.ZMax)];
        double[][] byRealization =
        [
            .. Enumerable
                .Range(0, deviates.Realizations)
                .Select(index => Array.ConvertAll(byMode, mode => mode[index])),
        ];
        return new Systematics(deviates.Of("flux corrections"), byRealization, SpectrumDraws.Draw(quantity, deviates));
    }

    public QuantityMap MapOf(LogNormalFit fit, int realization)
    {
        QuantityMap map = Spectra.MapOf(fit.Stack, realization);
        if (fit.Stack.CorrectionError == 0)
        {
            return map;
        }

        return map with
        {
            Shift = map.Shift + (_correctionDeviates[realization] * CorrectionShare(fit) / Dex.Ln10),
        };
    }

    /// <summary>The factor on a bin's counts.</summary>
    public double CountScale(LogNormalFit fit, int realization)
    {
        if (!_countChanges.TryGetValue(fit.Stack, out double[]? changes))
        {
            // A sample from an older file has one mode, which moves all its bins alike.
            VolumeLimitedSample slice = fit.Stack.Sample;
            changes = slice.CountModes?.At(fit.Stack.MeanMagnitude) ?? [slice.CountCalibrationError];
            _countChanges[fit.Stack] = changes;
        }

        return fit.Stack.RelativeWeight * Math.Exp(LaneSums.Dot(changes, _countDeviates[realization]));
    }

    /// <summary>
    /// δL / ⟨L⟩. A faint bin's stacked mean may be next to nothing by chance, or negative, so ⟨L⟩ is that of the
    /// fitted distribution, and at least the stack's error.
    /// </summary>
    private static double CorrectionShare(LogNormalFit fit)
    {
        double meanLuminosity = double.MaxNumber(fit.Mixture.MeanLuminosity, fit.Stack.MeanLuminosityError);
        return Math.Clamp(fit.Stack.CorrectionError / meanLuminosity, -LargestShare, LargestShare);
    }
}
