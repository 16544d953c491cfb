/* What each type of record holds. Layouts only ever grow at the end; docs/replay.md lists them. */
#ifndef HOST_RECORD_LAYOUTS_H
#define HOST_RECORD_LAYOUTS_H

#include "host/plugin/instance.h"
#include "host/record/codec.h"
#include "host/world/snapshot.h"

#include <wend/wend.h>

/* "CONF": a stack's whole tree. */
void code_node(struct codec *codec, wend_node *node);

/* "MAP ": the stack's map, the simulator's, or one that a plugin read under `name`. */
enum { MAP_OF_STACK, MAP_OF_SIMULATOR, MAP_OF_PLUGIN };
struct map_label {
    uint32_t role;
    const char *name;
};
void code_map_label(struct codec *codec, struct map_label *label);
void code_map(struct codec *codec, struct map_label *label, wend_map *map);

/* "FILE": one that a parameter names. */
struct attachment {
    const char *name;
    char *bytes;
    uint32_t size;
};
void code_attachment(struct codec *codec, struct attachment *file);

/* "WRLD": a flat world. Reading makes the snapshot, which the caller releases even on failure. */
void code_world(struct codec *codec, struct snapshot **snapshot);

/* "STOP": where a call was told to stop, by the planner's place (0) or an optimizer's (from 1). */
struct stop_record {
    uint32_t place;
    struct interruption interruption;
};
void code_stop(struct codec *codec, struct stop_record *stop);

/* "GOAL", in the map frame. */
struct goal_list {
    wend_goal *items;
    uint32_t count;
};
void code_goals(struct codec *codec, struct goal_list *goals);

/* "PATH", in the local frame. */
void code_path(struct codec *codec, wend_trajectory *path);

/* "PLAN", in the local frame. */
struct plan_record {
    wend_pose start;
    wend_twist start_velocity;
    struct goal_list goals;
    uint64_t seed;
    bool is_optimized;
    bool has_history; /* the planner may have kept something from earlier queries */
    wend_status status;
    const char *reason;
    double time_s;
    wend_trajectory path;
};
void code_plan(struct codec *codec, struct plan_record *plan);

/* "DRIV": how a drive began. Map frame. */
struct drive_record {
    bool has_start;
    wend_pose start;
    uint64_t seed;
};
void code_drive(struct codec *codec, struct drive_record *drive);

/* "MOVE": where a change of map left the robot, in the map frame. */
struct move_record {
    bool has_pose;
    wend_pose pose;
    wend_twist velocity, commanded;
};
void code_move(struct codec *codec, struct move_record *move);

/* "ODOM" and "SENS": as the driver gave them. */
void code_report(struct codec *codec, wend_status *status, wend_driver_report *report);
void code_frame(struct codec *codec, wend_sensor_frame *frame);

/* "CYCL": the end of a control cycle. Local frame. */
struct cycle_record {
    /* What befell it. */
    bool is_paused, was_stopped_hard, was_late, was_refused;

    /* What came of it. */
    double now;
    wend_pose pose;
    wend_twist velocity, command;
    double steering;
    int32_t phase;
    wend_status status;
    const char *reason;

    wend_pose true_pose; /* a simulator's; otherwise `pose` again */
};
void code_cycle(struct codec *codec, struct cycle_record *cycle);

#endif
