# Times Paper, Best and recipes at the paper's size and at ten times that, beside their bounds, their targets and the
# NumPy yardstick, and merges a thousand tiles. The mocks take 9 GB in out/benchmark, and are kept for the next run.
. $PSScriptRoot/Common.ps1
. $PSScriptRoot/BenchmarkTables.ps1

[string] $folder = Join-Path $Out 'benchmark'
[string] $tools = Join-Path $Root '../shared/tools'
[string] $python = '/usr/bin/python3'

function Test-Yardstick {
    if (-not (Test-Path -LiteralPath $tools) -or -not (Test-Path $python)) { return $false }
    [bool] (& $python -c 'import astropy, scipy, pandas; print(1)' 2>$null)
}

function Measure-Yardstick([string] $Field) {
    # Its line ends with the time, as in ", 12.3 s".
    (& $python -B "$tools/yardstick.py" $Field moments) -replace '.*, ([\d.]+) s$', '$1'
}

function New-IndependentSky([string] $Simulator, [string] $Name, [string[]] $Options) {
    [string] $path = Join-Path $folder $Name
    if (-not (Test-Path -LiteralPath "$path/survey.json")) {
        $null = & $python -B "$tools/$Simulator" $path @Options
    }
    $path
}

# Runs a script of the benchmarks folder several times, each in a new process.
function Measure-Run([string] $Script, [string[]] $Arguments, [int] $Times = 1) {
    foreach ($run in 1..$Times) {
        Invoke-Pwsh "$Root/benchmarks/$Script" $Arguments | ConvertFrom-Json
    }
}

function Measure-Best([string[]] $Fields) {
    Measure-Run 'Measure-Pipeline.ps1' ('-Preset', 'Best' + $Fields)
}

# A recipe that takes the fields as one survey, from no pieces.
function Measure-Recipe([string] $Preset, [string[]] $Fields) {
    [string[]] $names = Split-Path -Leaf $Fields
    [string] $catalogs = $names.ForEach{ "'$_/catalog.csv'" } -join ', '
    [string] $maps = $names.ForEach{ "'$_/map.fits'" } -join ', '
    [string] $extras = $Preset -eq 'Best' ? "Psf = '$($names[0])/psf250.fits'; Exclude = '$($names[0])/stars.csv'" : ''
    Set-Content -LiteralPath "$folder/recipe.psd1" -Value @"
@{ Preset = '$Preset'; MagnitudeLimit = 22.4; Surveys = @{ Sky = @{ Catalog = $catalogs; Map = $maps; $extras } } }
"@
    Remove-IfPresent "$folder/results"
    Measure-Run 'Measure-Recipe.ps1' "$folder/recipe.psd1", "$folder/results"
}

function Measure-Machine([string] $Field) {
    Invoke-Dotnet 'run', '--project', "$Root/benchmarks/StackLf.Benchmarks", '-c', 'Release', '--', $Field |
        Select-Object -Last 1 |
        ConvertFrom-Json
}

[string[]] $tenClean = 0..9 | ForEach-Object { Join-Path $folder "field$_" }
[string[]] $tenRealistic = 0..9 | ForEach-Object { Join-Path $folder "realistic$_" }
Invoke-Pwsh "$Root/benchmarks/New-BenchmarkSurvey.ps1" $tenClean
Invoke-Pwsh "$Root/benchmarks/New-BenchmarkSurvey.ps1" (@('-Realistic') + $tenRealistic)

[bool] $hasYardstick = Test-Yardstick
[string] $clean = $tenClean[0]
[string] $real = $tenRealistic[0]
if ($hasYardstick) {
    $clean = New-IndependentSky 'mock_survey.py' 'independent' '--size', 34.7, 2.5, '--centre', 13, 0
    $real = New-IndependentSky 'real_sky.py' 'real' '--size', 36, 2.4, '--without', 'dust'
    [string] $dust = New-IndependentSky 'real_sky.py' 'dust' '--size', 36, 2.4, '--bands', 250, 350, 500
}
else {
    Write-Host 'The NumPy yardstick and the three bands are skipped; they need ../shared/tools and astropy.'
}

