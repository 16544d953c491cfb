/* A few minutes of what "scripts/faults --hours 8" does. */
#include "endurance.h"
#include "support/support.h"

START_TEST(memory_does_not_grow_steadily)
{
    struct endurance run;
    wend_error error;
    assert_ok(endure(480, &run, &error), error);
    /* So early, the buffers are still finding their size. */
    ck_assert_int_lt(count_rises(&run), READING_COUNT - 1);
    ck_assert_uint_ge(run.readings[READING_COUNT - 1].arrivals, READING_COUNT);
}
END_TEST

START_TEST(a_small_steady_leak_would_show)
{
    struct endurance run = {0};
    void *volatile lost[READING_COUNT];
    for (int i = 0; i < READING_COUNT; i++) {
        lost[i] = malloc(2048);
        run.readings[i].heap_bytes = heap_in_use();
    }
    ck_assert_int_eq(count_rises(&run), READING_COUNT - 1);
    for (int i = 0; i < READING_COUNT; i++)
        free(lost[i]);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, memory_does_not_grow_steadily);
    tcase_add_test(tests, a_small_steady_leak_would_show);
}
