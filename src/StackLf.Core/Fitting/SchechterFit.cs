using System.Collections.ObjectModel;
using StackLf.Fitting;
using StackLf.Fitting.Parameters;
using StackLf.Fitting.Slices;
using StackLf.Foundation;
using StackLf.LuminosityFunctions.Errors;
using StackLf.LuminosityFunctions.Quantities;

namespace StackLf;

/// <summary>An evolving modified Schechter function: best-fit values with marginalised errors.</summary>
public sealed class SchechterFit : StackLfResult
{
    internal SchechterFit() { }

    /// <summary>From -Name and the group, or else that of the surveys.</summary>
    public string Name
    {
        get
        {
            string given = string.Join(": ", new[] { Settings.Name, Group }.Where(part => part is { Length: > 0 }));
            IEnumerable<string> surveys = LuminosityFunctions.Select(function => function.Survey).Distinct();
            return given.Length > 0 ? given : ManySurveys.NameOf([.. surveys], " + ");
        }
    }

    /// <summary>The subsample that was fitted; empty for the whole catalogue.</summary>
    public string Group => FitGroups.Names(LuminosityFunctions).FirstOrDefault("");

    /// <summary>The variant of the recipe that made it; empty outside a recipe.</summary>
    public string Variant => LuminosityFunctions.Select(function => function.Variant).FirstOrDefault("");

    /// <summary>Whether L* and φ* were fitted as powers of 1 + z. The slices then hold those laws' values.</summary>
    public bool IsEvolving => Settings.Evolving;

    public double Alpha { get; internal init; }

    /// <summary>0 if α was held.</summary>
    public double AlphaError { get; internal init; }

    public double Sigma { get; internal init; }

    /// <summary>0 if σ was held.</summary>
    public double SigmaError { get; internal init; }

    public ReadOnlyCollection<SchechterSlice> Slices { get; internal init; } = [];

    /// <summary>log L* at z = 0; NaN unless the fit is evolving, as are the three below.</summary>
    [Since(2)]
    public double LocalLogLStar { get; internal init; } = double.NaN;

    [Since(2)]
    public double LocalLogLStarError { get; internal init; } = double.NaN;

    [Since(2)]
    public double LocalLogPhiStar { get; internal init; } = double.NaN;

    [Since(2)]
    public double LocalLogPhiStarError { get; internal init; } = double.NaN;

    /// <summary>With the slices taken as independent, as in the paper. In an evolving fit, its own indices.</summary>
    public EvolutionFit Evolution { get; internal init; } = null!;

    /// <summary>From the joint posterior, in which α and σ tie the slices together.</summary>
    public EvolutionFit JointEvolution { get; internal init; } = null!;

    public double ChiSquare { get; internal init; }

    public int DegreesOfFreedom { get; internal init; }

    public bool Converged { get; internal init; }

    /// <summary>The largest split Gelman-Rubin statistic of any parameter.</summary>
    public double RHat { get; internal init; }

    /// <summary>The smallest number of independent samples of any parameter.</summary>
    public double EffectiveSamples { get; internal init; }

    /// <summary>False if the data leave some parameter nearly free.</summary>
    public bool IsConstrained { get; internal init; }

    public Cosmology Cosmology { get; internal init; } = null!;

    public double Wavelength { get; internal init; }

    /// <summary>For dust masses, every L* is an M* in M☉.</summary>
    public LuminosityQuantity Quantity =>
        LuminosityFunctions.Count > 0 ? LuminosityFunctions[0].Quantity : LuminosityQuantity.Luminosity;

    /// <summary>
    /// The share by which the flux calibration may move every L*. It is in none of the errors, and NaN if not known.
    /// </summary>
    public double FluxCalibrationError => FluxCalibration.ErrorOf(LuminosityFunctions);

    public FitSettings Settings { get; internal init; } = null!;

    /// <summary>Everything that was piped in, slices that were left out included.</summary>
    public ReadOnlyCollection<LuminosityFunction> LuminosityFunctions { get; internal init; } = [];

    /// <summary>The rows of <see cref="GetSamples"/>, end to end.</summary>
    internal float[] Samples { get; init; } = [];

    /// <summary>That of the measured functions; null if all are published.</summary>
    internal DustOpacity? Opacity => LuminosityFunctions.FirstOrDefault(function => !function.IsPublished)?.Opacity;

    internal override IEnumerable<StackLfResult> Inputs => LuminosityFunctions;

    /// <summary>
    /// The fitted Φ in Mpc⁻³ dex⁻¹, in the slice that holds a redshift; NaN if none does. An evolving fit gives it at
    /// the redshift itself.
    /// </summary>
    public double PhiAt(double logL, double redshift)
    {
        if (IsEvolving)
        {
            double logExpansion = Math.Log10(1 + redshift);
            double logLStar = LocalLogLStar + (Evolution.LuminosityIndex * logExpansion);
            double logPhiStar = LocalLogPhiStar + (Evolution.DensityIndex * logExpansion);
            return ModifiedSchechter.Phi(logL, Alpha, Sigma, logLStar, logPhiStar);
        }

        SchechterSlice? holder = Slices.FirstOrDefault(slice => redshift >= slice.ZMin && redshift < slice.ZMax);
        return holder is null ? double.NaN : PhiAt(logL, holder);
    }

    /// <summary>Posterior samples, each α, σ, and then log L* and log φ* of every slice.</summary>
    public double[][] GetSamples()
    {
        int rowLength = SchechterParameters.RowLength(Slices.Count);
        return [.. Samples.Select(value => (double)value).Chunk(rowLength)];
    }

    /// <summary>The fit as plain text, laid out like the paper's Table 1.</summary>
    public string ToTableString() => FitTable.Plain(this);

    public override string ToString() =>
        Inv($"α = {Alpha:0.00}, σ = {Sigma:0.00}, {Counted(Slices.Count, "slice", "slices")}");

    /// <summary>The fits' names, numbered where several share one.</summary>
    internal static string[] DistinctNames(IReadOnlyList<SchechterFit> fits)
    {
        string Numbered(SchechterFit fit, int index) =>
            fits.Count(other => other.Name == fit.Name) == 1 ? fit.Name : Inv($"{fit.Name} ({index + 1})");
        return [.. fits.Select(Numbered)];
    }

    /// <summary>The index of the slice that is this one, or nearly; null if there is none.</summary>
    internal int? SliceNear(SliceEdges edges) => SliceMatch.Nearest(edges, Slices.Select(SliceEdges.Of));

    internal double PhiAt(double logL, SchechterSlice slice) =>
        ModifiedSchechter.Phi(logL, Alpha, Sigma, slice.LogLStar, slice.LogPhiStar);
}
