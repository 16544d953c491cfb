# Writes the two-storey demo: awk -f garage.awk > garage.ply

function quad(x0, y0, z0, x1, y1, z1, x2, y2, z2, x3, y3, z3) {
    corners = corners sprintf("%g %g %g\n%g %g %g\n%g %g %g\n%g %g %g\n",
                              x0, y0, z0, x1, y1, z1, x2, y2, z2, x3, y3, z3)
    faces = faces sprintf("4 %d %d %d %d\n", 4 * count, 4 * count + 1, 4 * count + 2, 4 * count + 3)
    count++
}

# It rises along x, from one height to the other.
function slab(x0, y0, x1, y1, from, to) {
    quad(x0, y0, from, x1, y0, to, x1, y1, to, x0, y1, from)
}

function wall(x0, y0, x1, y1, bottom, top) {
    quad(x0, y0, bottom, x1, y1, bottom, x1, y1, top, x0, y0, top)
}

function box(x0, y0, x1, y1, bottom, top) {
    slab(x0, y0, x1, y1, top, top)
    wall(x0, y0, x1, y0, bottom, top)
    wall(x1, y0, x1, y1, bottom, top)
    wall(x1, y1, x0, y1, bottom, top)
    wall(x0, y1, x0, y0, bottom, top)
}

BEGIN {
    deck = 2.5
    slab(0, 0, 16, 10, 0, 0)
    slab(3, 7, 13, 10, 0, deck)
    slab(13, 7, 16, 10, deck, deck)
    slab(7, 0, 16, 7, deck, deck)
    for (x = 7; x < 16; x += 8.6)
        for (y = 0; y < 7; y += 6.6)
            box(x, y, x + 0.4, y + 0.4, 0, deck)
    box(2, 0.5, 3.6, 4, 0, 1.2)
    box(11.5, 2.5, 13.1, 6, deck, deck + 1.2)

    print "ply\nformat ascii 1.0\ncomment written by garage.awk"
    print "element vertex " 4 * count "\nproperty float x\nproperty float y\nproperty float z"
    print "element face " count "\nproperty list uchar int vertex_indices\nend_header"
    printf "%s%s", corners, faces
}
