#!/bin/sh
# Prints C that defines each NAME as a string with the bytes of its FILE.
# usage: embed.sh NAME FILE [NAME FILE]...
set -eu
while [ $# -gt 0 ]; do
    bytes=$(od -An -v -to1 "$2")
    echo "const char $1[] = {"
    echo "$bytes" | sed "s/ \([0-7]*\)/'\\\\\1',/g"
    echo '0};'
    shift 2
done
