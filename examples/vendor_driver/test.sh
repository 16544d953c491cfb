#!/bin/sh
# A customer has the one file. It shows nothing but its entry, drives the rig's wheels one metre,
# and passes the conformance suite.
# usage: test.sh WEND PLUGIN RIG
set -eu
wend=$1
customer=$(mktemp -d)
cp "$2" "$customer"
mkfifo "$customer/rig.out"
"$3" "$customer/motors" >"$customer/rig.out" &
trap 'kill $!; rm -rf "$customer"' EXIT
cd "$customer"
exec <rig.out
read -r _

test "$(nm -D --defined-only --format=just-symbols acme.so)" = wend_plugin_entry
test "$(readelf --sections --dynamic acme.so | grep -cE '\.symtab|\.debug|libwend')" = 0

cat >stack.yaml <<END
extends: differential
layers: [static]
plugin_path: [.]
driver: {plugin: acme, socket: motors}
END
"$wend" drive stack.yaml --map demo --start 2,2,0 --goal 3,2,0 --time-limit 60
read -r left right
awk -v left="$left" -v right="$right" 'BEGIN { exit !((left - 1)^2 < 0.04 && (right - 1)^2 < 0.04) }'

"$wend" check acme.so --set socket=motors --move-hardware
