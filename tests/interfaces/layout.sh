#!/bin/sh
# Compares every size, offset and value in the public headers with baseline/layout.txt. The list of
# what to measure comes from the headers, so nothing new escapes.
# usage: layout.sh --compare|--print|--probe SOURCE_ROOT COMPILER...
# --print gives the layout. --probe gives C that uses every struct, for abidw to read.
set -eu
mode=$1 root=$2
shift 2
here=$(dirname "$0")
set -- "$@" -I"$root/interfaces" -I"$root/framework/host/include"
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

for folder in "$root/interfaces" "$root/framework/host/include"; do
    (cd "$folder" && find wend -name '*.h')
done | LC_ALL=C sort | sed 's/.*/#include <&>/' >"$scratch/all.c"
"$@" -E -dD "$scratch/all.c" >"$scratch/all.i"
awk -f "$here/declarations.awk" "$scratch/all.i" >"$scratch/declarations"

if [ "$mode" = --probe ]; then
    cat "$scratch/all.c"
    awk '$1 == "struct" { print "void uses_" $2 "(struct " $2 " *it) { (void)it; }" }' "$scratch/declarations"
    exit
fi

{
    cat "$scratch/all.c" - <<'END'
#define STRUCT(type) printf("struct %s size %zu\n", #type, sizeof(struct type));
#define FIELD(type, name) \
    printf("struct %s field %03zu %s size %zu\n", #type, offsetof(struct type, name), #name, \
           sizeof(((struct type *)0)->name));
#define CONSTANT(name) printf("constant %s %lld\n", #name, (long long)(name));
int main(void) {
END
    awk '$1 == "struct" { print "STRUCT(" $2 ")" }
         $1 == "field" { print "FIELD(" $2 ", " $3 ")" }
         $1 == "constant" { print "CONSTANT(" $2 ")" }' "$scratch/declarations"
    echo 'return sizeof(void *) == 8 ? 0 : 77; }'
} >"$scratch/measure.c"
"$@" "$scratch/measure.c" -o "$scratch/measure"
# The baseline is of 64-bit machines. Elsewhere this ends with 77, which skips the test.
"$scratch/measure" >"$scratch/measured"
grep -E '^(macro|function) ' "$scratch/declarations" | LC_ALL=C sort - "$scratch/measured" >"$scratch/layout.txt"

if [ "$mode" = --print ]; then
    cat "$scratch/layout.txt"
elif ! diff "$here/baseline/layout.txt" "$scratch/layout.txt"; then
    echo 'The ABI differs from its baseline. Read docs/abi.md, and run "scripts/abi --refresh".' >&2
    exit 1
fi
