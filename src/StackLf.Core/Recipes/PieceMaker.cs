using StackLf.Catalogs;
using StackLf.Diagnostics;
using StackLf.Foundation;
using StackLf.Foundation.Running;
using StackLf.Inference;
using StackLf.Maps;
using StackLf.Recipes.Plans;
using StackLf.Samples.Groups;
using StackLf.Stacking;
using StackLf.Stacking.Reuse;

namespace StackLf.Recipes;

/// <summary>
/// Computes pieces by the same steps as the cmdlets. It keeps the latest catalogue, samples, maps and stacks, since
/// consecutive pieces share them; <see cref="SharedWork"/> keeps the slices and the photometry.
/// </summary>
internal sealed class PieceMaker(RunContext context)
{
    private readonly LatestValue<GalaxyCatalog> _catalog = new();
    private readonly LatestValue<List<VolumeLimitedSample>> _samples = new();
    private readonly LatestValue<SkyMap[]> _maps = new();
    private readonly LatestValue<List<BinStack>> _stacks = new();

    /// <summary>The pieces in an order in which those that share a step follow each other.</summary>
    public static IEnumerable<Piece> InSharingOrder(IEnumerable<Piece> pieces)
    {
        Func<SurveyPlan, string>[] stepsInTurn = [CatalogKey, SliceKey, MapKey, PhotometryKey, SampleKey, StackKey];
        IEnumerable<IEnumerable<Piece>> groups = [pieces];
        foreach (Func<SurveyPlan, string> keyOf in stepsInTurn)
        {
            groups = groups.SelectMany(group => group.GroupBy(piece => keyOf(piece.Survey)));
        }

        return groups.SelectMany(group => group);
    }

    public IReadOnlyList<StackLfResult> Make(Piece piece)
    {
        SurveyPlan plan = piece.Survey;
        ReleaseWhatDoesNotServe(plan);
        List<BinStack> stacks = _stacks.GetOrMake(StackKey(plan), () => Stack(plan));
        if (piece.IsImages)
        {
            return ImageStacker.MeasureEachMap(stacks, context);
        }

        bool IsOwn(BinStack stack) => piece.Slices.Contains(plan.Sample.RedshiftEdges.IndexOf(stack.ZMin));
        return LogNormalFinder.Find(stacks.FindAll(IsOwn), plan.Inference, context);
    }

    // Each key holds the settings of its own step and of the steps that it depends on.
    private static string CatalogKey(SurveyPlan plan) => SettingsJson.Of(plan.Catalogs, plan.Catalog);

    private static string SliceKey(SurveyPlan plan) => SettingsJson.Of(Settled(plan.Sample).WithoutGroups());

    private static string SampleKey(SurveyPlan plan) => CatalogKey(plan) + SettingsJson.Of(Settled(plan.Sample));

    private static string MapKey(SurveyPlan plan) => SettingsJson.Of(plan.Maps.ToList());

    private static string PhotometryKey(SurveyPlan plan) => SettingsJson.Of(plan.Stack.OfPhotometry());

    private static string StackKey(SurveyPlan plan) => SampleKey(plan) + MapKey(plan) + SettingsJson.Of(plan.Stack);

    /// <summary>As JSON, a switch that is off looks like one that is left to the preset.</summary>
    private static SampleSettings Settled(SampleSettings settings) => settings.UnderPreset(hasRedshiftErrors: true);

    /// <summary>Lets go of the last survey before the next is loaded, so that only one is in memory.</summary>
    private void ReleaseWhatDoesNotServe(SurveyPlan plan)
    {
        if (_stacks.HoldsOtherThan(StackKey(plan)))
        {
            _stacks.Forget();
            _catalog.ForgetOtherThan(CatalogKey(plan));
            _samples.ForgetOtherThan(SampleKey(plan));
            _maps.ForgetOtherThan(MapKey(plan));
            Garbage.CollectIfMuch();
        }
    }

    private List<BinStack> Stack(SurveyPlan plan)
    {
        List<VolumeLimitedSample> samples = _samples.GetOrMake(SampleKey(plan), () => Select(plan));
        SkyMap[] maps = _maps.GetOrMake(MapKey(plan), () =>
            Array.ConvertAll(plan.Maps, map => MapReader.Read(map.Path, map.Options, context))
        );
        return Stacker.Stack(samples, maps, plan.Stack, context);
    }

    private List<VolumeLimitedSample> Select(SurveyPlan plan)
    {
        GalaxyCatalog catalog = _catalog.GetOrMake(CatalogKey(plan), () =>
            CatalogReader.Read(plan.Catalogs, plan.Catalog, context)
        );

        return SampleSplitter.Split(SharedWork.Slices(catalog, plan.Sample, context), plan.Sample, context);
    }
}
