using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using StackLf.Formats;
using StackLf.Formats.Fits;
using StackLf.Formats.Tables;
using StackLf.Foundation;

namespace StackLf.Maps.Screening;

/// <summary>
/// Sets to NaN the pixels that hold a fill value or a wild one, either of which would be stacked as flux.
/// </summary>
/// <param name="toJyPerBeam">What the file's values have been multiplied by.</param>
internal sealed class PixelScreen(
    FitsUnit image,
    PixelGrid pixels,
    double toJyPerBeam,
    List<Caveat> caveats,
    RunContext context
)
{
    /// <summary>A declared value matches a pixel to this share, since both were rounded to single precision.</summary>
    private const float RoundingShare = 1e-6f;

    // In a map of real numbers no value recurs, and in a rounded one many do about equally often.
    // So a fill value is one that the sample holds far more often than the next few.
    private const int FewestRepeats = 8;
    private const int RivalRank = 5;
    private const int RepeatsOverRival = 8;

    private const double LargestSaturatedShare = 0.05;

    /// <summary>Noise would reach further below the median than this.</summary>
    private const double LowestBackgroundSigmas = -2;

    private const int MostSeparatePasses = 8;

    /// <summary>FITS allows BLANK only for integers, but writers use it, and these others, for real numbers.</summary>
    private static readonly string[] FillKeys =
    [
        "BLANK",
        "BLANKVAL",
        "BADVAL",
        "BADVALUE",
        "FILLVAL",
        "NODATA",
        "NULLVAL",
    ];

    private string Path => image.Source.Path;

    /// <param name="beamPixels">The beam's FWHM in pixels.</param>
    public void Run(double beamPixels)
    {
        BlankDeclaredValues();
        double[] sample = SkyLevel.Sample(pixels);
        if (BlankCommonValues(sample))
        {
            sample = SkyLevel.Sample(pixels);
        }

        // A Gaussian beam falls to 2^(−4 r²/FWHM²) at a distance r.
        double neighbourResponse = Math.Pow(2, -4 / (beamPixels * beamPixels));
        var search = new OutlierSearch(pixels, SkyLevel.Of(sample), neighbourResponse);
        search.Run(context);
        BlankPatches([.. search.FillValues]);
        BlankWildPixels(search.WildPixels);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int BlankInRow(Span<float> row, float fill, float tolerance)
    {
        var fills = new Vector<float>(fill);
        var tolerances = new Vector<float>(tolerance);
        var noData = new Vector<float>(float.NaN);
        Vector<int> counts = Vector<int>.Zero;
        Span<Vector<float>> vectors = MemoryMarshal.Cast<float, Vector<float>>(row);
        foreach (ref Vector<float> values in vectors)
        {
            // A lane that matches holds −1.
            Vector<int> matches = Vector.LessThanOrEqual(Vector.Abs(values - fills), tolerances);
            values = Vector.ConditionalSelect(matches, noData, values);
            counts -= matches;
        }

        int count = Vector.Sum(counts);
        foreach (ref float value in row[(vectors.Length * Vector<float>.Count)..])
        {
            if (Math.Abs(value - fill) <= tolerance)
            {
                value = float.NaN;
                count++;
            }
        }

        return count;
    }

    /// <summary>Whether any value comes often enough to be a fill value. In most maps none does.</summary>
    private static bool HasRepeatedValue(double[] sorted)
    {
        for (int last = FewestRepeats - 1; last < sorted.Length; last++)
        {
            if (sorted[last] == sorted[last + 1 - FewestRepeats])
            {
                return true;
            }
        }

        return false;
    }

    private void BlankDeclaredValues()
    {
        FitsHeader header = image.Header;
        bool holdsIntegers = FitsFile.Bitpix(header, image.IsCompressedImage ? "ZBITPIX" : "BITPIX") > 0;
        foreach (string key in FillKeys.Where(header.Has))
        {
            // BLANK is a stored value, and was applied to integers as they were read.
            bool isStored = key == "BLANK";
            if ((isStored && holdsIntegers) || !CellParser.TryNumber(header.Hint(key)!, out double declared))
            {
                continue;
            }

            var scaling = isStored ? PixelScaling.From(header, toJyPerBeam) : new PixelScaling(toJyPerBeam, 0, null);
            float fill = scaling.Apply(declared);
            Blank(fill, RoundingShare * Math.Abs(fill));
        }
    }

    /// <summary>
    /// Blanks the constants that cover enough of the map to show in the sample. True if there are any.
    /// </summary>
    private bool BlankCommonValues(double[] sample)
    {
        var sky = SkyLevel.Of(sample);
        if (!HasRepeatedValue(sample))
        {
            return false;
        }

        List<KeyValuePair<double, int>> tallies = [.. sample.CountBy(value => value)];
        int rival = tallies.Select(tally => tally.Value).OrderDescending().ElementAtOrDefault(RivalRank);
        int fewest = Math.Max(FewestRepeats, RepeatsOverRival * rival);
        bool IsFill(KeyValuePair<double, int> tally)
        {
            // A bright constant may be the top of saturated sources, which only its edges tell.
            bool isBright = sky.Significance(tally.Key) > OutlierSearch.OutlierSigmas;
            bool mayBeSaturation = isBright && tally.Value < LargestSaturatedShare * sample.Length;

            // In a simulation without noise, the lowest value is the background between the sources.
            bool isFloor = tally.Key == sample[0] && sky.Significance(tally.Key) > LowestBackgroundSigmas;
            bool mayBeBackground = !sky.HasNoise || isFloor;

            // Zeros have a rule of their own.
            return tally.Value >= fewest && tally.Key != 0 && !mayBeSaturation && !mayBeBackground;
        }

        List<double> fills = [.. tallies.Where(IsFill).Select(tally => tally.Key)];
        foreach (double fill in fills)
        {
            long blanked = Blank((float)fill, tolerance: 0);
            if (Math.Abs(sky.Significance(fill)) < OutlierSearch.OutlierSigmas)
            {
                string message =
                    Inv($"'{Path}': {blanked:N0} pixels hold exactly {fill / toJyPerBeam:G6}, which noise would not ")
                    + "repeat, so they count as no data. Check that they are padding, and set them to NaN.";
                caveats.Add(new Caveat("FillValueAssumed", message));
            }
        }

        return fills.Count > 0;
    }

    private void BlankPatches(HashSet<float> fills)
    {
        if (fills.Count <= MostSeparatePasses)
        {
            foreach (float fill in fills)
            {
                Blank(fill, tolerance: 0);
            }

            return;
        }

        // One pass for each of many values would take too long.
        context.For(pixels.Height, y =>
        {
            foreach (ref float value in pixels.Row(y))
            {
                value = fills.Contains(value) ? float.NaN : value;
            }
        });
        context.Verbose(Inv($"'{Path}': flat patches of {fills.Count:N0} outlying values count as no data."));
    }

    private long Blank(float fill, float tolerance)
    {
        long blanked = 0;
        context.For(pixels.Height, y => Interlocked.Add(ref blanked, BlankInRow(pixels.Row(y), fill, tolerance)));
        context.Verbose(Inv($"'{Path}': {blanked:N0} pixels hold the fill value {fill / toJyPerBeam:G6}."));
        return blanked;
    }

    private void BlankWildPixels(List<(int X, int Y)> found)
    {
        // Some have gone with their fill value. Sorting makes the message the same on any number of threads.
        List<(int X, int Y)> wild = [.. found.Where(at => !float.IsNaN(pixels[at.X, at.Y])).Order()];
        if (wild.Count == 0)
        {
            return;
        }

        (int worstX, int worstY) = wild.MaxBy(at => Math.Abs(pixels[at.X, at.Y]));
        string message =
            Inv($"'{Path}': wild pixels, far sharper than the beam or impossibly high or low, count as no data: ")
            + Inv($"{wild.Count:N0} in all. The most extreme holds {pixels[worstX, worstY]:G3} Jy/beam, ")
            + Inv($"at FITS pixel ({worstX + 1}, {worstY + 1}). ")
            + "Look for glitches or fill values around it, and mask them with Import-SkyMap -Mask.";
        caveats.Add(new Caveat("WildPixels", message));
        foreach ((int x, int y) in wild)
        {
            pixels[x, y] = float.NaN;
        }
    }
}
