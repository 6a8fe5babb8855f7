using System.Runtime.CompilerServices;
using StackLf.Formats;
using StackLf.Formats.Fits;
using StackLf.Foundation;
using StackLf.Sky;

namespace StackLf.Maps;

/// <summary>Sets to NaN the pixels of a map that its file's own planes, or a mask file, rule out.</summary>
internal sealed class MapMasker(PixelGrid pixels, List<Caveat> caveats, RunContext context)
{
    /// <summary>A mask that rules out more of the data than this may have been read the wrong way round.</summary>
    private const double SuspectMaskedShare = 0.75;

    /// <summary>How far a mask's corners may lie from the map's, in pixels.</summary>
    private const double GridTolerance = 0.1;

    private enum GoodValues
    {
        Positive,
        Zero,
    }

    /// <summary>Applies the coverage and flag planes, and the error plane where there is no coverage.</summary>
    public void ApplyPlanes(List<FitsUnit> units, FitsUnit image, Wcs mapWcs)
    {
        foreach (FitsUnit plane in MapLayout.MisshapenPlanes(image, units))
        {
            Reject(plane, $"is {string.Join(" x ", plane.Shape)} pixels and the map {string.Join(" x ", image.Shape)}");
        }

        List<FitsUnit> planes = MapLayout.PlanesOf(image, units);
        bool hasCoverage = planes.Exists(plane => MapLayout.RoleOf(plane) == PlaneRole.Coverage);
        foreach (FitsUnit plane in planes)
        {
            PlaneRole role = MapLayout.RoleOf(plane);
            if (role == PlaneRole.Flag && HasWholeWcs(plane) && HasAnotherWcs(plane, mapWcs))
            {
                Reject(plane, "has a WCS that puts it elsewhere than the map");
            }

            if (role is PlaneRole.Coverage or PlaneRole.Flag || (role == PlaneRole.Error && !hasCoverage))
            {
                ApplyPlane(plane, role);
            }
        }
    }

    /// <summary>Applies a mask file in which positive pixels are good.</summary>
    public InputFile ApplyMaskFile(string path, Wcs mapWcs)
    {
        const string Name = "the mask file";
        using var source = ByteSource.Open(path, context);
        FitsUnit mask = ChooseMask(FitsFile.ReadUnits(source));
        RequireSameGrid(mask, mapWcs);
        Loss loss = Blank(Open(mask), GoodValues.Positive, source.Path, Name);
        FlagIfMostlyMasked(loss, source.Path, Name, goodValue: "1");
        return source.File;
    }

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

        FitsUnit? namedAsMask = images.Find(image => MapLayout.RoleOf(image) == PlaneRole.Flag);
        return namedAsMask ?? MapLayout.ChooseImage(units, extension: null);
    }

    /// <summary>False for a pixel beyond the edge of the projection, which has no place to compare.</summary>
    private static bool IsDisplaced(Wcs maskWcs, Wcs mapWcs, int x, int y)
    {
        (double mapX, double mapY) = mapWcs.ToPixel(maskWcs.ToSky(x, y));
        return Math.Abs(mapX - x) + Math.Abs(mapY - y) > GridTolerance;
    }

    /// <summary>Without its mask a map would be wrong. Without another plane it only may be.</summary>
    private void Reject(FitsUnit plane, string fault)
    {
        const string WayOut = "Put it on the map's grid, or save the map without it.";
        string path = plane.Source.Path;
        if (MapLayout.RoleOf(plane) == PlaneRole.Flag)
        {
            string cause = $"The mask, extension {plane.Label}, {fault}, so it cannot be applied.";
            throw StackLfException.InFile(ErrorKind.InvalidFile, path, cause, WayOut);
        }

        string message = $"'{path}': extension {plane.Label} {fault}, so unobserved pixels may be kept. {WayOut}";
        caveats.Add(new Caveat("PlaneIgnored", message));
    }

    private void ApplyPlane(FitsUnit plane, PlaneRole role)
    {
        ImageRows values = Open(plane);
        if (role == PlaneRole.Error && !HasPositivePixel(values))
        {
            // Simulations leave the error plane empty.
            return;
        }

        string path = plane.Source.Path;
        string name = $"extension {plane.Label}";
        if (role == PlaneRole.Flag)
        {
            Loss loss = Blank(values, GoodValues.Zero, path, name);
            FlagIfMostlyMasked(loss, path, name, goodValue: "0");
        }
        else
        {
            Blank(values, GoodValues.Positive, path, name);
        }
    }

    private ImageRows Open(FitsUnit plane) => FitsImage.OpenLike(pixels, plane, context);

    private void RequireSameGrid(FitsUnit mask, Wcs mapWcs)
    {
        long[] mapShape = [pixels.Width, pixels.Height];
        bool hasSameSize = mask.SqueezedShape.SequenceEqual(mapShape.Where(length => length != 1));
        if (!hasSameSize || HasAnotherWcs(mask, mapWcs))
        {
            throw StackLfException.InFile(
                ErrorKind.InvalidFile,
                mask.Source.Path,
                $"The mask ({string.Join(" x ", mask.Shape)} pixels) is not on the same grid "
                    + Inv($"as the map ({pixels.Width} x {pixels.Height})."),
                "Use the mask made for this map and band, or reproject it."
            );
        }
    }

    /// <summary>Three corners fix a grid. A mask without a WCS is taken to share the map's.</summary>
    private bool HasAnotherWcs(FitsUnit mask, Wcs mapWcs)
    {
        if (!WcsAxes.AreCelestial(mask.Header))
        {
            return false;
        }

        Wcs maskWcs = WcsReader.Read(mask.Header, pixels.Width, pixels.Height);
        return IsDisplaced(maskWcs, mapWcs, 0, 0)
            || IsDisplaced(maskWcs, mapWcs, pixels.Width - 1, 0)
            || IsDisplaced(maskWcs, mapWcs, 0, pixels.Height - 1);
    }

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

    private void FlagIfMostlyMasked(Loss loss, string path, string name, string goodValue)
    {
        if (loss.Blanked > SuspectMaskedShare * loss.WithData)
        {
            double percent = 100.0 * loss.Blanked / loss.WithData;
            string message =
                Inv($"'{path}': {name} rules out {percent:0}% of the pixels that hold data. ")
                + $"It is read with {goodValue} for good; check that it is not the other way round.";
            caveats.Add(new Caveat("MostlyMasked", message));
        }
    }

    /// <summary>How many pixels a plane blanked, of those that held data before.</summary>
    private readonly record struct Loss(long Blanked, long WithData);
}
