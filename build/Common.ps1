# Paths and helpers shared by the build tasks.
[string] $Root = Split-Path -Parent $PSScriptRoot
[string] $Out = Join-Path $Root 'out'
[string] $ModuleFolder = Join-Path $Out 'StackLf'
[string] $Manifest = Join-Path $ModuleFolder 'StackLf.psd1'

function Invoke-Dotnet([string[]] $Arguments) {
    dotnet @Arguments
    if ($LASTEXITCODE) { throw "dotnet $($Arguments[0]) failed with exit code $LASTEXITCODE." }
}

# The folder of a package that a project downloads, at the version that a property of Directory.Packages.props names.
function Get-PackageFolder([string] $Name, [string] $Version) {
    [string] $packages = (Get-Content -LiteralPath "$Root/src/StackLf.Core/obj/project.assets.json" -Raw | ConvertFrom-Json -AsHashtable).project.restore.packagesPath
    $versions = ([xml](Get-Content -LiteralPath "$Root/Directory.Packages.props" -Raw)).Project.PropertyGroup
    Join-Path $packages $Name.ToLowerInvariant() $versions.$Version
}

# The command that starts this same PowerShell again, whether it is a dotnet tool or a native install.
function Get-PwshCommand {
    [string] $process = [Environment]::ProcessPath
    if ((Split-Path -LeafBase $process) -eq 'dotnet') { $process, (Join-Path $PSHOME 'pwsh.dll'), '-NoLogo', '-NoProfile' }
    else { $process, '-NoLogo', '-NoProfile' }
}

# Runs a script in a new process, because a loaded binary module cannot be unloaded or replaced.
function Invoke-Pwsh([string] $File, [string[]] $Arguments = @()) {
    $program, $options = Get-PwshCommand
    & $program @options -File $File @Arguments
    if ($LASTEXITCODE) { throw "$(Split-Path -Leaf $File) failed with exit code $LASTEXITCODE." }
}
