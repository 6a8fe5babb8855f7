using MathNet.Numerics.Distributions;
using StackLf.Catalogs;
using StackLf.Randomness;

namespace StackLf.Tests;

/// <summary>
/// 60,000 galaxies whose redshifts at each magnitude are log-normal. A normal error in ln z then has an exact posterior
/// mean and deviation, so both kinds of photometric redshift can be made without the code under test.
/// </summary>
internal sealed record PhotometricSky
{
    private const int Count = 60_000;
    private const double LogWidth = 0.55;
    private const double MeasurementError = 0.03;

    public bool IsMeasurement { get; init; }

    /// <summary>The error in ln z from which posterior means are made.</summary>
    public double LogNoise { get; init; } = 0.2;

    /// <summary>The share of galaxies with spectra, at each r.</summary>
    public Func<double, double> SpectrumShare { get; init; } = _ => 0;

    /// <summary>Changes a photometric redshift, given r and a uniform random number.</summary>
    public Func<double, double, double, double> Spoil { get; init; } = (z, _, _) => z;

    /// <summary>NaN for a catalogue without errors.</summary>
    public double ErrorFactor { get; init; } = 1;

    public double LowestKept { get; init; }

    /// <summary>Whether the catalogue has g magnitudes. The last two of every five galaxies are red.</summary>
    public bool HasColors { get; init; }

    /// <summary>Added to the photometric redshifts of the red galaxies, and of the blue ones.</summary>
    public (double Red, double Blue) ColorBias { get; init; }

    /// <summary>The share of the red galaxies that have spectra too, at each true redshift.</summary>
    public Func<double, double> RedSpectrumShare { get; init; } = _ => 0;

    /// <summary>Whether the galaxies lie in groups of four, on a field that straddles RA = 0.</summary>
    public bool IsClustered { get; init; }

    public int SeedOfPositions { get; init; } = 1;

    public static SampleSettings Settings { get; } =
        new()
        {
            Preset = Preset.Best,
            KCorrection = KCorrectionMethod.None,
            RedshiftEdges = [0.02, 0.1, 0.2, 0.3],
        };

    private static (double Redshift, double MagnitudeR)[] Truth { get; } = DrawTruth();

    public static bool IsRed(int row) => row % 5 >= 3;

    /// <summary>The mean of the adopted redshift less the true one, among some of the galaxies.</summary>
    public static double BiasOf(VolumeLimitedSample slice, Func<int, bool> isCounted) =>
        Enumerable
            .Range(0, Count)
            .Where(isCounted)
            .Average(row => slice.Selection.Galaxies.Redshift[row] - Truth[row].Redshift);

    public static int TrueCount(VolumeLimitedSample slice) =>
        Truth.Count(galaxy =>
            galaxy.Redshift >= slice.ZMin
            && galaxy.Redshift < slice.ZMax
            && galaxy.MagnitudeR - slice.Cosmology.DistanceModulus(galaxy.Redshift) < slice.AbsoluteMagnitudeLimit
        );

    public GalaxyCatalog Catalog()
    {
        var random = new RandomStream(2, "photometric sky");
        var extras = new RandomStream(SeedOfPositions, "colours and positions");
        var errors = new float[Count];
        var columns = new GalaxyColumns
        {
            Count = Count,
            Redshift = new double[Count],
            MagnitudeR = Array.ConvertAll(Truth, galaxy => galaxy.MagnitudeR),
            RedshiftError = double.IsNaN(ErrorFactor) ? null : errors,
            Ids = new ulong[Count],
            Ra = new double[Count],
            Dec = new double[Count],
        };
        for (int row = 0; row < Count; row++)
        {
            (double z, double r) = Truth[row];
            (double estimate, double error) = Estimate(z, r, random.Normal());
            columns.Redshift[row] =
                Spoil(estimate, r, random.Uniform()) + (IsRed(row) ? ColorBias.Red : ColorBias.Blue);
            errors[row] = (float)(ErrorFactor * error);
            if (random.Uniform() < SpectrumShare(r) + (IsRed(row) ? RedSpectrumShare(z) : 0))
            {
                columns.Replaced.Add(new ReplacedRedshift(row, (float)columns.Redshift[row], errors[row]));
                columns.Redshift[row] = z;
                errors[row] = 0;
            }
        }

        Place(columns, extras);
        if (HasColors)
        {
            float Color(int row) => (IsRed(row) ? 1.3f : 0.7f) + (float)(0.05 * extras.Normal());
            columns.Magnitudes[GalaxyColumns.R] = [.. Truth.Select(galaxy => (float)galaxy.MagnitudeR)];
            columns.Magnitudes[GalaxyColumns.G] =
            [
                .. Truth.Select((galaxy, row) => (float)galaxy.MagnitudeR + Color(row)),
            ];
        }

        columns.Remove(Array.ConvertAll(columns.Redshift, z => (byte)(z < LowestKept ? 1 : 0)));
        return new GalaxyCatalog
        {
            Name = "sky",
            Count = columns.Count,
            Columns = columns,
        };
    }

    private static double MeanLogRedshift(double r) => Math.Log(0.2) + (0.25 * (r - 20));

    private static (double, double)[] DrawTruth()
    {
        var random = new RandomStream(1, "true sky");
        var truth = new (double, double)[Count];
        for (int row = 0; row < Count; row++)
        {
            double r = Math.Max(14, 20.4 + (2.8 * Math.Log10(1 - random.Uniform())));
            truth[row] = (Math.Exp(MeanLogRedshift(r) + (LogWidth * random.Normal())), r);
        }

        return truth;
    }

    /// <summary>Galaxies that are next to each other in redshift make a group, 0.15 Mpc wide in each direction.</summary>
    private void Place(GalaxyColumns columns, RandomStream random)
    {
        const double SideDeg = 6;
        int[] byRedshift = [.. Enumerable.Range(0, Count).OrderBy(row => Truth[row].Redshift)];
        foreach (int[] group in byRedshift.Chunk(IsClustered ? 4 : 1))
        {
            double z = Truth[group[0]].Redshift;
            double widthDeg = double.RadiansToDegrees(
                0.15 * (1 + z) * (1 + z) / Cosmology.Default.LuminosityDistanceMpc(z)
            );
            (double ra, double dec) = (SideDeg * (random.Uniform() - 0.5), SideDeg * random.Uniform());
            foreach (int row in group)
            {
                columns.Ra[row] = Sky.SkyVector.Wrap(ra + (widthDeg * random.Normal()));
                columns.Dec[row] = dec + (widthDeg * random.Normal());
            }
        }
    }

    private (double Redshift, double Error) Estimate(double z, double r, double noise)
    {
        if (IsMeasurement)
        {
            double measured = Math.Max(0.001, z + (MeasurementError * (1 + z) * noise));
            return (measured, MeasurementError * (1 + measured));
        }

        double weight = LogWidth * LogWidth / ((LogWidth * LogWidth) + (LogNoise * LogNoise));
        double meanLog = double.Lerp(MeanLogRedshift(r), Math.Log(z) + (LogNoise * noise), weight);
        var posterior = new LogNormal(meanLog, LogNoise * Math.Sqrt(weight));
        return (posterior.Mean, posterior.StdDev);
    }
}
