#include "scene.h"

#include <string.h>

const char *const FAULT_NAMES[] = {
    [SCANS_DROPPED] = "scans dropped",
    [SCANS_LATE] = "scans late",
    [SCANS_SHUFFLED] = "scans out of order",
    [ODOMETRY_DROPPED] = "odometry dropped",
    [ODOMETRY_LATE] = "odometry late",
    [ODOMETRY_SHUFFLED] = "odometry out of order",
    [POSE_JUMPS] = "pose jumps",
    [NAN_RANGES] = "NaN in scans",
    [NAN_DRIVER] = "NaN from the driver",
    [NAN_LOCALIZER] = "NaN from the localizer",
    [NAN_LAYER] = "NaN from a layer",
    [NAN_PLANNER] = "NaN from the planner",
    [NAN_OPTIMIZER] = "NaN from an optimizer",
    [NAN_CONTROLLER] = "NaN from the controller",
    [NAN_RECOVERY] = "NaN from a recovery",
    [PLANNER_FAILS] = "planner fails",
    [PLANNER_CHEATS] = "planner ignores obstacles",
    [CONTROLLER_BOLTS] = "controller bolts",
};

static const double LENGTH_M = 11, WIDTH_M = 7, WALL_M = 0.2, CELL_M = 0.05;

/* Round the start and the goal, so that every robot fits there at any heading. */
static const double CLEARING_M = 1.1;

/* Five times the lidar's noise, as docs/safety.md asks. Paths keep a little more. */
static const double MARGIN_M = 0.05, TRACKING_ROOM_M = 0.02;

double obstacle_distance(const struct obstacle *obstacle, wend_point point)
{
    wend_point at = wend_into(wend_frame_of(obstacle->centre), point);
    double x = fabs(at.x) - obstacle->half_length, y = fabs(at.y) - obstacle->half_width;
    return wend_norm(wend_max(x, 0), wend_max(y, 0)) + wend_min(wend_max(x, y), 0) -
           obstacle->radius;
}

static bool chance(wend_random *random, double probability)
{
    return wend_random_uniform(random, 0, 1) < probability;
}

static wend_pose pose_within(wend_random *random, wend_box box, double turn)
{
    wend_pose pose = {.x = wend_random_uniform(random, box.min.x, box.max.x)};
    pose.y = wend_random_uniform(random, box.min.y, box.max.y);
    pose.yaw = wend_random_uniform(random, -turn, turn);
    return pose;
}

static bool is_car(const struct scene *scene)
{
    return strcmp(scene->robot, "car") == 0;
}

static void choose_stack(struct scene *scene, wend_random *random)
{
    static const char *const robots[][2] = {{"differential", "cart"},
                                            {"differential", "car"},
                                            {"holonomic", "omni"},
                                            {"jackal", "jackal"}};
    static const char *const controllers[] = {"pure_pursuit", "pure_pursuit", "pure_pursuit",
                                              "dwa",          "dwa",          "mppi"};
    uint32_t robot = wend_random_index(random, WEND_COUNT(robots));
    scene->stack = robots[robot][0];
    scene->robot = robots[robot][1];
    scene->controller = controllers[wend_random_index(random, WEND_COUNT(controllers))];
    if (is_car(scene) && strcmp(scene->controller, "dwa") == 0)
        scene->controller = "pure_pursuit";
    scene->has_localizer = chance(random, 0.2);
    scene->has_cell_map = chance(random, 0.5);
    scene->has_elastic_band = chance(random, 0.15);
    scene->latency = 0.05 * wend_random_index(random, 4);
    scene->plan_latency = chance(random, 0.2) ? 1 : 0.1;
}

static void add_obstacle(struct scene *scene, wend_random *random, struct obstacle obstacle)
{
    if (chance(random, 0.5)) {
        obstacle.radius = wend_random_uniform(random, 0.1, 0.45);
    } else {
        obstacle.half_length = wend_random_uniform(random, 0.1, 0.8);
        obstacle.half_width = wend_random_uniform(random, 0.1, 0.3);
    }
    if (obstacle_distance(&obstacle, wend_position(scene->start)) > CLEARING_M &&
        obstacle_distance(&obstacle, wend_position(scene->goal)) > CLEARING_M)
        scene->obstacles[scene->obstacle_count++] = obstacle;
}

