using System.Runtime.CompilerServices;

namespace StackLf;

/// <summary>The log-likelihood of a model, its gradient, and the sum of the galaxies' squared scores (lower triangle), which estimates its curvature.</summary>
internal sealed record Score(double Log, double[] Gradient, double[] Information);

/// <summary>The likelihood of every galaxy's pixel: averaged over its possible redshifts, its component and its luminosity.</summary>
internal sealed class PixelLikelihood
{
    private const int Parts = 32;

    // Galaxies in order of their kernel, so that each table is read from the cache.
    private readonly int[] _keys;
    private readonly (float Magnitude, float Redshift, float Shift)[] _sorted;

    public PixelLikelihood(SkyScene scene, RedshiftTable perJy)
    {
        (Scene, Kernels) = (scene, new FluxKernels(scene));
        LogPerNoise = Array.ConvertAll(scene.Redshift, z => (float)Math.Log10(perJy[z] * scene.NoiseJy));
        int Key(int g) => (scene.NoiseClass[g] * SkyScene.FluxBins) + SkyScene.BinOf(scene.Flux[g]);
        int[] order = [.. Enumerable.Range(0, scene.Count).OrderBy(Key)];
        _keys = Array.ConvertAll(order, Key);
        _sorted = new (float, float, float)[scene.Redshift.Length];
        for (int i = 0; i < _sorted.Length; i++)
        {
            int galaxy = order[i / scene.Nodes], node = (galaxy * scene.Nodes) + (i % scene.Nodes);
            _sorted[i] = (scene.AbsoluteMagnitude[node], scene.Redshift[node], MathF.Log10(scene.Response[galaxy]) - LogPerNoise[node]);
        }
    }

    public SkyScene Scene { get; }

    public FluxKernels Kernels { get; }

    /// <summary>Per node: log10 of the luminosity whose flux equals the noise.</summary>
    public float[] LogPerNoise { get; }

    public Score Evaluate(PopulationModel model, double[] parameters, RunContext context)
    {
        var parts = new Score[Parts];
        context.For(Parts, p => parts[p] = Evaluate(model, parameters, (int)((long)p * Scene.Count / Parts), (int)((p + 1L) * Scene.Count / Parts)));
        double[] Total(Func<Score, double[]> of)
        {
            var total = new double[of(parts[0]).Length];
            foreach (double[] part in parts.Select(of))
            {
                for (int i = 0; i < total.Length; i++)
                {
                    total[i] += part[i];
                }
            }

            return total;
        }

        return new Score(parts.Sum(p => p.Log), Total(p => p.Gradient), Total(p => p.Information));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Score Evaluate(PopulationModel model, double[] parameters, int start, int end)
    {
        const double Ln10 = PopulationModel.Ln10;
        int n = model.Count, nodes = Scene.Nodes, toPassive = (model.Passive?.First ?? 0) - model.Width.First;
        double[] gradient = new double[n], information = new double[n * n];
        var score = new SparseSum(n);
        double log = 0, faintness = model.Faintness(parameters);
        for (int galaxy = start; galaxy < end; galaxy++)
        {
            FluxKernel kernel = Kernels[_keys[galaxy] / SkyScene.FluxBins, _keys[galaxy] % SkyScene.FluxBins];
            double total = 0;
            foreach ((float magnitude, float redshift, float shift) in _sorted.AsSpan(galaxy * nodes, nodes))
            {
                KnotCell mean = model.Mean.At(magnitude, redshift), width = model.Width.At(magnitude, redshift);
                LocalPopulation local = model.At(parameters, faintness, mean, width);
                (double logMain, double mainByMean, double mainBySigma) = kernel.Marginal(local.Mu + shift, local.LogSigma);
                double main = (1 - local.Passive) * Math.Exp(logMain), byMean = main * mainByMean, bySigma = main * mainBySigma;
                total += main;
                if (model.Passive is not null)
                {
                    (double logFaint, double faintByMean, double faintBySigma) = kernel.Marginal(local.Mu + shift - local.Offset, local.LogSigma);
                    double share = local.Passive, faint = share * Math.Exp(logFaint);
                    (total, byMean, bySigma) = (total + faint, byMean + (faint * faintByMean), bySigma + (faint * faintBySigma));

                    // At a fixed mean luminosity, more or fainter passive galaxies raise μ.
                    score.Add(width with { Index = width.Index + toPassive }, ((1 - share) * faint) - (share * main) + (byMean * share * (1 - share) * (1 - faintness) / (Ln10 * local.Dimming)));
                    score.Add(model.OffsetIndex, (byMean * share * faintness / local.Dimming) - (faint * faintByMean));
                }

                score.Add(mean, byMean);
                score.Add(width, bySigma - (byMean * Ln10 * local.Sigma * local.Sigma));
            }

            log += Math.Log(total);
            score.Flush(1 / total, gradient, information);
        }

        return new Score(log, gradient, information);
    }

    /// <summary>One galaxy's score, which touches only a few of the parameters.</summary>
    private sealed class SparseSum(int size)
    {
        private readonly double[] _values = new double[size], _packed = new double[size];
        private readonly ulong[] _touched = new ulong[(size + 63) / 64];
        private readonly int[] _indices = new int[size];

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(int index, double value)
        {
            _values[index] += value;
            _touched[index >> 6] |= 1UL << index;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(in KnotCell cell, double value)
        {
            double far = value * cell.AlongZ, near = value - far;
            Add(cell.Index, near - (near * cell.AlongM));
            Add(cell.Index + 1, near * cell.AlongM);
            Add(cell.Index + cell.Stride, far - (far * cell.AlongM));
            Add(cell.Index + cell.Stride + 1, far * cell.AlongM);
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Flush(double factor, double[] gradient, double[] information)
        {
            int count = 0;
            for (int word = 0; word < _touched.Length; word++)
            {
                for (; _touched[word] != 0; _touched[word] &= _touched[word] - 1)
                {
                    int index = _indices[count] = (word << 6) + (int)ulong.TrailingZeroCount(_touched[word]);
                    double value = _packed[count++] = factor * _values[index];
                    (gradient[index], _values[index]) = (gradient[index] + value, 0);
                    Span<double> row = information.AsSpan(index * size, size);
                    for (int k = 0; k < count; k++)
                    {
                        row[_indices[k]] += value * _packed[k];
                    }
                }
            }
        }
    }
}
