using StackLf.ForwardModel.Response;

namespace StackLf.Maps.Beams;

/// <summary>What the image given as -Psf says about the beam.</summary>
/// <param name="ClearRadius">How far the image reaches from the centre in every direction, in arcseconds.</param>
internal sealed record MeasuredBeam(PsfImage Image, PsfCore Core, PsfProfile Profile, double ClearRadius)
{
    /// <summary>A pixel at the beam's reach also sees the beam somewhat further out.</summary>
    private const double FitRadiusFwhm = PixelAveragedBeam.ReachFwhm + 0.5;

    /// <summary>The area has converged if the outer half of the image's radius holds less than this share.</summary>
    private const double LargestOuterShare = 0.03;

    /// <summary>
    /// Of the peak. A matched filter's ring is at −3% to −10%, and a subtracted background leaves less than 1%.
    /// </summary>
    private const double DeepestPlainLevel = -0.015;

    /// <summary>A ring is sought at this many radii.</summary>
    private const int RingSteps = 40;

    /// <summary>
    /// Whether the profile dips below zero and rises again, as it does after a matched filter. One that stays down has
    /// only lost its zero level.
    /// </summary>
    public bool HasNegativeRing
    {
        get
        {
            double reach = Math.Min(ClearRadius, PixelAveragedBeam.ReachFwhm * FwhmArcsec);
            double lowest = Enumerable.Range(1, RingSteps).Min(step => Profile.At(reach * step / RingSteps));
            return lowest - Math.Min(0, Profile.At(reach)) < DeepestPlainLevel;
        }
    }

    /// <summary>In arcseconds, of the beam on the sky: neither the image's pixels nor the map's widen it.</summary>
    public double FwhmArcsec => Profile.FindFwhm();

    public static MeasuredBeam Of(PsfImage image)
    {
        var core = PsfCore.Find(image);
        double clearRadius = image.ClearRadius(core.Centre);
        var profile = PsfProfile.Fit(image, core, Math.Min(clearRadius, FitRadiusFwhm * core.FwhmArcsec));
        return new MeasuredBeam(image, core, profile, clearRadius);
    }

    /// <summary>The solid angle in square arcseconds; null if the image misses some, or has a pedestal.</summary>
    public double? Area()
    {
        double inner = 0;
        double outer = 0;
        foreach (PsfPixel pixel in Image.Around(Core.Centre).Where(pixel => pixel.Radius <= ClearRadius))
        {
            if (pixel.Radius <= ClearRadius / 2)
            {
                inner += pixel.Value;
            }
            else
            {
                outer += pixel.Value;
            }
        }

        bool hasConverged = Math.Abs(outer) < LargestOuterShare * (inner + outer);
        return hasConverged ? (inner + outer) * Image.PixelArcsec2 / Profile.Peak : null;
    }

    /// <summary>The centre is in FITS's pixel numbers, which start at 1.</summary>
    public string Describe() =>
        Inv($"'{Image.Path}': a PSF on {Image.PixelArcsec:0.###} arcsec pixels, ")
        + Inv($"centred at ({Core.Centre.X + 1:0.00}, {Core.Centre.Y + 1:0.00}), FWHM {FwhmArcsec:0.00} arcsec, ")
        + Inv($"axis ratio {Core.AxisRatio:0.00}, peak {Profile.Peak:G4} before its pixels average it.");
}
