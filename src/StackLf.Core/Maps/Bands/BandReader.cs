using StackLf.Formats.Fits;
using StackLf.Maps.Beams;

namespace StackLf.Maps.Bands;

/// <summary>
/// Settles a map's wavelength and beam: from the user's options and PSF, else from its headers, else from SPIRE's.
/// </summary>
/// <param name="headers">The image's header, then the primary one.</param>
internal sealed class BandReader(FitsHeader[] headers, MapOptions options, double pixelArcsec)
{
    /// <summary>The band of Wang et al. 2016, in µm.</summary>
    private const double DefaultWavelength = 250;

    /// <summary>A PSF whose area is further than this share from SPIRE's may not be SPIRE's beam.</summary>
    private const double AreaTolerance = 0.1;

    private const string MockOrigin = "StackLf mock survey";

    private const string BeamWayOut =
        "Give Import-SkyMap -Psf. For a Gaussian, give -BeamFwhm, and -BeamArea unless the map is per beam.";

    private readonly BeamCards _cards = new(headers, pixelArcsec);

    private string Path => headers[0].Path;

    public static double? WavelengthIn(FitsHeader[] headers) =>
        headers.Select(WavelengthReader.Read).FirstOrDefault(wavelength => wavelength is not null);

    /// <param name="psf">The beam measured from -Psf, if that is given.</param>
    public Band Read(FluxUnit unit, MeasuredBeam? psf, List<Caveat> caveats)
    {
        bool conversionNeedsArea = unit.Per != SolidAngle.Beam && options.BeamArea is null;
        double wavelength = options.Wavelength ?? StatedWavelength() ?? AssumeWavelength(conversionNeedsArea, caveats);
        Band? spire = SpireBand(wavelength);
        double fwhm = psf?.FwhmArcsec ?? StatedFwhm(wavelength) ?? throw NoBeam(wavelength);
        string? beamDoubt = psf is null && options.BeamFwhm is null ? DoubtAboutBeam(spire, fwhm) : null;
        if (beamDoubt is not null)
        {
            caveats.Add(new Caveat("BeamAssumed", $"'{Path}': {beamDoubt} Fluxes depend on the beam. {BeamWayOut}"));
        }

        // SPIRE's area takes in wings that no image of the beam reaches, and its pipeline converts with it.
        double? spireArea = spire is not null && spire.HasWidth(fwhm) ? spire.AreaArcsec2 : null;
        double? psfArea = psf?.Area();
        string? areaDoubt = DoubtAboutArea(fwhm, spireArea, psfArea);
        if (areaDoubt is not null && conversionNeedsArea)
        {
            caveats.Add(new Caveat("BeamAreaAssumed", $"'{Path}': {areaDoubt}"));
        }

        double area = options.BeamArea ?? spireArea ?? psfArea ?? Band.GaussianArea(fwhm);
        return new Band(spire?.Wavelength ?? wavelength, fwhm, area);
    }

    /// <summary>The beam's width in arcseconds by all but the PSF; null if nothing else tells it.</summary>
    public double? StatedFwhm(double wavelength)
    {
        double? declared = options.BeamFwhm ?? _cards.Fwhm();
        if (declared is not null)
        {
            return declared;
        }

        // Nothing makes a SPIRE map sharper, so a narrower width is that of something else.
        Band? spire = SpireBand(wavelength);
        double? other = _cards.OtherWidth()?.Arcsec;
        bool isWider = spire is not null && other > spire.FwhmArcsec && !spire.HasWidth(other.Value);
        return spire is null || isWider ? other : spire.FwhmArcsec;
    }

    /// <summary>The SPIRE band whose beam a map without a PSF has; null if its beam is a Gaussian.</summary>
    public Band? SpireBeamOf(Band band)
    {
        Band? spire = SpireBand(band.Wavelength);
        if (spire is null || options.BeamFwhm is not null || !spire.HasWidth(band.FwhmArcsec))
        {
            return null;
        }

        // Where SPIRE is named, BMAJ only restates its width. New-MockSurvey names it unless it paints a Gaussian.
        bool isMock = headers.Any(header => header.Hint("ORIGIN") == MockOrigin);
        bool declaresGaussian = isMock || _cards.Fwhm() is not null;
        return Instrument.IsSpire(headers) || !declaresGaussian ? spire : null;
    }

