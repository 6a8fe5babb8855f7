using System.IO.Compression;
using StackLf.Catalogs;
using StackLf.ForwardModel.Redshifts;
using StackLf.Foundation;
using StackLf.Randomness;
using StackLf.Samples;

namespace StackLf.Tests;

public class RedshiftModelTests
{
    private static readonly PhotometricSky WithSpectra = new() { SpectrumShare = r => r < 17.8 ? 0.9 : 0.05 };

    private static readonly Dictionary<string, PhotometricSky> Spoilt = new()
    {
        ["biased"] = WithSpectra with { Spoil = (z, _, _) => z + 0.02 },
        ["stretched"] = WithSpectra with { Spoil = (z, _, _) => 1.1 * z },
        ["biased when faint"] = WithSpectra with { Spoil = (z, r, _) => z + (0.01 * Math.Max(0, r - 18)) },
        ["errors halved"] = WithSpectra with { ErrorFactor = 0.5 },
        ["errors stated as negligible"] = WithSpectra with { ErrorFactor = 1e-3 },
        ["errors doubled"] = WithSpectra with { ErrorFactor = 2 },
        ["outliers"] = WithSpectra with { Spoil = (z, _, chance) => chance < 0.1 ? 0.01 + (7 * chance) : z },
        ["biased measurements"] = WithSpectra with { IsMeasurement = true, Spoil = (z, _, _) => z + 0.02 },
    };

    public static TheoryData<string> Faults => [.. Spoilt.Keys];

    [Theory]
    [MemberData(nameof(Faults))]
    public void Spectra_mend_a_spoilt_catalogue_and_say_so(string fault)
    {
        List<VolumeLimitedSample> slices = Build(Spoilt[fault]);

        Assert.Equal(RedshiftErrorModel.Calibrated, slices[0].Selection.Settings.RedshiftErrorModel);
        Assert.Contains("RedshiftsRecalibrated", slices[0].Flags);
        AssertTrueCounts(slices);
    }

    [Theory]
    [InlineData(false, "posterior means")]
    [InlineData(true, "noisy measurements")]
    public void Spectra_tell_the_kind_of_a_sound_catalogue(bool isMeasurement, string kind)
    {
        List<VolumeLimitedSample> slices = Build(WithSpectra with { IsMeasurement = isMeasurement });

        Assert.Contains(kind, slices[0].Selection.RedshiftTreatment);
        Assert.Empty(slices[0].Flags);
        AssertTrueCounts(slices);
    }

    [Fact]
    public void Spectra_stand_in_for_missing_errors()
    {
        List<VolumeLimitedSample> slices = Build(WithSpectra with { ErrorFactor = double.NaN });

        Assert.Contains("MissingRedshiftError", slices[0].Flags);
        AssertTrueCounts(slices);
    }

    [Fact]
    public void A_quirk_of_bright_spectra_is_not_carried_to_faint_galaxies()
    {
        var sky = new PhotometricSky
        {
            SpectrumShare = r => r < 17.8 ? 1 : 0,
            Spoil = (z, r, _) => r < 16.5 ? z + 0.01 : z,
        };

        List<VolumeLimitedSample> slices = Build(sky);

        Assert.Contains("RedshiftCalibrationExtrapolated", slices[0].Flags);
        AssertTrueCounts(slices);
    }

    [Fact]
    public void Red_and_blue_galaxies_are_calibrated_apart()
    {
        List<VolumeLimitedSample> slices = Build(WithSpectra with { HasColors = true, ColorBias = (0.02, -0.01) });

        AssertNoBiasByColor(slices[0]);
        AssertTrueCounts(slices);
    }

    [Fact]
    public void A_bias_of_red_spectra_is_corrected_and_not_carried_to_blue_galaxies()
    {
        var sky = new PhotometricSky
        {
            HasColors = true,
            ColorBias = (0.02, 0),
            RedSpectrumShare = _ => 0.2,
        };

        List<VolumeLimitedSample> slices = Build(sky);

        Assert.Contains("RedshiftCalibrationExtrapolated", slices[0].Flags);
        AssertNoBiasByColor(slices[0]);
        AssertTrueCounts(slices);
    }

    [Fact]
    public void Spectra_that_were_chosen_by_distance_calibrate_nothing()
    {
        var sky = new PhotometricSky { HasColors = true, RedSpectrumShare = z => z > 0.2 ? 0.3 : 0 };

        VolumeLimitedSample slice = Build(sky)[0];

        Assert.Equal(RedshiftErrorModel.Posterior, slice.Selection.Settings.RedshiftErrorModel);
        Assert.Contains("RedshiftCalibrationExtrapolated", slice.Flags);
    }

