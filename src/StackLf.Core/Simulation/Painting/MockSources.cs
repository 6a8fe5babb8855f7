using StackLf.Randomness;
using StackLf.Simulation.Painting.Beams;

namespace StackLf.Simulation.Painting;

/// <summary>Everything that shines in one band: the galaxies, and the background that makes the confusion.</summary>
internal sealed class MockSources
{
    // Distant dusty galaxies, log-normal about 2.2 mJy at 250 µm, give SPIRE's confusion noise of some 6 mJy.
    private const double BackgroundMedianJy = 0.0022;
    private const double BackgroundScatterDex = 0.45;

    private readonly MockBand _band;
    private readonly MockGrid _grid;
    private readonly MockSettings _settings;
    private readonly List<Galaxy>[] _galaxiesByStrip;
    private readonly MapFrame _frame;

    private MockSources(
        MockBand band,
        MockGrid grid,
        MockSettings settings,
        List<Galaxy>[] galaxiesByStrip,
        MapFrame frame
    )
    {
        _band = band;
        _grid = grid;
        _settings = settings;
        _galaxiesByStrip = galaxiesByStrip;
        _frame = frame;
    }

    /// <summary>How far north or south of its true place a source may be painted.</summary>
    public double LargestNorthArcsec => _frame.Tiles.LargestNorthArcsec;

    /// <summary>Group members stray from the strip that drew them, so sources are sorted by where they fell.</summary>
    public static MockSources For(MockBand band, MockGrid grid, IEnumerable<MockGalaxy> galaxies, MockSettings settings)
    {
        List<Galaxy>[] byStrip = [.. Enumerable.Range(0, grid.StripCount).Select(_ => new List<Galaxy>())];
        foreach (MockGalaxy galaxy in galaxies)
        {
            var source = new Galaxy((float)galaxy.X, (float)galaxy.Y, (float)band.FluxJy(galaxy), galaxy.DustRadius);
            byStrip[grid.StripAt(galaxy.Y)].Add(source);
        }

        if (settings.BrightSource > 0)
        {
            double fluxJy = settings.BrightSource * MockSpectra.LocalGalaxyColor(band.Wavelength);
            var source = new Galaxy((grid.Width - 1) / 2f, (grid.Height - 1) / 2f, (float)fluxJy, RadiusArcsec: 0);
            byStrip[grid.StripAt(source.Y)].Add(source);
        }

        return new MockSources(band, grid, settings, byStrip, new MapFrame(band, new MockTiles(grid, settings)));
    }

    public void PaintStrip(int strip, ISourcePainter painter)
    {
        foreach (Galaxy galaxy in _galaxiesByStrip[strip])
        {
            (double x, double y) = _frame.OnMap(galaxy.X, galaxy.Y);
            painter.Paint(x, y, galaxy.FluxJy, galaxy.RadiusArcsec);
        }

        PaintBackground(strip, painter);
    }

    /// <summary>Every band makes the same draws, and so sees the same sources.</summary>
    private void PaintBackground(int strip, ISourcePainter painter)
    {
        var random = new RandomStream(_settings.Seed, "mock background", strip);
        var redshifts = new RandomStream(_settings.Seed, "mock background redshifts", strip);
        int backgroundSources = random.Poisson(_settings.BackgroundDensity * _grid.StripAreaDeg2(strip));
        for (int i = 0; i < backgroundSources; i++)
        {
            var position = _grid.DrawPosition(strip, random);
            double fluxAt250 = BackgroundMedianJy * double.Exp10(BackgroundScatterDex * random.Normal());
            double fluxJy = fluxAt250 * MockSpectra.DrawBackgroundColor(_band.Wavelength, redshifts);
            (double x, double y) = _frame.OnMap(position.X, position.Y);
            painter.Paint(x, y, fluxJy, radiusArcsec: 0);
        }
    }

    private readonly record struct Galaxy(float X, float Y, float FluxJy, float RadiusArcsec);

    /// <summary>From the mock's grid to where a band's map, with its astrometric offsets, shows a source.</summary>
    private readonly record struct MapFrame(MockBand Band, MockTiles Tiles)
    {
        public (double X, double Y) OnMap(double gridX, double gridY)
        {
            // Both grids start at the field's corner, half a pixel before their first centre.
            double scale = MockGrid.PixelArcsec / Band.PixelArcsec;
            double shift = (scale - 1) / 2;

            // East is toward lower x.
            var offset = Tiles.OffsetAt(gridX, gridY);
            double shiftX = shift - (offset.East / Band.PixelArcsec);
            double shiftY = shift + (offset.North / Band.PixelArcsec);
            return ((scale * gridX) + shiftX, (scale * gridY) + shiftY);
        }
    }
}
