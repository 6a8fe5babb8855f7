namespace StackLf.Deblending.Bright;

/// <summary>A place where a map stands far above or below its noise.</summary>
/// <param name="X">In pixels, like <paramref name="Y"/>.</param>
/// <param name="Height">In Jy/beam, from the map's median.</param>
internal sealed record Peak(double X, double Y, double Height);
