using StackLf.Catalogs;
using StackLf.Formats;
using StackLf.Foundation;
using StackLf.Photometry;
using StackLf.Randomness;
using StackLf.Samples;
using StackLf.Sky;
using StackLf.Stacking;

namespace StackLf.Tests;

/// <summary>
/// A square of 2.25 deg² with a Gaussian beam, whose every flux is known. It is painted without the product's profiles.
/// </summary>
internal sealed class PaintedSky
{
    public const int Side = 900;
    public const double PixelArcsec = 6;
    public const double BeamFwhm = 18;
    private const double SeeingArcsec = 0.7;
    private const int GroupMembers = 8;
    private const double GroupSigmaPixels = 6;

    private static readonly Wcs Grid = Map(Image(2, 2, (_, _) => 1, Spire)).Wcs;

    private readonly RandomStream _random = new(1, "painted sky");

    public int Galaxies { get; init; } = 8000;

    public double NoiseJy { get; init; } = 0.002;

    /// <summary>Dust over optical radius.</summary>
    public double SizeRatio { get; init; }

    public bool ListsSizes { get; init; } = true;

    /// <summary>The beam that is painted, whatever the map declares.</summary>
    public double TrueFwhm { get; init; } = BeamFwhm;

    public (double East, double North) OffsetArcsec { get; init; }

    /// <summary>An offset in arcseconds that varies with the pixel coordinates, in place of the one above.</summary>
    public Func<double, double, (double East, double North)>? OffsetAt { get; init; }

    /// <summary>Puts every galaxy in a group, and this many uncatalogued ones of 1 mJy beside each.</summary>
    public int Companions { get; init; }

    public Func<int, int, double> ForegroundJy { get; init; } = (_, _) => 0;

    /// <summary>Scales the noise; if it is given, the map has an error plane.</summary>
    public Func<int, int, double>? Shallowness { get; init; }

    public Galaxy[] Truth => field ??= DrawGalaxies();

    public SkyMap Sky => field ??= Paint();

    /// <summary>
    /// An exponential disc is a mixture of Gaussians of variance 2h²t with t ~ Γ(3/2), since their transforms agree:
    /// ⟨exp(−k²h²t)⟩ = (1 + k²h²)^(−3/2). Gives each one's peak and variance once the beam has smoothed it.
    /// </summary>
    public static (double Peak, double Variance)[] DiscAsGaussians(double fwhm, double halfLightRadius, int nodes)
    {
        const double LargestRoot = 4;
        double beamVariance = fwhm * fwhm / (8 * Math.Log(2));
        double h = halfLightRadius / 1.678347;
        (double, double) Node(int i)
        {
            double t = Math.Pow((i + 0.5) * LargestRoot / nodes, 2);
            double weight = 4 / Math.Sqrt(Math.PI) * t * Math.Exp(-t) * LargestRoot / nodes;
            double variance = beamVariance + (2 * h * h * t);
            return (weight * beamVariance / variance, variance);
        }

        return halfLightRadius == 0 ? [(1, beamVariance)] : [.. Enumerable.Range(0, nodes).Select(Node)];
    }

    public List<BinStack> Stack(StackSettings settings, Preset preset = Preset.Paper, RunContext? context = null)
    {
        SkyVector[] directions = Array.ConvertAll(Truth, galaxy => Grid.ToSky(galaxy.X, galaxy.Y));
        var columns = new GalaxyColumns
        {
            Count = Truth.Length,
            Ids = new ulong[Truth.Length],
            Ra = Array.ConvertAll(directions, direction => direction.Ra),
            Dec = Array.ConvertAll(directions, direction => direction.Dec),
            Redshift = Array.ConvertAll(Truth, galaxy => galaxy.Redshift),
            MagnitudeR = Array.ConvertAll(Truth, galaxy => galaxy.Magnitude),
            HalfLightRadius = ListsSizes ? [.. Truth.Select(g => (float)double.Hypot(g.Radius, SeeingArcsec))] : null,
        };
        var catalog = new GalaxyCatalog
        {
            Name = "painted",
            Count = columns.Count,
            Columns = columns,
        };
        var sample = new SampleSettings
        {
            MagnitudeLimit = 21,
            KCorrection = KCorrectionMethod.None,
            Preset = preset,
        };
        context ??= Context;
        return Stacker.Stack(SampleBuilder.Build(catalog, sample, context), [Sky], settings, context);
    }

