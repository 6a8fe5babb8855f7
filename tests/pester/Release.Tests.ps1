BeforeDiscovery {
    . $PSScriptRoot/Common.ps1
    $Releases = @(Get-ChildItem $Data/released/commands-*.txt)
}
BeforeAll { . $PSScriptRoot/Common.ps1 }

# Public types are guarded by the compiler, from each project's PublicAPI.Shipped.txt.
Describe 'A released script' {
    It 'finds every cmdlet, parameter, alias, position, view and flag of <_.Name>' -ForEach $Releases {
        $released = Get-Content -LiteralPath $_.FullName
        $released.Count | Should -BeGreaterThan 200
        $present = & $Root/build/Get-CommandSurface.ps1
        $released | Where-Object { $_ -notin $present } | Should -BeNullOrEmpty
    }

    It 'can still meet every flag that was released' {
        [string[]] $flags = (Get-Content $Data/released/commands-*.txt) -like '* is a flag' -replace ' .*'
        $flags.Count | Should -BeGreaterOrEqual 114

        # The list of severities names flags without raising them.
        [string] $source = Get-ChildItem $Root/src -Recurse -Filter *.cs -Exclude Severities.cs |
            Get-Content -Raw | Join-String
        $flags | Where-Object { $source -cnotmatch "`"$_[`":]" } | Should -BeNullOrEmpty
    }
}

# ReleasedResultTests, in xunit, checks their values.
Describe 'Results of format 2' {
    It 'all print' {
        foreach ($file in Get-ChildItem $Data/format-2/*.json.gz) {
            Import-StackLfResult $file | Out-String -Width 200 | Should -Match '(?s)^(?!.*#ERR).*\d' -Because $file.Name
        }
    }

    It 'go into a figure and a report' {
        $fit = Import-StackLfResult $Data/format-2/best-wide.fit.json.gz
        $figure = $fit | Export-StackLfPlot $TestDrive/fit.svg -PassThru
        $report = $fit | Export-StackLfReport $TestDrive/fit.html -PassThru

        Get-Content $figure -Raw | Should -Match '<svg'
        (Get-Content $report -Raw).Contains("$([Math]::Round($fit.Slices[-1].LogLStar, 2))") | Should -BeTrue
    }
}
