namespace StackLf.LuminosityFunctions.Errors;

/// <summary>A slice's galaxies and their light, patch by patch of the field.</summary>
/// <param name="Slice">Any of the slice's bins, for its sample and field.</param>
/// <param name="Patches">Those that have some area.</param>
/// <param name="LuminosityNoise">The variance of the summed luminosity of independent galaxies, in L☉².</param>
internal sealed record PatchSums(BinStack Slice, Patch[] Patches, double LuminosityNoise)
{
    public CosmicVariance Structure => new(Slice.Sample.Cosmology, Slice.ZMin, Slice.ZMax);

    /// <param name="stacks">The M_r bins that hold galaxies.</param>
    public static PatchSums Of(BinStack slice, BinStack[] stacks)
    {
        double[] shares = slice.Field.PatchShares;
        BinStack[] withLight = Array.FindAll(stacks, stack => stack.PatchLuminosities.Length > 0);
        double[] means = Array.ConvertAll(withLight, stack => stack.PatchLuminosities.Sum() / stack.Count);
        Patch Sum(int patch) =>
            new(
                patch,
                AreaShare: shares[patch],
                Count: stacks.Sum(stack => stack.PatchCounts[patch]),
                Luminosity: withLight.Sum(stack => stack.PatchLuminosities[patch]),
                UsualLuminosity: withLight.Select((stack, bin) => stack.PatchCounts[patch] * means[bin]).Sum()
            );

        IEnumerable<int> withArea = Enumerable.Range(0, shares.Length).Where(patch => shares[patch] > 0);
        double noise = withLight.Sum(stack => Math.Pow(stack.Count * stack.MeanLuminosityError, 2));
        return new PatchSums(slice, [.. withArea.Select(Sum)], noise);
    }

    /// <summary>Galaxies per whole field, at the density of some patches.</summary>
    public static PatchRatio Density(Patch[] patches) => Ratio(patches, patch => patch.Count, patch => patch.AreaShare);

    /// <summary>The light of some patches, over what their galaxies would give anywhere in the field.</summary>
    public static PatchRatio Brightness(Patch[] patches) =>
        Ratio(patches, patch => patch.Luminosity, patch => patch.UsualLuminosity);

    /// <summary>R = Σy / Σx, whose variance from P patches is P / (P − 1) × Σ (y − R x)² / (Σx)².</summary>
    private static PatchRatio Ratio(Patch[] patches, Func<Patch, double> y, Func<Patch, double> x)
    {
        double total = patches.Sum(x);
        double ratio = patches.Sum(y) / total;
        double scatter = patches.Sum(patch => Math.Pow(y(patch) - (ratio * x(patch)), 2));
        return new PatchRatio(ratio, scatter / (total * total) * patches.Length / (patches.Length - 1));
    }
}

/// <param name="Index">Among the field's patches.</param>
/// <param name="Luminosity">The sum over its galaxies, in L☉; 0 if the stacks were saved in format 1.</param>
/// <param name="UsualLuminosity">The sum if each galaxy had the mean luminosity of its M_r bin.</param>
internal sealed record Patch(int Index, double AreaShare, int Count, double Luminosity, double UsualLuminosity);

internal readonly record struct PatchRatio(double Value, double Variance)
{
    public double RelativeVariance => Variance / (Value * Value);
}
