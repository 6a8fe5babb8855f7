<#
.SYNOPSIS
Computes the pieces of many small tiles, merges them in a new process, and prints the time and memory of each.
#>
param(
    [Parameter(Mandatory)] [string] $Folder,
    [ValidateRange(1, 10000)] [int] $Count = 1000,
    [ValidateSet('Paper', 'Best')] [string] $Preset = 'Paper'
)
. $PSScriptRoot/../build/Common.ps1

Invoke-Pwsh "$PSScriptRoot/New-BenchmarkTiles.ps1" $Folder, $Count, $Preset
[string] $results = Join-Path $Folder "$Preset-$Count"
Remove-IfPresent $results
[string[]] $run = "$Folder/$Preset-$Count.psd1", $results
$pieces = Invoke-Pwsh "$PSScriptRoot/Measure-Recipe.ps1" ($run + '1/1') | ConvertFrom-Json
$merge = Invoke-Pwsh "$PSScriptRoot/Measure-Recipe.ps1" $run | ConvertFrom-Json

[string] $ofPieces = 'pieces {0:0} s in {1:0} MB, and {2:0} MB on disk' -f
    $pieces.Seconds, ($pieces.PeakBytes / 1e6), ($pieces.PieceBytes / 1e6)
[string] $ofMerge = 'merge {0:0} s in {1:0} MB, and its report {2:0} s' -f
    $merge.Seconds, ($merge.PeakBytes / 1e6), $merge.ReportSeconds
"$Count tiles, ${Preset}: $ofPieces; $ofMerge"
