using StackLf.Numerics;
using StackLf.Randomness;
using StackLf.Simulation.Population;

namespace StackLf.Simulation.Observing;

/// <summary>
/// Spoils the photometric redshifts of some galaxies, as in SDSS's Photoz table. Faint and blue galaxies suffer most,
/// so those that remain are no fair sample.
/// </summary>
internal sealed class RedshiftFaults(MockSettings settings)
{
    /// <summary>SDSS's photoErrorClass for its best photometric redshifts.</summary>
    private const int BestClass = 1;

    /// <summary>What SDSS writes where its fit failed.</summary>
    private const string FailedCell = "-9999";

    /// <summary>The chance of a fault at the bright end, over that at the catalogue's limit.</summary>
    private const double BrightOverFaint = 0.15;

    /// <summary>The chance of a fault on the red sequence, over that in the blue cloud.</summary>
    private const double RedOverBlue = 0.5;

    /// <summary>A poor redshift has this further error, over 1 + z, of which its zErr says nothing.</summary>
    private const double PoorError = 0.04;

    /// <summary>Classes that Wang et al. 2016 rule out.</summary>
    private static readonly int[] PoorClasses = [-2, -3, 4, 5];

    private readonly RandomStream _random = new(settings.Seed, "mock redshift faults");

    /// <summary>The redshift that is left, or NaN, and the cells z, zErr and photoErrorClass.</summary>
    public (double Redshift, string Cells) Apply(MockGalaxy galaxy, double r, double redshift, double error)
    {
        if (settings.MissingRedshiftFraction == 0 && settings.PoorRedshiftFraction == 0)
        {
            return Row(redshift, error, BestClass);
        }

        // Every galaxy makes the same draws, so one fraction does not change whom the other picks.
        double risk = RelativeRisk(galaxy, r);
        bool isMissing = _random.Uniform() < risk * settings.MissingRedshiftFraction;
        bool hasFailedFit = _random.Uniform() < 0.5;
        bool isPoor = _random.Uniform() < risk * settings.PoorRedshiftFraction;
        int poorClass = PoorClasses[_random.Below(PoorClasses.Length)];
        double poorRedshift = redshift + (PoorError * (1 + redshift) * _random.Normal());

        if (isMissing)
        {
            return (double.NaN, hasFailedFit ? $"{FailedCell},{FailedCell},{FailedCell}" : ",,");
        }

        return isPoor
            ? Row(Math.Max(MockPopulation.MinRedshift, poorRedshift), error, poorClass)
            : Row(redshift, error, BestClass);
    }

    private static (double, string) Row(double redshift, double error, int photoErrorClass) =>
        (redshift, Inv($"{redshift:F6},{error:F5},{photoErrorClass}"));

    /// <summary>1 for a blue galaxy at the limit. Above its floor it grows as 1 / √flux.</summary>
    private double RelativeRisk(MockGalaxy galaxy, double r)
    {
        double faintness = Math.Sqrt(double.Exp10(Dex.PerMagnitude * (r - settings.MagnitudeLimit)));
        double blueness = settings.Colors ? GalaxyLooks.Blueness(galaxy.Color) : 1;
        return double.Lerp(BrightOverFaint, 1, faintness) * double.Lerp(RedOverBlue, 1, blueness);
    }
}
