using System.Collections.ObjectModel;
using System.Runtime.CompilerServices;
using StackLf.Footprints;
using StackLf.Footprints.MaskFiles;
using StackLf.Footprints.RandomCatalogs;
using StackLf.Foundation;
using StackLf.Photometry;

namespace StackLf.Stacking;

/// <summary>The part of the sky that a survey uses, which settles its galaxies, random positions and area.</summary>
internal sealed class SurveySky
{
    private readonly SampleSelection _selection;
    private readonly StackSettings _settings;
    private readonly SurveyMasks _masks;

    /// <summary>For each footprint that -Coverage set, what else is known of it.</summary>
    private readonly ConditionalWeakTable<Footprint, CoverageEvidence> _evidence = [];

    private SurveySky(SampleSelection selection, StackSettings settings, SurveyMasks masks)
    {
        _selection = selection;
        _settings = settings;
        _masks = masks;
    }

    public ReadOnlyCollection<InputFile> MaskSources => [.. _masks.Files.Select(file => file.Source)];

    private string Survey => _selection.Catalog.Name;

    private bool HasCoverage => _masks.Coverage.Length > 0;

    /// <summary>Reads the masks, which then serve the maps of every band.</summary>
    /// <param name="settings">With their seed settled.</param>
    public static SurveySky Of(SampleSelection selection, StackSettings settings, RunContext context) =>
        new(selection, settings, SurveyMasks.Read(settings.Exclude, settings.Coverage, context));

    /// <summary>Lays the catalogue on maps of one band.</summary>
    /// <param name="offsets">Where each map's emission lies relative to the catalogue.</param>
    public PixelPhotometry Measure(IReadOnlyList<SkyMap> maps, IReadOnlyList<MapAlignment> offsets, RunContext context)
    {
        var laid = new SurveyMap[maps.Count];
        for (int map = 0; map < laid.Length; map++)
        {
            laid[map] = SurveyMap.Lay(maps[map], offsets[map], laid[..map], _settings.Region, context, _masks.Cuts);
        }

        RandomCoverage? randoms = TraceRandoms(laid, context);
        PlacedGalaxies galaxies = GalaxyPlacer.Place(_selection, laid, _settings.Region, context, _masks, randoms);
        Footprint footprint = Footprint.Trace(laid);
        if (HasCoverage)
        {
            var evidence = new CoverageEvidence(footprint, randoms, galaxies.OutsideCoverage, galaxies.Counts.Sum());
            footprint = randoms?.Footprint ?? Footprint.AllOf(laid);
            _evidence.Add(footprint, evidence);
        }

        return PixelPhotometry.Measure(_selection, galaxies, footprint, _settings.Seed!.Value, context);
    }

    public double AreaOf(Footprint footprint, RunContext context)
    {
        bool isSetByRegion = _settings.Region is not null && !HasCoverage;
        double area = _settings.AreaDeg2 ?? (isSetByRegion ? footprint.MapAreaDeg2 : footprint.Areas.Sum());
        double excluded = footprint.Maps.Sum(map => map.ExcludedDeg2);
        string exclusion = _masks.Exclude.Length > 0 ? Inv($" -Exclude leaves out {excluded:G4} deg2.") : "";
        context.Verbose(Inv($"'{Survey}': area {area:G5} deg2.{exclusion} {DescribeCover(footprint)}"));
        return area;
    }

    public static RejectionDictionary Rejected(PlacedGalaxies galaxies) =>
        new([
            new("OutsideRegion", galaxies.OutsideRegion),
            new("OffMap", galaxies.OffMap),
            new("Excluded", galaxies.Excluded),
            new("OutsideCoverage", galaxies.OutsideCoverage),
        ]);

    public IEnumerable<Caveat> Doubts(Footprint footprint, double area)
    {
        var checks = new MaskChecks(Survey, _masks);
        List<Caveat> doubts = [.. _masks.Files.SelectMany(file => file.Caveats)];
        if (_masks.Files.Any())
        {
            doubts.AddRange(checks.OfFiles(footprint.Maps));
        }

        CoverageEvidence? evidence = EvidenceOf(footprint);
        doubts.AddRange(
            evidence is null
                ? FieldChecks.OfArea(Survey, _settings, footprint, area)
                : DoubtsOfCoverage(checks, evidence, footprint.Areas.Sum(), area)
        );

        // Random positions show their own holes, and -AreaDeg2 may allow for them.
        if (_selection.Settings.Preset == Preset.Best && evidence?.Randoms is null && _settings.AreaDeg2 is null)
        {
            doubts.AddRange(FieldChecks.OfHoles(Survey, evidence?.OfGalaxies ?? footprint));
        }

        return doubts;
    }

    private List<Caveat> DoubtsOfCoverage(MaskChecks checks, CoverageEvidence evidence, double covered, double area)
    {
        List<Caveat> doubts = [.. checks.OfGalaxiesOutside(evidence.Outside, evidence.Inside, evidence.Randoms)];
        if (FieldChecks.IsWellTraced(evidence.OfGalaxies))
        {
            doubts.AddRange(checks.OfEmptyCoverage(covered, evidence.OfGalaxies.Areas.Sum()));
        }

        if (evidence.Randoms is not null)
        {
            doubts.AddRange(checks.OfRandoms(evidence.Randoms));
        }

        doubts.AddRange(FieldChecks.OfGivenArea(Survey, covered, area));
        return doubts;
    }

    private RandomCoverage? TraceRandoms(SurveyMap[] maps, RunContext context)
    {
        if (_masks.RandomPositions is null)
        {
            return null;
        }

        string names = SurveyMasks.Names(_masks.Coverage);
        return RandomCoverage.Trace(_masks.RandomPositions, names, maps, _settings.Region, context);
    }

    private CoverageEvidence? EvidenceOf(Footprint footprint) =>
        _evidence.TryGetValue(footprint, out CoverageEvidence? evidence) ? evidence : null;

    private string DescribeCover(Footprint footprint)
    {
        CoverageEvidence? evidence = EvidenceOf(footprint);
        Footprint traced = evidence?.OfGalaxies ?? footprint;
        string cover =
            Inv($"The maps hold usable data on {traced.MapAreaDeg2:G5} deg2, of which the galaxies cover ")
            + Inv($"{traced.Areas.Sum():G5}, judged in cells of {traced.Grids[0].CellArcmin:0.#} arcmin.");
        if (evidence?.Randoms is null)
        {
            return cover;
        }

        RandomCoverage randoms = evidence.Randoms;
        return Inv($"{cover} The random positions cover {footprint.Areas.Sum():G5} deg2, to ")
            + Inv($"{100 * randoms.RelativeError:0.00}%, with {100 * (1 - randoms.FilledShare):0.0}% in small holes.");
    }

    /// <param name="OfGalaxies">The footprint that the galaxies trace within the coverage.</param>
    /// <param name="Outside">The galaxies on the maps that the coverage left out.</param>
    /// <param name="Inside">Those that it kept.</param>
    private sealed record CoverageEvidence(Footprint OfGalaxies, RandomCoverage? Randoms, int Outside, int Inside);
}
