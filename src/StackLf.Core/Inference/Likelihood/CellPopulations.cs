using System.Runtime.CompilerServices;
using StackLf.ForwardModel.Luminosities;
using StackLf.Foundation;
using StackLf.Inference.Likelihood.Tables;

namespace StackLf.Inference.Likelihood;

/// <summary>A population model worked out in every cell of a survey.</summary>
internal sealed class CellPopulations(PlaceCells cells, PopulationModel model, Link[][] links)
{
    private const int CellsPerBlock = 64;

    /// <summary>Small beside any quantity's range, and large beside the rounding of single precision.</summary>
    private const double DifferenceStep = 1e-3;

    public PopulationModel Model => model;

    /// <summary>Per cell: how its quantities follow from the parameters.</summary>
    public Link[][] Links => links;

    public int Count => links.Length;

    public static CellPopulations Of(PlaceCells cells, PopulationModel model) =>
        new(cells, model, Array.ConvertAll(cells.Places, model.LinksAt));

    /// <summary>Each cell's share of galaxies in every step of its window.</summary>
    public WindowArray Shares(double[] parameters)
    {
        var shares = new WindowArray(Count);
        for (int cell = 0; cell < Count; cell++)
        {
            Tabulate(model.At(links[cell], parameters), cell, ref shares[cell]);
        }

        return shares;
    }

    /// <summary>Fills the shares, and their slope in each of the model's quantities.</summary>
    /// <param name="slopes">By cell, and within it in the order of <see cref="PopulationModel.Quantities"/>.</param>
    public void FillSharesAndSlopes(double[] parameters, WindowArray shares, WindowArray slopes, RunContext context) =>
        context.ForBlocks(Count, CellsPerBlock, (start, end) => FillBlock(parameters, shares, slopes, start, end));

    /// <summary>Each cell's log10 ⟨L⟩, and its slope in each quantity.</summary>
    public (double LogMean, double[] Slopes)[] LogMeans(double[] parameters)
    {
        (double, double[]) InCell(Link[] cellLinks)
        {
            var values = new double[PopulationModel.QuantityCount];
            PopulationModel.Evaluate(cellLinks, parameters, values);
            double LogMean() => Math.Log10(model.Distribution.Mixture(values).MeanLuminosity);

            double logMean = LogMean();
            var slopes = new double[values.Length];
            foreach (Quantity quantity in model.Quantities)
            {
                values[(int)quantity] += DifferenceStep;
                slopes[(int)quantity] = (LogMean() - logMean) / DifferenceStep;
                values[(int)quantity] -= DifferenceStep;
            }

            return (logMean, slopes);
        }

        return Array.ConvertAll(links, InCell);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Tabulate(in LuminosityMixture mixture, int cell, ref LuminosityWindow shares) =>
        mixture.Tabulate(
            LuminosityWindow.ValuesOf(ref shares),
            cells.FirstSteps[cell] * LuminosityWindow.Step,
            LuminosityWindow.Step
        );

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillBlock(double[] parameters, WindowArray shares, WindowArray slopes, int start, int end)
    {
        Quantity[] quantities = model.Quantities;
        Span<double> values = stackalloc double[PopulationModel.QuantityCount];
        LuminosityWindow moved = default;
        for (int cell = start; cell < end; cell++)
        {
            PopulationModel.Evaluate(links[cell], parameters, values);
            Tabulate(model.Distribution.Mixture(values), cell, ref shares[cell]);
            for (int i = 0; i < quantities.Length; i++)
            {
                values[(int)quantities[i]] += DifferenceStep;
                Tabulate(model.Distribution.Mixture(values), cell, ref moved);
                values[(int)quantities[i]] -= DifferenceStep;

                moved.Add(-1, shares[cell]);
                ref LuminosityWindow slope = ref slopes[(cell * quantities.Length) + i];
                slope = default;
                slope.Add((float)(1 / DifferenceStep), moved);
            }
        }
    }
}
