#include "faces.h"

/* Enough for a point in every quarter of a cell, however the face is turned. */
static const double SAMPLES_A_CELL = 3;

/* In coarse cells too, a wall must show no gap that could pass for headroom. */
static const double WIDEST_SPACING_M = 0.1;

static wend_vector between(wend_vector a, wend_vector b, double fraction)
{
    return wend_along(a, wend_along(b, a, -1), fraction);
}

static double length_of(wend_vector a, wend_vector b)
{
    wend_vector way = wend_along(b, a, -1);
    return sqrt(wend_dot(way, way));
}

/* Rows run beside the side from `a` to `b`. With that the shortest, slivers cost few points. */
static void sample_rows(wend_cloud_file *file, wend_vector a, wend_vector b, wend_vector tip)
{
    double resolution = file->request->resolution;
    double spacing = wend_min(resolution / SAMPLES_A_CELL, WIDEST_SPACING_M);
    double rows = ceil(wend_max(length_of(a, tip), length_of(b, tip)) / spacing);
    double widest = length_of(a, b) / spacing;
    if (!(rows * (widest / 2 + 1) + (double)file->point_count <= WEND_MAX_MESH_POINTS)) {
        wend_cloud_fail(file,
                        "its faces need more than %d points at a world.resolution of %g m; is it "
                        "in metres? If so, set a larger one",
                        WEND_MAX_MESH_POINTS, resolution);
        return;
    }
    for (uint32_t row = 0; row < rows; row++) {
        double up = (row + 0.5) / rows, count = ceil(widest * (1 - up));
        wend_vector left = between(a, tip, up), right = between(b, tip, up);
        for (uint32_t i = 0; i < count; i++)
            wend_cloud_add(file, between(left, right, (i + 0.5) / count));
    }
}

void sample_triangle(wend_cloud_file *file, wend_vector a, wend_vector b, wend_vector c)
{
    double ab = length_of(a, b), bc = length_of(b, c), ca = length_of(c, a);
    if (isnan(ab + bc + ca))
        return;
    if (ab <= bc && ab <= ca)
        sample_rows(file, a, b, c);
    else if (bc <= ca)
        sample_rows(file, b, c, a);
    else
        sample_rows(file, c, a, b);
}
