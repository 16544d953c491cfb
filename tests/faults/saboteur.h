/* Steps between the host and a stack's real plugins, and spoils what they answer while one of the
 * scene's episodes lasts. There is one saboteur in a process, as the tables carry no context. */
#ifndef TESTS_FAULTS_SABOTEUR_H
#define TESTS_FAULTS_SABOTEUR_H

#include "host/stack.h"
#include "judge.h"

struct saboteur {
    const struct scene *scene;
    struct judge *judge;
    wend_random random;
    double now;
    uint32_t polls;                 /* by the planner, in the plan at hand */
    uint32_t injected[FAULT_COUNT]; /* answers that were really spoilt */
};

extern struct saboteur saboteur;

/* The episode of a fault that is under way, or NULL. */
const struct episode *episode_of(enum fault fault);

/* The same, for a caller that then spoils an answer, which is counted. */
const struct episode *strike(enum fault fault);

/* Shifts and turns a pose while it is to jump. */
void displace(wend_pose *pose);

/* Writes the files of the judge's scene into the current folder, and opens its stack with a
 * navigator in lockstep. `log` may be NULL. Even on failure, wend_stack_close undoes it. */
wend_status open_sabotaged(struct judge *judge, FILE *log, wend_stack **stack, wend_error *error);

void sabotage_driver(wend_stack *stack);

/* Of the simulator, once it has been placed. */
wend_simulator_truth true_state(void);

#endif