    /// <summary>Measured over true flux, summed over some galaxies.</summary>
    public double Recovered(List<BinStack> stacks, Func<Galaxy, bool>? isChosen = null)
    {
        PixelPhotometry photometry = stacks[0].Field.Photometry;
        IEnumerable<int> onMap = Enumerable.Range(0, Truth.Length).Where(photometry.Galaxies.IsOnMap);
        int[] rows = [.. onMap.Where(row => isChosen?.Invoke(Truth[row]) ?? true)];
        return rows.Sum(photometry.Flux) / rows.Sum(row => Truth[row].FluxJy);
    }

    /// <summary>From r = 21 and 4 mJy to r = 17 and 160 mJy, with the brighter ones larger.</summary>
    private Galaxy[] DrawGalaxies()
    {
        var galaxies = new Galaxy[Galaxies];
        for (int i = 0; i < galaxies.Length; i++)
        {
            double brighter = Math.Min(4, -Math.Log(1 - _random.Uniform()));
            double flux = 0.004 * double.Exp10((0.4 * brighter) + (0.15 * _random.Normal()));
            double radius = double.Exp10((0.17 * brighter) + (0.2 * _random.Normal()));
            (double x, double y) = PlaceOf(i);
            galaxies[i] = new Galaxy(x, y, 0.2 + (0.1 * _random.Uniform()), 21 - brighter, radius, flux);
        }

        return galaxies;
    }

    private (double X, double Y) PlaceOf(int galaxy)
    {
        var centre = new RandomStream(1, "group", Companions > 0 ? galaxy / GroupMembers : galaxy);
        double Coordinate() => ((centre.Uniform() * Side) + (GroupSigmaPixels * _random.Normal()) + Side) % Side - 0.5;
        return (Coordinate(), Coordinate());
    }

    private SkyMap Paint()
    {
        Galaxy[] galaxies = Truth;
        var pixels = new PixelGrid(Side, Side);
        var errors = new PixelGrid(Side, Side);
        for (int i = 0; i < Side * Side; i++)
        {
            (int y, int x) = Math.DivRem(i, Side);
            errors[x, y] = (float)(NoiseJy * (Shallowness?.Invoke(x, y) ?? 1));
            pixels[x, y] = (float)((errors[x, y] * _random.Normal()) + ForegroundJy(x, y));
        }

        foreach ((int index, Galaxy galaxy) in galaxies.Index())
        {
            AddSource(pixels, (galaxy.X, galaxy.Y), galaxy.FluxJy, SizeRatio * galaxy.Radius);
            for (int companion = 0; companion < Companions; companion++)
            {
                AddSource(pixels, PlaceOf(index), 0.001, 0);
            }
        }

        return new SkyMap(pixels, Grid)
        {
            Wavelength = 250,
            BeamFwhm = BeamFwhm,
            BeamArea = 1.1331 * BeamFwhm * BeamFwhm,
            Error = Shallowness is null ? null : errors,
        };
    }

    private void AddSource(PixelGrid pixels, (double X, double Y) place, double fluxJy, double radius)
    {
        const int Nodes = 8;

        // East is toward smaller x.
        (double east, double north) = OffsetAt?.Invoke(place.X, place.Y) ?? OffsetArcsec;
        double x = place.X - (east / PixelArcsec);
        double y = place.Y + (north / PixelArcsec);
        foreach ((double peak, double variance) in DiscAsGaussians(TrueFwhm, radius, Nodes))
        {
            double sigma = Math.Sqrt(variance) / PixelArcsec;
            (int Pixel, double Share)[] Along(double centre) =>
                [
                    .. Enumerable
                        .Range((int)(centre - (4 * sigma)), (int)(8 * sigma) + 2)
                        .Where(pixel => pixel is >= 0 and < Side)
                        .Select(pixel => (pixel, Math.Exp(-0.5 * Math.Pow((pixel - centre) / sigma, 2)))),
                ];

            (int Pixel, double Share)[] columns = Along(x);
            foreach ((int row, double rowShare) in Along(y))
            {
                foreach ((int column, double columnShare) in columns)
                {
                    pixels[column, row] += (float)(fluxJy * peak * rowShare * columnShare);
                }
            }
        }
    }

    /// <param name="Radius">The optical half-light radius in arcseconds.</param>
    public readonly record struct Galaxy(
        double X,
        double Y,
        double Redshift,
        double Magnitude,
        double Radius,
        double FluxJy
    );
}
