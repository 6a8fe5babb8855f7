using StackLf.Formats;
using StackLf.Foundation;
using StackLf.Numerics;
using StackLf.Simulation.Painting;
using StackLf.Simulation.Population;

namespace StackLf.Simulation;

/// <summary>The galaxies of a mock and its maps.</summary>
/// <param name="Maps">By wavelength from 250 µm up, each with a mean of zero.</param>
/// <param name="GalaxiesByStrip">Every galaxy, however faint, under the strip that drew it.</param>
/// <param name="PixelsWithData">How many of the 250 µm map are not NaN.</param>
internal sealed record MockSky(MockGrid Grid, MockMap[] Maps, List<MockGalaxy>[] GalaxiesByStrip, long PixelsWithData)
{
    /// <summary>Distances are tabulated up to this redshift, well beyond the farthest galaxy.</summary>
    public const double TabulatedRedshift = 1;

    /// <summary>Those of the 250 µm map, in which positions and the area are counted.</summary>
    public PixelGrid Pixels => Maps[0].Pixels;

    public IEnumerable<MockGalaxy> Galaxies => GalaxiesByStrip.SelectMany(strip => strip);

    public static MockSky Simulate(MockSettings settings, MockPopulation population, RunContext context)
    {
        var grid = MockGrid.For(settings);
        var galaxies = new List<MockGalaxy>[grid.StripCount];
        context.For(
            grid.StripCount,
            strip => galaxies[strip] = GalaxyPlacer.Populate(grid, strip, population, settings),
            "Drawing galaxies"
        );

        MockMap Paint(double wavelength)
        {
            var band = MockBand.At(wavelength, settings.Beam);
            PixelGrid pixels = MapPainter.Paint(band, grid, galaxies.SelectMany(strip => strip), settings, context);
            if (settings.Filter == MockFilter.None)
            {
                return new MockMap(band, pixels);
            }

            SubtractMean(pixels, context);
            var filter = MapFilter.For(band, settings.Filter, context);
            return new MockMap(band, filter.Apply(pixels, context), filter);
        }

        MockMap[] maps = [.. settings.Wavelengths.Select(Paint)];
        if (settings.Holes)
        {
            CutHoles(maps, settings.Seed);
        }

        long[] pixelsWithData = Array.ConvertAll(maps, map => SubtractMean(map.Pixels, context));
        return new MockSky(grid, maps, galaxies, pixelsWithData[0]);
    }

    private static void CutHoles(MockMap[] maps, int seed)
    {
        PixelGrid at250 = maps[0].Pixels;
        MockHoles.Cut(at250, seed);
        foreach (MockMap map in maps.Skip(1))
        {
            MockHoles.Copy(at250, map);
        }
    }

    /// <summary>
    /// SPIRE measures no absolute level, so its maps come with their mean taken off. Returns how many pixels have data.
    /// </summary>
    private static long SubtractMean(PixelGrid pixels, RunContext context)
    {
        var valid = SumValidPixels(pixels);
        Subtract(pixels, (float)(valid.Sum / valid.Count), context);
        return valid.Count;
    }

    private static (long Count, double Sum) SumValidPixels(PixelGrid pixels)
    {
        long count = 0;
        double sum = 0;
        for (int row = 0; row < pixels.Height; row++)
        {
            var inRow = LaneSums.Valid(pixels.Row(row));
            count += inRow.Count;
            sum += inRow.Sum;
        }

        return (count, sum);
    }

    private static void Subtract(PixelGrid pixels, float level, RunContext context) => context.For(pixels.Height, row =>
        {
            foreach (ref float pixel in pixels.Row(row))
            {
                pixel -= level;
            }
        });
}
