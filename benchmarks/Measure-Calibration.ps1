<#
.SYNOPSIS
Fits many mocks from New-MockSurvey, and prints how often each true Schechter parameter lies within its quoted error.
.PARAMETER Hard
Adds clustering, redshift errors and passive galaxies to the mocks, and turns on the corrections for them.
#>
param(
    [int] $Count = 40,
    [int] $FirstSeed = 1,
    [double[]] $Size = (8, 2.5),
    [switch] $Hard
)
$ErrorActionPreference = 'Stop'
$WarningPreference = $ProgressPreference = 'SilentlyContinue'
Import-Module "$PSScriptRoot/../out/StackLf/StackLf.psd1"

[string] $folder = [IO.Directory]::CreateTempSubdirectory('stacklf-').FullName
[hashtable] $effects = $Hard ? @{ ClusteredFraction = 0.5; RedshiftError = 0.025; PassiveFraction = 0.3 } : @{}

function Get-Pull([string] $Setup, [object] $Fit, [object] $Mock) {
    foreach ($name in 'Alpha', 'Sigma') {
        [pscustomobject] @{ Setup = $Setup; Parameter = $name; Pull = ($Fit.$name - $Mock.$name) / $Fit."${name}Error" }
    }
    foreach ($slice in $Fit.Slices) {
        $truth = $Mock.Slices | Where-Object ZMin -EQ $slice.ZMin
        foreach ($name in 'LogLStar', 'LogPhiStar') {
            [pscustomobject] @{ Setup = $Setup; Parameter = $name; Pull = ($slice.$name - $truth.$name) / $slice."${name}Error" }
        }
    }
}

try {
    $pulls = foreach ($seed in $FirstSeed..($FirstSeed + $Count - 1)) {
        $mock = New-MockSurvey $folder -Size $Size -Seed $seed -Force @effects
        $catalog = Import-SdssCatalog $mock.CatalogPath
        $plain = $catalog | New-VolumeLimitedSample $mock.MagnitudeLimit -Seed $seed | Invoke-MapStack $mock.MapPath |
            Find-LogNormalParams | Measure-LuminosityFunction
        $stacks = $catalog | New-VolumeLimitedSample $mock.MagnitudeLimit -Seed $seed -UseRedshiftErrors:$Hard | Invoke-MapStack $mock.MapPath -Deblend:$Hard
        Get-Pull 'Appendix A' ($plain | Fit-ModifiedSchechter) $mock
        foreach ($method in 'Moments', 'Likelihood') {
            $fit = $stacks | Find-LogNormalParams $method | Measure-LuminosityFunction -Jackknife:$Hard | Fit-ModifiedSchechter -UseCovariance -CorrectCompleteness
            Get-Pull "$method, full budget" $fit $mock
        }
    }
}
finally {
    Remove-Item -LiteralPath $folder -Recurse
}

foreach ($setup in $pulls | Group-Object Setup) {
    foreach ($group in @($setup.Group | Group-Object Parameter) + @{ Name = 'all'; Group = $setup.Group }) {
        $moments = $group.Group.Pull | Measure-Object -Average -StandardDeviation
        '{0,-24} {1,-11} within 1σ {2,4:0%}, pull {3,5:0.00} ± {4:0.00}' -f $setup.Name, $group.Name,
            (@($group.Group | Where-Object { [Math]::Abs($_.Pull) -lt 1 }).Count / $moments.Count), $moments.Average, $moments.StandardDeviation
    }
}
