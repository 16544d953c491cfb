/* Reading what `wend check` prints. */
#ifndef TESTS_CHECKING_H
#define TESTS_CHECKING_H

#include "check/check.h"
#include "host/locations.h"
#include "support/support.h"

#define BROKEN FIXTURE_FOLDER "/broken/broken.so"

/* The first letter of each rule's verdict, in order: "pppppppnp". */
static inline const char *outcomes_of(struct run run)
{
    char *letters = wend_arena_array(test_arena(), strlen(run.out) + 1, 1), *to = letters;
    for (const char *end = strchr(run.out, '\n'); end && end[1] != '\n' && end[1];
         end = strchr(end + 1, '\n'))
        *to++ = end[1];
    return letters;
}

#define assert_outcomes(run, expected) \
    do { \
        ck_assert_msg(strcmp(outcomes_of(run), expected) == 0, "not %s:\n%s%s", expected, \
                      (run).out, (run).err); \
        ck_assert_int_eq((run).exit_status, strchr(expected, 'F') != NULL); \
    } while (0)

#endif
