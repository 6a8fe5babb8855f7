using System.Collections.ObjectModel;
using System.Runtime.InteropServices;
using StackLf.Formats;

namespace StackLf.Stacking.Reuse;

/// <summary>
/// Whether work that was done before had the inputs of today's. Contents decide, since a copied or unpacked file may
/// have the size and the date of the one that it replaces.
/// </summary>
internal static class SameInputs
{
    // A record compares its lists by reference, so they are compared apart.
    public static bool Settings(SampleSettings first, SampleSettings second) =>
        WithoutLists(first) == WithoutLists(second)
        && Lists(first.RedshiftEdges, second.RedshiftEdges)
        && Lists(first.AbsoluteMagnitudeLimit, second.AbsoluteMagnitudeLimit);

    public static bool Settings(StackSettings first, StackSettings second) =>
        WithoutLists(first) == WithoutLists(second)
        && Lists(first.Region, second.Region)
        && Lists(first.Exclude, second.Exclude)
        && Lists(first.Coverage, second.Coverage)
        && Lists(first.AstrometricOffset, second.AstrometricOffset);

    /// <summary>Takes the files' checksums now, for <see cref="Files"/> to compare with.</summary>
    public static void NoteContents(IEnumerable<InputFile> files)
    {
        foreach (InputFile file in files)
        {
            _ = file.Sha256;
        }
    }

    /// <summary>Whether the files still hold what they held.</summary>
    public static bool Files(IEnumerable<InputFile> earlier) =>
        earlier.All(file =>
            file.Sha256 is not null && File.Exists(file.Path) && IsStill(file, InputFile.Of(file.Path))
        );

    public static bool Maps(IReadOnlyList<SkyMap> first, IReadOnlyList<SkyMap> second) =>
        first.Count == second.Count && first.Zip(second).All(pair => Map(pair.First, pair.Second));

    /// <summary>The files of a map's errors and PSF, whose contents its pixels do not show.</summary>
    public static IEnumerable<InputFile> SideFilesOf(SkyMap map) =>
        map.Sources.Skip(map.ReadWith?.Mask is null ? 1 : 2);

    private static bool IsStill(InputFile earlier, InputFile now) =>
        earlier.IsUnchangedIn(now) && earlier.Sha256 == now.Sha256;

    /// <summary>One map, or two readings of a file in one way that gave the same pixels at the same places.</summary>
    private static bool Map(SkyMap first, SkyMap second)
    {
        if (first == second)
        {
            return true;
        }

        bool IsSameSource((InputFile First, InputFile Second) file) =>
            file.First.Path == file.Second.Path && file.First.IsUnchangedIn(file.Second);
        return first.ReadWith is not null
            && second.ReadWith is not null
            && first.ReadWith with { ErrorMap = null } == second.ReadWith with { ErrorMap = null }
            && first.Sources.Count == second.Sources.Count
            && first.Sources.Zip(second.Sources).All(IsSameSource)
            && (first.Wavelength, first.BeamFwhm, first.BeamArea)
                == (second.Wavelength, second.BeamFwhm, second.BeamArea)
            && Files(SideFilesOf(first))
            && Pixels(first.Pixels, second.Pixels)
            && first.Lattice().SequenceEqual(second.Lattice());
    }

    private static bool Pixels(PixelGrid first, PixelGrid second) =>
        (first.Width, first.Height) == (second.Width, second.Height)
        && Enumerable
            .Range(0, first.Height)
            .All(y => MemoryMarshal.AsBytes(first.Row(y)).SequenceEqual(MemoryMarshal.AsBytes(second.Row(y))));

    private static bool Lists<T>(IEnumerable<T>? first, IEnumerable<T>? second) =>
        first is null || second is null ? first is null && second is null : first.SequenceEqual(second);

    private static SampleSettings WithoutLists(SampleSettings settings) =>
        settings with
        {
            RedshiftEdges = ReadOnlyCollection<double>.Empty,
            AbsoluteMagnitudeLimit = null,
        };

    private static StackSettings WithoutLists(StackSettings settings) =>
        settings with
        {
            Region = null,
            Exclude = null,
            Coverage = null,
            AstrometricOffset = null,
        };
}
