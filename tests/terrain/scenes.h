/* Generated 3D scenes, and a check of paths that looks only at the raw points. */
#ifndef TESTS_TERRAIN_SCENES_H
#define TESTS_TERRAIN_SCENES_H

#include "support/support.h"

#define ROVER \
    "robot: {drive: differential, footprint: [[-0.3, -0.25], [0.3, -0.25], [0.3, 0.25], " \
    "[-0.3, 0.25]], height: 0.5, max_slope: 0.45, max_step: 0.1, " LIMITS "}\n" \
    "world: {resolution: 0.1}\n"
#define PLANNER(settings) "planner: {plugin: ara_star, final_epsilon: 1.3, " settings "}\n"
#define AT(x, y, z, yaw) ((wend_pose){(x), (y), (yaw), (z)})

static const double POINT_SPACING = 0.04;

struct scene {
    float xyz[3 * 200000];
    size_t count;
};

static inline struct scene *new_scene(void)
{
    return wend_arena_array(test_arena(), 1, sizeof(struct scene));
}

static inline void add_point(struct scene *scene, double x, double y, double z)
{
    if (3 * scene->count == WEND_COUNT(scene->xyz))
        ck_abort_msg("the scene is full");
    memcpy(scene->xyz + 3 * scene->count++, (float[]){(float)x, (float)y, (float)z},
           3 * sizeof(float));
}

/* A rectangle that rises along x from one height to another. */
static inline void add_slab(struct scene *scene, wend_box box, double from, double to)
{
    double length = box.max.x - box.min.x;
    for (int i = 0; (i + 0.5) * POINT_SPACING < length; i++)
        for (int j = 0; (j + 0.5) * POINT_SPACING < box.max.y - box.min.y; j++) {
            double along = (i + 0.5) * POINT_SPACING;
            add_point(scene, box.min.x + along, box.min.y + (j + 0.5) * POINT_SPACING,
                      from + (to - from) * along / length);
        }
}

#define SLAB(scene, x0, y0, x1, y1, from, to) \
    add_slab(scene, (wend_box){{x0, y0}, {x1, y1}}, from, to)

static inline const char *write_scene(const char *name, const struct scene *scene)
{
    FILE *file = fopen(name, "wbe");
    ck_assert_ptr_nonnull(file);
    fprintf(file, "VERSION 0.7\nFIELDS x y z\nSIZE 4 4 4\nTYPE F F F\nPOINTS %zu\nDATA binary\n",
            scene->count);
    ck_assert_uint_eq(fwrite(scene->xyz, 3 * sizeof(float), scene->count, file), scene->count);
    fclose(file);
    return name;
}

/* A road along x, 2 m wide, that climbs to a deck over the middle of a floor of 12 m by 8 m. */
static inline struct scene *bridge(double height)
{
    struct scene *scene = new_scene();
    SLAB(scene, 0, 0, 12, 8, 0, 0);
    SLAB(scene, 1.5, 3, 5, 5, 0, height);
    SLAB(scene, 5, 3, 7, 5, height, height);
    SLAB(scene, 7, 3, 10.5, 5, height, 0);
    return scene;
}

static inline struct trial *plan_on(wend_stack *stack, wend_pose start, wend_pose to)
{
    wend_goal goal = wend_stack_goal(stack, to, WEND_GOAL_HAS_Z);
    return plan_query(stack, (struct trial_query){.start = start, .goals = &goal, .goal_count = 1});
}

/* There is ground under the middle and each corner of the rover, and no point inside its body. */
static inline void assert_stands(const struct scene *scene, const wend_robot *robot, wend_pose pose)
{
    static const wend_point wheels[] = {
        {0, 0}, {0.25, 0.2}, {-0.25, 0.2}, {0.25, -0.2}, {-0.25, -0.2}};
    wend_frame frame = wend_frame_of(pose);
    uint32_t supported = 0;
    for (const float *point = scene->xyz; point < scene->xyz + 3 * scene->count; point += 3) {
        wend_point at = wend_into(frame, (wend_point){point[0], point[1]});
        if (fabs(at.x) > 0.3 || fabs(at.y) > 0.25)
            continue;
        double above = point[2] - pose.z;
        double ground = robot->max_step + tan(robot->max_slope) * wend_norm(at.x, at.y);
        if (above > ground && above < robot->height)
            ck_abort_msg("a point is inside the body at (%g, %g, %g)", pose.x, pose.y, pose.z);
        for (uint32_t i = 0; i < WEND_COUNT(wheels); i++)
            supported |= (uint32_t)(fabs(above) <= ground && wend_distance(at, wheels[i]) < 0.05)
                         << i;
    }
    ck_assert_msg(supported + 1 == 1U << WEND_COUNT(wheels), "no ground at (%g, %g, %g)", pose.x,
                  pose.y, pose.z);
}

static inline void assert_drivable(const struct scene *scene, const wend_stack *stack,
                                   const struct trial *trial)
{
    assert_ok(trial->status, trial->error);
    const wend_robot *robot = &stack->robot;
    const wend_state *states = trial->rows.states;
    for (uint32_t i = 0; i < trial->rows.count; i++) {
        assert_stands(scene, robot, states[i].pose);
        for (uint32_t back = 1; back <= i && back <= 10; back++)
            if (fabs(states[i].pose.z - states[i - back].pose.z) >
                robot->max_step +
                    tan(robot->max_slope) * wend_path_length(states + i - back, back + 1))
                ck_abort_msg("the path is too steep at state %u", i);
    }
}

static inline double highest_of(const struct trial *trial)
{
    double highest = -INFINITY;
    for (uint32_t i = 0; i < trial->rows.count; i++)
        highest = wend_max(highest, trial->rows.states[i].pose.z);
    return highest;
}

#endif
