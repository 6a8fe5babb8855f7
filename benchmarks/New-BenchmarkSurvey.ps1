<#
.SYNOPSIS
Writes an 87 deg² mock into each folder that has none yet, side by side along the equator.
#>
param([Parameter(Mandatory, Position = 0, ValueFromRemainingArguments)] [string[]] $Folder)
$ErrorActionPreference = 'Stop'
Import-Module "$PSScriptRoot/../out/StackLf/StackLf.psd1"

for ($i = 0; $i -lt $Folder.Count; $i++) {
    if (-not (Test-Path -LiteralPath (Join-Path $Folder[$i] 'survey.json'))) {
        $null = New-MockSurvey $Folder[$i] -Size 34.7, 2.5 -Center (18 + 36 * $i), 0 -Seed ($i + 1) -Force
    }
}
