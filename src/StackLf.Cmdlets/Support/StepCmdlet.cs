namespace StackLf.Cmdlets;

/// <summary>A step of the pipeline, which works on its piped results on several threads.</summary>
public abstract class StepCmdlet : CollectingCmdlet
{
    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    public int ThrottleLimit { get; set; }
}
