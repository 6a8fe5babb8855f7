namespace StackLf;

/// <summary>Marks a property that result files leave out. Every other property with an initialiser is part of the file format.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class NotSavedAttribute : Attribute;

/// <summary>Marks per-galaxy data, which a result file holds only when the stacks themselves are what is saved.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class PerGalaxyAttribute : Attribute;
