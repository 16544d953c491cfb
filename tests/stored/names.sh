#!/bin/sh
# Prints each command, flag, plugin, key, choice and route, a line each. Given the list of an earlier
# release, it fails instead if one of those is gone.
# usage: names.sh WEND [LIST]
set -eu
wend=$1 root=$(dirname "$0")/../..

flags() {
    for command in $("$wend" --help | sed -n 's/^  \([a-z]*\)  *[a-z].*/\1/p' | grep -vx wend); do
        echo "command $command"
        "$wend" "$command" --help | sed -n "s/^  \(--[a-z-]*\).*/flag $command \1/p"
    done
}

# From the manual, which is made from the descriptors and has the optional plugins too.
keys() {
    awk -F ' *[|] *' '
        /^## / { section = substr($0, 4); print "section", section }
        /^[|] `/ {
            gsub(/`/, "", $2)
            print "key", section, $2
            gsub(/^list, each |, required$/, "", $4)
            if ($4 ~ /^[a-z_0-9]+( or [a-z_0-9]+)+$/ && $4 != "true or false")
                for (i = split($4, choices, " or "); i > 0; i--)
                    print "choice", section, $2, choices[i]
        }' "$root/docs/parameters.md"
}

routes() {
    sed -n 's/^ *{"\([A-Z]*\)", "\([^"]*\)", &.*/route \1 \2/p' "$root/framework/web/api.c"
}

names=$(flags && keys && routes)
if [ $# -eq 1 ]; then
    echo "$names"
elif echo "$names" | grep -Fvx -f - "$2"; then
    echo "These names were promised in $2, and are gone." >&2
    exit 1
fi
