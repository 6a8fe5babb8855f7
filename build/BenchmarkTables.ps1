# What Benchmark.ps1 prints: each stage beside its bound, and each run beside its target.

function Get-Median([double[]] $Values) {
    [double[]] $sorted = $Values | Sort-Object
    $sorted[[int] [Math]::Floor($sorted.Count / 2)]
}

# The least seconds in which each stage's unavoidable work could be done here, or $null where there is no such bound.
function Get-Bound([object] $Run, [object] $Machine, [string] $Preset) {
    # The noise is read from this many random pixels.
    [int] $randomPixels = 1MB
    [double] $pixelReads = $Run.Bands * ($Run.Galaxies + $randomPixels)
    [double] $pixelBytes = 4 * $Run.Pixels

    if ($Preset -eq 'Paper') {
        # Each galaxy is drawn in every repetition, and adds to three sums for every σ of the grid.
        [int] $repetitions = 100
        [int] $sigmaSteps = 80
        [double] $multiplyAdds = $Run.Stacked * $repetitions * $sigmaSteps * 3
        [int] $redshifts = 1
        [double] $mapSeconds = $pixelBytes / $Machine.Stream
    }
    else {
        # Each step of the fit takes every galaxy's redshift nodes through two sums over the luminosities.
        [int] $redshifts = 8
        [int] $fitSteps = 15
        [int] $luminositySteps = 96
        [double] $multiplyAdds = $Run.Galaxies * $redshifts * $fitSteps * $luminositySteps * 2

        # A model of the sky is painted into new memory, and it and the map are read.
        [double] $mapSeconds = $pixelBytes / $Machine.Load + 2 * $pixelBytes / $Machine.Stream
    }

    [ordered] @{
        'Import-Module'              = $null
        'Import-SdssCatalog'         = $Run.CatalogBytes / $Machine.Load
        'New-VolumeLimitedSample'    = $Run.Galaxies * $redshifts / $Machine.Logarithms
        'Import-SkyMap'              = $pixelBytes / $Machine.Load
        'Invoke-MapStack'            = $mapSeconds + $pixelReads / $Machine.RandomReads
        'Find-LogNormalParams'       = $multiplyAdds / $Machine.MultiplyAdds
        'Measure-LuminosityFunction' = $null
        'Fit-ModifiedSchechter'      = $null
    }
}

# Two cells of the table: the stage's milliseconds, and how many times its bound that is.
function Format-Stage([string] $Stage, [object[]] $Runs, [object] $Machine, [string] $Preset) {
    [double] $milliseconds = Get-Median $Runs.$Stage
    $bound = (Get-Bound $Runs[0] $Machine $Preset)[$Stage]
    [string] $timesBound = $bound ? ('{0:0.0}' -f ($milliseconds / 1000 / $bound)) : ''
    '{0:0} | {1}' -f $milliseconds, $timesBound
}

function Format-StageTable([string] $Preset, [Collections.IDictionary] $RunsByName, [object] $Machine) {
    "| $Preset | $($RunsByName.Keys.ForEach{ "$_ (ms) | × its bound" } -join ' | ') |"
    '| --- |' + ' --- | --- |' * $RunsByName.Count
    foreach ($stage in (Get-Bound @($RunsByName.Values)[0][0] $Machine $Preset).Keys) {
        [string[]] $cells = foreach ($runs in $RunsByName.Values) { Format-Stage $stage $runs $Machine $Preset }
        "| $stage | $($cells -join ' | ') |"
    }
    ''
}

# A run's time and memory, and how its time compares with another's.
function Format-Run([string] $Name, [double[]] $Seconds, [double[]] $PeakBytes, [string] $Ratio, [string] $Target) {
    '| {0} | {1:0.00} s | {2:0} MB | {3} | {4} |' -f
        $Name, (Get-Median $Seconds), ((Get-Median $PeakBytes) / 1e6), $Ratio, $Target
}

function Format-Ratio([double[]] $Longer, [double[]] $Shorter, [string] $Meaning) {
    if ($Longer -and $Shorter) { '{0:0.0#}× {1}' -f ((Get-Median $Longer) / (Get-Median $Shorter)), $Meaning }
}

function Format-Machine([object] $Machine) {
    [string] $whole = 'literal {0:0.0} h, shared draws {1:0.00} s' -f
        ($Machine.LiteralSeconds / 3600), $Machine.SharedSeconds
    [string] $kernel = 'the kernel alone {0:0.00} s, or {1:0.00} s on its portable path' -f
        $Machine.WideSeconds, $Machine.PortableSeconds
    "Steps 3 to 5 on one thread: $whole; $kernel"

    'Stacking with -Deblend, 2000² pixels and {0:N0} galaxies: {1:0.00} s' -f
        $Machine.DeblendGalaxies, $Machine.DeblendSeconds

    [string[]] $rates = @(
        'file to new memory {0:0.0} GB/s' -f ($Machine.Load / 1e9)
        'memory {0:0} GB/s' -f ($Machine.Stream / 1e9)
        '{0:0} million random reads/s' -f ($Machine.RandomReads / 1e6)
        '{0:0} billion multiply-adds/s' -f ($Machine.MultiplyAdds / 1e9)
        '{0:0} million logarithms/s' -f ($Machine.Logarithms / 1e6)
    )
    "Bounds: $($rates -join ', ')"
}
