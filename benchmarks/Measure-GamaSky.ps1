<#
.SYNOPSIS
Measures skies of real GAMA galaxies (gama_sky.py) under Best, and prints each one's score.
.DESCRIPTION
The true fluxes are themselves measurements, so a bin is scored only if all of it lies above their own noise:
log L = 8.5 at z < 0.06, and 8.9 beyond. It also needs 50 galaxies. The score is the rms of
log10(recovered/true) of the sample's counts. With -Verbose, every scored bin is shown.
#>
[CmdletBinding()]
param([Parameter(Mandatory, Position = 0, ValueFromRemainingArguments)] [string[]] $Folder)
$ErrorActionPreference = 'Stop'
$WarningPreference = 'SilentlyContinue'
$ProgressPreference = 'SilentlyContinue'
Import-Module "$PSScriptRoot/../out/StackLf/StackLf.psd1" -Verbose:$false

[double[]] $redshiftEdges = 0.02, 0.06, 0.1
[double[]] $faintestLogL = 8.5, 8.9
[int] $fewestGalaxies = 50

function Measure-Fit([string] $Path) {
    $VerbosePreference = 'SilentlyContinue'
    $map = Import-SkyMap -LiteralPath "$Path/map.fits"
    Import-SdssCatalog -LiteralPath "$Path/catalog.csv" |
        New-VolumeLimitedSample -MagnitudeLimit 19.8 -RedshiftEdges $redshiftEdges -Preset Best |
        Invoke-MapStack -Map $map -UseSizes:$false |
        Find-LogNormalParams
}

function Compare-Slice([object[]] $Fits, [hashtable] $TrueLogL, [double] $Faintest) {
    $function = $Fits | Measure-LuminosityFunction -Verbose:$false
    [double[]] $truth = ($Fits | Get-GalaxyLuminosity -Verbose:$false).Rows.ForEach{ $TrueLogL[$_.ObjId] }
    foreach ($point in $function.AllPoints.Where{ $_.LogL -gt $Faintest -and $_.Count -gt 0 }) {
        [double] $low = $point.LogL - $point.BinWidth / 2
        [int] $count = (($truth -ge $low) -lt ($low + $point.BinWidth)).Count
        if ($count -lt $fewestGalaxies) { continue }

        # The band is in whole galaxies, so rounding must not decide whether it holds a count on its edge.
        [double] $galaxiesPerPhi = $point.Count / $point.Phi
        [double] $bandLow = [Math]::Round($point.PhiLow * $galaxiesPerPhi, 6)
        [double] $bandHigh = [Math]::Round($point.PhiHigh * $galaxiesPerPhi, 6)
        Write-Verbose ('z from {0}, log L {1:0.0}: {2} true, {3:0} ({4:0} to {5:0}) recovered' -f
            $function.ZMin, $point.LogL, $count, $point.Count, $bandLow, $bandHigh)
        [pscustomobject] @{
            Dex    = [Math]::Log10($point.Count / $count)
            Inside = $bandLow -le $count -and $count -le $bandHigh
        }
    }
}

foreach ($path in $Folder) {
    [hashtable] $trueLogL = @{}
    foreach ($row in Import-Csv -LiteralPath "$path/truth.csv") { $trueLogL[$row.objID] = [double] $row.LogL }

    [object[]] $fits = Measure-Fit $path
    [object[]] $points = for ($slice = 0; $slice -lt $faintestLogL.Count; $slice++) {
        Compare-Slice $fits.Where{ $_.ZMin -eq $redshiftEdges[$slice] } $trueLogL $faintestLogL[$slice]
    }

    '{0,-10} {1} points, rms {2:0.000} dex, band holds {3:0%}' -f @(
        Split-Path -Leaf $path
        $points.Count
        [Math]::Sqrt(($points.ForEach{ $_.Dex * $_.Dex } | Measure-Object -Average).Average)
        $points.Where{ $_.Inside }.Count / $points.Count
    )
}
