# What the build benchmarks share: their first argument, the packed product, and two projects, "checked" and "plain".
# If RGCHECK_FEED names a folder that holds the RgCheck package, they use that and pack nothing.
# shellcheck shell=bash
set -euo pipefail
export LC_ALL=C DOTNET_CLI_TELEMETRY_OPTOUT=1 DOTNET_NOLOGO=1 MSBUILDDISABLENODEREUSE=1

fail() {
    echo "$1" >&2
    exit 2
}

repetitions=${1:-9}
if [[ $# -gt 1 || ! $repetitions =~ ^[1-9][0-9]*$ ]]; then
    fail "$(sed -n 's/^# usage: Benchmarks/usage: Benchmarks/p' "$0")"
fi

repository=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
compiler=$(dotnet msbuild "$repository/Samples" -getProperty:RoslynTargetsPath)/bincore/VBCSCompiler.dll
work=$(mktemp -d)
# A compiler server of its own, so that it holds no other build's analyzers and can be stopped.
export SharedCompilationId=rgcheck-overhead-$$
compiler_ids=("$SharedCompilationId")
trap 'stop_compilers; rm -rf "$work"' EXIT

stop_compilers() {
    local id
    for id in "${compiler_ids[@]}"; do
        dotnet "$compiler" -shutdown "-pipename:$id" >/dev/null || true
    done
}

quietly() {
    "$@" >"$work/log" 2>&1 || { cat "$work/log" >&3; exit 1; }
} 3>&2

# usage: create_project NAME REFERENCES [PROPERTIES]
create_project() {
    mkdir -p "$work/$1"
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
    ${3:-}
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

# usage: fill_feed FOLDER SOURCE_TREE [GIVEN_FEED] Puts the RgCheck package in the folder, and prints its version.
fill_feed() {
    local packages
    if [[ -n ${3:-} ]]; then
        packages=("$3"/RgCheck.[0-9]*.nupkg)
        [[ ${#packages[@]} == 1 && -f ${packages[0]} ]] || fail "$3 must hold exactly one version of the RgCheck package"
        mkdir "$1"
        cp "${packages[0]}" "$1"
    else
        quietly dotnet pack "$2/Analyzer/Diagnostics" -c Release -p:Version=0.0.0-benchmark \
            --artifacts-path "$(dirname "$1")/artifacts" -o "$1"
    fi
    basename "$1"/RgCheck.[0-9]*.nupkg .nupkg | cut -d . -f 2-
}

version=$(fill_feed "$work/feed" "$repository" "${RGCHECK_FEED:-}")
package_reference="<PackageReference Include=\"RgCheck\" Version=\"[$version]\" />"
annotations_reference="<Reference Include=\"../packages/rgcheck/${version,,}/lib/netstandard2.0/RgCheck.Annotations.dll\" />"
create_project checked "$package_reference"
create_project plain "$annotations_reference"
