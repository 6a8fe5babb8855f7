using System.Collections.Concurrent;
using System.Reflection;
using StackLf.Foundation;

namespace StackLf.Results;

/// <summary>
/// What a result file holds of each type: every property with an initialiser that is not marked
/// <see cref="NotSavedAttribute"/>, under its own name or that of its <see cref="SavedAsAttribute"/>. Adding one
/// changes the format, and needs a <see cref="SinceAttribute"/> with the new version.
/// </summary>
internal static class ResultGraph
{
    public const string Format = "StackLf";
    public const int Version = 3;

    // A result is written once, with its type and a number, and is referred to by that number from then on.
    public const string TypeKey = "$type";
    public const string IdKey = "$id";
    public const string ReferenceKey = "$ref";

    private static readonly ConcurrentDictionary<Type, PropertyInfo[]> SavedByType = new();

    /// <summary>The types that a file may hold at its top.</summary>
    public static IReadOnlyList<Type> Roots { get; } =
    [
        typeof(BinStack),
        typeof(LogNormalFit),
        typeof(LuminosityFunction),
        typeof(SchechterFit),
        typeof(LuminosityDensity),
        typeof(StackedImage),
    ];

    public static string ModuleVersion { get; } = typeof(ResultGraph).Assembly.GetName().Version!.ToString(3);

    /// <summary>
    /// For a small value such as a cosmology, the constructor that checks it; null for a type that is filled property
    /// by property.
    /// </summary>
    public static ConstructorInfo? Constructor(Type type) =>
        type.GetConstructors()
            .Where(constructor => constructor.GetParameters().Length > 0)
            .MaxBy(constructor => constructor.GetParameters().Length);

    /// <summary>The properties that are saved, in the order of the constructor or else of the source.</summary>
    public static PropertyInfo[] Saved(Type type) => SavedByType.GetOrAdd(type, FindSaved);

    public static string SavedName(PropertyInfo property) =>
        property.GetCustomAttribute<SavedAsAttribute>()?.Name ?? property.Name;

    /// <summary>Whether a property is saved only in a file of stacks, since it is as long as the catalogue.</summary>
    public static bool IsPerGalaxy(PropertyInfo property) => property.IsDefined(typeof(PerGalaxyAttribute));

    /// <summary>Whether a file of some format version holds a property.</summary>
    public static bool IsInVersion(PropertyInfo property, int version) =>
        version >= (property.GetCustomAttribute<SinceAttribute>()?.FormatVersion ?? 1);

    public static bool IsScalar(Type type)
    {
        Type plain = Nullable.GetUnderlyingType(type) ?? type;
        return plain.IsPrimitive || plain.IsEnum || plain == typeof(string) || plain == typeof(DateTime);
    }

    private static PropertyInfo[] FindSaved(Type type)
    {
        ConstructorInfo? constructor = Constructor(type);
        if (constructor is not null)
        {
            const BindingFlags PublicInAnyCase = BindingFlags.Public | BindingFlags.Instance | BindingFlags.IgnoreCase;
            ParameterInfo[] parameters = constructor.GetParameters();
            return Array.ConvertAll(parameters, parameter => type.GetProperty(parameter.Name!, PublicInAnyCase)!);
        }

        return
        [
            .. type.GetProperties(BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance)
                .Where(property => property.SetMethod is not null)
                .Where(property => !property.IsDefined(typeof(NotSavedAttribute)))
                .OrderByDescending(property => IsWrittenFirst(property, type))
                .ThenBy(property => property.MetadataToken),
        ];
    }

    /// <summary>
    /// In format 1 the properties of the base class come before a type's own, except in a catalogue. Left to the
    /// compiler, that order would change with the names of the source folders.
    /// </summary>
    private static bool IsWrittenFirst(PropertyInfo property, Type type)
    {
        bool isInherited = property.DeclaringType != type;
        return type == typeof(GalaxyCatalog) ? !isInherited : isInherited;
    }
}
