using System.Numerics;
using StackLf.Footprints;
using StackLf.Foundation;
using StackLf.Sky;

namespace StackLf.Photometry.Astrometry;

/// <summary>
/// Measures how the astrometric offset varies across a map, as it does between the tiles of a mosaic. The first moments
/// of a few bright galaxies give a noisy shift for each cell of a grid, and <see cref="ShiftSmoother"/> averages those
/// as far as the data call for. A moment grows more slowly than a large offset, so the windows are then moved and
/// measured again.
/// </summary>
internal sealed class VariationFitter
{
    /// <summary>
    /// A variation counts if it raises ln 𝓛 of the cells that are left out by this much. Noise alone does that on
    /// about one map in a hundred.
    /// </summary>
    public const double LeastGain = 6;

    private const double BeaconsPerCell = 4;

    /// <summary>With fewer galaxies, their scatter does not tell the noise well enough to judge a variation.</summary>
    private const int FewestBeacons = 100;

    /// <summary>Galaxies on a small part of the grid, such as a diagonal strip, get larger cells beyond this.</summary>
    private const double MostCellsPerBeacon = 2;

    /// <summary>In units of the window's σ: the rms change at which the shifts have settled.</summary>
    private const double LastStep = 0.04;

    private const int MostSteps = 8;

    /// <summary>
    /// The squared error over that of the noise alone. Smoothing over a length a leaves a noise variance ∝ 1/a², and
    /// a squared bias ∝ a for steps or ∝ a⁴ for a smooth drift. Where the sum is least, it is 3 or 1.5 times the noise.
    /// </summary>
    private const double ErrorOverNoise = 2;

    /// <summary>Sky is dark where the galaxies have less than this share of their mean brightness on the map.</summary>
    private const double DarkLevel = 0.4;

    private readonly BeaconSet _beacons;
    private readonly (double East, double North) _constant;
    private readonly RunContext _context;

    /// <summary>With no shift anywhere.</summary>
    private readonly ShiftGrid _blank;

    /// <param name="areaDeg2">The sky over which the galaxies are spread.</param>
    /// <param name="constant">The offset about which the variation is measured.</param>
    private VariationFitter(BeaconSet beacons, double areaDeg2, MapOffset constant, RunContext context)
    {
        _beacons = beacons;
        _context = context;
        double sigmaArcsec = Beacon.SigmaOn(Map);
        _constant = (constant.East / sigmaArcsec, constant.North / sigmaArcsec);

        Vector2 low = beacons.Beacons.Aggregate(Vector2.PositiveInfinity, (least, beacon) =>
            Vector2.Min(least, beacon.Place)
        );
        Vector2 high = beacons.Beacons.Aggregate(low, (most, beacon) => Vector2.Max(most, beacon.Place));
        Vector2 size = high - low + Vector2.One;
        double areaPixels = areaDeg2 * Math.Pow(SkyVector.ArcsecPerDegree / Map.PixelArcsec, 2);
        double cellArea =
            Math.Max(BeaconsPerCell * areaPixels, size.X * size.Y / MostCellsPerBeacon) / beacons.Beacons.Length;
        float side = (float)Math.Sqrt(cellArea);
        int across = (int)Math.Ceiling(size.X / side);
        _blank = new ShiftGrid(low, side, across, new Vector2[across * (int)Math.Ceiling(size.Y / side)]);
    }

    private SkyMap Map => _beacons.Map.Map;

    /// <summary>Null if the galaxies cannot show a variation.</summary>
    public static VariationFitter? For(BeaconSet? beacons, double areaDeg2, MapOffset constant, RunContext context) =>
        beacons is null || beacons.Beacons.Length < FewestBeacons ? null : new(beacons, areaDeg2, constant, context);

    /// <summary>A first estimate, from one look at the galaxies.</summary>
    public Findings Detect() => Fit(others: [], mostSteps: 1);

    /// <summary>The variation in full.</summary>
    /// <param name="others">
    /// The maps of another band. The bands of one observation share its pointing errors, so their variation is the
    /// starting point if this map's galaxies favour it.
    /// </param>
    public Findings Measure(SurveyMap[] others) => Fit(others, MostSteps);

    private Findings Fit(SurveyMap[] others, int mostSteps)
    {
        Look? look = LookAt(_blank);
        if (look is null)
        {
            return default;
        }

        if (Borrow(others) is { } borrowed && look.Cells.Misfit(borrowed) < look.Cells.Misfit(_blank))
        {
            look = LookAt(borrowed) ?? look;
        }

        ShiftGrid start = look.Shifts;
        ShiftSmoother.Fit fit = look.Cells.SmoothedAbout(start);
        if (!(fit.Gain > LeastGain))
        {
            return new Findings(start == _blank ? null : Describe(start, look.Cells, parameters: 1), DarkShare(look));
        }

        double settledPixels = LastStep * Beacon.SigmaOn(Map) / Map.PixelArcsec;
        for (int step = 1; step < mostSteps; step++)
        {
            if (look.Cells.Rms(fit.Grid.Plus(look.Shifts, -1)) < settledPixels || LookAt(fit.Grid) is not { } moved)
            {
                break;
            }

            look = moved;
            fit = look.Cells.SmoothedAbout(start);
        }

        return new Findings(Describe(fit.Grid, look.Cells, fit.Parameters), DarkShare(look));
    }

