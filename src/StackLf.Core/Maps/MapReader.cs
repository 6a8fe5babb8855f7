using StackLf.Formats;
using StackLf.Formats.Fits;
using StackLf.ForwardModel.Response;
using StackLf.Foundation;
using StackLf.Maps.Beams;
using StackLf.Maps.Planes;
using StackLf.Maps.Screening;
using StackLf.Sky;

namespace StackLf.Maps;

/// <summary>
/// Makes a <see cref="SkyMap"/> of a FITS file: picks the image, settles its band and unit,
/// and blanks what was not observed.
/// </summary>
internal static class MapReader
{
    // The shortest run of zeros that counts as padding. Real sky is hardly ever exactly zero as a float,
    // but often is once it has been rounded to integers or compressed.
    private const int ShortestZeroRunInFloats = 2;
    private const int ShortestZeroRunIfQuantised = 8;

    private const string UnitWayOut =
        "Give the unit with Import-SkyMap -Unit (Jy/beam, mJy/beam, MJy/sr or Jy/pixel), and pass that map on.";

    public static SkyMap Read(string path, MapOptions options, RunContext context)
    {
        options.Validate();
        using var source = ByteSource.Open(path, context);
        List<FitsUnit> units = FitsFile.ReadUnits(source);
        FitsUnit image = MapLayout.ChooseImage(units, options.Extension);
        FitsHeader primaryHeader = units[0].Header;
        (int width, int height) = FitsImage.Size(image);
        Wcs wcs = WcsReader.Read(WcsHeader.Of(image.Header, primaryHeader), width, height);

        List<Caveat> caveats = [];
        FitsHeader[] headers = [image.Header, primaryHeader];
        (string unitText, FluxUnit unit) = ReadUnit(source.Path, headers, options);
        var beams = new BeamChooser(headers, options, unit, wcs, caveats, context);
        Band band = beams.Band;
        double toJyPerBeam = unit.ToJyPerBeam(band.AreaArcsec2, wcs.PixelArcsec2);
        context.Verbose(
            Inv($"'{source.Path}': image {image.Label}, {width} x {height} pixels, ")
                + Inv($"{band.Wavelength} µm, beam {band.FwhmArcsec:0.##} arcsec; ")
                + Inv($"'{unitText}' times {toJyPerBeam:G6} gives Jy/beam.")
        );

        PixelGrid pixels = FitsImage.Read(image, toJyPerBeam, context);
        BlankZeroFill(image, pixels, context);
        var grid = new MapGrid(width, height, wcs);
        var masker = new MapMasker(pixels, grid, caveats, context);
        ErrorPlane? errorMap = ApplyCoverage();
        MaskPlane? maskPlane = masker.ApplyOwnMasks(units, image, options.MaskPlane);
        InputFile? maskFile = options.Mask is null ? null : masker.ApplyMaskFile(options.Mask);
        InputFile?[] sources = [source.File, maskFile, errorMap?.File, beams.PsfFile];

        new PixelScreen(image, pixels, toJyPerBeam, caveats, context).Run(band.FwhmArcsec / LongestPixelSide(wcs));
        Caveat? notSky = NoiseMapCheck.Run(image, pixels, unit, isChosen: options.Extension is not null);
        if (notSky is not null)
        {
            caveats.Add(notSky);
        }

        PixelTexture texture = beams.TextureOf(pixels);
        IBeam beam = beams.Choose(texture);
        caveats.AddRange(MapAudit.Run(source.Path, pixels, wcs, band, unit));
        if (options.Background == BackgroundMethod.LocalMode)
        {
            LocalBackground.Subtract(pixels, context);
        }

        var map = new SkyMap(pixels, wcs)
        {
            Sources = [.. sources.OfType<InputFile>()],
            Extension = image.Label,
            OriginalUnit = unitText,
            Wavelength = band.Wavelength,
            BeamFwhm = band.FwhmArcsec,
            BeamArea = band.AreaArcsec2,
            Beam = beam,
            IsFiltered = texture.IsFiltered,
            ErrorPlane = errorMap ?? ErrorPlane.Find(units, image, plane => FactorOf(StatedUnit(plane))),
            MaskPlane = maskPlane,
            Background = options.Background,
            ReadWith = options,
            Raised = [.. caveats],
        };
        RequireOnSky(map, image.Header);
        context.Verbose(Inv($"'{source.Path}': {map.BeamModel}; the nearest pixel sees {map.PixelResponse:0.000}."));
        return map;

        // A plane's unit may repeat the sky's. Then -Unit corrects both.
        double FactorOf(FluxUnit? ofPlane)
        {
            bool isOwn = ofPlane is not null && ofPlane != (StatedUnit(image.Header) ?? StatedUnit(primaryHeader));
            return (isOwn ? ofPlane! : unit).ToJyPerBeam(band.AreaArcsec2, wcs.PixelArcsec2);
        }

        ErrorPlane? ApplyCoverage()
        {
            if (options.ErrorMap is null)
            {
                masker.ApplyCoverage(units, image, errorMap: null);
                return null;
            }

            var reader = new ErrorMapReader(source.Path, pixels, grid, FactorOf, context);
            using var errors = ByteSource.Open(reader.Choose(options.ErrorMap, band.Wavelength), context);
            (FitsUnit errorImage, ErrorPlane plane) = reader.Read(errors);
            masker.ApplyCoverage(units, image, errorImage);
            return plane;
        }
    }

