namespace StackLf.Reports.Methods;

/// <summary>A publication that a run may rest on.</summary>
/// <param name="Source">Where it appeared; null where that has not been checked against a source.</param>
/// <param name="Use">What StackLf takes from it.</param>
internal sealed record Work(string Authors, int Year, string? Source, string Use)
{
    public static Work Wang { get; } = new("Wang et al.", 2016, "A&A 592, L5", "The stacking method");

    public static Work Kcorrect { get; } = new("Blanton & Roweis", 2007, "AJ 133, 734", "K-corrections");

    public static Work Blanton { get; } =
        new("Blanton et al.", 2003, "ApJ 592, 819", "Priors from the r-band luminosity function");

    public static Work McNaughtRoberts { get; } =
        new("McNaught-Roberts et al.", 2014, Source: null, "Priors from the r-band luminosity function");

    public static Work Viero { get; } = new("Viero et al.", 2013, "ApJ 779, 32", "Simultaneous stacking");

    public static Work Schmidt { get; } = new("Schmidt et al.", 2013, "arXiv:1303.0292", "Redshifts from close pairs");

    public static Work Shen { get; } = new("Shen et al.", 2003, "MNRAS 343, 978", "The size–luminosity relation");

    public static Work Smith { get; } = new("Smith et al.", 2016, "MNRAS 462, 331", "The prior on the dust's extent");

    public static Work Casasola { get; } =
        new("Casasola et al.", 2017, "A&A 605, A18", "The prior on the dust's extent");

    public static Work Bourne { get; } =
        new("Bourne et al.", 2012, Source: null, "The dust of optically selected galaxies");

    public static Work Ciesla { get; } = new("Ciesla et al.", 2012, "A&A 543, A161", "SPIRE's colour corrections");

    public static Work Dunne { get; } = new("Dunne et al.", 2000, "MNRAS 315, 115", "The dust's opacity");

    public static Work Clark { get; } = new("Clark et al.", 2018, "A&A 609, A37", "Priors from DustPedia");

    public static Work Egg { get; } = new("Schreiber et al.", 2017, "A&A 602, A96", "Priors from the EGG model");

    public static Work Warming { get; } =
        new("Schreiber et al.", 2018, "A&A 609, A30", "The rise of dust temperature with redshift");

    public static Work Lee { get; } = new("Lee et al.", 2015, "ApJ 801, 80", "The form of the bending relation");

    public static Work Gehrels { get; } = new("Gehrels", 1986, "ApJ 303, 336", "Poisson limits");

    public static Work Driver { get; } = new("Driver & Robotham", 2010, Source: null, "Cosmic variance");

    public static Work Bendo { get; } = new("Bendo et al.", 2013, "arXiv:1306.1217", "SPIRE's flux calibration");

    public static Work Saunders { get; } =
        new("Saunders et al.", 1990, "MNRAS 242, 318", "The modified Schechter function");

    public static Work Hartlap { get; } =
        new("Hartlap et al.", 2007, "A&A 464, 399", "The bias of an inverted covariance");

    public static Work TerBraak { get; } =
        new("ter Braak", 2006, "Statistics and Computing 16, 239", "The Markov-chain sampler");

    public string Reference => Source is null ? Inv($"{Authors} {Year}") : Inv($"{Authors} {Year}, {Source}");
}
