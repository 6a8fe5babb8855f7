using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace StackLf.ForwardModel.Response.Discs;

/// <summary>
/// A round source as the map shows it, tabulated evenly in r² so that a look-up needs no square root.
/// </summary>
internal sealed class RadialProfile
{
    private const int Steps = 2048;

    /// <summary>The place of the zero that stands for everything beyond the reach.</summary>
    private const int Beyond = Steps + 1;

    private readonly float[] _table;
    private readonly float _stepsPerArcsec2;

    private RadialProfile(float[] table, double reachArcsec)
    {
        _table = table;
        _stepsPerArcsec2 = (float)(Steps / (reachArcsec * reachArcsec));
        ReachArcsec = reachArcsec;
    }

    /// <summary>The distance beyond which the profile counts as zero.</summary>
    public double ReachArcsec { get; }

    /// <summary>A little further still, where <see cref="Roughly(float)"/> is surely zero.</summary>
    public float EdgeArcsec => (float)(ReachArcsec * (1 + (1.0 / Steps)));

    /// <summary>∫ P π d(r²) within the reach.</summary>
    public double AreaArcsec2 { get; private init; }

    /// <summary>Resamples a profile that is given at rising radii, from zero to beyond the reach.</summary>
    public static RadialProfile Of(double[] radii, double[] values, double reachArcsec)
    {
        double stepArcsec2 = reachArcsec * reachArcsec / Steps;
        var table = new float[Beyond + 1];
        double sum = 0;
        int above = 1;
        for (int step = 0; step <= Steps; step++)
        {
            double distanceSquared = step * stepArcsec2;
            while (above < radii.Length - 1 && radii[above] * radii[above] < distanceSquared)
            {
                above++;
            }

            double inner = radii[above - 1] * radii[above - 1];
            double outer = radii[above] * radii[above];
            table[step] = (float)
                double.Lerp(values[above - 1], values[above], (distanceSquared - inner) / (outer - inner));
            sum += table[step];
        }

        return new RadialProfile(table, reachArcsec) { AreaArcsec2 = Math.PI * stepArcsec2 * (sum - (table[0] / 2)) };
    }

    /// <summary>The nearest entry, which errs by up to 0.5% but not on average.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Roughly(float distanceSquared)
    {
        int step = float.ConvertToIntegerNative<int>((distanceSquared * _stepsPerArcsec2) + 0.5f);
        return _table[Math.Min((uint)step, Beyond)];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float At(float distanceSquared)
    {
        float place = distanceSquared * _stepsPerArcsec2;
        if (place >= Beyond)
        {
            return 0;
        }

        int below = (int)place;
        return _table[below] + ((place - below) * (_table[below + 1] - _table[below]));
    }

    /// <summary><see cref="Roughly(float)"/>, at sixteen distances.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public unsafe Vector512<float> Roughly(Vector512<float> distancesSquared)
    {
        Vector512<float> places = (distancesSquared * _stepsPerArcsec2) + Vector512.Create(0.5f);
        Vector512<uint> unbounded = Vector512.ConvertToInt32Native(places).AsUInt32();
        Vector512<int> steps = Vector512.Min(unbounded, Vector512.Create((uint)Beyond)).AsInt32();
        if (Avx2.IsSupported)
        {
            fixed (float* table = _table)
            {
                return Vector512.Create(
                    Avx2.GatherVector256(table, steps.GetLower(), sizeof(float)),
                    Avx2.GatherVector256(table, steps.GetUpper(), sizeof(float))
                );
            }
        }

        Vector512<float> shares = default;
        for (int lane = 0; lane < Vector512<float>.Count; lane++)
        {
            Unsafe.Add(ref Unsafe.As<Vector512<float>, float>(ref shares), lane) = _table[steps[lane]];
        }

        return shares;
    }
}
