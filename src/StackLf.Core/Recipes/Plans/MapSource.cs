using StackLf.Maps;

namespace StackLf.Recipes.Plans;

/// <summary>A map's file and how to read it.</summary>
internal sealed record MapSource(string Path, MapOptions Options)
{
    /// <summary>Whether its band is a Wavelength from outside its own hashtable.</summary>
    public bool HasSharedBand { get; init; }

    /// <summary>The map, then its mask, errors and PSF if it has them.</summary>
    public IEnumerable<string> Files => [Path, .. Options.Paths()];
}
