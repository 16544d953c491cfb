#!/bin/sh
# Every kind of robot gets across open floor and round a pillar. Wend checks each path.
# "meson test -C build" runs this.
set -eu

for stack in differential holonomic ackermann; do
    for goal in 6,2.5,90deg 2,3,180deg 3,9; do
        "$WEND" plan $stack --map demo --start 3,2,0 --goal $goal --planner @NAME@
    done
done
