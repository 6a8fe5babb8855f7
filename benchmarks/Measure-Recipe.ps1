<#
.SYNOPSIS
Times a recipe that takes the mock folders as one survey, in this process, which must be a new one.
.PARAMETER Full
Turns on UseRedshiftErrors, Deblend and the likelihood method.
#>
param([Parameter(Mandatory, Position = 0, ValueFromRemainingArguments)] [string[]] $Folder, [switch] $Full)
$ErrorActionPreference = 'Stop'
$WarningPreference = $ProgressPreference = 'SilentlyContinue'
Import-Module "$PSScriptRoot/../out/StackLf/StackLf.psd1"

function Join-Quoted([string] $File) { (Convert-Path -LiteralPath $Folder).ForEach{ "'{0}/$File'" -f [Management.Automation.Language.CodeGeneration]::EscapeSingleQuotedStringContent($_) } -join ', ' }
[string] $scratch = [IO.Directory]::CreateTempSubdirectory('stacklf-').FullName
[string] $settings = $Full ? "UseRedshiftErrors = `$true; Deblend = `$true; Method = 'Likelihood';" : ''
try {
    Set-Content -LiteralPath "$scratch/recipe.psd1" "@{ $settings Surveys = @( @{ Name = 'Tile'; MagnitudeLimit = 22.4; Catalog = $(Join-Quoted catalog.csv); Map = $(Join-Quoted map.fits) } ) }"
    [double] $shard = (Measure-Command { Invoke-SurveyReprocessing "$scratch/recipe.psd1" $scratch -Shard 1/1 }).TotalSeconds
    [double] $merge = (Measure-Command { Invoke-SurveyReprocessing "$scratch/recipe.psd1" $scratch }).TotalSeconds
    'pieces {0:0.0} s and {1:0.0} MB, merge {2:0.0} s, peak memory {3:0.0} GB' -f $shard, ((Get-ChildItem -LiteralPath "$scratch/pieces" | Measure-Object Length -Sum).Sum / 1e6),
        $merge, ([Diagnostics.Process]::GetCurrentProcess().PeakWorkingSet64 / 1e9)
}
finally {
    Remove-Item -LiteralPath $scratch -Recurse
}
