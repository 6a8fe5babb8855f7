# Dot-sourced by each test file, in BeforeDiscovery (for -Skip) and in BeforeAll.
$Root = (Resolve-Path "$PSScriptRoot/../..").Path
$Manifest = Join-Path $Root 'out/StackLf/StackLf.psd1'
$Data = Join-Path $Root 'tests/data'
$Shared = [IO.Path]::GetFullPath((Join-Path $Root '../shared'))
$NoShared = -not (Test-Path -LiteralPath "$Shared/data")
$ProgressPreference = 'SilentlyContinue'
. $Root/build/Common.ps1
Import-Module $Manifest
$WarningPreference = 'SilentlyContinue'

function Test-Program($Name) { [bool] (Get-Command $Name -CommandType Application -ErrorAction Ignore) }

$Python = '/usr/bin/python3'
$NoAstropy = -not ((Test-Path $Python) -and (& $Python -c "import importlib.util as u; print('yes' * all(map(u.find_spec, ['astropy', 'scipy'])), end='')"))

# Runs a script in a new PowerShell process, and returns its text.
function Invoke-Fresh([scriptblock] $Script, [string[]] $Arguments = @()) {
    $file = Join-Path $TestDrive "fresh-$([guid]::NewGuid()).ps1"
    Set-Content -LiteralPath $file "`$ErrorActionPreference = 'Stop'; `$ProgressPreference = 'SilentlyContinue'`n& {$Script} @args"
    Invoke-Pwsh $file $Arguments
}

function Get-Stack($Mock) {
    Import-SdssCatalog -LiteralPath $Mock.CatalogPath | New-VolumeLimitedSample -MagnitudeLimit $Mock.MagnitudeLimit | Invoke-MapStack -Map $Mock.MapPath @args
}
