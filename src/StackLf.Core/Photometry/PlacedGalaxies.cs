using System.Runtime.CompilerServices;
using StackLf.Catalogs;
using StackLf.Footprints;
using StackLf.Sky;

namespace StackLf.Photometry;

/// <summary>A catalogue laid on its maps: which map holds each galaxy, and what its nearest pixel reads.</summary>
internal sealed class PlacedGalaxies
{
    /// <summary>The map of a galaxy that is on none.</summary>
    public const ushort Nowhere = ushort.MaxValue;

    public required GalaxyColumns Columns { get; init; }

    public required SurveyMap[] Maps { get; init; }

    /// <summary>Per catalogue row: the pixel as read, NaN if there is none.</summary>
    public required float[] Pixel { get; init; }

    /// <summary>Per catalogue row: the first map with data there, or <see cref="Nowhere"/>.</summary>
    public required ushort[] MapOf { get; init; }

    /// <summary>Per catalogue row that is on a map: the block that holds its pixel.</summary>
    public required int[] BlockOf { get; init; }

    /// <summary>The galaxies on each map.</summary>
    public required int[] Counts { get; init; }

    public required int OutsideRegion { get; init; }

    /// <summary>The galaxies on the maps that -Exclude left out.</summary>
    public int Excluded { get; init; }

    /// <summary>The other galaxies on the maps that -Coverage left out.</summary>
    public int OutsideCoverage { get; init; }

    public int OffMap => Columns.Count - Counts.Sum() - OutsideRegion - Excluded - OutsideCoverage;

    public bool IsOnMap(int row) => MapOf[row] != Nowhere;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SkyVector Direction(int row) => SkyVector.FromDegrees(Columns.Ra[row], Columns.Dec[row]);

    /// <summary>The map and pixel coordinates of a galaxy that is on one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (int Map, double X, double Y) Locate(int row)
    {
        (double x, double y) = Maps[MapOf[row]].ToPixel(Direction(row));
        return (MapOf[row], x, y);
    }
}
