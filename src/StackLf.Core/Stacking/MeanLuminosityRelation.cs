using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using StackLf.Footprints;
using StackLf.ForwardModel.Noise;
using StackLf.ForwardModel.Redshifts;
using StackLf.ForwardModel.Spectra;
using StackLf.Foundation;
using StackLf.Numerics;
using StackLf.Numerics.Optimisation;
using StackLf.Photometry;

namespace StackLf.Stacking;

/// <summary>
/// A smooth relation for the mean luminosity, fitted to the fluxes of galaxies whose redshifts are uncertain:
/// <code>ln L = a + b m + (γ + δ m) ln((1 + z) / 1.1) + bends,  m = M_r + 21</code>
/// The slope may change at each whole magnitude. A polynomial would be ruled by the giants, and miss the dwarfs.
/// </summary>
internal sealed class MeanLuminosityRelation(
    RedshiftNodes nodes,
    LuminosityPerJy luminosityPerJy,
    double[] coefficients
)
{
    // The slope may change at each m from −2 to 5, which is M_r = −23 to −16.
    private const int FirstBend = -2;
    private const int Bends = 8;

    private const int PlainTerms = 4;
    private const int Terms = PlainTerms + Bends;
    private const int RowsPerBlock = 1 << 12;

    /// <summary>
    /// Only the relation's shape is used, and the galaxies that are left out are the ones that tell least.
    /// </summary>
    private const int MostRows = 60_000;

    private const float PivotMagnitude = -21;
    private const float PivotRedshift = 0.1f;

    /// <summary>
    /// The prior's width for a change of slope. DustPedia's late types bend by up to 0.4 in a magnitude.
    /// </summary>
    private const double BendWidth = 0.3;

    /// <summary>Keeps a luminosity within single precision, whatever coefficients the fit tries.</summary>
    private const float LargestLn = 40;

    private const double LeastNoiseJy = 1e-6;

    /// <summary>In log-likelihood: a twentieth of an error.</summary>
    private const double Tolerance = 1e-3;
    private const string Failure = "The mean luminosities cannot be fitted. Check the map's unit and noise.";

    // The weak prior that holds a survey without signal: 2e9 L☉ at the pivot, in proportion to the optical light.
    private static readonly double[] PriorCentres = [21.4, -0.92, 3, 0, .. new double[Bends]];
    private static readonly double[] PriorWidths = [3, 0.3, 3, 1, .. Enumerable.Repeat(BendWidth, Bends)];

    public static MeanLuminosityRelation Fit(
        PixelPhotometry photometry,
        int[] rows,
        LuminosityPerJy luminosityPerJy,
        RunContext context
    )
    {
        RedshiftNodes nodes = photometry.Selection.Galaxies.Nodes!;
        rows = Thinned(rows, photometry.Galaxies.Columns.MagnitudeR);
        IEnumerable<RandomPixels> randoms = photometry.Randoms.Where(random => random.Values.Length > 0);
        double noise = Math.Max(LeastNoiseJy, randoms.Average(random => NoiseLevel.Of(random.Values)));

        Expansion Likelihood(double[] coefficients)
        {
            var relation = new MeanLuminosityRelation(nodes, luminosityPerJy, coefficients);
            var parts = new Expansion[(rows.Length + RowsPerBlock - 1) / RowsPerBlock];
            context.ForBlocks(rows.Length, RowsPerBlock, (start, end) =>
                parts[start / RowsPerBlock] = relation.Expand(photometry, rows.AsSpan(start..end), noise)
            );
            return Expansion.Total([relation.Expand(photometry, [], noise), .. parts]);
        }

        var objective = new Objective(
            Likelihood,
            coefficients => Expansion.OfGaussians(coefficients, PriorCentres, PriorWidths),
            Bounds.None(Terms),
            Failure
        );
        double[] best = DampedNewton.Maximise(objective, PriorCentres, Tolerance).Parameters;
        return new MeanLuminosityRelation(nodes, luminosityPerJy, best);
    }

    /// <summary>The luminosity of an average galaxy at each node of a row, relative to that at the pivot.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Vector256<float> RelativeLuminosities(int row)
    {
        Span<Vector256<float>> terms = stackalloc Vector256<float>[Terms];
        FillTerms(row, terms);
        return RelativeLuminosities(terms);
    }

    /// <summary>Half of <see cref="MostRows"/> from the bright end, and as many picked evenly from the rest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int[] Thinned(int[] rows, double[] magnitudes)
    {
        int stride = (rows.Length / (MostRows / 2)) + 1;
        if (rows.Length <= MostRows)
        {
            return rows;
        }

        IEnumerable<int> evenly = Enumerable.Sequence(0, rows.Length - 1, stride);
        double[] sample = Statistics.Sorted(evenly.Select(i => magnitudes[rows[i]]));
        double brightEnd = Statistics.SortedQuantile(sample, 1.0 / stride);
        List<int> kept = [];
        for (int i = 0; i < rows.Length; i++)
        {
            if (i % stride == 0 || magnitudes[rows[i]] < brightEnd)
            {
                kept.Add(rows[i]);
            }
        }

        return [.. kept];
    }

    /// <summary>Fills what each coefficient multiplies, at each of a galaxy's nodes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void FillTerms(int row, Span<Vector256<float>> terms)
    {
        var z = Vector256.Create<float>(nodes.RedshiftsOf(row));
        var m = Vector256.Create<float>(nodes.MagnitudesOf(row)) - Vector256.Create(PivotMagnitude);
        Vector256<float> stretch = (Vector256<float>.One + z) / (1 + PivotRedshift);
        Vector256<float> lnStretch = LaneMath.Log(stretch.ToVector512()).GetLower();
        terms[0] = Vector256<float>.One;
        terms[1] = m;
        terms[2] = lnStretch;
        terms[3] = m * lnStretch;
        for (int bend = 0; bend < Bends; bend++)
        {
            // Each bend acts on the side away from the pivot.
            int knot = FirstBend + bend;
            Vector256<float> beyond = m - Vector256.Create<float>(knot);
            terms[PlainTerms + bend] = Vector256.MaxNative(Vector256<float>.Zero, knot < 0 ? -beyond : beyond);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector256<float> RelativeLuminosities(ReadOnlySpan<Vector256<float>> terms)
    {
        Vector256<float> ln = default;
        for (int i = 1; i < Terms; i++)
        {
            ln += (float)coefficients[i] * terms[i];
        }

        Vector256<float> bounded = Vector256.ClampNative(ln, Vector256.Create(-LargestLn), Vector256.Create(LargestLn));
        return LaneMath.Exp2((bounded / MathF.Log(2)).ToVector512()).GetLower();
    }

    /// <summary>
    /// The quasi-likelihood (Wedderburn 1974) of fluxes S whose variance is n² + F², for noise n and expected flux F:
    /// Q = ∫ (S − F) / (n² + F²) dF = (S / n) arctan(F / n) − ½ ln(1 + F² / n²).
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Expansion Expand(PixelPhotometry photometry, ReadOnlySpan<int> rows, double noise)
    {
        double value = 0;
        var gradient = new double[Terms];
        var curvature = new double[Terms * Terms];
        Span<double> slopes = stackalloc double[Terms];
        Span<Vector256<float>> terms = stackalloc Vector256<float>[Terms];
        double atPivot = nodes.Weight * Math.Exp(coefficients[0]);
        foreach (int row in rows)
        {
            // ∂F / ∂ coefficient, summed over the nodes.
            FillTerms(row, terms);
            Vector256<float> shares = RelativeLuminosities(terms) / luminosityPerJy.AtNodes(nodes, row);
            for (int i = 0; i < Terms; i++)
            {
                slopes[i] = atPivot * LaneSums.Total(shares * terms[i]);
            }

            // The first term is 1, so its slope is the expected flux itself.
            double expected = slopes[0];
            double measured = photometry.Flux(row);
            double variance = (noise * noise) + (expected * expected);
            value += (measured / noise * Math.Atan(expected / noise)) - (0.5 * Math.Log(variance / (noise * noise)));
            for (int i = 0; i < Terms; i++)
            {
                double weighted = slopes[i] / variance;
                gradient[i] += weighted * (measured - expected);
                for (int j = 0; j <= i && weighted != 0; j++)
                {
                    curvature[(i * Terms) + j] += weighted * slopes[j];
                }
            }
        }

        return new Expansion(value, gradient, curvature);
    }
}
