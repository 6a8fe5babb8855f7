using System.Runtime.CompilerServices;
using StackLf.Footprints.Hidden;
using StackLf.Formats;
using StackLf.Foundation;
using StackLf.Photometry.Sizes;

namespace StackLf.Deblending.Bright;

/// <summary>
/// Lets one map decide the fluxes of its bright galaxies: those that are expected to be bright, and those that own a
/// peak. What is then left of very bright sources is hidden. A fainter source that is not in the catalogue stays in the
/// map, where it is part of the noise for galaxies and random positions alike.
/// </summary>
/// <param name="expected">Per catalogue row, in Jy.</param>
/// <param name="typicalFlux">Of a catalogue row, in Jy: how bright it may well be. It is the prior's width.</param>
internal sealed class BrightSources(
    MapPeaks peaks,
    MapSources sources,
    int map,
    GalaxyDiscs discs,
    float[] expected,
    Func<int, double> typicalFlux
)
{
    /// <summary>
    /// In units of the noise. A fainter galaxy's flux is known about as well from its r as from the map.
    /// </summary>
    private const double LeastSignal = 3;

    /// <summary>A galaxy of at least this share of a glaring source's height can still be measured beside it.</summary>
    private const double LeastShareOfGlare = 0.1;

    /// <summary>In beam FWHM: as far out as any galaxy's profile is measured.</summary>
    private const double ProfileBeams = 6;

    private readonly PeakOwners _owners = new(peaks, sources, map, discs, typicalFlux);

    /// <summary>Repaints the bright galaxies, fills in the blends, and returns the sky that is left clear.</summary>
    /// <param name="image">Every source at its expected flux.</param>
    /// <param name="rawGlares">Those of the map as it is.</param>
    public ClearSky Fit(PixelGrid image, ModelPainter painter, List<Glare> rawGlares, Blends blends, RunContext context)
    {
        Dictionary<Peak, int> ownerOf = peaks.All.ToDictionary(peak => peak, _owners.OwnerOf);
        ClearSky sky = Glare.SkyOutside(peaks.Map, rawGlares.Where(glare => ownerOf[glare.Source] == PeakOwners.None));
        SortedDictionary<int, double> widths = PriorWidths(ownerOf, sky);
        foreach (FittedFlux fit in new FluxFitter(peaks, sky, image, sources, map, discs, widths).Fit(context))
        {
            painter.Add(image, fit.Index, (float)fit.ChangeJy);
            fit.Taken.ForEach(neighbour => blends.Taken[neighbour.Row] += neighbour.Share);
            if (sources.All[fit.Index] is { IsRead: true } source)
            {
                blends.Painted[source.Row] += (float)fit.ChangeJy;
            }
        }

        List<Glare> glares = Glare.Find(peaks, image);
        glares.ForEach(glare => HideGalaxies(glare, ownerOf[glare.Source], widths, blends));
        context.Verbose(
            $"'{peaks.Map.Map.Name}': the map decides the flux of {Counted(widths.Count, "galaxy", "galaxies")}, "
                + $"and the sky is hidden around {Counted(glares.Count, "very bright source", "very bright sources")}."
        );
        return Glare.SkyOutside(peaks.Map, glares);
    }

    /// <summary>By index among the map's sources, for those that are to be fitted.</summary>
    /// <param name="sky">Without the glare of uncatalogued sources, in which nothing is fitted.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private SortedDictionary<int, double> PriorWidths(Dictionary<Peak, int> ownerOf, ClearSky sky)
    {
        SortedDictionary<int, double> widths = [];
        void Widen(int index, double width)
        {
            MapSource source = sources.All[index];
            if (!source.IsRead || !sky.Hides(source.X, source.Y))
            {
                widths[index] = Math.Max(Math.Max(width, typicalFlux(source.Row)), widths.GetValueOrDefault(index));
            }
        }

        double least = LeastSignal * peaks.Noise;
        for (int index = 0; index < sources.CatalogRows.Length; index++)
        {
            // A disc whose peak is P of a point's covers 1 / P beams, so its signal is √P of the point's.
            int row = sources.CatalogRows[index];
            float flux = Math.Abs(expected[row]);
            if (flux > least && flux * Math.Sqrt(discs.MeanResponse(map, row)) > least)
            {
                Widen(index, flux);
            }
        }

        foreach ((Peak peak, int owner) in ownerOf)
        {
            if (owner != PeakOwners.None)
            {
                Widen(owner, _owners.FluxToGive(peak, owner));
            }
        }

        return widths;
    }

    private void HideGalaxies(Glare glare, int owner, SortedDictionary<int, double> fitted, Blends blends)
    {
        foreach (int index in sources.Within(glare.Circle))
        {
            MapSource source = sources.All[index];
            bool standsOut =
                fitted.ContainsKey(index)
                && blends.Painted[source.Row] > LeastShareOfGlare * Math.Abs(_owners.FluxToGive(glare.Source, index));
            blends.IsHidden[source.Row] |= source.IsRead && index != owner && !standsOut;
        }

        double margin = ProfileBeams * peaks.BeamPixels;
        foreach (int index in sources.Within(glare.Circle with { Radius = glare.Circle.Radius + margin }))
        {
            blends.IsBesideGlare[sources.All[index].Row] |= index != owner;
        }

        int suspect =
            owner == PeakOwners.None && glare.Source.Height > 0 ? _owners.SourceAt(glare.Source) : PeakOwners.None;
        if (suspect != PeakOwners.None && sources.All[suspect].IsRead)
        {
            blends.IsHidden[sources.All[suspect].Row] = true;
            blends.Suspects.Add(sources.All[suspect].Row);
        }
    }
}
