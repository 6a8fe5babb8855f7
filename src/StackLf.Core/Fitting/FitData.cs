using System.Runtime.CompilerServices;
using StackLf.Fitting.Parameters;
using StackLf.Fitting.Slices;
using StackLf.Numerics;

namespace StackLf.Fitting;

/// <summary>The points of one luminosity function that enter the fit, and their residuals from a model.</summary>
internal sealed class FitData
{
    /// <summary>A measured point with less than one galaxy has no error to weigh it by.</summary>
    private const double FewestGalaxies = 1;

    /// <summary>Fewer galaxies give errors that are far from Gaussian, which a full covariance would amplify.</summary>
    private const double FewestGalaxiesForCovariance = 10;

    /// <summary>For a slice's L* and φ*, and one more. A field with fewer full points uses its thin ones.</summary>
    private const int FewestPoints = 3;

    /// <summary>Every point from the limit up that is complete enough.</summary>
    private readonly FitPoint[] _candidates;

    /// <summary>For each point in turn, the luminosities at which the model is evaluated and averaged.</summary>
    private readonly Node[] _nodes;

    private FitData(LuminosityFunction function, FitPoint[] candidates, FitPoint[] points, Node[] nodes)
    {
        Function = function;
        Points = points;
        _candidates = candidates;
        _nodes = nodes;
    }

    public LuminosityFunction Function { get; }

    public FitPoint[] Points { get; }

    public bool UsesCovariance { get; private init; }

    /// <summary>The factor that the change of cosmology puts on Φ.</summary>
    public double PhiScale { get; private init; }

    /// <summary>Whether <see cref="WeighedBy"/> changes anything.</summary>
    public bool TakesErrorsFromModel => UsesCovariance && Function.ErrorSources is not null;

    /// <summary>The number that the function has kept.</summary>
    public int Realizations => (Function.ErrorSources?.SamplePhi.Length ?? 0) / Function.AllPoints.Count;

    /// <param name="cosmology">The fit's, to which the points are converted.</param>
    public static FitData From(LuminosityFunction function, FitSettings settings, Cosmology cosmology)
    {
        bool usesCovariance = settings.UseCovariance && function.Covariance.Length > 0;
        var conversion = Conversion(function, cosmology);
        FitPoint Convert(LuminosityPoint point, int index) =>
            FitPoint.From(point, index, conversion.Shift, conversion.Scale, settings.CorrectCompleteness);

        // A completeness that is not known is NaN, and keeps its point.
        bool IsCandidate(FitPoint point) =>
            (function.IsPublished || point.Original.LogL >= function.LogLLimit)
            && !(point.Original.Completeness < settings.MinCompleteness);

        FitPoint[] candidates = [.. function.AllPoints.Select(Convert).Where(IsCandidate)];
        FitPoint[] points = function.IsPublished
            ? Array.FindAll(candidates, point => point.Original.PhiError > 0)
            : WellFilled(candidates, point => point.Original.Count, usesCovariance);
        return new FitData(function, candidates, points, Nodes(points))
        {
            UsesCovariance = usesCovariance,
            PhiScale = conversion.Scale,
        };
    }

    /// <summary>
    /// What carries a function to another cosmology. L, and a dust mass too, goes as D_L², so log L gains
    /// Shift = 2 log10(D_L,new / D_L,old) at the slice's middle. Φ ∝ 1/V, so it is multiplied by Scale = V_old / V_new.
    /// </summary>
    public static (double Shift, double Scale) Conversion(LuminosityFunction function, Cosmology to) =>
        Conversion(SliceEdges.Of(function), function.Cosmology, to);

    public static (double Shift, double Scale) Conversion(SliceEdges slice, Cosmology from, Cosmology to)
    {
        if (from == to)
        {
            return (Shift: 0, Scale: 1);
        }

        double middle = (slice.ZMin + slice.ZMax) / 2;
        double distanceRatio = to.LuminosityDistanceMpc(middle) / from.LuminosityDistanceMpc(middle);
        double oldVolume = from.ComovingVolumeMpc3(slice.ZMin, slice.ZMax, areaDeg2: 1);
        double newVolume = to.ComovingVolumeMpc3(slice.ZMin, slice.ZMax, areaDeg2: 1);
        return (Shift: 2 * Math.Log10(distanceRatio), Scale: oldVolume / newVolume);
    }

