using StackLf.Densities;
using StackLf.Diagnostics;
using StackLf.Files;
using StackLf.Fitting.Slices;
using StackLf.Foundation;
using StackLf.Plots.DustFigures;
using StackLf.Plots.Figures;
using StackLf.Plots.Functions;
using StackLf.Plots.Layout;
using StackLf.Plots.SkyFigures;
using StackLf.Plots.Styles;
using StackLf.Results;

namespace StackLf.Plots;

/// <summary>Picks the figure for some results, from them or from what they were made of, and saves it.</summary>
internal static class Plotter
{
    public static readonly string[] Extensions = [".png", ".svg", ".pdf"];

    /// <summary>The figure of the latest step among the results.</summary>
    public static PlotKind Usual(IReadOnlyList<StackLfResult> results)
    {
        if (results.Any(result => result is LuminosityDensity))
        {
            return PlotKind.Density;
        }

        if (results.Any(result => result is SchechterFit or LuminosityFunction or SchechterModel))
        {
            return PlotKind.LuminosityFunction;
        }

        if (results.Any(result => result is LogNormalFit))
        {
            return PlotKind.Accepted;
        }

        if (results.Any(result => result is BinStack))
        {
            return PlotKind.MeanLuminosity;
        }

        return results.Any(result => result is StackedImage) ? PlotKind.StackedImage : PlotKind.Sample;
    }

    /// <summary>
    /// The stacked images among the results, or else those measured now from stacks that still have their maps.
    /// </summary>
    public static List<StackedImage> Images(IReadOnlyList<StackLfResult> results, RunContext context)
    {
        List<StackedImage> given = [.. results.OfType<StackedImage>()];
        if (given.Count > 0)
        {
            return given;
        }

        IEnumerable<BinStack> stacks = StackLfResult.Lineage(results).OfType<BinStack>();
        IEnumerable<BinStack> withMaps = stacks.Where(stack => stack.Field.LoadedPhotometry is not null);
        return ImageStacker.Measure(withMaps, ImageGrouping.Map, context);
    }

    /// <summary>The densities of those functions and fits among the results whose densities are not there.</summary>
    public static List<LuminosityDensity> MissingDensities(IReadOnlyList<StackLfResult> results)
    {
        List<StackLfResult> covered = StackLfResult.Lineage(results.OfType<LuminosityDensity>());
        return DensityMeasurer.Measure([.. results.Except(covered)]);
    }

    /// <summary>What a figure shows that was not piped in, and can be measured from what was.</summary>
    public static List<StackLfResult> MeasureMissing(
        PlotKind kind,
        IReadOnlyList<StackLfResult> results,
        RunContext context
    ) =>
        Resolve(kind, results) switch
        {
            PlotKind.StackedImage => [.. Images(results, context).Except(results)],
            PlotKind.Density => [.. MissingDensities(results)],
            _ => [],
        };

    /// <summary>What the figure does that the user has not been warned of before.</summary>
    public static IEnumerable<Caveat> Doubts(PlotKind kind, IReadOnlyList<StackLfResult> results)
    {
        List<SchechterFit> fits = [.. StackLfResult.Lineage(results).OfType<SchechterFit>()];
        if (kind == PlotKind.Corner && fits.Count > 1)
        {
            return
            [
                new Caveat("FirstFitOnly", $"The Corner figure shows one fit, '{fits[0].Name}'. Pipe each on its own."),
            ];
        }

        if (Resolve(kind, results) != PlotKind.LuminosityFunction)
        {
            return [];
        }

        List<LuminosityFunction> functions = [.. StackLfResult.Lineage(results).OfType<LuminosityFunction>()];
        var slices = LuminosityFunctionFigure.Slices(functions, fits);
        return SliceMatch.Doubts(slices).Except(results.SelectMany(result => result.Caveats));
    }

    /// <summary>Null if the results do not hold what the figure needs.</summary>
    /// <param name="shows">Picks among the results and all that they were made from. Null takes them all.</param>
    public static Figure? Draw(
        PlotKind kind,
        IReadOnlyList<StackLfResult> results,
        RunContext context,
        Predicate<StackLfResult>? shows = null
    )
    {
        List<StackLfResult> lineage = StackLfResult.Lineage(results).FindAll(shows ?? (_ => true));
        return Draw(kind, results, lineage, FigureStyle.For(lineage, new FigureOptions()), context);
    }

    /// <summary>Writes the file, and returns a doubt for each option that the figure had no use for.</summary>
    public static List<Caveat> Export(
        IReadOnlyList<StackLfResult> results,
        PlotKind kind,
        string path,
        FigureOptions options,
        bool overwrite,
        RunContext context
    )
    {
        PlotKind chosen = Resolve(kind, results);
        List<StackLfResult> lineage = StackLfResult.Lineage(results);
        var style = FigureStyle.For(lineage, options);
        Figure figure = Draw(chosen, results, lineage, style, context) ?? throw NothingToDraw(chosen, results);
        figure.Title = options.Title;

        Action<Stream> write = ResultExporter.ExtensionOf(path, Extensions) switch
        {
            ".png" => stream => FigureWriter.WritePng(figure, stream, options.Dpi),
            ".pdf" => stream => FigureWriter.WritePdf(figure, stream),
            _ => stream => FigureWriter.WriteSvg(figure, stream),
        };
        AtomicFile.Write(path, overwrite, write);
        return
        [
            .. style.Unused().Select(what => new Caveat("OptionNotUsed", $"The {chosen} figure was given {what}.")),
        ];
    }

