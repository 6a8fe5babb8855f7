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

    /// <summary>An offset is advised to 0.1″; what is left costs no measurable flux.</summary>
    private const int OffsetDecimals = 1;

    public static List<StackedImage> Measure(IEnumerable<BinStack> stacks, ImageGrouping grouping, RunContext context)
    {
        List<StackedImage> images = [];
        foreach (IGrouping<SurveyField, BinStack> stacksOfField in stacks.GroupBy(stack => stack.Field))
        {
            SurveyField field = stacksOfField.Key;
            PixelPhotometry photometry = field.Photometry;
            foreach (GalaxyGroup group in GalaxyGroup.Of(field, stacksOfField, grouping))
            {
                if (group.Rows.Length >= FewestGalaxies)
                {
                    images.Add(MeasureGroup(photometry, field.Settings, group, context));
                }
            }
        }

        return images;
    }

    private static StackedImage MeasureGroup(
        PixelPhotometry photometry,
        StackSettings settings,
        GalaxyGroup group,
        RunContext context
    )
    {
        int[] rows = group.Thinned(MostGalaxies);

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
        int[][] randomBlocks =
        [
            .. Enumerable.Range(0, photometry.Maps.Length).Select(photometry.Footprint.RandomBlocks),
        ];
        var galaxies = new CutoutSum[parts];
        var randoms = new CutoutSum[parts];

        void SumPart(int part)
        {
            galaxies[part] = new CutoutSum(shape);
            randoms[part] = new CutoutSum(shape);
            var random = new RandomStream(photometry.Seed, "random stack", part, rows.Length);
            for (int i = part; i < rows.Length; i += parts)
            {
                (int mapIndex, double x, double y) = photometry.Galaxies.Locate(rows[i]);
                SurveyMap map = photometry.Maps[mapIndex];
                double offsetJy = photometry.Randoms[mapIndex].Offset;
                galaxies[part].Add(map.Map.Pixels, map.Map.Wcs, x, y, offsetJy);

                (double randomX, double randomY) = RandomPosition(map, randomBlocks[mapIndex], random);
                randoms[part].Add(map.Map.Pixels, map.Map.Wcs, randomX, randomY, offsetJy);
            }
        }

        context.For(parts, SumPart, "Stacking images");
        return (galaxies, randoms);
    }

    /// <summary>Pixel coordinates anywhere on a usable pixel of some blocks; NaN if there are no blocks.</summary>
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
