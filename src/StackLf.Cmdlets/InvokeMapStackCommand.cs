using StackLf.Cmdlets.Arguments;
using StackLf.Cmdlets.Support;
using StackLf.Foundation;
using StackLf.Maps;
using StackLf.Stacking;

namespace StackLf.Cmdlets;

[Cmdlet(VerbsLifecycle.Invoke, "MapStack")]
[OutputType(typeof(BinStack))]
public sealed class InvokeMapStackCommand : StepCmdlet
{
    /// <summary>Each is a <see cref="SkyMap"/>, or the full path of a map that is still to be read.</summary>
    private List<object> _mapsOrPaths = [];
    private Func<List<SkyMap>>? _waitForMaps;

    [Parameter(Mandatory = true, Position = 0)]
    [SupportsWildcards]
    public object[] Map { get; set; } = [];

    [Parameter]
    public double MinBinWidth { get; set; }

    [Parameter]
    public int MinBinCount { get; set; }

    [Parameter]
    public int Bootstrap { get; set; }

    [Parameter]
    public object? Region { get; set; }

    [Parameter]
    [SupportsWildcards]
    [ValidateNotNull]
    public string[]? Exclude { get; set; }

    [Parameter]
    [SupportsWildcards]
    [ValidateNotNull]
    public string[]? Coverage { get; set; }

    [Parameter]
    public double AreaDeg2 { get; set; }

    [Parameter]
    public double DustTemperature { get; set; }

    [Parameter]
    public double Beta { get; set; }

    [Parameter]
    public double Wavelength { get; set; }

    [Parameter]
    public SwitchParameter FitSpectrum { get; set; }

    [Parameter]
    public SwitchParameter FitBeta { get; set; }

    [Parameter]
    public SwitchParameter ColorCorrection { get; set; }

    [Parameter]
    public double DustOpacity { get; set; }

    [Parameter]
    public double OpacityWavelength { get; set; }

    [Parameter]
    public SwitchParameter Deblend { get; set; }

    [Parameter]
    public double[]? AstrometricOffset { get; set; }

    [Parameter]
    public SwitchParameter UseSizes { get; set; }

    [Parameter]
    public SwitchParameter CorrectAstrometry { get; set; }

    [Parameter]
    public SwitchParameter RemoveForeground { get; set; }

    [Parameter]
    public int Seed { get; set; }

    private StackSettings Settings => field ??= Bind(new StackSettings()).WithPaths(Paths.NamedOrMatching);

    private protected override void Begin()
    {
        _mapsOrPaths = [.. Map.SelectMany(ShellValue.Items).SelectMany(ResolveMap)];
        foreach (string path in _mapsOrPaths.OfType<string>().Concat(Settings.Files))
        {
            // Refuses a missing file now, and not after the catalogue has been read.
            _ = InputFile.Of(path);
        }

        Settings.Validate(_mapsOrPaths.Count);

        // The maps load while the commands before this one read the catalogue.
        _waitForMaps = StartEarly(LoadMaps);
    }

    private protected override void End()
    {
        List<VolumeLimitedSample> samples = Collected<VolumeLimitedSample>("samples from New-VolumeLimitedSample");
        List<SkyMap> maps = _waitForMaps!();
        List<BinStack> stacks = Run(context => Stacker.Stack(samples, maps, Settings, context));

        IEnumerable<Caveat> ofFields = stacks.SelectMany(stack => stack.Field.Raised);
        IEnumerable<Caveat> warnedAtImport = _mapsOrPaths.OfType<SkyMap>().SelectMany(map => map.Caveats);
        Warn(ofFields.Except(warnedAtImport));
        Emit(stacks);
    }

    private IEnumerable<object> ResolveMap(object? item) =>
        item switch
        {
            SkyMap map => [map],
            FileSystemInfo file => [file.FullName],
            PathInfo path => [path.ProviderPath],
            string path => Paths.NamedOrMatching(path),
            _ => throw Errors.WrongInput(item, "paths, or maps from Import-SkyMap, as -Map"),
        };

    private List<SkyMap> LoadMaps(RunContext context) =>
        _mapsOrPaths.ConvertAll(item => item as SkyMap ?? MapReader.Read((string)item, new MapOptions(), context));
}
