using System.Numerics;

namespace StackLf.Deblending.Bright;

/// <summary>What bright sources do to each galaxy. The arrays are per catalogue row.</summary>
/// <param name="Painted">A galaxy's flux in the model, in Jy: fitted if it is bright, else expected.</param>
internal sealed record Blends(float[] Painted)
{
    /// <summary>
    /// η: the share of a galaxy's flux that the fits of its bright neighbours take from its pixel, from the four at its
    /// sides and from the four at its corners.
    /// </summary>
    public Vector3[] Taken { get; } = new Vector3[Painted.Length];

    /// <summary>Whether a galaxy lies in the <see cref="Glare"/> of another source.</summary>
    public bool[] IsHidden { get; } = new bool[Painted.Length];

    /// <summary>Whether a galaxy is so near to another source's glare that its profile cannot be measured.</summary>
    public bool[] IsBesideGlare { get; } = new bool[Painted.Length];

    /// <summary>
    /// The rows of hidden galaxies that lie right at a source which is far too bright to be their dust.
    /// </summary>
    public SortedSet<int> Suspects { get; } = [];
}
