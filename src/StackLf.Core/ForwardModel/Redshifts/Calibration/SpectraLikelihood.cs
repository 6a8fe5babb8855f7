using System.Buffers;
using System.Runtime.CompilerServices;
using StackLf.Foundation;
using StackLf.Numerics;
using StackLf.Numerics.Optimisation;

namespace StackLf.ForwardModel.Redshifts.Calibration;

/// <summary>A galaxy with a spectrum, made ready for the fit.</summary>
/// <param name="OutlierDensity">n(z | r) at its true redshift.</param>
/// <param name="Functions">From <see cref="CalibrationTerms.FunctionsAt"/>.</param>
internal sealed record CalibrationGalaxy(BaseRedshift Base, double Redshift, double OutlierDensity, double[] Functions);

/// <summary>
/// Σ ln P(z | ẑ, σ, r) over the spectra. Being conditional on ẑ, σ and r, it is unharmed by any choice of targets that
/// rests on those. The curvature is the sum of the slopes' outer products (Berndt et al. 1974).
/// </summary>
internal sealed class SpectraLikelihood(CalibrationTerms terms, CalibrationGalaxy[] galaxies, RunContext context)
{
    /// <summary>Few enough that a block's slopes stay in the cache.</summary>
    private const int GalaxiesPerBlock = 256;

    private double[] _lastCoefficients = [];
    private Expansion? _last;

    public Expansion At(double[] coefficients)
    {
        if (_last is not null && coefficients.SequenceEqual(_lastCoefficients))
        {
            return _last;
        }

        var blocks = new Expansion[(galaxies.Length + GalaxiesPerBlock - 1) / GalaxiesPerBlock];
        context.ForBlocks(galaxies.Length, GalaxiesPerBlock, (start, end) =>
            blocks[start / GalaxiesPerBlock] = SumOver(galaxies.AsSpan(start..end), coefficients)
        );
        _lastCoefficients = [.. coefficients];
        _last = Expansion.Total(blocks);
        return _last;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] OuterProducts(ReadOnlySpan<double> slopes, int size, int count)
    {
        var products = new double[size * size];
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                products[(i * size) + j] = LaneSums.Dot(slopes.Slice(i * count, count), slopes.Slice(j * count, count));
                products[(j * size) + i] = products[(i * size) + j];
            }
        }

        return products;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Expansion SumOver(ReadOnlySpan<CalibrationGalaxy> block, double[] coefficients)
    {
        int[] traitOf = terms.TraitOf;
        int size = traitOf.Length;
        double value = 0;
        var gradient = new double[size];
        double[] slopes = ArrayPool<double>.Shared.Rent(size * block.Length);
        Span<double> traits = stackalloc double[Trait.Count];
        Span<double> byTrait = stackalloc double[Trait.Count];
        for (int index = 0; index < block.Length; index++)
        {
            CalibrationGalaxy galaxy = block[index];
            terms.SumTraits(galaxy.Functions, coefficients, traits);
            value += CalibratedShape
                .Of(galaxy.Base, traits)
                .LogDensity(galaxy.Redshift, galaxy.OutlierDensity, byTrait);
            for (int i = 0; i < size; i++)
            {
                double slope = byTrait[traitOf[i]] * galaxy.Functions[i];
                slopes[(i * block.Length) + index] = slope;
                gradient[i] += slope;
            }
        }

        double[] curvature = OuterProducts(slopes, size, block.Length);
        ArrayPool<double>.Shared.Return(slopes);
        return new Expansion(value, gradient, curvature);
    }
}
