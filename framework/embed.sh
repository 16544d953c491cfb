#!/bin/sh
# Prints C that holds the bytes of files as strings.
# usage: embed.sh NAME FILE [NAME FILE]...   defines each NAME as the text of its FILE
#        embed.sh --table NAME FILE...       defines NAME as {file's name, text} for each, then NULLs
set -eu

text() {
    bytes=$(od -An -v -to1 "$1")
    echo "{$bytes" | sed "s/ \([0-7]*\)/'\\\\\1',/g"
    echo '0}'
}

if [ "$1" = --table ]; then
    echo "const char *const $2[][2] = {"
    shift 2
    for file; do
        echo "{\"${file##*/}\", (const char[])"
        text "$file"
        echo '},'
    done
    echo '{0, 0}};'
    exit
fi
while [ $# -gt 0 ]; do
    echo "const char $1[] ="
    text "$2"
    echo ';'
    shift 2
done
