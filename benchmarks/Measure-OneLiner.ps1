<#
.SYNOPSIS
Times the one-liner from Import-Module to the luminosity functions in this process, which must be a new one.
#>
param([Parameter(Mandatory, Position = 0, ValueFromRemainingArguments)] [string[]] $Folder)
$ErrorActionPreference = 'Stop'
$WarningPreference = 'SilentlyContinue'
$ProgressPreference = 'SilentlyContinue'
[string[]] $catalogs = foreach ($path in $Folder) { "$path/catalog.csv" }
[string[]] $maps = foreach ($path in $Folder) { "$path/map.fits" }

$clock = [Diagnostics.Stopwatch]::StartNew()
Import-Module "$PSScriptRoot/../out/StackLf/StackLf.psd1"
$functions = Import-SdssCatalog -LiteralPath $catalogs |
    New-VolumeLimitedSample -MagnitudeLimit 22.4 |
    Invoke-MapStack -Map $maps |
    Find-LogNormalParams |
    Measure-LuminosityFunction
[long] $milliseconds = $clock.ElapsedMilliseconds
[long] $peak = [Diagnostics.Process]::GetCurrentProcess().PeakWorkingSet64
@{ Seconds = $milliseconds / 1000; PeakBytes = $peak; Functions = $functions.Count } | ConvertTo-Json -Compress
