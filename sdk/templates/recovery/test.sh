#!/bin/sh
# A wall leaves no path, so the robot stalls, and the recovery moves it on from x = 2.
# "meson test -C build" runs this.
set -eu

echo '{bounds: [0, 0, 10, 4], obstacles: [[[5, 0], [6, 0], [6, 4], [5, 4]]]}' >wall.yaml
"$WEND" drive ackermann --map wall.yaml --start 2,2,0 --goal 8,2,0 --json \
    --set 'recoveries=[@NAME@]' --set navigator.max_attempts=1 |
    sed 's/.*\[[0-9.]*, \([0-9.]*\), [^[]*$/\1/' |
    awk '{ x = $1 } END { print "it ended at x = " x; exit !(x > 2.2 && x < 2.4) }'
