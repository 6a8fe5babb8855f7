namespace StackLf;

/// <summary>How the mask in a map's own file is read.</summary>
public enum MaskPlane
{
    /// <summary>The map's pixels decide between <see cref="ZeroIsGood"/> and <see cref="OneIsGood"/>.</summary>
    Auto,

    /// <summary>Any value but 0 marks a bad pixel, as in the maps of HerMES and HELP.</summary>
    ZeroIsGood,

    /// <summary>A positive value marks a good pixel, as in the original maps of HerS and HeLMS.</summary>
    OneIsGood,

    /// <summary>The mask is not applied.</summary>
    Ignore,
}
