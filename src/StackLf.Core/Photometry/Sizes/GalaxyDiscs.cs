using System.Runtime.CompilerServices;
using StackLf.Footprints;
using StackLf.ForwardModel.Response.Discs;
using StackLf.Foundation;

namespace StackLf.Photometry.Sizes;

/// <summary>Every galaxy as an exponential disc of dust, whose half-light radius is q times the optical one.</summary>
/// <param name="RatioSquared">q², in which a small disc's profile is linear.</param>
/// <param name="Sizes">Per catalogue row: the size of its dust disc.</param>
internal sealed record GalaxyDiscs(MapDiscs[] OnMaps, OpticalSizes Optical, Estimate RatioSquared, DiscSize[] Sizes)
{
    private const int RowsPerBlock = 1 << 14;

    /// <summary>q, with half the width of its 68% range.</summary>
    public Estimate Ratio
    {
        get
        {
            (double value, double error) = RatioSquared;
            double range = Math.Sqrt(value + error) - Math.Sqrt(Math.Max(0, value - error));
            return new Estimate(Math.Sqrt(value), range / 2);
        }
    }

    public static GalaxyDiscs Points(SurveyMap[] maps, int rows) =>
        new(MapDiscs.Of(maps, lnScatter: 0), new OpticalSizes([], AreFromCatalog: false), default, new DiscSize[rows]);

    public static GalaxyDiscs Of(SurveyMap[] maps, OpticalSizes optical, Estimate ratioSquared, RunContext context) =>
        new GalaxyDiscs(MapDiscs.Of(maps, optical.LnScatter), optical, default, []).Scaled(ratioSquared, context);

    public GalaxyDiscs Scaled(Estimate ratioSquared, RunContext context)
    {
        var sizes = new DiscSize[Optical.RadiusArcsec.Length];
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        void ScaleBlock(int start, int end)
        {
            for (int row = start; row < end; row++)
            {
                sizes[row] = SizeAt(row, ratioSquared.Value);
            }
        }

        context.ForBlocks(sizes.Length, RowsPerBlock, ScaleBlock);
        return this with { RatioSquared = ratioSquared, Sizes = sizes };
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public DiscSize SizeAt(int row, double ratioSquared) =>
        DiscSize.Of(Math.Sqrt(ratioSquared) * Optical.RadiusArcsec[row]);

    /// <summary>The tabulated profile that is nearest to a galaxy's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public RadialProfile ProfileOf(int map, int row) => OnMaps[map].Profiles[Sizes[row].Nearest];

    /// <summary>What a galaxy's nearest pixel sees on average, relative to a point source.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double MeanResponse(int map, int row) => OnMaps[map].MeanResponse(Sizes[row]);

    /// <summary>The share by which a galaxy's flux rises if q² is higher by its error.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double RelativeFluxError(int map, int row)
    {
        DiscSize larger = SizeAt(row, RatioSquared.Value + RatioSquared.Error);
        return (MeanResponse(map, row) / OnMaps[map].MeanResponse(larger)) - 1;
    }
}
