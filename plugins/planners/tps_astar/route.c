#include "route.h"

#include <string.h>
#include <wend/kit/dynamics.h>
#include <wend/kit/grid.h>
#include <wend/kit/memory.h>

/* Below this a motion is rounding noise. */
static const double NEGLIGIBLE = 1e-9;

/* A change of direction beyond 30 degrees, as a chord of the unit circle, is taken at rest. */
static const double SHARP_KINK = 0.5176;

static const double CELLS_BETWEEN_SAMPLES = 2;

void route_restart(struct route *route, struct moment start)
{
    route->start = start;
    route->end = start.pose;
    route->count = 0;
}

static wend_point turned_back(wend_point way, double angle)
{
    return angle == 0 ? way : wend_into(wend_frame_of((wend_pose){.yaw = angle}), way);
}

/* The stretch of a motion between two fractions. */
static wend_motion stretch_of(wend_motion motion, double first, double last)
{
    wend_motion part = wend_motion_scaled(motion, last - first);
    double turned = motion.glides ? first * motion.turn : 0;
    return turned == 0 ? part : wend_glide_after_turn(part, turned);
}

wend_twist piece_direction(const struct piece *piece, double fraction)
{
    wend_twist first = piece->first;
    wend_point way = turned_back((wend_point){first.speed, first.lateral_speed},
                                 piece->motion.glides ? fraction * piece->motion.turn : 0);
    return (wend_twist){way.x, way.y, first.turn_rate};
}

static bool is_on_the_spot(wend_twist direction)
{
    return direction.speed == 0 && direction.lateral_speed == 0;
}

/* Dividing by a jump of zero gives infinity, which is no limit. */
static double corner_speed(const struct model *model, wend_twist in, wend_twist out, double span)
{
    const wend_robot *robot = model->robot;
    if (is_on_the_spot(in) || is_on_the_spot(out))
        return is_on_the_spot(in) && is_on_the_spot(out) && in.turn_rate * out.turn_rate > 0
                   ? INFINITY
                   : 0;
    double kink = wend_norm(out.speed - in.speed, out.lateral_speed - in.lateral_speed);
    if (kink > SHARP_KINK)
        return 0;
    double swerving = robot->max_lateral_accel * wend_min(span, WEND_BLEND_M) / kink;
    double share = model->settings->accel_scale;
    return wend_min(sqrt(share * swerving),
                    wend_speed_at_jump(robot, in.turn_rate, out.turn_rate, share));
}

static void measure_corner(struct route *route, const struct model *model, size_t index)
{
    struct piece *piece = &route->pieces[index];
    wend_twist in = index ? piece[-1].last : route->start.direction;
    double before = index ? piece[-1].extent : route->start.extent;
    piece->corner = corner_speed(model, in, piece->first, (before + piece->extent) / 2);
}

/* The share of the piece's way that goes backward. */
static double backward_share(const struct piece *piece)
{
    return (wend_max(-piece->first.speed, 0) + wend_max(-piece->last.speed, 0)) / 2;
}

static void measure_limits(struct piece *piece, const struct model *model, double zone)
{
    const wend_robot *robot = model->robot;
    double share = model->settings->accel_scale, turns = fabs(piece->first.turn_rate);
    piece->limit = robot->max_turn_rate / turns;
    piece->accel = piece->decel = share * robot->max_turn_accel / turns;
    if (is_on_the_spot(piece->first))
        return;
    double own = backward_share(piece) > NEGLIGIBLE ? robot->max_reverse_speed : robot->max_speed;
    double bend = piece->motion.glides ? INFINITY : sqrt(share * robot->max_lateral_accel / turns);
    piece->limit = wend_min(wend_min(piece->limit, bend), wend_min(own, zone));
    piece->accel = wend_min(piece->accel, share * robot->max_accel);
    piece->decel = wend_min(piece->decel, share * robot->max_decel);
}

/* From 0 at the edge of the range to 1 at contact. */
static double proximity_at(const struct model *model, wend_frame frame)
{
    const wend_collider *collider = &model->collider;
    double gap = wend_room(collider, frame) + wend_distance_excess(collider->world);
    double depth = wend_clamp(1 - gap / model->settings->proximity_range, 0, 1);
    return depth * depth;
}

static void measure_costs(struct piece *piece, const struct model *model)
{
    const struct settings *settings = model->settings;
    const wend_world *world = model->collider.world;
    wend_frame from = wend_frame_of(piece->from);
    double length = wend_motion_length(piece->motion), proximity = 0;
    bool looks = settings->proximity_cost > 0 || model->waypoint_count > 0;
    int samples = looks ? 1 + (int)(length / (CELLS_BETWEEN_SAMPLES * world->grid.resolution)) : 0;
    for (int i = 0; i < samples; i++) {
        wend_frame at =
            wend_frame_after(from, wend_motion_scaled(piece->motion, (i + 0.5) / samples));
        proximity += proximity_at(model, at) / samples;
        for (uint32_t j = 0; j < model->waypoint_count; j++) {
            const struct waypoint *waypoint = &model->waypoints[j];
            bool passes = wend_distance(waypoint->at, (wend_point){at.x, at.y}) <= waypoint->radius;
            piece->waypoints |= (uint32_t)passes << j;
        }
    }
    double factor = settings->length_cost + settings->proximity_cost * proximity +
                    (settings->reverse_cost - 1) * backward_share(piece);
    double soft = wend_soft_cost_along(world, from, piece->motion, settings->soft_cost);
    piece->penalty = (factor * length + soft) / model->robot->max_speed;
}

