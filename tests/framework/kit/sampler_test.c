#include "support/support.h"

#include <wend/kit/sampler.h>

enum { SIDE = 100, SAMPLES = 2000 };

/* Ten metres square, turned a quarter about (100, 50), and solid below local y = 1. */
static const wend_world *turned_world(void)
{
    static char image[32 + SIDE * SIDE];
    int head = sprintf(image, "P5 %d %d 255\n", SIDE, SIDE);
    memset(image + head, 255, (size_t)SIDE * (SIDE - 10));
    write_bytes("floor.pgm", image, (size_t)head + (size_t)SIDE * SIDE);
    return world_of(open_stack(
        "robot: " DISC, "{image: floor.pgm, resolution: 0.1, origin: [100, 50, 1.5707963268],"
                        " negate: 0, free_thresh: 0.1, occupied_thresh: 0.65}"));
}

START_TEST(samples_fill_the_free_part_of_a_polygon_given_in_the_map_frame)
{
    /* In the local frame this is (2, 0), (7, 0), (2, 5). */
    const wend_point corners[] = {{100, 52}, {100, 57}, {95, 52}};
    wend_sampler sampler;
    ck_assert(wend_sampler_init(&sampler, turned_world(), (wend_polygon){corners, 3}));
    wend_random random = {1};
    wend_point at, mean = {0, 0};
    for (int i = 0; i < SAMPLES; i++) {
        ck_assert(wend_sample(&sampler, (wend_ellipse){.length = INFINITY}, &random, &at));
        ck_assert(at.x >= 2 && at.y >= 1 && at.x + at.y <= 7);
        mean = (wend_point){mean.x + at.x / SAMPLES, mean.y + at.y / SAMPLES};
    }
    ck_assert_double_lt(wend_distance(mean, (wend_point){2 + 4.0 / 3, 1 + 4.0 / 3}), 0.1);
}
END_TEST

START_TEST(samples_fill_the_ellipse)
{
    /* Half-axes of 2.5 and 2. A quarter of the area lies within half of each. */
    const wend_ellipse ellipse = {{{4.1, 3.8}, {5.9, 6.2}}, 5};
    const wend_frame axes = {5, 5, 0.6, 0.8};
    wend_sampler sampler;
    ck_assert(wend_sampler_init(&sampler, turned_world(), (wend_polygon){0}));
    wend_random random = {2};
    double inner_share = 0;
    for (int i = 0; i < SAMPLES; i++) {
        wend_point at;
        ck_assert(wend_sample(&sampler, ellipse, &random, &at));
        at = wend_into(axes, at);
        ck_assert_double_le(hypot(at.x / 2.5, at.y / 2), 1);
        inner_share += (hypot(at.x / 2.5, at.y / 2) < 0.5) / (double)SAMPLES;
    }
    assert_near(inner_share, 0.25, 0.03);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, samples_fill_the_free_part_of_a_polygon_given_in_the_map_frame);
    tcase_add_test(tests, samples_fill_the_ellipse);
}
