/* A command of the wend program: its options as data, and what it does with them. */
#ifndef CLI_COMMAND_H
#define CLI_COMMAND_H

#include "host/runtime.h"

#include <wend/kit/memory.h>
#include <wend/wend.h>

enum { EXIT_DONE = 0, EXIT_NOT_REACHED = 1, EXIT_BAD_INPUT = 2 };

enum {
    OPTION_REQUIRED = 1 << 0,
    OPTION_REPEATS = 1 << 1,
    OPTION_TAKES_MORE_POSES = 1 << 2 /* after its value, as in --goal 1,2 3,4 */
};

struct option {
    const char *name;  /* with its dashes */
    const char *value; /* what the help calls it; NULL for a switch */
    const char *help;
    unsigned flags;
};

/* A command line that has passed its command's table. */
struct arguments {
    wend_arena arena;                /* lasts as long as the command runs */
    const char *operand, **operands; /* the first, and all of them */
    uint32_t operand_count;
    struct given {
        const struct option *option;
        const char *value;
    } * given;
    size_t count;
};

struct command {
    const char *name;
    const char *operand; /* as in the help: "ONE", "ONE TWO", "[OPTIONAL]", "MANY...", or NULL */
    const char *summary, *details;
    const struct option *options; /* ends with a NULL name */
    const char *examples;

    /* Prints its results. A failure's sentence is printed for it, and sets the exit status. */
    wend_status (*run)(struct arguments *arguments, wend_error *error);
};

extern const struct command PLAN_COMMAND, DRIVE_COMMAND, SERVE_COMMAND, COMPARE_COMMAND,
    REPORT_COMMAND, REPLAY_COMMAND, MAP_COMMAND, LOCALIZE_COMMAND, PRIMITIVES_COMMAND,
    PLUGINS_COMMAND, DESCRIBE_COMMAND, CHECK_COMMAND, NEW_COMMAND;

wend_status arguments_parse(const struct command *command, int count, char **words,
                            struct arguments *arguments, wend_error *error);
void command_print_help(const struct command *command, FILE *stream);

/* The value of an option, "" for a switch, or NULL if it was not given. */
const char *argument(const struct arguments *arguments, const char *name);

/* All the values of an option that repeats, in order. */
wend_status argument_list(struct arguments *arguments, const char *name, const char ***values,
                          uint32_t *count, wend_error *error);

/* Leaves `*value` alone if the option was not given. */
wend_status argument_integer(const struct arguments *arguments, const char *name, uint32_t least,
                             uint32_t most, uint32_t *value, wend_error *error);

/* A pose in any of its written forms, as a goal without tolerances. */
wend_status parse_pose(struct arguments *arguments, const char *name, const char *text,
                       wend_goal *goal, wend_error *error);

/* Opens a stack with the --planner and --set options applied. With no name, it is a point robot and
 * nothing else. */
wend_status open_stack_as_told(struct arguments *arguments, const char *name, wend_stack **stack,
                               wend_error *error);

/* A copy without control characters: words from a file or a library must not be able to steer the
 * terminal, or fake a line. */
wend_error terminal_safe(const char *text);

/* One line to stderr. */
void terminal_print(const char *label, const char *text);

/* Warnings and errors to stderr, each only once. */
struct logger terminal_logger(void);

/* The same, and what the stack is doing too. */
struct logger verbose_terminal_logger(void);

#endif
