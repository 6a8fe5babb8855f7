# Copies Inter Regular out of the resource archive of the Avalonia.Fonts.Inter package.
param([Parameter(Mandatory)] [string] $Destination)
. $PSScriptRoot/Common.ps1

[string] $library = Join-Path (Get-PackageFolder 'Avalonia.Fonts.Inter' 'InterVersion') 'lib/net10.0/Avalonia.Fonts.Inter.dll'
$reader = [IO.BinaryReader]::new([Reflection.Assembly]::Load([IO.File]::ReadAllBytes($library)).GetManifestResourceStream('!AvaloniaResources'))

# The archive is an index (its length, a version, a count, then each file's name, offset and size) followed by the files.
[int] $indexLength, $null, [int] $count = $reader.ReadInt32(), $reader.ReadInt32(), $reader.ReadInt32()
for ($i = 0; $i -lt $count; $i++) {
    [string] $name, [int] $offset, [int] $size = $reader.ReadString(), $reader.ReadInt32(), $reader.ReadInt32()
    if ($name -eq '/Assets/Inter-Regular.ttf') {
        $reader.BaseStream.Position = 4 + $indexLength + $offset
        [IO.File]::WriteAllBytes($Destination, $reader.ReadBytes($size))
        return
    }
}
throw "Inter-Regular.ttf is not in $library."
