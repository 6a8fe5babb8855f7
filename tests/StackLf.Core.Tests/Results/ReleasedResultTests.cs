using System.IO.Compression;
using System.Reflection;
using System.Text.Json.Nodes;
using StackLf.Densities;
using StackLf.Fitting;
using StackLf.Inference;
using StackLf.Results;

namespace StackLf.Tests;

/// <summary>
/// The files that release 0.2.0 saved, with build/New-FormatFixture.ps1. They stand for users' files, so they are
/// never made again.
/// </summary>
public class ReleasedResultTests
{
    private const int Format = 2;
    private const string Extension = ".json.gz";

    /// <summary>Derived values are computed again, and another processor may round them differently.</summary>
    private const double Rounding = 1e-9;

    /// <summary>These describe the program that writes a file, and how it ranks flags today.</summary>
    private static readonly string[] MayChange =
    [
        "FormatVersion",
        "ModuleVersion",
        nameof(StackLfResult.FlagSummary),
        nameof(StackLfResult.SeriousFlags),
    ];

    private static readonly string Folder = TestPaths.Data($"format-{Format}");

    public static TheoryData<string> Fixtures => [.. Names];

    private static IEnumerable<string> Names =>
        Directory.GetFiles(Folder, "*" + Extension).Select(path => Path.GetFileName(path)[..^Extension.Length]).Order();

    [Theory]
    [MemberData(nameof(Fixtures))]
    public void Every_saved_value_survives_reopening(string name)
    {
        var savedAgain = new MemoryStream();

        ResultWriter.Write(savedAgain, Open<StackLfResult>(name), Context);

        Assert.Empty(Losses(Json(name), JsonNode.Parse(savedAgain.ToArray())).Take(10));
    }

    [Theory]
    [MemberData(nameof(Fixtures))]
    public void A_reopened_result_gives_the_table_that_the_release_gave(string name)
    {
        using var folder = new TempFolder();
        string path = folder.File("table.csv");

        ResultExporter.Export(Open<StackLfResult>(name), path, overwrite: false, Context);

        var released = Rows(Path.Combine(Folder, name + ".csv"));
        var present = Rows(path);
        Assert.NotEmpty(released);
        Assert.Equal(released.Count, present.Count);
        foreach (var (releasedRow, presentRow) in released.Zip(present))
        {
            // A new column adds its unit to Units.
            Assert.All(releasedRow.Where(cell => cell.Key != "Units"), cell =>
                Assert.True(IsSame(cell.Value, presentRow[cell.Key]), $"{cell} became {presentRow[cell.Key]}")
            );
        }
    }

    [Fact]
    public void The_files_fill_every_property_of_the_format()
    {
        HashSet<PropertyInfo> filled = [];
        HashSet<Type> roots = [];
        foreach (JsonNode? result in Names.SelectMany(name => Json(name)["Results"]!.AsArray()))
        {
            Type type = ResultGraph.Roots.Single(root => root.Name == (string?)result![ResultGraph.TypeKey]);
            roots.Add(type);
            GatherFilled(result, type, filled);
        }

        IEnumerable<string> empty = filled
            .Select(property => property.ReflectedType!)
            .Distinct()
            .SelectMany(SavedInFormat)
            .Except(filled)
            .Select(property => $"{property.ReflectedType!.Name}.{property.Name}");
        Assert.Equal(6, roots.Count);
        Assert.False(empty.Any(), $"No file fills {string.Join(", ", empty)}.");
    }

    [Theory]
    [InlineData("paper")]
    [InlineData("paper-bands")]
    public void Stacks_of_the_Paper_preset_go_on_to_the_released_numbers(string name)
    {
        List<LuminosityFunction> released = Open<LuminosityFunction>($"{name}.functions");

        LuminosityFunction[] measured = MeasuredAgain(name, released[0]);

        Assert.Equal(Survey.Numbers(released), Survey.Numbers(measured), IsSame);
    }

