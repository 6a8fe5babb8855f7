using System.Runtime.CompilerServices;
using StackLf.ForwardModel.Parameters;
using StackLf.ForwardModel.Redshifts;
using StackLf.Foundation;
using StackLf.Numerics;
using StackLf.Samples;

namespace StackLf.Dust;

/// <summary>A survey's galaxies in cells of M_r and redshift, whatever slices and bins are asked for.</summary>
/// <param name="Noise">The covariance of empty sky between the bands. Confusion makes it far from diagonal.</param>
internal sealed record SpectrumCells(SpectrumCell[] Cells, double[,] Noise)
{
    private const double MagnitudeStep = 0.5;

    /// <summary>In ln(1 + z). A mean spectrum is then blurred by under 1% in temperature.</summary>
    private const double RedshiftStep = 0.03;

    /// <summary>Galaxies within this factor of the slices' redshifts steady the fit at their ends.</summary>
    private const double RedshiftMargin = 1.1;

    /// <summary>The noise is that of the faintest cells, which together hold this share of the galaxies.</summary>
    private const double ShareForNoise = 0.5;

    /// <param name="rows">The galaxies to use.</param>
    /// <param name="edges">Of the redshift slices.</param>
    /// <param name="fluxes">The stacked band first.</param>
    public static SpectrumCells Of(
        SampleGalaxies galaxies,
        int[] rows,
        IReadOnlyList<double> edges,
        BandFluxes[] fluxes,
        RunContext context
    )
    {
        RedshiftNodes nodes = galaxies.NodesOrExact();
        double lowest = edges[0] / RedshiftMargin;
        double highest = edges[^1] * RedshiftMargin;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        void FillKeys(int first, Span<long> keys)
        {
            for (int i = 0; i < keys.Length; i++)
            {
                int bands = BandsWithData(rows[first + i], fluxes);
                GalaxyPlace place = MeanPlace(nodes, rows[first + i]);
                bool hasColor = int.IsOddInteger(bands) && bands > 1;
                bool isUsed =
                    hasColor && place.Redshift > lowest && place.Redshift < highest && double.IsFinite(place.Magnitude);
                keys[i] = isUsed ? KeyOf(place, bands) : KeyGroups.None;
            }
        }

        var groups = KeyGroups.Of(rows.Length, FillKeys, context);
        var cells = new SpectrumCell[groups.Keys.Length];
        void Gather(int cell)
        {
            int[] inCell = Rows.Pick(rows, groups.RowsOf(cell));
            int withData = BandsWithData(inCell[0], fluxes);
            int[] bands = Array.FindAll(Rows.All(fluxes.Length), band => (withData & (1 << band)) != 0);
            cells[cell] = SpectrumCell.Of(inCell, bands, CentreOf(nodes, inCell), fluxes);
        }

        context.For(cells.Length, Gather);
        return new SpectrumCells(cells, NoiseOf(cells, fluxes.Length));
    }

    /// <summary>The cell's step in M_r, its step in redshift and its bands, with sixteen bits for each.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long KeyOf(GalaxyPlace place, int bands)
    {
        long magnitude = (long)Math.Floor(place.Magnitude / MagnitudeStep) - short.MinValue;
        long redshift = (long)(Math.Log(1 + place.Redshift) / RedshiftStep);
        return (magnitude << 32) + (redshift << 16) + bands;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static GalaxyPlace CentreOf(RedshiftNodes nodes, int[] rows)
    {
        double magnitudes = 0;
        double redshifts = 0;
        foreach (int row in rows)
        {
            GalaxyPlace place = MeanPlace(nodes, row);
            magnitudes += place.Magnitude;
            redshifts += place.Redshift;
        }

        return new GalaxyPlace(magnitudes / rows.Length, redshifts / rows.Length, 0);
    }

    /// <summary>Bit b is set if band b has data.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int BandsWithData(int row, BandFluxes[] fluxes)
    {
        int bands = 0;
        for (int band = 0; band < fluxes.Length; band++)
        {
            bands |= float.IsNaN(fluxes[band].Flux[row]) ? 0 : 1 << band;
        }

        return bands;
    }

    /// <summary>
    /// The mean over a galaxy's nodes. One drawn node would put near galaxies in cells nearer than they are.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static GalaxyPlace MeanPlace(RedshiftNodes nodes, int row)
    {
        double magnitude = 0;
        double redshift = 0;
        for (int node = nodes.FirstOf(row); node < nodes.FirstOf(row + 1); node++)
        {
            magnitude += nodes.Weight * nodes.AbsoluteMagnitude[node];
            redshift += nodes.Weight * nodes.Redshift[node];
        }

        return new GalaxyPlace(magnitude, redshift, 0);
    }

    /// <summary>
    /// Faint galaxies add next to no scatter of their own, and lie in sky as crowded as the bright ones do.
    /// </summary>
    private static double[,] NoiseOf(SpectrumCell[] cells, int bandCount)
    {
        var noise = new double[bandCount, bandCount];
        for (int a = 0; a < bandCount; a++)
        {
            for (int b = 0; b < bandCount; b++)
            {
                noise[a, b] = FaintCovariance(
                    Array.FindAll(cells, cell => cell.Bands.Contains(a) && cell.Bands.Contains(b)),
                    a,
                    b
                );
            }
        }

        return noise;
    }

    private static double FaintCovariance(SpectrumCell[] cells, int a, int b)
    {
        // m = M + 5 log10 z, up to a constant: faint in r, and so chosen without a look at the noisy fluxes.
        static double Faintness(SpectrumCell cell) => cell.Place.Magnitude + (5 * Math.Log10(cell.Place.Redshift));

        double wanted = ShareForNoise * cells.Sum(cell => cell.Rows.Length - 1);
        double freedom = 0;
        double sum = 0;
        foreach (SpectrumCell cell in cells.OrderByDescending(Faintness).TakeWhile(_ => freedom < wanted))
        {
            int element = (cell.Bands.IndexOf(a) * cell.Bands.Length) + cell.Bands.IndexOf(b);
            freedom += cell.Rows.Length - 1;
            sum += (cell.Rows.Length - 1) * cell.Covariance[element];
        }

        return freedom > 0 ? sum / freedom : 0;
    }
}
