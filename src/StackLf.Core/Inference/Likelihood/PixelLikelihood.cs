using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using StackLf.ForwardModel.Luminosities;
using StackLf.Foundation;
using StackLf.Foundation.Running;
using StackLf.Inference.Likelihood.Tables;
using StackLf.Numerics;

namespace StackLf.Inference.Likelihood;

/// <summary>
/// The likelihood of some galaxies' pixels d_i:
/// <code>ln 𝓛 = Σ_i ln Σ_k w_k ∫ P(l | M_ik, z_ik, colour_i) · N_i(d_i − R_i 10^l / Λ(z_ik)) dl</code>
/// for redshift nodes k of weight w, the luminosity distribution P of l = log10 L, the noise distribution N, the source
/// response R, and the spectrum's luminosity per unit of flux Λ. The factor N is the kernel K_ik(l).
/// </summary>
internal sealed class PixelLikelihood
{
    // Fixed, so that the sums do not depend on the threads.
    private const int GradientParts = 32;
    private const int CurvatureParts = 8;

    private const int Lanes = 16;

    private readonly GalaxyTerms _galaxies;
    private readonly Quantity[] _quantities;
    private readonly int _size;

    private readonly WindowArray _shares;
    private readonly WindowArray _slopes;
    private readonly Spares<WindowArray> _pulls;
    private readonly OuterProductSum?[] _curvatureParts = new OuterProductSum[CurvatureParts];

    /// <summary>The parameters for which the shares and slopes were filled.</summary>
    private double[] _tabulated = [];

    public PixelLikelihood(GalaxyTerms galaxies, PopulationModel model)
    {
        Cells = CellPopulations.Of(galaxies.Cells, model);
        _galaxies = galaxies;
        _quantities = model.Quantities;
        _size = model.Parameters.Count;
        _shares = new WindowArray(Cells.Count);
        _slopes = new WindowArray(Cells.Count * _quantities.Length);
        _pulls = new Spares<WindowArray>(() => new WindowArray(Cells.Count));
    }

    public CellPopulations Cells { get; }

    public (double Log, double[] Gradient) LogAndGradient(double[] parameters, RunContext context)
    {
        Tabulate(parameters, context);
        var parts = new (double Log, double[] Gradient)[GradientParts];
        context.For(parts.Length, part =>
            _pulls.Use(pulls => parts[part] = LogAndGradient(_galaxies.Part(part, parts.Length), pulls))
        );
        return (parts.Sum(part => part.Log), LaneSums.Total(parts.Select(part => part.Gradient)));
    }

    /// <summary>Σ_i g_i g_iᵀ, for each galaxy's own gradient g_i (Berndt et al. 1974), as a lower triangle.</summary>
    public double[] Curvature(double[] parameters, RunContext context)
    {
        Tabulate(parameters, context);
        int[] order = _galaxies.InOrderOfCells;
        void SumPart(int part)
        {
            (int start, int end) = _galaxies.Part(part, CurvatureParts);
            FillCurvature(order.AsSpan(start..end), _curvatureParts[part] ??= new OuterProductSum(_size));
        }

        context.For(CurvatureParts, SumPart);
        var curvature = new double[_size * _size];
        Array.ForEach(_curvatureParts, part => part!.AddTo(curvature));
        return curvature;
    }

    private void Tabulate(double[] parameters, RunContext context)
    {
        if (!parameters.SequenceEqual(_tabulated))
        {
            Cells.FillSharesAndSlopes(parameters, _shares, _slopes, context);
            _tabulated = [.. parameters];
        }
    }

    /// <summary>
    /// ∂ ln 𝓛 / ∂θ = Σ_cells ∫ ∂P/∂θ · G(l) dl, where the pull G = Σ K_ik / 𝓛_i is gathered over each cell's nodes.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Log, double[] Gradient) LogAndGradient((int Start, int End) part, WindowArray pulls)
    {
        var isTouched = new bool[pulls.Length];
        double log = 0;
        for (int first = part.Start; first < part.End; first += Lanes)
        {
            log += AddPulls(first, Math.Min(Lanes, part.End - first), pulls, isTouched);
        }

        var gradient = new double[_size];
        Span<float> byQuantity = stackalloc float[PopulationModel.QuantityCount];
        for (int cell = 0; cell < isTouched.Length; cell++)
        {
            if (isTouched[cell])
            {
                Project(cell, pulls[cell], byQuantity);
                foreach (Link link in Cells.Links[cell])
                {
                    gradient[link.Parameter] += link.Weight * byQuantity[(int)link.Quantity];
                }
            }
        }

        return (log, gradient);
    }

    /// <summary>Adds up to sixteen galaxies to their cells' pulls, and returns their Σ ln 𝓛_i.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double AddPulls(int first, int count, WindowArray pulls, bool[] isTouched)
    {
        GalaxyTerms galaxies = _galaxies;
        WindowArray shares = _shares;
        Span<float> chances = stackalloc float[Lanes];
        for (int lane = 0; lane < count; lane++)
        {
            chances[lane] = galaxies.ChanceOf(first + lane, shares);
        }

        Span<float> logs = stackalloc float[Lanes];
        LaneMath.Log(Vector512.Create<float>(chances) / galaxies.NodesPerGalaxy).CopyTo(logs);

        double log = 0;
        for (int lane = 0; lane < count; lane++)
        {
            float standsFor = _galaxies.FitWeightOf(first + lane);
            log += (double)standsFor * logs[lane];
            float weight = standsFor / chances[lane];
            foreach (NodeTerm node in galaxies.NodesOf(first + lane))
            {
                ref LuminosityWindow pull = ref pulls[node.Cell];
                if (!isTouched[node.Cell])
                {
                    isTouched[node.Cell] = true;
                    pull = default;
                }

                pull.Add(weight, galaxies.KernelOf(node));
            }
        }

        return log;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillCurvature(ReadOnlySpan<int> indices, OuterProductSum curvature)
    {
        curvature.Clear();
        Span<float> byQuantity = stackalloc float[PopulationModel.QuantityCount];
        for (int i = 0; i < indices.Length; i++)
        {
            int index = indices[i];
            _galaxies.FetchKernels(indices[Math.Min(i + 1, indices.Length - 1)]);
            float chance = _galaxies.ChanceOf(index, _shares);
            ReadOnlySpan<NodeTerm> nodes = _galaxies.NodesOf(index);
            LuminosityWindow inCell = default;
            for (int k = 0; k < nodes.Length; k++)
            {
                // Neighbouring nodes often share a cell, and are then projected together.
                int cell = nodes[k].Cell;
                inCell.Add(1, _galaxies.KernelOf(nodes[k]));
                if (k + 1 == nodes.Length || nodes[k + 1].Cell != cell)
                {
                    Project(cell, inCell, byQuantity);
                    curvature.AddSlopes(Cells.Links[cell], byQuantity);
                    inCell = default;
                }
            }

            curvature.FinishGalaxy(_galaxies.FitWeightOf(index) / ((double)chance * chance));
        }
    }

    /// <summary>∫ ∂P/∂q · f(l) dl for each quantity q of a cell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Project(int cell, in LuminosityWindow function, Span<float> byQuantity)
    {
        for (int i = 0; i < _quantities.Length; i++)
        {
            byQuantity[(int)_quantities[i]] = _slopes[(cell * _quantities.Length) + i].Dot(function);
        }
    }
}
