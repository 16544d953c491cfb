#!/bin/sh
# The vehicle is driven one metre in real time, and its odometry says that it arrived.
# Once a real vehicle is behind the driver, this moves it: give it room, or a test rig.
# "meson test -C build" runs this.
set -eu

"$WEND" drive ackermann --map demo --start 2,2,0 --goal 3,2,0 --set driver=@NAME@ --time-limit 60
