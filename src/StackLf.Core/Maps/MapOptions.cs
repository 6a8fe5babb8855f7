using System.Collections.ObjectModel;

namespace StackLf.Maps;

/// <summary>The parameters of Import-SkyMap. A null leaves the choice to the header.</summary>
internal sealed record MapOptions
{
    /// <summary>The name or number of the FITS extension that holds the sky.</summary>
    public string? Extension { get; init; }

    public string? Unit { get; init; }

    /// <summary>In µm.</summary>
    public double? Wavelength { get; init; }

    /// <summary>In arcseconds.</summary>
    public double? BeamFwhm { get; init; }

    /// <summary>In square arcseconds.</summary>
    public double? BeamArea { get; init; }

    /// <summary>The path of an image on the map's grid, with 1 for good pixels.</summary>
    public string? Mask { get; init; }

    public MaskPlane MaskPlane { get; init; }

    /// <summary>The paths of images of errors, variances or weights. A map takes the one that is on its grid.</summary>
    public ReadOnlyCollection<string>? ErrorMap { get; init; }

    /// <summary>The path of an image of the beam.</summary>
    public string? Psf { get; init; }

    public BackgroundMethod Background { get; init; }

    /// <summary>The files that the options name.</summary>
    public IEnumerable<string> Paths()
    {
        List<string> paths = [];
        WithPaths(path =>
        {
            paths.Add(path);
            return path;
        });
        return paths;
    }

    /// <summary>The same options, with each file's path as <paramref name="change"/> puts it.</summary>
    /// <param name="expand">Gives the files that a path of -ErrorMap stands for, where it may hold wildcards.</param>
    public MapOptions WithPaths(Func<string, string> change, Func<string, IEnumerable<string>>? expand = null) =>
        this with
        {
            Mask = Mask is null ? null : change(Mask),
            ErrorMap = ErrorMap is null ? null : [.. ErrorMap.SelectMany(expand ?? (path => [change(path)]))],
            Psf = Psf is null ? null : change(Psf),
        };

    /// <summary>The ranges are wide, and are there to catch a value given in the wrong unit.</summary>
    public void Validate()
    {
        StackLfException.Require(ErrorMap is not [], "-ErrorMap is an empty list. Give it a file, or leave it out.");
        StackLfException.Require(
            Unit is null || FluxUnit.Parse(Unit) is not null,
            $"-Unit '{Unit}' is not understood. Use Jy/beam, mJy/beam, MJy/sr or Jy/pixel."
        );
        StackLfException.Require(
            Wavelength is null || Band.IsFarInfrared(Wavelength.Value),
            "-Wavelength is in microns, from 10 to 5000."
        );
        StackLfException.Require(
            BeamFwhm is null or (>= 0.1 and <= 3600),
            "-BeamFwhm is in arcseconds, from 0.1 to 3600."
        );
        StackLfException.Require(
            BeamArea is null or (>= 0.01 and <= 2e7),
            "-BeamArea is in square arcseconds, from 0.01 to 2e7."
        );
    }
}
