BeforeDiscovery { . $PSScriptRoot/Common.ps1 }
BeforeAll {
    . $PSScriptRoot/Common.ps1
    $name = '=<script>alert("x")</script> & $(id) ^{a} µ'
    $mock = New-MockSurvey $TestDrive/mock -Size 2, 1.2 -Holes
    $samples = Import-SdssCatalog $mock.CatalogPath -Name $name | New-VolumeLimitedSample 22.4
    $stacks = $samples | Invoke-MapStack $mock.MapPath
    $fits = $stacks | Find-LogNormalParams
    $functions = $fits | Measure-LuminosityFunction
    $fit = $functions | Fit-ModifiedSchechter -Alpha 1
    $results = @{ catalog = $samples[0].Selection.Catalog; samples = $samples; stacks = $stacks; fits = $fits; functions = $functions; fit = $fit; images = $stacks | Measure-StackedImage }
}

Describe 'Result files' {
    It 'reopens stacks so that the next steps give the same numbers' {
        $stacks | Export-StackLfResult $TestDrive/stacks.json
        (Import-StackLfResult $TestDrive/stacks.json | Find-LogNormalParams | Measure-LuminosityFunction).AllPoints.PhiLow | Should -Be $functions.AllPoints.PhiLow
    }

    It 'records the seed, the version and the checksums' {
        $fit | Export-StackLfResult $TestDrive/fit.json
        $text = Get-Content $TestDrive/fit.json -Raw
        $saved = $text | ConvertFrom-Json -Depth 40
        $saved.ModuleVersion, $saved.Results[0].Settings.Seed, $saved.Results[0].Sigma | Should -Be (Get-Module StackLf).Version.ToString(), 2016, $fit.Sigma
        Get-FileHash $mock.MapPath, $mock.CatalogPath | ForEach-Object { $text | Should -Match $_.Hash }
    }

    It 'heeds -Force, -WhatIf and -PassThru in <Command>' -ForEach @(
        @{ Command = 'Export-StackLfResult'; File = 'a[1].csv' }, @{ Command = 'Export-StackLfPlot'; File = 'a.svg' }, @{ Command = 'Export-StackLfReport'; File = 'a.html' }
    ) {
        $path = Join-Path $TestDrive 'new' $File
        $functions | & $Command $path -WhatIf
        Test-Path -LiteralPath $path | Should -BeFalse
        $functions | & $Command $path | Should -BeNullOrEmpty
        Set-Content -LiteralPath $path 'mine'
        { $functions | & $Command $path } | Should -Throw '*-Force*'
        Get-Content -LiteralPath $path | Should -Be 'mine'
        ($functions | & $Command $path -Force -PassThru).Length | Should -BeGreaterThan 1000
        { $functions | & $Command "$path.xyz" } | Should -Throw '*extension*'
    }

    It 'writes the fit as a LaTeX table' {
        $fit | Export-StackLfResult $TestDrive/fit.tex
        Get-Content $TestDrive/fit.tex -Raw | Should -Match '(?s)\\begin\{tabular\}.*\$\\alpha\$ & \$1.00\$ & fixed \\\\.*\\end\{table\}'
    }

    It 'writes tables that astropy reads without a warning' -Skip:$NoAstropy {
        foreach ($kind in $results.Keys) { 'ecsv', 'fits' | ForEach-Object { $results[$kind] | Export-StackLfResult "$TestDrive/astropy/$kind.$_" } }
        $read = & $Python -W error::UserWarning -c @'
import glob, json, sys, warnings
from astropy.table import Table
from astropy.utils.exceptions import AstropyWarning
warnings.simplefilter("error", AstropyWarning)
tables = {path.split("/")[-1]: Table.read(path) for path in glob.glob(sys.argv[1] + "/*")}
a, b = tables["functions.ecsv"], tables["functions.fits"]
print(json.dumps([len(tables), a["Survey"][0], a["Phi"].unit == "Mpc-3 dex-1", str(a["LogL"].unit), b["Phi"].unit == "Mpc-3", a["Phi"][3], b["Phi"][3], str(tables["stacks.fits"]["MeanLuminosity"].unit)]))
'@ "$TestDrive/astropy" | ConvertFrom-Json
        $read | Should -Be 14, $name, $true, 'dex(solLum)', $true, $functions.Points[3].Phi, $functions.Points[3].Phi, 'solLum'
    }

    It 'writes FITS that fitsverify passes' -Skip:(-not (Test-Program fitsverify)) {
        $files = @($results.Keys | ForEach-Object { $results[$_] | Export-StackLfResult "$TestDrive/verify/$_.fits" -PassThru }) + $mock.MapPath
        $files | ForEach-Object { fitsverify -q "$_" | Should -Match 'verification OK' }
    }
}

