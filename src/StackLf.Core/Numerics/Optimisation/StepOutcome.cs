namespace StackLf.Numerics.Optimisation;

/// <summary>The gains in log-posterior of one step δ of <see cref="DampedNewton"/>.</summary>
/// <param name="Promised">½ g · δ, which tells how far the maximum still is.</param>
/// <param name="Foreseen">What the step as it was taken would gain, if the curvature were right.</param>
/// <param name="Gained">What it did gain. It was undone unless that is positive.</param>
internal readonly record struct StepOutcome(double Promised, double Foreseen, double Gained);
