using System.Runtime.CompilerServices;

namespace StackLf.ForwardModel.Redshifts;

/// <summary>r − M_r = DM(z) + K(z) of a typical galaxy, tabulated for millions of nodes.</summary>
internal sealed class DimmingCurve
{
    /// <summary>Straight lines between points this close hold to 0.001 mag above z = 0.002.</summary>
    private const double Step = 1e-4;

    private readonly double[] _magnitudes;

    private DimmingCurve(double[] magnitudes, double zMax)
    {
        _magnitudes = magnitudes;
        ZMax = zMax;
    }

    /// <summary>The highest redshift in use. The curve is level beyond it.</summary>
    public double ZMax { get; }

    public static DimmingCurve Tabulate(Func<double, double> dimming, double zMax)
    {
        var magnitudes = new double[(int)(zMax / Step) + 2];
        for (int point = 0; point < magnitudes.Length; point++)
        {
            magnitudes[point] = dimming(Math.Max(Step / 2, point * Step));
        }

        return new DimmingCurve(magnitudes, zMax);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double At(double redshift)
    {
        double position = double.MinNative(redshift, ZMax) / Step;
        int point = (int)position;
        return _magnitudes[point] + ((position - point) * (_magnitudes[point + 1] - _magnitudes[point]));
    }
}
