using System.Collections.ObjectModel;
using StackLf.Foundation;

namespace StackLf;

/// <summary>What one map gave to a stack. Fluxes are Jy/beam.</summary>
public sealed class MapSummary
{
    internal MapSummary() { }

    /// <summary>The map's file, then those of its mask, its errors and its PSF if it has them.</summary>
    public ReadOnlyCollection<InputFile> Sources { get; internal init; } = [];

    public string Name => Sources.Count > 0 ? Path.GetFileName(Sources[0].Path) : "";

    /// <summary>In µm. NaN in a file of format 1, where it is the field's.</summary>
    [Since(2)]
    public double Wavelength { get; internal init; } = double.NaN;

    /// <summary>The FITS extension that held the image.</summary>
    public string Extension { get; internal init; } = "";

    /// <summary>The unit that the file was in.</summary>
    public string OriginalUnit { get; internal init; } = "";

    /// <summary>In arcseconds.</summary>
    public double BeamFwhm { get; internal init; }

    /// <summary>In square arcseconds.</summary>
    public double BeamArea { get; internal init; }

    public BackgroundMethod Background { get; internal init; }

    /// <summary>How the file's own mask was read. Null if it has none, and in files before format 3.</summary>
    [Since(3)]
    public MaskPlane? MaskPlane { get; internal init; }

    /// <summary>The sky on this map that the catalogue covers and no earlier map holds.</summary>
    public double AreaDeg2 { get; internal init; }

    /// <summary>The catalogue's galaxies that were read from this map.</summary>
    public int Count { get; internal init; }

    /// <summary>The mean at random positions, which is taken off every pixel.</summary>
    public double OffsetJy { get; internal init; }

    /// <summary>The robust scatter at random positions: instrument noise and confusion.</summary>
    public double NoiseJy { get; internal init; }

    /// <summary>The share of a source that its nearest pixel sees, on average.</summary>
    public double PixelResponse { get; internal init; }

    /// <summary>The beam in use, in words. Empty in a file of format 1.</summary>
    [Since(2)]
    public string BeamModel { get; internal init; } = "";

    /// <summary>The astrometric offset in use, given or measured: how far east of a galaxy its emission lies.</summary>
    [Since(2)]
    public double OffsetEastArcsec { get; internal init; }

    [Since(2)]
    public double OffsetNorthArcsec { get; internal init; }

    /// <summary>Of the measured offset, along either axis. NaN if the galaxies do not show it.</summary>
    [Since(2)]
    public double OffsetArcsecError { get; internal init; } = double.NaN;

    /// <summary>
    /// The rms distance by which the offset varies across the map; 0 if no variation was found. It is corrected under
    /// -CorrectAstrometry.
    /// </summary>
    [Since(3)]
    public double OffsetVariationArcsec { get; internal init; }

    /// <summary>Dust over optical half-light radius, shared by the maps of a band. 0 for point sources.</summary>
    [Since(2)]
    public double SizeRatio { get; internal init; }

    [Since(2)]
    public double SizeRatioError { get; internal init; }

    /// <summary>What uncatalogued companions add to an average galaxy's pixel. 0 unless deblended.</summary>
    [Since(2)]
    public double CompanionFluxJy { get; internal init; }

    [Since(2)]
    public double CompanionFluxJyError { get; internal init; }

    /// <summary>The standard deviation of the foreground that was taken off.</summary>
    [Since(2)]
    public double ForegroundRmsJy { get; internal init; }

    public override string ToString() => Name;
}
