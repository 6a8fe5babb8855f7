using StackLf.Files;
using StackLf.Foundation;
using StackLf.Simulation.Observing;
using StackLf.Simulation.Painting;
using StackLf.Simulation.Population;
using StackLf.Sky;

namespace StackLf.Simulation;

/// <summary>Simulates a mock survey, and writes its files.</summary>
internal static class MockWriter
{
    public static MockSurvey Write(string folder, MockSettings settings, bool overwrite, RunContext context)
    {
        settings.Validate();
        var files = new MockSurvey { Path = folder, Settings = settings };

        // All are checked before any work, so that a refusal leaves no part of a survey behind.
        foreach (string path in files.Paths)
        {
            OutputCheck.RequireWritable(path, overwrite);
        }

        var population = MockPopulation.For(settings);
        var sky = MockSky.Simulate(settings, population, context);
        double[] redshiftEdges = [.. new SampleSettings().RedshiftEdges];
        var parameters = TrueParameters.Fit(population.Function, redshiftEdges);

        // Positions come from the header as it was written, so that they agree with what a reader of the map finds.
        WriteImages(files, overwrite, sky);
        Wcs wcs = MockMapFile.ReadWcs(files.MapPath, sky.Pixels, context);
        int margin = MockMapFile.Margin(settings);
        SkyVector ToSky(double x, double y) => wcs.ToSky(x + margin, y + margin);
        var stars = StarMask.Draw(sky.Grid, ToSky, settings);
        var truth = MockTruth.Count(sky, stars, redshiftEdges, settings.MagnitudeLimit);
        int galaxyCount = WriteTables(
            files,
            overwrite,
            new MockCatalog(sky, stars, population, settings),
            ToSky,
            context
        );
        AtomicFile.WriteText(files.TruthPath, overwrite, truth.WriteCsv);
        if (files.StarsPath is not null)
        {
            AtomicFile.WriteText(files.StarsPath, overwrite, stars.WriteCsv);
        }

        if (files.TilesPath is not null)
        {
            var tiles = new MockTiles(sky.Grid, settings);
            AtomicFile.WriteText(files.TilesPath, overwrite, writer => tiles.WriteCsv(writer, ToSky));
        }

        var survey = new MockSurvey
        {
            Path = folder,
            Count = galaxyCount,
            AreaDeg2 = truth.AreaDeg2,
            AbsoluteMagnitudeLimits = [.. truth.AbsoluteMagnitudeLimits],
            MeanLuminosities = [.. truth.MeanLuminosities],
            LuminosityWeightedTemperatures = [.. truth.LuminosityWeightedTemperatures],
            Truth = [.. truth.Points],
            Alpha = parameters.Alpha,
            Sigma = parameters.Sigma,
            Slices = [.. parameters.Slices],
            SchechterMismatch = population.LargestMismatch(),
            Settings = settings,
        };
        MockSummary.Write(survey, overwrite);
        return survey;
    }

    private static void WriteImages(MockSurvey files, bool overwrite, MockSky sky)
    {
        foreach ((string path, MockMap map) in files.MapPaths.Zip(sky.Maps))
        {
            AtomicFile.Write(path, overwrite, stream => MockMapFile.WriteMap(stream, map, sky.Grid, files.Settings));
        }

        foreach ((string path, MockMap map) in files.PsfPaths.Zip(sky.Maps))
        {
            AtomicFile.Write(path, overwrite, stream => MockMapFile.WritePsf(stream, map));
        }

        foreach ((string path, MockMap map) in files.ErrorMapPaths.Zip(sky.Maps))
        {
            AtomicFile.Write(path, overwrite, stream =>
                MockMapFile.WriteErrorMap(stream, map, sky.Grid, files.Settings)
            );
        }
    }

    /// <summary>Returns the number of galaxies written.</summary>
    private static int WriteTables(
        MockSurvey files,
        bool overwrite,
        MockCatalog catalog,
        Func<double, double, SkyVector> toSky,
        RunContext context
    )
    {
        int galaxyCount = 0;
        AtomicFile.WriteText(files.CatalogPath, overwrite, writer =>
        {
            galaxyCount = catalog.Write(writer, toSky, context);
        });
        if (files.TruthGalaxiesPath is not null)
        {
            AtomicFile.WriteText(files.TruthGalaxiesPath, overwrite, writer => catalog.WriteTruth(writer, context));
        }

        return galaxyCount;
    }
}
