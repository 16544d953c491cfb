/* The sensors that a layer listens to, and when each was last heard. */
#ifndef WEND_KIT_ROSTER_H
#define WEND_KIT_ROSTER_H

#include <wend/kit/memory.h>
#include <wend/parameter.h>
#include <wend/sensor.h>

#define WEND_NOT_LISTED UINT32_MAX

/* An entry's index is its sensor's for good, and `heard` is the stamp of its newest frame. */
typedef struct wend_roster {
    struct wend_roster_entry {
        const char *name;
        double heard;
    } * entries;
    size_t count, capacity;
    bool takes_any, is_out_of_memory;
    wend_arena names;
} wend_roster;

/* From a list of texts. With none, it takes in every sensor that speaks. False without memory. */
bool wend_roster_init(wend_roster *roster, wend_list names);
void wend_roster_free(wend_roster *roster);

/* From now on, every sensor counts as never heard. */
void wend_roster_reset(wend_roster *roster);

/* Notes a frame, and returns its sensor's index or WEND_NOT_LISTED. A new name allocates. */
uint32_t wend_roster_hear(wend_roster *roster, const wend_sensor_frame *frame);

/* The longest silence. Infinite while a listed sensor, or every sensor, has yet to speak. */
double wend_roster_age(const wend_roster *roster, double now);

#endif
