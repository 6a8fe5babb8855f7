using StackLf.Deblending.Companions;
using StackLf.Deblending.Profiles;
using StackLf.Foundation;
using StackLf.Foundation.Running;
using StackLf.Photometry;
using StackLf.Photometry.Sizes;

namespace StackLf.Deblending;

/// <summary>Corrects the photometry of one band for any of neighbours, sizes and foreground.</summary>
internal sealed class PhotometryCorrector(OpticalTraits traits, bool deblend, bool useSizes, bool removeForeground)
{
    /// <summary>A smaller change of q² moves the neighbours' share of a pixel by about 1%.</summary>
    private const double ChangeWorthRepainting = 0.15;

    private const int SourcesPerBlock = 1 << 14;

    public PixelPhotometry Correct(PixelPhotometry photometry, RunContext context)
    {
        if (!deblend && !useSizes && !removeForeground)
        {
            return photometry;
        }

        Garbage.CollectIfMuch();

        // The noise classes will need them, and the maps' files may be gone by then.
        photometry = deblend ? photometry.WithErrors(context) : photometry;
        MapSources[] sources = MapSources.Of(photometry.Galaxies, context);

        // Sizes are measured on deblended profiles, whether or not the fluxes are then deblended.
        (SkyModel? model, ProfileMismatch? mismatch) =
            deblend || useSizes ? FitModel(photometry, sources, context) : (null, null);

        int rows = photometry.Galaxies.Columns.Count;
        photometry = photometry with
        {
            Randoms = deblend ? model!.Photometry.Randoms : photometry.Randoms,
            Backdrops = deblend
                ? [.. model!.Backdrops.Zip(model.Photometry.Randoms, (backdrop, randoms) => backdrop.Weighted(randoms))]
                : [.. sources.Select((_, map) => Backdrop.Of(photometry, map, null, null, removeForeground))],
            Corrections = new GalaxyCorrections
            {
                Contamination = new float[rows],
                Crowding = new float[rows],
                MeanResponse = new float[rows],
                Response = new float[rows],
                Measured = new float[rows],
                SizeError = new float[rows],
                Discs = useSizes ? model!.Discs : null,
                Companions = deblend ? CompanionFitter.Fit(model!, context) : null,
                Suspects = deblend ? SuspectFluxes(model!) : [],
                Mismatch = mismatch,
            },
        };
        for (int map = 0; map < sources.Length; map++)
        {
            var tabulator = new CorrectionTabulator(photometry, map, deblend ? model : null);
            MapSource[] all = sources[map].All;
            context.ForBlocks(all.Length, SourcesPerBlock, (start, end) => tabulator.Fill(all.AsSpan(start..end)));
        }

        return photometry;
    }

    private static Dictionary<int, double> SuspectFluxes(SkyModel model)
    {
        PixelPhotometry photometry = model.Photometry;
        double FluxOf(int row) =>
            photometry.PointFlux(row)
            / (photometry.ResponseTo(row) * model.Discs.MeanResponse(photometry.Galaxies.MapOf[row], row));

        return model.Blends.Suspects.ToDictionary(row => row, FluxOf);
    }

    private (SkyModel Model, ProfileMismatch? Mismatch) FitModel(
        PixelPhotometry photometry,
        MapSources[] sources,
        RunContext context
    )
    {
        SkyModel model = SkyModel
            .Of(photometry, sources, traits, FirstDiscs(photometry, context), deblend && removeForeground)
            .Fit(context);

        Cutout[] cutouts = Array.FindAll(CutoutMaker.OfBrightest(model, context), cutout =>
            !model.Blends.IsBesideGlare[cutout.Row]
        );
        if (useSizes)
        {
            model = WithMeasuredSizes(model, cutouts, context);
        }

        return (model, ProfileChecker.WorstMismatch(model, cutouts));
    }

    private GalaxyDiscs FirstDiscs(PixelPhotometry photometry, RunContext context)
    {
        if (!useSizes)
        {
            return GalaxyDiscs.Points(photometry.Maps, photometry.Galaxies.Columns.Count);
        }

        return GalaxyDiscs.Of(photometry.Maps, traits.Sizes, SizeRatioFitter.PriorFor(traits.Sizes), context);
    }

    private SkyModel WithMeasuredSizes(SkyModel model, Cutout[] cutouts, RunContext context)
    {
        Estimate? ratioSquared = new SizeRatioFitter(model, cutouts).Fit(context);
        if (ratioSquared is null)
        {
            context.Verbose("The galaxies are too few or too faint to show their sizes, so the prior stands.");
            return model;
        }

        model = model with { Discs = model.Discs.Scaled(ratioSquared.Value, context) };
        double change = Math.Abs(ratioSquared.Value.Value - model.PaintedDiscs!.RatioSquared.Value);
        return deblend && change > ChangeWorthRepainting ? model.Fit(context) : model;
    }
}
