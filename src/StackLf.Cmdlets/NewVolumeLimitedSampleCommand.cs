using StackLf.Cmdlets.Arguments;
using StackLf.Cmdlets.Formulas;
using StackLf.Foundation;
using StackLf.Samples.Groups;
using StackLf.Stacking.Reuse;

namespace StackLf.Cmdlets;

[Cmdlet(VerbsCommon.New, "VolumeLimitedSample")]
[OutputType(typeof(VolumeLimitedSample))]
public sealed class NewVolumeLimitedSampleCommand : StepCmdlet
{
    [Parameter(Position = 0)]
    public double MagnitudeLimit { get; set; }

    [Parameter]
    public Preset Preset { get; set; }

    [Parameter]
    public double[]? RedshiftEdges { get; set; }

    [Parameter]
    public double[]? AbsoluteMagnitudeLimit { get; set; }

    [Parameter]
    public KCorrectionMethod KCorrection { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? TemplatePath { get; set; }

    [Parameter]
    [ArgumentCompleter(typeof(CosmologyCompleter))]
    public object? Cosmology { get; set; }

    [Parameter]
    public SwitchParameter UseRedshiftErrors { get; set; }

    [Parameter]
    public RedshiftErrorModel RedshiftErrorModel { get; set; }

    [Parameter]
    public SwitchParameter CountMissingRedshifts { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public object? Where { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public object? SplitBy { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public double[]? SplitEdges { get; set; }

    [Parameter]
    [Alias(nameof(SampleSettings.GroupName))]
    [ValidateNotNullOrEmpty]
    public string[]? Name { get; set; }

    [Parameter]
    public int Seed { get; set; }

    private SampleSettings Settings =>
        field ??= Bind(new SampleSettings()) with
        {
            TemplatePath = Paths.Optional(TemplatePath),
            GroupName = Name?.AsReadOnly(),
        };

    private protected override void Begin() => Settings.Validate();

    private protected override void End()
    {
        foreach (GalaxyCatalog catalog in Collected<GalaxyCatalog>("a catalogue from Import-SdssCatalog"))
        {
            Caveat[] ofFilter = catalog.TakeIgnoredFilter();
            Warn(MyInvocation.PipelinePosition > 1 ? ofFilter : []);
            List<VolumeLimitedSample> samples = Split(Run(context => Slice(catalog, context)));
            Warn(samples.SelectMany(sample => sample.Selection.Raised));
            Emit(samples);
        }
    }

    private List<VolumeLimitedSample> Slice(GalaxyCatalog catalog, RunContext context)
    {
        if (Settings.Preset == Preset.Best)
        {
            WarmUp.StartForBest(context);
        }

        return SharedWork.Slices(catalog, Settings, context);
    }

    /// <summary>A script block can run only on the pipeline's own thread.</summary>
    private List<VolumeLimitedSample> Split(List<VolumeLimitedSample> slices)
    {
        if (!Settings.Formulas.Any(formula => formula.Root is ScriptTerm))
        {
            return Run(context => SampleSplitter.Split(slices, Settings, context));
        }

        WriteVerbose("The script block is more than an expression on columns, so it is run for each galaxy in turn.");
        return SampleSplitter.Split(slices, Settings, new RunContext { Verbose = WriteVerbose, Threads = 1 });
    }
}
