using System.Text;
using StackLf.Fitting;
using StackLf.Formats;
using StackLf.Inference;
using StackLf.LuminosityFunctions.Published;
using StackLf.Results;
using StackLf.Results.Tables;

namespace StackLf.Tests;

public class ResultFileTests
{
    private const int Seed = 9;

    private static readonly Lazy<Survey> SmallSurvey = new(MakeSmallSurvey);

    /// <summary>Not the default, so that a cosmology lost on the way would show.</summary>
    private static readonly Cosmology OtherCosmology = new(70, 0.3);

    [Theory]
    [InlineData(InferenceMethod.Moments)]
    [InlineData(InferenceMethod.Likelihood)]
    public void Every_step_goes_on_from_a_file_with_identical_numbers(InferenceMethod method)
    {
        Survey survey = SmallSurvey.Value;
        var stackSettings = new StackSettings
        {
            Deblend = true,
            Seed = Seed,
            Region = [new SkyRectangle(0, 2, -1, 1)],
        };
        SampleSettings sampleSettings = survey.Sample with { UseRedshiftErrors = true, Cosmology = OtherCosmology };
        List<BinStack> stacks = survey.Stack(stackSettings, sampleSettings);

        SchechterFit direct = FitFrom(stacks, method, throughFiles: false);
        SchechterFit saved = FitFrom(stacks, method, throughFiles: true);

        Assert.Equal(Survey.Numbers(direct.LuminosityFunctions), Survey.Numbers(saved.LuminosityFunctions));
        Assert.Equal(direct.Samples, saved.Samples);
        Assert.Equal(direct.ToTableString(), saved.ToTableString());
        Assert.Equal(Seed, saved.Settings.Seed);
        Assert.Equal(direct.Caveats, saved.Caveats);
    }

    [Fact]
    public void A_stack_inside_a_later_result_says_what_it_lacks()
    {
        BinStack stack = Reopened(SmallSurvey.Value.Fits)[0].Stack;

        Refused(
            () => LogNormalFinder.Find([stack], new InferenceSettings(), Context),
            "Save the output of Invoke-MapStack"
        );
    }

    [Fact]
    public void Stacks_of_format_1_open_and_go_on()
    {
        List<BinStack> stacks = OpenFormat1<BinStack>("stacks");
        List<LuminosityFunction> released = OpenFormat1<LuminosityFunction>("functions");

        LuminosityFunction[] measured = Survey.Measure(stacks, InferenceMethod.Likelihood);

        Assert.Equal(Format1Column("stacks", "MeanLuminosity"), stacks.Select(stack => stack.MeanLuminosity));
        Assert.Equal(released.Select(function => function.Count), measured.Select(function => function.Count));
    }

    [Fact]
    public void Log_normal_fits_of_format_1_open_and_go_on()
    {
        const double RelativeTolerance = 0.02;
        List<LuminosityFunction> released = OpenFormat1<LuminosityFunction>("functions");

        LuminosityFunction[] measured = Survey.Measure(OpenFormat1<LogNormalFit>("fits"));

        Assert.Equal(AllPhi(released), AllPhi(measured), (expected, actual) =>
            Math.Abs(expected - actual) <= RelativeTolerance * expected
        );
    }

    [Fact]
    public void A_Schechter_fit_of_format_1_opens_with_its_checksums()
    {
        const int Sha256Digits = 64;

        SchechterFit fit = OpenFormat1<SchechterFit>("fit").Single();

        Assert.Equal(Format1Column("fit", "LogLStar"), fit.Slices.Select(slice => slice.LogLStar));
        Assert.Equal(Sha256Digits, Provenance.Files([fit])[0].Sha256!.Length);
    }

    [Fact]
    public void A_stacked_image_of_format_1_opens()
    {
        StackedImage image = OpenFormat1<StackedImage>("images").Single();

        Assert.Equal(21, image.GetImage().Length);
    }

    [Fact]
    public void Newer_and_foreign_files_are_refused()
    {
        const string Newer = """{"Format":"StackLf","FormatVersion":4,"Results":[]}""";
        const string Foreign = """{"name":"other"}""";
        const string ForeignType = """{"Format":"StackLf","FormatVersion":1,"Results":[{"$type":"FileInfo"}]}""";

        Refused(() => ReadJson(Newer), "version 4", "Update");
        Refused(() => ReadJson(Foreign), "not a StackLf result");
        Refused(() => ReadJson(ForeignType), "unknown kind");
    }

    [Fact]
    public void A_damaged_file_is_read_or_refused()
    {
        var stream = new MemoryStream();
        ResultWriter.Write(stream, [SmallSurvey.Value.Fits[0]], Context);

        DamageTests.Survives(stream.ToArray(), path => ResultReader.Read(path, Context), trials: 200);
    }

