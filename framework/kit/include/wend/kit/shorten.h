/* Shortcuts across a chain. */
#ifndef WEND_KIT_SHORTEN_H
#define WEND_KIT_SHORTEN_H

#include <wend/host.h>
#include <wend/kit/join.h>

/* Working memory for wend_shorten. Starts out zero. */
typedef struct wend_shortener {
    wend_priced_chain stations;
    struct wend_shortcut *shortcuts;
    size_t shortcut_capacity;
} wend_shortener;

typedef struct wend_shorten_options {
    double spacing;   /* between the places where a shortcut may start or end, roughly */
    uint32_t passes;  /* at most; they alternate in direction, and end once they gain little */
    bool any_heading; /* at the chain's end */
    int gear_before;
    const wend_host *host; /* whose `should_stop` ends the work; may be NULL */
} wend_shorten_options;

/* Replaces stretches of a free chain by cheaper free curves. If the status is not WEND_OK the work
 * ended early, and the chain is still whole. */
wend_status wend_shorten(wend_shortener *shortener, const wend_joiner *joiner,
                         wend_shorten_options options, wend_chain *chain);

void wend_shortener_free(wend_shortener *shortener);

#endif
