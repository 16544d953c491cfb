#!/bin/sh
# The simulated robot is driven by this estimate, and truly arrives.
# "meson test -C build" runs this.
set -eu

"$WEND" drive differential --map demo --start 2,2,0 --goal 15,9,90deg --set localizer=@NAME@
