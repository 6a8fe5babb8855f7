using StackLf.Foundation;
using StackLf.Simulation.Painting;
using StackLf.Simulation.Population;
using StackLf.Sky;

namespace StackLf.Simulation.Observing;

/// <summary>The galaxies of a mock that an optical survey would see.</summary>
internal sealed class MockCatalog(MockSky sky, StarMask stars, MockPopulation population, MockSettings settings)
{
    /// <summary>Of the size of a real SDSS objID, which is too large for a double to hold.</summary>
    private const long LowestId = 1237660000000000001;

    // The seed's last 16 bits pick a block of ids, so that mocks of several fields make one catalogue.
    private const int SeedMask = 0xffff;
    private const long IdsPerSeed = 1_000_000_000;

    /// <summary>Writes the catalogue as a CSV file from SkyServer, and returns its number of galaxies.</summary>
    public int Write(TextWriter writer, Func<double, double, SkyVector> toSky, RunContext context)
    {
        IRedshiftSurvey redshifts = settings.HasLearnedRedshifts
            ? new LearnedRedshifts(RedshiftsByMagnitude.For(population, settings), settings)
            : new MeasuredRedshifts(settings);
        var faults = new RedshiftFaults(settings);
        var extras = new ExtraColumns(population, settings);

        writer.WriteLine("#Table1");
        writer.WriteLine("objID,ra,dec,dered_r,z,zErr,photoErrorClass,kcorrR01" + extras.Names);
        int count = 0;
        foreach (Entry entry in Entries("Writing the catalogue", context))
        {
            SkyVector position = toSky(entry.Galaxy.X, entry.Galaxy.Y);
            writer.Write(Inv($"{entry.Id},{position.Ra:F7},{position.Dec:F7},{entry.R:F4},"));
            WriteObservations(writer, entry, redshifts, faults, extras);
            writer.WriteLine();
            count++;
        }

        return count;
    }

    /// <summary>Writes what each galaxy of the catalogue really is, in the same order.</summary>
    public void WriteTruth(TextWriter writer, RunContext context)
    {
        MockBand at250 = sky.Maps[0].Band;
        MockBand[] longerBands = [.. sky.Maps.Skip(1).Select(map => map.Band)];
        writer.Write("objID,z,Mr,LogL,Flux250,Passive,DustRadius,Temperature");
        writer.WriteLine(string.Concat(longerBands.Select(band => Inv($",Flux{band.Wavelength}"))));
        foreach (Entry entry in Entries("Writing the true galaxies", context))
        {
            MockGalaxy galaxy = entry.Galaxy;
            writer.Write(Inv($"{entry.Id},{galaxy.Z:F6},{galaxy.Magnitude:F4},{galaxy.LogL:F4},"));
            writer.Write(Inv($"{at250.FluxJy(galaxy):0.00000e+00},{(galaxy.IsPassive ? 1 : 0)},"));
            writer.Write(Inv($"{galaxy.DustRadius:F3},{galaxy.Temperature:F3}"));
            foreach (MockBand band in longerBands)
            {
                writer.Write(Inv($",{band.FluxJy(galaxy):0.00000e+00}"));
            }

            writer.WriteLine();
        }
    }

    /// <summary>A survey gives the k-correction at the redshift that it believes, not at the true one.</summary>
    private static void WriteObservations(
        TextWriter writer,
        Entry entry,
        IRedshiftSurvey redshifts,
        RedshiftFaults faults,
        ExtraColumns extras
    )
    {
        MockGalaxy galaxy = entry.Galaxy;
        var observed = redshifts.Observe(galaxy, entry.R);
        var stated = faults.Apply(galaxy, entry.R, observed.Redshift, observed.Error);
        bool hasSpectrum = extras.DrawHasSpectrum(galaxy, entry.R, observed.Redshift);
        double believedZ = hasSpectrum ? galaxy.Z : stated.Redshift;
        writer.Write(stated.Cells);
        writer.Write(
            double.IsNaN(believedZ) ? "," : Inv($",{MockPopulation.KCorrection(believedZ, galaxy.Redness):F4}")
        );
        extras.WriteCells(writer, galaxy, entry.R, hasSpectrum, believedZ);
    }

    private IEnumerable<Entry> Entries(string activity, RunContext context)
    {
        long id = LowestId + ((settings.Seed & SeedMask) * IdsPerSeed);
        for (int strip = 0; strip < sky.GalaxiesByStrip.Length; strip++)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            context.Progress(activity, (double)strip / sky.GalaxiesByStrip.Length);
            foreach (MockGalaxy galaxy in sky.GalaxiesByStrip[strip])
            {
                double r = population.ApparentMagnitude(galaxy);
                if (r < settings.MagnitudeLimit && !stars.Hides(galaxy.X, galaxy.Y))
                {
                    yield return new Entry(id, galaxy, r);
                    id++;
                }
            }
        }
    }

    /// <param name="R">The apparent magnitude.</param>
    private readonly record struct Entry(long Id, MockGalaxy Galaxy, double R);
}
