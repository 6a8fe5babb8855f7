using StackLf.ForwardModel.Redshifts;
using StackLf.ForwardModel.Redshifts.Calibration;
using StackLf.Foundation;
using StackLf.Numerics;
using StackLf.Samples.Redshifts;

namespace StackLf.Samples.Counts;

/// <summary>
/// Gathers the errors that the redshifts leave in the slices' counts. Each slice's galaxies are shared among a few knots
/// in M_r, and the error of each knot's count is a vector whose dot products are the covariances.
/// </summary>
internal sealed class CountErrors
{
    private const int Knots = CountErrorModes.Knots;

    /// <summary>The first knot leaves this share of a slice's galaxies brighter.</summary>
    private const double BrightShare = 0.01;

    /// <summary>In magnitudes.</summary>
    private const double NarrowestRange = 1;

    private const int GalaxiesSampled = 8000;

    /// <summary>Added to each variance of ln N, so that errors that are fully correlated can be factored.</summary>
    private const double LeastVariance = 1e-10;

    private readonly SampleGalaxies _galaxies;
    private readonly SliceLimit[] _limits;
    private readonly int[][] _members;

    /// <summary>Per slice: where its knots lie.</summary>
    private readonly CountErrorModes[] _knots;

    /// <summary>Per knot, slice after slice: its galaxies, and its error in galaxies.</summary>
    private readonly double[] _counts;
    private readonly List<double>[] _errors;

    private CountErrors(SampleGalaxies galaxies, SliceLimit[] limits, int[][] members)
    {
        _galaxies = galaxies;
        _limits = limits;
        _members = members;
        _knots = [.. limits.Zip(members, KnotsOf)];
        _counts = SumByKnot(_ => 1);
        _errors = [.. _counts.Select(_ => new List<double>())];
    }

    /// <summary>
    /// Per slice: the error of its whole count as a share of it, and the modes. Null if the redshifts leave none.
    /// </summary>
    /// <param name="members">Per slice: its rows.</param>
    /// <param name="checks">Told how large the errors are that no spectra limit.</param>
    public static (double Share, CountErrorModes Modes)[]? Of(
        RedshiftOutcome outcome,
        SliceLimit[] limits,
        int[][] members,
        SampleSettings settings,
        RedshiftChecks checks,
        RunContext context
    )
    {
        if (outcome.Uncertainty is null && outcome.Galaxies.Missing is null)
        {
            return null;
        }

        var errors = new CountErrors(outcome.Galaxies, limits, members);
        if (outcome.Uncertainty is var (calibration, dimming))
        {
            checks.FlagUntested(calibration, errors.AddCalibration(calibration, dimming, settings, context));
        }

        if (outcome.Galaxies.Missing is { } missing)
        {
            errors.Add([.. errors.SumByKnot(missing.ErrorOfWeights()).Select(sum => new[] { sum })]);
        }

        return errors.Finish();
    }

    /// <returns>Per slice: the error that the galaxies which no spectra stand for leave, as a share of its count.</returns>
    private double[] AddCalibration(
        RedshiftCalibration calibration,
        DimmingCurve dimming,
        SampleSettings settings,
        RunContext context
    )
    {
        Func<MagnitudeRedshiftBox, double> WeightOf(int index)
        {
            (int slice, int knot) = Math.DivRem(index, Knots);
            var region = new CountRegion(_limits[slice].ZMin, _limits[slice].ZMax, _limits[slice].AbsoluteMagnitude);
            double AtKnot(double magnitude) =>
                _knots[slice].KnotsAt(magnitude).Sum(near => near.Knot == knot ? near.Weight : 0);
            return box => region.WeightOf(box, dimming, AtKnot);
        }

        double depth = _limits.Max(limit => limit.Depth);
        var untested = new double[_limits.Length];
        foreach (CalibratedGroup group in calibration.Model.Groups)
        {
            bool mayBeLimited = group.Calibrator == Calibrator.None && calibration.Model.IsMeasurement;
            Homogeneity? homogeneity = mayBeLimited ? new Homogeneity(_galaxies, settings, dimming, depth) : null;
            double[][] errors = group.ErrorsOf(
                [.. Enumerable.Range(0, _counts.Length).Select(WeightOf), .. homogeneity?.Counts ?? []],
                context
            );
            double scale = homogeneity?.ShareOfPrior(errors[_counts.Length..]) ?? 1;
            double[][] ofKnots =
            [
                .. errors[.._counts.Length].Select(error => Array.ConvertAll(error, each => scale * each)),
            ];
            Add(ofKnots);
            if (group.Calibrator != Calibrator.Spectra)
            {
                untested = [.. Enumerable.Range(0, _limits.Length).Select(slice => ShareOfCount(slice, ofKnots))];
            }
        }

        return untested;
    }

