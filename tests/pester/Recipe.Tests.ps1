BeforeDiscovery { . $PSScriptRoot/Common.ps1 }
BeforeAll {
    . $PSScriptRoot/Common.ps1
    $a = New-MockSurvey $TestDrive/a -Size 1.5, 1 -Seed 1
    $null = New-MockSurvey $TestDrive/b -Size 1.5, 1 -Seed 2 -Center 40, 0

    function New-Recipe($Name, $Top = '', $Second = "Map = 'b/map.fits'") {
        Set-Content "$TestDrive/$Name.psd1" "@{ MagnitudeLimit = 22.4; Alpha = 1; Sigma = 0.35; RedshiftEdges = 0.1, 0.2, 0.3; $Top
            Surveys = @( @{ Name = 'A'; Catalog = 'a/catalog.csv'; Map = 'a/map.fits' }, @{ Name = 'B'; Catalog = 'b/catalog.csv'; $Second } ) }"
        "$TestDrive/$Name.psd1"
    }
    function Get-Computed($Folder) { @((Get-Content $Folder/record.json | ConvertFrom-Json).Pieces | Where-Object Status -EQ Computed | ForEach-Object Survey) -join '' }
    function Get-Table($Folder) { (Get-FileHash $Folder/luminosity-function.csv).Hash }
    function Copy-Reference($Name) { (Copy-Item $TestDrive/reference $TestDrive/$Name -Recurse -PassThru)[0].FullName }
    function Start-Run($Folder, $More = '') {
        $program, $options = Get-PwshCommand
        $command = "Import-Module '$Manifest'; `$null = Invoke-SurveyReprocessing '$recipe' '$Folder' $More -ErrorAction Stop -WarningAction Ignore -ProgressAction Ignore"
        [Diagnostics.Process]::Start($program, [string[]] ($options + '-Command', $command))
    }

    $recipe = New-Recipe plain
    $results = Invoke-SurveyReprocessing $recipe $TestDrive/reference -ErrorAction Stop
    $expected = Get-Table $TestDrive/reference
}

