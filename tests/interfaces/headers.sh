#!/bin/sh
# Each ABI header, and libwend's, must stand alone as C99 and as C++.
# usage: headers.sh SOURCE_ROOT COMPILER...
set -eu
root=$1
shift
for header in $(cd "$root/interfaces" && find wend -name '*.h') wend/wend.h; do
    for language in 'c -std=c99' 'c++ -std=c++11'; do
        # shellcheck disable=SC2086
        echo "#include <$header>" | "$@" -x $language -Wall -Wextra -Wpedantic -Werror -fsyntax-only \
            -I"$root/interfaces" -I"$root/framework/host/include" -
    done
done
