using StackLf.Formats;
using StackLf.Foundation;

namespace StackLf.Simulation.Painting.Beams;

/// <summary>
/// The wide, smooth part of a beam. It covers thousands of pixels, so the sources are gathered in cells of one FWHM,
/// and those are convolved with it.
/// </summary>
internal sealed class BeamWing(MockBand band, CoarseImage fluxes, CoarseImage glow)
{
    /// <summary>Beyond the core and the diffraction ring.</summary>
    private const double StartFwhm = 3;

    /// <summary>
    /// In cells², along each axis. Sharing a source among cells and interpolating between them each blur by 1/6.
    /// </summary>
    private const double BlurVariance = 1.0 / 3;

    public double StartArcsec => StartFwhm * band.FwhmArcsec;

    public static BeamWing For(PixelGrid pixels, MockBand band)
    {
        CoarseImage NewImage() =>
            CoarseImage.Empty(pixels.Width * band.PixelArcsec, pixels.Height * band.PixelArcsec, band.FwhmArcsec);
        return new BeamWing(band, NewImage(), NewImage());
    }

    /// <summary>The beam itself from <see cref="StartArcsec"/> out; within, the parabola that joins on to it.</summary>
    public double At(double radiusArcsec)
    {
        if (radiusArcsec >= StartArcsec)
        {
            return band.Beam(radiusArcsec);
        }

        double outside = StartArcsec + band.PixelArcsec;
        double atStart = band.Beam(StartArcsec);
        double curvature = (band.Beam(outside) - atStart) / (Math.Pow(outside, 2) - Math.Pow(StartArcsec, 2));
        return atStart + (curvature * (Math.Pow(radiusArcsec, 2) - Math.Pow(StartArcsec, 2)));
    }

    /// <summary>At a position in the map's pixels.</summary>
    public void AddSource(double x, double y, double fluxJy) =>
        fluxes.Deposit(band.ArcsecFromEdge(x), band.ArcsecFromEdge(y), (float)fluxJy);

    public void AddTo(PixelGrid pixels, RunContext context)
    {
        int reach = (int)Math.Ceiling(band.BeamReachArcsec / fluxes.CellArcsec) + 1;
        Tap.Convolve(fluxes.Cells, Kernel(reach), glow.Cells, "Painting the beam's wings", context);
        glow.AddTo(pixels, band.PixelArcsec, factor: 1, context);
    }

    /// <summary>W − (variance / 2) ∇²W, which the blur of the cells turns back into the wing W.</summary>
    private List<Tap> Kernel(int reach)
    {
        double Wing(int dx, int dy) => At(fluxes.CellArcsec * double.Hypot(dx, dy));
        List<Tap> kernel = [];
        for (int dy = -reach; dy <= reach; dy++)
        {
            for (int dx = -reach; dx <= reach; dx++)
            {
                double neighbours = Wing(dx - 1, dy) + Wing(dx + 1, dy) + Wing(dx, dy - 1) + Wing(dx, dy + 1);
                double laplacian = neighbours - (4 * Wing(dx, dy));
                kernel.Add(new Tap(dx, dy, (float)(Wing(dx, dy) - (BlurVariance / 2 * laplacian))));
            }
        }

        return kernel.FindAll(tap => tap.Weight != 0);
    }
}
