using StackLf.Simulation;

namespace StackLf.Cmdlets;

[Cmdlet(VerbsCommon.New, "MockSurvey", SupportsShouldProcess = true)]
[OutputType(typeof(MockSurvey))]
public sealed class NewMockSurveyCommand : StackLfCmdlet
{
    [Parameter(Mandatory = true, Position = 0)]
    public string Path { get; set; } = "";

    [Parameter]
    public double[]? Size { get; set; }

    [Parameter]
    [Alias("Centre")]
    public double[]? Center { get; set; }

    [Parameter]
    public double MagnitudeLimit { get; set; }

    [Parameter]
    public double Noise { get; set; }

    [Parameter]
    public double BackgroundDensity { get; set; }

    [Parameter]
    public double Scatter { get; set; }

    [Parameter]
    public double ClusteredFraction { get; set; }

    [Parameter]
    public double RedshiftError { get; set; }

    [Parameter]
    public double PassiveFraction { get; set; }

    [Parameter]
    public double PassiveOffset { get; set; }

    [Parameter]
    public SwitchParameter Holes { get; set; }

    [Parameter]
    public SwitchParameter Realistic { get; set; }

    [Parameter]
    public MockBeam Beam { get; set; }

    [Parameter]
    public double DustSize { get; set; }

    [Parameter]
    public double DustSizeScatter { get; set; }

    [Parameter]
    public double Seeing { get; set; }

    [Parameter]
    public double[]? AstrometricOffset { get; set; }

    [Parameter]
    public double StarDensity { get; set; }

    [Parameter]
    public double DepthContrast { get; set; }

    [Parameter]
    public double Cirrus { get; set; }

    [Parameter]
    public double CompanionFraction { get; set; }

    [Parameter]
    public MockRedshiftEstimator RedshiftEstimator { get; set; }

    [Parameter]
    public double RedshiftTailFraction { get; set; }

    [Parameter]
    public double RedshiftOutlierFraction { get; set; }

    [Parameter]
    public double RedshiftBias { get; set; }

    [Parameter]
    public double SpectroscopicFraction { get; set; }

    [Parameter]
    public double Skew { get; set; }

    [Parameter]
    public double PassiveScatter { get; set; }

    [Parameter]
    public double PassiveTrend { get; set; }

    [Parameter]
    public double PassiveClustering { get; set; }

    [Parameter]
    [Alias("Colours")]
    public SwitchParameter Colors { get; set; }

    [Parameter]
    public double[]? Bands { get; set; }

    [Parameter]
    public double DustTemperature { get; set; }

    [Parameter]
    public double TemperaturePerDex { get; set; }

    [Parameter]
    public double TemperaturePerRedshift { get; set; }

    [Parameter]
    public double TemperatureScatter { get; set; }

    [Parameter]
    public double PoorRedshiftFraction { get; set; }

    [Parameter]
    public double MissingRedshiftFraction { get; set; }

    [Parameter]
    public double BlueRedshiftError { get; set; }

    [Parameter]
    public double BlueRedshiftBias { get; set; }

    [Parameter]
    public double RedSpectroscopicFraction { get; set; }

    [Parameter]
    public double AstrometricScatter { get; set; }

    [Parameter]
    public double TileSize { get; set; }

    [Parameter]
    public double BrightSource { get; set; }

    [Parameter]
    public MockFilter Filter { get; set; }

    [Parameter]
    public MockLayout Layout { get; set; }

    [Parameter]
    public int Seed { get; set; }

    [Parameter]
    public SwitchParameter Force { get; set; }

    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    public int ThrottleLimit { get; set; }

    private protected override void End()
    {
        string folder = Paths.Literal(Path);
        MockSettings settings = Bind(Defaults());
        settings.Validate();
        if (ShouldProcess(folder, "Write a mock survey"))
        {
            MockSurvey survey = Run(context => MockWriter.Write(folder, settings, Force, context));
            if (survey.MismatchWarning is not null)
            {
                Warn([new Caveat("SchechterMismatch", survey.MismatchWarning)]);
            }

            WriteObject(survey);
        }
    }

    /// <summary>One band cannot measure a temperature, so its realistic sky keeps the paper's unless asked.</summary>
    private MockSettings Defaults()
    {
        if (!Realistic)
        {
            return new MockSettings();
        }

        bool hasSeveralBands = Bands?.Length > 1;
        bool setsTemperature = MockSettings.TemperatureNames.Any(MyInvocation.BoundParameters.ContainsKey);
        MockSettings realSky = MockSettings.ForRealSky();
        return hasSeveralBands || setsTemperature ? realSky.WithRealTemperatures() : realSky;
    }
}
