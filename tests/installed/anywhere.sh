#!/bin/sh
# An installed copy works from any folder with no environment, even after it has been moved.
# usage: anywhere.sh BUILD_ROOT EMBEDDER_SOURCE COMPILER...
set -eu
build=$1
embedder=$(realpath "$2")
shift 2
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
meson install -C "$build" --no-rebuild --quiet --destdir "$scratch/staged"
program=$(find "$scratch/staged" -type f -name wend)
prefix="$scratch/moved here"
mv "$(dirname "$(dirname "$program")")" "$prefix"
cd "$scratch"

env -i "$prefix/bin/wend" describe sim | grep -F "$prefix/"
env -i "$prefix/bin/wend" drive ackermann --map demo --start 2,2,0 --goal 27,14.5,90deg

library=$(dirname "$(find "$prefix" -name libwend.so)")
"$@" -std=c11 -D_GNU_SOURCE -I"$prefix/include" "$embedder" -L"$library" -Wl,-rpath,"$library" -lwend -o embedder
env -i ./embedder

# Nothing but the public names may leak out.
test -z "$(nm -D --defined-only "$library/libwend.so" | grep -v ' wend_\(version\|status_text\|stack_\|navigator_\)')"
for plugin in "$library"/wend/plugins/*.so; do
    test "$(nm -D --defined-only --format=just-symbols "$plugin")" = wend_plugin_entry
done
