# Makes a mock survey of the paper's size, runs the six cmdlets on its files by both methods, and prints recovered beside true values.
param([Parameter(Mandatory)] [string] $Manifest, [Parameter(Mandatory)] [string] $Folder)
$ErrorActionPreference = 'Stop'
Import-Module $Manifest

$mock = New-MockSurvey -Path $Folder -Size 34.7, 2.5 -Force
Write-Host ('A mock survey: {0:N0} galaxies on {1:0.0} square degrees.' -f $mock.Count, $mock.AreaDeg2)

$stacks = Import-SdssCatalog -LiteralPath $mock.CatalogPath -Name 'Mock survey' | New-VolumeLimitedSample -MagnitudeLimit $mock.MagnitudeLimit |
    Invoke-MapStack -Map $mock.MapPath
$paper = $stacks | Find-LogNormalParams | Measure-LuminosityFunction | Fit-ModifiedSchechter
$likelihood = $stacks | Find-LogNormalParams -Method Likelihood | Measure-LuminosityFunction | Fit-ModifiedSchechter -UseCovariance -CorrectCompleteness

function Write-Row([string] $Label, [string] $Truth, [string[]] $Found) { Write-Host ('  {0,-26} {1,8} {2,17} {3,17}' -f $Label, $Truth, $Found[0], $Found[1]) }
function Write-Parameter([string] $Label, [string] $Name, [object] $Truth, [object[]] $Found) {
    Write-Row $Label ('{0:0.000}' -f $Truth.$Name) $Found.ForEach{ '{0:0.000} ± {1:0.000}' -f $_.$Name, $_."${Name}Error" }
}

[object[]] $fits = $paper, $likelihood
Write-Host "`nThe luminosity function at z = 0.2-0.3, in galaxies per 1000 Mpc³ per dex:"
Write-Row '' 'true' 'Appendix A', 'Likelihood'
foreach ($truth in $mock.Truth | Where-Object { $_.ZMin -eq 0.2 -and $_.Count -ge 50 -and $_.CompleteFraction -ge 0.5 }) {
    $points = $fits.ForEach{ $_.LuminosityFunctions[2].AllPoints } | Where-Object LogL -EQ $truth.LogL
    Write-Row ('log L = {0:0.0}' -f $truth.LogL) ('{0:0.000}' -f (1000 * $truth.Phi)) $points.ForEach{ '{0:0.000} ± {1:0.000}' -f (1000 * $_.Phi), (1000 * $_.PhiError) }
}
$scores = $fits.ForEach{ & $PSScriptRoot/../benchmarks/Get-MockScore.ps1 -Folder $Folder -LuminosityFunction $_.LuminosityFunctions }
Write-Row 'All slices: rms error' '' $scores.ForEach{ '{0:0.000} dex' -f $_.RmsDex }
Write-Row 'Truth within the 68% band' '' $scores.ForEach{ '{0:0%}' -f $_.Coverage }

Write-Host "`nThe modified Schechter fit:"
foreach ($name in 'LogLStar', 'LogPhiStar') {
    for ($s = 0; $s -lt $mock.Slices.Count; $s++) {
        Write-Parameter "$($name -eq 'LogLStar' ? 'log L*' : 'log φ*'), $($mock.Slices[$s])" $name $mock.Slices[$s] $paper.Slices[$s], $likelihood.Slices[$s]
    }
}
Write-Parameter 'σ' 'Sigma' $mock $fits
Write-Parameter 'α' 'Alpha' $mock $fits

$likelihood | Export-StackLfPlot (Join-Path $Folder 'luminosity-function.png') -Dpi 200 -Force
$report = $paper | Export-StackLfReport (Join-Path $Folder 'report.html') -Title 'StackLf demo' -Force -PassThru
Write-Host "`nThe report on Appendix A's result:`n$($report.FullName)"