    [Fact]
    public void Close_pairs_calibrate_what_the_spectra_do_not_reach()
    {
        var sky = new PhotometricSky
        {
            HasColors = true,
            SpectrumShare = r => r < 18 ? 0.9 : 0,
            RedSpectrumShare = z => z > 0.2 ? 0.3 : 0,
            Spoil = (z, r, _) => r > 18 ? 1.15 * z : z,
        };

        static double RmsMiss(List<VolumeLimitedSample> slices) =>
            Math.Sqrt(
                slices.Average(slice => Math.Pow(Math.Log((double)slice.Count / PhotometricSky.TrueCount(slice)), 2))
            );

        List<VolumeLimitedSample> unclustered = Build(sky);
        List<VolumeLimitedSample> clustered =
        [
            .. Enumerable
                .Range(1, 3)
                .SelectMany(seed => Build(sky with { IsClustered = true, SeedOfPositions = seed })),
        ];

        Assert.DoesNotContain("close pairs", unclustered[0].Selection.RedshiftTreatment);
        Assert.Contains("close pairs", clustered[0].Selection.RedshiftTreatment);
        Assert.InRange(RmsMiss(clustered), 0, RmsMiss(unclustered) / 2);
    }

    [Fact]
    public void Redshifts_that_nothing_calibrates_get_a_warning_and_wider_errors()
    {
        VolumeLimitedSample untested = Build(new PhotometricSky())[0];

        Assert.Contains("RedshiftCalibrationExtrapolated", untested.Flags);
        Assert.True(untested.CountCalibrationError > 3 * Build(WithSpectra)[0].CountCalibrationError);
    }

    [Fact]
    public void Measurements_of_a_homogeneous_universe_need_only_a_note_unless_they_pile_up()
    {
        GalaxyCatalog sound = Survey.Hard.Catalog;
        GalaxyColumns piled = sound.Galaxies.Pick(Numerics.Rows.All(sound.Count));
        piled.Redshift = Array.ConvertAll(piled.Redshift, z => z + (0.02 * Math.Sin(Math.Tau * z / 0.25)));
        SampleSettings best = Survey.Hard.Sample with { Preset = Preset.Best };

        VolumeLimitedSample ofSound = SampleBuilder.Build(sound, best, Context)[2];
        VolumeLimitedSample ofPiled = SampleBuilder.Build(new GalaxyCatalog { Columns = piled }, best, Context)[2];

        Assert.Equal("NoFairSpectra", ofSound.Flags.ToString());
        Assert.Contains("RedshiftCalibrationExtrapolated", ofPiled.Flags);
        Assert.True(ofPiled.CountCalibrationError > 2 * ofSound.CountCalibrationError);
    }

    [SharedFact]
    public void Real_SDSS_redshifts_with_a_tenth_of_their_spectra_give_the_counts_of_all()
    {
        using var file = new StreamReader(
            new GZipStream(
                File.OpenRead(TestPaths.Shared("data/galaxies/sdss_photoz_pairs.csv.gz")),
                CompressionMode.Decompress
            )
        );
        string[][] rows =
        [
            .. file.ReadToEnd().Split('\n').Select(line => line.Split(',')).Where(cells => cells[0] == "kcorrect"),
        ];
        List<VolumeLimitedSample> Slices(double shareWithSpectra, int seed, SampleSettings settings)
        {
            var random = new RandomStream(seed, "spectra");
            IEnumerable<string> lines = rows.Select(cells =>
                Wording.Text.Inv($"{10 * random.Uniform()},{10 * random.Uniform()},{string.Join(',', cells[2..])},")
                + (random.Uniform() < shareWithSpectra ? cells[1] : "")
            );
            return SampleBuilder.Build(
                Catalog("ra,dec,z,zErr,dered_g,dered_r,zspec\n" + string.Join('\n', lines)),
                settings,
                Context
            );
        }

        var best = new SampleSettings { Preset = Preset.Best };
        List<VolumeLimitedSample> truth = Slices(1, 0, best);
        best = best with { AbsoluteMagnitudeLimit = [.. truth.Select(slice => slice.AbsoluteMagnitudeLimit)] };
        var misses = Enumerable
            .Range(1, 4)
            .SelectMany(seed => Slices(0.1, seed, best).Zip(truth))
            .Select(pair =>
                (Share: ((double)pair.First.Count / pair.Second.Count) - 1, Error: pair.First.CountCalibrationError)
            )
            .ToList();

        Assert.InRange(Math.Sqrt(misses.Average(miss => miss.Share * miss.Share)), 0, 0.045);
        Assert.InRange(Math.Sqrt(misses.Average(miss => Math.Pow(miss.Share / miss.Error, 2))), 0.5, 1.5);
    }

    [Fact]
    public void Few_spectra_add_no_noise_but_leave_a_larger_error()
    {
        List<VolumeLimitedSample> few = Build(new PhotometricSky { SpectrumShare = _ => 0.001 });

        AssertTrueCounts(few);
        Assert.InRange(few[0].CountCalibrationError / Build(WithSpectra)[0].CountCalibrationError, 2, 20);
    }

