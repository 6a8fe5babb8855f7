using MathNet.Numerics.Distributions;
using StackLf.ForwardModel.Redshifts;
using StackLf.ForwardModel.Redshifts.Calibration;
using StackLf.Numerics;
using StackLf.Numerics.Optimisation;
using StackLf.Randomness;
using StackLf.Sky;

namespace StackLf.Tests;

public class CalibrationTests
{
    private static readonly RedshiftGrid Grid = RedshiftGrid.For(zMax: 0.8, lastEdge: 0.5, typicalError: 0.02);

    private static readonly GalaxyKind[] Kinds =
    [
        .. Enumerable
            .Range(1, 6)
            .Select(step => new GalaxyKind(
                new RedshiftEstimate(0.07 * step, 0.01 + (0.003 * step), 20.2) { ColorClass = (byte)(step % 5) },
                RedshiftSpread: 0,
                new int[100 * step],
                KindSize.ToCalibrate with
                {
                    ColorClasses = 5,
                }
            )),
    ];

    [Theory]
    [InlineData(0.01)]
    [InlineData(0.1)]
    [InlineData(0.3)]
    public void A_shape_of_one_is_the_gamma_distribution(double z) =>
        Close(Gamma.PDF(shape: 4, rate: 40, z), GeneralizedGamma.Of(0.1, 0.05, 1).Density(Math.Log(z)), 1e-10);

    [Theory]
    [InlineData(0.05, 1.0 / 3)]
    [InlineData(0.36, 1.0 / 3)]
    [InlineData(0.5, 0.5)]
    [InlineData(0.7, 0.8)]
    public void The_mean_and_deviation_are_those_asked_for(double deviation, double shape)
    {
        var distribution = GeneralizedGamma.Of(1, deviation, shape);

        var moments = RedshiftHistogram.Tabulate(z => distribution.Density(Math.Log(z)), 0, 10, 4000).Moments();

        Close(1, moments.Mean, 1e-3);
        Close(deviation, moments.Deviation, 0.02);
    }

    [Fact]
    public void A_shift_moves_all_but_the_outliers_by_so_many_errors()
    {
        var terms = new CalibrationTerms(Kinds, Grid, withClustering: false);
        CalibrationKind kind = Prepared(terms, _ => null)[3];
        var odds = new CalibratedOdds(terms, Grid);
        double MeanWith(double shift)
        {
            odds.Fill(kind, Array.ConvertAll(terms.TermOf, term => term == 0 ? shift : 0));
            return odds.Chances.Select((chance, cell) => chance * Grid.CentreOf(cell)).Sum();
        }

        // The 1% of outliers lie about the shell's mean, which is near this kind's, and stay there.
        Assert.Equal(kind.Start.Mean, MeanWith(0), 5e-4);
        Close(0.99 * kind.Start.Deviation, (MeanWith(0.5) - MeanWith(-0.5)), 0.01);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Gradient_and_curvature_match_finite_differences(bool ofClosePairs)
    {
        const double Step = 1e-4;
        var terms = new CalibrationTerms(Kinds, Grid, ofClosePairs);
        var random = new RandomStream(1, "coefficients");
        double[] Near(double[] centre) => Array.ConvertAll(centre, value => value + (0.1 * random.Normal()));
        double[] truth = Near(Array.ConvertAll(terms.TermOf, term => terms.Terms[term].Centre));

        // With counts that equal their expectation, the gradient vanishes and Fisher's information is the curvature.
        var odds = new CalibratedOdds(terms, Grid);
        CalibrationKind[] shell = Prepared(terms, kind =>
        {
            odds.Fill(kind, truth);
            double[] expected = ofClosePairs ? [.. odds.Excess.Select(excess => 1 + excess)] : odds.Chances;
            return [.. expected.Select(share => (float)(kind.Photometric * share))];
        });
        double[] direction = Near(new double[terms.Size]);
        Expansion At(double[] centre, double step)
        {
            double[] coefficients = [.. centre.Zip(direction, (value, change) => value + (step * change))];
            return ofClosePairs
                ? CalibrationLikelihood.OfClosePairs(shell, terms, Grid, coefficients, dispersion: 1.5)
                : CalibrationLikelihood.OfSpectra(shell, terms, Grid, coefficients);
        }

        double Along(Expansion expansion) => LaneSums.Dot(expansion.Gradient, direction);
        double[] elsewhere = Near(truth);
        Close((At(elsewhere, Step).Value - At(elsewhere, -Step).Value) / (2 * Step), Along(At(elsewhere, 0)), 1e-4);
        Assert.Equal(0, Along(At(truth, 0)), 1e-3);
        Close((Along(At(truth, Step)) - Along(At(truth, -Step))) / (4 * Step), At(truth, 0).GainOver(direction), 1e-3);
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(180, 60)]
    [InlineData(359.8, -75)]
    public void Strips_find_the_same_neighbours_as_a_search_of_all(double centreRa, double centreDec)
    {
        var random = new RandomStream(1, "positions", centreRa);
        double[] ra = [.. Enumerable.Range(0, 3000).Select(_ => SkyVector.Wrap(centreRa + random.Uniform() - 0.5))];
        double[] dec = [.. ra.Select(_ => centreDec + (0.4 * (random.Uniform() - 0.5)))];
        int[] rows = [.. Enumerable.Range(0, ra.Length).Where(row => row % 3 > 0)];
        var strips = SkyStrips.Of(ra, dec, rows, Context);

        List<int> found = [];
        for (int centre = 0; centre < 60; centre += 3)
        {
            SkyVector direction = SkyVector.FromDegrees(ra[centre], dec[centre]);
            double Distance(int row) =>
                (SkyVector.FromDegrees(ra[row], dec[row]) - direction).Length / SkyVector.Radian;
            HashSet<int> Within(double margin) =>
                [
                    .. rows.Index()
                        .Where(row => Distance(row.Item) > 0.01 - margin && Distance(row.Item) < 0.06 + margin)
                        .Select(row => row.Index),
                ];

            strips.FindInRing(ra[centre], dec[centre], 0.01, 0.06, found);

            Assert.Distinct(found);
            Assert.Superset(Within(-1e-4), found.ToHashSet());
            Assert.Subset(Within(1e-4), found.ToHashSet());
        }
    }

    private static CalibrationKind[] Prepared(CalibrationTerms terms, Func<CalibrationKind, float[]?> observe) =>
        [
            .. Kinds
                .Zip(StartingOdds.Of(Kinds, measurement: null, Grid))
                .Select(kind => new CalibrationKind(
                    kind.First,
                    kind.First.Rows.Count,
                    kind.Second,
                    terms.FactorsOf(kind.First),
                    null
                ))
                .Select(kind => kind with { Observed = observe(kind) }),
        ];
}
