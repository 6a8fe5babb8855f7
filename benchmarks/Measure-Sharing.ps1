<#
.SYNOPSIS
Times, under Best, a subsample, a second one and a variant of the dust, and writes the seconds as JSON.
#>
param([Parameter(Mandatory)] [string] $Folder)
$ErrorActionPreference = 'Stop'
$WarningPreference = 'SilentlyContinue'
$ProgressPreference = 'SilentlyContinue'
Import-Module "$PSScriptRoot/../out/StackLf/StackLf.psd1"
$catalog = Import-SdssCatalog -LiteralPath "$Folder/catalog.csv"
$map = Import-SkyMap -LiteralPath "$Folder/map.fits" -Psf "$Folder/psf250.fits"

# Sample and stack, which hold what is shared. The likelihood is each run's own.
function Measure-Stack([string] $Where, [hashtable] $Dust = @{}) {
    [timespan] $time = Measure-Command {
        $catalog |
            New-VolumeLimitedSample -MagnitudeLimit 22.4 -Preset Best -Where $Where |
            Invoke-MapStack -Map $map -Exclude "$Folder/stars.csv" @Dust
    }
    $time.TotalSeconds
}

[ordered] @{
    First     = Measure-Stack '$_.MagnitudeR -lt 21.5'
    Subsample = Measure-Stack '$_.MagnitudeR -ge 21.5'
    Variant   = Measure-Stack '$_.MagnitudeR -lt 21.5' @{ DustTemperature = 25 }
} | ConvertTo-Json -Compress
