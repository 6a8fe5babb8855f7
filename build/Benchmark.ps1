# Times each stage at the paper's size and at ten times that, beside its bound, the literal procedure and the NumPy yardstick.
# The mocks take 2 GB in out/benchmark, and are kept for the next run.
. $PSScriptRoot/Common.ps1

[string] $folder = Join-Path $Out 'benchmark'
[string] $tools = Join-Path $Root '../shared/tools'
[string] $python = '/usr/bin/python3'
[bool] $hasYardstick = (Test-Path -LiteralPath $tools) -and (Test-Path $python) -and (& $python -c 'import astropy, scipy, pandas; print(1)' 2>$null)
[string[]] $fields = 0..9 | ForEach-Object { Join-Path $folder "field$_" }
[string] $single = $hasYardstick ? (Join-Path $folder 'independent') : $fields[0]

Invoke-Pwsh "$Root/benchmarks/New-BenchmarkSurvey.ps1" $fields
if ($hasYardstick -and -not (Test-Path -LiteralPath "$single/survey.json")) { & $python -B "$tools/mock_survey.py" $single --size 34.7 2.5 --centre 13 0 }

function Measure-Run([string] $Script, [string[]] $Folders, [int] $Times) { 1..$Times | ForEach-Object { Invoke-Pwsh "$Root/benchmarks/$Script" $Folders | ConvertFrom-Json } }
function Get-Median([double[]] $Values) { ($Values | Sort-Object)[[int] [Math]::Floor($Values.Count / 2)] }

# The yardstick runs between our own runs, so that both meet the same machine.
[double[]] $yardstick = @()
$once = foreach ($round in 1..3) {
    Measure-Run 'Measure-OneLiner.ps1' $single 3
    if ($hasYardstick) { $yardstick += (& $python -B "$tools/yardstick.py" $single moments) -replace '.*, ([\d.]+) s$', '$1' }
}
$tenfold = Measure-Run 'Measure-OneLiner.ps1' $fields 3
$stages = @{ 1 = Measure-Run 'Measure-Pipeline.ps1' $single 5; 10 = Measure-Run 'Measure-Pipeline.ps1' $fields 3 }
$machine = Invoke-Dotnet 'run', '--project', "$Root/benchmarks/StackLf.Benchmarks", '-c', 'Release', '--', $single | Select-Object -Last 1 | ConvertFrom-Json

# The least seconds in which a stage's unavoidable work could be done here.
$bounds = [ordered] @{
    'Import-Module'              = $null
    'Import-SdssCatalog'         = { $_.CatalogBytes / $machine.Load }
    'New-VolumeLimitedSample'    = { $_.Galaxies / $machine.Logarithms }
    'Import-SkyMap'              = { $_.MapBytes / $machine.Load }
    'Invoke-MapStack'            = { $_.MapBytes / $machine.Stream + ($_.Galaxies + 1MB) / $machine.RandomReads }
    'Find-LogNormalParams'       = { $_.Stacked * 100 * 80 * 3 / $machine.MultiplyAdds }
    'Measure-LuminosityFunction' = $null
    'Fit-ModifiedSchechter'      = $null
}
Write-Host "`n| Stage | 87 deg² (ms) | × its bound | 870 deg² (ms) | × its bound |`n| --- | --- | --- | --- | --- |"
foreach ($stage in $bounds.Keys) {
    [string[]] $cells = foreach ($size in 1, 10) {
        [double] $milliseconds = Get-Median $stages[$size].$stage
        '{0:0}' -f $milliseconds
        $bounds[$stage] ? ('{0:0.0}' -f ($milliseconds / 1000 / ($stages[$size][0] | ForEach-Object $bounds[$stage]))) : ''
    }
    Write-Host "| $stage | $($cells -join ' | ') |"
}

[double] $seconds, [double] $tenfoldSeconds = ((Get-Median $once.Milliseconds) / 1000), ((Get-Median $tenfold.Milliseconds) / 1000)
[double] $peak = Get-Median $tenfold.PeakBytes
$large = $stages[10][0]
Write-Host ("`nThe one-liner, 87 deg²: {0:0.00} s, {1:0} MB" -f $seconds, ((Get-Median $once.PeakBytes) / 1e6))
Write-Host ($hasYardstick ? ('The NumPy yardstick: {0:0.0} s, which is {1:0.0} times as long' -f (Get-Median $yardstick), ((Get-Median $yardstick) / $seconds)) : 'The NumPy yardstick: skipped; it needs ../shared/tools and astropy')
Write-Host ('The one-liner, 870 deg²: {0:0.0} s ({1:0.0} times), {2:0} MB: the maps and {3:0} bytes a galaxy' -f $tenfoldSeconds, ($tenfoldSeconds / $seconds), ($peak / 1e6), (($peak - $large.MapBytes) / $large.Galaxies))
Write-Host ('Steps 3 to 5 on one thread: literal {0:0.0} h, shared draws {1:0.00} s; the kernel alone {2:0.00} s, or {3:0.00} s on its portable path' -f ($machine.LiteralSeconds / 3600), $machine.SharedSeconds, $machine.WideSeconds, $machine.PortableSeconds)
Write-Host ('Stacking with -Deblend, 2000² pixels and {0:N0} galaxies: {1:0.00} s' -f $machine.DeblendGalaxies, $machine.DeblendSeconds)
Write-Host ('Bounds: file to new memory {0:0.0} GB/s, memory {1:0} GB/s, {2:0} million random reads/s, {3:0} billion multiply-adds/s, {4:0} million logarithms/s' -f
    ($machine.Load / 1e9), ($machine.Stream / 1e9), ($machine.RandomReads / 1e6), ($machine.MultiplyAdds / 1e9), ($machine.Logarithms / 1e6))
Write-Host "Every fit converged: $($false -notin ($stages[1] + $stages[10]).Converged)"
