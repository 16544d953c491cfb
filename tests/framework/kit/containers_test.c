#include "support/support.h"

#include <wend/kit/buckets.h>
#include <wend/kit/heap.h>
#include <wend/kit/table.h>

enum { COUNT = 5000 };

START_TEST(the_heap_yields_keys_in_order_and_newest_first_among_equals)
{
    static float keys[COUNT];
    wend_heap heap = {0};
    wend_random random = {1};
    for (uint32_t i = 0; i < COUNT; i++)
        wend_heap_push(&heap, keys[i] = (float)wend_random_index(&random, 500) / 7, i);
    uint32_t last = wend_heap_pop(&heap), popped = 1;
    for (; heap.count > 0; popped++) {
        float least = wend_heap_least_key(&heap);
        uint32_t item = wend_heap_pop(&heap);
        ck_assert(least == keys[item] &&
                  (keys[item] > keys[last] || (keys[item] == keys[last] && item < last)));
        last = item;
    }
    ck_assert_uint_eq(popped, COUNT);
    wend_heap_free(&heap);
}
END_TEST

START_TEST(buckets_agree_with_the_heap_over_many_laps)
{
    wend_buckets buckets = {0};
    wend_heap heap = {0};
    wend_random random = {2};
    wend_buckets_restart(&buckets, 700);
    for (uint32_t i = 0; i < COUNT; i++) {
        uint32_t key = buckets.key + wend_random_index(&random, WEND_BUCKET_SPAN);
        wend_buckets_push(&buckets, key, i);
        wend_heap_push(&heap, (float)key, i);
        if (i > 20)
            ck_assert_uint_eq(wend_buckets_pop(&buckets), wend_heap_pop(&heap));
    }
    ck_assert_uint_gt(buckets.key, 10UL * WEND_BUCKET_SPAN);
    wend_buckets_free(&buckets);
    wend_heap_free(&heap);
}
END_TEST

START_TEST(the_table_keeps_all_as_it_grows_and_nothing_once_cleared)
{
    wend_table table = {0};
    for (uint64_t round = 0; round < 3; round++) {
        for (uint32_t i = 0; i < COUNT; i++) {
            uint32_t *entry = wend_table_entry(&table, (uint64_t)i << 20 * round);
            ck_assert_uint_eq(*entry, WEND_NO_ITEM);
            *entry = i;
        }
        for (uint32_t i = 0; i <= COUNT; i++)
            ck_assert_uint_eq(wend_table_find(&table, (uint64_t)i << 20 * round),
                              i < COUNT ? i : WEND_NO_ITEM);
        wend_table_clear(&table);
    }
    wend_table_free(&table);
}
END_TEST

START_TEST(the_generator_is_splitmix_and_its_normals_have_their_moments)
{
    wend_random random = {0};
    ck_assert_uint_eq(wend_random_bits(&random), 0xe220a8397b1dcdafU);
    double sum = 0, squares = 0;
    for (int i = 0; i < 100000; i++) {
        double value = wend_random_normal(&random, 3);
        sum += value;
        squares += value * value;
    }
    assert_near(sum / 100000, 0, 0.04);
    assert_near(sqrt(squares / 100000), 3, 0.04);
}
END_TEST

START_TEST(filling_stops_where_an_older_struct_ends)
{
    uint32_t older[] = {8, 0, 7}, newer[] = {12, 1, 2};
    WEND_FILL(older, &newer);
    ck_assert(older[0] == 8 && older[1] == 1 && older[2] == 7);
    older[1] = 3;
    wend_fill(newer, older, 8);
    ck_assert(newer[0] == 12 && newer[1] == 3 && newer[2] == 2);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, filling_stops_where_an_older_struct_ends);
    tcase_add_test(tests, the_heap_yields_keys_in_order_and_newest_first_among_equals);
    tcase_add_test(tests, buckets_agree_with_the_heap_over_many_laps);
    tcase_add_test(tests, the_table_keeps_all_as_it_grows_and_nothing_once_cleared);
    tcase_add_test(tests, the_generator_is_splitmix_and_its_normals_have_their_moments);
}
