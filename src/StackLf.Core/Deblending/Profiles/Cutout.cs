using System.Runtime.CompilerServices;
using StackLf.ForwardModel.Response.Discs;
using StackLf.Numerics;

namespace StackLf.Deblending.Profiles;

/// <summary>
/// The pixels around one bright galaxy, less what its catalogued neighbours are expected to add. Its background is a
/// constant and a <see cref="ClusteringHalo"/> of unknown heights. Whatever those can fit is taken off the pixels and
/// off every profile that is compared with them, which is the same as fitting them together.
/// </summary>
/// <param name="DistanceSquared">Per pixel, in arcsec².</param>
/// <param name="Pixels">In Jy/beam, without the background.</param>
/// <param name="Halo">Per pixel: the halo about its mean, scaled to Σ halo² = 1.</param>
internal sealed record Cutout(int Map, int Row, float[] DistanceSquared, double[] Pixels, double[] Halo)
{
    /// <summary>Of a pixel, with an allowance for the neighbours' scatter.</summary>
    public double Variance { get; init; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Cutout Of(int map, int row, float[] distanceSquared, double[] pixels, double beamFwhm)
    {
        float beamSquared = (float)(beamFwhm * beamFwhm);
        var halo = new double[pixels.Length];
        for (int i = 0; i < halo.Length; i++)
        {
            halo[i] = ClusteringHalo.At(distanceSquared[i] / beamSquared);
        }

        RemoveMean(halo);
        double length = Math.Sqrt(LaneSums.Dot(halo, halo));
        foreach (ref double value in halo.AsSpan())
        {
            value /= length;
        }

        var cutout = new Cutout(map, row, distanceSquared, pixels, halo);
        cutout.RemoveBackground(pixels);
        return cutout;
    }

    /// <summary>A disc's profile at the pixels, without the background.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] ProfileOf(DiscProfiles profiles, DiscSize size)
    {
        var profile = new double[Pixels.Length];
        for (int i = 0; i < profile.Length; i++)
        {
            profile[i] = profiles.At(size, DistanceSquared[i]);
        }

        RemoveBackground(profile);
        return profile;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void RemoveMean(Span<double> values)
    {
        double mean = Statistics.Sum(values) / values.Length;
        foreach (ref double value in values)
        {
            value -= mean;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RemoveBackground(Span<double> values)
    {
        RemoveMean(values);
        double height = LaneSums.Dot(values, Halo);
        for (int i = 0; i < values.Length; i++)
        {
            values[i] -= height * Halo[i];
        }
    }
}
