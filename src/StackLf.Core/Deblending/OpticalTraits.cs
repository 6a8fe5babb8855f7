using System.Runtime.CompilerServices;
using StackLf.Catalogs;
using StackLf.Foundation;
using StackLf.Numerics;
using StackLf.Photometry.Sizes;
using StackLf.Samples;

namespace StackLf.Deblending;

/// <summary>
/// What the catalogue alone tells of its galaxies, worked out on first use and then shared by all bands.
/// </summary>
internal sealed class OpticalTraits(SampleSelection selection, RunContext context)
{
    private const double ReferenceMagnitude = 20;

    public OpticalSizes Sizes => field ??= OpticalSizes.Of(selection, context);

    /// <summary>Per catalogue row: its class among <see cref="ColorRanks"/>; 0 without colours.</summary>
    public byte[] ColorOf => field ??= RankColors();

    /// <summary>Per catalogue row: its r-band flux, relative to that of r = 20.</summary>
    public float[] Light => field ??= MeasureLight();

    private GalaxyColumns Columns => selection.Galaxies.Columns;

    private byte[] RankColors()
    {
        byte[] ranked = ColorRanks.Of(Columns, Rows.All(Columns.Count), context);
        return ranked.Length > 0 ? ranked : new byte[Columns.Count];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private float[] MeasureLight()
    {
        double[] magnitudes = Columns.MagnitudeR;
        float[] light = LargeArray.Of<float>(Columns.Count);
        for (int row = 0; row < light.Length; row++)
        {
            light[row] = (float)Math.Exp(-Dex.Ln10 * Dex.PerMagnitude * (magnitudes[row] - ReferenceMagnitude));
        }

        return light;
    }
}
