namespace StackLf;

/// <summary>The filter that a mock's maps have been through.</summary>
public enum MockFilter
{
    None,

    /// <summary>The best filter for point sources in white noise and confusion. Its PSF has a negative ring.</summary>
    Matched,

    /// <summary>A convolution with the map's own beam.</summary>
    Smoothed,
}
