#include <wend/kit/escape.h>
#include <wend/kit/grid.h>

/* Ways out are followed in steps of this size. */
static const double STEP_M = 0.01;

/* Steering away from a wall swings the tail towards it. This much of that is allowed, but never
 * into the wall itself. */
static const double TAIL_SWING_M = 0.001;

enum { MAX_WAYS = 16, MAX_ATTEMPTS = 3, EASINGS = 8, PIECES = 5 };

/* The motions to try, each one metre of travel long. */
static uint32_t list_ways(const wend_robot *robot, const wend_body *body, wend_motion *ways)
{
    static const double bends[] = {0, 1, -1};
    double radius = wend_max(robot->min_turning_radius, wend_max(body->reach, STEP_M));
    uint32_t count = 0;
    for (int gear = 1; gear >= (robot->reverse ? -1 : 1); gear -= 2)
        for (size_t i = 0; i < WEND_COUNT(bends); i++)
            ways[count++] = (wend_motion){.forward = gear, .turn = bends[i] / radius};
    for (int side = 1; side >= -1; side -= 2) {
        if (robot->drive != WEND_ACKERMANN && body->lever > 0)
            ways[count++] = (wend_motion){.turn = side / radius};
        for (int gear = robot->reverse ? -1 : 0; robot->drive == WEND_HOLONOMIC && gear <= 1;
             gear++) {
            double length = wend_norm(gear, side);
            ways[count++] = (wend_motion){.forward = gear / length, .sideways = side / length};
        }
    }
    return count;
}

struct attempt {
    wend_motion way;
    double length, gap;
};

struct search {
    const wend_collider *collider;
    const wend_robot *robot;
    double least_gap, wanted_gap;
};

static double gap_at(const struct search *search, wend_pose pose)
{
    return wend_gap(search->collider->world, search->collider->body, pose, 2 * search->wanted_gap);
}

/* In pieces as short as the guard's, which would otherwise refuse the way out. */
static bool gains_overlap(const struct search *search, wend_pose from, wend_motion step)
{
    int pieces = gap_at(search, from) < 0 ? PIECES : 0;
    for (int i = 1; i <= pieces; i++) {
        wend_pose at = wend_pose_after(from, wend_motion_scaled(step, (double)i / pieces));
        if (wend_gains_overlap(search->collider->world, search->robot, from, at))
            return true;
    }
    return false;
}

/* One step along a way, steering less sharply where the tail would swing too near. */
static wend_motion step_along(const struct search *search, wend_pose from, wend_motion way,
                              double *gap)
{
    wend_motion step = wend_motion_scaled(way, STEP_M);
    for (int i = 0; i <= EASINGS; i++) {
        *gap = gap_at(search, wend_pose_after(from, step));
        if (*gap >= search->least_gap && gains_overlap(search, from, step))
            *gap = -INFINITY;
        if (*gap >= search->least_gap || step.turn == 0 || step.forward == 0)
            break;
        step.turn = i + 1 < EASINGS ? step.turn / 2 : 0;
    }
    return step;
}

/* Follows one way to its widest gap, stopping once that is wide enough. */
static struct attempt follow(const struct search *search, wend_pose pose, wend_motion way,
                             double max_length)
{
    struct attempt best = {.gap = -INFINITY};
    for (int step = 1; step * STEP_M <= max_length && best.gap < search->wanted_gap; step++) {
        double gap = 0;
        pose = wend_pose_after(pose, step_along(search, pose, way, &gap));
        if (gap < search->least_gap)
            break;
        if (gap > best.gap + 1e-6)
            best = (struct attempt){way, step * STEP_M, gap};
    }
    return best;
}

static bool retrace(const struct search *search, struct attempt attempt, wend_trajectory *path)
{
    for (long step = 0; step < lround(attempt.length / STEP_M); step++)
        if (!wend_append_motion(path, step_along(search, path->states[path->count - 1].pose,
                                                 attempt.way, &attempt.gap)))
            return false;
    return true;
}

wend_status wend_escape(const wend_collider *collider, const wend_robot *robot, double max_length,
                        wend_trajectory *path)
{
    wend_motion ways[MAX_WAYS];
    uint32_t way_count = list_ways(robot, collider->body, ways);
    struct search search = {collider, robot, .wanted_gap = collider->margin + WEND_SWEEP_STEP_M};
    double gap = gap_at(&search, path->states[path->count - 1].pose);
    search.least_gap = gap > 2 * TAIL_SWING_M ? gap - TAIL_SWING_M : gap - 1e-9;

    for (int round = 0; round < MAX_ATTEMPTS; round++) {
        wend_pose from = path->states[path->count - 1].pose;
        struct attempt best = {.gap = gap};
        for (uint32_t i = 0; i < way_count; i++) {
            bool is_out = best.gap >= search.wanted_gap;
            struct attempt attempt =
                follow(&search, from, ways[i], is_out ? best.length - STEP_M / 2 : max_length);
            if (attempt.gap >= search.wanted_gap || (!is_out && attempt.gap > best.gap + 1e-6))
                best = attempt;
        }
        if (best.length == 0)
            break;
        if (!retrace(&search, best, path))
            return WEND_OUT_OF_MEMORY;
        if (best.gap >= search.wanted_gap)
            return WEND_OK;
        gap = best.gap;
        max_length -= best.length;
    }
    return WEND_START_BLOCKED;
}

bool wend_goal_is_free(const wend_collider *collider, const wend_goal *goal)
{
    bool may_turn = goal->flags & WEND_GOAL_ANY_HEADING && collider->body->lever > 0;
    wend_pose pose = goal->pose;
    for (int i = 0; i < (may_turn ? WEND_GOAL_HEADINGS : 1); i++) {
        pose.yaw = goal->pose.yaw + 2 * WEND_PI * i / WEND_GOAL_HEADINGS;
        if (wend_pose_is_free(collider, pose))
            return true;
    }
    return false;
}

bool wend_move_to_free(const wend_collider *collider, wend_goal *goal, double radius)
{
    const wend_grid *grid = &collider->world->grid;
    const double widest_spacing_m = 0.025, most_rings = 200;
    double spacing =
        wend_max(wend_min(grid->resolution / 2, widest_spacing_m), radius / most_rings);
    wend_goal moved = *goal;
    for (int ring = 1; ring * spacing <= radius + 1e-9; ring++) {
        /* A multiple of four, so that straight out from a wall along the grid is among them. */
        int places = 8 * ring;
        for (int i = 0; i < places; i++) {
            moved.pose.x = goal->pose.x + ring * spacing * cos(2 * WEND_PI * i / places);
            moved.pose.y = goal->pose.y + ring * spacing * sin(2 * WEND_PI * i / places);
            if (wend_cell_at(grid, wend_position(moved.pose)) != WEND_OFF_GRID &&
                wend_goal_is_free(collider, &moved)) {
                *goal = moved;
                return true;
            }
        }
    }
    return false;
}