static void furnish(struct scene *scene, wend_random *random)
{
    wend_box floor = {{1, 0.5}, {LENGTH_M - 1, WIDTH_M - 0.5}};
    for (int i = 0; i < 10; i++)
        add_obstacle(scene, random,
                     (struct obstacle){pose_within(random, floor, WEND_PI), .is_mapped = i % 2});

    /* One more springs up on the straight way, at about the time when the robot nears it. */
    double share = wend_random_uniform(random, 0.35, 0.8);
    add_obstacle(scene, random,
                 (struct obstacle){wend_interpolate(scene->start, scene->goal, share),
                                   .appears = share * wend_random_uniform(random, 1, 6)});
}

static struct episode draw_episode(const struct scene *scene, wend_random *random, double now)
{
    struct episode episode = {(enum fault)wend_random_index(random, FAULT_COUNT)};
    if (episode.fault == NAN_LOCALIZER && !scene->has_localizer)
        episode.fault = POSE_JUMPS;
    episode.from = now + wend_random_uniform(random, -1, 9);
    /* The one plan that every mission has is its first. */
    if (episode.fault >= PLANNER_FAILS && chance(random, 0.5))
        episode.from = now;
    episode.until = episode.from + wend_random_uniform(random, 0.2, 5);
    /* Nobody knows when a recovery will run. Of the other faults, a few never end. */
    if (episode.fault == NAN_RECOVERY || chance(random, 0.1))
        episode.until = INFINITY;
    episode.variant = (uint32_t)wend_random_bits(random);
    episode.delay = wend_random_uniform(random, 0.1, 0.7);
    episode.offset = pose_within(random, (wend_box){{-1, -1}, {1, 1}}, 0.5);
    return episode;
}

void scene_draw_episodes(struct scene *scene, wend_random *random, double now)
{
    scene->episode_count = 2 + wend_random_index(random, MAX_EPISODES - 1);
    for (uint32_t i = 0; i < scene->episode_count; i++)
        scene->episodes[i] = draw_episode(scene, random, now);
}

struct scene empty_room(void)
{
    struct scene scene = {.stack = "differential",
                          .robot = "cart",
                          .controller = "pure_pursuit",
                          .plan_latency = 0.1,
                          .margin = MARGIN_M,
                          .start = {2, WIDTH_M / 2},
                          .goal = {10.2, WIDTH_M / 2}};
    for (int side = 0; side < 2; side++) {
        scene.obstacles[scene.obstacle_count++] = (struct obstacle){
            {LENGTH_M / 2, side * WIDTH_M}, LENGTH_M / 2, WALL_M, .is_mapped = true};
        scene.obstacles[scene.obstacle_count++] = (struct obstacle){
            {side * LENGTH_M, WIDTH_M / 2}, WALL_M, WIDTH_M / 2, .is_mapped = true};
    }
    return scene;
}

struct scene scene_from_seed(uint64_t seed)
{
    struct scene scene = empty_room();
    scene.seed = seed;
    wend_random random = {seed};
    choose_stack(&scene, &random);
    scene.start = pose_within(&random, (wend_box){{1.3, 1.3}, {2, WIDTH_M - 1.3}}, 1.5);
    scene.goal = pose_within(
        &random, (wend_box){{LENGTH_M - 2, 1.3}, {LENGTH_M - 1.3, WIDTH_M - 1.3}}, WEND_PI);
    furnish(&scene, &random);
    scene_draw_episodes(&scene, &random, 0);
    return scene;
}

/* The corners of a box, with its centre moved to `centre`. */
static void write_outline(FILE *file, const struct obstacle *box, wend_pose centre)
{
    for (int i = 0; i < 4; i++) {
        wend_point corner = {i == 1 || i == 2 ? box->half_length : -box->half_length,
                             i < 2 ? -box->half_width : box->half_width};
        corner = wend_out_of(wend_frame_of(centre), corner);
        fprintf(file, "%s[%.6f, %.6f]", i ? ", " : "[", corner.x, corner.y);
    }
    fputs("]", file);
}

static void write_shapes(FILE *file, const struct scene *scene, bool is_truth)
{
    fprintf(file, "bounds: [0, 0, %g, %g]\n", LENGTH_M, WIDTH_M);
    for (int discs = 0; discs <= 1; discs++) {
        fputs(discs ? "circles: [\n" : "obstacles: [\n", file);
        for (uint32_t i = 0; i < scene->obstacle_count; i++) {
            const struct obstacle *it = &scene->obstacles[i];
            if ((it->radius > 0) != discs || it->appears > 0 || !(is_truth || it->is_mapped))
                continue;
            fputs("  ", file);
            if (discs)
                fprintf(file, "[%.6f, %.6f, %.6f]", it->centre.x, it->centre.y, it->radius);
            else
                write_outline(file, it, it->centre);
            fputs(",\n", file);
        }
        fputs("  ]\n", file);
    }
}

