# Dot-sourced by each test file, in BeforeDiscovery (for -Skip) and in BeforeAll.
$Root = (Resolve-Path "$PSScriptRoot/../..").Path
$Manifest = Join-Path $Root 'out/StackLf/StackLf.psd1'
$Data = Join-Path $Root 'tests/data'
$Shared = [IO.Path]::GetFullPath((Join-Path $Root '../shared'))
$NoShared = -not (Test-Path -LiteralPath "$Shared/data")
$ProgressPreference = 'SilentlyContinue'
. $Root/build/Common.ps1
Import-Module $Manifest
