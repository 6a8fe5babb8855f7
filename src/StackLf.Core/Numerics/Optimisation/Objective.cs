namespace StackLf.Numerics.Optimisation;

/// <summary>A posterior to be maximised.</summary>
/// <param name="Likelihood">Costly, so it is worked out once for each point.</param>
/// <param name="Prior">Cheap, and free to change between steps.</param>
/// <param name="Failure">The message of the error raised when the curvature cannot be factored.</param>
internal sealed record Objective(
    Func<double[], Expansion> Likelihood,
    Func<double[], Expansion> Prior,
    Bounds Bounds,
    string Failure
)
{
    /// <summary>Whether each step corrects the likelihood's curvature in place, for one that serves several steps.</summary>
    public bool LearnsCurvature { get; init; }
}
