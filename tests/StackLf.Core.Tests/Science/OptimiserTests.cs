using StackLf.Numerics.Optimisation;

namespace StackLf.Tests;

public class OptimiserTests
{
    [Fact]
    public void Rosenbrocks_valley_is_followed_to_its_end()
    {
        static double[] Residuals(double[] p) => [100 * (p[1] - (p[0] * p[0])), 10 * (1 - p[0])];
        double[] best = LeastSquares.Minimise(Residuals, [-1.2, 1], [-5, -5], [5, 5]).Best;
        Assert.Equal(1, best[0], 1e-4);
        Assert.Equal(1, best[1], 1e-4);
    }

    [Fact]
    public void A_parameter_on_its_bound_does_not_stall_the_others()
    {
        // With p0 held at 1, the least of (p0 − 3)² + (p1 − p0)² is at p1 = 1.
        double[] best = LeastSquares.Minimise(p => [p[0] - 3, p[1] - p[0]], [0, -4], [-1, -50], [1, 50]).Best;
        Assert.Equal(1, best[0]);
        Assert.Equal(1, best[1], 1e-4);
    }

    [Fact]
    public void Two_gaussians_give_their_weighted_mean_and_summed_precision()
    {
        var objective = new Objective(
            p => Expansion.OfGaussians(p, [4], [1]),
            p => Expansion.OfGaussians(p, [-1], [2]),
            Bounds.None(1),
            "not positive definite"
        );
        var newton = DampedNewton.Maximise(objective, [100], 1e-12);
        Assert.Equal(3, newton.Parameters[0], 1e-6);
        Assert.Equal(Math.Sqrt(1.25), newton.PosteriorFactor()[0], 1e-12);
    }

    [Fact]
    public void A_secant_update_makes_the_curvature_give_the_step_s_change_of_gradient()
    {
        // Only the lower triangle of ((2, 1), (1, 3)) is read.
        double[] curvature = [2, double.NaN, 1, 3];
        double[] step = [1, -2];

        SecantUpdate.Apply(curvature, step, fallOfGradient: [0.5, -4]);

        Assert.Equal(0.5, (curvature[0] * step[0]) + (curvature[2] * step[1]), 1e-12);
        Assert.Equal(-4, (curvature[2] * step[0]) + (curvature[3] * step[1]), 1e-12);
    }
}