    /// <summary>In arcseconds.</summary>
    private static double LongestPixelSide(Wcs wcs)
    {
        Matrix2 toArcsec = BeamChooser.PixelToArcsec(wcs);
        return Math.Max(double.Hypot(toArcsec.A, toArcsec.C), double.Hypot(toArcsec.B, toArcsec.D));
    }

    /// <summary>The unit as written and as understood. Where several keywords give it, they must agree.</summary>
    private static (string Text, FluxUnit Unit) ReadUnit(string path, FitsHeader[] headers, MapOptions options)
    {
        string[] spellings = options.Unit is null ? UnitsInHeader(path, headers) : [options.Unit];
        FluxUnit? unit = FluxUnit.Parse(spellings[0]);
        if (unit is null || spellings.Skip(1).Any(spelling => FluxUnit.Parse(spelling) != unit))
        {
            string listed = string.Join("' and '", spellings);
            throw StackLfException.InFile(
                ErrorKind.MissingInformation,
                path,
                $"The unit '{listed}' is not one clear flux density per beam, pixel or steradian.",
                UnitWayOut
            );
        }

        // What follows a double space is a card comment that was left inside the quotes.
        string withoutComment = spellings[0].Split("  ")[0];
        return (withoutComment, unit);
    }

    private static FluxUnit? StatedUnit(FitsHeader header) =>
        FluxUnit.HeaderKeys.Select(header.Hint).OfType<string>().Select(FluxUnit.Parse).FirstOrDefault();

    /// <summary>Every statement of the unit in the first header that has one.</summary>
    private static string[] UnitsInHeader(string path, FitsHeader[] headers)
    {
        foreach (FitsHeader header in headers)
        {
            string[] spellings = [.. FluxUnit.HeaderKeys.Select(header.Text).OfType<string>()];
            if (spellings.Length > 0)
            {
                return spellings;
            }
        }

        throw StackLfException.InFile(
            ErrorKind.MissingInformation,
            path,
            "The header gives no unit (BUNIT, QTTY____ or SIGUNIT).",
            UnitWayOut
        );
    }

    private static void BlankZeroFill(FitsUnit image, PixelGrid pixels, RunContext context)
    {
        bool holdsExactFloats = !image.IsCompressedImage && FitsFile.Bitpix(image.Header, "BITPIX") < 0;
        int shortestRun = holdsExactFloats ? ShortestZeroRunInFloats : ShortestZeroRunIfQuantised;
        long blanked = ZeroFill.Blank(pixels, shortestRun, context);
        if (blanked > 0)
        {
            context.Verbose(Inv($"'{image.Source.Path}': {blanked:N0} zero-filled pixels count as no data."));
        }
    }

    private static void RequireOnSky(SkyMap map, FitsHeader header)
    {
        if (!map.Lattice().Any())
        {
            throw header.Invalid("The WCS puts the whole image beyond the edge of its projection.");
        }
    }
}
