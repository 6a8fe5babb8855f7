# Writes out/StackLf.<version>.nupkg: portable code for every platform, each one's Skia library, and this machine's precompiled Core.
. $PSScriptRoot/Common.ps1

[string] $stage = Join-Path $Out 'package/StackLf'
if (Test-Path -LiteralPath $stage) { Remove-Item -LiteralPath $stage -Recurse -Force }
$null = New-Item -ItemType Directory -Force (Split-Path $stage)
Copy-Item -LiteralPath $ModuleFolder -Destination $stage -Recurse
Get-ChildItem -LiteralPath "$stage/deps" -Filter 'libSkiaSharp.*' | Remove-Item

# Precompiled code loads only on the platform that it was made for, so it moves to that platform's folder.
[string] $platform = Invoke-Dotnet 'msbuild', "$Root/src/StackLf.Cmdlets", '-getProperty:RuntimeIdentifier'
[string] $portable = "$Root/src/StackLf.Cmdlets/bin/Release/net10.0"
$null = New-Item -ItemType Directory "$stage/deps/$platform"
Move-Item -LiteralPath "$stage/deps/StackLf.Core.dll", "$stage/deps/MathNet.Numerics.dll" -Destination "$stage/deps/$platform"
foreach ($name in (Get-ChildItem -LiteralPath $ModuleFolder -Filter *.dll -Recurse | Where-Object Name -NotLike 'libSkiaSharp*').Name) {
    Copy-Item -LiteralPath "$portable/$name" -Destination ($name -in 'StackLf.Cmdlets.dll', 'StackLf.Loader.dll' ? $stage : "$stage/deps")
}

[hashtable] $natives = @{
    'Linux.NoDependencies' = 'linux-x64', 'linux-arm64', 'linux-musl-x64'
    'Win32'                = 'win-x64', 'win-arm64'
    'macOS'                = 'osx-x64', 'osx-arm64'
}
foreach ($package in $natives.Keys) {
    foreach ($runtime in $natives[$package]) {
        [string] $native = Join-Path (Get-PackageFolder "SkiaSharp.NativeAssets.$package" 'SkiaVersion') 'runtimes' ($runtime -replace '^osx.*', 'osx') 'native'
        Get-ChildItem -LiteralPath $native | Where-Object Extension -NE '.pdb' | Copy-Item -Destination (New-Item -ItemType Directory -Force "$stage/deps/$runtime")
    }
}
Copy-Item -LiteralPath (Join-Path (Get-PackageFolder 'SkiaSharp.NativeAssets.Linux.NoDependencies' 'SkiaVersion') 'THIRD-PARTY-NOTICES.txt') -Destination "$stage/deps/SkiaSharp-NOTICES.txt"

[string] $file = Join-Path $Out "StackLf.$((Import-PowerShellDataFile -LiteralPath $Manifest).ModuleVersion).nupkg"
if (Test-Path -LiteralPath $file) { Remove-Item -LiteralPath $file }
Compress-PSResource -Path $stage -DestinationPath $Out -SkipModuleManifestValidate
Write-Host "Package: $file"
