/* A few minutes of what "scripts/faults --hours 8" does. */
#include "endurance.h"
#include "support/support.h"

START_TEST(memory_stays_flat)
{
    struct endurance run;
    wend_error error;
    assert_ok(endure(960, &run, &error), error);
    ck_assert_pstr_eq(sign_of_a_leak(&run), NULL);
    ck_assert_uint_ge(run.readings[READING_COUNT - 1].arrivals, READING_COUNT);
}
END_TEST

START_TEST(one_lost_byte_would_show)
{
    struct endurance run = {0};
    for (int i = 0; i < READING_COUNT - 1; i++)
        run.readings[i].heap = heap_in_use();
    void *volatile lost = malloc(1);
    run.readings[READING_COUNT - 1].heap = heap_in_use();
    assert_contains(sign_of_a_leak(&run), "more blocks");
    free(lost);
}
END_TEST

START_TEST(a_list_that_only_grows_would_show)
{
    struct endurance run = {0};
    void *volatile list = NULL;
    for (size_t i = 0; i < READING_COUNT; i++) {
        void *longer = realloc(list, (i + 1) << 20);
        ck_assert_ptr_nonnull(longer);
        list = longer;
        run.readings[i].heap = heap_in_use();
    }
    assert_contains(sign_of_a_leak(&run), "doubled");
    free(list);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, memory_stays_flat);
    tcase_add_test(tests, one_lost_byte_would_show);
    tcase_add_test(tests, a_list_that_only_grows_would_show);
}
