BeforeDiscovery {
    . $PSScriptRoot/Common.ps1
    $NoMatplotlib = -not (Test-PythonPackage astropy, matplotlib)
}
BeforeAll {
    . $PSScriptRoot/Common.ps1
    Push-Location $TestDrive

    # The function of the nearest slice, of a mock or a fit.
    function Get-FirstCurve([object] $Model) {
        $knee = $Model.Slices[0]
        New-SchechterCurve -Alpha $Model.Alpha -Sigma $Model.Sigma -LogLStar $knee.LogLStar -LogPhiStar $knee.LogPhiStar
    }

    # Stand-ins with the names and layouts of the archives' files.
    $null = New-Item -ItemType Directory data
    foreach ($field in 9, 12, 15) {
        $gaps = @{ PoorRedshiftFraction = 0.3; MissingRedshiftFraction = 0.05; RedSpectroscopicFraction = 0.8 }
        $mock = New-MockSurvey "gama$field" -Size 1 -Center (15 * $field), 0 -MagnitudeLimit 20.4 -Seed $field `
            -Layout HAtlas -Colors -RedshiftError 0.01 @gaps
        Copy-Item $mock.MapPath "data/HATLAS_GAMA${field}_DR1_BACKSUB250.FITS"
        Copy-Item $mock.ErrorMapPath "data/HATLAS_GAMA${field}_DR1_SIGMA250.FITS"
        Copy-Item $mock.CatalogPath ('data/dr12_g{0:00}.csv' -f $field)
    }
    foreach ($survey in @{ Name = 'helms'; Ra = 355 }, @{ Name = 'hers'; Ra = 25 }) {
        $mock = New-MockSurvey "archive-$($survey.Name)" -Size 1.5, 1 -Center $survey.Ra, 0 -Seed $survey.Ra -Layout HerS
        Copy-Item $mock.MapPath "data/$($survey.Name)_itermap_PSW.fits"
        Get-Content $mock.CatalogPath | Add-Content data/stripe82.csv
    }

    # The mocks' true function in the form of L250microns.dat: Lν in W/Hz, for H0 = 70, and a band for log Φ.
    # To first order in z, L goes as 1 / H0² and Φ as H0³.
    $truth = $mock
    $curve = Get-FirstCurve $truth
    $logHubbleRatio = [Math]::Log10(70 / 73)
    $logWattsPerHertz = [Math]::Log10(3.828e26 / (299792458 / 250e-6))
    $points = foreach ($logL in 8.5, 8.8, 9.1, 9.4, 9.7, 10) {
        $logPhi = [Math]::Log10($curve.PhiAt($logL, 0.06)) + 3 * $logHubbleRatio
        "$($logL + $logWattsPerHertz - 2 * $logHubbleRatio) $logPhi $($logPhi - 0.02) $($logPhi + 0.02)"
    }
    Set-Content data/L250microns.dat (@('#0.02<z<0.1', '#log(250 microns[W/Hz]) log(phi Mpc^-3 dex^-1)') + $points)
    Set-Content data/lf250_dye10.data '# L250 is in W Hz^-1', '# L250 phi err', '# 0.1<z<0.2', '1e24 4e-3 1e-3', '3e24 8e-4 3e-4'

    $null = New-MockSurvey hers -Size 1.5, 1 -Center 25, 0 -Seed 25
}
AfterAll { Pop-Location }

Describe 'The examples' {
    It 'are all run here' {
        $examples = (Get-ChildItem $Root/examples -Exclude README.md).Name
        $thisFile = Get-Content -LiteralPath $PSCommandPath -Raw
        $examples | Where-Object { -not $thisFile.Contains("examples/$_") } | Should -BeNullOrEmpty
    }

    It 'One-Liners.ps1 writes its figure and table' {
        & $Root/examples/One-Liners.ps1 -Size 1.5
        'lf.pdf', 'lf.fits' | Should -Exist
    }

    It 'Compare-RedAndBlue.ps1 draws both groups' {
        $functions = & $Root/examples/Compare-RedAndBlue.ps1 -MockSize 2, 1 -Figure colours.svg
        $functions.Group | Select-Object -Unique | Should -Be 'all', 'blue', 'red'
        Get-Content colours.svg -Raw | Should -Match '(?s)blue.*red'
    }

    It 'warmer dust lowers the evolution of L*' {
        $survey = @{ Catalog = 'data/stripe82.csv'; Map = 'data/he*PSW.fits' }
        $sweep = & $Root/examples/Measure-DustSweep.ps1 @survey -Temperature 12, 30
        $sweep[0].LuminosityIndex | Should -BeGreaterThan ($sweep[1].LuminosityIndex + 1)
    }

    It 'plot_ecsv.py draws an exported table' -Skip:$NoMatplotlib {
        Import-SdssCatalog hers/catalog.csv | New-VolumeLimitedSample 22.4 | Invoke-MapStack hers/map.fits |
            Find-LogNormalParams | Measure-LuminosityFunction | Export-StackLfResult for-python.ecsv
        & $Python -B $Root/examples/plot_ecsv.py for-python.ecsv from-python.svg
        $LASTEXITCODE | Should -Be 0
        Get-Content from-python.svg -Raw | Should -Match 'catalog, z = 0.4'
    }

    It 'the survey team''s tests pass on their survey, and fail on another catalogue, band or kind of baseline' {
        $stacks = Import-SdssCatalog hers/catalog.csv | New-VolumeLimitedSample 22.4 | Invoke-MapStack hers/map.fits
        $functions = $stacks | Find-LogNormalParams | Measure-LuminosityFunction
        $stacks | Export-StackLfResult stacks.json
        $functions | Export-StackLfResult accepted.json
        $functions | Fit-ModifiedSchechter | Export-StackLfResult fit.json
        Import-Csv hers/catalog.csv | Where-Object objID -Match '[02468]$' | Export-Csv half.csv
        $inBands = New-MockSurvey hers3 -Size 1.5, 1 -Center 25, 0 -Seed 25 -Bands 250, 350

        $testEachCase = {
            param([string] $Manifest, [string] $Pester, [string] $Tests, [string] $OtherBand)
            Import-Module $Manifest, $Pester
            $WarningPreference = 'SilentlyContinue'
            $changes = @{}, @{ Catalog = 'half.csv' }, @{ Baseline = 'fit.json' },
            @{ Baseline = 'fit.json'; Catalog = 'half.csv' }, @{ Baseline = 'fit.json'; Map = $OtherBand },
            @{ Baseline = 'stacks.json' }
            foreach ($change in $changes) {
                $survey = @{ Catalog = 'hers/catalog.csv'; Map = 'hers/map.fits'; AreaDeg2 = 1.5; Baseline = 'accepted.json' }
                $change.Keys | ForEach-Object { $survey[$_] = $change[$_] }
                $result = Invoke-Pester -Container (New-PesterContainer -Path $Tests -Data $survey) -PassThru -Output None
                "$($result.Result), baseline $($result.Tests[-1].Result)"
            }
        }
        $pester = Join-Path (Get-Module Pester).ModuleBase Pester.psd1
        $passed, $failed = 'Passed, baseline Passed', 'Failed, baseline Failed'
        Invoke-Fresh $testEachCase $Manifest, $pester, "$Root/examples/Survey.Tests.ps1", $inBands.MapPaths[1] |
            Should -Be $passed, $failed, $passed, $failed, $failed, $failed
    }
}

Describe 'The paper''s procedure' {
    BeforeAll {
        $procedure = "$Root/examples/Invoke-PaperProcedure.ps1"
        $paper = & $procedure -WarningVariable paperWarnings
        $best = & $procedure -Preset Best -OutputPath best
    }

    It 'writes the table and the four figures under both presets' {
        foreach ($folder in 'results', 'best') {
            1..4 | ForEach-Object { "$folder/figure-$_.pdf" } | Should -Exist
            "$folder/table-1.tex", "$folder/fit.json", "$folder/report.html" | Should -Exist
        }
    }

    It 'fits both surveys and Marchetti''s points, and not Dye''s' {
        $slices = $best.LuminosityFunctions | Group-Object Survey | ForEach-Object { "$($_.Name): $($_.Count)" }
        $slices | Should -Be 'DR12 on GAMA: 3', 'Marchetti et al. 2016: 1', 'Stripe 82: 5'
        $areas = ($best.LuminosityFunctions | Where-Object ZMin -EQ 0.2).AreaDeg2
        $areas | ForEach-Object { [Math]::Abs($_ - 3) | Should -BeLessThan 0.1 }
    }

    It 'finds the true function with Best' {
        # The published points are the sharpest, so the first slice tests their units and their cosmology.
        $fitted = Get-FirstCurve $best
        foreach ($logL in 8.8, 9.4, 10) {
            [Math]::Abs([Math]::Log10($fitted.PhiAt($logL, 0.06) / $curve.PhiAt($logL, 0.06))) | Should -BeLessThan 0.03
        }
        foreach ($slice in 0..4) {
            $offset = $best.Slices[$slice].LogLStar - $truth.Slices[$slice].LogLStar
            [Math]::Abs($offset) | Should -BeLessThan (3 * $best.Slices[$slice].LogLStarError)
        }
        $best.SeriousFlags | Should -BeNullOrEmpty
    }

    It 'ends with a warning under Paper' {
        "$($paperWarnings[-1])" | Should -BeLike 'Do not publish*MomentsBias*-Preset Best*'
    }

    It 'gives the same fits as a recipe' {
        Copy-Item $Root/examples/paper.psd1 .
        $null = Invoke-SurveyReprocessing paper.psd1 from-recipe -ErrorAction Stop

        (Import-StackLfResult from-recipe/fit.json).Slices | ConvertTo-Json | Should -Be ($paper.Slices | ConvertTo-Json)
        (Import-StackLfResult from-recipe/variants/Best/fit.json).Slices | ConvertTo-Json |
            Should -Be ($best.Slices | ConvertTo-Json)
        'from-recipe/comparison.csv' | Should -Exist
    }

    It 'names every missing file and its source before any work' {
        Copy-Item data incomplete -Recurse
        Remove-Item incomplete/helms*, incomplete/*GAMA12*SIGMA*
        Rename-Item incomplete/HATLAS_GAMA9_DR1_BACKSUB250.FITS HATLAS_GAMA9_DR1_FILT_BACKSUB250.FITS

        $run = { try { & $procedure -DataPath incomplete -OutputPath none -WarningAction Continue } catch { $_ } }
        $said = & $run 3>&1

        $said | Should -HaveCount 4
        "$($said[0])" | Should -BeLike '*GAMA9_DR1_BACKSUB250.FITS*h-atlas.org*matched-filtered*'
        "$($said[-1])" | Should -BeLike '*GAMA9_DR1_BACKSUB250.FITS*GAMA12_DR1_SIGMA250.FITS*helms*'
        'none' | Should -Not -Exist
    }

    It 'does not choose between two maps of one survey' {
        Copy-Item data twice -Recurse
        Copy-Item twice/hers_itermap_PSW.fits twice/hers_itermap_half1_PSW.fits
        { & $procedure -DataPath twice } | Should -Throw '*Only one of*half1*'
    }

    It 'has a query whose columns Import-SdssCatalog uses' {
        $query = [regex]::Match((Get-Content $Root/examples/README.md -Raw), '(?s)SELECT(.*?)FROM').Groups[1].Value
        $names = [regex]::Matches($query, '(?:\bg\.|AS )(\w+)').ForEach{ $_.Groups[1].Value }
        $photometry = '130,0,2.1,21,19.6,18.6,18.2,17.9,0.1,0.02,0.01,0.01,0.02'
        Set-Content queried.csv -Value @(
            $names -join ','
            "1,$photometry,0.11,0.02,1,0.02,0.01,12,0.105,0"
            "2,$photometry,0.12,0.02,1,0.02,0.01,12,0.905,4"
            "3,$photometry,0.13,0.02,2,0.02,0.01,12,-9999,-9999"
            "4,$photometry,-9999,-9999,-9999,-9999,-9999,0,0.14,0"
        )

        $catalog = Import-SdssCatalog queried.csv

        # A good spectrum wins, and a failed or absent one gives way.
        $catalog.Rows.Redshift | ForEach-Object { [Math]::Round($_, 3) } | Should -Be 0.105, 0.12, 0.13, 0.14

        # kcorrG01 is read only when a subsample asks for RestColor.
        $names | Where-Object { -not ($catalog.ColumnChoices -like "* = $_") } | Should -Be kcorrG01
    }
}

Describe 'The manual' {
    BeforeAll {
        function Get-Code([string] $Page) {
            $blocks = [regex]::Matches((Get-Content $Root/$Page -Raw), '(?s)```powershell\s+(.*?)```')
            $blocks.ForEach{ $_.Groups[1].Value -replace '(?m)^Import-Module .*$' }
        }
    }

    It 'has a first example that runs as pasted, and is right' {
        $folder = New-Item -ItemType Directory readme
        $run = Invoke-InFolder $folder { & ([scriptblock]::Create((Get-Code README.md)[0])) 3>&1 }
        $truth = Get-Content readme/mock/survey.json | ConvertFrom-Json
        $fit = $run | Where-Object { $_ -is [StackLf.SchechterFit] }

        [Math]::Abs($fit.Alpha - $truth.Alpha) | Should -BeLessThan (2 * $fit.AlphaError)
        [Math]::Abs($fit.Sigma - $truth.Sigma) | Should -BeLessThan (2 * $fit.SigmaError)
        ($fit.Caveats | Where-Object Severity -NE Note).Flag | Select-Object -Unique | Should -Be TemperatureAssumed
    }

    It 'has a tutorial that runs from files to a table and a figure' {
        $folder = New-Item -ItemType Directory tutorial
        $null = Invoke-InFolder $folder { & ([scriptblock]::Create((Get-Code docs/tutorial.md) -join "`n")) }
        'lf.pdf', 'lf.ecsv', 'lf.tex', 'fit.tex', 'fit.json', 'report.html' |
            ForEach-Object { "tutorial/$_" } | Should -Exist
    }
}

