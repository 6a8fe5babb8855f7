using System.Runtime.CompilerServices;
using StackLf.Formats;
using StackLf.Formats.Fits;
using StackLf.Foundation;
using StackLf.Numerics;

namespace StackLf.Maps;

/// <summary>
/// Where the noise of each pixel is kept. It is as large as the map and most runs do not use it,
/// so it is read only when it is asked for.
/// </summary>
/// <param name="Index">The number of its FITS extension.</param>
/// <param name="ToJyPerBeam">What its standard deviations are multiplied by.</param>
internal sealed record ErrorPlane(InputFile File, int Index, ErrorPlane.Quantity Holds, double ToJyPerBeam)
{
    /// <summary>A plane whose errors all lie within this factor of each other says nothing about depth.</summary>
    private const double UniformRatio = 1.01;

    /// <summary>A plane is not used if it has no error for more than this share of the map's data.</summary>
    private const double LargestMissingShare = 0.1;

    /// <summary>Pixels without an error were seen too seldom to give one, so they rank with the noisiest.</summary>
    private const double QuantileForMissing = 0.99;

    // The typical error over the scatter of the map's pixels, which confusion and foregrounds add to.
    // Beyond these limits the plane is in another unit, or holds weights on a scale of their own.
    private const double LowestErrorToScatter = 0.02;
    private const double HighestErrorToScatter = 3;

    // An error beyond these limits is a fill value. One near zero would give its pixel all the weight of a stack.
    private const float LowestShareOfTypical = 0.01f;
    private const float HighestTimesTypical = 1e4f;

    /// <summary>In order of preference.</summary>
    public enum Quantity
    {
        StandardDeviation,
        Variance,
        InverseVariance,
    }

    /// <summary>The plane that belongs to the sky image; null if none is clearly named.</summary>
    /// <param name="factorFor">Gives the factor to Jy/beam for a plane's header.</param>
    public static ErrorPlane? Find(List<FitsUnit> units, FitsUnit image, Func<FitsHeader, double> factorFor)
    {
        FitsUnit? plane = MapLayout
            .PlanesOf(image, units)
            .Where(candidate => QuantityIn(candidate) is not null)
            .MinBy(QuantityIn);
        if (plane is null)
        {
            return null;
        }

        return new ErrorPlane(plane.Source.File, plane.Index, QuantityIn(plane)!.Value, factorFor(plane.Header));
    }

    /// <summary>
    /// Measures something on the errors, which are in Jy/beam: positive wherever <paramref name="sky"/> has data, and
    /// NaN elsewhere. Null if the plane turns out uniform, largely empty or on an implausible scale.
    /// </summary>
    /// <param name="measure">Reads every row once.</param>
    public T? Measure<T>(PixelGrid sky, Func<ImageRows, T> measure, RunContext context)
        where T : class
    {
        RequireUnchanged();
        using var source = ByteSource.Open(File.Path, context);
        ImageRows values = FitsImage.OpenLike(sky, FitsFile.ReadUnits(source)[Index], context);
        float typical = TypicalError(values);
        var censuses = new Census[sky.Height];
        ImageRows Errors(float standIn) =>
            values with
            {
                Read = (y, row) =>
                {
                    values.Read(y, row);
                    censuses[y] = ConvertToErrors(row, sky.Row(y), typical, standIn);
                },
            };

        double[] sample = Errors(standIn: float.NaN).SortedSample();
        float noisiest = sample.Length > 0 ? (float)sample[(int)(QuantileForMissing * sample.Length)] : float.NaN;
        T measured = measure(Errors(standIn: noisiest));
        string? fault = FindFault(censuses.Aggregate((all, row) => all + row), sample, sky);
        if (fault is not null)
        {
            context.Verbose(Inv($"'{File.Path}': the error plane, extension {Index}, is not used: {fault}."));
            return null;
        }

        return measured;
    }

