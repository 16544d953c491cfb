/* Searches the window: a grid over all of it, then ever finer ones round the best so far. */
#include "costs.h"

#include <wend/kit/collision.h>
#include <wend/kit/dynamics.h>

/* Each halves the spacing. A single grid as fine as the last would be thousands of times larger. */
enum { REFINEMENTS = 5 };

enum { SPEED, LATERAL_SPEED, TURN_RATE, AXES };

struct range {
    double low, high;
    int samples;
};

struct search {
    struct outlook outlook;
    struct range window[AXES];
    wend_collider collider;
    bool starts_free, draws;
    wend_twist best;
    double best_cost;
    uint32_t tried;
};

/* What is within reach of `now`, between two limits. If nothing is, the limit that is nearest. */
static struct range reachable(double now, double down, double up, double low, double high,
                              int samples)
{
    return (struct range){wend_clamp(now - down, low, high), wend_clamp(now + up, low, high),
                          low < high ? samples : 1};
}

static struct range reachable_speeds(const struct dwa *dwa, double now, double low, double high)
{
    double gain = dwa->robot->max_accel * dwa->settings->window_time;
    double loss = dwa->robot->max_decel * dwa->settings->window_time;
    return reachable(now, now > 0 ? loss : gain, now < 0 ? loss : gain, low, high,
                     dwa->settings->speed_samples);
}

static void open_window(struct search *search)
{
    const struct dwa *dwa = search->outlook.dwa;
    const wend_robot *robot = dwa->robot;
    wend_twist now = search->outlook.request->last_command;
    double top = search->outlook.top_speed;
    double spin = robot->max_turn_accel * dwa->settings->window_time;
    bool strafes = robot->drive == WEND_HOLONOMIC, reverses = dwa->course.gear < 0;
    search->window[SPEED] =
        reachable_speeds(dwa, now.speed, strafes || reverses ? -top : 0, reverses ? 0 : top);
    search->window[LATERAL_SPEED] =
        reachable_speeds(dwa, now.lateral_speed, strafes ? -top : 0, strafes ? top : 0);
    search->window[TURN_RATE] = reachable(now.turn_rate, spin, spin, -robot->max_turn_rate,
                                          robot->max_turn_rate, dwa->settings->turn_samples);
}

static void draw_arc(const struct outlook *outlook, const char *overlay, const struct arc *arc)
{
    wend_point points[ARC_STEPS + 1];
    wend_pose pose = outlook->request->pose;
    for (int i = 0; i <= ARC_STEPS; i++)
        points[i] = (wend_point){pose.x + arc->poses[i].x, pose.y + arc->poses[i].y};
    outlook->dwa->host->draw(outlook->dwa->host, overlay, WEND_DRAW_LINE, points, ARC_STEPS + 1);
}

/* From a start that already touches something, it is the guard that decides what is safe. */
static bool leaves_room_to_stop(const struct search *search, wend_twist velocity)
{
    const wend_control_request *request = search->outlook.request;
    wend_motion motion =
        wend_stopping_motion(search->outlook.dwa->robot, velocity, request->period);
    return !search->starts_free ||
           wend_motion_is_free(&search->collider, wend_frame_of(request->pose), motion);
}

static void try_velocity(struct search *search, wend_twist velocity)
{
    const struct outlook *outlook = &search->outlook;
    double top = outlook->top_speed;
    velocity = top > 0 ? velocity : (wend_twist){.turn_rate = velocity.turn_rate};
    velocity = wend_limit_twist(outlook->dwa->robot, velocity, top);
    struct arc arc = arc_for(outlook, velocity);
    double cost = cost_of(outlook, &arc, search->best_cost);
    if (cost < search->best_cost && leaves_room_to_stop(search, velocity)) {
        search->best = velocity;
        search->best_cost = cost;
    }
    if (search->draws)
        draw_arc(outlook, "rollouts", &arc);
    search->tried++;
}

static double spacing_of(struct range range)
{
    return range.samples > 1 ? (range.high - range.low) / (range.samples - 1) : 0;
}

static void try_grid(struct search *search, const struct range *grid)
{
    for (int i = 0; i < grid[SPEED].samples; i++) {
        for (int j = 0; j < grid[LATERAL_SPEED].samples; j++) {
            for (int k = 0; k < grid[TURN_RATE].samples; k++) {
                try_velocity(search,
                             (wend_twist){
                                 grid[SPEED].low + i * spacing_of(grid[SPEED]),
                                 grid[LATERAL_SPEED].low + j * spacing_of(grid[LATERAL_SPEED]),
                                 grid[TURN_RATE].low + k * spacing_of(grid[TURN_RATE]),
                             });
            }
        }
    }
}

static void refine(struct search *search, double share)
{
    double best[AXES] = {search->best.speed, search->best.lateral_speed, search->best.turn_rate};
    struct range grid[AXES];
    for (int axis = 0; axis < AXES; axis++) {
        struct range whole = search->window[axis];
        double side = share * spacing_of(whole);
        grid[axis] = reachable(best[axis], side, side, whole.low, whole.high, 3);
    }
    try_grid(search, grid);
}

wend_twist dwa_control(struct dwa *self, const wend_control_request *request)
{
    const struct settings *settings = self->settings;
    wend_twist command;
    if (wend_command_on_the_spot(self->robot, request, settings->braking, &command))
        return command;
    wend_course_options options = {settings->horizon, settings->braking, settings->clearance};
    wend_course_lay(&self->course, self->robot, &self->body, request, options);

    struct search search = {.outlook = outlook_of(self, request),
                            .collider = {request->world, &self->body, request->world->padding / 2},
                            .best_cost = INFINITY};
    search.starts_free = wend_pose_is_free(&search.collider, request->pose);
    open_window(&search);

    /* Braking is always a candidate, even where rest lies outside the window. */
    try_velocity(&search, (wend_twist){0});
    search.draws = self->host->is_watched(self->host);
    try_grid(&search, search.window);
    search.draws = false;
    for (int level = 1; level <= REFINEMENTS; level++)
        refine(&search, ldexp(1, -level));

    self->host->count(self->host, "rollouts", search.tried);
    if (self->host->is_watched(self->host)) {
        struct arc arc = arc_for(&search.outlook, search.best);
        draw_arc(&search.outlook, "chosen", &arc);
    }
    command = velocity_kept(&search.outlook, search.best, request->period,
                            request->last_command.turn_rate * request->period);
    command = wend_ramp_twist(self->robot, request->last_command, command, request->period);
    return wend_limit_twist(self->robot, command, self->course.top_speed);
}
