<#
.SYNOPSIS
Scores luminosity functions against a mock folder's truth.csv and survey.json.
.DESCRIPTION
The score is the rms of log10(recovered/true) over the rows with Count >= 50 and CompleteFraction >= 0.5.
#>
param(
    [Parameter(Mandatory)] [string] $Folder,
    [Parameter(Mandatory)] [object[]] $LuminosityFunction
)
$survey = Get-Content -LiteralPath (Join-Path $Folder 'survey.json') -Raw | ConvertFrom-Json
$rows = foreach ($truth in Import-Csv -LiteralPath (Join-Path $Folder 'truth.csv')) {
    if ([int] $truth.Count -lt 50 -or [double] $truth.CompleteFraction -lt 0.5) { continue }
    $point = ($LuminosityFunction | Where-Object ZMin -EQ ([double] $truth.ZMin)).AllPoints |
        Where-Object { [Math]::Abs($_.LogL - $truth.LogL) -lt 0.01 }
    [pscustomobject] @{
        ZMin         = [double] $truth.ZMin
        LogL         = $point.LogL
        Dex          = [Math]::Log10([Math]::Max($point.Phi / $truth.Phi, 0.5 / $truth.Count))
        # truth.csv rounds Phi, so a band that ends exactly on the true count needs this margin.
        Inside       = $point.PhiLow -le 1.00001 * $truth.Phi -and $point.PhiHigh -ge 0.99999 * $truth.Phi
        Completeness = $point.Completeness - $truth.CompleteFraction
    }
}

function Get-Rms([double[]] $Values) { [Math]::Sqrt(($Values | ForEach-Object { $_ * $_ } | Measure-Object -Average).Average) }

[pscustomobject] @{
    Points          = $rows.Count
    RmsDex          = Get-Rms $rows.Dex
    MeanDex         = ($rows.Dex | Measure-Object -Average).Average
    Coverage        = @($rows | Where-Object Inside).Count / $rows.Count
    CompletenessRms = Get-Rms $rows.Completeness
    MeanLuminosity  = [double[]] (0..($LuminosityFunction.Count - 1) | ForEach-Object { $LuminosityFunction[$_].MeanLuminosity / $survey.MeanLuminosities[$_] - 1 })
    Rows            = $rows
}
