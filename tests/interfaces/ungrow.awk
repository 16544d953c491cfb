# Takes back the one change to a struct that the ABI allows, so that abidiff may object to any
# other. Its own suppressions would also hide a break in a struct that has grown.
# usage: awk -f ungrow.awk BASELINE.abi CURRENT.abi

function attribute(name,    parts) {
    split(substr($0, index($0, " " name "='")), parts, "'")
    return parts[2]
}

/<class-decl .* size-in-bits=/ {
    struct = attribute("name")
    bits = attribute("size-in-bits") + 0
}
/<data-member / { offset = attribute("layout-offset-in-bits") + 0 }

# A struct may grow if it starts with its size, or if its arrays carry a stride.
NR == FNR {
    if (/<var-decl name='size'/ && offset == 0 || struct ~ /^wend_(parameter|patch)$/)
        known_bits[struct] = bits
    next
}

/<class-decl .* size-in-bits=/ && struct in known_bits && bits > known_bits[struct] {
    sub(/size-in-bits='[0-9]+'/, "size-in-bits='" known_bits[struct] "'")
}
/<data-member / { is_new = struct in known_bits && offset >= known_bits[struct] }
!is_new { print }
/<\/data-member>/ { is_new = 0 }
