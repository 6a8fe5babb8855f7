BeforeDiscovery { . $PSScriptRoot/Common.ps1 }
BeforeAll {
    . $PSScriptRoot/Common.ps1
    Push-Location $TestDrive

    # Mocks under the names of the paper's files.
    $null = New-Item -ItemType Directory data
    $fields = @{ gama09 = 135, 20.4; gama15 = 217, 20.4; helms = 355, 22.4; hers = 25, 22.4 }
    foreach ($field in $fields.Keys) {
        $mock = New-MockSurvey $field -Size 1.5, 1 -Center $fields[$field][0], 0 -MagnitudeLimit $fields[$field][1] -Seed $fields[$field][0]
        Copy-Item $mock.MapPath "data/${field}_250.fits"
        Get-Content $mock.CatalogPath | Add-Content ($field -like 'gama*' ? "data/dr12_$field.csv" : 'data/stripe82.csv')
    }
    'ZMin,ZMax,LogL,Phi,PhiError', '0.1,0.2,10,4e-3,1e-3', '0.1,0.2,10.4,8e-4,3e-4' | Set-Content data/published.csv
}
AfterAll { Pop-Location }

Describe 'The examples' {
    It 'are all run here' {
        (Get-ChildItem $Root/examples -Exclude README.md).Name | Where-Object { -not (Select-String -LiteralPath $PSCommandPath -SimpleMatch "examples/$_" -Quiet) } | Should -BeNullOrEmpty
    }

    It 'One-Liners.ps1 writes its figure and table' {
        & $Root/examples/One-Liners.ps1 -Size 1.5
        'lf.pdf', 'lf.fits' | Should -Exist
    }

    It 'the paper''s procedure gives the same fit as a script and as a recipe' {
        $script = & $Root/examples/Invoke-PaperProcedure.ps1
        Copy-Item $Root/examples/paper.psd1 .
        $recipe = Invoke-SurveyReprocessing paper.psd1 from-recipe -ErrorAction Stop | Where-Object { $_ -is [StackLf.SchechterFit] }
        $script.LuminosityFunctions.Count, $recipe.Count | Should -Be 9, 3
        $recipe[0].Slices | ConvertTo-Json | Should -Be ($script.Slices | ConvertTo-Json)
        'results/figure-4.pdf', 'results/table-1.tex', 'from-recipe/comparison.csv' | Should -Exist
    }

    It 'warmer dust lowers the evolution of L*' {
        $cold, $warm = & $Root/examples/Measure-DustSweep.ps1 -Catalog data/stripe82.csv -Map data/he*.fits -Temperature 12, 30
        $cold.LuminosityIndex | Should -BeGreaterThan ($warm.LuminosityIndex + 1)
    }

    It 'the survey team''s tests pass on their survey and fail on another' {
        Import-SdssCatalog hers/catalog.csv | New-VolumeLimitedSample 22.4 | Invoke-MapStack hers/map.fits | Find-LogNormalParams | Measure-LuminosityFunction | Export-StackLfResult accepted.json
        (Get-Content hers/catalog.csv | Select-Object -First 6000) | Set-Content half.csv
        Invoke-Fresh {
            param($manifest, $pester, $tests)
            Import-Module $manifest, $pester
            $WarningPreference = 'SilentlyContinue'
            foreach ($catalog in 'hers/catalog.csv', 'half.csv') {
                $container = New-PesterContainer -Path $tests -Data @{ Catalog = $catalog; Map = 'hers/map.fits'; AreaDeg2 = 1.5; Baseline = 'accepted.json' }
                $result = Invoke-Pester -Container $container -PassThru -Output None
                "$($result.TotalCount) $($result.Result)"
            }
        } $Manifest, (Join-Path (Get-Module Pester).ModuleBase Pester.psd1), "$Root/examples/Survey.Tests.ps1" | Should -Be '5 Passed', '5 Failed'
    }
}
