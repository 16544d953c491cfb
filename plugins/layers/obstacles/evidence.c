#include "evidence.h"

#include <stdlib.h>
#include <wend/kit/grid.h>
#include <wend/kit/memory.h>

bool evidence_reset(struct evidence *evidence, const wend_grid *grid)
{
    evidence_free(evidence);
    *evidence = (struct evidence){.grid = *grid, .count = 1};
    evidence->chains = calloc(wend_cell_count(grid), sizeof *evidence->chains);
    evidence->cells = calloc(wend_cell_count(grid), sizeof *evidence->cells);
    return evidence->chains && evidence->cells;
}

void evidence_free(struct evidence *evidence)
{
    free(evidence->chains);
    free(evidence->cells);
    free(evidence->spots);
    free(evidence->flips);
}

struct spot *evidence_spot(struct evidence *evidence, const struct spot *like)
{
    uint32_t *chain = &evidence->chains[wend_cell_index(&evidence->grid, like->x, like->y)];
    for (uint32_t i = *chain; i; i = evidence->spots[i].next)
        if (evidence->spots[i].sensor == like->sensor && evidence->spots[i].slab == like->slab)
            return &evidence->spots[i];

    uint32_t index = evidence->unused;
    if (index)
        evidence->unused = evidence->spots[index].next;
    else if (WEND_RESERVE(evidence->spots, evidence->capacity, evidence->count + 1))
        index = (uint32_t)evidence->count++;
    else
        return NULL;
    struct spot *spot = &evidence->spots[index];
    *spot = *like;
    spot->is_used = true;
    spot->next = *chain;
    *chain = index;
    return spot;
}

/* A cell is marked for as long as any of its spots is. */
static void review_cell(struct evidence *evidence, int32_t x, int32_t y)
{
    size_t cell = wend_cell_index(&evidence->grid, x, y);
    bool is_marked = false;
    for (uint32_t i = evidence->chains[cell]; i; i = evidence->spots[i].next)
        is_marked |= evidence->spots[i].is_marked;
    if (is_marked == ((evidence->cells[cell] & CELL_MARKED) != 0))
        return;
    evidence->cells[cell] ^= CELL_MARKED | CELL_FLIPPED;
    wend_rect flip = {x, y, x + 1, y + 1};
    if (WEND_RESERVE(evidence->flips, evidence->flip_capacity, evidence->flip_count + 1))
        evidence->flips[evidence->flip_count++] = flip;
    else
        evidence->unlisted_flips = wend_rect_union(evidence->unlisted_flips, flip);
}

void evidence_mark(struct evidence *evidence, struct spot *spot)
{
    spot->is_marked = true;
    review_cell(evidence, spot->x, spot->y);
}

void evidence_drop(struct evidence *evidence, struct spot *spot)
{
    uint32_t index = (uint32_t)(spot - evidence->spots);
    uint32_t *link = &evidence->chains[wend_cell_index(&evidence->grid, spot->x, spot->y)];
    while (*link != index)
        link = &evidence->spots[*link].next;
    *link = spot->next;
    spot->is_used = false;
    spot->next = evidence->unused;
    evidence->unused = index;
    review_cell(evidence, spot->x, spot->y);
}

void evidence_report(struct evidence *evidence, wend_layer_news *news)
{
    for (size_t i = 0; i < evidence->flip_count; i++) {
        wend_rect flip = evidence->flips[i];
        uint8_t *cell = &evidence->cells[wend_cell_index(&evidence->grid, flip.x0, flip.y0)];
        if (*cell & CELL_FLIPPED && !(*cell & CELL_COVERED))
            news->also_changed(news, flip);
        *cell &= (uint8_t)~CELL_FLIPPED;
    }
    news->changed = evidence->unlisted_flips;
    evidence->unlisted_flips = (wend_rect){0};
    evidence->flip_count = 0;
}

/* Painting follows a report, so no flip is pending. No branches, so that it is vectorised. */
static void paint_row(uint8_t *restrict cells, uint8_t *restrict cost, int32_t count)
{
    for (int32_t i = 0; i < count; i++) {
        uint8_t mark = cells[i] & CELL_MARKED;
        cells[i] = mark | (cost[i] == WEND_COST_LETHAL ? CELL_COVERED : 0);
        cost[i] = mark ? WEND_COST_LETHAL : cost[i];
    }
}

void evidence_paint(struct evidence *evidence, wend_canvas *canvas)
{
    wend_rect area = canvas->area;
    for (int32_t y = area.y0; y < area.y1; y++) {
        size_t first = wend_cell_index(&evidence->grid, area.x0, y);
        paint_row(evidence->cells + first, canvas->cost + first, area.x1 - area.x0);
    }
}
