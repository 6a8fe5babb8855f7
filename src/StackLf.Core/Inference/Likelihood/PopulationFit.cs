using StackLf.ForwardModel.Luminosities;
using StackLf.Inference.Likelihood.Tables;
using StackLf.Numerics;
using StackLf.Randomness;

namespace StackLf.Inference.Likelihood;

/// <summary>The most probable population of a survey, with a Gaussian posterior around it.</summary>
/// <param name="Cells">Those of all the galaxies.</param>
/// <param name="Factor">The Cholesky factor of the posterior's curvature.</param>
internal sealed record PopulationFit(
    CellPopulations Cells,
    double[] Parameters,
    double[] Factor,
    double LogLikelihood,
    bool Converged
)
{
    public PopulationModel Model => Cells.Model;

    /// <summary>The best fit's luminosity distribution in each cell.</summary>
    public WindowArray Shares { get; } = Cells.Shares(Parameters);

    /// <summary>
    /// Draws from the posterior: θ̂ ± L⁻ᵀ g, for unit normals g. Each pair is mirrored, which steadies their median.
    /// </summary>
    public double[] Draw(int seed, int repetition)
    {
        var random = new RandomStream(seed, "posterior", repetition / 2);
        int sign = repetition % 2 == 0 ? 1 : -1;
        double[] change = [.. Parameters.Select(_ => sign * random.Normal())];
        Cholesky.SolveTransposed(Factor, change);
        return Model.Parameters.Bounds().Confine(change.Zip(Parameters, (a, b) => a + b));
    }
}
