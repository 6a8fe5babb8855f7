using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using StackLf.Catalogs;
using StackLf.Formats;
using StackLf.Foundation;
using StackLf.Maps;
using StackLf.Wording;

namespace StackLf.Tests;

/// <summary>Small inputs, built without the product's own writers.</summary>
internal static class Make
{
    // The fixed sizes of the FITS standard, in bytes.
    private const int KeywordLength = 8;
    private const int CardLength = 80;
    private const int BlockLength = 2880;

    private const int BitpixOfFloat = -32;

    public static readonly RunContext Context = RunContext.Default;

    /// <summary>A tangent projection with 6″ pixels.</summary>
    public static readonly string[] Wcs =
    [
        "CTYPE1  = 'RA---TAN'",
        "CTYPE2  = 'DEC--TAN'",
        "CRVAL1  = 180.0",
        "CRVAL2  = 0.5",
        "CRPIX1  = 1.0",
        "CRPIX2  = 1.0",
        "CDELT1  = -1.6666666666667D-3",
        "CDELT2  = 1.6666666666667D-3",
    ];

    public static readonly string[] Spire = [.. Wcs, "BUNIT   = 'Jy/beam'", "WAVELNTH= 250"];

    public static string Card(string key, object value)
    {
        string? written = value switch
        {
            string text => $"'{text}'",
            double real => real.ToString("E16", CultureInfo.InvariantCulture),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture),
        };
        return $"{key.PadRight(KeywordLength)}= {written}";
    }

    /// <summary>
    /// The cards, with those of the same keywords as <paramref name="changes"/> replaced.
    /// A bare keyword removes its card.
    /// </summary>
    public static string[] With(this string[] cards, params string[] changes)
    {
        HashSet<string> changedKeywords = [.. changes.Select(KeywordOf)];
        IEnumerable<string> kept = cards.Where(card => !changedKeywords.Contains(KeywordOf(card)));
        IEnumerable<string> added = changes.Where(change => change.Contains('='));
        return [.. kept, .. added];
    }

    /// <summary>One header and data unit of a FITS file.</summary>
    public static byte[] Unit(bool primary, int bitpix, long[] axes, IEnumerable<string> cards, byte[] data)
    {
        string[] allCards =
        [
            primary ? "SIMPLE  = T" : "XTENSION= 'IMAGE'",
            Card("BITPIX", bitpix),
            Card("NAXIS", axes.Length),
            .. axes.Select((length, axis) => Card(Text.Inv($"NAXIS{axis + 1}"), length)),
            .. cards,
            "END",
        ];
        byte[] header = Encoding.Latin1.GetBytes(string.Concat(allCards.Select(card => card.PadRight(CardLength))));
        return [.. InWholeBlocks(header, fill: (byte)' '), .. InWholeBlocks(data, fill: 0)];
    }

    /// <summary>A FITS image of floats, given by a function of x and y.</summary>
    public static byte[] Image(int width, int height, Func<int, int, double> pixel, string[] cards, bool primary = true)
    {
        var data = new byte[width * height * sizeof(float)];
        for (int i = 0; i < width * height; i++)
        {
            float value = (float)pixel(i % width, i / width);
            BinaryPrimitives.WriteSingleBigEndian(data.AsSpan(i * sizeof(float)), value);
        }

        return Unit(primary, BitpixOfFloat, [width, height], cards, data);
    }

    public static SkyMap Map(byte[] file, MapOptions? options = null, string name = "map.fits") =>
        WithFile(file, name, path => MapReader.Read(path, options ?? new MapOptions(), Context));

    public static GalaxyCatalog Catalog(string text, CatalogOptions? options = null) =>
        Catalog(Encoding.UTF8.GetBytes(text), options);

    public static GalaxyCatalog Catalog(byte[] file, CatalogOptions? options = null) =>
        WithFile(file, "catalog.dat", path => CatalogReader.Read([path], options ?? new CatalogOptions(), Context));

    public static CatalogOptions Columns(params (string Role, string Name)[] columns) =>
        new() { Column = columns.ToDictionary(column => column.Role, column => column.Name) };

    public static T WithFile<T>(byte[] content, string name, Func<string, T> read)
    {
        using var folder = new TempFolder();
        File.WriteAllBytes(folder.File(name), content);
        return read(folder.File(name));
    }

    /// <summary>The noise of each pixel, as the stack reads it.</summary>
    public static PixelGrid? ErrorsOf(SkyMap map)
    {
        static PixelGrid Copy(ImageRows rows)
        {
            var errors = new PixelGrid(rows.Width, rows.Height);
            rows.Visit((y, row) => row.CopyTo(errors.Row(y)), Context);
            return errors;
        }

        return map.MeasureErrors(Copy, Context);
    }

    public static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    /// <summary>The rows of a plain CSV file, by column name.</summary>
    public static List<Dictionary<string, string>> Csv(string path)
    {
        string[][] lines = [.. File.ReadLines(path).Select(line => line.Split(','))];
        return [.. lines.Skip(1).Select(cells => lines[0].Zip(cells).ToDictionary())];
    }

    /// <summary>Asserts a clean error whose message holds each phrase.</summary>
    public static StackLfException Refused(Func<object> action, params string[] phrases)
    {
        var error = Assert.Throws<StackLfException>(action);
        Assert.All(phrases, phrase => Assert.Contains(phrase, error.Message));
        return error;
    }

    public static void Close(double expected, double actual, double relative) =>
        Assert.InRange(actual / expected, 1 - relative, 1 + relative);

    private static string KeywordOf(string card) => card.PadRight(KeywordLength)[..KeywordLength];

    private static byte[] InWholeBlocks(byte[] bytes, byte fill)
    {
        int missing = (BlockLength - (bytes.Length % BlockLength)) % BlockLength;
        return [.. bytes, .. Enumerable.Repeat(fill, missing)];
    }
}
