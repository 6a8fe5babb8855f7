BeforeDiscovery { . $PSScriptRoot/Common.ps1 }
BeforeAll {
    . $PSScriptRoot/Common.ps1

    $mainJob = {
        param($manifest, $folder)
        Import-Module $manifest
        $WarningPreference = 'SilentlyContinue'
        $mock = New-MockSurvey $folder -Size 1.5, 1
        $fit = Import-SdssCatalog $mock.CatalogPath | New-VolumeLimitedSample 22.4 | Invoke-MapStack $mock.MapPath -Deblend |
            Find-LogNormalParams | Measure-LuminosityFunction | Fit-ModifiedSchechter -Alpha 1
        $fit.Slices.Count
        ($fit | Export-StackLfPlot $folder/lf.png -PassThru).Length -gt 10000
        (Get-Help Invoke-MapStack).Examples.Example.Count
    }
}

Describe 'The package' {
    BeforeAll {
        Invoke-Pwsh $Root/build/Package.ps1
        $null = New-Item -ItemType Directory $TestDrive/repository, $TestDrive/modules
        Copy-Item "$Root/out/StackLf.$((Get-Module StackLf).Version).nupkg" $TestDrive/repository

        # The list of repositories is kept in the user's data folder, so the child gets one of its own.
        $before, $env:XDG_DATA_HOME = $env:XDG_DATA_HOME, (New-Item -ItemType Directory $TestDrive/data).FullName
        try {
            Invoke-Fresh {
                param($drive)
                Register-PSResourceRepository StackLfTest -Uri $drive/repository -Trusted -Force
                try { Save-PSResource StackLf -Repository StackLfTest -Path $drive/modules } finally { Unregister-PSResourceRepository StackLfTest }
            } $TestDrive
        }
        finally { $env:XDG_DATA_HOME = $before }
        $saved = Get-Item $TestDrive/modules/StackLf/*/StackLf.psd1
    }

    It 'runs the main job and draws a plot outside the checkout' {
        Invoke-Fresh $mainJob $saved, $TestDrive/run | Should -Be '5', 'True', '2'
    }

    It 'holds Skia for Linux, Windows and macOS' {
        'linux-x64/libSkiaSharp.so', 'linux-arm64/libSkiaSharp.so', 'win-x64/libSkiaSharp.dll', 'osx-arm64/libSkiaSharp.dylib' | ForEach-Object { "$($saved.Directory)/deps/$_" } | Should -Exist
    }

    It 'runs on the portable code that other platforms get' {
        Copy-Item $saved.Directory $TestDrive/portable -Recurse
        Get-ChildItem $TestDrive/portable/deps/*/* -Include StackLf.Core.dll, MathNet.Numerics.dll | Remove-Item
        Invoke-Fresh $mainJob $TestDrive/portable/StackLf.psd1, $TestDrive/run-portable | Should -Be '5', 'True', '2'
    }

    It 'is not disturbed by another module''s MathNet <_>' -ForEach '1.0.0.0', '99.0.0.0' {
        $rival = {
            param($manifest, $folder, $version, $job)
            $null = New-Item -ItemType Directory $folder
            $library = [Reflection.Emit.PersistedAssemblyBuilder]::new("MathNet.Numerics, Version=$version", [object].Assembly, $null)
            $null = $library.DefineDynamicModule('MathNet.Numerics')
            $library.Save("$folder/MathNet.Numerics.dll")
            $null = [Runtime.Loader.AssemblyLoadContext]::Default.LoadFromAssemblyPath("$folder/MathNet.Numerics.dll")
            & ([scriptblock]::Create((Get-Content $job -Raw))) $manifest $folder
        }
        Set-Content $TestDrive/job.ps1 $mainJob
        Invoke-Fresh $rival $saved, "$TestDrive/rival$_", $_, $TestDrive/job.ps1 | Should -Be '5', 'True', '2'
    }
}

Describe 'The install from a git URL' -Skip:($IsWindows -or -not (Test-Program git) -or -not (Test-Path $Root/.git)) {
    It 'works as the README gives it' {
        $commands = [regex]::Match((Get-Content $Root/README.md -Raw), '(?s)```sh\s+(git clone .*?)```').Groups[1].Value
        $commands | Should -Match 'build.sh'
        Push-Location $TestDrive
        try {
            $env:STACKLF_URL = ([uri]::new($Root, 'Absolute')).AbsoluteUri
            bash -e -c ($commands -replace '<url>', '"$STACKLF_URL"') 2>&1 | Write-Verbose
            $LASTEXITCODE | Should -Be 0
        }
        finally {
            $env:STACKLF_URL = $null
            Pop-Location
        }
        Invoke-Fresh $mainJob $TestDrive/StackLf/out/StackLf, $TestDrive/run-clone | Should -Be '5', 'True', '2'
    }
}
