using System.Runtime.CompilerServices;
using StackLf.ForwardModel.Noise;
using StackLf.ForwardModel.Spectra;
using StackLf.Foundation;
using StackLf.Photometry;
using StackLf.Randomness;
using StackLf.Samples;
using StackLf.Stacking.Bands;
using StackLf.Stacking.Reuse;
using StackLf.Stacking.Spectra;

namespace StackLf.Stacking;

/// <summary>Steps 1 and 2 of Appendix A for the slices of one or more catalogues.</summary>
internal static class Stacker
{
    /// <summary>Fewer galaxies than this cannot show their own noise.</summary>
    private const int FewestForBootstrap = 10;

    public static List<BinStack> Stack(
        IReadOnlyList<VolumeLimitedSample> samples,
        IReadOnlyList<SkyMap> maps,
        StackSettings settings,
        RunContext context
    ) =>
        [
            .. samples
                .GroupBy(sample => sample.Selection.Whole)
                .SelectMany(survey => Stack(survey, SharedWork.Sky(survey.Key, maps, settings, context), context)),
        ];

    /// <summary>Stacks the slices of each subsample of one catalogue.</summary>
    private static List<BinStack> Stack(
        IEnumerable<VolumeLimitedSample> samples,
        MeasuredSky sky,
        RunContext context
    ) =>
        [
            .. samples
                .GroupBy(sample => sample.Selection)
                .SelectMany(group => Stack([.. group], FieldBuilder.Build(group.Key, sky, context), context)),
        ];

    private static BinStack[] Stack(IReadOnlyList<VolumeLimitedSample> samples, SurveyField field, RunContext context)
    {
        LuminosityPerJy perJy = field.TabulateLuminosity();
        var bins = new MagnitudeBin[samples.Count][];
        context.For(bins.Length, i =>
            bins[i] = MagnitudeBins.Make(samples[i], field.Photometry.Galaxies, field.Settings)
        );
        NodeAverage[][]? averages = field.Selection.Galaxies.Nodes is null
            ? null
            : NodeAverager.For(field.Photometry, field.Selection, perJy, context).Average(samples, bins, context);

        BinnedSlice Binned(VolumeLimitedSample sample, int i)
        {
            var weights = CompletenessWeights.Of(field.Photometry.CountWeights, bins[i].SelectMany(bin => bin.Members));
            return new BinnedSlice(sample, bins[i], averages?[i], weights.Mean);
        }

        BinnedSlice[] slices = [.. samples.Select(Binned)];

        (BinnedSlice Slice, int Bin)[] work =
        [
            .. slices.SelectMany(slice => slice.Bins.Select((_, bin) => (slice, bin))),
        ];
        var stacks = new BinStack[work.Length];
        context.For(
            work.Length,
            i => stacks[i] = StackBin(field, work[i].Slice, work[i].Bin, perJy, context.Cancellation),
            "Stacking " + field.Survey
        );
        return stacks;
    }

    private static BinStack StackBin(
        SurveyField field,
        BinnedSlice slice,
        int index,
        LuminosityPerJy perJy,
        CancellationToken cancellation
    )
    {
        VolumeLimitedSample sample = slice.Sample;
        MagnitudeBin bin = slice.Bins[index];
        int count = bin.Members.Length;
        BinMeasurements measured = Measure(field, bin.Members, perJy);
        var weights = CompletenessWeights.Of(field.Photometry.CountWeights, bin.Members);
        (double mean, double deviation) = weights.Moments(measured.Luminosities);
        var random = new RandomStream(
            field.Settings.Seed!.Value,
            "bootstrap",
            sample.ZMin,
            sample.ZMax,
            bin.Max,
            count
        );
        (double meanError, double deviationError, double correlation) = Errors(field, measured, random, cancellation);

        NodeAverage? overNodes = slice.Averages?[index];
        if (count > 0 && overNodes is { Mean: not double.NaN } average)
        {
            mean = average.Mean;
        }

        var corrections = CorrectionErrors.For(field.Photometry, field.Settings);
        var dust = new BinDust(
            field,
            count > 0 ? measured.MeanMagnitude : bin.Max,
            count > 0 ? measured.MeanRedshift : sample.ZMax
        );
        return new BinStack
        {
            Sample = sample,
            Field = field,
            MagnitudeMin = bin.Min,
            MagnitudeMax = bin.Max,
            MeanMagnitude = measured.MeanMagnitude,
            MeanRedshift = measured.MeanRedshift,
            Count = count,
            MeanFluxJy = measured.MeanPixel,
            MeanLuminosity = mean,
            MeanWeight = weights.Mean,
            SliceWeight = slice.MeanWeight,
            MeanLuminosityError = meanError * weights.ErrorFactor,
            CorrectionError = corrections.OfMean(bin.Members, measured.LuminosityPerJy),
            Bands =
            [
                .. field
                    .LoadedFluxes.Select(band => BandFluxMeter.OfBin(band, bin.Members, dust))
                    .OrderBy(band => band.Wavelength),
            ],
            StdLuminosity = deviation,
            StdLuminosityError = deviationError * weights.ErrorFactor,
            ErrorCorrelation = correlation,
            BinIndex = index,
            BinsInSlice = slice.Bins.Length,
            CountVariance = overNodes?.CountVariance ?? 0,
            Weights = measured.LuminosityPerJy,
            Members = bin.Members,
            Raised = count >= field.Settings.MinBinCount ? [] : [ThinSlice(sample, count, field.Settings.MinBinCount)],
        };
    }

