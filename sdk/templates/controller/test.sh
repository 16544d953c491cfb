#!/bin/sh
# Every kind of robot is driven across the warehouse in the simulator, and arrives.
# "meson test -C build" runs this.
set -eu

for stack in differential holonomic ackermann; do
    "$WEND" drive $stack --map demo --start 2,2,0 --goal 15,9,90deg --set controller=@NAME@
done
