/* Obstacles that are on no map: upright prisms, which may move, appear and vanish. */
#ifndef SIM_PROPS_H
#define SIM_PROPS_H

#include <wend/kit/body.h>
#include <wend/kit/view.h>
#include <wend/parameter.h>

struct prop_settings {
    wend_point at;
    double radius;
    wend_polygon outline;
    double bottom, top;
    wend_point velocity;
    double turns_after, appears_at, vanishes_at;
};

extern const wend_parameter_table PROP_PARAMETERS;

/* Starts out zero. */
struct props {
    const struct prop_settings *settings;
    uint32_t count;

    /* Those that exist at the time of the last `props_arrange`. */
    struct prop {
        const struct prop_settings *settings;
        wend_frame frame; /* its `at` and the map's axes, in the local frame */
    } * present;
    uint32_t present_count;
};

wend_status props_init(struct props *props, wend_list settings, wend_error *error);
void props_free(struct props *props);

void props_arrange(struct props *props, const wend_grid *grid, double now);

/* Whether a body that reaches from its pose up to a height touches any of them. */
bool props_touch(const struct props *props, const wend_body *body, double height, wend_pose pose);

/* How many times `way` it is to the first of them, or infinity. A flat floor is at z = 0. */
double props_cast(const struct props *props, wend_vector from, wend_vector way);

#endif
