using StackLf.ForwardModel.Response;

namespace StackLf.Maps.Beams;

/// <summary>Judges whether a measured beam is a sound one, and whether it is this map's.</summary>
/// <param name="wavelength">The map's, in µm.</param>
/// <param name="expectedFwhm">The width that the map would have without the PSF, if it is known.</param>
/// <param name="widthIsGiven">The expected width is that of -BeamFwhm.</param>
/// <param name="isFiltered">The map is filtered, and the beam has the marks of that filter.</param>
internal sealed class PsfAudit(
    MeasuredBeam beam,
    double wavelength,
    double? expectedFwhm,
    bool widthIsGiven,
    bool isFiltered
)
{
    // SPIRE's beams have axis ratios of about 1.1.
    private const double DoubtedAxisRatio = 1.25;
    private const double RefusedAxisRatio = 2;

    /// <summary>A width that is off by more than this factor points to a pixel scale in the wrong unit.</summary>
    private const double RefusedWidthRatio = 3;

    // Over the plain width. A matched filter sharpens a deep map, and tends to the beam itself (√2) for a shallow one.
    private const double NarrowestMatchedBeam = 0.5;
    private const double WidestMatchedBeam = 1.6;

    /// <summary>Pixel sizes, or wavelengths, within this share of each other are the same.</summary>
    private const double Tolerance = 0.05;

    /// <summary>An image that ends within this many FWHM of the centre loses some of the first ring.</summary>
    private const double RingEndFwhm = 2;

    // Shares of the peak. SPIRE's first ring is at 1.7%, and beyond it the beam is at 0.2%.
    private const double NegligibleLevel = 0.003;
    private const double DoubtedOuterLevel = 0.02;
    private const double RefusedOuterScatter = 0.05;
    private const double RefusedDistantLevel = 0.1;

    private const string ScaleWayOut = "Set CDELT1 and CDELT2 in degrees, or PIXSCALE in arcseconds, in its header";

    private readonly PsfImage _image = beam.Image;
    private readonly double _fwhm = beam.FwhmArcsec;

    private bool HasExpectedWidth =>
        expectedFwhm is double expected
        && (Band.WidthsAgree(_fwhm, expected) || (isFiltered && !widthIsGiven && FilterExplains(_fwhm / expected)));

    /// <summary>Throws unless the image shows one beam, of the map's band.</summary>
    public void RequireBeam()
    {
        RequireQuietSurroundings();
        RequireOneSource();
        RequireSameBand();
    }

    /// <summary>The doubts about the beam. Throws if its width or shape rules it out.</summary>
    public IEnumerable<Caveat> Doubts(double mapPixelArcsec)
    {
        Caveat?[] doubts =
        [
            CheckScale(),
            CheckWidth(),
            CheckRoundness(),
            CheckSampling(mapPixelArcsec),
            CheckExtent(),
            CheckBackground(),
        ];
        return doubts.OfType<Caveat>();
    }

    private bool FilterExplains(double widthRatio) =>
        beam.HasNegativeRing
            ? widthRatio is > NarrowestMatchedBeam and < WidestMatchedBeam
            : widthRatio is > 1 and < RefusedWidthRatio;

    /// <summary>The pixels between the core and the beam's reach must follow one profile.</summary>
    private void RequireQuietSurroundings()
    {
        double inner = _fwhm * Math.Sqrt(beam.Core.AxisRatio);
        double outer = Math.Min(beam.ClearRadius, PixelAveragedBeam.ReachFwhm * _fwhm);
        double variance = _image
            .Around(beam.Core.Centre, PsfCore.StrideFor(_image, _fwhm))
            .Where(pixel => pixel.Radius > inner && pixel.Radius <= outer)
            .Select(pixel => (pixel.Value / beam.Profile.Peak) - beam.Profile.At(pixel.Radius))
            .DefaultIfEmpty()
            .Average(residual => residual * residual);
        double scatter = Math.Sqrt(variance);
        if (scatter > RefusedOuterScatter)
        {
            throw _image.NotABeam(Inv($"the pixels round its peak scatter by {100 * scatter:0}% of it"));
        }
    }

    /// <summary>A map of the sky would otherwise pass as the image of its brightest source.</summary>
    private void RequireOneSource()
    {
        double highest = _image
            .Around(beam.Core.Centre)
            .Where(pixel => pixel.Radius > PixelAveragedBeam.ReachFwhm * _fwhm)
            .Select(pixel => pixel.Value / beam.Profile.Peak)
            .DefaultIfEmpty()
            .Max();
        if (highest > RefusedDistantLevel)
        {
            throw _image.NotABeam(Inv($"far from its peak it reaches {100 * highest:0}% of it, as a map would"));
        }
    }

    private void RequireSameBand()
    {
        // A map smoothed to another band's resolution rightly has that band's PSF, which -BeamFwhm confirms.
        bool isOtherBand = _image.Wavelength is double own && Math.Abs((own / wavelength) - 1) > Tolerance;
        if (isOtherBand && !widthIsGiven)
        {
            throw _image.Invalid(
                Inv($"The PSF is of the {_image.Wavelength} µm band, and the map of the {wavelength} µm band."),
                "Give -Psf this band's beam, or correct the map's band with -Wavelength. "
                    + "If the map was smoothed to this beam, confirm its width with -BeamFwhm."
            );
        }
    }

    private Caveat? CheckScale()
    {
        if (!_image.ScaleIsAssumed)
        {
            return null;
        }

        if (!HasExpectedWidth)
        {
            throw StackLfException.InFile(
                ErrorKind.MissingInformation,
                _image.Path,
                "The PSF's header gives no usable pixel scale, and its width does not show it to be the map's.",
                ScaleWayOut + "."
            );
        }

        return Doubt(
            "PsfScaleAssumed",
            "the PSF's header gives no pixel scale. The map's is assumed, which gives the width expected. "
                + ScaleWayOut
        );
    }

    private Caveat? CheckWidth()
    {
        if (expectedFwhm is null || HasExpectedWidth)
        {
            return null;
        }

        if (widthIsGiven)
        {
            throw StackLfException.InFile(
                ErrorKind.InvalidSetting,
                _image.Path,
                Inv($"The PSF is {_fwhm:G3} arcsec wide, but -BeamFwhm is {expectedFwhm:G3}."),
                "Leave out -BeamFwhm to take the width from the PSF, or check the PSF's band and pixel scale."
            );
        }

        string contrast = Inv($"{_fwhm:G3} arcsec wide, where the map's band or BMAJ gives {expectedFwhm:G3}.");
        if (Math.Max(_fwhm / expectedFwhm.Value, expectedFwhm.Value / _fwhm) > RefusedWidthRatio)
        {
            throw _image.Invalid(
                $"The PSF is {contrast} Its pixel scale may be in the wrong unit.",
                ScaleWayOut + ", or confirm the width with -BeamFwhm."
            );
        }

        Band? lookalike = Band.Spire.FirstOrDefault(band => band.HasWidth(_fwhm));
        string suspicion = lookalike is null
            ? ""
            : Inv($" That is the width of SPIRE's {lookalike.Wavelength} µm band.");
        return Doubt(
            "PsfWidth",
            $"the PSF is {contrast}{suspicion} Check that it is this map's, and if so confirm the width with -BeamFwhm"
        );
    }

    private Caveat? CheckRoundness()
    {
        double ratio = beam.Core.AxisRatio;
        string shape = Inv($"PSF is elliptical, {ratio:0.00} times as long as it is wide");
        if (ratio > RefusedAxisRatio)
        {
            throw _image.Invalid(
                $"The {shape}, and the beam is modelled as round.",
                "Smooth the map to a round beam, and give -Psf that."
            );
        }

        if (ratio <= DoubtedAxisRatio)
        {
            return null;
        }

        return Doubt(
            "PsfElliptical",
            $"the {shape}. Its average over azimuth is used, which suits a stack "
                + "but deblends single neighbours less well. Smooth the map to a round beam to avoid that"
        );
    }

    private Caveat? CheckSampling(double mapPixelArcsec)
    {
        if (_image.PixelArcsec <= (1 + Tolerance) * mapPixelArcsec)
        {
            return null;
        }

        return Doubt(
            "PsfCoarse",
            Inv($"the PSF's {_image.PixelArcsec:0.##} arcsec pixels are coarser than the map's {mapPixelArcsec:0.##}, ")
                + "so the shape of its core is interpolated. Give -Psf an image on the map's pixels or finer ones"
        );
    }

    private Caveat? CheckExtent()
    {
        bool endsEarly = beam.ClearRadius < RingEndFwhm * _fwhm;
        if (!endsEarly || Math.Abs(beam.Profile.At(beam.ClearRadius)) < NegligibleLevel)
        {
            return null;
        }

        return Doubt(
            "PsfCutOff",
            Inv($"the PSF is cut off {beam.ClearRadius / _fwhm:0.0} FWHM from its centre, so the light of neighbours ")
                + "further away is not deblended. Give -Psf an image at least five FWHM across"
        );
    }

    private Caveat? CheckBackground()
    {
        double level = beam.Profile.At(Math.Min(beam.ClearRadius, PixelAveragedBeam.ReachFwhm * _fwhm));
        bool isRinging = isFiltered && beam.HasNegativeRing;
        if (beam.ClearRadius < RingEndFwhm * _fwhm || Math.Abs(level) <= DoubtedOuterLevel || isRinging)
        {
            return null;
        }

        return Doubt(
            "PsfBackground",
            Inv($"well outside its core the PSF is still at {100 * level:0.#}% of its peak, which is taken as beam. ")
                + "If that is a background, subtract it from the image"
        );
    }

    private Caveat Doubt(string flag, string message) => new(flag, $"'{_image.Path}': {message}.");
}
