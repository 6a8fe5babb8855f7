using System.Runtime.CompilerServices;
using StackLf.Dust;
using StackLf.Foundation;
using StackLf.Numerics;
using StackLf.Photometry;
using StackLf.Stacking.Bands;

namespace StackLf.Stacking.Spectra;

/// <summary>Each galaxy's flux in a band, and their mean in a bin.</summary>
internal static class BandFluxMeter
{
    private const int RowsPerBlock = 1 << 14;

    public static BandFluxes OfGalaxies(PixelPhotometry photometry, StackSettings settings, RunContext context)
    {
        int rows = photometry.Galaxies.Columns.Count;
        double wavelength = photometry.Maps[0].Map.Wavelength;
        var fluxes = new BandFluxes(
            settings.ObservedBand(wavelength),
            new float[rows],
            CorrectionErrors.For(photometry, settings).OfMeanFlux
        )
        {
            BeamFwhm = photometry.Maps.Max(map => map.Map.BeamFwhm),
        };
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        void MeasureBlock(int start, int end)
        {
            for (int row = start; row < end; row++)
            {
                fluxes.Flux[row] = photometry.Galaxies.IsOnMap(row) ? (float)photometry.Flux(row) : float.NaN;
            }
        }

        context.ForBlocks(rows, RowsPerBlock, MeasureBlock);
        return fluxes;
    }

    /// <summary>A bin's mean in a band, over those of its galaxies that the band covers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static BandFlux OfBin(BandFluxes fluxes, int[] members, BinDust dust)
    {
        int[] covered = LargeArray.Of<int>(members.Length);
        double[] values = LargeArray.Of<double>(members.Length);
        int count = 0;
        foreach (int row in members)
        {
            covered[count] = row;
            values[count] = fluxes.Flux[row];
            count += float.IsNaN(fluxes.Flux[row]) ? 0 : 1;
        }

        covered = count < covered.Length ? covered[..count] : covered;
        (double mean, double deviation) = Statistics.Moments(values.AsSpan(0, count));
        double ofCorrections = fluxes.CorrectionErrorOf(covered).Of(mean);
        double colorCorrection = fluxes.Band.ColorCorrection(dust.Greybody, dust.Redshift);
        return new BandFlux
        {
            Wavelength = fluxes.Band.Wavelength,
            Count = covered.Length,
            FluxJy = colorCorrection * mean,
            FluxJyError = colorCorrection * double.Hypot(deviation / Math.Sqrt(covered.Length), ofCorrections),
        };
    }
}
