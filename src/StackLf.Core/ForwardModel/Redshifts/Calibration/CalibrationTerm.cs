namespace StackLf.ForwardModel.Redshifts.Calibration;

/// <summary>What a term can do to P(z). <see cref="CalibratedOdds"/> gives the equation.</summary>
internal enum Change
{
    Shift,
    Widening,
    Skew,
    Tails,
    Outliers,

    /// <summary>More or fewer galaxies about each of some true redshifts, whatever their photometric ones.</summary>
    Density,

    /// <summary>No change of P(z), but of ln A, the strength of clustering. Only close pairs need it.</summary>
    Clustering,

    /// <summary>The same, about each of some true redshifts.</summary>
    ClusteringByRedshift,
}

/// <summary>How a term varies with the class of colour. The value is the number of coefficients that this takes.</summary>
internal enum ColorDependence
{
    None = 1,

    /// <summary>A slope and a curvature.</summary>
    Smooth = 2,

    /// <summary>A size for each class, which can follow the step from blue to red galaxies.</summary>
    EachClass = 5,
}

/// <summary>
/// One way in which photometric redshifts may be wrong. Its size is linear between knots in the photometric redshift,
/// the magnitude and the stated error, and its coefficients share one Gaussian prior.
/// </summary>
/// <param name="Width">That of the prior, before the data are seen.</param>
internal sealed record CalibrationTerm(Change Change, double Width)
{
    public int RedshiftKnots { get; init; } = 1;

    public int MagnitudeKnots { get; init; } = 1;

    public int ErrorKnots { get; init; } = 1;

    public ColorDependence Color { get; init; } = ColorDependence.None;

    public double Centre { get; init; }

    public bool IsClustering => Change >= Change.Clustering;
}
