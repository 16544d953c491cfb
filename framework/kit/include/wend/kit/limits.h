/* The most that a file may ask for. Each is above what real maps and configurations need, and is
 * checked before the memory or the time is spent. */
#ifndef WEND_KIT_LIMITS_H
#define WEND_KIT_LIMITS_H

#include <stddef.h>

/* Room for a 20,000 x 20,000 map in colour. */
#define WEND_MAX_FILE_BYTES ((size_t)2047 << 20)

enum {
    WEND_MAX_YAML_BYTES = 256 << 20,
    WEND_MAX_YAML_VALUES = 5000000,
    WEND_MAX_YAML_DEPTH = 64,
    WEND_MAX_YAML_KEYS = 1000, /* of one mapping */
    WEND_MAX_YAML_ANCHORS = 10000,
    WEND_MAX_YAML_ALIASED_VALUES = 2000000, /* that all the aliases of a file stand for */
    WEND_MAX_EXTENDS_DEPTH = 16,

    WEND_MAX_SIDE_CELLS = 65000,
    WEND_MAX_CELLS = 500000000,
    WEND_MAX_SHAPES = 10000000,
    WEND_MAX_CLOUD_POINTS = 200000000,
    WEND_MAX_MESH_POINTS = 40000000 /* sampled from faces: about 1 GB, once sorted into cells */
};

#define WEND_FINEST_RESOLUTION_M 1e-4
#define WEND_COARSEST_RESOLUTION_M 1e3

/* Farther from zero than this, doubles no longer hold a tenth of a millimetre. */
#define WEND_FARTHEST_M 1e11

#endif
