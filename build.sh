#!/usr/bin/env bash
# Restores PowerShell as a local dotnet tool, then runs build.ps1 with the same arguments.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")"
export DOTNET_NOLOGO=1 DOTNET_CLI_TELEMETRY_OPTOUT=1 POWERSHELL_TELEMETRY_OPTOUT=1 POWERSHELL_UPDATECHECK=Off
if ! restored=$(dotnet tool restore 2>&1); then
    echo "$restored" >&2
    exit 1
fi
exec dotnet pwsh -NoLogo -NoProfile -File build.ps1 "$@"
