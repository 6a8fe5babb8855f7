# Runs Pester files against the assembled module. With -SummaryPath the totals go there and the caller judges them.
param(
    [string[]] $Path = (Join-Path $PSScriptRoot '../tests/pester'),
    [string] $SummaryPath
)
$ErrorActionPreference = 'Stop'
. $PSScriptRoot/Common.ps1

Import-Module (Join-Path (Get-PackageFolder 'Pester' 'PesterVersion') 'tools/Pester.psd1')

$result = Invoke-Pester -Configuration (New-PesterConfiguration @{ Run = @{ Path = $Path; PassThru = $true }; Output = @{ Verbosity = 'Detailed' } })
[int] $failed = $result.FailedCount + $result.FailedBlocksCount + $result.FailedContainersCount
if (-not $SummaryPath) { exit [int] ($failed -gt 0) }
@{ Passed = $result.PassedCount; Failed = $failed; Skipped = $result.SkippedCount } | ConvertTo-Json | Set-Content -LiteralPath $SummaryPath
exit 0