static bool reserve(struct route *route, size_t more)
{
    route->ran_out_of_memory |= !WEND_RESERVE(route->pieces, route->capacity, route->count + more);
    return !route->ran_out_of_memory;
}

static bool add_piece(struct route *route, const struct model *model, wend_motion motion,
                      double zone)
{
    if (!reserve(route, 1))
        return false;
    double length = wend_motion_length(motion);
    struct piece *piece = &route->pieces[route->count];
    *piece = (struct piece){route->end, motion, .trim = INFINITY, .most_exit = INFINITY};
    piece->extent = length < NEGLIGIBLE ? fabs(motion.turn) : length;
    piece->first =
        length < NEGLIGIBLE
            ? (wend_twist){.turn_rate = wend_sign(motion.turn)}
            : (wend_twist){motion.forward / length, motion.sideways / length, motion.turn / length};
    piece->last = piece_direction(piece, 1);
    route->end = wend_pose_after(route->end, motion);
    if ((!model->may_reverse && backward_share(piece) > NEGLIGIBLE) ||
        wend_cell_at(&model->collider.world->grid, wend_position(route->end)) == WEND_OFF_GRID)
        return false;
    measure_limits(piece, model, zone);
    measure_costs(piece, model);
    measure_corner(route, model, route->count++);
    return true;
}

/* The lowest speed limit of the cells round a short step. */
static double zone_between(const wend_world *world, wend_frame a, wend_frame b)
{
    wend_box box = wend_box_with((wend_box){{a.x, a.y}, {a.x, a.y}}, (wend_point){b.x, b.y});
    wend_rect cells = wend_cells_under(&world->grid, wend_box_grown(box, WEND_SKIN_M));
    double least = INFINITY;
    for (int32_t y = cells.y0; y < cells.y1; y++)
        for (int32_t x = cells.x0; x < cells.x1; x++) {
            double limit = world->speed_limit[wend_cell_index(&world->grid, x, y)];
            least = limit > 0 ? wend_min(least, limit) : least;
        }
    return least;
}

static bool add_by_zones(struct route *route, const struct model *model, wend_motion motion)
{
    const wend_world *world = model->collider.world;
    if (!world->speed_limit)
        return add_piece(route, model, motion, INFINITY);
    int steps = 1 + (int)(wend_motion_length(motion) / WEND_MAX_STEP_M);
    wend_frame from = wend_frame_of(route->end), before = from;
    double zone = 0, began = 0;
    for (int i = 0; i < steps; i++) {
        wend_frame after = wend_frame_after(from, wend_motion_scaled(motion, (i + 1.0) / steps));
        double limit = zone_between(world, before, after), fraction = (double)i / steps;
        if (i > 0 && limit != zone) {
            if (!add_piece(route, model, stretch_of(motion, began, fraction), zone))
                return false;
            began = fraction;
        }
        zone = limit;
        before = after;
    }
    return add_piece(route, model, stretch_of(motion, began, 1), zone);
}

bool route_add(struct route *route, const struct model *model, wend_motion motion, double longest)
{
    double length = wend_motion_length(motion);
    if (length < NEGLIGIBLE && fabs(motion.turn) < NEGLIGIBLE)
        return true;
    int parts = 1 + (int)(length / longest);
    for (int i = 0; i < parts; i++)
        if (!add_by_zones(route, model, stretch_of(motion, (double)i / parts, (i + 1.0) / parts)))
            return false;
    return true;
}

bool route_add_wait(struct route *route, double seconds)
{
    if (!reserve(route, 1))
        return false;
    route->pieces[route->count++] =
        (struct piece){route->end, .accel = 1, .decel = 1, .wait = seconds};
    return true;
}

bool route_add_part(struct route *route, const struct model *model, const struct route *other,
                    size_t first, size_t last)
{
    if (first == last)
        return true;
    if (!reserve(route, last - first))
        return false;
    memcpy(route->pieces + route->count, other->pieces + first,
           (last - first) * sizeof *route->pieces);
    measure_corner(route, model, route->count);
    route->count += last - first;
    route->end = route_pose(other, last);
    return true;
}

struct moment route_end(const struct route *route)
{
    if (route->count == 0)
        return route->start;
    const struct piece *last = &route->pieces[route->count - 1];
    return (struct moment){route->end, last->last, last->exit, last->begins + last->duration,
                           last->extent};
}

double route_cost(const struct route *route)
{
    double cost = 0;
    for (size_t i = 0; i < route->count; i++)
        cost += route->pieces[i].duration + route->pieces[i].penalty;
    return cost;
}

uint32_t route_waypoints(const struct route *route)
{
    uint32_t waypoints = 0;
    for (size_t i = 0; i < route->count; i++)
        waypoints |= route->pieces[i].waypoints;
    return waypoints;
}
