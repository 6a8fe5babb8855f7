<#
.SYNOPSIS
Writes small mock tiles side by side on the sky, unless they are there, and a recipe with a survey for each.
#>
param(
    [Parameter(Mandatory)] [string] $Folder,
    [ValidateRange(1, 10000)] [int] $Count = 1000,
    [ValidateSet('Paper', 'Best')] [string] $Preset = 'Paper'
)
$ErrorActionPreference = 'Stop'
$WarningPreference = 'SilentlyContinue'
$ProgressPreference = 'SilentlyContinue'
Import-Module "$PSScriptRoot/../out/StackLf/StackLf.psd1"

[double] $sideDegrees = 0.75
[int] $tilesPerRow = 300

[string[]] $surveys = foreach ($tile in 0..($Count - 1)) {
    [string] $name = 'tile{0:0000}' -f $tile
    if (-not (Test-Path -LiteralPath "$Folder/$name/survey.json")) {
        [double[]] $centre = (1 + $tile % $tilesPerRow), [Math]::Floor($tile / $tilesPerRow)
        $null = New-MockSurvey "$Folder/$name" -Size $sideDegrees -Center $centre -Seed ($tile + 1) -Force
    }
    "@{ Name = '$name'; Catalog = '$name/catalog.csv'; Map = '$name/map.fits' }"
}

Set-Content -LiteralPath "$Folder/$Preset-$Count.psd1" -Value @(
    "@{ Preset = '$Preset'; MagnitudeLimit = 22.4; Surveys = @("
    $surveys
    ') }'
)
