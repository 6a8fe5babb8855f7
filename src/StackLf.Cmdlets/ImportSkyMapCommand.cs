using StackLf.Cmdlets.Arguments;
using StackLf.Maps;

namespace StackLf.Cmdlets;

[Cmdlet(VerbsData.Import, "SkyMap", DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(SkyMap))]
public sealed class ImportSkyMapCommand : FileCmdlet
{
    [Parameter]
    public string? Extension { get; set; }

    [Parameter]
    [ArgumentCompleter(typeof(MapUnitCompleter))]
    public string? Unit { get; set; }

    [Parameter]
    public double Wavelength { get; set; }

    [Parameter]
    public double BeamFwhm { get; set; }

    [Parameter]
    public double BeamArea { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Mask { get; set; }

    [Parameter]
    public MaskPlane MaskPlane { get; set; }

    [Parameter]
    [SupportsWildcards]
    [ValidateNotNullOrEmpty]
    public string[]? ErrorMap { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Psf { get; set; }

    [Parameter]
    public BackgroundMethod Background { get; set; }

    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    public int ThrottleLimit { get; set; }

    private protected override void Process()
    {
        MapOptions options = Bind(new MapOptions()).WithPaths(Paths.Literal, Paths.NamedOrMatching);
        foreach (string file in Files)
        {
            Emit(Run(context => MapReader.Read(file, options, context)));
        }
    }
}
