using StackLf.Formats;
using StackLf.Formats.Fits;
using StackLf.ForwardModel.Response;
using StackLf.Foundation;
using StackLf.Maps.Bands;
using StackLf.Maps.Screening;
using StackLf.Sky;

namespace StackLf.Maps.Beams;

/// <summary>
/// Settles a map's beam in two steps. The headers and the PSF give the band, which is needed to read the pixels.
/// The pixels then show whether the map has been filtered, and so whether that beam can be its own.
/// </summary>
internal sealed class BeamChooser
{
    /// <summary>Images of SPIRE's unfiltered beams are up to 3% wider than the nominal width.</summary>
    private const double WidestPlainBeam = 1.06;

    /// <summary>
    /// A PSF is too wide for a map whose noise has less than this share of the smoothness that the widening implies.
    /// Kernels of other shapes than a Gaussian need the room.
    /// </summary>
    private const double LeastSmoothnessShare = 0.5;

    private readonly FitsHeader[] _headers;
    private readonly MapOptions _options;
    private readonly FluxUnit _unit;
    private readonly Wcs _wcs;
    private readonly List<Caveat> _caveats;
    private readonly BandReader _reader;
    private readonly MeasuredBeam? _psf;

    /// <param name="headers">The image's header, then the primary one.</param>
    public BeamChooser(
        FitsHeader[] headers,
        MapOptions options,
        FluxUnit unit,
        Wcs wcs,
        List<Caveat> caveats,
        RunContext context
    )
    {
        (_headers, _options, _unit, _wcs, _caveats) = (headers, options, unit, wcs, caveats);
        _psf = options.Psf is null ? null : MeasuredBeam.Of(PsfImage.Read(options.Psf, PixelToArcsec(wcs), context));
        _reader = new BandReader(headers, options, PixelArcsec);
        Band = _reader.Read(unit, _psf, caveats);
        if (_psf is not null)
        {
            AuditOf(_psf, isFiltered: false).RequireBeam();
            context.Verbose(_psf.Describe());
        }
    }

    public Band Band { get; }

    public InputFile? PsfFile => _psf?.Image.File;

    private double PixelArcsec => Math.Sqrt(_wcs.PixelArcsec2);

    /// <summary>The width before any filter, in arcseconds; null unless the band is SPIRE's.</summary>
    private double? PlainFwhm => _reader.SpireBand(Band.Wavelength)?.FwhmArcsec;

    /// <summary>
    /// Whether the beam that was given or assumed is the instrument's own, which no filter has changed.
    /// </summary>
    private bool IsPlain => _psf?.HasNegativeRing != true && Band.FwhmArcsec < WidestPlainBeam * PlainFwhm;

    public static Matrix2 PixelToArcsec(Wcs wcs)
    {
        const double ArcsecPerRadian = SkyVector.ArcsecPerDegree / SkyVector.Radian;
        return wcs.Scale.ScaleRows(ArcsecPerRadian, ArcsecPerRadian);
    }

    public PixelTexture TextureOf(PixelGrid pixels) =>
        PixelTexture.Of(pixels, (PlainFwhm ?? Band.FwhmArcsec) / PixelArcsec);

    /// <summary>The beam, with any doubts about it added to the caveats.</summary>
    public IBeam Choose(PixelTexture texture)
    {
        if (texture.IsFiltered && IsPlain)
        {
            DoubtPlainBeam();
        }

        return _psf is null ? WithoutPsf() : FromPsf(_psf, texture);
    }

    private IBeam WithoutPsf()
    {
        Band? spire = _reader.SpireBeamOf(Band);
        if (spire?.Profile is null)
        {
            return new GaussianBeam(Band.FwhmArcsec);
        }

        string name = Inv($"SPIRE's {spire.Wavelength} µm beam, averaged over the pixel");
        return PixelAveragedBeam.Of(name, spire.Profile.At, spire.FwhmArcsec, PixelToArcsec(_wcs));
    }

    private PixelAveragedBeam FromPsf(MeasuredBeam psf, PixelTexture texture)
    {
        bool isMapFiltered = texture.IsFiltered || (!texture.IsWhite && SmoothingSigns.Find(_headers) is not null);
        bool isFiltered = isMapFiltered && (psf.HasNegativeRing || IsWidenedAsNoiseShows(texture));
        _caveats.AddRange(AuditOf(psf, isFiltered).Doubts(PixelArcsec));
        if (psf.HasNegativeRing && texture.IsWhite)
        {
            Doubt(
                "the PSF has the negative ring of a filtered map, but this map's noise is not correlated, so it has "
                    + "not been filtered. Give -Psf the plain beam, or give the filtered map."
            );
        }

        string name = $"PSF in {Path.GetFileName(psf.Image.Path)}, averaged over the pixel";
        var beam = PixelAveragedBeam.Of(name, psf.Profile.At, psf.FwhmArcsec, PixelToArcsec(_wcs));

        // A filter is scaled so that a source at a pixel's centre gives that pixel its flux. A map in any other unit
        // was converted with the beam's area, which goes with a peak of 1 on the sky.
        return isFiltered && _unit.Per == SolidAngle.Beam
            ? beam.WithUnitPeak($"{name} and scaled to a peak of 1, as the map is filtered")
            : beam;
    }

    /// <summary>
    /// Widths add in quadrature, so the PSF tells how wide the kernel was that also smoothed the noise.
    /// </summary>
    private bool IsWidenedAsNoiseShows(PixelTexture texture)
    {
        if (PlainFwhm is not double plain || IsPlain)
        {
            return false;
        }

        double kernelArcsec = Math.Sqrt((Band.FwhmArcsec * Band.FwhmArcsec) - (plain * plain));
        return texture.Smoothness > LeastSmoothnessShare * texture.SmoothnessAfter(kernelArcsec / PixelArcsec);
    }

    private PsfAudit AuditOf(MeasuredBeam psf, bool isFiltered) =>
        new(psf, Band.Wavelength, _reader.StatedFwhm(Band.Wavelength), _options.BeamFwhm is not null, isFiltered);

    private void DoubtPlainBeam()
    {
        string source = _psf is null ? "The beam in use" : $"The PSF '{Path.GetFileName(_psf.Image.Path)}'";
        Doubt(
            "the noise of adjacent pixels is correlated, so the map has been smoothed, filtered or interpolated. "
                + Inv($"{source} is that of an unfiltered map, {Band.FwhmArcsec:0.#} arcsec wide, so fluxes may be ")
                + "wrong by 10% or more. Use the unfiltered map, or give Import-SkyMap -Psf the beam after the filter."
        );
    }

    /// <summary>What the pixels show takes the place of what the header only suggested.</summary>
    private void Doubt(string message)
    {
        _caveats.RemoveAll(caveat => caveat.Flag == "BeamAssumed");
        _caveats.Add(new Caveat("BeamAssumed", $"'{_headers[0].Path}': {message}"));
    }
}