    /// <summary>
    /// The points at which a model expects enough galaxies, with that model's Φ for their errors. Chosen by their own
    /// counts, the bright points that happen to lie high would enter and those that lie low would not.
    /// </summary>
    public FitData WeighedBy(SliceParameters model)
    {
        if (!TakesErrorsFromModel)
        {
            return this;
        }

        FitPoint Expecting(FitPoint point)
        {
            FitPoint modelled = point with { Expected = MeanOver(Nodes([point]), model) };
            return modelled with { Error = Math.Max(point.Error, CountingNoise(modelled)) };
        }

        FitPoint[] points = WellFilled(Array.ConvertAll(_candidates, Expecting), ExpectedGalaxies, UsesCovariance);
        if (points.Length == 0)
        {
            return this;
        }

        return new FitData(Function, _candidates, points, Nodes(points)) { UsesCovariance = true, PhiScale = PhiScale };
    }

    /// <summary>A data set of other points, which may be those of other functions.</summary>
    public FitData With(FitPoint[] points) => new(Function, points, points, Nodes(points));

    /// <summary>The error of a measured Φ from the Poisson noise of the galaxies that are expected there.</summary>
    public double CountingNoise(FitPoint point) => PhiScale * PhiPerGalaxy(point) * Math.Sqrt(ExpectedGalaxies(point));

    /// <summary>Fills (model − Φ) / error for each point, in linear Φ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FillResiduals(in SliceParameters model, Span<double> residuals)
    {
        int nodesPerPoint = _nodes.Length / Points.Length;
        double inverseLStar = Math.Exp(-Dex.Ln10 * model.LogLStar);
        for (int i = 0; i < Points.Length; i++)
        {
            double phi = MeanOver(_nodes.AsSpan(i * nodesPerPoint, nodesPerPoint), model, inverseLStar);
            residuals[i] = (phi - Points[i].Phi) / Points[i].Error;
        }
    }

    private static double MeanOver(Node[] nodes, SliceParameters model) =>
        MeanOver(nodes, model, inverseLStar: double.Exp10(-model.LogLStar));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double MeanOver(ReadOnlySpan<Node> nodes, in SliceParameters model, double inverseLStar)
    {
        double lnPhiStar = Dex.Ln10 * model.LogPhiStar;
        double sum = 0;
        foreach (Node node in nodes)
        {
            double logX = node.LogL - model.LogLStar;
            double x = node.Luminosity * inverseLStar;
            sum += Math.Exp(lnPhiStar + ModifiedSchechter.LogShape(logX, x, model.Alpha, model.Sigma));
        }

        return sum / nodes.Length;
    }

    private static FitPoint[] WellFilled(FitPoint[] candidates, Func<FitPoint, double> galaxies, bool usesCovariance)
    {
        FitPoint[] full = Array.FindAll(candidates, point => galaxies(point) >= FewestGalaxiesForCovariance);
        bool areEnough = usesCovariance && full.Length >= FewestPoints;
        return areEnough ? full : Array.FindAll(candidates, point => galaxies(point) >= FewestGalaxies);
    }

    /// <summary>
    /// A measured point is an average over its bin. Two-point Gauss-Legendre quadrature gives that as the mean of the
    /// model at the centre ± width / √12. The nodes are kept, since the sampler asks for them at every step.
    /// </summary>
    private static Node[] Nodes(FitPoint[] points)
    {
        bool areBinned = Array.Exists(points, point => point.Original.BinWidth > 0);
        if (!areBinned)
        {
            return Array.ConvertAll(points, point => Node.At(point.LogL));
        }

        List<Node> nodes = [];
        foreach (FitPoint point in points)
        {
            double offset = point.Original.BinWidth / Math.Sqrt(12);
            nodes.Add(Node.At(point.LogL - offset));
            nodes.Add(Node.At(point.LogL + offset));
        }

        return [.. nodes];
    }

    private double PhiPerGalaxy(FitPoint point) => 1 / (Function.VolumeMpc3 * point.Original.BinWidth);

    private double ExpectedGalaxies(FitPoint point) => point.Expected / point.Gain / PhiPerGalaxy(point);

    /// <summary>A luminosity in L☉ with its logarithm, since the model needs both.</summary>
    private readonly record struct Node(double LogL, double Luminosity)
    {
        public static Node At(double logL) => new(logL, double.Exp10(logL));
    }
}
