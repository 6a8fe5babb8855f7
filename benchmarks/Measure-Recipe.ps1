<#
.SYNOPSIS
Times a recipe in this process, which must be a new one, and writes the figures as JSON.
#>
param(
    [Parameter(Mandatory)] [string] $Recipe,
    [Parameter(Mandatory)] [string] $OutputPath,
    [string] $Shard
)
$ErrorActionPreference = 'Stop'
$WarningPreference = 'SilentlyContinue'
$ProgressPreference = 'SilentlyContinue'
[hashtable] $share = $Shard ? @{ Shard = $Shard } : @{}

$clock = [Diagnostics.Stopwatch]::StartNew()
Import-Module "$PSScriptRoot/../out/StackLf/StackLf.psd1"
$null = Invoke-SurveyReprocessing $Recipe $OutputPath @share
[double] $seconds = $clock.Elapsed.TotalSeconds
[long] $peak = [Diagnostics.Process]::GetCurrentProcess().PeakWorkingSet64

# A report is made right after its fit is written, so the two files' dates give its time.
[double[]] $reportSeconds = foreach ($report in Get-ChildItem -LiteralPath $OutputPath -Recurse -Filter report.html) {
    ($report.LastWriteTime - (Get-Item -LiteralPath "$($report.Directory)/fit.json").LastWriteTime).TotalSeconds
}
[double] $ofReports = ($reportSeconds | Measure-Object -Sum).Sum

@{
    Seconds       = $seconds - $ofReports
    ReportSeconds = $ofReports
    PeakBytes     = $peak
    PieceBytes    = (Get-ChildItem -LiteralPath "$OutputPath/pieces" | Measure-Object Length -Sum).Sum
} | ConvertTo-Json -Compress