    /// <summary>Step 1: each galaxy's flux as a luminosity, L = S · 4π D_L² K(z) ν / (1 + z).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static BinMeasurements Measure(SurveyField field, int[] members, LuminosityPerJy perJy)
    {
        PixelPhotometry photometry = field.Photometry;
        SampleGalaxies galaxies = field.Selection.Galaxies;
        var weights = new float[members.Length];
        var luminosities = new float[members.Length];
        double pixels = 0;
        double magnitudes = 0;
        double redshifts = 0;
        for (int i = 0; i < members.Length; i++)
        {
            int row = members[i];
            weights[i] =
                (float)perJy[galaxies.Redshift[row], galaxies.AbsoluteMagnitude[row]] / photometry.MeanResponseTo(row);
            luminosities[i] = (float)(weights[i] * photometry.PointFlux(row));
            pixels += photometry.Galaxies.Pixel[row];
            redshifts += galaxies.Redshift[row];
            magnitudes += galaxies.AbsoluteMagnitude[row];
        }

        return new BinMeasurements(
            weights,
            luminosities,
            pixels / members.Length,
            magnitudes / members.Length,
            redshifts / members.Length
        );
    }

    /// <summary>Step 2. A handful of galaxies has at least the errors that the map's noise implies.</summary>
    private static (double Mean, double Deviation, double Correlation) Errors(
        SurveyField field,
        BinMeasurements measured,
        RandomStream random,
        CancellationToken cancellation
    )
    {
        int count = measured.Luminosities.Length;
        if (count == 0)
        {
            return (double.NaN, double.NaN, 0);
        }

        var errors = Bootstrap.Errors(measured.Luminosities, field.Settings.Bootstrap, random, cancellation);
        if (count >= FewestForBootstrap)
        {
            return errors;
        }

        // For Gaussian noise σ, the mean errs by σ / √n and the deviation by σ / √(2n).
        double least = NoiseLevel.Of(field.Noise!) * measured.LuminosityPerJy.Average() / Math.Sqrt(count);
        double meanError = Math.Max(errors.MeanError, least);
        double deviationError = Math.Max(errors.DeviationError, least / Math.Sqrt(2));
        return (meanError, deviationError, errors.Correlation);
    }

    private static Caveat ThinSlice(VolumeLimitedSample sample, int count, int wanted)
    {
        string fault =
            count == 0
                ? "no galaxy of this slice is on the maps, so it has no luminosity function."
                : $"the maps hold only {Counted(count, "galaxy", "galaxies")} of this slice, "
                    + Inv($"fewer than the {wanted:N0} that fill one bin, so its results are unreliable. ")
                    + "Widen the slice or lower -MinBinCount.";
        return new Caveat("ThinSlice", $"{sample}: {fault}");
    }

    /// <param name="Averages">Null unless redshift errors are in use.</param>
    private sealed record BinnedSlice(
        VolumeLimitedSample Sample,
        MagnitudeBin[] Bins,
        NodeAverage[]? Averages,
        double MeanWeight
    );

    /// <param name="LuminosityPerJy">Per Jy of a point source, so that it also scales the noise of a disc.</param>
    private sealed record BinMeasurements(
        float[] LuminosityPerJy,
        float[] Luminosities,
        double MeanPixel,
        double MeanMagnitude,
        double MeanRedshift
    );
}
