using StackLf.Formats;
using StackLf.Foundation;
using StackLf.Randomness;
using StackLf.Sky;

namespace StackLf.Simulation.Painting;

/// <summary>White noise, whose level differs between slanted strips, as it does where scans overlap.</summary>
internal sealed class InstrumentNoise(MockBand band, MockGrid grid, MockSettings settings)
{
    private const double WidestStripArcsec = 0.5 * SkyVector.ArcsecPerDegree;

    /// <summary>A strip's edge moves this far in x for each step in y.</summary>
    private const double Slant = 0.4;

    /// <summary>The noise of successive strips is Noise × DepthContrast to these powers, over and over.</summary>
    private static readonly double[] ContrastPowers = [0, -0.5, 0, 0.5, -0.25];

    private readonly double[] _levels = Array.ConvertAll(ContrastPowers, power =>
        settings.Noise * Math.Pow(settings.DepthContrast, power)
    );

    /// <summary>Narrower on a small map, so that it too has every depth.</summary>
    private readonly double _stripArcsec = Math.Min(WidestStripArcsec, grid.WidthArcsec / ContrastPowers.Length);

    public void Fill(PixelGrid pixels, RunContext context) =>
        context.ForBlocks(pixels.Height, MockGrid.RowsPerStrip, (firstRow, endRow) =>
        {
            var random = new RandomStream(settings.Seed, band.NoiseStream, firstRow / MockGrid.RowsPerStrip);
            bool isEven = !settings.HasErrorPlane;
            for (int y = firstRow; y < endRow; y++)
            {
                Span<float> row = pixels.Row(y);
                for (int x = 0; x < row.Length; x++)
                {
                    double level = isEven ? settings.Noise : LevelAt(x, y);
                    row[x] = (float)(level * random.Normal());
                }
            }
        });

    /// <summary>Each pixel's noise in Jy/beam, after any filter; NaN where the map has no data.</summary>
    public PixelGrid ErrorsOf(MockMap map)
    {
        PixelGrid pixels = map.Pixels;
        double gain = map.Filter?.NoiseGain ?? 1;
        var errors = new PixelGrid(pixels.Width, pixels.Height);
        for (int y = 0; y < pixels.Height; y++)
        {
            for (int x = 0; x < pixels.Width; x++)
            {
                errors[x, y] = float.IsNaN(pixels[x, y]) ? float.NaN : (float)(gain * LevelAt(x, y));
            }
        }

        return errors;
    }

    private double LevelAt(int x, int y)
    {
        double across = band.ArcsecFromEdge(x) + (Slant * band.ArcsecFromEdge(y));
        return _levels[(int)(across / _stripArcsec) % _levels.Length];
    }
}
