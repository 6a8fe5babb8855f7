# Turns docs/help/*.md into what Get-Help reads. Syntax, types and positions come from the compiled cmdlets, so the
# Markdown holds only prose, and a parameter that is missing there, or no longer exists, stops the build.
param([Parameter(Mandatory)] [string] $ModuleFolder)
$ErrorActionPreference = 'Stop'

[string] $source = Join-Path $PSScriptRoot '../docs/help'
[string] $target = New-Item -ItemType Directory -Force (Join-Path $ModuleFolder 'en-US')
$module = Import-Module (Join-Path $ModuleFolder 'StackLf.psd1') -PassThru
[string[]] $common = [Management.Automation.Cmdlet]::CommonParameters

function Get-Section([string] $Text, [string] $Marks) {
    $sections = [ordered] @{}
    foreach ($match in [regex]::Matches($Text, "(?ms)^$Marks (.+?)\r?\n(.*?)(?=^$Marks |\z)")) { $sections[$match.Groups[1].Value] = $match.Groups[2].Value.Trim() }
    $sections
}

function ConvertTo-Plain([string] $Markdown) { $Markdown -replace '\[([^\]]+)\]\([^)]+\)', '$1' -replace '`|\*\*' -replace '\\([*|])', '$1' }

function ConvertTo-Escaped([string] $Text) { [Security.SecurityElement]::Escape($Text) }

function ConvertTo-Paragraph([string] $Markdown) {
    -join ((ConvertTo-Plain $Markdown) -split '\r?\n\r?\n' | ForEach-Object { "<maml:para>$(ConvertTo-Escaped ($_ -replace '\s*\n\s*', ' '))</maml:para>" })
}

# The rows of a "| `-Name` | default | meaning |" table.
function Get-ParameterRow([string] $Text) {
    $rows = @{}
    foreach ($match in [regex]::Matches($Text, '(?m)^\| `-(\w+)` \|(.*?)\|(.*)\|\s*$')) { $rows[$match.Groups[1].Value] = $match.Groups[2].Value.Trim(), $match.Groups[3].Value.Trim() }
    $rows
}

