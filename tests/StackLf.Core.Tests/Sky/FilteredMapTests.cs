using StackLf.ForwardModel.Response.Discs;
using StackLf.Maps;
using StackLf.Randomness;

namespace StackLf.Tests;

/// <summary>
/// The sky is confusion of about 6 mJy/beam in a Gaussian beam. Every filter is a sum of Gaussians, so the beam after
/// it is known in closed form. Widths are FWHM in pixels of 6 arcsec.
/// </summary>
public class FilteredMapTests
{
    private const int Side = 160;
    private const double BeamPixels = 3;

    private static readonly Dictionary<string, (double Weight, double Fwhm)[]> Filters = new()
    {
        ["none"] = [(1, 0)],
        ["beam"] = [(1, BeamPixels)],
        ["narrow"] = [(1, 2)],
        ["matched"] = [(1, 2.2), (-0.85, 4)],
        ["background"] = [(1, 0), (-1, 30)],
    };

    private static readonly Lazy<double[,]> Sky = new(() =>
    {
        var random = new RandomStream(1, "confusion");
        var points = Fill((_, _) => random.Uniform() < 0.15 ? 0.026 * double.Exp10(0.45 * random.Normal()) : 0);
        return Convolve(points, GaussianKernel(BeamPixels));
    });

    [Theory]
    [InlineData("none", 0.009, false)]
    [InlineData("none", 0.001, false)]
    [InlineData("none", 0.0002, false)]
    [InlineData("none", 0, false)]
    [InlineData("background", 0.003, false)]
    [InlineData("beam", 0.009, true)]
    [InlineData("beam", 0.001, true)]
    [InlineData("narrow", 0.009, true)]
    [InlineData("matched", 0.009, true)]
    public void A_filter_is_told_from_the_pixels_alone(string filter, double noiseJy, bool isFiltered)
    {
        SkyMap map = Read(Observe(filter, noiseJy));
        Assert.Equal(isFiltered, map.IsFiltered);
        Assert.Equal(isFiltered ? "BeamAssumed" : "", map.Flags.ToString());
    }

    [Fact]
    public void A_boxcar_is_a_filter_and_stripes_are_not()
    {
        double[,] plain = Observe("none", 0.009);
        Assert.True(Read(Convolve(plain, [1 / 3.0, 1 / 3.0, 1 / 3.0])).IsFiltered);

        var random = new RandomStream(1, "stripes");
        double[] stripes = [.. Enumerable.Range(0, 2 * Side).Select(_ => 0.02 * random.Normal())];
        Assert.False(Read(Fill((x, y) => plain[x, y] + stripes[x] + stripes[Side + y])).IsFiltered);
    }

    [Theory]
    [InlineData("beam")]
    [InlineData("matched")]
    public void With_its_psf_a_filtered_map_has_that_response_and_no_flag(string filter)
    {
        SkyMap map = Read(Observe(filter, 0.009), BeamAfter(filter));

        Assert.Empty(map.Caveats);
        double[] radii = [0, 0.5, 1, 2, 3, 4, 5];
        Assert.All(radii, pixels => Assert.Equal(BeamAfter(filter)(pixels), map.Beam.At(6 * pixels), 0.01));
    }

    [Fact]
    public void A_beam_that_is_not_the_maps_own_is_flagged()
    {
        double[,] matched = Observe("matched", 0.009);
        Assert.Equal("BeamAssumed", Read(matched, BeamAfter("none")).Flags.ToString());
        Assert.Equal("BeamAssumed", Read(matched, fwhmArcsec: 18.1).Flags.ToString());
        Assert.Equal("PsfWidth", Read(Observe("narrow", 0.009), r => double.Exp2(-r * r / 9)).Flags.ToString());
        Assert.Contains("BeamAssumed", Read(Observe("none", 0.009), BeamAfter("matched")).Flags);
        Assert.Empty(Read(Observe("beam", 0.009), fwhmArcsec: 25.5).Caveats);
    }

