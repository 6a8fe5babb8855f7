using static StackLf.Reports.Phrases;

namespace StackLf.Reports.Methods;

/// <summary>The sentences of the methods text on one survey's samples.</summary>
internal sealed class SampleText(Bibliography works)
{
    public IEnumerable<string> Of(List<VolumeLimitedSample> samples)
    {
        SampleSelection selection = samples[0].Selection;
        SampleSettings settings = selection.Settings;
        string slices = Listed(samples.Select(sample => SliceText(sample.ZMin, sample.ZMax)));
        string limits = string.Join(", ", samples.Select(sample => Inv($"{sample.AbsoluteMagnitudeLimit:0.00}")));
        string depth = settings.AbsoluteMagnitudeLimit is null
            ? Inv($"for {selection.Catalog.Band} < {settings.MagnitudeLimit} ")
            : "";

        yield return Inv($"From the {selection.Catalog.Count:N0} galaxies of {selection.Catalog.Name} we drew ")
            + $"volume-limited samples {depth}at z = {slices}, "
            + $"down to {VolumeLimitedSample.MagnitudeName(samples)} = {limits}.";

        if (selection.Group.Length > 0)
        {
            yield return $"Of these we measured the subsample “{selection.Group}”.";
        }

        yield return KCorrections(settings.KCorrection);
        yield return Redshifts(selection);
        if (settings.CountMissingRedshifts && samples.Exists(sample => sample.RedshiftCompleteness < 1))
        {
            double largestShare = 1 - samples.Min(sample => sample.RedshiftCompleteness);
            yield return Inv(
                $"Galaxies without a usable redshift, up to {100 * largestShare:0.#}% of a slice, were counted "
            ) + "by weighting those of the same magnitude and colour that have one.";
        }

        Cosmology cosmology = settings.Cosmology;
        yield return Inv($"We adopt H₀ = {cosmology.H0} km/s/Mpc, Ω_M = {cosmology.OmegaM} ")
            + Inv($"and Ω_Λ = {cosmology.OmegaLambda:0.####}.");
    }

    private string Redshifts(SampleSelection selection)
    {
        SampleSettings settings = selection.Settings;
        if (!settings.UseRedshiftErrors)
        {
            return "Redshifts were taken as exact.";
        }

        string source = settings.RedshiftErrorModel switch
        {
            RedshiftErrorModel.Calibrated when selection.UsesClosePairs =>
                "calibrated on the catalogue's spectra where they are a fair sample, and elsewhere on close pairs "
                    + $"with the galaxies that have spectra ({works.Cite(Work.Schmidt)})",
            RedshiftErrorModel.Calibrated => "calibrated on the catalogue's spectra",
            RedshiftErrorModel.Posterior => "centred on the catalogue's estimate, with its stated error",
            _ => "that combines the stated error with the catalogue's own distribution in redshift and magnitude",
        };
        return $"Each photometric redshift was replaced by a distribution of true redshifts {source}.";
    }

    private string KCorrections(KCorrectionMethod method) =>
        method switch
        {
            KCorrectionMethod.None => "No k-correction was applied.",
            KCorrectionMethod.Color => "K-corrections to z = 0.1 came from a polynomial in redshift and g − r, "
                + $"fitted to those of kcorrect ({works.Cite(Work.Kcorrect)}).",
            KCorrectionMethod.Template =>
                $"K-corrections to z = 0.1 came from fits of kcorrect's templates ({works.Cite(Work.Kcorrect)}).",
            KCorrectionMethod.Typical => "K-corrections to z = 0.1 were those of the median SDSS spectrum.",
            _ => "K-corrections were the catalogue's own.",
        };
}
