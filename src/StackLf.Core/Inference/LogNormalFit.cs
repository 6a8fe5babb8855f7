using System.Collections.ObjectModel;
using StackLf.ForwardModel.Luminosities;
using StackLf.Foundation;
using StackLf.Inference;
using StackLf.Inference.Likelihood;

namespace StackLf;

/// <summary>The luminosity distribution of one (z, M_r) bin: μ and σ of log10 νLν in L☉, in dex.</summary>
public sealed class LogNormalFit : StackLfResult
{
    /// <summary>Null unless the draws have been shelved.</summary>
    private Func<LogNormalFit>? _fetchWhole;

    internal LogNormalFit() { }

    public string Survey => Stack.Survey;

    public string Group => Stack.Group;

    public double ZMin => Stack.ZMin;

    public double ZMax => Stack.ZMax;

    public double MagnitudeMin => Stack.MagnitudeMin;

    public double MagnitudeMax => Stack.MagnitudeMax;

    public int Count => Stack.Count;

    public InferenceMethod Method => Settings.Method;

    /// <summary>
    /// The mean of log10 L, of the main sequence if there are other components; NaN for a bin without galaxies.
    /// </summary>
    public double Mu { get; internal init; } = double.NaN;

    public double MuError { get; internal init; } = double.NaN;

    /// <summary>The standard deviation of log10 L.</summary>
    public double Sigma { get; internal init; } = double.NaN;

    public double SigmaError { get; internal init; } = double.NaN;

    /// <summary>ln of the main sequence's width below its mode over that above: 0 for a log-normal.</summary>
    [Since(2)]
    public double Asymmetry { get; internal init; }

    /// <summary>The share of star-forming galaxies that are starbursts; 0 where there is no such component.</summary>
    [Since(2)]
    public double StarburstFraction { get; internal init; }

    /// <summary>How many dex the starbursts lie above the main sequence.</summary>
    [Since(2)]
    public double StarburstOffset { get; internal init; }

    /// <summary>The share of galaxies in the fainter, passive component; 0 where there is none.</summary>
    public double PassiveFraction { get; internal init; }

    /// <summary>How many dex the passive component lies below μ.</summary>
    public double PassiveOffset { get; internal init; }

    /// <summary>The passive component's width in dex; NaN where there is none, or it has the width σ.</summary>
    [Since(2)]
    public double PassiveSigma { get; internal init; } = double.NaN;

    /// <summary>
    /// Moments: the lowest χ² on the grid. Likelihood: the χ² of the pixels' histogram against the model's.
    /// </summary>
    public double ChiSquare { get; internal init; } = double.NaN;

    /// <summary>
    /// Likelihood: the chance of a worse χ² if the model is right. NaN for Moments, which has no freedom left to test.
    /// </summary>
    public double GoodnessOfFit { get; internal init; } = double.NaN;

    /// <summary>The accepted grid cells, or draws from the posterior.</summary>
    public ReadOnlyCollection<AcceptedPoint> Accepted =>
        new(new ComputedList<AcceptedPoint>(AcceptedCount, AcceptedAt));

    public int AcceptedCount => AcceptedWeights.Length;

    public BinStack Stack { get; internal init; } = null!;

    public InferenceSettings Settings { get; internal init; } = null!;

    // The accepted points are kept, and saved, as three columns.
    internal double[] AcceptedMu
    {
        get => _fetchWhole?.Invoke().AcceptedMu ?? field;
        set;
    } = [];

    internal double[] AcceptedSigma
    {
        get => _fetchWhole?.Invoke().AcceptedSigma ?? field;
        set;
    } = [];

    internal int[] AcceptedWeights
    {
        get => _fetchWhole?.Invoke().AcceptedWeights ?? field;
        set;
    } = [];

    /// <summary>Likelihood: the bin's galaxies by luminosity, once for each draw from the posterior.</summary>
    internal LuminosityDraws? Draws
    {
        get => _fetchWhole?.Invoke().Draws ?? field;
        set;
    }

    /// <summary>Likelihood: the whole survey's. Null in a result reopened from a file.</summary>
    [NotSaved]
    internal FittedPopulation? Population { get; init; }

    /// <summary>Whether it comes from a merge too large for its draws to be kept.</summary>
    internal bool LacksDraws => AcceptedCount == 0 && !double.IsNaN(Mu);

    /// <summary>The bin's best-fitting distribution.</summary>
    internal LuminosityMixture Mixture =>
        new(SplitNormal.WithMoments(Mu, Sigma, Asymmetry))
        {
            StarburstFraction = StarburstFraction,
            StarburstOffset = StarburstOffset,
            PassiveFraction = PassiveFraction,
            Passive = SplitNormal.WithMoments(Mu - PassiveOffset, double.IsNaN(PassiveSigma) ? Sigma : PassiveSigma),
        };

    internal override IEnumerable<StackLfResult> Inputs => [Stack];

    public override string ToString() => Stack.ToString();

    /// <summary>
    /// Lets go of the accepted points and the draws, and of the sketches of the sample and the field.
    /// </summary>
    /// <param name="fetchWhole">Gives this fit again with them; null if they are not to be had again.</param>
    internal void Shelve(Func<LogNormalFit>? fetchWhole)
    {
        (AcceptedMu, AcceptedSigma, AcceptedWeights, Draws) = ([], [], [], null);
        _fetchWhole = fetchWhole;
        Stack.Field.ShelveSketch(() => fetchWhole?.Invoke().Stack.Field.Sketch ?? []);
        Stack.Field.Selection.ShelveSketch(() => fetchWhole?.Invoke().Stack.Field.Selection.Sketch ?? []);
    }

    private AcceptedPoint AcceptedAt(int index) => new(AcceptedMu[index], AcceptedSigma[index], AcceptedWeights[index]);
}
