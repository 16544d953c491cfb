#!/bin/sh
# The vehicle is driven one metre in real time, and its odometry says that it arrived.
# "meson test -C build" runs this.
set -eu

"$WEND" drive ackermann --map demo --start 2,2,0 --goal 3,2,0 --set driver=@NAME@ --time-limit 60
