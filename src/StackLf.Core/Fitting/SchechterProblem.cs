using System.Runtime.CompilerServices;
using StackLf.Fitting.Covariances;
using StackLf.Fitting.Parameters;
using StackLf.Fitting.Slices;
using StackLf.Foundation;
using StackLf.Numerics.Optimisation;

namespace StackLf.Fitting;

/// <summary>
/// χ² of the joint fit, as a function of the vector that <see cref="FreeParameters"/> describes, with flat priors
/// within <see cref="PriorBounds"/>.
/// </summary>
internal sealed class SchechterProblem
{
    /// <summary>
    /// φ* is no element of the vector, so its bounds are a steep wall: a residual of 1 for each 0.05 dex beyond.
    /// </summary>
    private const double PhiStarWallPerDex = 20;

    /// <summary>Keeps the weighted means of a slice defined when every Φ is 0.</summary>
    private const double LeastWeight = 1e-3;

    /// <summary>Up to 32 kB of residuals fit safely on the stack.</summary>
    private const int MostResidualsOnStack = 4096;

    /// <summary>
    /// The optimiser starts from about the shape of Table 1 of Wang et al. 2016, and from one on either side of it.
    /// </summary>
    private static readonly (double Alpha, double Sigma)[] StartingShapes = [(1, 0.35), (1.4, 0.2), (0.7, 0.6)];

    /// <summary>In dex. The best-measured luminosity lies at the knee, or in a shallow survey well above it.</summary>
    private static readonly double[] StartingKneesBelowPivot = [0, 0.7];

    private readonly FitData[][] _slices;
    private readonly double[] _lowerBounds;
    private readonly double[] _upperBounds;

    private SchechterProblem(
        FitData[][] slices,
        FreeParameters parameters,
        double[] lowerBounds,
        double[] upperBounds,
        int pointCount
    )
    {
        _slices = slices;
        Parameters = parameters;
        _lowerBounds = lowerBounds;
        _upperBounds = upperBounds;
        PointCount = pointCount;
    }

    public FreeParameters Parameters { get; }

    public int PointCount { get; }

    /// <summary>About the covariance.</summary>
    public IReadOnlyList<Caveat> Doubts { get; private init; } = [];

    private CorrelatedPoints[] Correlated { get; init; } = [];

    /// <summary>Null unless many surveys have points in the same bins.</summary>
    private PooledPoints? Pooled { get; init; }

    /// <summary>One for each point, pooled if they are, and one for each slice's wall in φ*.</summary>
    private int ResidualCount => (Pooled?.Count ?? PointCount) + _slices.Length;

    /// <param name="slices">For each slice, the data sets that share its L* and φ*.</param>
    public static SchechterProblem For(
        FitData[][] slices,
        FitSettings settings,
        EvolutionTie? tie = null,
        RunContext? context = null
    )
    {
        double[] pivots = Array.ConvertAll(slices, slice => WeightedMean(slice, point => point.LogL));
        var parameters = new FreeParameters(settings.Alpha, settings.Sigma, pivots, tie);
        bool isMass = slices[0][0].Function.Quantity == LuminosityQuantity.DustMass;
        double[] lowerBounds = parameters.Pack(
            PriorBounds.LowestAlpha,
            PriorBounds.LowestSigma,
            _ => isMass ? PriorBounds.LowestLogMStar : PriorBounds.LowestLogLStar,
            _ => PriorBounds.LowestLogPhiAtPivot
        );
        double[] upperBounds = parameters.Pack(
            PriorBounds.HighestAlpha,
            PriorBounds.HighestSigma,
            _ => PriorBounds.HighestLogLStar,
            _ => PriorBounds.HighestLogPhiAtPivot
        );
        List<Caveat> doubts = [];
        CorrelatedPoints[] correlated = CorrelatedPoints.Find(
            [.. slices.SelectMany(slice => slice)],
            settings,
            doubts,
            context ?? RunContext.Default
        );
        return new SchechterProblem(slices, parameters, lowerBounds, upperBounds, slices.Sum(CountPoints))
        {
            Correlated = correlated,
            Pooled = PooledPoints.Of(slices, correlated),
            Doubts = doubts,
        };
    }

    /// <summary>The best of the optimiser's runs from every start, and the factored curvature there.</summary>
    public (double[] Best, double[] CurvatureFactor) Optimise()
    {
        var runs = Starts().Select(start => LeastSquares.Minimise(Residuals, start, _lowerBounds, _upperBounds));
        var bestRun = runs.MinBy(run => ChiSquare(run.Best));
        return (bestRun.Best, bestRun.Factor);
    }

