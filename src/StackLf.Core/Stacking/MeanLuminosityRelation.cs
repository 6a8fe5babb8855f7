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
/// <code>ln L = a₀ + a₁ m + a₂ m² + a₃ m³ + γ ln((1 + z) / 1.1),  m = M_r + 21</code>
/// </summary>
internal sealed class MeanLuminosityRelation(
    RedshiftNodes nodes,
    LuminosityPerJy luminosityPerJy,
    double[] coefficients
)
{
    private const int Terms = 5;
    private const int RowsPerBlock = 1 << 12;

    /// <summary>
    /// Only the relation's shape is used, and the galaxies that are left out are the ones that tell least.
    /// </summary>
    private const int MostRows = 60_000;

    private const float PivotMagnitude = -21;
    private const float PivotRedshift = 0.1f;

    // Beyond the magnitudes that a survey fills, the cubic goes on as a straight line.
    private const float BrightestCurved = -3;
    private const float FaintestCurved = 4;

    /// <summary>Keeps a luminosity within single precision, whatever coefficients the fit tries.</summary>
    private const float LargestLn = 40;

    private const double LeastNoiseJy = 1e-6;

    /// <summary>In log-likelihood: a twentieth of an error.</summary>
    private const double Tolerance = 1e-3;
    private const string Failure = "The mean luminosities cannot be fitted. Check the map's unit and noise.";

    // The weak prior that holds a survey without signal: 2e9 L☉ at the pivot, in proportion to the optical light.
    private static readonly double[] PriorCentres = [21.4, -0.92, 0, 0, 3];
    private static readonly double[] PriorWidths = [3, 0.3, 0.1, 0.02, 3];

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
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<float> RelativeLuminosities(int row) => RelativeLuminosities(TermsAt(row));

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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private NodeTerms TermsAt(int row)
    {
        var z = Vector256.Create<float>(nodes.RedshiftsOf(row));
        var m = Vector256.Create<float>(nodes.MagnitudesOf(row)) - Vector256.Create(PivotMagnitude);
        var curved = Vector256.ClampNative(m, Vector256.Create(BrightestCurved), Vector256.Create(FaintestCurved));
        Vector256<float> stretch = (Vector256<float>.One + z) / (1 + PivotRedshift);
        return new NodeTerms(
            m,
            curved * curved,
            curved * curved * curved,
            LaneMath.Log(stretch.ToVector512()).GetLower()
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector256<float> RelativeLuminosities(in NodeTerms terms)
    {
        Vector256<float> ln =
            ((float)coefficients[1] * terms.Linear)
            + ((float)coefficients[2] * terms.Square)
            + ((float)coefficients[3] * terms.Cube)
            + ((float)coefficients[4] * terms.LnStretch);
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
        double atPivot = nodes.Weight * Math.Exp(coefficients[0]);
        foreach (int row in rows)
        {
            // ∂F / ∂ coefficient, summed over the nodes.
            NodeTerms terms = TermsAt(row);
            Vector256<float> shares = RelativeLuminosities(terms) / luminosityPerJy.AtNodes(nodes, row);
            slopes[0] = atPivot * LaneSums.Total(shares);
            slopes[1] = atPivot * LaneSums.Total(shares * terms.Linear);
            slopes[2] = atPivot * LaneSums.Total(shares * terms.Square);
            slopes[3] = atPivot * LaneSums.Total(shares * terms.Cube);
            slopes[4] = atPivot * LaneSums.Total(shares * terms.LnStretch);

            // The first term is 1, so its slope is the expected flux itself.
            double expected = slopes[0];
            double measured = photometry.Flux(row);
            double variance = (noise * noise) + (expected * expected);
            value += (measured / noise * Math.Atan(expected / noise)) - (0.5 * Math.Log(variance / (noise * noise)));
            for (int i = 0; i < Terms; i++)
            {
                gradient[i] += slopes[i] * (measured - expected) / variance;
                for (int j = 0; j <= i; j++)
                {
                    curvature[(i * Terms) + j] += slopes[i] * slopes[j] / variance;
                }
            }
        }

        return new Expansion(value, gradient, curvature);
    }

    /// <summary>What a₁, a₂, a₃ and γ multiply, at each of a galaxy's nodes.</summary>
    private readonly record struct NodeTerms(
        Vector256<float> Linear,
        Vector256<float> Square,
        Vector256<float> Cube,
        Vector256<float> LnStretch
    );
}