Describe 'A recipe' {
    It 'gives the cmdlets'' numbers, the four files and typed results' {
        $direct = Import-SdssCatalog $a.CatalogPath | New-VolumeLimitedSample 22.4 -RedshiftEdges 0.1, 0.2, 0.3 | Invoke-MapStack $a.MapPath | Find-LogNormalParams | Measure-LuminosityFunction
        $results[0..1].AllPoints.Phi | Should -Be $direct.AllPoints.Phi
        $results.ForEach{ $_.GetType().Name } | Should -Be (@('LuminosityFunction') * 4 + 'SchechterFit')
        (Import-StackLfResult $TestDrive/reference/fit.json).ChiSquare | Should -Be $results[-1].ChiSquare
        "$TestDrive/reference/report.html" | Should -Exist
        (Get-Content $TestDrive/reference/record.json | ConvertFrom-Json).Inputs.Sha256 | Should -Contain (Get-FileHash $a.MapPath).Hash
    }

    It 'lets a variant override a survey, and a survey the top, and compares the variants' {
        $path = New-Recipe variants "DustTemperature = 20; Variants = @( @{ Name = 'Cold'; DustTemperature = 15 }, @{ Name = 'Steep'; Alpha = 1.2 } )" "Map = @{ Path = 'b/*.fits'; Unit = 'Jy/beam' }; DustTemperature = 25"
        $fits = Invoke-SurveyReprocessing $path $TestDrive/variants -ErrorAction Stop | Where-Object { $_ -is [StackLf.SchechterFit] }
        $fits.ForEach{ $_.LuminosityFunctions[0, 2].ForEach{ $_.Fits[0].Stack.Field.Settings.DustTemperature } } | Should -Be 20, 25, 15, 15, 20, 25
        (Import-Csv $TestDrive/variants/comparison.csv).ForEach{ $_.Variant + $_.Alpha } | Select-Object -Unique | Should -Be 'Baseline1', 'Cold1', 'Steep1.2'
        Get-Computed $TestDrive/variants | Should -Be 'AAAAABBBBB'
    }

    It 'is refused before any work for <Why>' -ForEach @(
        @{ Why = 'a misspelt key'; Top = 'DustTemprature = 20'; Says = "*Did you mean 'DustTemperature'*" }
        @{ Why = 'all its faults at once'; Top = "Method = 'Best'; Bootstrap = 2.5; Deblend = 'no'"; Says = '*faults*Bootstrap*Moments, Likelihood*' }
        @{ Why = 'a fault in a variant'; Top = 'Variants = @{ Hot = @{ Beta = 9 } }'; Says = "*variant 'Hot'*Beta*" }
        @{ Why = 'a variant name that is a path'; Top = "Variants = @{ '../up' = @{ Beta = 1 } }"; Says = '*cannot be used*' }
        @{ Why = 'a missing table'; Top = "Published = 'none.csv'"; Says = '*none.csv*does not exist*' }
        @{ Why = 'a command'; Top = 'Seed = (New-Item ran.txt)'; Says = '*never run*' }
        @{ Why = 'an expanding string'; Top = 'TemplatePath = "$(New-Item ran.txt)"'; Says = '*never run*' }
    ) {
        Push-Location $TestDrive
        try { { Invoke-SurveyReprocessing (New-Recipe bad $Top) refused } | Should -Throw $Says } finally { Pop-Location }
        "$TestDrive/refused", "$TestDrive/ran.txt" | Should -Not -Exist
    }

    It 'prints its plan under -WhatIf and writes nothing' {
        $plan = Invoke-Fresh { param($manifest, $recipe, $folder) Import-Module $manifest; Invoke-SurveyReprocessing $recipe $folder -WhatIf } $Manifest, $recipe, $TestDrive/planned
        @($plan -match '"Compute"').Count | Should -Be 6
        "$TestDrive/planned" | Should -Not -Exist
    }
}

