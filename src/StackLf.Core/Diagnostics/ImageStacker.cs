using System.Runtime.CompilerServices;
using StackLf.Footprints;
using StackLf.Foundation;
using StackLf.Photometry;
using StackLf.Randomness;

namespace StackLf.Diagnostics;

/// <summary>
/// Stacks the map around groups of galaxies and around as many random positions, then measures and checks the images.
/// </summary>
internal static class ImageStacker
{
    /// <summary>The galaxies are dealt into this many parts, which gives errors that are good to about 18%.</summary>
    public const int JackknifeParts = 16;

    /// <summary>A jackknife needs two parts.</summary>
    private const int FewestGalaxies = 2;

    /// <summary>Bounds the work. So many already average the noise down 300 times.</summary>
    private const int MostGalaxies = 100_000;

    // A survey of many maps shares so many among them, but leaves each enough to average the noise down 150 times.
    private const int MostGalaxiesOfSurvey = 250_000;
    private const int LeastShareOfMap = 25_000;

    /// <summary>An offset is advised to 0.1″; what is left costs no measurable flux.</summary>
    private const int OffsetDecimals = 1;

    /// <param name="mostGalaxies">In each image.</param>
    public static List<StackedImage> Measure(
        IEnumerable<BinStack> stacks,
        ImageGrouping grouping,
        RunContext context,
        int mostGalaxies = MostGalaxies
    )
    {
        List<(SurveyField Field, GalaxyGroup Group)> work = [];
        foreach (IGrouping<SurveyField, BinStack> ofField in stacks.GroupBy(stack => stack.Field))
        {
            IEnumerable<GalaxyGroup> groups = GalaxyGroup.Of(ofField.Key, ofField, grouping);
            work.AddRange(
                groups.Where(group => group.Rows.Length >= FewestGalaxies).Select(group => (ofField.Key, group))
            );
        }

        // Several images take a thread each, which keeps the threads busier than sharing each image among them.
        RunContext ofOne = work.Count >= 2 * context.Threads ? context with { Threads = 1 } : context;
        var images = new StackedImage[work.Count];
        void MeasureOne(int image) =>
            images[image] = MeasureGroup(
                work[image].Field.Photometry,
                work[image].Field.Settings,
                work[image].Group,
                mostGalaxies,
                ofOne
            );

        (context with { Threads = context.Threads / ofOne.Threads }).For(work.Count, MeasureOne, "Stacking images");
        return [.. images];
    }

    /// <summary>One image for each of a survey's maps. Many maps share the work, so each has fewer galaxies.</summary>
    public static List<StackedImage> MeasureEachMap(List<BinStack> stacks, RunContext context)
    {
        int maps = stacks[0].Field.Photometry.Maps.Length;
        int share = Math.Clamp(MostGalaxiesOfSurvey / maps, LeastShareOfMap, MostGalaxies);
        return Measure(stacks, ImageGrouping.Map, context, share);
    }

    private static StackedImage MeasureGroup(
        PixelPhotometry photometry,
        StackSettings settings,
        GalaxyGroup group,
        int mostGalaxies,
        RunContext context
    )
    {
        int[] rows = group.Thinned(mostGalaxies);

        // The first galaxy's map sets the image's pixels and beam.
        int firstIndex = photometry.Galaxies.MapOf[rows[0]];
        SurveyMap firstMap = photometry.Maps[firstIndex];
        var shape = CutoutShape.For(firstMap.Map);
        double beamFwhm = firstMap.Map.BeamFwhm;

        (CutoutSum[] galaxies, CutoutSum[] randoms) = SumCutouts(photometry, rows, shape, context);
        var measured = ImageMeasurement.Of(galaxies, randoms, shape, beamFwhm);
        double[] correction = WholeOffset(measured.Source, firstMap);
        string survey = photometry.Selection.Catalog.Name;
        double[] model = ModelImage.Of(photometry, rows, firstIndex, shape, context);
        double modelFwhm = StackedSource.Fit(model, shape, beamFwhm).FwhmArcsec;
        var checks = new ImageChecks($"{survey}, {group.Name}", measured, modelFwhm, correction, settings);

        return new StackedImage
        {
            Survey = survey,
            Name = group.Name,
            Count = rows.Length,
            Size = shape.Size,
            PixelArcsec = shape.PixelArcsec,
            BeamFwhm = beamFwhm,
            PeakJy = measured.Source.PeakJy,
            PeakJyError = measured.SourceError.PeakJy,
            OffsetEastArcsec = measured.Source.EastArcsec,
            OffsetNorthArcsec = measured.Source.NorthArcsec,
            OffsetArcsecError = measured.OffsetArcsecError,
            AstrometricOffset = [.. correction],
            FwhmArcsec = measured.Source.FwhmArcsec,
            FwhmArcsecError = measured.SourceError.FwhmArcsec,
            ModelFwhmArcsec = modelFwhm,
            NullJy = measured.NullJy,
            NullJyError = measured.NullJyError,
            Pixels = CutoutSum.Mean(galaxies),
            RandomPixels = CutoutSum.Mean(randoms),
            Raised = [.. checks.Caveats()],
        };
    }