    private OffsetVariation Describe(ShiftGrid grid, CellReadings cells, double parameters)
    {
        Vector2 mean = grid.MeanWith(cells.Weights);
        double largest = grid.Shifts.Where((_, cell) => cells.Weights[cell] > 0).Max(shift => (shift - mean).Length());
        double error = Math.Sqrt(ErrorOverNoise * parameters / cells.Weights.Sum());
        return new OffsetVariation(
            grid,
            Map.PixelArcsec * cells.Rms(grid),
            Map.PixelArcsec * largest,
            Map.PixelArcsec * error
        );
    }

    /// <summary>The other maps' variation on this map's grid; null if they have none.</summary>
    private ShiftGrid? Borrow(SurveyMap[] others)
    {
        Vector2 ShiftAt(int cell)
        {
            Vector2 centre = _blank.CentreOf(cell);
            SkyVector direction = Map.Wcs.ToSky(centre.X, centre.Y);
            SurveyMap? other = Array.Find(others, map => !float.IsNaN(map.Map.At(direction)));
            if (other?.Alignment.Variation is not { } variation)
            {
                return Vector2.Zero;
            }

            (double x, double y) = other.Map.Wcs.ToPixel(direction);
            Vector2 shift = variation.At(x, y);
            (x, y) = Map.Wcs.ToPixel(other.Map.Wcs.ToSky(x + shift.X, y + shift.Y));
            return double.IsFinite(x + y) ? new Vector2((float)x, (float)y) - centre : Vector2.Zero;
        }

        return Array.Exists(others, map => map.Alignment.Variation is not null)
            ? _blank with
            {
                Shifts = [.. _blank.Shifts.Select((_, cell) => ShiftAt(cell))],
            }
            : null;
    }

    /// <summary>
    /// One Newton step for each cell, from windows that are moved by some shifts. Null if they show no source.
    /// A single galaxy's slope is too noisy to use, so the total is shared out in proportion to the squared light.
    /// </summary>
    private Look? LookAt(ShiftGrid shifts)
    {
        (double, double) ShiftOf(Beacon beacon)
        {
            (double east, double north) = beacon.ToSigmas(shifts.At(beacon.Place.X, beacon.Place.Y));
            return (_constant.East + east, _constant.North + north);
        }

        bool isUnmoved = shifts == _blank && _constant == (0, 0);
        WindowMoments[] moments = isUnmoved ? _beacons.Moments : _beacons.MomentsAt(ShiftOf, _context);
        (WindowMoments sum, WindowMoments squares) = _beacons.Total(moments);
        if (!sum.IsDetected(squares))
        {
            return null;
        }

        int[] usable =
        [
            .. Enumerable.Range(0, moments.Length).Where(i => double.IsFinite(_beacons.Weights[i] * moments[i].East)),
        ];
        double squaredLight = usable.Sum(i => _beacons.Light[i] * _beacons.Light[i]);
        CellReadings.Reading ShiftAt(int i)
        {
            Beacon beacon = _beacons.Beacons[i];
            WindowMoments step = _beacons.Weights[i] / sum.Slope * moments[i];
            double share = _beacons.Light[i] * _beacons.Light[i] / squaredLight;
            return new(
                beacon.Place,
                share,
                shifts.At(beacon.Place.X, beacon.Place.Y),
                beacon.ToPixels(step.East, step.North)
            );
        }

        return new Look(shifts, moments, usable, CellReadings.Of(_blank, Array.ConvertAll(usable, ShiftAt), axes: 2));
    }

    /// <summary>
    /// A tile that is off by more than a beam gives no moment at all, and would pass as aligned. It shows in the flux
    /// under the windows for a given optical light, which is smoothed as the shifts are.
    /// </summary>
    private double DarkShare(Look look)
    {
        double LightOf(int i) => _beacons.Weights[i] * _beacons.Light[i];
        double FluxOf(int i) => _beacons.Weights[i] * look.Moments[i].Flux;
        double light = look.Usable.Sum(LightOf);
        double flux = look.Usable.Sum(FluxOf);
        CellReadings.Reading BrightnessAt(int i)
        {
            double share = LightOf(i) / light;
            return new(
                _beacons.Beacons[i].Place,
                share,
                Vector2.UnitX,
                (float)((FluxOf(i) / flux) - share) * Vector2.UnitX
            );
        }

        var cells = CellReadings.Of(_blank, Array.ConvertAll(look.Usable, BrightnessAt), axes: 1);
        ShiftSmoother.Fit fit = cells.SmoothedAbout(_blank);
        Vector2[] brightness = [.. fit.Grid.Shifts.Where((_, cell) => cells.Weights[cell] > 0)];
        return fit.Gain > LeastGain ? (double)brightness.Count(value => value.X < DarkLevel) / brightness.Length : 0;
    }

    /// <param name="Variation">Null if one offset serves the whole map.</param>
    /// <param name="DarkShare">
    /// The share of the sky on which the galaxies show far less emission than elsewhere.
    /// </param>
    public readonly record struct Findings(OffsetVariation? Variation, double DarkShare);

    /// <summary>What the galaxies show with their windows moved by some shifts.</summary>
    /// <param name="Usable">The galaxies whose windows have all their data.</param>
    /// <param name="Cells">The whole shift that each cell asks for, in pixels.</param>
    private sealed record Look(ShiftGrid Shifts, WindowMoments[] Moments, int[] Usable, CellReadings Cells);
}
