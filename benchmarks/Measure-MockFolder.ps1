<#
.SYNOPSIS
Measures the luminosity functions of a mock folder, with the module that is already imported.
.DESCRIPTION
The sky is given its bands, their PSFs and its list of stars, where it has them, and nothing else.
Where the folder holds the 250 µm map as an archive delivers it, those files are read in place of map.fits.
#>
param(
    [Parameter(Mandatory)] [string] $Folder,
    [ValidateSet('Paper', 'Best')] [string] $Preset = 'Best'
)

function Test-File([string] $Name) { Test-Path -LiteralPath "$Folder/$Name" }

# Reads the first of the maps that the folder holds, if any.
function Import-Band([string[]] $Map, [string] $Psf) {
    [string] $found = $Map.Where({ Test-File $_ }, 'First')
    if (-not $found) { return }

    [hashtable] $options = @{}
    if (Test-File $Psf) { $options.Psf = "$Folder/$Psf" }
    if ($found -like '*BACKSUB250.FITS' -and (Test-File SIGMA250.FITS)) { $options.ErrorMap = "$Folder/SIGMA250.FITS" }
    Import-SkyMap -LiteralPath "$Folder/$found" @options
}

[hashtable] $mask = (Test-File stars.csv) ? @{ Exclude = "$Folder/stars.csv" } : @{}
$survey = Get-Content -LiteralPath "$Folder/survey.json" -Raw | ConvertFrom-Json
[object[]] $maps = @(
    Import-Band BACKSUB250.FITS, FILT_BACKSUB250.FITS, itermap_PSW.fits, map.fits psf250.fits
    Import-Band map350.fits psf350.fits
    Import-Band map500.fits psf500.fits
)

Import-SdssCatalog -LiteralPath "$Folder/catalog.csv" |
    New-VolumeLimitedSample -MagnitudeLimit $survey.MagnitudeLimit -Preset $Preset |
    Invoke-MapStack -Map $maps @mask |
    Find-LogNormalParams |
    Measure-LuminosityFunction