    /// <summary>The likelihood may improve between releases, but not by more than the released errors.</summary>
    [Theory]
    [InlineData("best")]
    [InlineData("best-bands")]
    [InlineData("best-groups")]
    [InlineData("paper-settings")]
    public void Stacks_for_the_likelihood_go_on_to_the_released_functions(string name)
    {
        List<LuminosityFunction> released = Open<LuminosityFunction>($"{name}.functions");

        // The files' points hold a few galaxies, and a median of their 30 draws alone can stray by an error.
        LuminosityFunction[] measured = MeasuredAgain(name, released[0], repetitions: 1000);

        AssertWithinErrors(released, measured);
    }

    [Theory]
    [InlineData("paper")]
    [InlineData("best")]
    public void Log_normal_fits_go_on_to_the_released_functions(string name)
    {
        List<LuminosityFunction> released = Open<LuminosityFunction>($"{name}.functions");

        LuminosityFunction[] measured = Survey.Measure(Open<LogNormalFit>($"{name}.fits"), released[0].Settings);

        AssertWithinErrors(released, measured);
    }

    [Theory]
    [InlineData("paper.functions", "paper.fit")]
    [InlineData("best.functions", "best.fit")]
    [InlineData("best-dust.functions", "best-dust.fit")]
    [InlineData("best.functions published.functions", "evolving.fit")]
    public void Functions_go_on_to_the_released_fit(string functions, string fit)
    {
        SchechterFit released = Open<SchechterFit>(fit).Single();

        SchechterFit fitted = SchechterFitter.Fit(
            [.. functions.Split(' ').SelectMany(Open<LuminosityFunction>)],
            released.Settings,
            Context
        );

        Assert.Equal(released.Slices.Count, fitted.Slices.Count);
        foreach ((SchechterSlice old, SchechterSlice present) in released.Slices.Zip(fitted.Slices))
        {
            Assert.Equal(old.LogLStar, present.LogLStar, old.LogLStarError / 2);
            Assert.Equal(old.LogPhiStar, present.LogPhiStar, old.LogPhiStarError / 2);
        }
    }

    [Theory]
    [InlineData("paper.functions", "paper.densities")]
    [InlineData("best.functions", "best.densities")]
    [InlineData("paper-dust.functions", "paper-dust.densities")]
    [InlineData("best-dust.functions", "best-dust.densities")]
    [InlineData("published.functions", "published.densities")]
    [InlineData("evolving.fit", "evolving.densities")]
    public void Functions_and_fits_go_on_to_the_released_densities(string source, string densities)
    {
        static IEnumerable<double> Numbers(IEnumerable<LuminosityDensity> results) =>
            results.SelectMany(result => new[] { result.SampleDensity, result.Density });

        List<LuminosityDensity> measured = DensityMeasurer.Measure(Open<StackLfResult>(source));

        Assert.Equal(Numbers(Open<LuminosityDensity>(densities)), Numbers(measured), IsSame);
    }

    private static List<T> Open<T>(string name) =>
        [.. ResultReader.Read(Path.Combine(Folder, name + Extension), Context).Cast<T>()];

    private static JsonNode Json(string name)
    {
        using var gzip = new GZipStream(
            File.OpenRead(Path.Combine(Folder, name + Extension)),
            CompressionMode.Decompress
        );
        return JsonNode.Parse(gzip)!;
    }

    /// <summary>The rows of a table whose quoted cells may hold commas.</summary>
    private static List<Dictionary<string, string>> Rows(string path)
    {
        using var parser = new Microsoft.VisualBasic.FileIO.TextFieldParser(path) { Delimiters = [","] };
        string[] names = parser.ReadFields()!;
        List<Dictionary<string, string>> rows = [];
        while (parser.ReadFields() is string[] cells)
        {
            rows.Add(names.Zip(cells).ToDictionary());
        }

        return rows;
    }

