BeforeDiscovery { . $PSScriptRoot/Common.ps1 }
BeforeAll {
    . $PSScriptRoot/Common.ps1
    $mock = New-MockSurvey $TestDrive/mock -Size 1.5, 1 -Seed 1

    # Writes 1-byte pixels of one value, which BSCALE turns into hundredths of a Jy/beam.
    function Write-Sigma([string] $Path, [int] $Width, [int] $Height) {
        [string[]] $cards = 'SIMPLE  = T', 'BITPIX  = 8', 'NAXIS   = 2', "NAXIS1  = $Width", "NAXIS2  = $Height",
            'BSCALE  = 0.01', 'END'
        [string] $header = (-join $cards.PadRight(80)).PadRight(2880)
        [IO.File]::WriteAllText($Path, $header + [string]::new([char] 1, $Width * $Height))
    }

    $plain = Import-SkyMap $mock.MapPath
    Write-Sigma $TestDrive/A_SIGMA250.FITS -Width 10 -Height 10
    Write-Sigma $TestDrive/B_SIGMA250.FITS -Width $plain.Width -Height $plain.Height
}

Describe 'Import-SkyMap -ErrorMap' {
    It 'takes the file on the map''s grid from those that a wildcard matches' {
        $map = Invoke-InFolder $TestDrive { Import-SkyMap mock/map.fits -ErrorMap *_SIGMA250.FITS }
        $map.Sources.Path | Should -Be $mock.MapPath, (Join-Path $TestDrive B_SIGMA250.FITS)
    }

    It 'is found beside a recipe, and is recorded' {
        Set-Content $TestDrive/recipe.psd1 -Value @'
@{
    MagnitudeLimit = 22.4
    RedshiftEdges  = 0.1, 0.2, 0.3
    Alpha          = 1
    Sigma          = 0.35
    MaskPlane      = 'Ignore'
    Surveys        = @(
        @{ Name = 'A'; Catalog = 'mock/catalog.csv'; Map = @{ Path = 'mock/map.fits'; ErrorMap = '*_SIGMA250.FITS' } }
    )
}
'@
        $null = Invoke-SurveyReprocessing $TestDrive/recipe.psd1 $TestDrive/run -ErrorAction Stop
        Get-Content $TestDrive/run/record.json -Raw | Should -Match (Get-FileHash $TestDrive/B_SIGMA250.FITS).Hash
    }
}
