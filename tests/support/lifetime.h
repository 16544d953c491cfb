#ifndef TESTS_LIFETIME_H
#define TESTS_LIFETIME_H

/* Has `release` called when the test ends, latest first. Returns `thing`. */
void *until_test_ends(void *thing, void (*release)(void *));
void end_test(void);

#endif