Describe 'The launcher' -Skip:$IsWindows {
    It 'writes results to stdout and warnings to stderr, as plain text' {
        Set-Content launched.psd1 "@{
            MagnitudeLimit = 22.4
            Surveys = @(@{ Name = 'hers'; Catalog = 'hers/catalog.csv'; Map = 'hers/map.fits' })
            Variants = @(@{ Name = 'warm'; DustTemperature = 25 })
        }"
        $launcher = Join-Path (Split-Path $Manifest) bin/stacklf-run
        bash -c '"$0" launched.psd1 launched >out.txt 2>err.txt' $launcher
        $LASTEXITCODE | Should -Be 0

        $out, $err = 'out.txt', 'err.txt' | ForEach-Object { Get-Content $_ -Raw }
        $out | Should -Match '(?s)variant baseline.*Φ.*log L1\*.*variant warm.*Φ.*log L1\*'
        $out | Should -Not -Match '(?i)warning'
        @($err -split '\n' -like 'warning: MomentsBias: *').Count | Should -Be 1
        "$out$err" | Should -Not -Match '\x1b'

        bash -c '"$0" absent.psd1 launched >out.txt 2>err.txt' $launcher
        $LASTEXITCODE | Should -Be 1
        Get-Content err.txt | Should -BeLike 'error: *absent.psd1*'
    }
}
