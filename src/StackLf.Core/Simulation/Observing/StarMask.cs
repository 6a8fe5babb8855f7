using StackLf.Formats;
using StackLf.Randomness;
using StackLf.Sky;

namespace StackLf.Simulation.Observing;

/// <summary>Circles round bright stars, in which the catalogue has no galaxies although the map does.</summary>
internal sealed class StarMask
{
    // The share of holes larger than R falls as R^−2.5. Sixty to the square degree then cover 5% of the sky.
    private const double SmallestRadiusArcsec = 30;
    private const double LargestRadiusArcsec = 400;
    private const double RadiusIndex = 2.5;

    /// <summary>The radii are used as they are written.</summary>
    private const int RadiusDecimals = 2;

    /// <summary>The projection stretches no circle by more than this, even in the corner of the largest mock.</summary>
    private const double LargestStretch = 1.1;

    /// <summary>The side in pixels of the cells by which stars are looked up.</summary>
    private const int CellPixels = 64;

    private readonly MockGrid _grid;
    private readonly Func<double, double, SkyVector> _toSky;
    private readonly List<Star> _stars = [];
    private readonly Dictionary<(int Column, int Row), List<Star>> _starsByCell = [];

    private StarMask(MockGrid grid, Func<double, double, SkyVector> toSky)
    {
        _grid = grid;
        _toSky = toSky;
    }

    public static StarMask Draw(MockGrid grid, Func<double, double, SkyVector> toSky, MockSettings settings)
    {
        var mask = new StarMask(grid, toSky);
        for (int strip = 0; strip < grid.StripCount; strip++)
        {
            var random = new RandomStream(settings.Seed, "mock stars", strip);
            int count = random.Poisson(settings.StarDensity * grid.StripAreaDeg2(strip));
            for (int i = 0; i < count; i++)
            {
                var position = grid.DrawPosition(strip, random);
                mask.Add(new Star(position.X, position.Y, toSky(position.X, position.Y), DrawRadius(random)));
            }
        }

        return mask;
    }

    public bool Hides(double x, double y) => _stars.Count > 0 && FirstStarOver(x, y) is not null;

    /// <summary>The pixels with data whose centres are hidden. One in several holes counts for the first.</summary>
    public long CountHidden(PixelGrid pixels)
    {
        long count = 0;
        foreach (Star star in _stars)
        {
            Box box = BoxRound(star);
            for (int y = box.Bottom; y <= box.Top; y++)
            {
                for (int x = box.Left; x <= box.Right; x++)
                {
                    bool isHiddenByThis = ReferenceEquals(FirstStarOver(x, y), star);
                    count += isHiddenByThis && !float.IsNaN(pixels[x, y]) ? 1 : 0;
                }
            }
        }

        return count;
    }

    public void WriteCsv(TextWriter writer)
    {
        writer.WriteLine("ra,dec,radius_arcsec");
        foreach (Star star in _stars)
        {
            writer.WriteLine(Inv($"{star.Direction.Ra:F7},{star.Direction.Dec:F7},{star.RadiusArcsec}"));
        }
    }

    private static double DrawRadius(RandomStream random)
    {
        double radius = SmallestRadiusArcsec * Math.Pow(1 - random.Uniform(), -1 / RadiusIndex);
        return Math.Round(Math.Min(LargestRadiusArcsec, radius), RadiusDecimals);
    }

    private void Add(Star star)
    {
        _stars.Add(star);
        Box box = BoxRound(star);
        for (int row = box.Bottom / CellPixels; row <= box.Top / CellPixels; row++)
        {
            for (int column = box.Left / CellPixels; column <= box.Right / CellPixels; column++)
            {
                _starsByCell.TryAdd((column, row), []);
                _starsByCell[(column, row)].Add(star);
            }
        }
    }

    private Box BoxRound(Star star)
    {
        double reach = LargestStretch * star.RadiusArcsec / MockGrid.PixelArcsec;
        return new Box(
            Left: Math.Max(0, (int)Math.Floor(star.X - reach)),
            Right: Math.Min(_grid.Width - 1, (int)Math.Ceiling(star.X + reach)),
            Bottom: Math.Max(0, (int)Math.Floor(star.Y - reach)),
            Top: Math.Min(_grid.Height - 1, (int)Math.Ceiling(star.Y + reach))
        );
    }

    private Star? FirstStarOver(double x, double y)
    {
        if (!_starsByCell.TryGetValue(((int)x / CellPixels, (int)y / CellPixels), out List<Star>? nearby))
        {
            return null;
        }

        foreach (Star star in nearby)
        {
            if (Covers(star, x, y))
            {
                return star;
            }
        }

        return null;
    }

    /// <summary>Holes are circles on the sky. At these sizes the chord is the angle, to 1e-7.</summary>
    private bool Covers(Star star, double x, double y)
    {
        if (MockGrid.PixelArcsec * double.Hypot(x - star.X, y - star.Y) > LargestStretch * star.RadiusArcsec)
        {
            return false;
        }

        double radians = (_toSky(x, y) - star.Direction).Length;
        return radians / SkyVector.Radian * SkyVector.ArcsecPerDegree < star.RadiusArcsec;
    }

    private sealed record Star(double X, double Y, SkyVector Direction, double RadiusArcsec);

    /// <summary>The first and last pixels along each axis.</summary>
    private readonly record struct Box(int Left, int Right, int Bottom, int Top);
}
