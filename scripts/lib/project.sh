# shellcheck shell=bash
# Where the firmware and the rig are, and how to build them.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)

# fail SENTENCE
fail() {
    echo "$1" >&2
    exit 1
}

# A firmware is a folder with a cargo configuration of its own.
firmware_names() {
    local folder
    for folder in "$root"/examples/avr/*/; do
        [[ ! -f $folder/.cargo/config.toml ]] || basename "$folder"
    done
}

# Runs a cargo build, which then says nothing if it had nothing to do. Cargo replays rustc's harmless
# remark that avr-gcc lacks -no-pie even then.
quiet_when_fresh() {
    { "$@" 2>&1 >&3 | sed '/^ *Finished /d; /Linker does not support -no-pie/d' >&2; } 3>&1
}

# build_executable CARGO ARGS...: builds one executable and prints its path.
build_executable() {
    quiet_when_fresh "$1" build --locked --message-format json-render-diagnostics "${@:2}" |
        sed -n 's/.*"executable":"\([^"]*\)".*/\1/p'
}

# run_rig ARGS...: builds from the root, since the caller's folder may be configured for a microcontroller.
run_rig() {
    local rig
    rig=$(cd "$root" && build_executable cargo --package rig-avr --bin rig-avr)
    exec "$rig" "$@"
}