# Runs that are compared take turns, so that they meet the same machine.
[double[]] $numpy = @()
[object[]] $paper = $oneBand = $threeBands = $bestRecipe = $paperTenfold = $paperRecipe = @()
foreach ($round in 1..3) {
    $paper += Measure-Run 'Measure-OneLiner.ps1' $clean -Times 5
    if ($hasYardstick) { $numpy += Measure-Yardstick $clean }
}
foreach ($round in 1..3) {
    if ($hasYardstick) { $threeBands += Measure-Best $dust }
    $oneBand += Measure-Best $real
    $bestRecipe += Measure-Recipe Best $real
    $paperTenfold += Measure-Run 'Measure-OneLiner.ps1' $tenClean
    $paperRecipe += Measure-Recipe Paper $tenClean
}
[object[]] $bestSingle = Measure-Best $tenRealistic[0]
[object[]] $bestTenfold = Measure-Best $tenRealistic
$bestSingle += 1..2 | ForEach-Object { Measure-Best $tenRealistic[$_] }
[object[]] $paperStages = Measure-Run 'Measure-Pipeline.ps1' $clean -Times 5
[object[]] $paperTenfoldStages = Measure-Run 'Measure-Pipeline.ps1' $tenClean -Times 3
$sharing = Measure-Run 'Measure-Sharing.ps1' $real
$machine = Measure-Machine $clean

@(
    ''
    '| Run | Time | Peak memory | Ratio | Target |'
    '| --- | --- | --- | --- | --- |'
    if ($hasYardstick) { '| The NumPy yardstick | {0:0.0} s | | | |' -f (Get-Median $numpy) }
    Format-Run 'Paper' $paper.Seconds $paper.PeakBytes (Format-Ratio $numpy $paper.Seconds 'as fast as NumPy') '≥ 20×'
    [string] $ratio = Format-Ratio $numpy $oneBand.Seconds 'as fast as NumPy'
    Format-Run 'Best, one band' $oneBand.Seconds $oneBand.PeakBytes $ratio '≥ 2×, ≤ 900 MB'
    if ($hasYardstick) {
        $ratio = Format-Ratio $numpy $threeBands.Seconds 'as fast as NumPy'
        Format-Run 'Best, three bands' $threeBands.Seconds $threeBands.PeakBytes $ratio '≥ 1×, ≤ 1200 MB'
    }
    $ratio = Format-Ratio $paperTenfold.Seconds $paper.Seconds 'as long as one field'
    Format-Run 'Paper, 870 deg²' $paperTenfold.Seconds $paperTenfold.PeakBytes $ratio
    $ratio = Format-Ratio $bestTenfold.Seconds $bestSingle.Seconds 'as long as one field'
    Format-Run 'Best, 870 deg²' $bestTenfold.Seconds $bestTenfold.PeakBytes $ratio '≤ 12×'
    $ratio = Format-Ratio $paperRecipe.Seconds $paperTenfold.Seconds 'as long as the cmdlets'
    Format-Run 'A recipe: Paper, 870 deg²' $paperRecipe.Seconds $paperRecipe.PeakBytes $ratio '≤ 1.5×'
    $ratio = Format-Ratio $bestRecipe.Seconds $oneBand.Seconds 'as long as the cmdlets'
    Format-Run 'A recipe: Best, one band' $bestRecipe.Seconds $bestRecipe.PeakBytes $ratio '≤ 1.5×'
    ''
    Format-StageTable Paper ([ordered] @{ '87 deg²' = $paperStages; '870 deg²' = $paperTenfoldStages }) $machine
    $bestRuns = [ordered] @{ 'One band' = $oneBand; 'Three bands' = $threeBands; '870 deg²' = $bestTenfold }
    if (-not $hasYardstick) { $bestRuns.Remove('Three bands') }
    Format-StageTable Best $bestRuns $machine
    'The recipes'' reports: {0:0.0} s under Paper, {1:0.0} s under Best' -f
        (Get-Median $paperRecipe.ReportSeconds), (Get-Median $bestRecipe.ReportSeconds)
    'Sample and stack under Best: {0:0.0} s, a second subsample {1:0.0} s, other dust {2:0.0} s' -f
        $sharing.First, $sharing.Subsample, $sharing.Variant
    Format-Machine $machine
    "Every fit converged: $($false -notin ($paperStages + $paperTenfoldStages + $oneBand + $bestTenfold).Converged)"
) | Write-Host

Invoke-Pwsh "$Root/benchmarks/Measure-TileMerge.ps1" "$folder/tiles" | Write-Host
