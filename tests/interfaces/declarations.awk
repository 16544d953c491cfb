# Reads preprocessed C, with its #defines kept, and prints what Wend's headers declare, a line each:
#     struct NAME | field STRUCT NAME | constant NAME | macro NAME VALUE | function NAME
# It knows the plain style of those headers, in which no struct is defined inside another.

/^# [0-9]+ "/ {
    is_ours = $3 ~ /\/wend\/(ext\/)?[a-z_0-9]+\.h"$/
    next
}
!is_ours { next }
/^#define WEND_[A-Z_0-9]+ +[-0-9"(]/ {
    $1 = "macro"
    print
}
/^#/ { next }
{ text = text " " $0 }

function last_name(declarator) {
    sub(/ *(\[.*\])? *$/, "", declarator)
    sub(/.*[^A-Za-z_0-9]/, "", declarator)
    return declarator
}

function list_fields(name, body,    members, count, i, declarators, j) {
    print "struct", name
    count = split(body, members, ";")
    for (i = 1; i < count; i++) {
        if (match(members[i], /\(\*[a-z_0-9]+/))
            members[i] = substr(members[i], RSTART, RLENGTH)
        for (j = 1; j <= split(members[i], declarators, ","); j++)
            print "field", name, last_name(declarators[j])
    }
}

function list_constants(body,    items, i) {
    for (i = 1; i <= split(body, items, ","); i++)
        if (match(items[i], /[A-Z][A-Z_0-9]*/))
            print "constant", substr(items[i], RSTART, RLENGTH)
}

END {
    pattern = "(struct [a-z_0-9]+|enum( [a-z_0-9]+)?) *[{][^}]*[}]|\"default\"[^(;]*[(]"
    while (match(text, pattern)) {
        found = substr(text, RSTART, RLENGTH - 1)
        text = substr(text, RSTART + RLENGTH)
        split(found, parts, "{")
        if (found ~ /^struct/)
            list_fields(last_name(parts[1]), parts[2])
        else if (found ~ /^enum/)
            list_constants(parts[2])
        else
            print "function", last_name(found)
    }
}
