using System.Runtime.CompilerServices;
using StackLf.ForwardModel.Luminosities;
using StackLf.Inference.Likelihood.Tables;

namespace StackLf.Inference.Likelihood;

/// <summary>Each cell's luminosity distribution under draws from the posterior.</summary>
/// <remarks>
/// The data fix ⟨L⟩ far better than the shape, so the posterior lies along a curve of nearly constant ⟨L⟩, and a
/// Gaussian draw leaves it on the tangent. Each cell is shifted back, until log ⟨L⟩ has changed only by its linear
/// term.
/// </remarks>
/// <param name="best">The parameters of the best fit.</param>
internal sealed class DrawnShares(CellPopulations cells, double[] best)
{
    private readonly (double LogMean, double[] Slopes)[] _logMeans = cells.LogMeans(best);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(double[] draw, WindowArray shares)
    {
        for (int cell = 0; cell < shares.Length; cell++)
        {
            (double logMean, double[] slopes) = _logMeans[cell];
            foreach (Link link in cells.Links[cell])
            {
                logMean += slopes[(int)link.Quantity] * link.Weight * (draw[link.Parameter] - best[link.Parameter]);
            }

            cells.Tabulate(cells.Model.At(cells.Links[cell], draw).WithLogMean(logMean), cell, ref shares[cell]);
        }
    }
}
