<#
.SYNOPSIS
The procedure of Wang et al. 2016, from the archives' files to its Table 1 and its four figures.
.DESCRIPTION
Measures SDSS DR12 on H-ATLAS's three GAMA fields below z = 0.3, and the Stripe 82 coadd on HerS and HeLMS.
Both are then fitted together with the points of Marchetti et al. 2016.

If a file is missing, the script stops and says where to get it. README.md in this folder has the queries.
paper.psd1 is the same procedure as a recipe.
.PARAMETER DataPath
The folder with the downloaded files. Their names may be in any case.
.PARAMETER OutputPath
The folder for the table, the figures, the saved fit and the report. Files of an earlier run are replaced.
.PARAMETER Preset
Paper repeats the paper's method, with its biases. Use Best for numbers that you will publish.
.PARAMETER StripeMap
The 250 µm maps of Stripe 82, if their names do not begin with hers or helms.
.PARAMETER ColorCorrection
Applies SPIRE's colour corrections. They suit real maps and not mocks, and the paper does not mention them.
.EXAMPLE
./Invoke-PaperProcedure.ps1 -Preset Best -ColorCorrection -OutputPath best
#>
[CmdletBinding()]
param(
    [string] $DataPath = 'data',
    [string] $OutputPath = 'results',
    [ValidateSet('Paper', 'Best')] [string] $Preset = 'Paper',
    [string[]] $StripeMap = @(),
    [switch] $ColorCorrection
)

$ErrorActionPreference = 'Stop'

#region Find the files

[IO.FileInfo[]] $files = @(Get-ChildItem -LiteralPath $DataPath -File -ErrorAction Ignore)
$missing = [Collections.Generic.List[string]]::new()

# The one file whose name matches a regular expression. With a description, its absence is noted.
function Find-Input([string] $Pattern, [string] $Description) {
    [IO.FileInfo[]] $found = @($files | Where-Object Name -Match $Pattern)
    if ($found.Count -gt 1) {
        throw "Only one of $($found.Name -join ', ') can be used. Move the others out of '$DataPath'."
    }
    if ($found) { $found[0].FullName }
    elseif ($Description) { $missing.Add($Description) }
}

function Find-HAtlasMap([int] $Field, [string] $Kind) {
    [string] $name = "HATLAS_GAMA${Field}_DR1_${Kind}250.FITS"
    [string] $source = 'H-ATLAS Data Release 1, http://www.h-atlas.org/public-data/download'
    if ($files.Name -contains $name.Replace('BACKSUB', 'FILT_BACKSUB') -and $Kind -eq 'BACKSUB') {
        $source += ' (FILT_BACKSUB is matched-filtered, and cannot take its place)'
    }
    Find-Input "^$name(\.gz)?$" "${name}: $source"
}

# Each survey's own map, or one that holds both.
function Find-StripeMap {
    [string] $band = '(?=.*(PSW|250)).*\.fits(\.gz)?$'
    [string] $combined = Find-Input "^(hers.helms|helms.hers)$band"
    if ($combined) { return $combined }

    Find-Input "^hers$band" 'hers*PSW.fits: the 250 µm map of HerS, http://www.astro.caltech.edu/hers/HerS_Home.html'
    Find-Input "^helms$band" 'helms*PSW.fits: the 250 µm map of HeLMS, http://hedam.lam.fr/HerMES'
}

[int[]] $fields = 9, 12, 15
[string] $tableExtension = '\.(csv|fits?|vot|parquet)(\.gz)?$'
[string[]] $gamaImages = $fields | ForEach-Object { Find-HAtlasMap $_ BACKSUB }
[string[]] $gamaErrors = $fields | ForEach-Object { Find-HAtlasMap $_ SIGMA }
[string[]] $gamaCatalogs = foreach ($name in $fields | ForEach-Object { 'dr12_g{0:00}' -f $_ }) {
    Find-Input "^$name$tableExtension" "$name.csv: the DR12 query in README.md, run in SkyServer or CasJobs"
}
[string[]] $stripeImages = $StripeMap ? (Convert-Path $StripeMap) : (Find-StripeMap)
[string] $stripeCatalog = Find-Input "^stripe82$tableExtension" (
    'stripe82.csv: the Stripe 82 coadd with the redshifts of Reis et al. 2012; README.md lists its columns'
)
[string] $marchettiTable = Find-Input '^(L250microns\.dat|marchetti.*\.(csv|dat|txt))$' (
    'L250microns.dat: the points of Marchetti et al. 2016, in data/lf of https://github.com/ICRAR/shark'
)
[string] $dyeTable = Find-Input '^lf250_dye10\.data$'

