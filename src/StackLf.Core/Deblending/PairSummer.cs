using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using StackLf.ForwardModel.Response;
using StackLf.ForwardModel.Response.Discs;
using StackLf.Numerics;
using StackLf.Photometry.Sizes;

namespace StackLf.Deblending;

/// <summary>Sums over the pairs of neighbours on one map, for <see cref="LayerSolver"/>.</summary>
/// <remarks>
/// What it needs of each galaxy is copied into the sources' order, so that memory is read in sequence.
/// </remarks>
internal sealed class PairSummer
{
    private const int Lanes = 16;

    private readonly MapSources _sources;
    private readonly PixelBeam _beam;
    private readonly DiscProfiles _profiles;
    private readonly int _layerCount;

    // Per source.
    private readonly int[] _layers;
    private readonly float[] _light;
    private readonly DiscSize[] _sizes;

    // Per source, with room for a last vector: its nearest pixel, or NaN if that is not stacked on this map.
    private readonly float[] _x;
    private readonly float[] _y;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public PairSummer(MapSources sources, PixelBeam beam, int map, CatalogLayers layers, GalaxyDiscs discs)
    {
        _sources = sources;
        _beam = beam;
        _profiles = discs.OnMaps[map].Profiles;
        _layerCount = layers.Count;
        _layers = Rows.Pick(layers.LayerOf, sources.CatalogRows);
        _light = Rows.Pick(layers.Light, sources.CatalogRows);
        _sizes = Rows.Pick(discs.Sizes, sources.CatalogRows);
        _x = new float[sources.All.Length + Lanes];
        _y = new float[_x.Length];
        for (int i = 0; i < sources.All.Length; i++)
        {
            bool isLeftOut = layers.IsLeftOut[sources.CatalogRows[i]];
            _light[i] = isLeftOut ? 0 : _light[i];
            _x[i] = sources.All[i].IsRead && !isLeftOut ? sources.All[i].X : float.NaN;
            _y[i] = sources.All[i].Y;
        }
    }

    /// <summary>Column b, row a: the light of some sources of layer b that the pixels of layer a see.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] LightSeen(int start, int end)
    {
        var seen = new double[_layerCount * _layerCount];
        Span<float> distancesSquared = stackalloc float[Lanes];
        for (int shining = start; shining < end; shining++)
        {
            MapSource source = _sources.All[shining];
            RadialProfile profile = _profiles[_sizes[shining].Nearest];
            var edgeSquared = Vector512.Create(profile.EdgeArcsec * profile.EdgeArcsec);
            int reach = (int)((profile.ReachArcsec * _beam.PixelsPerArcsec) + 0.5);
            Span<double> column = seen.AsSpan(_layers[shining] * _layerCount, _layerCount);
            int lastRow = _sources.CellRowOf(source.Y + reach);
            for (int cellRow = _sources.CellRowOf(source.Y - reach); cellRow <= lastRow; cellRow++)
            {
                (int first, int beyond) = _sources.InCellRow(cellRow, source.X - reach, source.X + reach);
                for (; first < beyond; first += Lanes)
                {
                    // Most of the galaxies in these cells are out of reach, which is found for sixteen at a time.
                    Vector512<float> sixteen = DistancesSquared(source, first);
                    ulong isNear = Vector512.LessThan(sixteen, edgeSquared).ExtractMostSignificantBits();
                    isNear &= (1UL << Math.Min(Lanes, beyond - first)) - 1;
                    sixteen.CopyTo(distancesSquared);
                    for (; isNear != 0; isNear &= isNear - 1)
                    {
                        int lane = (int)ulong.TrailingZeroCount(isNear);
                        column[_layers[first + lane]] += profile.Roughly(distancesSquared[lane]) * _light[shining];
                    }
                }
            }
        }

        return seen;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector512<float> DistancesSquared(MapSource source, int first) =>
        _beam.Metric.DistancesSquared(
            Vector512.Create(_x, first) - Vector512.Create<float>(source.X) - Vector512.Create(source.Dx),
            Vector512.Create(_y, first) - Vector512.Create<float>(source.Y) - Vector512.Create(source.Dy)
        );
}