Describe 'Figures' {
    It 'draws <_> in all three formats' -ForEach ([StackLf.PlotKind].GetEnumNames() -ne 'Auto') {
        $kind = $_
        $png, $pdf, $svg = 'png', 'pdf', 'svg' | ForEach-Object { $fit | Export-StackLfPlot "$TestDrive/$kind.$_" $kind -Dpi 72 -Title $name -PassThru }
        [Text.Encoding]::Latin1.GetString([IO.File]::ReadAllBytes($png)) | Should -Match '^.PNG'
        $png.Length | Should -BeGreaterThan 4000
        [Text.Encoding]::Latin1.GetString([IO.File]::ReadAllBytes($pdf)) | Should -Match '(?s)^%PDF.*FontName /\S*Inter'
        $drawing = [xml] (Get-Content $svg -Raw)
        $drawing.GetElementsByTagName('text').InnerText | Should -Contain $name
        $drawing.GetElementsByTagName('script').Count | Should -Be 0
        $drawing.GetElementsByTagName('path').d -match 'NaN|∞|Infinity' | Should -BeNullOrEmpty
    }

    It 'picks the figure for <Of>' -ForEach @(
        @{ Of = 'samples'; Says = 'volume-limited' }, @{ Of = 'stacks'; Says = 'mean far-infrared' }, @{ Of = 'fits'; Says = 'accepts' }, @{ Of = 'images'; Says = 'random positions' }, @{ Of = 'fit'; Says = 'joint fit' }
    ) {
        ([xml] (Get-Content ($results[$Of] | Export-StackLfPlot "$TestDrive/auto-$Of.svg" -PassThru) -Raw)).svg.title | Should -Match $Says
    }

    It 'draws a marker for every point' {
        $drawing = [xml] (Get-Content ($functions | Export-StackLfPlot $TestDrive/points.svg -PassThru) -Raw)
        $drawing.GetElementsByTagName('ellipse').Count | Should -Be (1 + @($functions.Points | Where-Object Phi).Count)
    }

    It 'says what a figure needs' {
        { $stacks | Export-StackLfPlot $TestDrive/none.png -Kind Corner } | Should -Throw '*Fit-ModifiedSchechter*'
    }
}

Describe 'The report' {
    BeforeAll { $page = Get-Content ($fit | Export-StackLfReport $TestDrive/report.html -Title $name -PassThru) -Raw }

    It 'holds every figure, warning and rejection, and nothing from outside' {
        [regex]::Count($page, '<img ') | Should -Be 9
        @($fit.Caveats.Message) + 'OffMap', 'DustTemperature = 18.5', $name | ForEach-Object { $page.Contains([Net.WebUtility]::HtmlEncode($_)) | Should -BeTrue -Because $_ }
        $page | Should -Not -Match '<script|(src|href)="(?!data:|#)'
    }

    It 'is made from a reopened fit too' {
        $fit | Export-StackLfResult $TestDrive/again.json.gz
        Get-Content (Import-StackLfResult $TestDrive/again.json.gz | Export-StackLfReport $TestDrive/again.html -PassThru) -Raw | Should -Match 'astrometry was not checked'
    }

    It 'opens in Chromium with the name as text' -Skip:(-not (Test-Program chromium)) {
        $options = '--headless', '--disable-gpu', '--disable-quic', '--no-first-run', '--disable-background-networking', '--disable-component-update', '--disable-sync', "--user-data-dir=$TestDrive/chromium"
        if ([Environment]::IsPrivilegedProcess) { $options += '--no-sandbox' }
        $dom = chromium @options --dump-dom "file://$TestDrive/report.html" 2>$null | Out-String
        $dom | Should -Match '<h1>=&lt;script&gt;'
        [regex]::Count($dom, '<figure>') | Should -Be 9
    }
}