    private static Figure? Draw(
        PlotKind kind,
        IReadOnlyList<StackLfResult> results,
        List<StackLfResult> lineage,
        FigureStyle style,
        RunContext context
    )
    {
        Figure? DrawIfAny<T>(IEnumerable<T> subjects, Func<List<T>, FigureStyle, Figure> draw)
        {
            List<T> found = [.. subjects];
            return found.Count > 0 ? draw(found, style) : null;
        }

        IEnumerable<BinStack> filledStacks = lineage.OfType<BinStack>().Where(stack => stack.Count > 0);
        IEnumerable<LogNormalFit> binFits = lineage.OfType<LogNormalFit>();
        List<SchechterFit> schechterFits = [.. lineage.OfType<SchechterFit>()];
        List<SchechterModel> curves = [.. results.OfType<SchechterModel>()];
        return kind switch
        {
            PlotKind.Sample => DrawIfAny(lineage.OfType<VolumeLimitedSample>(), SampleFigure.Draw),
            PlotKind.Footprint => DrawIfAny(lineage.OfType<SurveyField>(), FootprintFigure.Draw),
            PlotKind.StackedImage => DrawIfAny(Images(results, context), StackedImageFigure.Draw),
            PlotKind.MeanLuminosity => DrawIfAny(filledStacks, MeanLuminosityFigure.Draw),
            PlotKind.MomentGrid => DrawIfAny(filledStacks, (stacks, _) =>
                MomentGridFigure.Draw(stacks, binFits, style)
            ),
            PlotKind.Accepted => DrawIfAny(binFits.Where(fit => fit.AcceptedCount > 0), AcceptedFigure.Draw),
            PlotKind.LuminosityFunction => DrawIfAny(lineage.OfType<LuminosityFunction>(), (functions, _) =>
                LuminosityFunctionFigure.Draw(functions, schechterFits, curves, style)
            ),
            PlotKind.Evolution => DrawIfAny(schechterFits, (fits, _) => EvolutionFigure.Draw(fits, curves, style)),
            PlotKind.Spectrum => DrawIfAny(DustSlice.Of(filledStacks, style), SpectrumFigure.Draw),
            PlotKind.Temperature => DrawIfAny(DustSlice.Of(filledStacks, style), TemperatureFigure.Draw),
            PlotKind.Density => DrawIfAny(lineage.OfType<LuminosityDensity>(), DensityFigure.Draw),
            _ => DrawIfAny(schechterFits, (fits, _) => CornerFigure.Draw(fits[0], style)),
        };
    }

    private static PlotKind Resolve(PlotKind kind, IReadOnlyList<StackLfResult> results) =>
        kind == PlotKind.Auto ? Usual(results) : kind;

    private static StackLfException NothingToDraw(PlotKind kind, IReadOnlyList<StackLfResult> results)
    {
        BinStack? stack = StackLfResult.Lineage(results).OfType<BinStack>().FirstOrDefault(stack => stack.Count > 0);
        if (kind is PlotKind.Spectrum or PlotKind.Temperature && stack is not null)
        {
            return DustWasAssumed(kind, stack.Field);
        }

        string needed = kind switch
        {
            PlotKind.Sample => "samples from New-VolumeLimitedSample",
            PlotKind.StackedImage => "images from Measure-StackedImage, or stacks that were not reopened from a file",
            PlotKind.Accepted => "fits from Find-LogNormalParams",
            PlotKind.LuminosityFunction => "luminosity functions",
            PlotKind.Density => "densities from Measure-LuminosityDensity, luminosity functions or a fit",
            PlotKind.Evolution or PlotKind.Corner => "a fit from Fit-ModifiedSchechter",
            _ => "stacks with galaxies from Invoke-MapStack",
        };
        return new StackLfException(
            ErrorKind.InvalidInput,
            $"The {kind} figure needs {needed}, and the input ({results[0].GetType().Name}) holds none. "
                + "Pipe that, or choose another -Kind."
        );
    }

    private static StackLfException DustWasAssumed(PlotKind kind, SurveyField field)
    {
        string cause =
            field.Bands.Count == 1
                ? Inv($"'{field.Survey}' was stacked at {field.Bands[0]} µm alone")
                : $"no galaxy of '{field.Survey}' has data in two of its bands";
        return new StackLfException(
            ErrorKind.InvalidInput,
            $"The {kind} figure needs measured dust, but {cause}, "
                + Inv($"so its temperature is the assumed {field.Settings.AssumedDust.Temperature} K. ")
                + "Give Invoke-MapStack maps of the field in two or more bands, such as 250, 350 and 500 µm."
        );
    }
}
