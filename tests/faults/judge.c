#include "judge.h"

#include <stdlib.h>
#include <wend/kit/memory.h>

/* A beam shows a place if it ends on the same obstacle, this near to the place. */
static const double NEARBY_M = 0.1;
static const double ON_SURFACE_M = 0.04;

static const double OUTLINE_STEP_M = 0.005;

void judge_note_truth(struct judge *judge, wend_simulator_truth truth)
{
    if (!WEND_RESERVE(judge->trace, judge->row_capacity, judge->row_count + 1))
        abort();
    judge->trace[judge->row_count++] = truth;
}

/* The first row that is not before a time, or else the last. */
static size_t row_at(const struct judge *judge, double time)
{
    size_t row = judge->row_count - 1;
    while (row > 0 && judge->trace[row - 1].time > time - 1e-6)
        row--;
    return row;
}

void judge_note_scan(struct judge *judge, const wend_sensor_frame *scan, double now)
{
    if (!WEND_RESERVE(judge->sightings, judge->sighting_capacity,
                      judge->sighting_count + scan->width))
        abort();
    wend_pose from = judge->trace[row_at(judge, scan->stamp)].pose;
    for (uint32_t i = 0; i < scan->width; i++) {
        double range = scan->values[i], way = from.yaw + scan->first_angle + i * scan->angle_step;
        if (isfinite(range))
            judge->sightings[judge->sighting_count++] = (struct sighting){
                {from.x + range * cos(way), from.y + range * sin(way)}, scan->stamp, now};
    }
}

/* The obstacle that comes nearest to the robot's outline, and the point where it does. */
static const struct obstacle *find_contact(const struct judge *judge, wend_simulator_truth truth,
                                           wend_point *contact)
{
    const struct scene *scene = judge->scene;
    const struct obstacle *nearest = scene->obstacles;
    wend_polygon body = judge->robot->footprint;
    double least = INFINITY;
    for (uint32_t corner = 0; corner < body.count; corner++) {
        wend_point a = body.points[corner], b = body.points[(corner + 1) % body.count];
        int steps = 1 + (int)(wend_distance(a, b) / OUTLINE_STEP_M);
        for (int step = 0; step < steps; step++) {
            wend_point own = {a.x + (b.x - a.x) * step / steps, a.y + (b.y - a.y) * step / steps};
            wend_point point = wend_out_of(wend_frame_of(truth.pose), own);
            for (uint32_t i = 0; i < scene->obstacle_count; i++) {
                double distance = obstacle_distance(&scene->obstacles[i], point);
                if (distance < least && scene->obstacles[i].appears <= truth.time) {
                    least = distance;
                    nearest = &scene->obstacles[i];
                    *contact = point;
                }
            }
        }
    }
    return nearest;
}

static double first_known(const struct judge *judge, const struct obstacle *obstacle,
                          wend_point place)
{
    if (obstacle->is_mapped && !judge->was_misled)
        return 0;
    for (size_t i = 0; i < judge->sighting_count; i++) {
        const struct sighting *sighting = &judge->sightings[i];
        if (sighting->taken >= obstacle->appears &&
            wend_distance(sighting->point, place) < NEARBY_M &&
            fabs(obstacle_distance(obstacle, sighting->point)) < ON_SURFACE_M)
            return sighting->delivered;
    }
    return INFINITY;
}

/* Of a point of the body, given in the robot's frame. */
static double speed_of(wend_point own, wend_twist velocity)
{
    return wend_norm(velocity.speed - velocity.turn_rate * own.y,
                     velocity.lateral_speed + velocity.turn_rate * own.x);
}

/* How far a point of the body went from a row on, less what it needed to stop from there. */
static double room_to_spare(const struct judge *judge, wend_point own, size_t row)
{
    wend_twist velocity = judge->trace[row].velocity;
    double braking_s =
        wend_max(wend_norm(velocity.speed, velocity.lateral_speed) / judge->robot->max_decel,
                 fabs(velocity.turn_rate) / judge->robot->max_turn_accel);
    double room = -speed_of(own, velocity) * braking_s / 2;
    for (; row + 1 < judge->row_count; row++)
        room += wend_distance(wend_out_of(wend_frame_of(judge->trace[row].pose), own),
                              wend_out_of(wend_frame_of(judge->trace[row + 1].pose), own));
    return room;
}

struct collision judge_collision(const struct judge *judge)
{
    wend_simulator_truth last = judge->trace[judge->row_count - 1];
    struct collision collision = {.time = last.time};
    const struct obstacle *obstacle = find_contact(judge, last, &collision.point);
    wend_point own = wend_into(wend_frame_of(last.pose), collision.point);
    collision.speed = speed_of(own, judge->trace[judge->row_count - 2].velocity);
    collision.there_from = obstacle->appears;
    collision.known_from = first_known(judge, obstacle, collision.point);
    /* The brakes could have bitten as soon as a command from that very cycle reached them. */
    collision.spare_m =
        room_to_spare(judge, own, row_at(judge, collision.known_from + judge->scene->latency));
    return collision;
}

void judge_free(struct judge *judge)
{
    free(judge->trace);
    free(judge->sightings);
    *judge = (struct judge){judge->scene, judge->robot};
}