Describe 'A rerun' {
    It 'repeats <Computed> after <Change>' -ForEach @(
        @{ Change = 'no change'; Top = ''; Second = ''; Computed = '' }
        @{ Change = 'a change to a late step'; Top = 'Realizations = 200'; Second = ''; Computed = '' }
        @{ Change = 'a change to one survey'; Top = ''; Second = 'Repetitions = 50'; Computed = 'BB' }
    ) {
        $folder = Copy-Reference $Change
        $null = Invoke-SurveyReprocessing (New-Recipe changed $Top "Map = 'b/map.fits'; $Second") $folder
        Get-Computed $folder | Should -Be $Computed
        (Get-Table $folder) -eq $expected | Should -Be ($Change -eq 'no change')
    }

    It 'notices an input that changed but kept its size and date' {
        $folder = Copy-Reference edited
        $file = Copy-Item $TestDrive/b/map.fits (New-Item -ItemType Directory $TestDrive/moved) -PassThru
        $path = New-Recipe moved '' "Map = 'moved/map.fits'"
        $null = Invoke-SurveyReprocessing $path $folder
        Get-Computed $folder | Should -Be ''
        $date, $bytes = (Get-Item $file).LastWriteTimeUtc, [IO.File]::ReadAllBytes($file)
        $bytes[50002] = $bytes[50002] -bxor 1
        [IO.File]::WriteAllBytes($file, $bytes)
        [IO.File]::SetLastWriteTimeUtc($file, $date)
        $null = Invoke-SurveyReprocessing $path $folder
        Get-Computed $folder | Should -Be 'BBB'
    }

    It 'computes cut, altered, swapped and lost pieces again' {
        $folder = Copy-Reference damaged
        $pieces = Get-ChildItem $folder/pieces
        [IO.File]::WriteAllBytes($pieces[0], [IO.File]::ReadAllBytes($pieces[0])[0..999])
        $bytes = [IO.File]::ReadAllBytes($pieces[1])
        $bytes[2000] = $bytes[2000] -bxor 4
        [IO.File]::WriteAllBytes($pieces[1], $bytes)
        Move-Item $pieces[2] $pieces[3] -Force
        $null = Invoke-SurveyReprocessing $recipe $folder -WarningVariable warned
        (Get-Computed $folder).Length, @($warned -like '*damaged*').Count, (Get-Table $folder) | Should -Be 4, 3, $expected
    }

    It 'ends the same after kills at several moments' {
        $folder = "$TestDrive/killed"
        foreach ($pattern in 'pieces/.*.partial', 'pieces/*.gz', '*.csv') {
            $process = Start-Run $folder
            while (-not $process.HasExited -and -not (Get-Item "$folder/$pattern" -Force -ErrorAction Ignore)) { Start-Sleep -Milliseconds 2 }
            $process.Kill()
            $process.WaitForExit()
        }
        $null = Invoke-SurveyReprocessing $recipe $folder -ErrorAction Stop
        Get-Table $folder | Should -Be $expected
        Get-ChildItem $folder -Recurse -Force -Filter *.partial | Should -BeNullOrEmpty
    }

    It 'ends the same after a full disk' -Skip:(-not ($IsLinux -and [Environment]::IsPrivilegedProcess)) {
        $folder = New-Item -ItemType Directory $TestDrive/disk
        mount -t tmpfs -o size=100k tmpfs $folder 2>$null
        if ($LASTEXITCODE) { Set-ItResult -Skipped -Because 'a small file system cannot be mounted here' }
        try {
            $null = Invoke-SurveyReprocessing $recipe $folder -ErrorVariable failed -ErrorAction SilentlyContinue
            "$failed" | Should -Match 'No space left'
            "$folder/luminosity-function.csv" | Should -Not -Exist
            mount -o remount,size=50m $folder
            $null = Invoke-SurveyReprocessing $recipe $folder -ErrorAction Stop
            Get-Table $folder | Should -Be $expected
        }
        finally { umount $folder }
    }

    It 'keeps one survey''s work when another fails, and leaves no stale result in place' {
        $folder = Copy-Reference failing
        Remove-Item $folder/pieces -Recurse
        $partial = Invoke-SurveyReprocessing (New-Recipe failing '' "Map = 'b/truth.csv'") $folder -ErrorVariable failed -ErrorAction SilentlyContinue
        "$failed" | Should -Match 'B, z 0.1-0.2.*not FITS'
        $partial.Survey | Should -Be 'A', 'A'
        "$folder/luminosity-function.csv" | Should -Not -Exist
        (Get-Content $folder/record.json | ConvertFrom-Json).Complete | Should -BeFalse
        $null = Invoke-SurveyReprocessing $recipe $folder
        (Get-Computed $folder), (Get-Table $folder) | Should -Be 'BBB', $expected
    }
}

Describe 'Shards' {
    It 'run at once, and the merge finishes what is left' {
        $running = 1, 2, 3 | ForEach-Object { Start-Run $TestDrive/shards "-Shard $_/4" }
        $running.ForEach{ $_.WaitForExit(); $_.ExitCode } | Should -Be 0, 0, 0
        "$TestDrive/shards/luminosity-function.csv" | Should -Not -Exist
        $null = Invoke-SurveyReprocessing $recipe $TestDrive/shards
        (Get-Computed $TestDrive/shards), (Get-Table $TestDrive/shards) | Should -Be 'BB', $expected
    }

    It 'need only their own maps' {
        (Invoke-SurveyReprocessing (New-Recipe elsewhere '' "Map = 'absent.fits'") $TestDrive/own -Shard 1/2 -ErrorAction Stop).Status | Should -Be 'Computed', 'Computed', 'Computed'
    }

    It 'are counted from 1' { { Invoke-SurveyReprocessing $recipe $TestDrive/none -Shard 0/4 } | Should -Throw '*2/8*' }
}