function ConvertTo-Parameter([Management.Automation.CommandParameterInfo] $Parameter, [string[]] $Row) {
    [type] $type = $Parameter.ParameterType
    [string] $piped = $Parameter.ValueFromPipeline ? 'True (ByValue)' : $Parameter.ValueFromPipelineByPropertyName ? 'True (ByPropertyName)' : 'False'
    [string] $wildcards = [bool] $Parameter.Attributes.Where{ $_ -is [SupportsWildcards] }
    [string] $choices = -join ($type.IsEnum ? $type.GetEnumNames() : @()).ForEach{ "<command:parameterValue required='false'>$_</command:parameterValue>" }
    [string] $values = $choices ? "<command:parameterValueGroup>$choices</command:parameterValueGroup>" : ''
    "<command:parameter required=`"$("$($Parameter.IsMandatory)".ToLower())`" globbing=`"$($wildcards.ToLower())`" pipelineInput=`"$piped`" position=`"$($Parameter.Position -ge 0 ? $Parameter.Position : 'named')`" aliases=`"$($Parameter.Aliases -join ', ')`">" +
    "<maml:name>$($Parameter.Name)</maml:name><maml:description>$(ConvertTo-Paragraph $Row[1])</maml:description>$values" +
    ($type -eq [switch] ? '' : "<command:parameterValue required=`"true`">$($type.Name)</command:parameterValue>") +
    "<dev:type><maml:name>$($type.Name)</maml:name></dev:type><dev:defaultValue>$(ConvertTo-Escaped ($Row[0] ? (ConvertTo-Plain $Row[0]) : 'None'))</dev:defaultValue></command:parameter>"
}

[hashtable] $shared = Get-ParameterRow (Get-Content -LiteralPath "$source/README.md" -Raw)
[string[]] $commands = foreach ($cmdlet in $module.ExportedCmdlets.Values) {
    [string] $page = $cmdlet.Name -replace '^Find-Modified', 'Fit-Modified'
    [string] $text = Get-Content -LiteralPath "$source/$page.md" -Raw
    $sections = Get-Section $text '##'
    [hashtable] $own = Get-ParameterRow $sections['Parameters']
    $parameters = $cmdlet.ParameterSets.Parameters | Where-Object Name -NotIn $common | Group-Object Name | ForEach-Object { $_.Group[0] }
    [string[]] $faults = @($parameters.Name.Where{ -not ($own[$_] ?? $shared[$_]) }) + @($own.Keys.Where{ $_ -notin $parameters.Name })
    if ($faults) { throw "docs/help/$page.md and the cmdlet disagree about: $($faults -join ', ')" }

    $describe = { ConvertTo-Parameter $_ ($own[$_.Name] ?? $shared[$_.Name]) }
    [string[]] $syntax = foreach ($set in $cmdlet.ParameterSets) {
        "<command:syntaxItem><maml:name>$page</maml:name>$(-join ($set.Parameters | Where-Object Name -NotIn $common | Sort-Object { [uint] ($_.Position -band 0xff) + 9 * ($_.Position -lt 0) } -Stable | ForEach-Object $describe))</command:syntaxItem>"
    }
    [int] $number = 0
    [string[]] $examples = foreach ($example in (Get-Section $sections['Examples'] '###').GetEnumerator()) {
        $null, [string] $code, [string] $remarks = $example.Value -split '```(?:powershell)?', 3
        "<command:example><maml:title>--- Example $((++$number)): $(ConvertTo-Escaped $example.Key) ---</maml:title><dev:code>$(ConvertTo-Escaped $code.Trim())</dev:code><dev:remarks>$(ConvertTo-Paragraph $remarks.Trim())</dev:remarks></command:example>"
    }
    [string] $synopsis = ($text -split '\r?\n\r?\n')[1]
    "<command:command><command:details><command:name>$($cmdlet.Name)</command:name><command:verb>$($cmdlet.Verb)</command:verb><command:noun>$($cmdlet.Noun)</command:noun><maml:description>$(ConvertTo-Paragraph $synopsis)</maml:description></command:details>" +
    "<maml:description>$(ConvertTo-Paragraph $sections['Description'])</maml:description><command:syntax>$(-join $syntax)</command:syntax><command:parameters>$(-join ($parameters | ForEach-Object $describe))</command:parameters>" +
    "<command:inputTypes><command:inputType><dev:type><maml:name>$(ConvertTo-Escaped (ConvertTo-Plain $sections['Inputs']))</maml:name></dev:type></command:inputType></command:inputTypes>" +
    "<command:returnValues><command:returnValue><dev:type><maml:name>$($cmdlet.OutputType.Name -join ', ')</maml:name></dev:type><maml:description>$(ConvertTo-Paragraph $sections['Outputs'])</maml:description></command:returnValue></command:returnValues>" +
    "<command:examples>$(-join $examples)</command:examples><command:relatedLinks>$(-join ('Method', 'Units', 'Flags').ForEach{ "<maml:navigationLink><maml:linkText>about_StackLf_$_</maml:linkText><maml:uri /></maml:navigationLink>" })</command:relatedLinks></command:command>"
}

[string] $schemas = 'http://schemas.microsoft.com/maml'
([xml] "<helpItems schema=`"maml`" xmlns=`"http://msh`" xmlns:maml=`"$schemas/2004/10`" xmlns:command=`"$schemas/dev/command/2004/10`" xmlns:dev=`"$schemas/dev/2004/10`">$(-join $commands)</helpItems>").Save((Join-Path $target 'StackLf.Cmdlets.dll-Help.xml'))

foreach ($topic in 'Method', 'Units', 'Flags') {
    [string] $text = Get-Content -LiteralPath "$source/../$($topic.ToLower()).md" -Raw
    $null, [string] $summary, [string] $body = $text -split '\r?\n\r?\n', 3
    [string] $plain = "TOPIC`nabout_StackLf_$topic`n`nSHORT DESCRIPTION`n$summary`n`nLONG DESCRIPTION`n$body" -replace '(?m)^#+ (.*)$', { $_.Groups[1].Value.ToUpper() } -replace '(?m)^```.*\n'
    ConvertTo-Plain $plain | Set-Content -LiteralPath (Join-Path $target "about_StackLf_$topic.help.txt") -Encoding utf8BOM
}