    /// <summary>The same functions, with their points chosen and their errors scaled by a model.</summary>
    public SchechterProblem WeighedBy(double[] vector, FitSettings settings, RunContext context)
    {
        FitData[] Weigh(FitData[] dataSets, int slice) =>
            Array.ConvertAll(dataSets, data => data.WeighedBy(Parameters.UnpackSlice(vector, slice)));
        return For([.. _slices.Select(Weigh)], settings, Parameters.Tie, context);
    }

    public int PointCountOf(int slice) => CountPoints(_slices[slice]);

    /// <summary>Infinite outside the box. For pooled points it lacks a constant.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double ChiSquare(double[] vector)
    {
        for (int i = 0; i < vector.Length; i++)
        {
            bool isInBox = vector[i] >= _lowerBounds[i] && vector[i] <= _upperBounds[i];
            if (!isInBox)
            {
                return double.PositiveInfinity;
            }
        }

        int count = ResidualCount;
        Span<double> residuals = count <= MostResidualsOnStack ? stackalloc double[count] : new double[count];
        FillResiduals(vector, residuals, Pooled);
        double chiSquare = 0;
        foreach (double residual in residuals)
        {
            chiSquare += residual * residual;
        }

        return double.IsNaN(chiSquare) ? double.PositiveInfinity : chiSquare;
    }

    /// <summary>What one slice's points add to the χ² of the nearer slices.</summary>
    public double SliceChiSquare(double[] vector, int slice)
    {
        int firstPoint = _slices.Take(slice).Sum(CountPoints);
        var residuals = new double[PointCount + _slices.Length];
        FillResiduals(vector, residuals, pooled: null);
        return residuals.Skip(firstPoint).Take(CountPoints(_slices[slice])).Sum(residual => residual * residual);
    }

    /// <summary>How far one element of a vector is from the nearer of its bounds.</summary>
    public double DistanceToBound(double[] vector, int element) =>
        Math.Min(vector[element] - _lowerBounds[element], _upperBounds[element] - vector[element]);

    private static int CountPoints(FitData[] slice) => slice.Sum(data => data.Points.Length);

    /// <summary>A mean over a slice's points, weighted by their squared signal-to-noise ratio.</summary>
    private static double WeightedMean(FitData[] slice, Func<FitPoint, double> value)
    {
        static double Weight(FitPoint point) => Math.Pow(point.Phi / point.Error, 2) + LeastWeight;
        FitPoint[] points = [.. slice.SelectMany(data => data.Points)];
        return points.Sum(point => Weight(point) * value(point)) / points.Sum(Weight);
    }

    private IEnumerable<double[]> Starts()
    {
        // A point that is not detected counts at the level of its error, so that it has a logarithm.
        static double LogPhi(FitPoint point) => Math.Log10(Math.Max(point.Phi, point.Error));

        foreach (var shape in StartingShapes)
        {
            foreach (double belowPivot in StartingKneesBelowPivot)
            {
                yield return Parameters.Pack(
                    shape.Alpha,
                    shape.Sigma,
                    logLStar: slice => Parameters.Pivots[slice] - belowPivot,
                    logPhiAtPivot: slice => WeightedMean(_slices[slice], LogPhi)
                );
            }
        }
    }

    private double[] Residuals(double[] vector)
    {
        var residuals = new double[ResidualCount];
        FillResiduals(vector, residuals, Pooled);
        return residuals;
    }

    /// <summary>The points' residuals, slice by slice, and after them each slice's wall in φ*.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillResiduals(double[] vector, Span<double> residuals, PooledPoints? pooled)
    {
        FitData[][] slices = pooled?.Slices ?? _slices;
        Span<double> walls = residuals[^slices.Length..];
        int nextPoint = 0;
        for (int slice = 0; slice < _slices.Length; slice++)
        {
            SliceParameters model = Parameters.UnpackSlice(vector, slice);
            foreach (FitData data in slices[slice])
            {
                data.FillResiduals(model, residuals.Slice(nextPoint, data.Points.Length));
                nextPoint += data.Points.Length;
            }

            walls[slice] = PhiStarWallPerDex * PriorBounds.PhiStarExcess(model.LogPhiStar);
        }

        if (pooled is not null)
        {
            pooled.Weigh(residuals);
            return;
        }

        foreach (CorrelatedPoints points in Correlated)
        {
            points.Whiten(residuals);
        }
    }
}
