<#
.SYNOPSIS
Lists what scripts can rely on in the imported module, one fact a line.
.DESCRIPTION
tests/data/released holds this list for each release, and Release.Tests.ps1 fails when one of its lines is gone.
The properties of results and the values of enumerations are not listed, because PublicAPI.Shipped.txt guards them.
#>
[CmdletBinding()]
[OutputType([string])]
param()

[psmoduleinfo] $module = Get-Module StackLf

function Get-ParameterFact([Management.Automation.CmdletInfo] $Cmdlet) {
    foreach ($parameter in $Cmdlet.Parameters.Values) {
        if ($parameter.Name -in [Management.Automation.Cmdlet]::CommonParameters) { continue }

        [string] $name = "$($Cmdlet.Name) -$($parameter.Name)"
        "$name takes $($parameter.ParameterType)"
        foreach ($alias in $parameter.Aliases) { "$name has alias $alias" }
        foreach ($set in $parameter.ParameterSets.GetEnumerator()) {
            if ($set.Value.Position -ge 0) { "$name has position $($set.Value.Position)" }
            if ($set.Value.ValueFromPipeline) { "$name takes pipeline values" }
            if ($set.Value.ValueFromPipelineByPropertyName) { "$name takes pipeline properties" }
        }
    }

    # A new mandatory parameter changes this line, and would stop a released script at a prompt.
    foreach ($set in $Cmdlet.ParameterSets) {
        [string[]] $mandatory = $set.Parameters.Where{ $_.IsMandatory }.Name | Sort-Object
        "$($Cmdlet.Name) runs with only: $($mandatory -join ', ')".TrimEnd()
    }
}

# Format-Table -View takes these names.
function Get-ViewFact {
    foreach ($file in $module.ExportedFormatFiles) {
        foreach ($view in ([xml] (Get-Content -LiteralPath $file -Raw)).Configuration.ViewDefinitions.View) {
            [string] $shape = $view.ChildNodes.LocalName -like '*Control'
            foreach ($type in $view.ViewSelectedBy.TypeName) { "$type has view $($view.Name) as $shape" }
        }
    }
}

# Scripts test for flags by name. The manual that comes with the module has a row for each.
function Get-FlagFact {
    Select-String -LiteralPath "$($module.ModuleBase)/docs/flags.md" '^\| (\w+) \| (Serious|Caution|Note) \|' |
        ForEach-Object { "$($_.Matches[0].Groups[1].Value) is a flag" }
}

[string[]] $facts = @(
    Get-ViewFact
    Get-FlagFact
    foreach ($cmdlet in $module.ExportedCmdlets.Values) {
        Get-ParameterFact $cmdlet
        foreach ($type in $cmdlet.OutputType) { "$($cmdlet.Name) writes $($type.Name)" }
    }
    foreach ($alias in $module.ExportedAliases.Values) { "$($alias.Name) is an alias of $($alias.Definition)" }
    foreach ($type in Get-TypeData 'StackLf.*') {
        foreach ($member in $type.Members.Keys) { "$($type.TypeName) has added member $member" }
    }
)
$facts | Sort-Object -Unique
