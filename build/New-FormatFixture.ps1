<#
.SYNOPSIS
Saves every kind of result with a release's own build, for tests/data/format-<version>.
.DESCRIPTION
Each result is saved as <case>.<kind>.json.gz. Its table, <case>.<kind>.csv, is written from the result in memory,
so it shows what the release itself said. ReleasedResultTests checks that later builds reopen both alike.

Run this once, when a format is released. Add a case for each new kind of result, and for each setting that fills
properties which the other cases leave empty.
.PARAMETER TemplatePath
The data folder of the kcorrect package. Only the names and checksums of its files are saved.
.EXAMPLE
dotnet pwsh build/New-FormatFixture.ps1 out/StackLf tests/data/format-3 ../shared/data/kcorrect
#>
[CmdletBinding()]
param(
    [Parameter(Mandatory)] [string] $Module,
    [Parameter(Mandatory)] [string] $Destination,
    [Parameter(Mandatory)] [string] $TemplatePath
)

$ErrorActionPreference = 'Stop'
$ProgressPreference = 'SilentlyContinue'
$WarningPreference = 'SilentlyContinue'
Import-Module (Resolve-Path -LiteralPath $Module)

# New-Item refuses a folder that exists, so released fixtures cannot be replaced by mistake.
[string] $fixtures = (New-Item -ItemType Directory $Destination).FullName
[string] $work = [IO.Directory]::CreateTempSubdirectory('stacklf').FullName

# Results record the full paths of their inputs. Only the working folder is taken out of the saved text.
function Get-PortableText([string] $Path) {
    [string] $folder = [Text.Json.JsonEncodedText]::Encode($work + [IO.Path]::DirectorySeparatorChar)
    [IO.File]::ReadAllText($Path).Replace($folder, '')
}

function Save-Compressed([string] $Name, [string] $Text) {
    $file = [IO.File]::Create("$fixtures/$Name.json.gz")
    $gzip = [IO.Compression.GZipStream]::new($file, [IO.Compression.CompressionLevel]::SmallestSize)
    try { $gzip.Write([Text.Encoding]::UTF8.GetBytes($Text)) }
    finally { $gzip.Dispose() }
}

function Save-Fixture([string] $Name, [object[]] $Results) {
    $Results | Export-StackLfResult "$work/$Name.json"
    $Results | Export-StackLfResult "$fixtures/$Name.csv"
    Save-Compressed $Name (Get-PortableText "$work/$Name.json")
}

# Takes stacks through every later step, and saves the results whose kinds are named.
function Save-Case([string] $Case, [object[]] $Stacks, [string[]] $Kinds, [hashtable] $Options = @{}) {
    [hashtable] $inference = $Options.Inference ?? @{}
    [hashtable] $measurement = $Options.Measurement ?? @{}
    [hashtable] $fitting = $Options.Fitting ?? @{ Alpha = 1; Sigma = 0.35 }

    $fits = $Stacks | Find-LogNormalParams -Repetitions 30 @inference
    $functions = $fits | Measure-LuminosityFunction -Realizations 50 @measurement
    foreach ($kind in $Kinds) {
        $results = switch ($kind) {
            stacks { $Stacks }
            images { $Stacks | Measure-StackedImage -GroupBy Slice }
            fits { $fits }
            functions { $functions }
            densities { $functions | Measure-LuminosityDensity }
            fit { $functions | Fit-ModifiedSchechter @fitting }
        }
        Save-Fixture "$Case.$kind" $results
    }
}

function Save-OneBand {
    [string[]] $all = 'stacks', 'images', 'fits', 'functions', 'densities', 'fit'
    Save-Case paper ($catalog | New-VolumeLimitedSample @slices | Invoke-MapStack $mock.MapPath @bins) $all

    $stacks = $catalog | New-VolumeLimitedSample @slices -Preset Best | Invoke-MapStack $maps[0] @bins @stars
    Save-Case best $stacks $all
}

