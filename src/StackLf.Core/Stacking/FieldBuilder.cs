using StackLf.Deblending;
using StackLf.Deblending.Bright;
using StackLf.Dust;
using StackLf.Footprints;
using StackLf.ForwardModel.Spectra;
using StackLf.Foundation;
using StackLf.Photometry;
using StackLf.Randomness;
using StackLf.Stacking.Bands;
using StackLf.Stacking.Spectra;

namespace StackLf.Stacking;

/// <summary>Lays a catalogue on the maps of each band, settles the area, and measures the dust.</summary>
internal static class FieldBuilder
{
    /// <summary>The work that all subsamples of a catalogue share.</summary>
    /// <param name="settings">From <see cref="Settle"/>, like the bands.</param>
    public static MeasuredSky Measure(
        SampleSelection whole,
        IReadOnlyList<SkyMap> maps,
        StackSettings settings,
        SurveyBands bands,
        RunContext context
    )
    {
        var sky = SurveySky.Of(whole, settings, context);
        var traits = new OpticalTraits(whole, context);
        var inBands = new PixelPhotometry[bands.Bands.Length];
        foreach ((int index, BandMaps band) in bands.Bands.Index())
        {
            SurveyMap[] aligned = index == 0 ? [] : inBands[0].Maps;
            inBands[index] = BandPhotometry.Measure(sky, traits, band.Maps, band.Own(settings), aligned, context);
        }

        // The stacked band alone sets the galaxies, the area and the noise.
        PixelPhotometry stacked = inBands[0];
        if (whole.Galaxies.Missing is { } missing)
        {
            stacked = stacked with { CountWeights = missing.WeightsWhere(stacked.Galaxies.IsOnMap) };
        }

        double area = sky.AreaOf(stacked.Footprint, context);
        MapSummary[] summaries =
        [
            .. inBands.SelectMany(band => band.Maps.Select((_, map) => MapSummariser.Summarise(band, map, context))),
        ];
        var order = new RandomStream(settings.Seed!.Value, "order of the noise");
        return new MeasuredSky
        {
            Settings = settings,
            Bands = bands,
            Stacked = stacked,
            Fluxes = Array.ConvertAll(inBands, band => BandFluxMeter.OfGalaxies(band, settings, context)),
            Maps = summaries,
            AreaDeg2 = area,
            MaskSources = sky.MaskSources,
            Noise = order.Shuffled(InjectionPools.Noise(stacked, context)),
            Responses = order.Shuffled(InjectionPools.Responses(stacked)),
            Doubts =
            [
                .. maps.SelectMany(map => map.Caveats),
                .. sky.Doubts(stacked.Footprint, area),
                .. FieldChecks.OfMaps(whole.Survey, summaries),
                .. inBands.SelectMany(band => PhotometryChecks.Of(band, settings)),
                .. GlareChecks.Of(stacked),
            ],
        };
    }

    /// <summary>Each subsample has dust of its own.</summary>
    public static SurveyField Build(SampleSelection selection, MeasuredSky sky, RunContext context)
    {
        StackSettings settings = sky.Settings;
        double[] bands = Array.ConvertAll(sky.Bands.Bands, band => band.Wavelength);
        List<Caveat> caveats = [.. sky.Doubts];
        MeasuredDust? dust =
            bands.Length == 1
                ? null
                : DustMeasurer.Measure(
                    selection,
                    sky.Fluxes,
                    settings.AssumedDust,
                    settings.FitBeta,
                    sky.Bands.RestWavelength,
                    caveats,
                    context
                );
        caveats.AddRange(SpectrumChecks.Of(selection, settings, dust, bands.Min()));
        Footprint footprint = sky.Stacked.Footprint;
        return new SurveyField
        {
            Selection = selection,
            Settings = settings with
            {
                FitSpectrum = settings.FitSpectrum && dust is not null,
                FitBeta = dust?.BetaError > 0,
            },
            Maps = [.. sky.Maps],
            Wavelength = sky.Bands.RestWavelength,
            Bands = [.. bands],
            AreaDeg2 = sky.AreaDeg2,
            EstimatedAreaDeg2 = footprint.Areas.Sum(),
            MapAreaDeg2 = footprint.MapAreaDeg2,
            MaskSources = sky.MaskSources,
            Rejected = SurveySky.Rejected(sky.Stacked.Galaxies),
            MeasuredDust = dust,
            Noise = sky.Noise,
            Responses = sky.Responses,
            LoadedSky = sky,
            LoadedFluxes = sky.Fluxes,
            Raised = [.. caveats],
        };
    }

    /// <summary>The settings, with whatever was not given taken from the preset, the sample and the maps.</summary>
    public static (StackSettings Settings, SurveyBands Bands) Settle(
        StackSettings given,
        SampleSettings sample,
        IReadOnlyList<SkyMap> maps
    )
    {
        given.Validate(maps.Count);
        var bands = SurveyBands.Of(maps, given, sample);
        StackSettings underPreset = given.Under(sample.Preset);
        StackSettings settled = underPreset with
        {
            Seed = given.Seed ?? sample.Seed,
            Wavelength = bands.RestWavelength,
            CorrectAstrometry = underPreset.CorrectAstrometry && given.AstrometricOffset is null,
        };
        return (settled, bands);
    }
}
