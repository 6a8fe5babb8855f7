using StackLf.Photometry.Sizes;

namespace StackLf.Photometry;

/// <summary>
/// What sets each galaxy's pixel apart from that of a lone point source. The arrays are per catalogue row.
/// </summary>
internal sealed record GalaxyCorrections
{
    /// <summary>In Jy/beam: all that is taken off the pixel beside the map's offset.</summary>
    public required float[] Contamination { get; init; }

    /// <summary>In Jy/beam: the part of it that is expected from catalogued neighbours.</summary>
    public required float[] Crowding { get; init; }

    /// <summary>The mean response to the galaxy, relative to that to a point source.</summary>
    public required float[] MeanResponse { get; init; }

    /// <summary>
    /// The share of the galaxy's flux that <see cref="Measured"/> holds, relative to the mean response to a point
    /// source. It is 0 if bright sources hide the galaxy.
    /// </summary>
    public required float[] Response { get; init; }

    /// <summary>In Jy/beam: the weighted pixels, less all that is known to lie in them beside the galaxy.</summary>
    public required float[] Measured { get; init; }

    /// <summary>
    /// By row: the flux in Jy at each galaxy that was hidden because that is far too much for its dust.
    /// </summary>
    public required Dictionary<int, double> Suspects { get; init; }

    /// <summary>See <see cref="GalaxyDiscs.RelativeFluxError"/>; 0 for points.</summary>
    public required float[] SizeError { get; init; }

    /// <summary>Null unless galaxies are taken as discs.</summary>
    public GalaxyDiscs? Discs { get; init; }

    /// <summary>Null unless galaxies are deblended.</summary>
    public CompanionFluxes? Companions { get; init; }

    /// <summary>Null unless the galaxies' profiles were modelled and could be measured.</summary>
    public ProfileMismatch? Mismatch { get; init; }
}
