#!/bin/sh
# Prints the man page, which is the program's own help laid out in roff.
# usage: manual.sh PROGRAM
set -eu
program=$1

escape() {
    sed -e 's/\\/\\e/g' -e 's/-/\\-/g' -e "s/'/\\\\(aq/g" -e 's/^\./\\\&./'
}

# An indented line is a term and its meaning, or an example once they have begun.
lay_out() {
    escape | awk '
        /^usage: /   { sub(/^usage: /, ""); print ".B " $0; next }
        /^Examples:/ { print ".PP\nExamples:\n.RS 2\n.EX"; in_examples = 1; next }
        in_examples  { sub(/^  /, ""); print; next }
        /^  [^ ]/    { term = $1 ($1 ~ /^\\-/ && $2 ~ /^[A-Z]/ ? " " $2 : "")
                       meaning = substr($0, length(term) + 3); sub(/^ */, "", meaning)
                       print ".TP\n.B " term "\n" meaning; is_new_paragraph = 0; next }
        /^$/         { is_new_paragraph = 1; next }
        is_new_paragraph { print ".PP"; is_new_paragraph = 0 }
                     { print }
        END          { if (in_examples) print ".EE\n.RE" }'
}

help=$("$program" --help)
version=$("$program" --version)
cat <<END
.TH WEND 1 "" "${version%%,*}"
.nh
.ad l
.SH NAME
wend \\- a navigation stack for ground robots
.SH SYNOPSIS
$(echo "$help" | sed -n 1p | lay_out)
.SH DESCRIPTION
$(echo "$help" | sed 1,2d | lay_out)
.SH COMMANDS
END
for command in $(echo "$help" | awk '/^Examples:/ { exit } /^  [a-z]/ { print $1 }'); do
    help=$("$program" "$command" --help)
    echo ".SS $command"
    printf '%s\n' "$help" | lay_out
done
cat <<'END'
.SH ENVIRONMENT
.TP
.B WEND_PLUGIN_PATH
Folders, with colons between them, in which to look for plugins before a stack's own
.B plugin_path
and the installed folder.
.SH FILES
.TP
.I PREFIX/share/wend
The shipped stacks, robots, maps and suites.
.TP
.I PREFIX/share/doc/wend
The manual, in Markdown.
END