    /// <summary>What an extension or a file of this name holds; null if the name does not say.</summary>
    public static Quantity? QuantityNamed(string name) =>
        name.ToLowerInvariant() switch
        {
            "error" or "errors" or "err" or "noise" or "sigma" or "rms" => Quantity.StandardDeviation,
            "stdev" or "stddev" or "unc" or "uncert" or "uncertainty" => Quantity.StandardDeviation,
            "variance" or "var" => Quantity.Variance,
            "weight" or "weights" or "wht" or "ivar" or "invvar" => Quantity.InverseVariance,
            _ => null,
        };

    /// <summary>Whether an error is on the scale of a map's scatter. A simulation without noise allows any.</summary>
    public static bool IsPlausible(double error, double scatter) =>
        scatter == 0 || error / scatter is >= LowestErrorToScatter and <= HighestErrorToScatter;

    /// <summary>The standard deviation in Jy/beam that a value of the plane stands for; NaN if none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float ErrorOf(float value)
    {
        float deviation = Holds switch
        {
            Quantity.Variance => MathF.Sqrt(value),
            Quantity.InverseVariance => 1 / MathF.Sqrt(value),
            _ => value,
        };
        float error = deviation * (float)ToJyPerBeam;
        return error > 0 && float.IsFinite(error) ? error : float.NaN;
    }

    private static Quantity? QuantityIn(FitsUnit plane) => QuantityNamed(plane.Name);

    private static string? FindFault(Census census, double[] sortedErrors, PixelGrid sky)
    {
        if (sortedErrors.Length == 0 || census.Missing > LargestMissingShare * census.WithData)
        {
            return "it has no value for much of the map";
        }

        if (census.Highest < UniformRatio * census.Lowest)
        {
            return "it is the same everywhere";
        }

        double scatter = Statistics.SortedSpread(sky.SortedSample());
        double typical = sortedErrors[sortedErrors.Length / 2];
        if (!IsPlausible(typical, scatter))
        {
            return Inv($"its typical error is {typical / scatter:G2} times the scatter of the map's pixels");
        }

        return null;
    }

    private void RequireUnchanged()
    {
        if (!System.IO.File.Exists(File.Path) || !File.IsUnchangedIn(InputFile.Of(File.Path)))
        {
            throw StackLfException.InFile(
                ErrorKind.FileAccess,
                File.Path,
                "The file has changed or gone since the map was imported, and its error plane is needed now.",
                "Import the map again with Import-SkyMap."
            );
        }
    }

    /// <param name="standIn">For a pixel with data that has no sound error.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Census ConvertToErrors(Span<float> row, ReadOnlySpan<float> skyRow, float typical, float standIn)
    {
        long withData = 0;
        long missing = 0;
        float lowest = float.PositiveInfinity;
        float highest = 0;
        for (int x = 0; x < row.Length; x++)
        {
            if (float.IsNaN(skyRow[x]))
            {
                row[x] = float.NaN;
                continue;
            }

            withData++;
            float error = ErrorOf(row[x]);
            bool isWild = error < LowestShareOfTypical * typical || error > HighestTimesTypical * typical;
            if (isWild || float.IsNaN(error))
            {
                row[x] = standIn;
                missing++;
                continue;
            }

            row[x] = error;
            lowest = float.MinNative(lowest, error);
            highest = float.MaxNative(highest, error);
        }

        return new Census(withData, missing, lowest, highest);
    }

    /// <summary>
    /// The median of the different errors in a sample, so that a fill value counts once; NaN if none.
    /// </summary>
    private float TypicalError(ImageRows plane)
    {
        IEnumerable<float> errors = plane.SortedSample().Distinct().Select(value => ErrorOf((float)value));
        float[] valid = [.. errors.Where(float.IsFinite)];
        return valid.Length > 0 ? valid[valid.Length / 2] : float.NaN;
    }

    /// <summary>The errors of the pixels that hold data.</summary>
    private readonly record struct Census(long WithData, long Missing, float Lowest, float Highest)
    {
        public static Census operator +(Census a, Census b) =>
            new(
                a.WithData + b.WithData,
                a.Missing + b.Missing,
                Math.Min(a.Lowest, b.Lowest),
                Math.Max(a.Highest, b.Highest)
            );
    }
}
