BeforeDiscovery { . $PSScriptRoot/Common.ps1 }
BeforeAll {
    . $PSScriptRoot/Common.ps1
    $mock = New-MockSurvey $TestDrive/sky -Size 1.5, 1 -RedshiftError 0.02

    function Measure-Best($Catalog, [hashtable] $Sample = @{}, [hashtable] $Stack = @{}) {
        $Catalog |
            New-VolumeLimitedSample 22.4 -Preset Best -RedshiftEdges 0.1, 0.2, 0.3 @Sample |
            Invoke-MapStack $mock.MapPath @Stack |
            Find-LogNormalParams |
            Measure-LuminosityFunction
    }

    function Get-Said([object[]] $Output, [string] $Pattern) {
        @($Output | Where-Object { $_ -is [Management.Automation.VerboseRecord] -and $_.Message -like $Pattern })
    }
}

Describe 'Shared work' {
    It 'serves a second subsample, which comes out as it does alone' {
        $catalog = Import-SdssCatalog $mock.CatalogPath
        $bright = Measure-Best $catalog @{ Where = '$_.MagnitudeR -lt 21' }

        $output = Measure-Best $catalog @{ Where = '$_.MagnitudeR -ge 21'; Verbose = $true } @{ Verbose = $true } 4>&1

        Get-Said $output '*serve* again.' | Should -HaveCount 2
        $faint = $output | Where-Object { $_ -is [StackLf.LuminosityFunction] }
        $alone = Measure-Best (Import-SdssCatalog $mock.CatalogPath) @{ Where = '$_.MagnitudeR -ge 21' }
        $faint.AllPoints.Phi | Should -Be $alone.AllPoints.Phi
        $faint.AllPoints.Phi | Should -Not -Be $bright.AllPoints.Phi
    }

    It 'is done once for the variants of a recipe, in whatever order they stand' {
        Set-Content $TestDrive/variants.psd1 -Value @'
@{
    Preset = 'Best'; MagnitudeLimit = 22.4; RedshiftEdges = 0.1, 0.2, 0.3; Alpha = 1; Sigma = 0.35
    Surveys = @( @{ Name = 'A'; Catalog = 'sky/catalog.csv'; Map = 'sky/map.fits' } )
    Variants = @( @{ Name = 'Exact'; UseRedshiftErrors = $false }, @{ Name = 'Warm'; DustTemperature = 25 } )
}
'@
        $output = Invoke-SurveyReprocessing $TestDrive/variants.psd1 $TestDrive/variants -Verbose 4>&1

        Get-Said $output '*photometry was measured before*' | Should -HaveCount 1
        $functions = $output | Where-Object { $_ -is [StackLf.LuminosityFunction] }
        $exact = Measure-Best (Import-SdssCatalog $mock.CatalogPath) @{ UseRedshiftErrors = $false }
        $warm = Measure-Best (Import-SdssCatalog $mock.CatalogPath) -Stack @{ DustTemperature = 25 }
        $functions[2..3].AllPoints.Phi | Should -Be $exact.AllPoints.Phi
        $functions[4..5].AllPoints.Phi | Should -Be $warm.AllPoints.Phi
    }
}

Describe 'A merge of many tiles' {
    BeforeAll {
        $surveys = foreach ($tile in 1..25) {
            $null = New-MockSurvey $TestDrive/t$tile -Size 0.5 -Center $tile, 0 -Seed $tile
            "@{ Name = 't$tile'; Catalog = 't$tile/catalog.csv'; Map = 't$tile/map.fits' }"
        }
        $settings = 'MagnitudeLimit = 22.4; RedshiftEdges = 0.2, 0.3, 0.4; Alpha = 1; Sigma = 0.35'
        Set-Content $TestDrive/tiles.psd1 -Value "@{ $settings; Surveys = @(", $surveys, ') }'
        $results = Invoke-SurveyReprocessing $TestDrive/tiles.psd1 $TestDrive/tiles -ErrorAction Stop
        $last = Import-SdssCatalog $TestDrive/t25/catalog.csv |
            New-VolumeLimitedSample 22.4 -RedshiftEdges 0.2, 0.3, 0.4 |
            Invoke-MapStack $TestDrive/t25/map.fits |
            Find-LogNormalParams |
            Measure-LuminosityFunction
    }

    It 'gives each tile the cmdlets'' numbers, and fetches its draws when they are asked for' {
        $results[48..49].AllPoints.Phi | Should -Be $last.AllPoints.Phi
        $results[48..49].Fits.Accepted.Mu | Should -Be $last.Fits.Accepted.Mu
    }

    It 'saves a fit that reopens whole' {
        $fit = Import-StackLfResult $TestDrive/tiles/fit.json
        $fit.Alpha | Should -Be $results[-1].Alpha
        $fit.LuminosityFunctions[48..49].Fits.Accepted.Mu | Should -Be $last.Fits.Accepted.Mu
    }

    It 'warns of what the tiles share, and says what its report leaves out' {
        $results[-1].Flags | Should -Contain ManySurveys
        $results[-1].Name | Should -Be 't1 and 24 others'
        $page = Get-Content $TestDrive/tiles/report.html -Raw
        $page | Should -Match 'These results are of 25 surveys'
        $page | Should -Match 'Points of t4,'
        $page | Should -Not -Match '(Points|Redshifts) of t5\b'
    }
}
