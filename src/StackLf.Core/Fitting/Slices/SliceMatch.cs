namespace StackLf.Fitting.Slices;

/// <summary>A range of redshift.</summary>
internal readonly record struct SliceEdges(double ZMin, double ZMax)
{
    public static SliceEdges Of(LuminosityFunction function) => new(function.ZMin, function.ZMax);

    public static SliceEdges Of(SchechterSlice slice) => new(slice.ZMin, slice.ZMax);

    public override string ToString() => Inv($"z {ZMin}-{ZMax}");
}

/// <summary>Tells which slices are the same but for a sliver of volume, such as 0–0.1 and 0.02–0.1.</summary>
internal static class SliceMatch
{
    /// <summary>
    /// Of the volume that two slices span together. The rest moves a slice's mean redshift by about a twentieth of its
    /// width, which for a width of 0.1 and L* ∝ (1 + z)^5 is 0.01 dex.
    /// </summary>
    private const double LeastSharedVolume = 0.9;

    /// <summary>Slices that differ by less than this share of their volume differ by rounding alone.</summary>
    private const double Rounding = 1e-4;

    public static bool AreSame(SliceEdges first, SliceEdges second) => SharedVolume(first, second) > 1 - Rounding;

    public static bool Overlap(SliceEdges first, SliceEdges second) => SharedVolume(first, second) > Rounding;

    /// <summary>The index of the candidate that is most nearly the same slice; null if none is near.</summary>
    public static int? Nearest(SliceEdges slice, IEnumerable<SliceEdges> candidates)
    {
        double[] shares = [.. candidates.Select(candidate => SharedVolume(slice, candidate))];
        return shares.Any(share => share >= LeastSharedVolume) ? Array.IndexOf(shares, shares.Max()) : null;
    }

    /// <summary>
    /// Sorts items into slices, the nearest first. A slice has the edges of its first item, which is a measured one if
    /// there is any.
    /// </summary>
    /// <param name="joinsNear">False keeps slices apart unless they are the same.</param>
    public static T[][] Group<T>(IReadOnlyList<T> items, Func<T, LuminosityFunction> functionOf, bool joinsNear = true)
    {
        SliceEdges EdgesOf(T item) => SliceEdges.Of(functionOf(item));

        List<SliceEdges> slices = [];
        foreach (SliceEdges edges in items.OrderBy(item => functionOf(item).IsPublished).Select(EdgesOf))
        {
            bool isKnown = joinsNear
                ? Nearest(edges, slices) is not null
                : slices.Exists(slice => AreSame(slice, edges));
            if (!isKnown)
            {
                slices.Add(edges);
            }
        }

        return
        [
            .. items
                .GroupBy(item => slices[Nearest(EdgesOf(item), slices)!.Value])
                .OrderBy(slice => (slice.Key.ZMin, slice.Key.ZMax))
                .Select(slice => slice.OrderBy(item => EdgesOf(item) != slice.Key).ToArray()),
        ];
    }

    /// <summary>One for each function that <see cref="Group"/> has put in a slice with other edges.</summary>
    public static IEnumerable<Caveat> Doubts(IEnumerable<LuminosityFunction[]> slices)
    {
        foreach (LuminosityFunction[] slice in slices)
        {
            var edges = SliceEdges.Of(slice[0]);
            foreach (LuminosityFunction function in slice.Where(function => !AreSame(SliceEdges.Of(function), edges)))
            {
                double share = SharedVolume(SliceEdges.Of(function), edges);
                yield return new Caveat(
                    "SlicesMatched",
                    Inv($"{function} is taken as the slice {edges}, with which it shares {share:0%} of its volume. ")
                        + "Fit-ModifiedSchechter -Evolving takes each slice at its own redshift."
                );
            }
        }
    }

    /// <summary>The volume in both slices over that in either, which hardly depends on the cosmology.</summary>
    private static double SharedVolume(SliceEdges first, SliceEdges second)
    {
        if (first == second)
        {
            return 1;
        }

        static double Within(double z) => Cosmology.Default.ComovingVolumeMpc3(z);
        if (Math.Min(first.ZMax, second.ZMax) <= Math.Max(first.ZMin, second.ZMin))
        {
            return 0;
        }

        double both = Within(Math.Min(first.ZMax, second.ZMax)) - Within(Math.Max(first.ZMin, second.ZMin));
        double either = Within(Math.Max(first.ZMax, second.ZMax)) - Within(Math.Min(first.ZMin, second.ZMin));
        return both / either;
    }
}
