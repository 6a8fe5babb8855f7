using System.Runtime.CompilerServices;
using StackLf.Numerics;
using StackLf.Numerics.Optimisation;

namespace StackLf.ForwardModel.Parameters;

/// <summary>
/// The prior on a model's parameters θ, which lets neighbouring bins inform each other:
/// <code>−2 ln P = Σ_knots (θ − θ₀)² / (n w²) + Σ_kinds Σ_differences (d · (θ − θ₀))² / s²</code>
/// for the centres θ₀, and a block's n knots and prior width w. Each kind's size s comes from the data.
/// </summary>
internal sealed class SmoothnessPrior
{
    /// <summary>The data may change a size by this factor either way.</summary>
    private const double Latitude = 5;

    /// <summary>Observations at the usual size, which hold a survey that measures little.</summary>
    private const double PriorObservations = 1;

    private readonly double[] _centre;
    private readonly double[] _knotPrecision;
    private readonly Penalty[] _penalties;
    private double[]? _precision;

    private SmoothnessPrior(double[] centre, double[] knotPrecision, Penalty[] penalties)
    {
        _centre = centre;
        _knotPrecision = knotPrecision;
        _penalties = penalties;
    }

    /// <summary>Each kind of difference and its present size, in words.</summary>
    public string Sizes => string.Join(", ", _penalties.Select(kind => Inv($"{kind.Block} {kind.Size:G2}")));

    private double[] Precision => _precision ??= BuildPrecision();

    public static SmoothnessPrior Of(ParameterSet parameters)
    {
        List<double> knotPrecision = [];
        List<Penalty> penalties = [];
        foreach (ParameterBlock block in parameters.Blocks)
        {
            int first = parameters.RangeOf(block).Start.Value;
            double variance = block.PriorWidth * block.PriorWidth * block.Grid.Count;
            knotPrecision.AddRange(Enumerable.Repeat(1 / variance, block.Grid.Count));
            penalties.AddRange(block.Smoothness.Select(smoothness => PenaltyOf(block, first, smoothness)));
        }

        penalties.RemoveAll(kind => kind.Differences.Length == 0);
        return new SmoothnessPrior(parameters.Centres(), [.. knotPrecision], [.. penalties]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Expansion Expand(double[] parameters)
    {
        int size = parameters.Length;
        double[] precision = Precision;
        double[] distance = DistanceOf(parameters);
        double value = 0;
        var gradient = new double[size];
        for (int i = 0; i < size; i++)
        {
            gradient[i] = -LaneSums.Dot(precision.AsSpan(i * size, size), distance);
            value += 0.5 * gradient[i] * distance[i];
        }

        return new Expansion(value, gradient, precision);
    }

    /// <summary>
    /// Moves each size toward the one that the fit supports, by the Fellner-Schall update (Wood &amp; Fasiolo 2017):
    /// s² = Σ (d · (θ − θ₀))² / ν. Here ν = Σ (prior variance − posterior variance of d · θ) / s² counts the
    /// differences that the data measure.
    /// </summary>
    /// <param name="posteriorFactor">The Cholesky factor of the posterior's curvature, which is used up.</param>
    public void Adapt(double[] parameters, double[] posteriorFactor)
    {
        int size = parameters.Length;
        double[] priorCovariance = Precision;
        Cholesky.Factor(priorCovariance, size);
        Cholesky.Invert(priorCovariance, size);
        double[] posteriorCovariance = posteriorFactor;
        Cholesky.Invert(posteriorCovariance, size);
        double[] distance = DistanceOf(parameters);
        foreach (Penalty penalty in _penalties)
        {
            double explained = 0;
            double squares = 0;
            foreach (Term[] difference in penalty.Differences)
            {
                explained += Variance(difference, priorCovariance) - Variance(difference, posteriorCovariance);
                squares += Math.Pow(difference.Sum(term => term.Weight * distance[term.Index]), 2);
            }

            double measured = Math.Max(0, explained / (penalty.Size * penalty.Size));
            double usual = penalty.UsualSize;
            double variance = (squares + (PriorObservations * usual * usual)) / (measured + PriorObservations);
            penalty.Size = Math.Clamp(Math.Sqrt(variance), usual / Latitude, usual * Latitude);
        }

        _precision = null;
    }

    private static Penalty PenaltyOf(ParameterBlock block, int first, Smoothness smoothness)
    {
        Term[] InVector(Term[] placing) => Array.ConvertAll(placing, knot => knot with { Index = first + knot.Index });

        Term[][] differences = [.. smoothness.Differences.SelectMany(block.Grid.Placings).Select(InVector)];
        return new Penalty(block.Name, differences, smoothness.UsualSize) { Size = smoothness.UsualSize };
    }

    private double[] DistanceOf(double[] parameters) => [.. parameters.Zip(_centre, (value, centre) => value - centre)];

    /// <summary>dᵀ C d, from the lower triangle of C.</summary>
    private double Variance(Term[] difference, double[] covariance)
    {
        double variance = 0;
        foreach (Term a in difference)
        {
            foreach (Term b in difference)
            {
                int element = (Math.Max(a.Index, b.Index) * _centre.Length) + Math.Min(a.Index, b.Index);
                variance += a.Weight * b.Weight * covariance[element];
            }
        }

        return variance;
    }

    private double[] BuildPrecision()
    {
        int size = _centre.Length;
        var precision = new double[size * size];
        for (int i = 0; i < size; i++)
        {
            precision[(i * size) + i] = _knotPrecision[i];
        }

        foreach (Penalty penalty in _penalties)
        {
            foreach (Term[] difference in penalty.Differences)
            {
                foreach (Term a in difference)
                {
                    foreach (Term b in difference)
                    {
                        precision[(a.Index * size) + b.Index] += a.Weight * b.Weight / (penalty.Size * penalty.Size);
                    }
                }
            }
        }

        return precision;
    }

    /// <summary>One kind of difference, wherever it fits on its block's grid.</summary>
    private sealed record Penalty(string Block, Term[][] Differences, double UsualSize)
    {
        public double Size { get; set; }
    }
}
