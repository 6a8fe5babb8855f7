# Runs the demonstration in a process of its own, which leaves the built module free to be replaced.
. $PSScriptRoot/Common.ps1
Invoke-Pwsh "$PSScriptRoot/Invoke-Demo.ps1" '-Manifest', $Manifest, '-Folder', (Join-Path $Out 'demo')
