using System.Runtime.CompilerServices;
using StackLf.Formats;
using StackLf.Formats.Fits;
using StackLf.Foundation;
using StackLf.Maps.Planes;

namespace StackLf.Maps;

/// <summary>
/// Sets to NaN the pixels of a map that its file's own planes, or a file of masks or errors, rule out.
/// </summary>
internal sealed class MapMasker(PixelGrid pixels, MapGrid grid, List<Caveat> caveats, RunContext context)
{
    /// <summary>A mask that rules out more of the data than this may have been read the wrong way round.</summary>
    private const double SuspectMaskedShare = 0.75;

    private enum GoodValues
    {
        Positive,
        Zero,
    }

    /// <summary>Applies the coverage planes, and the errors where there is no coverage.</summary>
    /// <param name="errorMap">The image of -ErrorMap, which takes the place of the file's own errors.</param>
    public void ApplyCoverage(List<FitsUnit> units, FitsUnit image, FitsUnit? errorMap)
    {
        foreach (FitsUnit plane in MapLayout.MisshapenPlanes(image, units).Where(plane => !IsMask(plane)))
        {
            string message =
                $"'{plane.Source.Path}': extension {plane.Label} {DescribeShapes(plane, image)}, "
                + "so unobserved pixels may be kept. Put it on the map's grid, or save the map without it.";
            caveats.Add(new Caveat("PlaneIgnored", message));
        }

        ILookup<PlaneRole, FitsUnit> planes = MapLayout.PlanesOf(image, units).ToLookup(MapLayout.RoleOf);
        IEnumerable<FitsUnit> errors = errorMap is null ? planes[PlaneRole.Error] : [errorMap];
        bool hasCoverage = planes.Contains(PlaneRole.Coverage);
        foreach (FitsUnit plane in hasCoverage ? planes[PlaneRole.Coverage] : errors)
        {
            // Simulations leave the error plane empty.
            ImageRows values = Open(plane);
            if (hasCoverage || HasPositivePixel(values))
            {
                Blank(values, GoodValues.Positive, plane.Source.Path, $"extension {plane.Label}");
            }
        }
    }

    /// <summary>Applies the file's own masks, and returns how its main one was read: null if it has none.</summary>
    public MaskPlane? ApplyOwnMasks(List<FitsUnit> units, FitsUnit image, MaskPlane asked)
    {
        List<FitsUnit> misshapen = MapLayout.MisshapenPlanes(image, units).FindAll(IsMask);
        List<FitsUnit> masks = MapLayout.PlanesOf(image, units).FindAll(IsMask);
        if (asked == MaskPlane.Ignore)
        {
            return masks.Count + misshapen.Count > 0 ? asked : null;
        }

        if (misshapen.Count > 0)
        {
            throw CannotApply(misshapen[0], DescribeShapes(misshapen[0], image));
        }

        // A plane called FLAG, DQ or the like marks bad pixels by its very name. Beside a MASK, it always does.
        MaskPlane? main = null;
        bool hasPlainMask = masks.Exists(IsPlainMask);
        foreach (FitsUnit mask in masks.OrderBy(mask => !IsPlainMask(mask)))
        {
            MaskPlane applied = ApplyOwnMask(mask, IsPlainMask(mask) || !hasPlainMask ? asked : MaskPlane.Auto);
            main ??= applied;
        }

        return main;
    }

    /// <summary>Applies a mask file in which positive pixels are good.</summary>
    public InputFile ApplyMaskFile(string path)
    {
        const string Name = "the mask file";
        using var source = ByteSource.Open(path, context);
        FitsUnit mask = ChooseMask(FitsFile.ReadUnits(source));
        grid.Require(mask, "mask");
        Loss loss = Blank(Open(mask), GoodValues.Positive, source.Path, Name);
        if (loss.Share > SuspectMaskedShare)
        {
            Doubt(loss, source.Path, Name, "It is read with 1 for good; check that it is not the other way round.");
        }

        return source.File;
    }

    private static bool IsMask(FitsUnit plane) => MapLayout.RoleOf(plane) == PlaneRole.Flag;

    private static bool IsPlainMask(FitsUnit plane) =>
        plane.Name.StartsWith("mask", StringComparison.OrdinalIgnoreCase);

    private static string DescribeShapes(FitsUnit plane, FitsUnit image) =>
        $"is {string.Join(" x ", plane.Shape)} pixels and the map {string.Join(" x ", image.Shape)}";

