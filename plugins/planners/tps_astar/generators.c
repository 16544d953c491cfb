#include "generators.h"

#include <wend/kit/dynamics.h>

enum { ARCS_TO_EACH_SIDE = 15 };

/* Tighter arcs end sooner, since beyond this they lead back. */
static const double MOST_TURN = WEND_PI / 2;

/* A blend's shape depends on the velocity that it starts from, so there is a family for each of
 * these directions and one for rest. Blends end in the same directions. */
enum { DIRECTIONS = 16, WIDEST_SWERVE = 3 };
static const double DIRECTION_STEP = 2 * WEND_PI / DIRECTIONS;

/* A round body's outline stands still in a spin, and yet the ticks have to be spread over it. */
static double travel_of(const wend_body *body, wend_motion motion)
{
    return wend_motion_length(motion) +
           wend_max(body->lever, body->core.radius) * fabs(motion.turn);
}

uint32_t trajectory_until(const struct trajectory *trajectory, const wend_body *body, uint32_t tick,
                          wend_motion motions[static MAX_MOTIONS])
{
    const double rounding_m = 1e-6;
    double left = trajectory->travel * tick / TICKS;
    uint32_t count = 0;
    for (; count < trajectory->motion_count && left > rounding_m; count++) {
        double travel = travel_of(body, trajectory->motions[count]);
        motions[count] = wend_motion_scaled(trajectory->motions[count], wend_min(left / travel, 1));
        left -= travel;
    }
    return count;
}

static void add_trajectory(struct family *family, const wend_body *body, const wend_motion *motions,
                           uint32_t count)
{
    struct trajectory *trajectory = &family->trajectories[family->count++];
    *trajectory = (struct trajectory){.motion_count = count};
    for (uint32_t i = 0; i < count; i++) {
        trajectory->motions[i] = motions[i];
        trajectory->length += wend_motion_length(motions[i]);
        trajectory->turn += fabs(motions[i].turn);
        trajectory->travel += travel_of(body, motions[i]);
    }
    wend_frame joint = {.cos = 1};
    double passed = 0;
    for (uint32_t tick = 0, i = 0; tick <= TICKS; tick++) {
        double wanted = trajectory->travel * tick / TICKS;
        for (; i + 1 < count && passed + travel_of(body, motions[i]) < wanted; i++) {
            passed += travel_of(body, motions[i]);
            joint = wend_frame_after(joint, motions[i]);
        }
        double part = (wanted - passed) / travel_of(body, motions[i]);
        trajectory->frames[tick] = wend_frame_after(joint, wend_motion_scaled(motions[i], part));
    }
}

/* Curvature grows with the square of the index, as the ends of gentle arcs lie farther apart. */
static void fill_arcs(const struct model *model, struct family *family, int gear)
{
    for (int k = -ARCS_TO_EACH_SIDE; k <= ARCS_TO_EACH_SIDE; k++) {
        double share = (double)k / ARCS_TO_EACH_SIDE;
        double curvature = share * fabs(share) / model->radius;
        double length = k == 0 ? model->reach : wend_min(model->reach, MOST_TURN / fabs(curvature));
        wend_motion arc = {.forward = gear * length, .turn = gear * length * curvature};
        add_trajectory(family, &model->body, &arc, 1);
    }
}

static void fill_spins(const struct model *model, struct family *family)
{
    for (int side = -1; side <= 1; side += 2)
        add_trajectory(family, &model->body, &(wend_motion){.turn = side * MOST_TURN}, 1);
}

static wend_point direction_at(int index)
{
    return (wend_point){cos(index * DIRECTION_STEP), sin(index * DIRECTION_STEP)};
}

/* The velocity goes linearly from one direction to another while the heading turns, and stays. */
static void add_blend(const struct model *model, struct family *family, wend_point to, double turn)
{
    const double most_of_reach = 0.75;
    double ramp = wend_min(model->settings->blend_time * model->robot->max_speed,
                           most_of_reach * model->reach);
    uint32_t steps = (uint32_t)wend_clamp(ceil(ramp / WEND_MAX_STEP_M), 1, MAX_MOTIONS - 1);
    wend_point from = family->entry;
    wend_motion motions[MAX_MOTIONS];
    for (uint32_t i = 0; i <= steps; i++) {
        double share = i < steps ? (i + 0.5) / steps : 1;
        double span = i < steps ? ramp / steps : model->reach - ramp;
        wend_point moved = {span * (from.x + share * (to.x - from.x)),
                            span * (from.y + share * (to.y - from.y))};
        moved = wend_into(wend_frame_of((wend_pose){.yaw = turn * i / steps}), moved);
        motions[i] = (wend_motion){moved.x, moved.y, i < steps ? turn / steps : 0, true};
    }
    add_trajectory(family, &model->body, motions, steps + 1);
}

static void fill_blends(const struct model *model, struct family *families)
{
    for (int entry = 0; entry < DIRECTIONS; entry++) {
        struct family *family = &families[entry];
        *family = (struct family){BLEND, direction_at(entry)};
        /* Turning does nothing for a body that is round about its base. */
        int turns = model->body.lever > 0;
        for (int turn = -turns; turn <= turns; turn++)
            for (int swerve = -WIDEST_SWERVE; swerve <= WIDEST_SWERVE; swerve++)
                add_blend(model, family, direction_at(entry + swerve), turn * DIRECTION_STEP);
    }
    /* From rest, a blend is a straight line. */
    families[DIRECTIONS] = (struct family){BLEND};
    for (int exit = 0; exit < DIRECTIONS; exit++) {
        wend_point way = direction_at(exit);
        wend_motion line = {model->reach * way.x, model->reach * way.y, 0, true};
        add_trajectory(&families[DIRECTIONS], &model->body, &line, 1);
    }
}

uint32_t generators_family_count(const struct model *model)
{
    uint32_t count = 0;
    for (int i = 0; i < GENERATOR_COUNT; i++)
        count += !model->uses[i] ? 0 : i == BLEND ? DIRECTIONS + 1 : 1;
    return count;
}

void generators_fill(const struct model *model, struct family *families)
{
    for (enum generator generator = FORWARD_ARCS; generator < BLEND; generator++) {
        if (!model->uses[generator])
            continue;
        *families = (struct family){generator};
        if (generator == SPIN)
            fill_spins(model, families);
        else
            fill_arcs(model, families, generator == FORWARD_ARCS ? 1 : -1);
        families++;
    }
    if (model->uses[BLEND])
        fill_blends(model, families);
}

bool family_follows(const struct family *family, wend_twist velocity)
{
    bool is_for_rest = family->entry.x == 0 && family->entry.y == 0;
    double speed = wend_twist_speed(velocity);
    if (speed == 0)
        return is_for_rest;
    if (family->generator == BLEND)
        return family->entry.x * velocity.speed + family->entry.y * velocity.lateral_speed >=
               speed * cos(DIRECTION_STEP / 2);
    return family->generator == FORWARD_ARCS
               ? velocity.speed > 0
               : family->generator == REVERSE_ARCS && velocity.speed < 0;
}

uint32_t family_aim(const struct family *family, wend_point target)
{
    enum { TICKS_APART = 8 };
    uint32_t best = 0;
    double least = INFINITY;
    for (uint32_t k = 0; k < family->count; k++)
        for (uint32_t tick = TICKS_APART; tick <= TICKS; tick += TICKS_APART) {
            wend_frame at = family->trajectories[k].frames[tick];
            double x = at.x - target.x, y = at.y - target.y;
            if (x * x + y * y < least) {
                least = x * x + y * y;
                best = k;
            }
        }
    return best;
}
