#!/bin/sh
# Does as a plugin author would, in an empty folder, with nothing of Wend's but the program's path.
# usage: sdk.sh PROGRAM tutorial PAGE    the commands in the page's first block, as they stand
#        sdk.sh PROGRAM templates        "wend new" of every kind, built and tested
#        sdk.sh PROGRAM examples FOLDER  every project in it; PKG_CONFIG_PATH must lead to Wend
set -eu
PATH=$(dirname "$1"):$PATH
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

quietly() {
    "$@" >"$scratch/log" 2>&1 || { cat "$scratch/log" >&2; exit 1; }
}

build_and_test() {
    quietly meson setup "$2" "$1" -Dwerror=true -Dwarning_level=3
    quietly meson test -C "$2" --print-errorlogs
    echo "$(basename "$1") builds, and passes its tests"
}

tutorial() {
    commands=$(awk '/^```/ { if (inside) exit; inside = 1; next } inside' "$1")
    test "$(echo "$commands" | wc -l)" -le 5
    mkdir "$scratch/empty"
    cd "$scratch/empty"
    quietly sh -euc "$commands"
    grep -E '^my_planner +[1-9][0-9]*/' "$scratch/log"
}

templates() {
    cd "$scratch"
    for kind in planner optimizer controller layer driver localizer recovery reader; do
        quietly wend new $kind my_$kind
        build_and_test my_$kind my_$kind/build
        test -f my_$kind/build/my_$kind.so
    done
    # The template's vehicle is imaginary, so the rules that move it can be tried too.
    quietly wend check my_driver/build/my_driver.so --move-hardware
}

examples() {
    test "$(wc -l <"$1/tutorial_planner/plugin.c")" -lt 150
    for project in "$1"/*/; do
        build_and_test "$project" "$scratch/$(basename "$project")"
    done
}

case $2 in
tutorial) tutorial "$3" ;;
templates) templates ;;
examples) examples "$3" ;;
*) exit 2 ;;
esac
