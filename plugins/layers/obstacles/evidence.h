/* What has been sensed, kept sparsely: a spot for each place in which a sensor has had a return. */
#ifndef OBSTACLES_EVIDENCE_H
#define OBSTACLES_EVIDENCE_H

#include <wend/kit/view.h>
#include <wend/layer.h>

/* One sensor's returns from one slab of height in one cell. */
struct spot {
    wend_vector point; /* about which its recent returns lie */
    float log_odds;
    int32_t x, y, slab;
    uint32_t sensor;
    uint32_t shape;     /* of the map, which it last lay on */
    uint32_t next;      /* in its cell's chain, or that of the unused spots */
    uint32_t hit_frame; /* the last in which it had a return */
    bool is_used, is_marked;
    bool is_exposed;   /* in that frame, it had a return that no neighbour explains */
    bool is_confirmed; /* it has been as sure as a spot can be */
    bool is_committed;
    bool is_out_of_sight; /* of its sensor's last frame */
};

enum {
    CELL_MARKED = 1 << 0,
    CELL_FLIPPED = 1 << 1, /* since the last report */
    CELL_COVERED = 1 << 2  /* an earlier layer makes it lethal, so a mark changes nothing */
};

/* Starts out zero. Spot 0 is never used, so that 0 ends a chain. */
struct evidence {
    wend_grid grid;
    uint32_t *chains; /* of each cell */
    uint8_t *cells;   /* CELL_ flags */
    struct spot *spots;
    size_t count, capacity;
    uint32_t unused;

    wend_rect *flips; /* single cells, some of which may have flipped back */
    size_t flip_count, flip_capacity;
    wend_rect unlisted_flips; /* round those that there was no memory to list */
};

/* Empties it. False without memory. */
bool evidence_reset(struct evidence *evidence, const wend_grid *grid);
void evidence_free(struct evidence *evidence);

/* Finds the spot with the same cell, slab and sensor as `like`, or adds `like`. The pointer holds
 * until the next call. NULL without memory. */
struct spot *evidence_spot(struct evidence *evidence, const struct spot *like);

void evidence_mark(struct evidence *evidence, struct spot *spot);
void evidence_drop(struct evidence *evidence, struct spot *spot);

/* Tells of the cells that would now be painted differently. */
void evidence_report(struct evidence *evidence, wend_layer_news *news);
void evidence_paint(struct evidence *evidence, wend_canvas *canvas);

#endif