    [Theory]
    [InlineData(false, RedshiftErrorModel.Posterior)]
    [InlineData(true, RedshiftErrorModel.Measurement)]
    public void Without_spectra_the_evidence_decides(bool isMeasurement, RedshiftErrorModel expected)
    {
        // Only galaxies within three errors of zero give evidence, so the errors must be this wide.
        var sky = new PhotometricSky { IsMeasurement = isMeasurement, LogNoise = 0.5 };

        VolumeLimitedSample whole = Build(sky)[0];
        Assert.Equal(expected, whole.Selection.Settings.RedshiftErrorModel);
        Assert.DoesNotContain("RedshiftModelUncertain", whole.Flags);

        VolumeLimitedSample cut = Build(sky with { LowestKept = 0.08 })[0];
        Assert.Equal(expected, cut.Selection.Settings.RedshiftErrorModel);
        Assert.Contains("RedshiftModelUncertain", cut.Flags);
    }

    [Fact]
    public void A_model_that_is_given_is_used_but_doubted()
    {
        SampleSettings posterior = PhotometricSky.Settings with { RedshiftErrorModel = RedshiftErrorModel.Posterior };

        VolumeLimitedSample slice = Build(Spoilt["biased"], posterior)[0];
        Assert.Equal(RedshiftErrorModel.Posterior, slice.Selection.Settings.RedshiftErrorModel);
        Assert.Contains("RedshiftsContradicted", slice.Flags);

        Assert.Contains(
            "RedshiftModelUncertain",
            Build(new PhotometricSky { IsMeasurement = true }, posterior)[0].Flags
        );

        SampleSettings calibrated = posterior with { RedshiftErrorModel = RedshiftErrorModel.Calibrated };
        Refused(() => Build(new PhotometricSky(), calibrated), "zspec");
    }

    [Fact]
    public void Large_errors_that_are_ignored_are_mentioned()
    {
        SampleSettings paper = PhotometricSky.Settings with { Preset = Preset.Paper };

        Assert.Contains("RedshiftErrorsIgnored", Build(new PhotometricSky(), paper)[0].Flags);
        Assert.Empty(Build(new PhotometricSky { ErrorFactor = 0.05 }, paper)[0].Flags);
    }

    [Theory]
    [InlineData(1e-3, 0)]
    [InlineData(double.NaN, 0)]
    [InlineData(1, 1)]
    public void Best_needs_no_nodes_where_errors_are_negligible_or_unknown(double errorFactor, double spectrumShare)
    {
        var sky = new PhotometricSky { ErrorFactor = errorFactor, SpectrumShare = _ => spectrumShare };

        SampleSelection selection = Build(sky)[0].Selection;

        Assert.Null(selection.Galaxies.Nodes);
        Assert.False(selection.Settings.UseRedshiftErrors);
    }

    [Fact]
    public void Nodes_rise_and_are_the_same_on_any_number_of_threads()
    {
        GalaxyCatalog catalog = Spoilt["outliers"].Catalog();
        RedshiftNodes On(int threads) =>
            SampleBuilder
                .Build(catalog, PhotometricSky.Settings, new RunContext { Threads = threads })[0]
                .Selection.Galaxies.Nodes!;

        RedshiftNodes nodes = On(1);

        Assert.True(nodes.Redshift.SequenceEqual(On(3).Redshift));
        Assert.DoesNotContain(nodes.Redshift.Chunk(nodes.PerGalaxy), own =>
            own[0] <= 0 || !own.SequenceEqual(own.Order())
        );
    }

    private static List<VolumeLimitedSample> Build(PhotometricSky sky, SampleSettings? settings = null) =>
        SampleBuilder.Build(sky.Catalog(), settings ?? PhotometricSky.Settings, Context);

    /// <summary>To a quarter of the bias of 0.02 that the tests give the red galaxies.</summary>
    private static void AssertNoBiasByColor(VolumeLimitedSample slice)
    {
        Assert.Equal(0, PhotometricSky.BiasOf(slice, PhotometricSky.IsRed), 0.005);
        Assert.Equal(0, PhotometricSky.BiasOf(slice, row => !PhotometricSky.IsRed(row)), 0.005);
    }

    /// <summary>3% in the first slice, whose count is the most sensitive, and 2% beyond, or else 3 σ.</summary>
    private static void AssertTrueCounts(List<VolumeLimitedSample> slices)
    {
        foreach (VolumeLimitedSample slice in slices)
        {
            int truth = PhotometricSky.TrueCount(slice);
            double target = slice == slices[0] ? 0.03 : 0.02;
            double error = double.Hypot(slice.CountCalibrationError, Math.Sqrt(0.5 / truth));
            Close(truth, slice.Count, Math.Max(target, 3 * error));
        }
    }
}
