# Makes a mock survey of the paper's size, runs the six cmdlets on its files, and prints recovered beside true values.
param([Parameter(Mandatory)] [string] $Manifest, [Parameter(Mandatory)] [string] $Folder)
$ErrorActionPreference = 'Stop'
Import-Module $Manifest

$mock = New-MockSurvey -Path $Folder -Size 34.7, 2.5 -Force
Write-Host ('A mock survey: {0:N0} galaxies on {1:0.0} square degrees.' -f $mock.Count, $mock.AreaDeg2)

$functions = Import-SdssCatalog -LiteralPath $mock.CatalogPath -Name 'Mock survey' | New-VolumeLimitedSample -MagnitudeLimit $mock.MagnitudeLimit |
    Invoke-MapStack -Map $mock.MapPath | Find-LogNormalParams | Measure-LuminosityFunction
$fit = $functions | Fit-ModifiedSchechter -CorrectCompleteness -UseCovariance

$score = & $PSScriptRoot/../benchmarks/Get-MockScore.ps1 -Folder $Folder -LuminosityFunction $functions
Write-Host "`nThe luminosity function at z = 0.2-0.3, per Mpc³ per dex:"
foreach ($truth in $mock.Truth | Where-Object { $_.ZMin -eq 0.2 -and $_.Count -ge 50 -and $_.CompleteFraction -ge 0.5 }) {
    $point = $functions[2].AllPoints | Where-Object LogL -EQ $truth.LogL
    Write-Host ('  log L {0,4:0.0}   recovered {1:0.00e+0} ({2:0.00e+0} to {3:0.00e+0})   true {4:0.00e+0}' -f $point.LogL, $point.Phi, $point.PhiLow, $point.PhiHigh, $truth.Phi)
}
Write-Host ('All slices: {0} points, {1:0.000} dex rms from the truth; the 68% band holds it at {2:0%}.' -f $score.Points, $score.RmsDex, $score.Coverage)

Write-Host "`nThe modified Schechter fit:"
function Write-Parameter([string] $Label, [string] $Name, [object] $Found, [object] $Truth) {
    Write-Host ('  {0,-22} recovered {1,6:0.000} ± {2:0.000}   true {3,6:0.000}' -f $Label, $Found.$Name, $Found."${Name}Error", $Truth.$Name)
}
foreach ($name in 'LogLStar', 'LogPhiStar') {
    foreach ($slice in $fit.Slices) {
        Write-Parameter "$($name -eq 'LogLStar' ? 'log L*' : 'log φ*'), $slice" $name $slice ($mock.Slices | Where-Object ZMin -EQ $slice.ZMin)
    }
}
Write-Parameter 'σ' 'Sigma' $fit $mock
Write-Parameter 'α' 'Alpha' $fit $mock

$fit | Export-StackLfPlot (Join-Path $Folder 'luminosity-function.png') -Dpi 200 -Force
$report = $fit | Export-StackLfReport (Join-Path $Folder 'report.html') -Title 'StackLf demo' -Force -PassThru
Write-Host "`nThe report:`n$($report.FullName)"
