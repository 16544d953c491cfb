/* An occupancy grid from scans with known poses. */
#ifndef CLI_LOCALIZE_MAP_H
#define CLI_LOCALIZE_MAP_H

#include "cli/localize_playback.h"
#include "host/stack.h"

struct built_map {
    wend_grid grid;
    uint8_t *occupancy;
    uint64_t scans;
};

/* From the stack's driver, at the stack's resolution. The cells are kept in `arena`. */
wend_status map_from_recording(wend_stack *stack, struct scan_choice choice, wend_arena *arena,
                               struct built_map *map, wend_error *error);

#endif