function Save-ThreeBand {
    foreach ($preset in 'paper', 'best') {
        $stacks = $catalog | New-VolumeLimitedSample @slices -Preset $preset |
            Invoke-MapStack $maps @bins @stars -FitSpectrum -ColorCorrection
        Save-Case "$preset-bands" $stacks stacks, functions
        Save-Case "$preset-dust" $stacks functions, densities, fit @{ Measurement = @{ Quantity = 'DustMass' } }
    }
}

function Save-Subsample {
    $stacks = $catalog | New-VolumeLimitedSample @slices -Where '$_.logMass -ge 9.5' -Name massive |
        Invoke-MapStack $maps[0] @bins
    Save-Case paper-subsample $stacks functions

    $stacks = $catalog |
        New-VolumeLimitedSample @slices -Preset Best -SplitBy RestColor -SplitEdges 0.8 -Name blue, red |
        Invoke-MapStack $maps[0] @bins @stars
    Save-Case best-groups $stacks stacks, functions, fit
}

# The settings that the other cases leave at their defaults.
function Save-RareSetting {
    Import-Csv $mock.CatalogPath | Select-Object *, @{ Name = 'weight'; Expression = { 1 + $_.dered_r / 100 } } |
        Export-Csv "$work/weighted.csv" -UseQuotes Never
    Set-Content "$work/coverage.csv" 'ra,dec,radius_arcsec', '0,0,2400'
    [hashtable] $stacking = @{
        Region            = 359.72, 0.28, -0.16, 0.16
        Coverage          = "$work/coverage.csv"
        AreaDeg2          = 0.17
        AstrometricOffset = 1.5, -2
        Deblend           = $true
        DustTemperature   = 21
        Beta              = 1.8
        Wavelength        = 350
    }
    [hashtable] $sampling = @{ AbsoluteMagnitudeLimit = -17.5, -18.5; Cosmology = 'Planck18'; Seed = 7 }
    $stacks = Import-SdssCatalog "$work/weighted.csv" -Column @{ Weight = 'weight' } -PhotoErrorClass 1 -Name weighted |
        New-VolumeLimitedSample @slices @sampling -UseRedshiftErrors |
        Invoke-MapStack $maps[0, 1] @bins @stacking
    Save-Case paper-settings $stacks stacks, functions, fit @{
        Inference   = @{ Method = 'Likelihood'; UseColor = $true }
        Measurement = @{ Jackknife = $true; LuminosityEdges = 8.5, 8.8, 9.1, 9.4, 9.7, 10, 10.3, 10.6 }
        Fitting     = @{ Alpha = 1; Sigma = 0.35; UseCovariance = $true; CorrectCompleteness = $true; Name = 'named' }
    }
}

# Made-up ugriz colours, a broken row and a half-filled slice, so that the catalogue and a sample raise flags.
function Save-TemplateCorrection {
    Copy-Item -LiteralPath $TemplatePath "$work/kcorrect" -Recurse
    [hashtable] $aboveR = @{ u = 2; i = -0.4; z = -0.7 }
    $rows = Import-Csv $mock.CatalogPath | Where-Object { [double] $_.z -lt 0.24 } |
        Select-Object -ExcludeProperty kcorr*, zspec
    foreach ($band in 'u', 'i', 'z') {
        $rows = $rows | Select-Object *, @{ Name = "dered_$band"; Expression = { $aboveR[$band] + $_.dered_r } }
    }
    $rows | Export-Csv "$work/ugriz.csv" -UseQuotes Never
    Add-Content "$work/ugriz.csv" '1,2,3'

    $stacks = Import-SdssCatalog "$work/ugriz.csv" |
        New-VolumeLimitedSample @slices -TemplatePath "$work/kcorrect" |
        Invoke-MapStack $maps[0] @bins
    Save-Case paper-templates $stacks functions
}

