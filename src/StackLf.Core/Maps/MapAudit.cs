using StackLf.Formats;
using StackLf.Numerics;
using StackLf.Sky;

namespace StackLf.Maps;

/// <summary>Looks at a map in Jy/beam for signs that its unit, beam or WCS was misread.</summary>
internal static class MapAudit
{
    // Confusion alone gives SPIRE maps 5 mJy/beam, and the shallowest have some 30.
    // These limits lie well beyond both, but within the factor 1000 of a mistaken prefix.
    private const double LowestNoiseJy = 2e-4;
    private const double HighestNoiseJy = 0.5;
    private const int FewestPixelsForNoise = 100;

    /// <summary>A unit per pixel is doubted where a pixel's area strays from the nominal by more than this.</summary>
    private const double PixelAreaTolerance = 0.02;

    /// <summary>The doubts about a map. Throws if it has no data at all.</summary>
    public static IEnumerable<Caveat> Run(string path, PixelGrid pixels, Wcs wcs, Band band, FluxUnit unit)
    {
        RequireData(path, pixels);
        Caveat?[] doubts = [CheckNoise(path, pixels), CheckSampling(path, wcs, band), CheckPixelArea(path, wcs, unit)];
        return doubts.OfType<Caveat>();
    }

    private static void RequireData(string path, PixelGrid pixels)
    {
        bool hasData = Enumerable.Range(0, pixels.Height).Any(y => LaneSums.Valid(pixels.Row(y)).Count > 0);
        if (!hasData)
        {
            throw StackLfException.InFile(
                ErrorKind.NoData,
                path,
                "No pixel holds data: all are NaN, zero-filled, unobserved or masked.",
                "Check -Extension and -MaskPlane. A -Mask file has 1 for good pixels."
            );
        }
    }

    private static Caveat? CheckNoise(string path, PixelGrid pixels)
    {
        double[] sample = pixels.SortedSample();
        if (sample.Length < FewestPixelsForNoise)
        {
            return null;
        }

        // A simulation without noise has no scatter at all, and is not doubted.
        double scatter = Statistics.SortedSpread(sample);
        bool isImplausible = scatter is (> 0 and < LowestNoiseJy) or > HighestNoiseJy;
        if (!isImplausible)
        {
            return null;
        }

        string message =
            Inv($"'{path}': its pixels scatter by {scatter:G2} Jy/beam, where SPIRE maps show about 0.01. ")
            + "Check the unit, and override it with Import-SkyMap -Unit.";
        return new Caveat("ImplausibleNoise", message);
    }

    private static Caveat? CheckSampling(string path, Wcs wcs, Band band)
    {
        double pixelArcsec = Math.Sqrt(wcs.PixelArcsec2);
        if (pixelArcsec <= band.FwhmArcsec)
        {
            return null;
        }

        string message =
            Inv($"'{path}': its {pixelArcsec:0.#} arcsec pixels are wider than the {band.FwhmArcsec:0.#} arcsec beam, ")
            + "so the nearest pixel is a poor measure of a source. Check the WCS and -BeamFwhm.";
        return new Caveat("CoarsePixels", message);
    }

    private static Caveat? CheckPixelArea(string path, Wcs wcs, FluxUnit unit)
    {
        double cornerArcsec2 = wcs.PixelDeg2(0, 0) * SkyVector.ArcsecPerDegree * SkyVector.ArcsecPerDegree;
        double change = Math.Abs((cornerArcsec2 / wcs.PixelArcsec2) - 1);
        if (unit.Per != SolidAngle.Pixel || change <= PixelAreaTolerance)
        {
            return null;
        }

        string message =
            $"'{path}': the unit is per pixel, and the projection changes a pixel's area "
            + Inv($"by {100 * change:0}% at the map's corner. ")
            + "The header's nominal area is used; prefer the map in Jy/beam or MJy/sr.";
        return new Caveat("PixelAreaVaries", message);
    }
}