static void write_world(FILE *file, const struct scene *scene)
{
    write_shapes(file, scene, true);
}

static void write_map(FILE *file, const struct scene *scene)
{
    if (scene->has_cell_map)
        fprintf(file, "{image: map.pgm, resolution: %g, origin: [0, 0, 0]}\n", CELL_M);
    else
        write_shapes(file, scene, false);
}

/* A cell is black if an obstacle comes within half a cell of its centre. */
static void write_cells(FILE *file, const struct scene *scene)
{
    long columns = lround(LENGTH_M / CELL_M), rows = lround(WIDTH_M / CELL_M);
    fprintf(file, "P5 %ld %ld 255\n", columns, rows);
    for (long row = rows - 1; row >= 0; row--) {
        for (long column = 0; column < columns; column++) {
            wend_point centre = {((double)column + 0.5) * CELL_M, ((double)row + 0.5) * CELL_M};
            bool is_solid = false;
            for (uint32_t i = 0; i < scene->obstacle_count; i++)
                is_solid |= scene->obstacles[i].is_mapped &&
                            obstacle_distance(&scene->obstacles[i], centre) < CELL_M / 2 - 1e-9;
            fputc(is_solid ? 0 : 255, file);
        }
    }
}

static void write_stack(FILE *file, const struct scene *scene)
{
    fprintf(file, "extends: %s\nrobot: %s\ncontroller: %s\n", scene->stack, scene->robot,
            scene->controller);
    if (scene->has_elastic_band)
        fputs("optimizers: [elastic_band, speed_profile]\n", file);
    if (is_car(scene))
        fputs("recoveries: [commit_obstacles, clear_sensed, back_up, wait]\n", file);
    /* No deadline may cut an optimizer short, or a seed would not give the same mission again. */
    fputs("planning: {optimize_time_limit: 1000}\n", file);
    fprintf(file, "navigator: {plan_latency: %g}\nguard: {reaction_time: %g, margin: %g}\n",
            scene->plan_latency, scene->latency, scene->margin);
    fprintf(file,
            "layers: [static, obstacles, %s{plugin: inflation, safety_distance: %g, "
            "inflation_radius: 0.5}]\n",
            scene->has_walker ? "moving_obstacles, " : "", scene->margin + TRACKING_ROOM_M);
    if (scene->has_localizer)
        fputs("localizer: mcl\n", file);
    fprintf(file, "driver:\n  latency: %g\n  lidar: {beams: 360, rate: 10, noise: 0.01}\n",
            scene->latency);
    if (scene->has_localizer)
        fputs("  reports_pose: false\n  position_noise: 0.01\n  heading_noise: 0.01\n", file);

    const struct obstacle *last = &scene->obstacles[scene->obstacle_count - 1];
    if (scene->has_walker || last->appears > 0)
        fputs("  obstacles:\n", file);
    if (scene->has_walker)
        fputs("    - {at: [5.5, 1], radius: 0.25, velocity: [0, 0.5], turns_after: 10}\n", file);
    if (last->appears == 0)
        return;
    fprintf(file, "    - at: [%.6f, %.6f]\n      appears_at: %.6f\n", last->centre.x,
            last->centre.y, last->appears);
    if (last->radius > 0) {
        fprintf(file, "      radius: %.6f\n", last->radius);
    } else {
        fputs("      outline: ", file);
        write_outline(file, last, (wend_pose){.yaw = last->centre.yaw});
    }
}

static bool write_with(void (*write)(FILE *, const struct scene *), const char *name,
                       const struct scene *scene)
{
    FILE *file = fopen(name, "wb");
    if (!file)
        return false;
    write(file, scene);
    return fclose(file) == 0;
}

bool scene_write(const struct scene *scene)
{
    return write_with(write_stack, "stack.yaml", scene) &&
           write_with(write_map, "map.yaml", scene) &&
           write_with(write_world, "world.yaml", scene) &&
           (!scene->has_cell_map || write_with(write_cells, "map.pgm", scene));
}
