using System.Collections.ObjectModel;
using StackLf.Foundation;
using StackLf.Samples;
using StackLf.Samples.Groups;

namespace StackLf;

/// <summary>What the slices of one catalogue, or of one subsample of it, share.</summary>
public sealed class SampleSelection : StackLfResult
{
    private const int SketchGalaxies = 8000;

    private Func<float[]>? _fetchSketch;

    internal SampleSelection() { }

    public GalaxyCatalog Catalog { get; internal init; } = null!;

    /// <summary>The subsample's name; empty for the whole catalogue.</summary>
    [Since(2)]
    public string Group { get; internal init; } = "";

    /// <summary>The catalogue's name, and the subsample's after it.</summary>
    public string Survey => Group.Length == 0 ? Catalog.Name : $"{Catalog.Name}: {Group}";

    /// <summary>The galaxies of the slices that are not in the subsample, by reason.</summary>
    [Since(2)]
    public RejectionDictionary Rejected { get; internal init; } = RejectionDictionary.None;

    /// <summary>The settings, with the k-correction and the redshift model that Auto chose.</summary>
    public SampleSettings Settings { get; internal init; } = null!;

    public ReadOnlyCollection<InputFile> TemplateFiles { get; internal init; } = [];

    /// <summary>The apparent magnitude that the slices' limits reach down to.</summary>
    public double Depth { get; internal init; }

    /// <summary>How the redshifts were treated and why, in words. Empty in a file of format 1.</summary>
    [Since(2)]
    public string RedshiftTreatment { get; internal init; } = "";

    /// <summary>Whether some of the redshifts were calibrated on close pairs.</summary>
    [Since(3)]
    internal bool UsesClosePairs { get; init; }

    /// <summary>The redshift and M_r of a few thousand galaxies, in pairs, for the figure.</summary>
    internal float[] Sketch
    {
        get => _fetchSketch?.Invoke() ?? (field ??= SketchOf(Galaxies));
        set;
    }

    /// <summary>Null in a result reopened from a file.</summary>
    [NotSaved]
    internal SampleGalaxies? LoadedGalaxies { get; init; }

    /// <summary>Null for the whole catalogue, and in a result reopened from a file.</summary>
    [NotSaved]
    internal GroupMembers? Members { get; init; }

    /// <summary>The selection that this is a subsample of, or else itself.</summary>
    [NotSaved]
    internal SampleSelection Whole
    {
        get => field ?? this;
        init;
    }

    internal SampleGalaxies Galaxies =>
        LoadedGalaxies
        ?? throw new StackLfException(
            ErrorKind.InvalidInput,
            $"The sample of '{Catalog.Name}' was reopened from a result file, which holds neither its galaxies "
                + "nor its maps. Run the pipeline again from Import-SdssCatalog."
        );

    internal override IEnumerable<StackLfResult> Inputs => [Catalog];

    public override string ToString() => Survey;

    /// <summary>Whether a galaxy is in the subsample at any of its possible redshifts.</summary>
    internal bool MayHold(int row) => Members is null || Members.MayHold(row);

    /// <summary>Lets go of <see cref="Sketch"/>, which is fetched from now on.</summary>
    internal void ShelveSketch(Func<float[]> fetch) => (Sketch, _fetchSketch) = ([], fetch);

    internal SampleSelection Subsample(
        SampleSettings settings,
        string name,
        GroupMembers members,
        RejectionDictionary rejected,
        IEnumerable<Caveat> doubts
    ) =>
        new()
        {
            Catalog = Catalog,
            Group = name,
            Rejected = rejected,
            Settings = Settings.WithGroupsOf(settings),
            TemplateFiles = TemplateFiles,
            Depth = Depth,
            RedshiftTreatment = RedshiftTreatment,
            UsesClosePairs = UsesClosePairs,
            LoadedGalaxies = LoadedGalaxies,
            Members = members,
            Whole = this,
            Raised = [.. Raised, .. doubts],
        };

    private float[] SketchOf(SampleGalaxies galaxies)
    {
        List<float> pairs = [];
        foreach (int row in galaxies.Columns.Thinned(SketchGalaxies))
        {
            if (MayHold(row) && !double.IsNaN(galaxies.AbsoluteMagnitude[row]))
            {
                pairs.Add((float)galaxies.Redshift[row]);
                pairs.Add((float)galaxies.AbsoluteMagnitude[row]);
            }
        }

        return [.. pairs];
    }
}