    /// <summary>Null if the map is of another band or instrument.</summary>
    public Band? SpireBand(double wavelength) =>
        Instrument.OtherThanSpire(headers) is null ? Band.Near(wavelength) : null;

    private double? StatedWavelength()
    {
        double? wavelength = WavelengthIn(headers);
        if (wavelength is null || Band.IsFarInfrared(wavelength.Value))
        {
            return wavelength;
        }

        throw StackLfException.InFile(
            ErrorKind.MissingInformation,
            Path,
            Inv($"The header's wavelength reads as {wavelength:G4} µm, outside the far infrared, ")
                + "so its unit is in doubt.",
            "Give it in microns with Import-SkyMap -Wavelength."
        );
    }

    private string? DoubtAboutBeam(Band? spire, double fwhm)
    {
        bool hasBmaj = _cards.Fwhm() is not null;
        (string Key, double Arcsec)? other = hasBmaj ? null : _cards.OtherWidth();
        if (spire is null)
        {
            return null;
        }

        if (other is not null && !spire.HasWidth(other.Value.Arcsec))
        {
            return Inv($"the header's {other.Value.Key} is {other.Value.Arcsec:0.#} arcsec and SPIRE's beam ")
                + Inv($"{spire.FwhmArcsec} arcsec; the wider is used.");
        }

        string? smoothing = spire.HasWidth(fwhm) ? SmoothingSigns.Find(headers) : null;
        if (smoothing is not null)
        {
            return $"the map seems to be smoothed or filtered ('{smoothing}'), "
                + Inv($"but states no new beam, so SPIRE's width of {fwhm:0.#} arcsec is used.");
        }

        string? instrument = hasBmaj ? null : Instrument.Unrecognised(headers);
        return instrument is null ? null : $"the header names '{instrument}' and no beam, so SPIRE's beam is used.";
    }

    private string? DoubtAboutArea(double fwhm, double? spireArea, double? psfArea)
    {
        if (spireArea is null && psfArea is null)
        {
            return Inv($"the {fwhm:0.#} arcsec beam is not SPIRE's own, ")
                + "so a Gaussian's area is used to convert the unit. Real beams are often 20% larger; give -BeamArea.";
        }

        bool areasDisagree = (psfArea / spireArea) is < 1 - AreaTolerance or > 1 + AreaTolerance;
        if (areasDisagree && !Instrument.IsSpire(headers))
        {
            return Inv($"SPIRE's beam area of {spireArea:0} arcsec² is used to convert the unit, ")
                + Inv($"but the PSF's is {psfArea:0}. If the map is not SPIRE's own, give -BeamArea.");
        }

        return null;
    }

    private double AssumeWavelength(bool conversionNeedsArea, List<Caveat> caveats)
    {
        string? instrument = Instrument.OtherThanSpire(headers);
        if (instrument is not null)
        {
            throw StackLfException.InFile(
                ErrorKind.MissingInformation,
                Path,
                $"The map is from {instrument}, not SPIRE, and its header names no band.",
                "Give Import-SkyMap -Wavelength, and the beam with -Psf or -BeamFwhm unless the header has BMAJ."
            );
        }

        if (conversionNeedsArea)
        {
            throw StackLfException.InFile(
                ErrorKind.MissingInformation,
                Path,
                "The header names no band, and the conversion to Jy/beam depends on its beam.",
                "Give Import-SkyMap -Wavelength (250, 350 or 500) or -BeamArea."
            );
        }

        Band? named = Band.Named(System.IO.Path.GetFileName(Path));
        double wavelength = named?.Wavelength ?? DefaultWavelength;
        string origin = named is null ? "" : " from the file's name";
        string message =
            Inv($"'{Path}': the header names no band, so {wavelength} µm is assumed{origin}. ")
            + "Set it with Import-SkyMap -Wavelength.";
        caveats.Add(new Caveat("BandAssumed", message));
        return wavelength;
    }

    private StackLfException NoBeam(double wavelength)
    {
        string? instrument = Instrument.OtherThanSpire(headers);
        string cause = instrument is null
            ? Inv($"{wavelength} µm is no SPIRE band, so its beam is unknown.")
            : $"The map is from {instrument}, not SPIRE, and its header gives no beam (BMAJ).";
        return StackLfException.InFile(ErrorKind.MissingInformation, Path, cause, BeamWayOut);
    }
}
