using System.Collections.ObjectModel;
using StackLf.Formats;
using StackLf.ForwardModel.Response;
using StackLf.Foundation;
using StackLf.Maps;
using StackLf.Numerics;
using StackLf.Sky;

namespace StackLf;

/// <summary>A far-infrared map in Jy/beam.</summary>
public sealed class SkyMap : StackLfResult
{
    /// <summary>The side of the squares over which a pixel's solid angle is taken as constant.</summary>
    internal const int Tile = 64;

    /// <summary>The steps of <see cref="Lattice"/> along each side of the image.</summary>
    private const int LatticeSteps = 16;

    private readonly IBeam? _beam;

    private double? _areaDeg2;

    internal SkyMap(PixelGrid pixels, Wcs wcs)
    {
        Pixels = pixels;
        Wcs = wcs;
    }

    public string Name => System.IO.Path.GetFileName(Path);

    public string Path => Sources.Count > 0 ? Sources[0].Path : "";

    /// <summary>The map's file, then those of its mask, its errors and its PSF if it has them.</summary>
    public ReadOnlyCollection<InputFile> Sources { get; internal init; } = [];

    public string Extension { get; internal init; } = "";

    /// <summary>The unit that the file was in.</summary>
    public string OriginalUnit { get; internal init; } = "Jy/beam";

    /// <summary>In µm.</summary>
    public double Wavelength { get; internal init; }

    /// <summary>In arcseconds.</summary>
    public double BeamFwhm { get; internal init; }

    /// <summary>In square arcseconds.</summary>
    public double BeamArea { get; internal init; }

    /// <summary>The beam that stacking and deblending use, in words.</summary>
    public string BeamModel => Beam.Name;

    /// <summary>Whether the pixels show that the map has been smoothed or filtered.</summary>
    public bool IsFiltered { get; internal init; }

    /// <summary>The share of a point source's flux that its nearest pixel holds, on average.</summary>
    public double PixelResponse => PixelBeam.Of(Wcs, Beam).MeanResponse;

    public BackgroundMethod Background { get; internal init; }

    /// <summary>How the file's own mask was read. Null if it has none.</summary>
    public MaskPlane? MaskPlane { get; internal init; }

    public int Width => Pixels.Width;

    public int Height => Pixels.Height;

    public double PixelArcsec => Math.Sqrt(Wcs.PixelArcsec2);

    public string Projection => Wcs.Projection.ToString().ToUpperInvariant();

    /// <summary>The true solid angle of the pixels that hold data.</summary>
    public double AreaDeg2 => _areaDeg2 ??= MeasureArea();

    /// <summary>The range of RA and Dec that the image spans, with or without data.</summary>
    public SkyRectangle Extent => SkyRectangle.Around(Lattice().Select(point => (point.Ra, point.Dec)));

    /// <summary>Unless it is set, a Gaussian of <see cref="BeamFwhm"/>.</summary>
    internal IBeam Beam
    {
        get => _beam ?? new GaussianBeam(BeamFwhm);
        init => _beam = value;
    }

    /// <summary>The noise of each pixel in Jy/beam, for a map that was made in memory.</summary>
    internal PixelGrid? Error { get; init; }

    internal ErrorPlane? ErrorPlane { get; init; }

    /// <summary>Null for a map that was made in memory.</summary>
    internal MapOptions? ReadWith { get; init; }

    internal PixelGrid Pixels { get; }

    internal Wcs Wcs { get; }

    /// <summary>The nearest pixel in Jy/beam; NaN off the map or where it has no data.</summary>
    public double FluxAt(double ra, double dec) =>
        Math.Abs(dec) <= 90 ? At(SkyVector.FromDegrees(ra, dec)) : double.NaN;

    public override string ToString() => Name;

    /// <summary>
    /// Measures something on the noise of each pixel. Null if the file has no error plane, or a uniform or unusable
    /// one. The plane is read now, from a file that must not have changed.
    /// </summary>
    internal T? MeasureErrors<T>(Func<ImageRows, T> measure, RunContext context)
        where T : class => Error is null ? ErrorPlane?.Measure(Pixels, measure, context) : measure(ImageRows.Of(Error));

    internal float At(SkyVector direction)
    {
        (double x, double y) = Wcs.ToPixel(direction);
        return Pixels.At(Wcs.Nearest(x), Wcs.Nearest(y));
    }

    /// <summary>The solid angle of a pixel in the middle of a tile.</summary>
    internal double TileDeg2(int left, int top)
    {
        double middleX = left + ((TileWidth(left) - 1) / 2.0);
        double middleY = top + ((TileHeight(top) - 1) / 2.0);
        return Wcs.PixelDeg2(middleX, middleY);
    }

    /// <summary>Directions on a coarse grid over the whole image, edges included, where the WCS gives any.</summary>
    internal IEnumerable<SkyVector> Lattice()
    {
        // The image begins half a pixel before the centre of its first pixel.
        const double Edge = -0.5;
        for (int row = 0; row <= LatticeSteps; row++)
        {
            for (int column = 0; column <= LatticeSteps; column++)
            {
                double x = Edge + ((double)column * Width / LatticeSteps);
                double y = Edge + ((double)row * Height / LatticeSteps);
                SkyVector direction = Wcs.ToSky(x, y);
                if (double.IsFinite(direction.Length))
                {
                    yield return direction;
                }
            }
        }
    }

    // The last tile of a row or column is cut short by the image's edge.
    private int TileWidth(int left) => Math.Min(Tile, Width - left);

    private int TileHeight(int top) => Math.Min(Tile, Height - top);

    private double MeasureArea()
    {
        double areaDeg2 = 0;
        for (int top = 0; top < Height; top += Tile)
        {
            for (int left = 0; left < Width; left += Tile)
            {
                areaDeg2 += PixelsWithData(left, top) * TileDeg2(left, top);
            }
        }

        return areaDeg2;
    }

    private int PixelsWithData(int left, int top)
    {
        int count = 0;
        for (int y = top; y < top + TileHeight(top); y++)
        {
            Span<float> row = Pixels.Row(y).Slice(left, TileWidth(left));
            count += LaneSums.Valid(row).Count;
        }

        return count;
    }
}
