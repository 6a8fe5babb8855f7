<#
.SYNOPSIS
Writes an 87 deg² mock into each folder that has none yet, side by side along the equator.
#>
param(
    [Parameter(Mandatory, Position = 0, ValueFromRemainingArguments)] [string[]] $Folder,
    [switch] $Realistic
)
$ErrorActionPreference = 'Stop'
Import-Module "$PSScriptRoot/../out/StackLf/StackLf.psd1"

# Ten fields go once around the sky without touching.
[double] $spacingDegrees = 36

for ($field = 0; $field -lt $Folder.Count; $field++) {
    if (-not (Test-Path -LiteralPath (Join-Path $Folder[$field] 'survey.json'))) {
        [double] $centreRa = ($field + 0.5) * $spacingDegrees
        [hashtable] $sky = @{ Size = 34.7, 2.5; Center = $centreRa, 0; Seed = $field + 1; Realistic = $Realistic }
        $null = New-MockSurvey $Folder[$field] @sky -Force
    }
}
