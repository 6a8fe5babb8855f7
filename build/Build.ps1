# Compiles the source and assembles the module for this machine at out/StackLf.
. $PSScriptRoot/Common.ps1

[string] $published = Join-Path $Out 'publish'
Invoke-Dotnet 'publish', "$Root/src/StackLf.Cmdlets", '-c', 'Release', '-o', $published, '-v', 'quiet', '--nologo'

if (Test-Path -LiteralPath $ModuleFolder) { Remove-Item -LiteralPath $ModuleFolder -Recurse -Force }
[string] $deps = New-Item -ItemType Directory (Join-Path $ModuleFolder 'deps')
foreach ($file in Get-ChildItem -LiteralPath $published -File | Where-Object Extension -In '.dll', '.so', '.dylib') {
    Copy-Item -LiteralPath $file -Destination ($file.BaseName -in 'StackLf.Cmdlets', 'StackLf.Loader' ? $ModuleFolder : $deps)
}
Copy-Item -LiteralPath "$Root/module/StackLf.psd1", "$Root/module/StackLf.Types.ps1xml", "$Root/LICENSE", "$Root/THIRD-PARTY-NOTICES.md" -Destination $ModuleFolder

& $PSScriptRoot/Export-Font.ps1 -Destination (Join-Path $deps 'Inter-Regular.ttf')

# One format file imports faster than several.
[string[]] $views = Get-ChildItem -LiteralPath "$Root/module/formats" -Filter *.ps1xml | Sort-Object Name |
    ForEach-Object { ([xml](Get-Content -LiteralPath $_ -Raw)).Configuration.ViewDefinitions.InnerXml }
"<?xml version=`"1.0`" encoding=`"utf-8`"?>`n<Configuration><ViewDefinitions>`n$($views -join "`n")`n</ViewDefinitions></Configuration>" |
    Set-Content -LiteralPath (Join-Path $ModuleFolder 'StackLf.Format.ps1xml')

Invoke-Pwsh "$PSScriptRoot/Build-Help.ps1" '-ModuleFolder', $ModuleFolder
Write-Host "Module: $Manifest"
