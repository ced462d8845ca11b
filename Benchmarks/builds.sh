# What the build benchmarks share: their one argument, the packed product, and two projects, "checked" and "plain".
# shellcheck shell=bash
set -euo pipefail
export LC_ALL=C DOTNET_CLI_TELEMETRY_OPTOUT=1 DOTNET_NOLOGO=1 MSBUILDDISABLENODEREUSE=1

repetitions=${1:-9}
if [[ $# -gt 1 || ! $repetitions =~ ^[1-9][0-9]*$ ]]; then
    echo "usage: $0 [REPETITIONS]" >&2
    exit 2
fi

repository=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
compiler=$(dotnet msbuild "$repository/Samples" -getProperty:RoslynTargetsPath)/bincore/VBCSCompiler.dll
work=$(mktemp -d)
# A compiler server of its own, so that it holds no other build's analyzers and can be stopped.
export SharedCompilationId=rgcheck-overhead-$$
trap 'dotnet "$compiler" -shutdown "-pipename:$SharedCompilationId" >/dev/null || true; rm -rf "$work"' EXIT

quietly() {
    "$@" >"$work/log" 2>&1 || { cat "$work/log" >&3; exit 1; }
} 3>&2

# usage: create_project NAME REFERENCE
create_project() {
    mkdir "$work/$1"
    cat >"$work/$1/$1.csproj" <<XML
<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup>
    <TargetFramework>net10.0</TargetFramework><AllowUnsafeBlocks>true</AllowUnsafeBlocks>
    <ImplicitUsings>enable</ImplicitUsings>
    <Nullable>enable</Nullable>
    <RestoreAdditionalProjectSources>../feed</RestoreAdditionalProjectSources>
    <RestorePackagesPath>../packages</RestorePackagesPath>
    <NuGetAudit>false</NuGetAudit>
    <RgCheckCache>false</RgCheckCache>
  </PropertyGroup>
  <ItemGroup>$2</ItemGroup>
</Project>
XML
    quietly dotnet restore "$work/$1"
}

# usage: rebuild PROJECT FILE... Prints the seconds taken. The copies are newer files, so the compiler has to run.
rebuild() {
    local TIMEFORMAT=%R
    rm -f "$work/$1"/*.cs
    cp "${@:2}" "$work/$1"
    { time quietly dotnet build "$work/$1" --no-restore 2>&4; } 4>&2 2>&1
}

# usage: take_turns FILE... Times both projects in turn, so that load falls on both alike, into plain.times and checked.times.
take_turns() {
    local i project
    for ((i = -2; i < repetitions; i++)); do
        for project in plain checked; do
            # The rounds before the first only warm up.
            if ((i == 0)); then : >"$work/$project.times"; fi
            rebuild $project "$@" >>"$work/$project.times"
        done
    done
}

median() {
    sort -n "$1" | awk '{ times[NR] = $1 } END { print (times[int((NR + 1) / 2)] + times[int(NR / 2) + 1]) / 2 }'
}

quietly dotnet pack "$repository/Analyzer/Diagnostics" -c Release -p:Version=0.0.0-benchmark --artifacts-path "$work/artifacts" -o "$work/feed"
create_project checked '<PackageReference Include="RgCheck" Version="[0.0.0-benchmark]" />'
create_project plain '<Reference Include="../packages/rgcheck/0.0.0-benchmark/lib/netstandard2.0/RgCheck.Annotations.dll" />'