    [Theory]
    [InlineData(".csv")]
    [InlineData(".ecsv")]
    [InlineData(".fits")]
    public void An_exported_function_imports_as_a_published_one(string extension)
    {
        Survey survey = SmallSurvey.Value;
        List<BinStack> stacks = survey.Stack(sample: survey.Sample with { Cosmology = OtherCosmology });
        LuminosityFunction[] exported = Survey.Measure(stacks);
        using var folder = new TempFolder();
        string path = folder.File("lf" + extension);

        ResultExporter.Export(exported, path, overwrite: false, Context, allPoints: true);
        List<LuminosityFunction> imported = PublishedReader.Read(path, new PublishedOptions(), Context);

        Assert.Equal(TableRows(exported), TableRows(imported));
        Assert.All(imported, function => Assert.Contains("ExportedTable", function.Flags));
    }

    [Fact]
    public void Text_in_csv_stays_text()
    {
        OutputTable table = new OutputTable<string>("T", ["=1+1", "a,\"b\"", "plain"])
            .Add("Name", name => name)
            .Add("Value", _ => -1.5, "mag");
        var writer = new StringWriter { NewLine = "\n" };

        CsvExport.Write(writer, table);

        const string Expected = """"
            Name,Value,Units
            "'=1+1",-1.5,Value in mag
            "a,""b""",-1.5,
            plain,-1.5,

            """";
        Assert.Equal(Expected, writer.ToString());
    }

    private static Survey MakeSmallSurvey()
    {
        var settings = new MockSettings
        {
            Size = [1.5, 1],
            RedshiftError = 0.02,
            ClusteredFraction = 0.3,
        };
        return new Survey(settings);
    }

    /// <summary>Runs the steps from the stacks on, saving and reopening after each if asked to.</summary>
    private static SchechterFit FitFrom(List<BinStack> stacks, InferenceMethod method, bool throughFiles)
    {
        List<T> PassedOn<T>(IEnumerable<T> results)
            where T : StackLfResult => throughFiles ? Reopened(results) : [.. results];

        var inference = new InferenceSettings { Method = method, Repetitions = 30 };
        LogNormalFit[] fits = LogNormalFinder.Find(PassedOn(stacks), inference, Context);
        LuminosityFunction[] functions = Survey.Measure(PassedOn(fits), new LuminositySettings { Jackknife = true });

        var fitSettings = new FitSettings
        {
            UseCovariance = true,
            Alpha = 1,
            Sigma = 0.35,
        };
        SchechterFit fit = SchechterFitter.Fit(PassedOn(functions), fitSettings, Context);
        return PassedOn([fit])[0];
    }

    private static List<T> Reopened<T>(IEnumerable<T> results)
        where T : StackLfResult
    {
        using var folder = new TempFolder();
        string firstPath = folder.File("first.json");
        ResultExporter.Export([.. results], firstPath, overwrite: false, Context);
        List<StackLfResult> reopened = ResultReader.Read(firstPath, Context);

        // Nothing is lost if saving again gives the same bytes.
        string secondPath = folder.File("second.json");
        ResultExporter.Export(reopened, secondPath, overwrite: false, Context);
        Assert.Equal(File.ReadAllText(firstPath), File.ReadAllText(secondPath));
        return [.. reopened.Cast<T>()];
    }

    /// <summary>These files were written by the release that introduced the format: never regenerate them.</summary>
    private static List<T> OpenFormat1<T>(string name) =>
        [.. ResultReader.Read(TestPaths.Data($"format-1/{name}.json.gz"), Context).Cast<T>()];

    private static IEnumerable<double> Format1Column(string name, string column) =>
        Csv(TestPaths.Data($"format-1/{name}.csv")).Select(row => Number(row[column]));

    private static List<StackLfResult> ReadJson(string text) =>
        WithFile(Encoding.UTF8.GetBytes(text), "a.json", path => ResultReader.Read(path, Context));

    private static IEnumerable<double> AllPhi(IEnumerable<LuminosityFunction> functions) =>
        functions.SelectMany(function => function.AllPoints).Select(point => point.Phi);

    /// <summary>What a table must keep of each point.</summary>
    private static IEnumerable<object> TableRows(IEnumerable<LuminosityFunction> functions) =>
        from function in functions
        from point in function.Points
        select new
        {
            function.Survey,
            function.ZMin,
            function.Cosmology,
            point.LogL,
            point.Phi,
            point.PhiLow,
            point.PhiHigh,
            point.BinWidth,
        };
}
