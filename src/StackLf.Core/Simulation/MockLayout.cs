namespace StackLf;

/// <summary>How a mock's maps are named and laid out in their files.</summary>
public enum MockLayout
{
    /// <summary>map.fits, with an error plane if the depth is uneven.</summary>
    Plain,

    /// <summary>As H-ATLAS delivers them: the image and its noise in separate files.</summary>
    HAtlas,

    /// <summary>As HerS and HeLMS deliver them: image, error and mask planes, with the mask 1 on good pixels.</summary>
    HerS,
}
