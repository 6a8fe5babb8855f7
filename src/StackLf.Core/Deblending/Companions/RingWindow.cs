using System.Runtime.CompilerServices;
using StackLf.Footprints.Hidden;
using StackLf.Formats;

namespace StackLf.Deblending.Companions;

/// <summary>
/// A copy of one tile of a map and of its model, with a margin for the rings. It stays in the processor's cache while
/// the tile's galaxies are read, which rows as long as the map's would not.
/// </summary>
internal sealed class RingWindow
{
    private readonly int _margin;
    private readonly int _side;
    private readonly float[] _pixels;
    private readonly float[] _model;

    /// <summary>By ring: the places of its pixels, from that of its centre.</summary>
    private readonly int[][] _offsets;

    private int _left;
    private int _top;

    public RingWindow(RingPattern pattern, int tileSide)
    {
        _margin = pattern.Reach;
        _side = tileSide + (2 * _margin);
        _pixels = new float[_side * _side];
        _model = new float[_side * _side];
        _offsets = Array.ConvertAll(pattern.Offsets, ring => Array.ConvertAll(ring, at => (at.Y * _side) + at.X));
    }

    /// <summary>Takes the tile whose first pixel is (left, top), as far as it and its margin are on the map.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(ClearSky sky, PixelGrid model, int left, int top)
    {
        PixelGrid pixels = sky.Map.Map.Pixels;
        _left = Math.Max(0, left - _margin);
        _top = Math.Max(0, top - _margin);
        int width = Math.Min(_side, pixels.Width - _left);
        for (int row = 0; row < Math.Min(_side, pixels.Height - _top); row++)
        {
            pixels.Row(_top + row).Slice(_left, width).CopyTo(_pixels.AsSpan(row * _side));
            model.Row(_top + row).Slice(_left, width).CopyTo(_model.AsSpan(row * _side));
            sky.BlankHidden(_pixels.AsSpan(row * _side, width), _left, _top + row);
        }
    }

    /// <summary>For a source whose rings are on the map. NaN if no pixel of the ring has data.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double Residual, double Model) MeanInRing(MapSource source, int ring)
    {
        float[] pixels = _pixels;
        float[] model = _model;
        int centre = ((source.Y - _top) * _side) + source.X - _left;
        float pixelSum = 0;
        float modelSum = 0;
        int count = 0;
        foreach (int offset in _offsets[ring])
        {
            float pixel = pixels[centre + offset];
            if (!float.IsNaN(pixel))
            {
                pixelSum += pixel;
                modelSum += model[centre + offset];
                count++;
            }
        }

        return ((pixelSum - modelSum) / count, modelSum / count);
    }
}
