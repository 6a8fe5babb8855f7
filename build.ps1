#Requires -Version 7.6
<#
.SYNOPSIS
Builds the module at out/StackLf, then runs one task from the build folder.
#>
[CmdletBinding()]
param(
    [Parameter(Position = 0)]
    [ValidateSet('Build', 'Test', 'Demo', 'Package', 'Benchmark')]
    [string] $Task = 'Build'
)

Set-StrictMode -Version Latest
$ErrorActionPreference = 'Stop'

Push-Location -LiteralPath $PSScriptRoot
try {
    & ./build/Build.ps1
    if ($Task -ne 'Build') { & "./build/$Task.ps1" }
}
finally {
    Pop-Location
}
