using StackLf.Randomness;
using StackLf.Sky;

namespace StackLf.Simulation.Painting;

/// <summary>
/// The astrometric offsets of a mosaic, in arcseconds east and north. Square tiles start at the field's corner, and
/// each has the map's offset plus a Gaussian one of its own, which is the same in every band.
/// </summary>
internal sealed class MockTiles
{
    /// <summary>A tile's own offset is held within this many times its rms.</summary>
    private const double MostSigmas = 3;

    private readonly MockGrid _grid;
    private readonly double _sidePixels;
    private readonly int _columns;
    private readonly int _rows;
    private readonly (double East, double North)[] _offsets;

    public MockTiles(MockGrid grid, MockSettings settings)
    {
        _grid = grid;
        _sidePixels = Math.Round(settings.TileDegrees / MockGrid.PixelDegrees);
        _columns = (int)Math.Ceiling(grid.Width / _sidePixels);
        _rows = (int)Math.Ceiling(grid.Height / _sidePixels);
        _offsets = new (double, double)[_columns * _rows];

        var random = new RandomStream(settings.Seed, "mock tiles");
        double Draw(double mean) =>
            mean + (settings.AstrometricScatter * Math.Clamp(random.Normal(), -MostSigmas, MostSigmas));
        for (int tile = 0; tile < _offsets.Length; tile++)
        {
            _offsets[tile] = (Draw(settings.AstrometricOffset[0]), Draw(settings.AstrometricOffset[1]));
        }
    }

    public double LargestNorthArcsec => _offsets.Max(offset => Math.Abs(offset.North));

    /// <summary>At a position on the mock's grid.</summary>
    public (double East, double North) OffsetAt(double x, double y) =>
        _offsets[(TileAlong(y, _rows) * _columns) + TileAlong(x, _columns)];

    /// <summary>A row for each tile, with the middle of its part of the field.</summary>
    public void WriteCsv(TextWriter writer, Func<double, double, SkyVector> toSky)
    {
        writer.WriteLine("ra,dec,east_arcsec,north_arcsec");
        foreach ((int tile, (double east, double north)) in _offsets.Index())
        {
            SkyVector middle = toSky(MiddleOf(tile % _columns, _grid.Width), MiddleOf(tile / _columns, _grid.Height));
            writer.WriteLine(Inv($"{middle.Ra:F7},{middle.Dec:F7},{east:F3},{north:F3}"));
        }
    }

    private int TileAlong(double coordinate, int count) =>
        Math.Clamp((int)((coordinate + 0.5) / _sidePixels), 0, count - 1);

    private double MiddleOf(int tile, int fieldPixels) =>
        (((tile * _sidePixels) + Math.Min((tile + 1) * _sidePixels, fieldPixels)) / 2) - 0.5;
}
