using StackLf.Formats;
using StackLf.Numerics;

namespace StackLf.Maps.Planes;

/// <summary>
/// Finds out whether a mask of zeros and ones marks its good pixels with 0 or with 1, from a sample of the map's rows.
/// Bad pixels lie where nothing was observed, are noisier than the good ones, or surround them.
/// </summary>
internal sealed class MaskSurvey
{
    private const int MostRows = 128;

    /// <summary>The noise is judged on about this many pixels of each row.</summary>
    private const int NoisePixelsPerRow = 128;

    private const int FewestPixelsForNoise = 12;

    /// <summary>Pixels are noisier if they exceed the others by this factor, and by more than chance allows.</summary>
    private const double LeastNoiseRatio = 1.2;

    /// <summary>
    /// Four times 1.17, which is √n times the relative error of a spread from the quartiles of n values.
    /// </summary>
    private const double ChanceLimit = 4.7;

    /// <summary>One value holds the margin or the rim if it has this share of its pixels.</summary>
    private const double NearlyAll = 0.95;

    /// <summary>A smaller region within the rim is more likely a masked source than the whole field.</summary>
    private const double SmallestFieldShare = 0.25;

    /// <summary>Without other evidence, the value of this share of the data is taken as good.</summary>
    private const double ClearMajority = 0.75;

    // Each has an entry for the mask's zeros and one for its ones.
    private readonly long[] _data = [0, 0];
    private readonly long[] _margin = [0, 0];
    private readonly long[] _rim = [0, 0];
    private readonly List<double>[] _pixels =
    [
        [],
        [],
    ];

    private bool _hasOtherValues;

    private MaskSurvey() { }

    private double ShareOfOnes => (double)_data[1] / _data.Sum();

    /// <param name="sky">With NaN wherever it is already known to have no data.</param>
    public static Verdict Judge(ImageRows mask, PixelGrid sky)
    {
        var survey = new MaskSurvey();
        int count = Math.Min(MostRows, sky.Height);
        int[] rows = [.. Enumerable.Range(0, count).Select(i => (int)((long)i * sky.Height / count))];
        int[] withData = Array.FindAll(rows, y => LaneSums.Valid(sky.Row(y)).Count > 0);
        var maskRow = new float[sky.Width];
        foreach (int y in rows)
        {
            mask.Read(y, maskRow);
            survey.Add(
                sky.Row(y),
                maskRow,
                isOutermost: withData.Length > 0 && (y == withData[0] || y == withData[^1])
            );
        }

        return survey.Decide();
    }

    /// <summary>The value that nearly all of the counted pixels have; null if there is none.</summary>
    private static int? Holder(long[] counts) =>
        counts[0] > NearlyAll * counts.Sum() ? 0
        : counts[1] > NearlyAll * counts.Sum() ? 1
        : null;

    private static Verdict GoodIs(int value, string reason) =>
        new(value == 0 ? MaskPlane.ZeroIsGood : MaskPlane.OneIsGood, reason, IsFromData: true);

    private void Add(ReadOnlySpan<float> sky, ReadOnlySpan<float> mask, bool isOutermost)
    {
        int first = sky.IndexOfAnyExcept(float.NaN);
        int last = sky.LastIndexOfAnyExcept(float.NaN);
        int stride = Math.Max(1, sky.Length / NoisePixelsPerRow);
        for (int x = 0; x < sky.Length; x++)
        {
            bool hasData = !float.IsNaN(sky[x]);
            if (mask[x] is not (0 or 1))
            {
                _hasOtherValues |= hasData && !float.IsNaN(mask[x]);
                continue;
            }

            int value = (int)mask[x];
            if (!hasData)
            {
                _margin[value] += x < first || x > last ? 1 : 0;
                continue;
            }

            _data[value]++;
            _rim[value] += isOutermost || x == first || x == last ? 1 : 0;
            if (x % stride == 0)
            {
                _pixels[value].Add(sky[x]);
            }
        }
    }

    private Verdict Decide()
    {
        if (_hasOtherValues)
        {
            return new Verdict(MaskPlane.ZeroIsGood, "its values are bit flags");
        }

        if (_data[0] == 0 || _data[1] == 0)
        {
            return GoodIs(_data[1] == 0 ? 0 : 1, "the data have that value");
        }

        // A margin of zeros proves less, since masks of either kind are padded with them.
        if (Holder(_margin) == 1)
        {
            return GoodIs(0, "it is 1 in the map's blank margin");
        }

        if (QuieterValue() is int quieter)
        {
            return GoodIs(quieter, "the other pixels are noisier, or hold no sky");
        }

        if (Holder(_rim) is int outer && _data[1 - outer] >= SmallestFieldShare * _data.Sum())
        {
            return GoodIs(1 - outer, "the other pixels surround those");
        }

        int commoner = ShareOfOnes > 0.5 ? 1 : 0;
        bool isClear = _data[commoner] >= ClearMajority * _data.Sum();
        return GoodIs(commoner, "most of the data have that value") with { IsGuess = !isClear };
    }

    /// <summary>The value whose pixels look more like sky; null if both look alike.</summary>
    private int? QuieterValue()
    {
        if (_pixels.Any(pixels => pixels.Count < FewestPixelsForNoise))
        {
            return null;
        }

        double[][] sorted = Array.ConvertAll(_pixels, pixels => Statistics.Sorted(pixels));
        double[] spreads = Array.ConvertAll(sorted, pixels => Statistics.SortedSpread(pixels));
        if (spreads.Min() == 0)
        {
            // Pixels without any noise are padding, unless the whole map has none.
            return spreads.Max() == 0 ? null : Array.IndexOf(spreads, spreads.Max());
        }

        // A level far from the sky's counts as noise. The sky's is the one nearer to zero.
        double[] levels = Array.ConvertAll(sorted, pixels => Math.Abs(pixels[pixels.Length / 2]));
        double NoiseOf(int value) => double.Hypot(spreads[value], levels[value] - levels.Min());
        double logRatio = Math.Log(NoiseOf(1) / NoiseOf(0));
        double chance = ChanceLimit * Math.Sqrt((1.0 / sorted[0].Length) + (1.0 / sorted[1].Length));
        if (Math.Abs(logRatio) < Math.Max(chance, Math.Log(LeastNoiseRatio)))
        {
            return null;
        }

        return logRatio > 0 ? 0 : 1;
    }

    /// <param name="Reason">Why, in words that follow "because".</param>
    /// <param name="IsFromData">Whether the map's pixels gave the answer, and not a convention.</param>
    /// <param name="IsGuess">Whether the other reading is about as likely.</param>
    public sealed record Verdict(MaskPlane Reading, string Reason, bool IsFromData = false, bool IsGuess = false);
}
