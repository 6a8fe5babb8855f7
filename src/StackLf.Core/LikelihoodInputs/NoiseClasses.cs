using System.Runtime.CompilerServices;
using StackLf.ForwardModel.Noise;
using StackLf.Foundation;
using StackLf.Numerics;
using StackLf.Photometry;

namespace StackLf.LikelihoodInputs;

/// <summary>
/// Sorts the random positions by the depth of their sky and, when deblending, by what neighbours are expected to add.
/// A galaxy is then compared with empty sky that is as crowded as its own, so the scatter of its neighbours' real
/// fluxes about their expected ones is part of its noise and needs no model.
/// </summary>
internal sealed class NoiseClasses
{
    private const int FewestPositionsInClass = 1500;

    /// <summary>A depth is to be split by crowding, so it needs several classes' worth.</summary>
    private const int FewestPositionsInDepth = 4 * FewestPositionsInClass;

    /// <summary>The unit of flux on a map without noise.</summary>
    private const double LeastNoiseJy = 1e-5;

    private readonly PixelPhotometry _photometry;
    private readonly SkyDepths _depths;

    /// <summary>By depth and crowding level: the fluxes at random positions.</summary>
    private readonly double[][][] _histograms;

    private readonly byte[][] _classOfLevel = new byte[SkyDepths.Most][];
    private readonly List<double> _table = [];

    private NoiseClasses(PixelPhotometry photometry, double noiseJy, SkyDepths depths, double[][][] histograms)
    {
        _photometry = photometry;
        _depths = depths;
        _histograms = histograms;
        NoiseJy = noiseJy;
    }

    /// <summary>The noise of the deepest map, which is the unit of flux.</summary>
    public double NoiseJy { get; }

    /// <summary>The table of <see cref="NoiseDistributions"/>.</summary>
    public double[] Table => [.. _table];

    private static int Levels => SkyCounter.Levels;

    public static NoiseClasses Measure(PixelPhotometry photometry, RunContext context)
    {
        photometry = photometry.WithErrors(context);
        double[] levels = [.. photometry.Maps.Select((_, map) => NoiseLevel.Of(photometry.Noise(map, context)))];
        double noiseJy = levels.Where(level => level > 0).DefaultIfEmpty(LeastNoiseJy).Min();
        var depthsOfSky = SkyDepths.Of(photometry, levels);
        double[][][] histograms = new SkyCounter(photometry, depthsOfSky, noiseJy).Count(context);
        var classes = new NoiseClasses(photometry, noiseJy, depthsOfSky, histograms);

        int depths = classes.JoinDepths();
        context.Verbose(
            $"'{photometry.Selection.Catalog.Name}': the noise has {Counted(depths, "depth", "depths")} and "
                + $"{Counted(classes._table.Count / NoiseDistributions.Points, "class", "classes")} in all."
        );
        return classes;
    }

    /// <summary>The class of a galaxy that is on a map.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public byte Of(int row)
    {
        int depth = _depths.DepthOfBlock[_photometry.Galaxies.MapOf[row]][_photometry.Galaxies.BlockOf[row]];
        return _classOfLevel[depth][SkyCounter.LevelOf((float)(_photometry.CrowdingOf(row) / NoiseJy))];
    }

    private static double PositionsIn(double[][] histograms) => histograms.Sum(histogram => histogram.Sum());

    /// <summary>
    /// Joins depths until each has enough positions, gives each its classes, and returns their number.
    /// </summary>
    private int JoinDepths()
    {
        int groups = 0;
        int first = 0;
        for (int depth = 0; depth < SkyDepths.Most; depth++)
        {
            double[][][] joined = _histograms[first..(depth + 1)];
            double remaining = _histograms.Skip(depth + 1).Sum(PositionsIn);
            bool isFull = joined.Sum(PositionsIn) >= FewestPositionsInDepth && remaining >= FewestPositionsInDepth;
            if (isFull || depth == SkyDepths.Most - 1)
            {
                double[] Total(int level) => LaneSums.Total(joined.Select(ofDepth => ofDepth[level]));
                byte[] classes = AddClasses([.. Enumerable.Range(0, Levels).Select(Total)]);
                _classOfLevel.AsSpan(first..(depth + 1)).Fill(classes);
                first = depth + 1;
                groups++;
            }
        }

        return groups;
    }

    /// <summary>Joins crowding levels until each class has enough positions, and returns each level's class.</summary>
    private byte[] AddClasses(double[][] histograms)
    {
        var classOfLevel = new byte[histograms.Length];
        var joined = new double[NoiseDistributions.Points];
        for (int level = 0; level < histograms.Length; level++)
        {
            classOfLevel[level] = (byte)(_table.Count / NoiseDistributions.Points);
            joined = [.. joined.Zip(histograms[level], (a, b) => a + b)];
            double remaining = histograms.Skip(level + 1).Sum(histogram => histogram.Sum());
            bool isFull = joined.Sum() >= FewestPositionsInClass && remaining >= FewestPositionsInClass;
            if (isFull || level == histograms.Length - 1)
            {
                _table.AddRange(NoiseDistributions.Cumulate(joined));
                joined = new double[NoiseDistributions.Points];
            }
        }

        return classOfLevel;
    }
}