if ($missing) {
    # PowerShell runs the lines of an error together, so the list is printed before it.
    $missing | ForEach-Object { Write-Warning "Missing $_" }
    throw "'$DataPath' lacks $($missing -replace ':.*' -join ', '). The warnings and README.md say where to get each."
}

#endregion

#region Measure the two surveys

[hashtable] $reading = @{}
[hashtable] $background = @{}
if ($Preset -eq 'Paper') {
    # The paper uses photometric redshifts alone, and takes a local background off the H-ATLAS maps.
    $reading.Column = @{ SpectroscopicRedshift = $null; RedshiftQuality = $null }
    $background.Background = 'LocalMode'
}

[hashtable] $stacking = @{ ColorCorrection = $ColorCorrection }
if (Test-Path -LiteralPath "$DataPath/exclude") { $stacking.Exclude = "$DataPath/exclude/*" }

# The coadd has no k-corrections. With kcorrect's files they come from its templates, as in the paper,
# and otherwise from colour.
[hashtable] $templates = (Test-Path -LiteralPath "$DataPath/kcorrect") ? @{ TemplatePath = "$DataPath/kcorrect" } : @{}

$gamaMaps = Import-SkyMap -LiteralPath $gamaImages -ErrorMap $gamaErrors -Wavelength 250 @background
$gama = Import-SdssCatalog -LiteralPath $gamaCatalogs -Name 'DR12 on GAMA' @reading |
    New-VolumeLimitedSample -MagnitudeLimit 20.4 -RedshiftEdges 0.02, 0.1, 0.2, 0.3 -Preset $Preset |
    Invoke-MapStack -Map $gamaMaps @stacking |
    Find-LogNormalParams |
    Measure-LuminosityFunction

$stripeMaps = Import-SkyMap -LiteralPath $stripeImages
$stripe = Import-SdssCatalog -LiteralPath $stripeCatalog -Name 'Stripe 82' @reading |
    New-VolumeLimitedSample -MagnitudeLimit 22.4 -Preset $Preset @templates |
    Invoke-MapStack -Map $stripeMaps @stacking |
    Find-LogNormalParams |
    Measure-LuminosityFunction

#endregion

#region Fit them with the published points, and write the results

# L250microns.dat does not state its cosmology. The fit converts the points to that of the surveys.
[hashtable] $theirs = @{ Name = 'Marchetti et al. 2016'; Wavelength = 250; Cosmology = @{ H0 = 70; OmegaM = 0.3 } }
$marchetti = Import-LuminosityFunction -LiteralPath $marchettiTable @theirs
$fit = @($gama) + $stripe + $marchetti | Fit-ModifiedSchechter

# The paper draws the points of Dye et al., and does not fit them.
[object[]] $dye = $dyeTable ? (Import-LuminosityFunction -LiteralPath $dyeTable -Name 'Dye et al. 2010') : @()

$fit | Export-StackLfPlot "$OutputPath/figure-1.pdf" -Kind Sample -Force
$fit | Export-StackLfPlot "$OutputPath/figure-2.pdf" -Kind MomentGrid -Force
$fit | Export-StackLfPlot "$OutputPath/figure-3.pdf" -Kind MeanLuminosity -Force
@($fit) + $dye | Export-StackLfPlot "$OutputPath/figure-4.pdf" -Kind LuminosityFunction -Force
$fit | Export-StackLfResult "$OutputPath/table-1.tex" -Force
$fit | Export-StackLfResult "$OutputPath/luminosity-function.ecsv" -Table Points -Force
$fit | Export-StackLfResult "$OutputPath/fit.json" -Force
$fit | Export-StackLfReport "$OutputPath/report.html" -Force

if ($fit.SeriousFlags) {
    [string] $remedy = $Preset -eq 'Paper' ? ' Run again with -Preset Best.' : ''
    Write-Warning "Do not publish these results as they are: $($fit.SeriousFlags). report.html explains each.$remedy"
}
$fit

#endregion
