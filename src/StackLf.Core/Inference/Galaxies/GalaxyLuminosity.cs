namespace StackLf;

/// <summary>One galaxy's flux, and its luminosity given that flux and the population that it belongs to.</summary>
public sealed record GalaxyLuminosity
{
    internal GalaxyLuminosity() { }

    public string Survey { get; internal init; } = "";

    public string ObjId { get; internal init; } = "";

    public double Ra { get; internal init; }

    public double Dec { get; internal init; }

    /// <summary>As the catalogue has it.</summary>
    public double Redshift { get; internal init; }

    /// <summary>
    /// With redshift errors, at the one draw of the true redshift that placed the galaxy in its slice.
    /// </summary>
    public double AbsoluteMagnitude { get; internal init; }

    /// <summary>
    /// In the stacked band, with every correction that was asked for. It owes nothing to the prior, unless a much
    /// brighter source hides the galaxy. It is then the mean of similar galaxies, with a large error.
    /// </summary>
    public double FluxJy { get; internal init; }

    /// <summary>Half the 68% range of the noise, confusion included, in sky like the galaxy's.</summary>
    public double FluxJyError { get; internal init; }

    /// <summary>The posterior's median of log10 νLν in L☉.</summary>
    public double LogL { get; internal init; }

    /// <summary>Its 16th percentile.</summary>
    public double LogLLow { get; internal init; }

    /// <summary>Its 84th percentile.</summary>
    public double LogLHigh { get; internal init; }

    /// <summary>The median for a galaxy of this magnitude, redshift and colour whose pixel is not seen.</summary>
    public double PriorLogL { get; internal init; }

    /// <summary>
    /// 1 − posterior variance / prior variance, in log L: 0 if the pixel tells nothing, and 1 if it tells all.
    /// </summary>
    public double PixelShare { get; internal init; }

    public double PriorShare => 1 - PixelShare;
}
