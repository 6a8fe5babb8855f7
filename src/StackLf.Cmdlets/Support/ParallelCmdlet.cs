namespace StackLf.Cmdlets;

/// <summary>A cmdlet whose work runs on several threads.</summary>
public abstract class ParallelCmdlet : StackLfCmdlet
{
    [Parameter]
    [ValidateRange(1, 4096)]
    public int ThrottleLimit
    {
        get => Threads;
        set => Threads = value;
    }
}