    /// <summary>The offset that was already applied plus the one that is left, in arcseconds east and north.</summary>
    private static double[] WholeOffset(StackedSource source, SurveyMap map) =>
        [
            Math.Round(source.EastArcsec + map.EastArcsec, OffsetDecimals),
            Math.Round(source.NorthArcsec + map.NorthArcsec, OffsetDecimals),
        ];

    /// <summary>
    /// For each part of the jackknife, sums every galaxy's cut-out and a random one from the same map.
    /// </summary>
    private static (CutoutSum[] Galaxies, CutoutSum[] Randoms) SumCutouts(
        PixelPhotometry photometry,
        int[] rows,
        CutoutShape shape,
        RunContext context
    )
    {
        int parts = Math.Min(JackknifeParts, rows.Length);
        Lazy<int[]>[] randomBlocks =
        [
            .. photometry.Maps.Select((_, map) => new Lazy<int[]>(() => photometry.Footprint.RandomBlocks(map))),
        ];

        // Each galaxy's place, and after it that of its random position.
        var places = new CutoutPlace[2 * rows.Length];

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        void PlacePart(int part)
        {
            var random = new RandomStream(photometry.Seed, "random stack", part, rows.Length);
            for (int i = part; i < rows.Length; i += parts)
            {
                (int map, double x, double y) = photometry.Galaxies.Locate(rows[i]);
                (double randomX, double randomY) = RandomPosition(
                    photometry.Maps[map],
                    randomBlocks[map].Value,
                    random
                );
                places[2 * i] = new CutoutPlace(part, map, x, y);
                places[(2 * i) + 1] = new CutoutPlace(parts + part, map, randomX, randomY);
            }
        }

        CutoutSource SourceOf(int map) =>
            new(photometry.Maps[map].Map.Pixels, photometry.Maps[map].Map.Wcs, photometry.Randoms[map].Offset);

        context.For(parts, PlacePart);
        CutoutSum[] sums = CutoutStacker.Sum(places, 2 * parts, SourceOf, shape, context);
        return (sums[..parts], sums[parts..]);
    }

    /// <summary>Pixel coordinates anywhere on a usable pixel of some blocks; NaN if there are no blocks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (double X, double Y) RandomPosition(SurveyMap map, int[] blocks, RandomStream random)
    {
        if (blocks.Length == 0)
        {
            return (double.NaN, double.NaN);
        }

        while (true)
        {
            int block = blocks[random.Below(blocks.Length)];
            double fromLeftEdge = map.LeftOf(block) + (random.Uniform() * SurveyMap.Block);
            double fromTopEdge = map.TopOf(block) + (random.Uniform() * SurveyMap.Block);
            if (!float.IsNaN(map.UsableAt((int)fromLeftEdge, (int)fromTopEdge)))
            {
                // Pixel coordinates count from the first pixel's centre, half a pixel in from the map's edges.
                return (fromLeftEdge - 0.5, fromTopEdge - 0.5);
            }
        }
    }
}
