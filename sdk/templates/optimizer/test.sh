#!/bin/sh
# A path from cell to cell across open floor becomes the straight line of 10 m.
# "meson test -C build" runs this.
set -eu

length() {
    "$WEND" plan holonomic --map floor.yaml --start 5,5,0 --goal 13,11,0 --json \
        --set 'planner={plugin: grid_astar, smoothing: never}' --set "optimizers=[$1]" |
        sed 's/.*"length_m": \([0-9.]*\).*/\1/'
}

echo 'bounds: [0, 0, 20, 20]' >floor.yaml
awk -v before="$(length '')" -v after="$(length @NAME@)" \
    'BEGIN { print before " m became " after " m"; exit !(before > 10.1 && after > 9.9 && after < 10.01) }'
