using System.Runtime.CompilerServices;
using StackLf.Catalogs;
using StackLf.Foundation;
using StackLf.Numerics;
using StackLf.Samples;

namespace StackLf.Photometry.Sizes;

/// <summary>Every galaxy's optical half-light radius, free of the seeing.</summary>
/// <param name="RadiusArcsec">Per catalogue row.</param>
/// <param name="AreFromCatalog">False if all come from the size-luminosity relation.</param>
internal sealed record OpticalSizes(float[] RadiusArcsec, bool AreFromCatalog)
{
    // The relation for late types of Shen et al. 2003, MNRAS 343, 978, with R in kpc:
    // log R = −0.4 α M + (β − α) log(1 + 10^(−0.4 (M − M₀))) + γ
    private const double Alpha = 0.21;
    private const double Beta = 0.53;
    private const double Gamma = -1.31;
    private const double TurningMagnitude = -20.91;

    /// <summary>They find that ln R scatters by 0.3 for bright galaxies and by 0.5 for faint ones.</summary>
    private const double LnScatterAboutRelation = 0.4;

    /// <summary>A radius that is further above the relation than this, 3.5σ, is a failed measurement.</summary>
    private const double MostTimesRelation = 4;

    /// <summary>The smallest radii of a catalogue are those of the seeing alone.</summary>
    private const double QuantileOfSeeing = 0.01;

    /// <summary>A half-light radius of 1″ is a seeing of 2″. A bright catalogue has no galaxy that small.</summary>
    private const double LargestSeeingRadius = 1;

    /// <summary>Nearer than this, a redshift tells little of the distance.</summary>
    private const double NearestRedshift = 0.003;

    private const double KpcInTenParsecs = 0.01;
    private const double ArcsecPerRadian = 206_264.806;
    private const int MostSampled = 20_000;
    private const int RowsPerBlock = 1 << 14;

    /// <summary>How far the true ln R scatters about the one given here.</summary>
    public double LnScatter => AreFromCatalog ? 0 : LnScatterAboutRelation;

    public static OpticalSizes Of(SampleSelection selection, RunContext context)
    {
        GalaxyColumns columns = selection.Galaxies.Columns;
        var radii = new float[columns.Count];
        context.ForBlocks(radii.Length, RowsPerBlock, (start, end) => FillFromRelation(selection, radii, start, end));

        float[]? listed = columns.HalfLightRadius;
        int[] sized = listed is null ? [] : Array.FindAll(columns.Thinned(MostSampled), row => listed[row] > 0);
        if (sized.Length == 0)
        {
            context.Verbose($"'{selection.Catalog.Name}' has no sizes; they come from a size-luminosity relation.");
            return new OpticalSizes(radii, AreFromCatalog: false);
        }

        double seeing = TakeListedRadii(listed!, sized, radii);
        context.Verbose(
            Inv($"'{selection.Catalog.Name}': its half-light radii are freed of a seeing of {seeing:0.00} arcsec.")
        );
        return new OpticalSizes(radii, AreFromCatalog: true);
    }

    /// <summary>The median half-light radius in kpc at an M_r.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double TypicalRadiusKpc(double absoluteMagnitude)
    {
        double lnLuminosity = -Dex.Ln10 * Dex.PerMagnitude * (absoluteMagnitude - TurningMagnitude);
        double faintSlope = -Dex.PerMagnitude * Alpha * absoluteMagnitude;
        return Math.Exp((Dex.Ln10 * (faintSlope + Gamma)) + ((Beta - Alpha) * Math.Log(1 + Math.Exp(lnLuminosity))));
    }

    /// <summary>The k-correction is left out: 0.3 mag moves a radius by less than the scale that is fitted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void FillFromRelation(SampleSelection selection, float[] radii, int start, int end)
    {
        SampleGalaxies galaxies = selection.Galaxies;
        double farthest = selection.Settings.RedshiftReach;
        for (int row = start; row < end; row++)
        {
            double z = Math.Clamp(galaxies.Columns.Redshift[row], NearestRedshift, farthest);
            double dimming = galaxies.Dimming[z];
            double absoluteMagnitude = galaxies.Columns.MagnitudeR[row] - (Math.Log10(dimming) / Dex.PerMagnitude);

            // D_A = D_L / (1 + z)²
            double distanceKpc = KpcInTenParsecs * Math.Sqrt(dimming) / ((1 + z) * (1 + z));
            radii[row] = (float)(ArcsecPerRadian * TypicalRadiusKpc(absoluteMagnitude) / distanceKpc);
        }
    }

    /// <summary>
    /// Replaces the relation's radii by √(listed² − seeing²), and returns the seeing. A row without a radius keeps the
    /// relation's, scaled to the others.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double TakeListedRadii(float[] listed, int[] sized, float[] radii)
    {
        double[] sorted = Statistics.Sorted(sized.Select(row => (double)listed[row]));
        double seeing = Math.Min(LargestSeeingRadius, Statistics.SortedQuantile(sorted, QuantileOfSeeing));
        double Sharpened(int row) => Math.Sqrt(Math.Max(0, (listed[row] * listed[row]) - (seeing * seeing)));

        double scale = Statistics.Median(sized.Select(row => Sharpened(row) / radii[row]));
        double largest = MostTimesRelation * Math.Max(1, scale);
        for (int row = 0; row < radii.Length; row++)
        {
            radii[row] = (float)(listed[row] > 0 ? Math.Min(Sharpened(row), largest * radii[row]) : scale * radii[row]);
        }

        return seeing;
    }
}
