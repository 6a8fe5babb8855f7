<#
.SYNOPSIS
Times each stage on its own in this process, which must be a new one, and writes the figures as JSON.
.DESCRIPTION
The folders make one survey, with the bands, PSFs and lists of stars that they have.
#>
param(
    [Parameter(Mandatory, Position = 0, ValueFromRemainingArguments)] [string[]] $Folder,
    [ValidateSet('Paper', 'Best')] [string] $Preset = 'Paper'
)
$ErrorActionPreference = 'Stop'
$WarningPreference = 'SilentlyContinue'
$ProgressPreference = 'SilentlyContinue'
[string[]] $catalogPaths = foreach ($path in $Folder) { "$path/catalog.csv" }
[string[]] $starPaths = $Folder.ForEach{ "$_/stars.csv" }.Where{ [IO.File]::Exists($_) }
[hashtable] $mask = $starPaths ? @{ Exclude = $starPaths } : @{}
[hashtable[]] $mapFiles = foreach ($band in @('map', 'psf250'), @('map350', 'psf350'), @('map500', 'psf500')) {
    foreach ($path in $Folder.Where{ [IO.File]::Exists("$_/$($band[0]).fits") }) {
        [string] $psf = "$path/$($band[1]).fits"
        @{ LiteralPath = "$path/$($band[0]).fits" } + ([IO.File]::Exists($psf) ? @{ Psf = $psf } : @{})
    }
}

# Each stage is followed by a bare reading of the clock, since calling a helper would itself take milliseconds.
$clock = [Diagnostics.Stopwatch]::StartNew()
Import-Module "$PSScriptRoot/../out/StackLf/StackLf.psd1"
[long] $imported = $clock.ElapsedMilliseconds
$catalog = Import-SdssCatalog -LiteralPath $catalogPaths
[long] $catalogRead = $clock.ElapsedMilliseconds
$samples = $catalog | New-VolumeLimitedSample -MagnitudeLimit 22.4 -Preset $Preset
[long] $sampled = $clock.ElapsedMilliseconds
$maps = foreach ($file in $mapFiles) { Import-SkyMap @file }
[long] $mapsRead = $clock.ElapsedMilliseconds
$stacks = $samples | Invoke-MapStack -Map $maps @mask
[long] $stacked = $clock.ElapsedMilliseconds
$fits = $stacks | Find-LogNormalParams
[long] $found = $clock.ElapsedMilliseconds
$functions = $fits | Measure-LuminosityFunction
[long] $total = $clock.ElapsedMilliseconds
[long] $peak = [Diagnostics.Process]::GetCurrentProcess().PeakWorkingSet64
$clock.Restart()
$fit = $functions | Fit-ModifiedSchechter
[long] $fitted = $clock.ElapsedMilliseconds

[ordered] @{
    'Import-Module'              = $imported
    'Import-SdssCatalog'         = $catalogRead - $imported
    'New-VolumeLimitedSample'    = $sampled - $catalogRead
    'Import-SkyMap'              = $mapsRead - $sampled
    'Invoke-MapStack'            = $stacked - $mapsRead
    'Find-LogNormalParams'       = $found - $stacked
    'Measure-LuminosityFunction' = $total - $found
    Seconds                      = $total / 1000
    'Fit-ModifiedSchechter'      = $fitted
    Converged                    = $fit.Converged
    PeakBytes                    = $peak
    Galaxies                     = $catalog.Count
    Stacked                      = ($stacks | Measure-Object Count -Sum).Sum
    Pixels                       = ($maps | Measure-Object { $_.Width * $_.Height } -Sum).Sum
    Bands                        = $stacks[0].Field.Bands.Count
    CatalogBytes                 = (Get-Item -LiteralPath $catalogPaths | Measure-Object Length -Sum).Sum
} | ConvertTo-Json -Compress
