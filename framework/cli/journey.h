/* What `plan` and `drive` share: a stack on a map, a start, goals, and telling the outcome. */
#ifndef CLI_JOURNEY_H
#define CLI_JOURNEY_H

#include "bench/trial.h"
#include "cli/command.h"

#define JOURNEY_OPTIONS \
    {"--planner", "NAME", "use this planner instead of the stack's", 0}, \
        {"--set", "KEY=VALUE", "change a key of the stack, such as robot.max_speed=2", \
         OPTION_REPEATS}, \
        {"--seed", "N", "for whatever is random; 0 if left out", 0}, \
        {"--json", NULL, "print the result as one line of JSON", 0}, \
    { \
        "--picture", "FILE", "draw map, path and footprints, as .svg or .png", 0 \
    }

#define JOURNEY_DETAILS \
    "STACK is a YAML file or a shipped stack's name, and MAP likewise. A POSE is x,y or x,y,yaw " \
    "or\n" \
    "x=1,y=2,yaw=90deg. A goal without a yaw may be reached in any heading."

struct journey {
    struct arguments *arguments;
    wend_stack *stack;
    struct trial_query query;
    struct trial trial;
    struct sketch sketch; /* for the picture */
};

/* Sets a journey up, has `make` fill in its trial, and prints and draws the outcome. `describe`
 * prints a successful one in words. */
wend_status journey_run(struct arguments *arguments,
                        wend_status (*make)(struct journey *, wend_error *),
                        void (*describe)(const struct trial *), wend_error *error);

#endif
