using StackLf.Foundation;
using StackLf.Foundation.Running;
using StackLf.Inference.Likelihood.Departures;
using StackLf.Inference.Likelihood.Tables;
using StackLf.LikelihoodInputs;
using StackLf.Randomness;

namespace StackLf.Inference.Likelihood;

/// <summary>
/// The likelihood method for the bins of one survey. The population is fitted to the whole survey, whichever bins were
/// asked for, so a bin's result does not depend on the others being present.
/// </summary>
internal static class LikelihoodMethod
{
    public static LogNormalFit[] Fit(BinStack[] stacks, InferenceSettings settings, RunContext context)
    {
        SurveyField field = stacks[0].Field;
        context.Progress("Measuring the noise", 0);
        Garbage.CollectIfMuch();
        GalaxyPixels pixels = field.PrepareGalaxyPixels(context) ?? throw stacks[0].NotSavedWhole();
        if (!settings.UseColor)
        {
            pixels = pixels with { ColorClass = [] };
        }

        settings = settings with { UseColor = pixels.ColorClasses > 1 };
        var tables = SurveyTables.Of(
            pixels,
            field.Selection.Settings.RedshiftEdges,
            field.TabulateLuminosity(),
            context
        );
        Garbage.CollectIfMuch();
        PopulationFit fit = PopulationFitter.Find(tables, context);
        Garbage.CollectIfMuch();
        var bins = new NodeBins(pixels, stacks);
        int[] binOf = bins.Of(tables.All, context);
        var counter = LuminosityCounter.For(tables, fit, bins, binOf, context);
        var departure = Departure.Measure(tables, fit, context);

        int seed = settings.Seed!.Value;
        var posterior = new double[settings.Repetitions][];
        var histograms = new int[settings.Repetitions][];
        var drawnShares = new DrawnShares(CellPopulations.Of(tables.Some.Cells, fit.Model), fit.Parameters);
        var spareShares = new Spares<WindowArray>(() => new WindowArray(tables.Some.Cells.Count));
        void Realise(int repetition)
        {
            posterior[repetition] = fit.Draw(seed, repetition);
            spareShares.Use(shares =>
            {
                drawnShares.Fill(posterior[repetition], shares);
                departure.ApplyDraw(seed, repetition, tables.Some.Cells, shares);
                histograms[repetition] = counter.Realise(shares, new RandomStream(seed, "luminosities", repetition));
            });
        }

        context.For(settings.Repetitions, Realise, "Drawing luminosities");

        List<int>[] members = bins.Members(tables.All, binOf);
        var check = PixelCheck.Of(tables.All, fit.Shares, context);
        var describer = new BinDescriber(tables, fit, posterior, check, settings);
        var fits = new LogNormalFit[stacks.Length];
        context.For(
            stacks.Length,
            bin => fits[bin] = describer.Describe(stacks[bin], members[bin], DrawsOf(bin, histograms)),
            "Testing the fit"
        );
        return fits;
    }

    /// <summary>A bin's histograms, without the steps that are empty in all of them.</summary>
    private static LuminosityDraws DrawsOf(int bin, int[][] histograms)
    {
        int[] PartOf(int[] counts) => counts[(bin * LuminosityCounter.Steps)..((bin + 1) * LuminosityCounter.Steps)];
        int[][] ofBin = Array.ConvertAll(histograms, PartOf);
        int last = Math.Max(0, ofBin.Max(counts => counts.LastIndexOfAnyExcept(0)));
        int first = ofBin.Select(counts => counts.IndexOfAnyExcept(0)).Where(step => step >= 0).DefaultIfEmpty().Min();
        int width = last - first + 1;
        var kept = new int[ofBin.Length * width];
        for (int repetition = 0; repetition < ofBin.Length; repetition++)
        {
            ofBin[repetition].AsSpan(first, width).CopyTo(kept.AsSpan(repetition * width));
        }

        return new LuminosityDraws
        {
            Step = LuminosityWindow.Step,
            First = first,
            Width = width,
            Counts = kept,
        };
    }
}
