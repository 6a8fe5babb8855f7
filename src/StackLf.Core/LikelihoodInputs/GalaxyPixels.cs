using System.Runtime.CompilerServices;
using StackLf.ForwardModel.Noise;
using StackLf.ForwardModel.Spectra;
using StackLf.Foundation;
using StackLf.Samples;
using StackLf.Samples.Groups;

namespace StackLf.LikelihoodInputs;

/// <summary>
/// All that the likelihood method needs of a survey, without the maps: every galaxy in or near the slices, and the
/// noise around it. Fluxes are in units of <see cref="NoiseJy"/>.
/// </summary>
internal sealed record GalaxyPixels
{
    /// <summary>Stands for zero, and keeps the logarithm finite: the galaxy's pixel says nothing of it.</summary>
    public const float NoResponse = 1e-6f;

    public double NoiseJy { get; init; }

    /// <summary>1, or the number of possible redshifts that each galaxy has.</summary>
    [SavedAs("Nodes")]
    public int NodesPerGalaxy { get; init; }

    /// <summary>Per node.</summary>
    public float[] Redshift { get; init; } = [];

    /// <summary>Per node.</summary>
    public float[] AbsoluteMagnitude { get; init; } = [];

    /// <summary>Per galaxy: which of its nodes placed it in its bin.</summary>
    public byte[] Adopted { get; init; } = [];

    /// <summary>Per galaxy: its pixel, less the offset and all else that is known to lie in it.</summary>
    public float[] Flux { get; init; } = [];

    /// <summary>Per galaxy: the share of its flux that <see cref="Flux"/> holds.</summary>
    public float[] Response { get; init; } = [];

    /// <summary>Per galaxy: which noise distribution goes with its depth and its crowding.</summary>
    public byte[] NoiseClass { get; init; } = [];

    /// <summary>The table of <see cref="Noise"/>.</summary>
    public double[] NoiseCdf { get; init; } = [];

    /// <summary>
    /// Per node, or per galaxy in a file of format 2: see <see cref="ColorRanks"/>. Empty if the catalogue has no colours.
    /// </summary>
    [Since(2)]
    public byte[] ColorClass { get; init; } = [];

    /// <summary>Per galaxy: see <see cref="GroupMembers"/>. Empty for the whole catalogue.</summary>
    [Since(2)]
    public byte[] MemberBits { get; init; } = [];

    /// <summary>Per galaxy: its completeness weight. Empty if the catalogue has none.</summary>
    [Since(2)]
    public float[] Weight { get; init; } = [];

    /// <summary>Per galaxy: its row in the catalogue. Empty in a result reopened from a file.</summary>
    [NotSaved]
    public int[] Rows { get; init; } = [];

    public int Count => Flux.Length;

    public int ColorClasses => ColorClass.Length == 0 ? 1 : ColorRanks.Classes;

    public NoiseDistributions Noise => new(NoiseCdf);

    /// <summary>False if the arrays do not fit together, as after an edit of a saved file by hand.</summary>
    public bool IsWhole =>
        NodesPerGalaxy > 0
        && Redshift.Length == Count * NodesPerGalaxy
        && AbsoluteMagnitude.Length == Redshift.Length
        && Adopted.Length == Count
        && Response.Length == Count
        && NoiseClass.Length == Count
        && (ColorClass.Length == 0 || ColorClass.Length == Count || ColorClass.Length == Redshift.Length)
        && new Array[] { MemberBits, Weight }.All(optional => optional.Length == 0 || optional.Length == Count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsMemberAt(int galaxy, int node) =>
        MemberBits.Length == 0 || GroupMembers.IsSet(MemberBits[galaxy], node);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float WeightOf(int galaxy) => Weight.Length == 0 ? 1 : Weight[galaxy];

    public int FirstNode(int galaxy) => galaxy * NodesPerGalaxy;

    public int AdoptedNode(int galaxy) => FirstNode(galaxy) + Adopted[galaxy];

    /// <param name="node">Counted over all galaxies.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int ColorClassOf(int galaxy, int node) =>
        ColorClass.Length == 0 ? 0 : ColorClass[ColorClass.Length == Redshift.Length ? node : galaxy];

    /// <summary>
    /// R / Λ(z): what one solar luminosity adds to a galaxy's <see cref="Flux"/>, at one of its nodes.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double FluxPerLuminosity(int galaxy, int node, LuminosityPerJy luminosityPerJy) =>
        Response[galaxy] / (luminosityPerJy[Redshift[node], AbsoluteMagnitude[node]] * NoiseJy);
}
