using System.Runtime.CompilerServices;
using StackLf.Foundation;
using StackLf.Numerics;

namespace StackLf.Fitting.Covariances;

/// <summary>Points of a fit that err together, and the matrix that makes their residuals independent.</summary>
/// <param name="places">Where each point stands among all the fit's residuals.</param>
/// <param name="whitening">L⁻¹ times each point's error, for the covariance L Lᵀ, row by row.</param>
internal sealed class CorrelatedPoints(int[] places, double[] whitening)
{
    public int[] Places => places;

    /// <summary>Every set of points that err together. A doubt is added for each set whose errors are rough.</summary>
    /// <param name="dataSets">In the order of the fit's residuals.</param>
    public static CorrelatedPoints[] Find(
        FitData[] dataSets,
        FitSettings settings,
        List<Caveat> doubts,
        RunContext context
    )
    {
        Dictionary<FitData, int> firstPlaces = [];
        int nextPlace = 0;
        foreach (FitData data in dataSets)
        {
            firstPlaces[data] = nextPlace;
            nextPlace += data.Points.Length;
        }

        IEnumerable<int> PlacesOf(FitData data) => Enumerable.Range(firstPlaces[data], data.Points.Length);

        FitData[][] runs = [.. dataSets.Where(data => data.UsesCovariance).GroupBy(RunOf).Select(run => run.ToArray())];
        List<Caveat>[] doubtsByRun = Array.ConvertAll(runs, _ => new List<Caveat>());
        var found = new CorrelatedPoints?[runs.Length];
        context.For(runs.Length, run =>
        {
            double[]? whitening = Whitening(runs[run], settings, doubtsByRun[run]);
            found[run] = whitening is null
                ? null
                : new CorrelatedPoints([.. runs[run].SelectMany(PlacesOf)], whitening);
        });
        doubts.AddRange(doubtsByRun.SelectMany(ofRun => ofRun));
        return [.. found.OfType<CorrelatedPoints>()];
    }

    /// <summary>The weights of the residuals up to a point's own in its whitened residual.</summary>
    public ReadOnlySpan<double> WhiteningRow(int point) => whitening.AsSpan(point * places.Length, point + 1);

    /// <summary>Turns each (model − Φ) / error into its element of L⁻¹ (model − Φ).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Whiten(Span<double> residuals)
    {
        const int MostOnStack = 1024;
        int size = places.Length;
        Span<double> own = size <= MostOnStack ? stackalloc double[size] : new double[size];
        for (int i = 0; i < size; i++)
        {
            own[i] = residuals[places[i]];
        }

        for (int i = 0; i < size; i++)
        {
            residuals[places[i]] = LaneSums.Dot(WhiteningRow(i), own);
        }
    }

    /// <summary>Equal for functions whose realisations go together, row by row.</summary>
    private static object RunOf(FitData data)
    {
        LuminosityFunction function = data.Function;
        if (function.ErrorSources is null)
        {
            return data;
        }

        LogNormalFit anyBin = function.Fits[0];
        return (anyBin.Stack.Field.Identity, anyBin.Settings, function.Settings!.Seed, data.Realizations);
    }

    /// <summary>Null if the covariance is singular, which leaves the points their own errors.</summary>
    private static double[]? Whitening(FitData[] slices, FitSettings settings, List<Caveat> doubts)
    {
        string survey = slices[0].Function.Survey;
        double[] errors = [.. slices.SelectMany(data => data.Points).Select(point => point.Error)];
        SurveyCovariance parts = slices[0].Function.ErrorSources is null
            ? SurveyCovariance.OfSavedMatrix(slices[0])
            : SurveyCovariance.OfRealizations(slices, settings.CorrectCompleteness);

        var covariance = SampledCovariance.Combine(parts.Exact, parts.Sampled, errors.Length);
        if (covariance is null || !Cholesky.Factor(covariance.Value.Matrix, errors.Length))
        {
            doubts.Add(Rough(survey, "is singular, so they are taken as independent"));
            return null;
        }

        if (covariance.Value.LargestFactor >= SampledCovariance.LargestFactor)
        {
            doubts.Add(Rough(survey, "comes from too few draws for their number"));
        }

        return InverseTimesErrors(covariance.Value.Matrix, errors);
    }

    /// <summary>The sampler whitens at every step, and a product is much faster than a substitution.</summary>
    private static double[] InverseTimesErrors(double[] factor, double[] errors)
    {
        int size = errors.Length;
        var matrix = new double[size * size];
        for (int j = 0; j < size; j++)
        {
            var column = new double[size];
            column[j] = errors[j];
            Cholesky.Whiten(factor, column);
            for (int i = j; i < size; i++)
            {
                matrix[(i * size) + j] = column[i];
            }
        }

        return matrix;
    }

    private static Caveat Rough(string survey, string fault) =>
        new(
            "RoughCovariance",
            $"'{survey}': the covariance between the points {fault}, and the fit's errors are rough. "
                + "Use more -Repetitions in Find-LogNormalParams, or more -Realizations or wider -LuminosityEdges "
                + "in Measure-LuminosityFunction."
        );
}