    private static StackLfException CannotApply(FitsUnit mask, string fault) =>
        StackLfException.InFile(
            ErrorKind.InvalidFile,
            mask.Source.Path,
            $"The mask, extension {mask.Label}, {fault}, so it cannot be applied.",
            "Put it on the map's grid, or read the map without it: Import-SkyMap -MaskPlane Ignore."
        );

    private static bool HasWholeWcs(FitsUnit plane) =>
        plane.Header.Has("CRPIX1") && (plane.Header.Has("CDELT1") || plane.Header.Has("CD1_1"));

    private static bool HasPositivePixel(ImageRows plane)
    {
        var row = new float[plane.Width];
        for (int y = 0; y < plane.Height; y++)
        {
            plane.Read(y, row);
            if (Array.Exists(row, value => value > 0))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Sets to NaN the pixels whose value in a plane is not a good one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Loss BlankRow(Span<float> row, ReadOnlySpan<float> plane, GoodValues good)
    {
        long withData = 0;
        long blanked = 0;
        for (int x = 0; x < row.Length; x++)
        {
            bool isGood = good == GoodValues.Positive ? plane[x] > 0 : plane[x] == 0;
            if (!float.IsNaN(row[x]))
            {
                withData++;
                if (!isGood)
                {
                    row[x] = float.NaN;
                    blanked++;
                }
            }
        }

        return new Loss(blanked, withData);
    }

    private static FitsUnit ChooseMask(List<FitsUnit> units)
    {
        List<FitsUnit> images = MapLayout.Images(units);
        if (images.Count == 1)
        {
            return images[0];
        }

        FitsUnit? namedAsMask = images.Find(IsMask);
        return namedAsMask ?? MapLayout.ChooseImage(units, extension: null);
    }

    private MaskPlane ApplyOwnMask(FitsUnit mask, MaskPlane asked)
    {
        if (HasWholeWcs(mask) && grid.HasAnotherWcs(mask))
        {
            throw CannotApply(mask, "has a WCS that puts it elsewhere than the map");
        }

        ImageRows values = Open(mask);
        MaskSurvey.Verdict verdict =
            asked != MaskPlane.Auto ? new(asked, "-MaskPlane says so")
            : IsPlainMask(mask) ? MaskSurvey.Judge(values, pixels)
            : new(MaskPlane.ZeroIsGood, "its name says that it flags bad pixels");
        string path = mask.Source.Path;
        string name = $"extension {mask.Label}";
        context.Verbose($"'{path}': {name} is read as {verdict.Reading}, because {verdict.Reason}.");

        GoodValues good = verdict.Reading == MaskPlane.OneIsGood ? GoodValues.Positive : GoodValues.Zero;
        Loss loss = Blank(values, good, path, name);
        bool isAssumed = asked == MaskPlane.Auto && !verdict.IsFromData;
        if (verdict.IsGuess || (isAssumed && loss.Share > SuspectMaskedShare))
        {
            string advice =
                $"It is read as {verdict.Reading}, but the data do not show which value marks the good pixels. "
                + "Say so with Import-SkyMap -MaskPlane ZeroIsGood or OneIsGood.";
            Doubt(loss, path, name, advice);
        }

        return verdict.Reading;
    }

    private ImageRows Open(FitsUnit plane) => FitsImage.OpenLike(pixels, plane, context);

    private Loss Blank(ImageRows plane, GoodValues good, string path, string name)
    {
        long withData = 0;
        long blanked = 0;
        void BlankByRow(int y, Span<float> planeRow)
        {
            Loss inRow = BlankRow(pixels.Row(y), planeRow, good);
            Interlocked.Add(ref withData, inRow.WithData);
            Interlocked.Add(ref blanked, inRow.Blanked);
        }

        plane.Visit(BlankByRow, context);
        context.Verbose(Inv($"'{path}': {name} rules out {blanked:N0} of {withData:N0} pixels."));
        return new Loss(blanked, withData);
    }

    private void Doubt(Loss loss, string path, string name, string advice)
    {
        string message = Inv(
            $"'{path}': {name} rules out {100 * loss.Share:0}% of the pixels that hold data. {advice}"
        );
        caveats.Add(new Caveat("MostlyMasked", message));
    }

    /// <summary>How many pixels a plane blanked, of those that held data before.</summary>
    private readonly record struct Loss(long Blanked, long WithData)
    {
        public double Share => (double)Blanked / WithData;
    }
}
