using StackLf.Catalogs;
using StackLf.Randomness;
using StackLf.Samples;
using StackLf.Samples.Counts;
using static StackLf.Wording.Text;

namespace StackLf.Tests;

public class MissingRedshiftTests
{
    private const string Header = "objID,ra,dec,z,zWarning,photoErrorClass,dered_g,dered_r,w";

    private static readonly SampleSettings Paper = new()
    {
        MagnitudeLimit = 20,
        RedshiftEdges = [0.02, 0.2],
        KCorrection = KCorrectionMethod.None,
    };

    private static readonly SampleSettings Best = Paper with { Preset = Preset.Best };

    private static readonly Survey Holed = new(
        new MockSettings
        {
            Size = [6, 2.5],
            PassiveFraction = 0.3,
            PoorRedshiftFraction = 0.3,
            MissingRedshiftFraction = 0.15,
        }
    );

    [Theory]
    [InlineData(",0,1", "MissingRedshift")]
    [InlineData("-9999,0,-9999", "MissingRedshift")]
    [InlineData("0.1,4,1", "FailedRedshift")]
    [InlineData("0.1,0,5", "PhotoErrorClass")]
    [InlineData("0,0,1", "RedshiftOutOfRange")]
    public void Every_kind_of_unusable_redshift_is_counted_by_colour(string unusable, string reason)
    {
        // Half of the blue galaxies lack a redshift, and none of the red.
        GalaxyCatalog catalog = Catalog(Table(row => row % 4 == 0 ? unusable : null));

        VolumeLimitedSample slice = SampleBuilder.Build(catalog, Best, Context)[0];

        Assert.Equal(3000, catalog.Count);
        Assert.Equal(1000, catalog.Rejected[reason]);
        Assert.Contains("MissingRedshiftsCounted", slice.Flags);
        GalaxyColumns all = slice.Selection.Galaxies.Columns;
        double MeanWeight(bool isRed) =>
            slice.Members.Where(row => all.ColorOf(row) > 1 == isRed).Average(row => all.Weight![row]);
        Close(2, MeanWeight(isRed: false), 0.03);
        Close(1, MeanWeight(isRed: true), 0.03);
        Close(0.75, slice.RedshiftCompleteness, 0.03);
    }

    [Fact]
    public void Paper_leaves_them_out_and_says_how_many()
    {
        GalaxyCatalog catalog = Catalog(Table(row => row % 5 == 0 ? ",0,1" : null));

        VolumeLimitedSample slice = SampleBuilder.Build(catalog, Paper, Context)[0];

        Assert.Null(slice.Selection.Galaxies.Columns.Weight);
        Assert.Equal(0, slice.CountCalibrationError);
        Caveat caveat = Assert.Single(slice.Caveats);
        Assert.Equal(("SparseRedshifts", Severity.Serious), (caveat.Flag, caveat.Severity));
        Assert.Contains("800 of the 4,000", caveat.Message);
        Assert.Contains("20% too low", caveat.Message);
    }

    [Theory]
    [InlineData(50, "")]
    [InlineData(5, "MissingRedshiftsCounted")]
    [InlineData(-3, "SparseRedshifts")]
    public void The_flag_follows_the_size_of_the_loss(int oneIn, string flags)
    {
        GalaxyCatalog catalog = Catalog(Table(row => row % oneIn == 0 == oneIn > 0 ? "0.1,0,5" : null));

        Assert.Equal(flags, SampleBuilder.Build(catalog, Best, Context)[0].Flags.ToString());
    }

    [Theory]
    [InlineData(1.25, null, 1.25, "")]
    [InlineData(1.05, null, 1.05 * 1.25, "MissingRedshiftsCounted")]
    [InlineData(2, null, 2, "SparseRedshifts")]
    [InlineData(2, false, 2, "")]
    [InlineData(2, true, 2.5, "MissingRedshiftsCounted")]
    public void Weights_that_may_stand_for_them_already_are_not_corrected_twice(
        double own,
        bool? count,
        double inAll,
        string flags
    )
    {
        GalaxyCatalog catalog = Catalog(Table(row => row % 5 == 0 ? ",0,1" : null, own), Columns(("Weight", "w")));

        SampleSettings settings = count is { } chosen ? Best with { CountMissingRedshifts = chosen } : Best;
        VolumeLimitedSample slice = SampleBuilder.Build(catalog, settings, Context)[0];

        Close(inAll, slice.Members.Average(row => slice.Selection.Galaxies.Columns.Weight![row]), 0.01);
        Assert.Equal(flags, slice.Flags.ToString());
    }