    private static LuminosityFunction[] MeasuredAgain(string name, LuminosityFunction released, int? repetitions = null)
    {
        var inference = released.Fits[0].Settings;
        var measurement = released.Settings!;
        if (repetitions is int draws)
        {
            inference = inference with { Repetitions = draws };
            measurement = measurement with { Realizations = draws };
        }

        return Survey.Measure(LogNormalFinder.Find(Open<BinStack>($"{name}.stacks"), inference, Context), measurement);
    }

    private static void AssertWithinErrors(List<LuminosityFunction> released, LuminosityFunction[] measured)
    {
        Assert.Equal(released.Select(function => $"{function}"), measured.Select(function => $"{function}"));
        foreach ((LuminosityFunction old, LuminosityFunction present) in released.Zip(measured))
        {
            Assert.NotEmpty(old.Points);
            Assert.All(old.Points, point =>
                Assert.Equal(
                    point.Phi,
                    present.AllPoints.Single(other => IsSame(other.LogL, point.LogL)).Phi,
                    point.PhiError
                )
            );
        }
    }

    private static bool IsSame(double released, double present) =>
        released.Equals(present) || Math.Abs(released - present) <= Rounding * Math.Abs(released);

    private static bool IsSame(string released, string present) =>
        released == present
        || (
            double.TryParse(released, out _)
            && double.TryParse(present, out _)
            && IsSame(Number(released), Number(present))
        );

    /// <summary>The values of the released file that the present one lacks or has changed. It may add others.</summary>
    private static IEnumerable<string> Losses(JsonNode? released, JsonNode? present) =>
        (released, present) switch
        {
            (JsonObject old, JsonObject now) => old.Where(member => !MayChange.Contains(member.Key))
                .SelectMany(member => Losses(old, now, member.Key)),
            (JsonArray old, JsonArray now) when old.Count == now.Count => old.Zip(now, Losses).SelectMany(loss => loss),
            (JsonValue old, JsonValue now) when IsSame(old.ToString(), now.ToString()) => [],
            (null, null) => [],
            _ => [$"{(released ?? present)!.GetPath()} has changed"],
        };

    private static IEnumerable<string> Losses(JsonObject released, JsonObject present, string key)
    {
        if (!present.ContainsKey(key))
        {
            return [$"{released.GetPath()}.{key} is gone"];
        }

        // Another version of zlib may pack the same numbers differently.
        bool isSameArray = key == "Zlib" && Unpacked(released[key]!).SequenceEqual(Unpacked(present[key]!));
        return isSameArray ? [] : Losses(released[key], present[key]);
    }

    private static byte[] Unpacked(JsonNode text)
    {
        var packed = new MemoryStream(Convert.FromBase64String((string)text!));
        using var zlib = new ZLibStream(packed, CompressionMode.Decompress);
        var bytes = new MemoryStream();
        zlib.CopyTo(bytes);
        return bytes.ToArray();
    }

    private static IEnumerable<PropertyInfo> SavedInFormat(Type type) =>
        ResultGraph.Saved(type).Where(property => ResultGraph.IsInVersion(property, Format));

    /// <summary>Adds the properties that hold something other than null or an empty list.</summary>
    private static void GatherFilled(JsonNode? json, Type type, HashSet<PropertyInfo> filled)
    {
        if (json is JsonArray items)
        {
            foreach (JsonNode? item in items)
            {
                GatherFilled(item, type.GetElementType() ?? type.GenericTypeArguments[0], filled);
            }
        }
        else if (json is JsonObject members && !type.IsArray && type != typeof(RejectionDictionary))
        {
            foreach (PropertyInfo property in SavedInFormat(Nullable.GetUnderlyingType(type) ?? type))
            {
                JsonNode? value = members[ResultGraph.SavedName(property)];
                if (value is not (null or JsonArray { Count: 0 }))
                {
                    filled.Add(property);
                    GatherFilled(value, property.PropertyType, filled);
                }
            }
        }
    }
}
