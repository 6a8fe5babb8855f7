using System.Reflection;
using System.Runtime.CompilerServices;
using StackLf.Catalogs;
using StackLf.Deblending;
using StackLf.Deblending.Bright;
using StackLf.Deblending.Companions;
using StackLf.Deblending.Profiles;
using StackLf.Footprints;
using StackLf.Footprints.Masks;
using StackLf.Formats.Fits;
using StackLf.Formats.Tables.Delimited;
using StackLf.ForwardModel.Redshifts;
using StackLf.ForwardModel.Redshifts.Calibration;
using StackLf.ForwardModel.Response.Discs;
using StackLf.Foundation;
using StackLf.Foundation.Running;
using StackLf.Inference.Likelihood;
using StackLf.Inference.Likelihood.Departures;
using StackLf.Inference.Likelihood.Tables;
using StackLf.Inference.Moments;
using StackLf.LikelihoodInputs;
using StackLf.LuminosityFunctions;
using StackLf.Maps;
using StackLf.Maps.Screening;
using StackLf.Numerics;
using StackLf.Photometry;
using StackLf.Photometry.Astrometry;
using StackLf.Photometry.Sizes;
using StackLf.Randomness;
using StackLf.Samples;
using StackLf.Samples.Redshifts;
using StackLf.Sky;
using StackLf.Stacking;
using StackLf.Stacking.Spectra;

namespace StackLf;

/// <summary>
/// The hot loops are compiled for the processor at hand when first called, which holds up every thread. A core is idle
/// while PowerShell imports the module, and again while the redshifts are calibrated, so they are compiled there.
/// </summary>
/// <remarks>Each list is in the order of need. A type that is missing from it costs only a few milliseconds.</remarks>
internal static class WarmUp
{
    private const BindingFlags OwnMembers =
        BindingFlags.Public
        | BindingFlags.NonPublic
        | BindingFlags.Static
        | BindingFlags.Instance
        | BindingFlags.DeclaredOnly;

    private static int s_timesAskedForBest;

    /// <summary>What every run needs.</summary>
    public static void Run() => Compile(OfEveryRun);

    /// <summary>What the Best preset adds, in the background and only once.</summary>
    public static void StartForBest(RunContext context)
    {
        if (context.Threads > 1 && Interlocked.Increment(ref s_timesAskedForBest) == 1)
        {
            new Thread(() => Compile(OfBest)) { IsBackground = true }.Start();
        }
    }

    private static Type[] OfEveryRun() =>
        [
            typeof(FitsImage),
            typeof(TextTable),
            typeof(RecordSplitter),
            typeof(ZeroFill),
            typeof(OutlierSearch),
            typeof(RowScreen),
            typeof(DuplicateFinder),
            typeof(Wcs),
            typeof(SampleBuilder),
            typeof(LaneSums),
            typeof(SurveyMap),
            typeof(Photometry.GalaxyPlacer),
            typeof(RandomPixels),
            typeof(BeaconChooser),
            typeof(Beacon),
            typeof(ShiftSmoother),
            typeof(BandFluxMeter),
            typeof(PixelPhotometry),
            typeof(RandomStream),
            typeof(MagnitudeBins),
            typeof(Stacker),
            typeof(LaneRandom),
            typeof(Injector),
            typeof(InjectionKernel),
            typeof(MomentMatcher),
            typeof(CountRealizations),
            typeof(SkyPatches),
        ];

    private static Type[] OfBest() =>
        [
            typeof(RedshiftPriorFit),
            typeof(BentPart),
            typeof(CalibratedOdds),
            typeof(CalibrationLikelihood),
            typeof(Cholesky),
            typeof(NodeDrawer),
            typeof(TilePainter),
            typeof(AreaUnion),
            typeof(ErrorPlane),
            typeof(BlockErrors),
            typeof(MapSources),
            typeof(ColorRanks),
            typeof(CatalogLayers),
            typeof(OpticalSizes),
            typeof(DiscProfiles),
            typeof(GalaxyDiscs),
            typeof(PairSummer),
            typeof(LayerSolver),
            typeof(ModelPainter),
            typeof(FluxFitter),
            typeof(Foreground),
            typeof(CutoutMaker),
            typeof(Cutout),
            typeof(SizeRatioFitter),
            typeof(RingStacker),
            typeof(CorrectionTabulator),
            typeof(MeanLuminosityRelation),
            typeof(NodeAverager),
            typeof(SkyCounter),
            typeof(PixelWeights),
            typeof(GalaxyPixelsBuilder),
            typeof(FluxKernels),
            typeof(TermsBuilder),
            typeof(PlaceCells),
            typeof(CellPopulations),
            typeof(PixelLikelihood),
            typeof(OuterProductSum),
            typeof(NodeBins),
            typeof(LuminosityCounter),
            typeof(DepartureScores),
            typeof(PixelCheck),
        ];

    private static void Compile(Func<Type[]> types)
    {
        try
        {
            Array.ForEach(types(), Compile);
        }
        catch (Exception error) when (Failures.IsOfTheMachine(error))
        {
            // An exception on this thread would end PowerShell. The command that lacks the memory reports it.
        }
    }

    private static void Compile(Type type)
    {
        foreach (MethodInfo method in type.GetMethods(OwnMembers))
        {
            bool isHotLoop = method.MethodImplementationFlags.HasFlag(MethodImplAttributes.AggressiveOptimization);
            if (isHotLoop && !method.ContainsGenericParameters)
            {
                RuntimeHelpers.PrepareMethod(method.MethodHandle);
            }
        }
    }
}
