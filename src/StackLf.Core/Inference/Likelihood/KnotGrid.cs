using System.Runtime.CompilerServices;

namespace StackLf;

/// <summary>The four knots around a point, from the one at <c>Index</c>, and where the point lies between them.</summary>
internal readonly record struct KnotCell(int Index, int Stride, double AlongM, double AlongZ)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Of(double[] values)
    {
        double near = values[Index] + (AlongM * (values[Index + 1] - values[Index])), far = values[Index + Stride] + (AlongM * (values[Index + Stride + 1] - values[Index + Stride]));
        return near + (AlongZ * (far - near));
    }
}

/// <summary>A function of M_r and z, bilinear between knots. Its values are the parameters from <c>First</c> on, M_r running fastest.</summary>
internal sealed record KnotGrid(int First, double Brightest, double MagnitudeStep, int Magnitudes, double LowestZ, double RedshiftStep, int Redshifts, bool Extrapolates)
{
    private readonly double _perMagnitude = 1 / MagnitudeStep, _perRedshift = 1 / RedshiftStep;

    public int End => First + (Magnitudes * Redshifts);

    public int Index(int m, int z) => First + (z * Magnitudes) + m;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public KnotCell At(double magnitude, double redshift)
    {
        double x = (magnitude - Brightest) * _perMagnitude, y = (redshift - LowestZ) * _perRedshift;
        int m = Math.Min(Math.Max(double.ConvertToIntegerNative<int>(x), 0), Magnitudes - 2), z = Math.Min(Math.Max(double.ConvertToIntegerNative<int>(y), 0), Redshifts - 2);
        (x, y) = (x - m, y - z);
        return Extrapolates ? new(Index(m, z), Magnitudes, x, y)
            : new(Index(m, z), Magnitudes, double.MinNative(double.MaxNative(x, 0), 1), double.MinNative(double.MaxNative(y, 0), 1));
    }

    /// <summary>Every placing of a finite-difference stencil, given by its weights along M_r and along z.</summary>
    public IEnumerable<(int Index, double Weight)[]> Differences(double[] alongM, double[] alongZ) =>
        from z in Enumerable.Range(0, Math.Max(0, Redshifts - alongZ.Length + 1))
        from m in Enumerable.Range(0, Math.Max(0, Magnitudes - alongM.Length + 1))
        select alongZ.SelectMany((wz, dz) => alongM.Select((wm, dm) => (Index(m + dm, z + dz), wm * wz))).ToArray();
}
