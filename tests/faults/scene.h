/* Everything about one mission of the fault campaign, drawn from its seed. */
#ifndef TESTS_FAULTS_SCENE_H
#define TESTS_FAULTS_SCENE_H

#include <wend/kit/random.h>

enum fault {
    SCANS_DROPPED,
    SCANS_LATE,
    SCANS_SHUFFLED,
    ODOMETRY_DROPPED,
    ODOMETRY_LATE,
    ODOMETRY_SHUFFLED,
    POSE_JUMPS,
    NAN_RANGES,
    NAN_DRIVER,
    NAN_LOCALIZER,
    NAN_LAYER,
    NAN_CONTROLLER,
    NAN_RECOVERY,
    CONTROLLER_BOLTS,
    PLANNER_FAILS, /* from here on, faults that strike only when a route is made */
    PLANNER_CHEATS,
    NAN_PLANNER,
    NAN_OPTIMIZER,
    FAULT_COUNT
};

extern const char *const FAULT_NAMES[FAULT_COUNT];

/* The variants of NAN_LAYER. */
enum { SPOILS_AGE, SPOILS_PADDING, SPOILS_SPEED_LIMIT, SPOILS_SHAPE, SPOILS_MOVER, LAYER_FORMS };

/* A stretch of simulated time in which a fault is at work. */
struct episode {
    enum fault fault;
    double from, until;
    uint32_t variant; /* any number, which picks among the fault's forms */
    double delay;     /* of late data; the most, of shuffled data */
    wend_pose offset; /* of a jump, or a bolting controller's command in x, y and yaw */
};

/* A box, or with a radius a disc. */
struct obstacle {
    wend_pose centre;
    double half_length, half_width, radius;
    bool is_mapped;
    double appears; /* 0 if it is there from the start */
};

enum { MAX_EPISODES = 6, MAX_OBSTACLES = 16 };

struct scene {
    uint64_t seed;
    const char *stack, *robot, *controller;
    bool has_localizer, has_cell_map, has_elastic_band;
    bool has_walker; /* who keeps the world changing, and whom the judge knows nothing of */
    double latency, plan_latency;
    double margin; /* the guard's */
    wend_pose start, goal;
    struct obstacle obstacles[MAX_OBSTACLES];
    struct episode episodes[MAX_EPISODES];
    uint32_t obstacle_count, episode_count;
};

/* No faults, and a cart that faces the far wall, 8.4 m from its nose. */
struct scene empty_room(void);

struct scene scene_from_seed(uint64_t seed);

/* Replaces the episodes with new ones, which begin in the seconds after `now`. */
void scene_draw_episodes(struct scene *scene, wend_random *random, double now);

/* Writes stack.yaml, map.yaml and world.yaml into the current folder. */
bool scene_write(const struct scene *scene);

/* Negative inside. */
double obstacle_distance(const struct obstacle *obstacle, wend_point point);

#endif
