using StackLf.Catalogs;
using StackLf.Cmdlets.Arguments;
using StackLf.LuminosityFunctions.Published;
using StackLf.Maps;
using StackLf.Recipes.Plans;

namespace StackLf.Cmdlets.Recipes;

/// <summary>
/// Settles the files and the settings of every step of a variant. A variant's setting wins over a survey's, and that
/// over the one at the top of the recipe.
/// </summary>
internal sealed class VariantPlanner(
    Dictionary<string, object?> top,
    List<RecipeSection> surveys,
    RecipeFolder folder,
    RecipeFaults faults
)
{
    private const string MaskKeys = $"{nameof(StackSettings.Exclude)} or -{nameof(StackSettings.Coverage)}";

    public VariantPlan PlanBaseline() => Plan(new RecipeSection(VariantPlan.Baseline, []), ofVariant: "");

    public VariantPlan PlanVariant(RecipeSection variant) => Plan(variant, $" of variant '{variant.Name}'");

    /// <summary>Takes each setting from the first layer that has its key.</summary>
    private static SettingLookup Layered(params Dictionary<string, object?>[] layers) =>
        key => Array.Find(layers, layer => layer.ContainsKey(key))?[key];

    /// <summary>The same settings, but for Wavelength, whose meaning <see cref="SharedWavelength"/> settles.</summary>
    private static SettingLookup WithWavelength(SettingLookup given, object? wavelength) =>
        key => key == RecipeKeys.Wavelength ? wavelength : given(key);

    private static double? ReadWavelength(SettingLookup given, string key)
    {
        object? written = ShellValue.Unwrap(given(key));
        double? microns = written is null ? null : ValueParser.Number(key, written);
        StackLfException.Require(
            microns is null or (>= PublishedOptions.ShortestWavelength and <= PublishedOptions.LongestWavelength),
            Inv($"{key} is in microns, from {PublishedOptions.ShortestWavelength} ")
                + Inv($"to {PublishedOptions.LongestWavelength}.")
        );
        return microns;
    }

    private static object RequirePaths(SettingLookup given, string key) =>
        given(key)
        ?? throw new StackLfException(ErrorKind.InvalidSetting, $"{key} is missing. Give a path or a list of paths.");

    /// <summary><paramref name="ofVariant"/> ends the place of each fault.</summary>
    private VariantPlan Plan(RecipeSection variant, string ofVariant)
    {
        List<SurveyPlan> surveyPlans = [];
        foreach (RecipeSection survey in surveys)
        {
            SettingLookup given = Layered(variant.Entries, survey.Entries, top);
            surveyPlans.Add(PlanSurvey(survey.Name, given, $"survey '{survey.Name}'{ofVariant}"));
        }

        SettingLookup shared = Layered(variant.Entries, top);
        PublishedSource[] published = faults.Try($"Published{ofVariant}", () => ReadPublished(shared), standIn: []);
        var fit = ReadSettings(new FitSettings(), shared, $"the fit{ofVariant}", settings => settings.Validate());
        return new VariantPlan(variant.Name, [.. surveyPlans], published, fit)
        {
            SharedWavelength =
                published.Length > 0 ? TryWavelength(shared, RecipeKeys.Wavelength, $"Published{ofVariant}") : null,
        };
    }

    private SurveyPlan PlanSurvey(string name, SettingLookup given, string place)
    {
        MapSource[] maps = faults.Try(place, () => ReadMaps(WithWavelength(given, null)), standIn: []);
        var sample = ReadSettings(new SampleSettings(), given, place, settings => settings.Validate());
        if (sample.TemplatePath is not null)
        {
            sample = sample with { TemplatePath = folder.Absolute(sample.TemplatePath) };
        }

        string[] catalogFiles = faults.Try(place, () => ReadCatalogFiles(given), standIn: []);
        var catalog = ReadSettings(new CatalogOptions(), given, place, options => options.Validate());
        catalog = catalog with { Name = name };

        // Missing maps are a fault already, and must not cause a second one here.
        int mapCount = Math.Max(1, maps.Length);
        SettingLookup ofStack = WithWavelength(given, TryWavelength(given, RecipeKeys.RestWavelength, place));
        var stack = ReadSettings(new StackSettings(), ofStack, place, settings => settings.Validate(mapCount));
        stack = faults.Try(place, () => stack.WithPaths(path => folder.Files(MaskKeys, path)), standIn: stack);
        var inference = ReadSettings(new InferenceSettings(), given, place, settings => settings.Validate());
        var luminosity = ReadSettings(new LuminositySettings(), given, place, settings => settings.Validate());

        // A piece is named by its settings, so those that the preset decides are settled now.
        return new SurveyPlan(
            name,
            catalogFiles,
            catalog,
            maps,
            sample,
            stack.Under(sample.Preset),
            inference.Under(sample.Preset),
            luminosity
        )
        {
            SharedWavelength = TryWavelength(given, RecipeKeys.Wavelength, place),
        };
    }

    private double? TryWavelength(SettingLookup given, string key, string place) =>
        faults.Try(place, () => ReadWavelength(given, key), standIn: null);

    /// <summary>Fills in one step's settings, and notes any fault in them.</summary>
    private T ReadSettings<T>(T settings, SettingLookup given, string place, Action<T> validate)
        where T : class
    {
        return faults.Try(place, BindAndValidate, standIn: settings);

        T BindAndValidate()
        {
            SettingsBinder.Bind(settings, given);
            validate(settings);
            return settings;
        }
    }

    private string[] ReadCatalogFiles(SettingLookup given)
    {
        object?[] paths = ShellValue.Items(RequirePaths(given, RecipeKeys.Catalog));
        return [.. paths.SelectMany(path => folder.Files(RecipeKeys.Catalog, path)).Distinct()];
    }

    private MapSource[] ReadMaps(SettingLookup given)
    {
        object written = RequirePaths(given, RecipeKeys.Map);
        List<MapSource> maps = [];
        foreach (ListedFile file in ListFiles(written, "a Map", RecipeKeys.OfMap, given))
        {
            MapOptions options = SettingsBinder.Bind(new MapOptions(), file.Given);
            options.Validate();
            options = options.WithPaths(folder.Absolute, path => folder.Files(nameof(MapOptions.ErrorMap), path));
            maps.Add(new MapSource(file.Path, options));
        }

        return [.. maps];
    }

    private PublishedSource[] ReadPublished(SettingLookup shared)
    {
        object? written = shared(RecipeKeys.Published);
        if (written is null)
        {
            return [];
        }

        List<PublishedSource> tables = [];
        foreach (ListedFile file in ListFiles(written, "a Published table", RecipeKeys.OfPublishedTable, Inherited))
        {
            PublishedOptions options = SettingsBinder.Bind(new PublishedOptions(), file.Given);
            options.Validate();
            tables.Add(new PublishedSource(file.Path, options));
        }

        return [.. tables];

        // A table's cosmology is its authors', so the recipe's own is not passed down.
        object? Inherited(string key) => key is RecipeKeys.LuminosityUnit ? shared(key) : null;
    }

    /// <summary>Files, each written as a path or as a hashtable of Path and its own settings.</summary>
    private IEnumerable<ListedFile> ListFiles(
        object written,
        string place,
        string[] allowedKeys,
        SettingLookup inherited
    )
    {
        // An empty list is refused as an empty path is.
        foreach (object? item in ShellValue.Items(written).DefaultIfEmpty(null))
        {
            Dictionary<string, object?> own = ShellValue.Entries(item) ?? new() { [RecipeKeys.Path] = item };
            faults.CheckKeys(own.Keys, place, allowedKeys);
            SettingLookup given = key => own.TryGetValue(key, out object? value) ? value : inherited(key);
            foreach (string path in folder.Files($"Path of {place}", own.GetValueOrDefault(RecipeKeys.Path)))
            {
                yield return new ListedFile(path, given);
            }
        }
    }

    private sealed record ListedFile(string Path, SettingLookup Given);
}
