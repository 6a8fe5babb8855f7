using System.Runtime.CompilerServices;
using StackLf.Numerics;

namespace StackLf.ForwardModel.Redshifts;

/// <summary>
/// What a catalogue alone tells of the kind of its redshifts. Noisy measurements spill down to zero. The mean of a
/// positive quantity with one peak lies more than its deviation above zero, so posterior means keep ẑ/σ above 1.
/// </summary>
/// <param name="IsMeasurement">Whether they look like measurements, and not like posterior means.</param>
/// <param name="Reason">The evidence, as a clause.</param>
internal sealed record RedshiftEvidence(bool IsMeasurement, bool IsStrong, string Reason)
{
    // Galaxies with ẑ/σ below 1 are compared with those between 1 and 3. Measurements of a density that rises as z²
    // give a ratio of 0.1, and of any flatter one more. Posterior means give none, but for a few wrong errors.
    private const double OuterSigmas = 3;
    private const double MeasurementRatio = 0.1;
    private const double PosteriorRatio = 0.01;

    // Neither kind explains a ratio between these.
    private const double LeastMeasurementRatio = 0.06;
    private const double MostPosteriorRatio = 0.03;

    /// <summary>Odds of 20 to 1.</summary>
    private const double StrongLogOdds = 3;

    // Errors follow a formula if four in five of them agree with it to 2%.
    private const double FormulaQuantile = 0.1;
    private const double FormulaSpread = 1.02;

    private const int GalaxiesSampled = 4000;

    public static RedshiftEvidence Of(RedshiftEstimate[] estimates)
    {
        RedshiftEstimate[] sampled = Sample(estimates);
        var nearZero = Tally.Above(0, estimates, double.NegativeInfinity);
        string counts =
            Inv($"{nearZero.Inner:N0} redshifts lie within one error of zero, ")
            + Inv($"against {nearZero.Outer:N0} between one and three errors");
        if (nearZero.ReachesEdge)
        {
            return new RedshiftEvidence(true, true, $"{counts}: they spill down to zero, as noisy measurements do");
        }

        // Faint galaxies' posterior means stay well above bright ones', unless a cut gives both the same edge.
        double lowest = LowestUncertain(estimates);
        double middleMagnitude = Statistics.Median(sampled.Select(estimate => estimate.MagnitudeR));
        bool isCut = Tally.Above(lowest, estimates, middleMagnitude).ReachesEdge;
        if (nearZero.AvoidsEdge && !isCut)
        {
            return new RedshiftEvidence(false, true, $"{counts}: they keep away from zero, as posterior means do");
        }

        string doubt = isCut
            ? Inv($"the catalogue seems cut at z = {lowest:0.###}, which hides how its redshifts behave near zero")
            : $"{counts}, which settles nothing";
        bool isFormula = IsConstant(sampled, each => each.Error) || IsConstant(sampled, each => each.RelativeError);
        string hint = isFormula
            ? "its errors are a mere formula, as is usual for measurements"
            : "its errors differ from galaxy to galaxy, as those of machine-learning estimates do";
        return new RedshiftEvidence(isFormula, false, $"{doubt}; {hint}");
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static RedshiftEstimate[] Sample(RedshiftEstimate[] estimates)
    {
        int count = RedshiftEstimate.CountUncertain(estimates);
        int stride = 1 + (count / GalaxiesSampled);
        var sampled = new RedshiftEstimate[(count + stride - 1) / stride];
        int index = 0;
        foreach (RedshiftEstimate estimate in estimates)
        {
            if (estimate.IsExact)
            {
                continue;
            }

            if (index % stride == 0)
            {
                sampled[index / stride] = estimate;
            }

            index++;
        }

        return sampled;
    }

    private static double LowestUncertain(RedshiftEstimate[] estimates)
    {
        double lowest = double.PositiveInfinity;
        foreach (RedshiftEstimate estimate in estimates)
        {
            lowest = estimate.Redshift < lowest && !estimate.IsExact ? estimate.Redshift : lowest;
        }

        return lowest;
    }

    private static bool IsConstant(RedshiftEstimate[] estimates, Func<RedshiftEstimate, double> valueOf)
    {
        double[] values = Statistics.Sorted(estimates.Select(valueOf));
        double low = Statistics.SortedQuantile(values, FormulaQuantile);
        return Statistics.SortedQuantile(values, 1 - FormulaQuantile) < FormulaSpread * low;
    }

    /// <summary>How many estimates lie within one error of an edge, and how many between one and three.</summary>
    private readonly record struct Tally(int Inner, int Outer)
    {
        public bool ReachesEdge => LogOdds > StrongLogOdds && Inner > LeastMeasurementRatio * Outer;

        public bool AvoidsEdge => LogOdds < -StrongLogOdds && Inner < MostPosteriorRatio * Outer;

        /// <summary>The binomial log-likelihood of the one ratio over that of the other.</summary>
        private double LogOdds =>
            (Inner * Math.Log(MeasurementRatio / PosteriorRatio))
            - ((Inner + Outer) * Math.Log((1 + MeasurementRatio) / (1 + PosteriorRatio)));

        public static Tally Above(double edge, RedshiftEstimate[] estimates, double brightest)
        {
            int inner = 0;
            int outer = 0;
            foreach (RedshiftEstimate estimate in estimates)
            {
                double height = estimate.Redshift - edge;
                if (height >= OuterSigmas * estimate.Error || estimate.IsExact || estimate.MagnitudeR < brightest)
                {
                    continue;
                }

                if (height < estimate.Error)
                {
                    inner++;
                }
                else
                {
                    outer++;
                }
            }

            return new Tally(inner, outer);
        }
    }
}
