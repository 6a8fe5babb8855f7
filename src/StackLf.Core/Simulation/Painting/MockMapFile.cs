using StackLf.Formats;
using StackLf.Formats.Fits;
using StackLf.Foundation;
using StackLf.Sky;

namespace StackLf.Simulation.Painting;

/// <summary>A mock's FITS images: the map, and its beam.</summary>
internal static class MockMapFile
{
    private const double PsfPixelArcsec = 1;

    /// <summary>The width of the blank border round a map in the layout of HerS.</summary>
    private const int HerSMarginPixels = 50;

    private static readonly FitsCard Origin = new("ORIGIN", "StackLf mock survey");

    /// <summary>No header tells of a filter, as in the archives.</summary>
    public static void WriteMap(Stream stream, MockMap map, MockGrid grid, MockSettings settings)
    {
        var writer = new FitsWriter(stream);
        FitsCard[] header = Header(map.Band, grid, settings);
        if (settings.Layout == MockLayout.HerS)
        {
            writer.WriteEmptyPrimary(Description(map.Band, settings));
            WriteHerSPlanes(writer, map.Pixels, Errors(map, grid, settings), header);
        }
        else if (settings.Layout == MockLayout.Plain && settings.HasErrorPlane)
        {
            writer.WriteEmptyPrimary(Description(map.Band, settings));
            writer.WriteImage(map.Pixels, [new("EXTNAME", "IMAGE"), .. header]);
            writer.WriteImage(Errors(map, grid, settings), [new("EXTNAME", "ERROR"), .. header]);
        }
        else
        {
            writer.WriteImage(map.Pixels, header);
        }
    }

    /// <summary>The noise in a file of its own, under the same header as the map.</summary>
    public static void WriteErrorMap(Stream stream, MockMap map, MockGrid grid, MockSettings settings) =>
        new FitsWriter(stream).WriteImage(Errors(map, grid, settings), Header(map.Band, grid, settings));

    /// <summary>A filtered map's PSF is on the map's pixels. Any other is the beam on the sky, finely sampled.</summary>
    public static void WritePsf(Stream stream, MockMap map)
    {
        PixelGrid image = map.Filter?.Psf ?? SampleBeam(map.Band);
        double pixelArcsec = map.Filter is null ? PsfPixelArcsec : map.Band.PixelArcsec;
        FitsCard[] header =
        [
            .. DescribePixels(image.Width * pixelArcsec, image.Height * pixelArcsec, pixelArcsec),
            new("WAVELNTH", map.Band.Wavelength, "[um]"),
            Origin,
        ];
        new FitsWriter(stream).WriteImage(image, header);
    }

    /// <summary>The pixels between each edge of a map's file and the field.</summary>
    public static int Margin(MockSettings settings) => settings.Layout == MockLayout.HerS ? HerSMarginPixels : 0;

    public static Wcs ReadWcs(string mapPath, PixelGrid pixels, RunContext context)
    {
        using var map = ByteSource.Open(mapPath, context);
        FitsHeader header = FitsFile.ReadUnits(map).First(unit => unit.Header.Has("CTYPE1")).Header;
        return WcsReader.Read(header, pixels.Width, pixels.Height);
    }

    private static PixelGrid Errors(MockMap map, MockGrid grid, MockSettings settings) =>
        new InstrumentNoise(map.Band, grid, settings).ErrorsOf(map);

    /// <summary>Where there are no data, in the margin and in holes, all three planes are 0.</summary>
    private static void WriteHerSPlanes(FitsWriter writer, PixelGrid image, PixelGrid errors, FitsCard[] header)
    {
        var plane = new PixelGrid(image.Width + (2 * HerSMarginPixels), image.Height + (2 * HerSMarginPixels));
        void WritePlane(string name, Func<int, int, float> valueAt)
        {
            for (int row = 0; row < plane.Height; row++)
            {
                for (int column = 0; column < plane.Width; column++)
                {
                    (int x, int y) = (column - HerSMarginPixels, row - HerSMarginPixels);
                    plane[column, row] = float.IsNaN(image.At(x, y)) ? 0 : valueAt(x, y);
                }
            }

            writer.WriteImage(plane, [new("EXTNAME", name), .. header]);
        }

        WritePlane("image", image.At);
        WritePlane("error", errors.At);
        WritePlane("mask", (_, _) => 1);
    }

    private static PixelGrid SampleBeam(MockBand band)
    {
        int centre = (int)Math.Ceiling(band.BeamReachArcsec / PsfPixelArcsec);
        int side = (2 * centre) + 1;
        var image = new PixelGrid(side, side);
        for (int y = 0; y < side; y++)
        {
            for (int x = 0; x < side; x++)
            {
                image[x, y] = (float)band.Beam(PsfPixelArcsec * double.Hypot(x - centre, y - centre));
            }
        }

        return image;
    }

    private static FitsCard[] Header(MockBand band, MockGrid grid, MockSettings settings) =>
        [.. DescribeSky(band, grid, settings), new("BUNIT", "Jy/beam"), .. Description(band, settings)];

    private static FitsCard[] Description(MockBand band, MockSettings settings) =>
        [.. DescribeBand(band), Origin, new("SEED", settings.Seed)];

    /// <summary>The projection is zenithal equal-area, so galaxies spread evenly in pixels are so on the sky.</summary>
    private static FitsCard[] DescribeSky(MockBand band, MockGrid grid, MockSettings settings)
    {
        double marginsArcsec = 2 * Margin(settings) * band.PixelArcsec;
        return
        [
            new("CTYPE1", "RA---ZEA"),
            new("CTYPE2", "DEC--ZEA"),
            new("CRVAL1", SkyVector.Wrap(settings.Center[0])),
            new("CRVAL2", settings.Center[1]),
            .. DescribePixels(grid.WidthArcsec + marginsArcsec, grid.HeightArcsec + marginsArcsec, band.PixelArcsec),
            new("RADESYS", "ICRS"),
        ];
    }

    /// <summary>The reference point is the middle of the field, which need not be a whole number of pixels.</summary>
    private static FitsCard[] DescribePixels(double widthArcsec, double heightArcsec, double pixelArcsec) =>
        [
            new("CRPIX1", ((widthArcsec / pixelArcsec) + 1) / 2),
            new("CRPIX2", ((heightArcsec / pixelArcsec) + 1) / 2),
            new("CDELT1", -pixelArcsec / SkyVector.ArcsecPerDegree),
            new("CDELT2", pixelArcsec / SkyVector.ArcsecPerDegree),
        ];

    private static FitsCard[] DescribeBand(MockBand band)
    {
        var wavelength = new FitsCard("WAVELNTH", band.Wavelength, "[um]");
        if (band.Profile is not null)
        {
            return [wavelength, new("TELESCOP", "Herschel"), new("INSTRUME", "SPIRE")];
        }

        double fwhmDegrees = band.FwhmArcsec / SkyVector.ArcsecPerDegree;
        return [wavelength, new("BMAJ", fwhmDegrees, "[deg]"), new("BMIN", fwhmDegrees, "[deg]")];
    }
}
