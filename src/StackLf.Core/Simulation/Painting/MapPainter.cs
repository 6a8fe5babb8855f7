using StackLf.Formats;
using StackLf.Foundation;
using StackLf.Simulation.Painting.Beams;

namespace StackLf.Simulation.Painting;

/// <summary>Paints a mock's map of one band in Jy/beam: instrument noise, sources and cirrus.</summary>
internal static class MapPainter
{
    public static PixelGrid Paint(
        MockBand band,
        MockGrid grid,
        IEnumerable<MockGalaxy> galaxies,
        MockSettings settings,
        RunContext context
    )
    {
        // Wider pixels may overhang the far edges, so that every galaxy is on every map.
        var pixels = new PixelGrid(
            (int)Math.Ceiling(grid.WidthArcsec / band.PixelArcsec),
            (int)Math.Ceiling(grid.HeightArcsec / band.PixelArcsec)
        );
        new InstrumentNoise(band, grid, settings).Fill(pixels, context);

        var sources = MockSources.For(band, grid, galaxies, settings);
        ISourcePainter painter = ChoosePainter(pixels, band, hasDiscs: settings.DustSize > 0);
        int turns = TurnsFor(painter, sources);
        for (int turn = 0; turn < turns; turn++)
        {
            int[] strips = [.. Enumerable.Range(0, grid.StripCount).Where(strip => strip % turns == turn)];
            context.For(strips.Length, i => sources.PaintStrip(strips[i], painter), "Painting the map");
        }

        painter.Finish(context);
        if (settings.Cirrus > 0)
        {
            Cirrus
                .Draw(grid, settings.Seed, context)
                .AddTo(pixels, band.PixelArcsec, CirrusRms(band, settings), context);
        }

        return pixels;
    }

    /// <summary>A source of 1 Jy at the middle pixel of an empty square, which is (centre, centre).</summary>
    public static PixelGrid PaintPointSource(MockBand band, int centre, RunContext context)
    {
        int side = (2 * centre) + 1;
        var pixels = new PixelGrid(side, side);
        context.For(side, row => pixels.Row(row).Clear());

        ISourcePainter painter = ChoosePainter(pixels, band, hasDiscs: false);
        painter.Paint(centre, centre, fluxJy: 1, radiusArcsec: 0);
        painter.Finish(context);
        return pixels;
    }

    /// <summary>In Jy/beam, which is a surface brightness times the beam's area.</summary>
    private static double CirrusRms(MockBand band, MockSettings settings)
    {
        MockBeam beam = band.Profile is null ? MockBeam.Gaussian : MockBeam.Spire;
        double areaRatio = band.BeamAreaArcsec2 / MockBand.At250(beam).BeamAreaArcsec2;
        return settings.Cirrus * MockSpectra.CirrusColor(band.Wavelength) * areaRatio;
    }

    private static ISourcePainter ChoosePainter(PixelGrid pixels, MockBand band, bool hasDiscs)
    {
        if (band.Profile is null && !hasDiscs)
        {
            return new GaussianPainter(pixels, band);
        }

        return ProfilePainter.For(pixels, band, hasDiscs ? MockGalaxy.LargestDustRadius : 0);
    }

    /// <summary>A strip's sources spill over its edges, so strips that could touch one pixel take turns.</summary>
    private static int TurnsFor(ISourcePainter painter, MockSources sources)
    {
        double spill = painter.ReachArcsec + sources.LargestNorthArcsec;
        return 1 + (int)Math.Ceiling(2 * spill / MockGrid.StripArcsec);
    }
}
