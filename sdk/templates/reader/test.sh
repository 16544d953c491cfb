#!/bin/sh
# A room is read the right way up, and a bad row is named by its line.
# "meson test -C build" runs this.
set -eu

plan_to() {
    "$WEND" plan differential --map room.txt --start 1,1,0 --goal "$1"
}

printf '%s\n' '@NAME@ map' '....####' '....####' '....####' '........' '........' '........' '........' >room.txt
"$WEND" check @NAME@.so --map room.txt
plan_to 3,1
plan_to 3,3 2>&1 | grep 'is blocked'

echo '..?' >>room.txt
plan_to 3,1 2>&1 | grep 'room.txt:9:'