# Only stacks grow with the sky. A wider one shows passive galaxies, and constrains all five slices of a fit.
function Save-WideSurvey {
    $wide = New-MockSurvey "$work/wide" -Size 4, 2 -Realistic
    $wideCatalog = Import-SdssCatalog $wide.CatalogPath
    $map = Import-SkyMap $wide.MapPath -Psf $wide.PsfPath
    foreach ($preset in 'paper', 'best') {
        $stacks = $wideCatalog | New-VolumeLimitedSample 22.4 -Preset $preset |
            Invoke-MapStack $map -Exclude $wide.StarsPath -MinBinCount 2000
        Save-Case "$preset-wide" $stacks images, fit @{ Fitting = @{} }
    }
}

# Points of a known curve, in another cosmology and with 10% errors, stand for a published table.
function Save-Published {
    $curve = New-SchechterCurve -Alpha 1.03 -Sigma 0.35 -LogLStar 9.1 -LogPhiStar -1.6 -LuminosityIndex 5
    $rows = foreach ($zMin in 0.1, 0.2, 0.3) {
        foreach ($logL in 9, 9.3, 9.6, 9.9, 10.2, 10.5) {
            [double] $phi = $curve.PhiAt($logL, $zMin + 0.05)
            [double] $zMax = [Math]::Round($zMin + 0.1, 1)
            [pscustomobject] @{ zmin = $zMin; zmax = $zMax; logL = $logL; phi = $phi; phi_err = $phi / 10 }
        }
    }
    $rows | Export-Csv "$work/published.csv"
    $published = Import-LuminosityFunction "$work/published.csv" -Cosmology WMAP9 -Wavelength 250 -Name 'Known curve'
    Save-Fixture published.functions $published
    Save-Fixture published.densities ($published | Measure-LuminosityDensity)

    $measured = Import-StackLfResult "$fixtures/best.functions.json.gz"
    $evolving = $measured + $published | Fit-ModifiedSchechter -Evolving
    Save-Fixture evolving.fit $evolving
    Save-Fixture evolving.densities ($evolving | Measure-LuminosityDensity)
}

# A recipe's fit is merged from saved pieces, and has all six parameters of the evolution.
function Save-Recipe {
    Set-Content "$work/recipe.psd1" @'
@{
    RedshiftEdges = 0.1, 0.2, 0.3; MinBinCount = 120; Repetitions = 30; Realizations = 50; Published = 'published.csv'
    Surveys       = @( @{ Name = 'A'; Catalog = 'survey/catalog.csv'; Map = 'survey/map.fits'; MagnitudeLimit = 22.4 } )
}
'@
    $null = Invoke-SurveyReprocessing "$work/recipe.psd1" "$work/results"
    Save-Compressed recipe.fit (Get-PortableText "$work/results/fit.json")
    Import-StackLfResult "$work/results/fit.json" | Export-StackLfResult "$fixtures/recipe.fit.csv"
}

try {
    [hashtable] $small = @{ Size = 0.6, 0.35; Center = 0, 0; Noise = 0.003; SpectroscopicFraction = 0.5 }
    $mock = New-MockSurvey "$work/survey" @small -Realistic -Bands 250, 350, 500
    $catalog = Import-SdssCatalog $mock.CatalogPath
    $maps = 0..2 | ForEach-Object { Import-SkyMap $mock.MapPaths[$_] -Psf $mock.PsfPaths[$_] }
    [hashtable] $slices = @{ MagnitudeLimit = 22.4; RedshiftEdges = 0.1, 0.2, 0.3 }
    [hashtable] $bins = @{ MinBinCount = 120 }
    [hashtable] $stars = @{ Exclude = $mock.StarsPath }

    Save-OneBand
    Save-ThreeBand
    Save-Subsample
    Save-RareSetting
    Save-TemplateCorrection
    Save-WideSurvey
    Save-Published
    Save-Recipe
}
finally {
    Remove-Item -LiteralPath $work -Recurse -Force
}