    private (double Share, CountErrorModes Modes)[] Finish()
    {
        // The columns of the covariance's Cholesky factor are independent modes.
        int size = _counts.Length;
        double[][] errors = Array.ConvertAll(_errors, error => error.ToArray());
        var factor = new double[size * size];
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                double counts = Math.Max(1, _counts[i]) * Math.Max(1, _counts[j]);
                factor[(i * size) + j] = (LaneSums.Dot(errors[i], errors[j]) / counts) + (i == j ? LeastVariance : 0);
            }
        }

        Cholesky.Factor(factor, size);
        CountErrorModes ModesOf(int slice) =>
            _knots[slice] with
            {
                Changes =
                [
                    .. from mode in Enumerable.Range(0, (slice + 1) * Knots)
                    from knot in Enumerable.Range(slice * Knots, Knots)
                    select factor[(knot * size) + mode],
                ],
            };

        return [.. Enumerable.Range(0, _limits.Length).Select(slice => (ShareOfCount(slice, errors), ModesOf(slice)))];
    }

    private void Add(double[][] errors)
    {
        foreach ((List<double> all, double[] added) in _errors.Zip(errors))
        {
            all.AddRange(added);
        }
    }

    private double ShareOfCount(int slice, double[][] errors)
    {
        double[] total = LaneSums.Total(errors.Skip(slice * Knots).Take(Knots));
        return _members[slice].Length > 0 ? Math.Sqrt(LaneSums.Dot(total, total)) / _members[slice].Length : 0;
    }

    private CountErrorModes KnotsOf(SliceLimit limit, int[] members)
    {
        int stride = 1 + (members.Length / GalaxiesSampled);
        double[] magnitudes = Statistics.Sorted(
            members.Where((_, index) => index % stride == 0).Select(row => _galaxies.AbsoluteMagnitude[row])
        );
        double brightest = magnitudes.Length > 0 ? Statistics.SortedQuantile(magnitudes, BrightShare) : 0;
        return new CountErrorModes
        {
            Brightest = Math.Min(brightest, limit.AbsoluteMagnitude - NarrowestRange),
            Faintest = limit.AbsoluteMagnitude,
        };
    }

    private double[] SumByKnot(Func<int, double> valueOf)
    {
        var sums = new double[_limits.Length * Knots];
        for (int slice = 0; slice < _limits.Length; slice++)
        {
            // Errors need no more galaxies than this to be shared among the knots.
            int[] members = _members[slice];
            int stride = 1 + (members.Length / GalaxiesSampled);
            double standsFor = members.Length / Math.Ceiling((double)members.Length / stride);
            for (int i = 0; i < members.Length; i += stride)
            {
                foreach ((int knot, double weight) in _knots[slice].KnotsAt(_galaxies.AbsoluteMagnitude[members[i]]))
                {
                    sums[(slice * Knots) + knot] += standsFor * weight * valueOf(members[i]);
                }
            }
        }

        return sums;
    }
}
