#!/bin/sh
# A goal beside the obstacle can be reached, and one inside it cannot.
# "meson test -C build" runs this.
set -eu

plan_to() {
    "$WEND" plan differential --map demo --start 2,2,0 --goal "$1" \
        --set 'layers=[static, {plugin: @NAME@, centre: [15, 9]}]'
}

plan_to 15,7.5
plan_to 15,9 2>&1 | grep 'is blocked'
