using StackLf.Photometry;

namespace StackLf.Deblending.Bright;

/// <summary>Doubts about very bright sources: a galaxy whose flux was not believed, or many that were hidden.</summary>
internal static class GlareChecks
{
    /// <summary>Ordinary bright galaxies hide about a thousandth of the others.</summary>
    private const double TolerableHiddenShare = 0.05;

    public static IEnumerable<Caveat> Of(PixelPhotometry photometry)
    {
        if (photometry.Corrections is not { } corrections)
        {
            yield break;
        }

        PlacedGalaxies galaxies = photometry.Galaxies;
        string where = Inv($"'{photometry.Selection.Catalog.Name}' at {photometry.Maps[0].Map.Wavelength} µm");
        if (corrections.Suspects.Count > 0)
        {
            (int row, double flux) = corrections.Suspects.MaxBy(suspect => suspect.Value);
            yield return new Caveat(
                "BrightSource",
                $"{where}: the flux at {Counted(corrections.Suspects.Count, "galaxy", "galaxies")} is hundreds "
                    + Inv($"of times what galaxies of that magnitude emit, up to {flux:G4} Jy ")
                    + $"at ObjId {galaxies.Columns.IdOf(row)}. "
                    + "Such a source is more likely a lens, a blazar or an artefact than the galaxy's dust. The galaxy "
                    + "is counted with the luminosity of others like it. Look at the map there."
            );
        }

        int onMaps = galaxies.Counts.Sum();
        int hidden = corrections.Response.AsSpan().Count(0f) - (galaxies.Columns.Count - onMaps);
        if (hidden > TolerableHiddenShare * onMaps)
        {
            yield return new Caveat(
                "BrightSource",
                Inv($"{where}: very bright sources hide {(double)hidden / onMaps:0%} of the galaxies. These are ")
                    + "counted with the luminosities of others like them, so the errors of the bins' means are a "
                    + "little too small. Leave that sky out with Invoke-MapStack -Exclude."
            );
        }
    }
}
