# What the benchmarks on case files share: their two arguments, builds that may report a bug, and cold builds.
# Set default_repetitions and default_cases first. A build is given up after BUILD_SECONDS, 30 by default.
# shellcheck shell=bash

cases=${2:-$(dirname "${BASH_SOURCE[0]}")/../$default_cases}
if [[ $# -le 2 ]] && ! compgen -G "$cases/*.cs" >/dev/null; then
    echo "$cases is not a folder of cases" >&2
    exit 2
fi

source "$(dirname "${BASH_SOURCE[0]}")/builds.sh" "${1:-$default_repetitions}" "${@:3}"
build_seconds=${BUILD_SECONDS:-30}
small_scenario=$repository/Benchmarks/Clh/Clh.cs

# usage: timed COMMAND... Sets seconds and status, and leaves the output in $work/log.
timed() {
    local TIMEFORMAT=%R
    status=0
    { time "$@" >"$work/log" 2>&1 || status=$?; } 2>"$work/seconds"
    seconds=$(<"$work/seconds")
}

# Ends the benchmark, because the last command failed in a way that is no verdict.
fail_with_log() {
    cat "$work/log" >&2
    exit 1
}

# usage: check PROJECT FILE [OPTION...] Rebuilds the project from that file.
# Sets seconds, and verdict: "clean", "timeout", or the reported ids with commas between them.
check() {
    rm -f "$work/$1"/*.cs
    cp "$2" "$work/$1"
    timed timeout --foreground "$build_seconds" dotnet build "$work/$1" --no-restore -tl:off "${@:3}"
    verdict=$(sed -nE 's/.*: (error|warning) (RG[0-9]+):.*/\2/p' "$work/log" | sort -u | paste -sd ,)
    if ((status == 124)); then
        verdict=timeout
    elif grep -qE ': error CS|\b(AD0001|CS878[45])\b' "$work/log"; then
        fail_with_log
    elif [[ -z $verdict ]]; then
        ((status == 0)) || fail_with_log
        verdict=clean
    fi
}

# usage: warm_up PROJECT FILE The runtime goes on optimizing the compiler and the host over their first few builds.
warm_up() {
    local i
    for ((i = 0; i < 4; i++)); do check "$@"; done
}

# A build that is given up takes the compiler server and the host with it. This warms new ones, and keeps the last result.
recover_from_timeout() {
    [[ $verdict == timeout ]] || return 0
    local seconds status verdict
    warm_up checked "$small_scenario"
}

# Prints the process ids of the hosts that this benchmark's compiler servers have started.
hosts() {
    local id server
    for id in "${compiler_ids[@]}"; do
        for server in $(pgrep -f "pipename:$id\$"); do
            pgrep -P "$server" || true
        done
    done
}

# After this, the next build has to start the compiler server and the host. A host exits when its server does.
go_cold() {
    local running host
    running=$(hosts)
    stop_compilers
    for host in $running; do
        while [[ -e /proc/$host/exe ]]; do sleep 0.05; done
    done
}

# usage: calculate EXPRESSION
calculate() {
    awk "BEGIN { print ($1) }"
}

largest() {
    sort -n "$1" | tail -1
}
