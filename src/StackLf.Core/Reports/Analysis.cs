using StackLf.Reports.Methods;

namespace StackLf.Reports;

/// <summary>The results of one method on one set of galaxies. A page holds one, or several side by side.</summary>
/// <param name="Results">Those that are shown, with all that they were made from.</param>
internal sealed record Analysis(string Name, MethodUsed Method, List<StackLfResult> Results)
{
    /// <summary>The doubts of every step, on the surveys that are not shown too.</summary>
    public List<Caveat> Raised { get; init; } = [];

    /// <summary>Each field once, though it comes with every reopened file that was made from it.</summary>
    public List<SurveyField> Fields => [.. All<SurveyField>().DistinctBy(one => one.Identity)];

    /// <summary>Each bin once, as with <see cref="Fields"/>.</summary>
    public List<BinStack> Bins =>
        [
            .. All<BinStack>()
                .DistinctBy(bin => (bin.Field.Identity, bin.ZMin, bin.ZMax, bin.MagnitudeMin, bin.MagnitudeMax)),
        ];

    public List<T> All<T>() => [.. Results.OfType<T>()];

    public List<BinStack> BinsOf(SurveyField field) => Bins.FindAll(bin => IsOf(field, bin));

    public List<LogNormalFit> BinFitsOf(SurveyField field) =>
        All<LogNormalFit>().FindAll(fit => IsOf(field, fit.Stack));

    public List<LuminosityFunction> FunctionsOf(SurveyField field) =>
        All<LuminosityFunction>().FindAll(function => function.Fits.Count > 0 && IsOf(field, function.Fits[0].Stack));

    private static bool IsOf(SurveyField field, BinStack bin) => bin.Field.Identity.Equals(field.Identity);
}