    [Fact]
    public void Discs_are_right_in_a_beam_whose_ring_cancels_its_area()
    {
        const int Step = 8;
        (double Weight, double Fwhm)[] parts = [(1 / 0.64, 18), (-0.36 / 0.64, 30)];
        var beam = new RingingBeam(parts);
        double Smeared(double fwhm) =>
            PaintedSky.DiscAsGaussians(fwhm, DiscSize.RadiusAt(Step), nodes: 200).Sum(node => node.Peak);

        DiscProfiles profiles = DiscProfiles.Of(beam, lnScatter: 0);

        Close(parts.Sum(part => part.Weight * Smeared(part.Fwhm)), profiles[Step].At(0), 0.003);
    }

    /// <summary>
    /// Gaussians of unit area convolve to one whose squared width is the sum. The peak is scaled to 1.
    /// </summary>
    private static Func<double, double> BeamAfter(string filter)
    {
        double Profile(double r) =>
            Filters[filter]
                .Sum(part =>
                {
                    double squaredWidth = (part.Fwhm * part.Fwhm) + (BeamPixels * BeamPixels);
                    return part.Weight / squaredWidth * double.Exp2(-4 * r * r / squaredWidth);
                });

        return r => Profile(r) / Profile(0);
    }

    private static double[,] Observe(string filter, double noiseJy)
    {
        var random = new RandomStream(1, "noise");
        double[,] raw = Fill((x, y) => Sky.Value[x, y] - 0.006 + (noiseJy * random.Normal()));
        var parts = Array.ConvertAll(Filters[filter], part =>
            (part.Weight, Image: Convolve(raw, GaussianKernel(part.Fwhm)))
        );
        return Fill((x, y) => parts.Sum(part => part.Weight * part.Image[x, y]));
    }

    private static SkyMap Read(double[,] pixels, Func<double, double>? psf = null, double? fwhmArcsec = null)
    {
        const int Reach = 20;
        byte[] file = Image(Side, Side, (x, y) => pixels[x, y], Spire);
        if (psf is null)
        {
            return Map(file, new MapOptions { BeamFwhm = fwhmArcsec });
        }

        byte[] image = Image(
            (2 * Reach) + 1,
            (2 * Reach) + 1,
            (x, y) => psf(double.Hypot(x - Reach, y - Reach)),
            ["PIXSCALE= 6"]
        );
        return WithFile(image, "psf.fits", path => Map(file, new MapOptions { Psf = path }));
    }

    private static double[] GaussianKernel(double fwhm)
    {
        int reach = (int)(2.5 * fwhm);
        double[] kernel =
        [
            .. Enumerable
                .Range(-reach, (2 * reach) + 1)
                .Select(i => i == 0 ? 1 : double.Exp2(-4.0 * i * i / (fwhm * fwhm))),
        ];
        return Array.ConvertAll(kernel, weight => weight / kernel.Sum());
    }

    /// <summary>Along both axes, with the edges wrapped round.</summary>
    private static double[,] Convolve(double[,] image, double[] kernel)
    {
        double[,] AlongRowsAndTranspose(double[,] from) =>
            Fill(
                (x, y) =>
                    kernel.Select((weight, i) => weight * from[(y + i - (kernel.Length / 2) + Side) % Side, x]).Sum()
            );

        return AlongRowsAndTranspose(AlongRowsAndTranspose(image));
    }

    private static double[,] Fill(Func<int, int, double> pixel)
    {
        var image = new double[Side, Side];
        for (int i = 0; i < Side * Side; i++)
        {
            image[i % Side, i / Side] = pixel(i % Side, i / Side);
        }

        return image;
    }

    /// <param name="parts">Each Gaussian's peak, and its FWHM in arcseconds.</param>
    private sealed class RingingBeam((double Weight, double Fwhm)[] parts) : ForwardModel.Response.IBeam
    {
        public string Name => "ringing";

        public double ReachArcsec => 70;

        public double AreaArcsec2 => parts.Sum(part => part.Weight * Band.GaussianArea(part.Fwhm));

        public double At(double radiusArcsec) =>
            parts.Sum(part => part.Weight * double.Exp2(-Math.Pow(2 * radiusArcsec / part.Fwhm, 2)));
    }
}
