using System.Collections.ObjectModel;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using StackLf.Footprints;
using StackLf.ForwardModel.Spectra;
using StackLf.Foundation;
using StackLf.Photometry;
using StackLf.Randomness;
using StackLf.Stacking.Spectra;

namespace StackLf;

/// <summary>The stack of one (z, M_r) bin: steps 1 and 2 of Appendix A. Luminosities are νLν in L☉.</summary>
[SuppressMessage("Naming", "CA1711", Justification = "A stack of images, not a collection.")]
public sealed class BinStack : StackLfResult
{
    internal BinStack() { }

    public string Survey => Sample.Survey;

    public string Group => Sample.Group;

    public double ZMin => Sample.ZMin;

    public double ZMax => Sample.ZMax;

    /// <summary>The bright edge of the bin in M_r.</summary>
    public double MagnitudeMin { get; internal init; }

    /// <summary>The faint edge of the bin in M_r.</summary>
    public double MagnitudeMax { get; internal init; }

    public double MeanMagnitude { get; internal init; }

    /// <summary>Of the bin's galaxies; the middle of the slice in a file of format 1.</summary>
    [Since(2)]
    public double MeanRedshift
    {
        get => field > 0 ? field : (ZMin + ZMax) / 2;
        internal init;
    }

    /// <summary>The bin's galaxies that lie on the maps.</summary>
    public int Count { get; internal init; }

    /// <summary>The mean of the galaxies' weights, for completeness and for those without a redshift; 1 without any.</summary>
    [Since(2)]
    public double MeanWeight { get; internal init; } = 1;

    public double AreaDeg2 => Field.AreaDeg2;

    /// <summary>The mean of the pixels as read, in Jy/beam.</summary>
    public double MeanFluxJy { get; internal init; }

    /// <summary>With the map's offset and the pixel response removed.</summary>
    public double MeanLuminosity { get; internal init; }

    /// <summary>From the bootstrap, as is the error of the scatter.</summary>
    public double MeanLuminosityError { get; internal init; }

    /// <summary>
    /// In L☉: how far the errors of the measured corrections (sizes, astrometry, companions) can move the mean.
    /// They move all the bins of a survey together.
    /// </summary>
    [Since(2)]
    public double CorrectionError { get; internal init; }

    /// <summary>The scatter of the measured luminosities, the map's noise included.</summary>
    public double StdLuminosity { get; internal init; }

    public double StdLuminosityError { get; internal init; }

    /// <summary>The correlation of the mean's error with the standard deviation's.</summary>
    public double ErrorCorrelation { get; internal init; }

    /// <summary>The mean flux in each band, by wavelength. Empty in a file of format 1.</summary>
    [Since(2)]
    public ReadOnlyCollection<BandFlux> Bands { get; internal init; } = [];

    /// <summary>In kelvin, of the bin's mean spectrum. With one band it is assumed, and so is its error.</summary>
    public double DustTemperature => Dust.Greybody.Temperature;

    public double DustTemperatureError => DustTemperature * Dust.LnErrorOf(dust => dust.Temperature);

    public double Beta => Dust.Greybody.Beta;

    /// <summary>0 where β is held.</summary>
    public double BetaError => Dust.Measured?.BetaError ?? 0;

    /// <summary>In M☉ a galaxy, for the settings' opacity, whose own error is not included.</summary>
    public double DustMass => MeanLuminosity * Dust.MassPerStacked(Dust.Greybody);

    public double DustMassError => ErrorOf(Dust.MassPerStacked);

    /// <summary>In L☉ a galaxy: the greybody from 8 to 1000 µm.</summary>
    public double InfraredLuminosity => MeanLuminosity * Dust.InfraredPerStacked(Dust.Greybody);

    public double InfraredLuminosityError => ErrorOf(Dust.InfraredPerStacked);

    /// <summary>True if no band lies short of the spectrum's peak, so that warmer dust would go unseen.</summary>
    public bool IsInfraredExtrapolated => Dust.IsInfraredExtrapolated;

    /// <summary>The bin's place in its slice, from 0 at the bright end.</summary>
    public int BinIndex { get; internal init; }

    public int BinsInSlice { get; internal init; }

    public VolumeLimitedSample Sample { get; internal init; } = null!;

    public SurveyField Field { get; internal init; } = null!;

    /// <summary>
    /// The mean weight in the whole slice. It goes into the volume, so that counts keep their counting noise.
    /// </summary>
    [Since(2)]
    internal double SliceWeight { get; init; } = 1;

    /// <summary>What each of the bin's galaxies counts for, beside the slice's average one.</summary>
    internal double RelativeWeight => MeanWeight / SliceWeight;

    internal double WeightedCount => Count * RelativeWeight;

    /// <summary>The variance of the true count that redshift errors cause.</summary>
    internal double CountVariance { get; init; }

    /// <summary>Each galaxy's solar luminosities per jansky.</summary>
    [PerGalaxy]
    internal float[]? Weights { get; init; }

    /// <summary>How many of the galaxies lie in each of the field's patches.</summary>
    internal int[] PatchCounts
    {
        get =>
            field ??= [
                .. Enumerable.Range(0, SkyPatches.Number).Select(patch => MemberPatches.AsSpan().Count((byte)patch)),
            ];
        init;
    }

    /// <summary>
    /// The galaxies' measured luminosities, summed over each of the field's patches. Empty in a file of format 1.
    /// </summary>
    [Since(2)]
    internal double[] PatchLuminosities
    {
        get => field ??= SumByPatch();
        init;
    }

    /// <summary>Row numbers in the catalogue.</summary>
    [NotSaved]
    internal int[] Members { get; init; } = [];

    /// <summary>A bin without galaxies has no mean M_r, and takes its edge.</summary>
    internal BinDust Dust => new(Field, Count > 0 ? MeanMagnitude : MagnitudeMax, MeanRedshift);

    internal override IEnumerable<StackLfResult> Inputs => [Sample, Field];

    private byte[] MemberPatches => field ??= Field.Photometry.PatchesOf(Members);

    public override string ToString() => Inv($"{Sample}, M_{Sample.Band} {MagnitudeMin:0.00} to {MagnitudeMax:0.00}");

    /// <summary>A stream that belongs to this bin alone.</summary>
    internal RandomStream Random(int seed, string purpose, int repetition = 0) =>
        new(seed, purpose, ZMin, ZMax, MagnitudeMax, Count, repetition);

    /// <summary>The error for a step that needs the per-galaxy data, which only a file of stacks keeps.</summary>
    internal StackLfException NotSavedWhole() =>
        new(
            ErrorKind.InvalidInput,
            $"The stack of {this} came from the saved result of a later step, which leaves out the per-galaxy data. "
                + "Save the output of Invoke-MapStack itself to go on from there."
        );

    /// <summary>The error of the mean luminosity times some factor that depends on the spectrum.</summary>
    private double ErrorOf(Func<Greybody, double> factor)
    {
        double ofFlux = double.Hypot(MeanLuminosityError, CorrectionError);
        return factor(Dust.Greybody) * double.Hypot(ofFlux, MeanLuminosity * Dust.LnErrorOf(factor));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] SumByPatch()
    {
        PixelPhotometry? photometry = Field.LoadedPhotometry;
        if (photometry is null || Weights is null)
        {
            return [];
        }

        var sums = new double[SkyPatches.Number];
        for (int i = 0; i < Members.Length; i++)
        {
            sums[MemberPatches[i]] += Weights[i] * photometry.PointFlux(Members[i]);
        }

        return sums;
    }
}
