namespace StackLf.Cmdlets;

/// <summary>A cmdlet that takes a recipe and the folder for its results.</summary>
public abstract class RecipeCmdlet : StackLfCmdlet
{
    [Parameter(Mandatory = true, Position = 0)]
    [Alias("LiteralPath", "LP")]
    public string Path { get; set; } = "";

    [Parameter(Mandatory = true, Position = 1)]
    public string OutputPath { get; set; } = "";
}
