using System.Runtime.CompilerServices;

namespace StackLf.Sky;

/// <summary>A rotation, given by the new axes in the old frame. They are the rows of its matrix.</summary>
internal readonly record struct Rotation(SkyVector X, SkyVector Y, SkyVector Z)
{
    /// <summary>ICRS to Galactic, with the pole and origin that astropy uses.</summary>
    public static Rotation Galactic { get; } =
        new(
            X: new SkyVector(-0.0548756577125917, -0.8734370519556165, -0.4838350736167155),
            Y: new SkyVector(0.4941094371927275, -0.4448297212232948, 0.7469821839866676),
            Z: new SkyVector(-0.8676661375596587, -0.1980763372730007, 0.4559838136873017)
        );

    /// <summary>From the old frame to the new.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SkyVector Apply(SkyVector v) => new(X.Dot(v), Y.Dot(v), Z.Dot(v));

    /// <summary>From the new frame to the old.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SkyVector Undo(SkyVector v) => (v.X * X) + (v.Y * Y) + (v.Z * Z);

    /// <summary>This rotation applied after <paramref name="first"/>.</summary>
    public Rotation After(Rotation first) => new(first.Undo(X), first.Undo(Y), first.Undo(Z));
}