    [Fact]
    public void Repeats_stars_and_rows_without_a_magnitude_are_not_counted()
    {
        GalaxyCatalog catalog = Catalog(
            $"{Header}\n1,10,1,,0,1,20,19,1\n1,10,1,0.1,0,1,20,19,1\n2,11,1,-0.0003,0,1,20,19,1\n"
                + "3,12,1,,0,1,20,,1\n4,13,1,,0,1,20,19,1\n4,13,1,,0,1,20,19,1\n"
        );

        Assert.Equal(0.1, Assert.Single(catalog.Rows).Redshift);
        Assert.Equal(1, catalog.Galaxies.WithoutRedshift);
        Assert.Equal("4", catalog.Galaxies.IdOf(1));
        Assert.Equal(5, catalog.Rejected.Values.Sum());
    }

    [Fact]
    public void Rows_that_are_imported_again_warn_of_those_left_behind()
    {
        GalaxyCatalog catalog = Catalog(Table(row => row % 5 == 0 ? ",0,1" : null));

        Assert.Contains("SparseRedshifts", CatalogReader.Read(catalog.Rows, null, Context).Flags);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void The_weights_add_exactly_the_galaxies_that_lack_a_redshift(int seed)
    {
        var random = new RandomStream(seed, "holes");
        double[] chances = [.. Enumerable.Range(0, 7).Select(_ => 0.6 * random.Uniform())];
        GalaxyColumns columns = Catalog(Table(row => random.Uniform() < chances[row % 7] ? ",0,1" : null)).Galaxies;
        for (int row = 0; row < columns.Count + columns.WithoutRedshift; row++)
        {
            columns.Magnitudes[GalaxyColumns.G]![row] += random.Uniform() < 0.02 * seed ? float.NaN : 0;
        }

        columns.Replaced.AddRange(
            Enumerable.Range(0, columns.Count * seed / 4).Select(row => new ReplacedRedshift(row, 0.1f, 0))
        );
        double depth = 19 + random.Uniform();
        bool IsCounted(int row) => columns.Dec[row] > 0.2 * seed;

        var weights = new RedshiftWeights(columns, depth, IsCounted);

        Close(weights.Missing, weights.OfRows().Where((_, row) => IsCounted(row)).Sum(weight => weight - 1.0), 1e-5);
    }

    [Fact]
    public void Best_recovers_the_function_that_leaving_them_out_lowers()
    {
        SampleSettings best = Holed.Sample with { Preset = Preset.Best };
        LuminosityFunction[] Measure(SampleSettings sample) =>
            Survey.Measure(Holed.Stack(sample: sample), InferenceMethod.Likelihood);

        LuminosityFunction[] counted = Measure(best);
        LuminosityFunction[] leftOut = Measure(best with { CountMissingRedshifts = false });

        Assert.InRange(Holed.Score(counted).Mean, -0.015, 0.015);
        Assert.InRange(Holed.Score(counted).Coverage, 0.5, 0.95);
        Assert.InRange(Holed.Score(leftOut).Mean, -0.25, -0.08);
        Assert.Contains("SparseRedshifts", leftOut[0].Flags);
        Assert.Equal(
            Holed.Catalog.Count + Holed.Catalog.Galaxies.WithoutRedshift,
            counted[0].Fits[0].Stack.Field.Maps[0].Count
        );
    }

    [Fact]
    public void Redshifts_that_are_missing_only_off_the_map_change_nothing()
    {
        GalaxyColumns whole = Survey.Clean.Catalog.Galaxies;
        GalaxyColumns columns = whole.Pick([.. Numerics.Rows.All(whole.Count), .. whole.Thinned(whole.Count / 3)]);
        (columns.Count, columns.WithoutRedshift) = (whole.Count, whole.Count / 3);
        columns.Dec.AsSpan(whole.Count).Fill(45);
        SampleSettings counting = Survey.Clean.Sample with { CountMissingRedshifts = true };

        List<BinStack> stacks = Survey.Clean.Stack(sample: counting, catalog: new GalaxyCatalog { Columns = columns });

        Assert.All(stacks, stack => Assert.Equal(1, stack.MeanWeight));
        Assert.Equal(Survey.Clean.Stacks.Select(stack => stack.Count), stacks.Select(stack => stack.Count));
    }

    /// <summary>4000 galaxies, of which the odd ones are red.</summary>
    /// <param name="unusable">A row's redshift, warning and class; null for a sound redshift.</param>
    private static string Table(Func<int, string?> unusable, double weight = 1)
    {
        var random = new RandomStream(1, "galaxies");
        string Row(int row)
        {
            double r = 20 - (2 * Math.Pow(random.Uniform(), 2));
            double color = (row % 2 == 1 ? 1.4 : 0.6) + (0.05 * random.Normal());
            string sound = Inv($"{0.01 + (0.25 * random.Uniform())},0,1");
            return Inv(
                $"{row + 1},{random.Uniform()},{random.Uniform()},{unusable(row) ?? sound},{r + color},{r},{weight}"
            );
        }

        return string.Join('\n', [Header, .. Enumerable.Range(0, 4000).Select(Row)]);
    }
}
