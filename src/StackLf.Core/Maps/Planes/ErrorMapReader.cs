using System.Text.RegularExpressions;
using StackLf.Formats;
using StackLf.Formats.Fits;
using StackLf.Foundation;
using StackLf.Numerics;
using Quantity = StackLf.Maps.ErrorPlane.Quantity;

namespace StackLf.Maps.Planes;

/// <summary>Finds a map's noise among the files of -ErrorMap, and settles what its values mean.</summary>
/// <param name="factorFor">Gives the factor to Jy/beam for the unit that a file states, or for none.</param>
internal sealed partial class ErrorMapReader(
    string mapPath,
    PixelGrid sky,
    MapGrid grid,
    Func<FluxUnit?, double> factorFor,
    RunContext context
)
{
    private const int SampleSide = 64;

    /// <summary>Some files fill their gaps with a negative value, but only a sky has many different ones.</summary>
    private const double LargestNegativeShare = 0.1;

    /// <summary>
    /// The one file that belongs to the map: it has the map's grid and, among several such, its band.
    /// </summary>
    public string Choose(IReadOnlyList<string> paths, double wavelength)
    {
        if (paths.Count == 1)
        {
            return paths[0];
        }

        List<string> fitting = [.. paths.Distinct().Where(IsOnGrid)];
        if (fitting.Count > 1)
        {
            List<string> ofBand = fitting.FindAll(path => Band.Named(Path.GetFileName(path))?.Wavelength == wavelength);
            fitting = ofBand.Count > 0 ? ofBand : fitting;
        }

        if (fitting.Count == 1)
        {
            return fitting[0];
        }

        string cause =
            fitting.Count == 0
                ? $"No file of -ErrorMap is on the same grid as this map: {Names(paths)}."
                : $"Several files of -ErrorMap are on this map's grid: {Names(fitting)}.";
        throw StackLfException.InFile(ErrorKind.InvalidSetting, mapPath, cause, "Give this map its own -ErrorMap.");
    }

    /// <summary>The image of the noise in a file, and how to read it.</summary>
    public (FitsUnit Image, ErrorPlane Plane) Read(ByteSource source)
    {
        FitsUnit image = ChooseImage(FitsFile.ReadUnits(source));
        grid.Require(image, "error map");
        List<Sample> samples = TakeSamples(FitsImage.OpenLike(sky, image, context), source.Path);

        (FluxUnit? unit, Quantity? byUnit) = ReadUnit(image.Header);
        ErrorPlane As(Quantity quantity) => new(source.File, image.Index, quantity, factorFor(unit));
        double scatter = Statistics.SortedSpread(sky.SortedSample());
        double Typical(Quantity quantity) => As(quantity).ErrorOf(samples[samples.Count / 2].Value);
        Quantity[] possible = Array.FindAll(Enum.GetValues<Quantity>(), quantity =>
            ErrorPlane.IsPlausible(Typical(quantity), scatter)
        );
        if (possible.Length == 0)
        {
            throw StackLfException.InFile(
                ErrorKind.InvalidFile,
                source.Path,
                Inv($"Its typical value of {samples[samples.Count / 2].Value:G3} is no error, variance or weight of ")
                    + Inv($"'{Path.GetFileName(mapPath)}', whose pixels scatter by {scatter:G2} Jy/beam."),
                "Give the map's own noise, and state its unit in BUNIT if it is not the map's. Weights must be 1/σ²."
            );
        }

        Quantity? stated = byUnit ?? QuantityNamedBy(image);
        Quantity holds =
            stated is { } named && possible.Contains(named) ? named
            : scatter > 0 ? possible.MinBy(quantity => Misfit(As(quantity), samples))
            : Quantity.StandardDeviation;
        context.Verbose(Inv($"'{source.Path}': read as {holds}, with a typical error of {Typical(holds):G3} Jy/beam."));
        return (image, As(holds));
    }

    private static string Names(IEnumerable<string> paths) =>
        string.Join(", ", paths.Select(path => $"'{Path.GetFileName(path)}'"));

    private static FitsUnit ChooseImage(List<FitsUnit> units)
    {
        List<FitsUnit> images = MapLayout.Images(units);
        FitsUnit? named = images
            .Where(image => ErrorPlane.QuantityNamed(image.Name) is not null)
            .MinBy(image => ErrorPlane.QuantityNamed(image.Name));
        return named
            ?? images.Find(image => images.Count == 1 || MapLayout.RoleOf(image) is PlaneRole.Sky or PlaneRole.Unknown)
            ?? throw StackLfException.InFile(
                ErrorKind.InvalidFile,
                units[0].Source.Path,
                "The file holds no image of errors, variances or weights.",
                "Give -ErrorMap a FITS image of the map's noise."
            );
    }

    /// <summary>By the extension's name, else by BTYPE, else by a word of the file's name.</summary>
    private static Quantity? QuantityNamedBy(FitsUnit image)
    {
        string labels = $"{image.Name} {image.Header.Hint("BTYPE")} {Path.GetFileName(image.Source.Path)}";
        string joined = InverseVariance().Replace(labels, "ivar");
        return Word()
            .Matches(joined)
            .Select(word => ErrorPlane.QuantityNamed(word.Value))
            .FirstOrDefault(q => q is not null);
    }

    /// <summary>The unit of σ, and the quantity if the unit has a power, as in (mJy/beam)^2.</summary>
    private static (FluxUnit? Unit, Quantity? Holds) ReadUnit(FitsHeader header)
    {
        string? text = FluxUnit.HeaderKeys.Select(header.Hint).FirstOrDefault(value => value is not null);
        Match power = SquaredUnit().Match(text ?? "");
        if (!power.Success)
        {
            return (text is null ? null : FluxUnit.Parse(text), null);
        }

        bool isInverse = power.Groups["inverse"].Success;
        return (FluxUnit.Parse(power.Groups["unit"].Value), isInverse ? Quantity.InverseVariance : Quantity.Variance);
    }

    /// <summary>
    /// −ln 𝓛 of the steps between adjacent pixels, which hold little sky, if the errors are read in this way.
    /// A Laplace distribution keeps sources from deciding. Gaussian steps have a mean size of 2σ/√π.
    /// </summary>
    private static double Misfit(ErrorPlane plane, List<Sample> samples) =>
        samples.Sum(sample =>
        {
            double meanStep = 2 * plane.ErrorOf(sample.Value) / Math.Sqrt(Math.PI);
            return double.IsFinite(sample.Step + meanStep) ? Math.Log(meanStep) + (sample.Step / meanStep) : 0;
        });

    [GeneratedRegex("[A-Za-z]+")]
    private static partial Regex Word();

    [GeneratedRegex(@"inv(erse)?[\W_]*var(iance)?", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex InverseVariance();

    [GeneratedRegex(@"^\s*(?<inverse>1\s*/\s*)?\((?<unit>[^()]+)\)\s*(\^|\*\*)?\s*\(?(?<inverse>-)?2\)?\s*$")]
    private static partial Regex SquaredUnit();

    private bool IsOnGrid(string path)
    {
        using var source = ByteSource.Open(path, context);
        return grid.Holds(ChooseImage(FitsFile.ReadUnits(source)));
    }

    /// <summary>The positive values at an even lattice of pixels with data, in increasing order.</summary>
    private List<Sample> TakeSamples(ImageRows values, string path)
    {
        List<Sample> samples = [];
        HashSet<float> negatives = [];
        var row = new float[sky.Width];
        for (int y = 0; y < sky.Height; y += Math.Max(1, sky.Height / SampleSide))
        {
            values.Read(y, row);
            for (int x = 0; x < sky.Width; x += Math.Max(1, sky.Width / SampleSide))
            {
                if (float.IsNaN(sky[x, y]) || !float.IsFinite(row[x]))
                {
                    continue;
                }

                if (row[x] > 0)
                {
                    samples.Add(new Sample(row[x], Math.Abs(sky.At(x + 1, y) - sky[x, y])));
                }
                else
                {
                    negatives.Add(row[x]);
                }
            }
        }

        if (samples.Count == 0 || negatives.Count > Math.Max(1, LargestNegativeShare * samples.Count))
        {
            string cause =
                samples.Count == 0
                    ? $"It has no positive value where '{Path.GetFileName(mapPath)}' has data."
                    : "Many of its pixels are negative, as in a map of the sky.";
            const string WayOut =
                "Give -ErrorMap the map's errors, variances or weights, such as H-ATLAS's SIGMA file.";
            throw StackLfException.InFile(ErrorKind.InvalidFile, path, cause, WayOut);
        }

        return [.. samples.OrderBy(sample => sample.Value)];
    }

    /// <param name="Step">The sky's absolute difference to the next pixel, in Jy/beam; NaN if that has no data.</param>
    private readonly record struct Sample(float Value, float Step);
}
