#include "rollouts.h"

#include "costs.h"
#include "motion.h"
#include "stations.h"

/* The lanes that are stepped together. Every caller gives constants, which inlining passes on. */
struct gang {
    int first, count;
};

/* Works out an expression with `i` as each lane in turn: the loop that the compiler vectorises. */
#define EACH_LANE(gang, ...) \
    for (int i = (gang).first; i < (gang).first + (gang).count; i++) \
    (__VA_ARGS__)

static inline void start(const struct model *model, struct lanes *lanes, int i)
{
    lanes->x[i] = lanes->y[i] = lanes->deepest[i] = lanes->cost[i] = 0;
    lanes->controls[SKEW][i] = 0;
    lanes->cos[i] = model->start.cos;
    lanes->sin[i] = model->start.sin;
    lanes->speed[i] = model->start.speed;
    lanes->lateral_speed[i] = model->start.lateral_speed;
    lanes->turn_rate[i] = model->start.turn_rate;
    lanes->curvature[i] = model->start.curvature;
    lanes->along[i] = model->start.along;
}

static inline void finish(const struct model *model, const struct lanes *lanes, struct batch *batch,
                          int i)
{
    batch->cost[i] = lanes->cost[i] * model->time_step;
    batch->speed[i] = lanes->speed[i];
    batch->lateral_speed[i] = lanes->lateral_speed[i];
    batch->turn_rate[i] = lanes->turn_rate[i];
}

WEND_INLINE void find_course(const struct model *model, struct lanes *lanes, struct gang gang)
{
    EACH_LANE(gang, pick_station(model, lanes, i));
    if (gang.count == LANES)
        fetch_stations(model, lanes);
    else
        EACH_LANE(gang, fetch_station(model, lanes, i));
    EACH_LANE(gang, locate(model, lanes, i));
}

WEND_INLINE void read_controls(const struct model *model, const struct batch *batch,
                               struct lanes *lanes, struct gang gang, int step)
{
    float place = model->first_knot + (float)step * model->knots_per_step;
    int knot = (int)least(place, KNOTS - 2);
    float fraction = place - (float)knot;
    int used = model->drive == WEND_HOLONOMIC ? CONTROLS : SKEW;
    for (int control = 0; control < used; control++) {
        const float *from = batch->controls[knot][control];
        const float *to = batch->controls[knot + 1][control];
        EACH_LANE(gang, lanes->controls[control][i] = from[i] + fraction * (to[i] - from[i]));
    }
}

WEND_INLINE void move(const struct model *model, struct lanes *lanes, struct gang gang)
{
    if (model->drive == WEND_HOLONOMIC) {
        EACH_LANE(gang, aim_holonomic(model, lanes, i));
        EACH_LANE(gang, limit_holonomic(lanes, i));
        EACH_LANE(gang, drive_holonomic(model, lanes, i));
    } else if (model->drive == WEND_DIFFERENTIAL) {
        EACH_LANE(gang, take_aim(model, lanes, i));
        EACH_LANE(gang, drive_differential(model, lanes, i));
    } else {
        EACH_LANE(gang, take_aim(model, lanes, i));
        EACH_LANE(gang, drive_car(model, lanes, i));
    }
    EACH_LANE(gang, advance(model, lanes, i));
}

WEND_INLINE void price(const struct model *model, struct lanes *lanes, struct gang gang, float time)
{
    const struct field *field = &model->field;
    EACH_LANE(gang, enter_grid(field, lanes, i));
    EACH_LANE(gang, lanes->distance[i] = INFINITY);
    for (uint32_t disc = 0; disc < model->disc_count; disc++) {
        EACH_LANE(gang, pick_cell(field, lanes, i, model->disc_x[disc], model->disc_y[disc]));
        EACH_LANE(gang,
                  lanes->distance[i] = least(lanes->distance[i], field->distance[lanes->index[i]]));
    }
    EACH_LANE(gang, price_progress(model, lanes, i));
    EACH_LANE(gang, price_obstacles(model, lanes, i));
    if (field->speed_limit) {
        EACH_LANE(gang, pick_cell(field, lanes, i, 0, 0));
        EACH_LANE(gang, price_speeding(model, lanes, i));
    }
    for (uint32_t index = 0; index < model->mover_count; index++) {
        struct mover mover = model->movers[index];
        mover.x += mover.speed_x * time;
        mover.y += mover.speed_y * time;
        EACH_LANE(gang, price_mover(model, lanes, i, mover));
    }
}

WEND_INLINE void roll_gang(const struct model *restrict model, struct batch *restrict batch,
                           wend_point *restrict trails, struct gang gang)
{
    _Alignas(64) struct lanes lanes; /* so that no vector straddles two cache lines */
    EACH_LANE(gang, start(model, &lanes, i));
    find_course(model, &lanes, gang);
    for (int step = 0; step < model->steps; step++) {
        read_controls(model, batch, &lanes, gang, step);
        move(model, &lanes, gang);
        find_course(model, &lanes, gang);
        price(model, &lanes, gang, (float)(step + 1) * model->time_step);
        if (trails)
            EACH_LANE(gang, trails[i * model->steps + step] = (wend_point){lanes.x[i], lanes.y[i]});
    }
    EACH_LANE(gang, finish(model, &lanes, batch, i));
}

/* One rollout after another, which leaves nothing to vectorise. */
static void roll_out_scalar(const struct model *model, struct batch *batch, wend_point *trails)
{
    for (int lane = 0; lane < LANES; lane++)
        roll_gang(model, batch, trails, (struct gang){lane, 1});
}

WEND_INLINE void roll_out_together(const struct model *model, struct batch *batch,
                                   wend_point *trails)
{
    roll_gang(model, batch, trails, (struct gang){0, LANES});
}

WEND_KERNEL(roll_out_together, (const struct model *model, struct batch *batch, wend_point *trails),
            (model, batch, trails))

roll_out_function *choose_roll_out(int32_t instructions)
{
    return instructions == INSTRUCTIONS_SCALAR ? roll_out_scalar
                                               : WEND_VECTORISED(roll_out_together, instructions);
}
