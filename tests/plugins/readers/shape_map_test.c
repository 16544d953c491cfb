#include "support/support.h"

START_TEST(shapes_stay_exact_in_a_local_frame)
{
    const wend_world *world = world_of(open_stack(
        "robot: " DISC "\nworld: {resolution: 0.1}",
        "bounds: [1000000000, -5, 1000000010, 5]\n"
        "obstacles: [[[1000000001, 0], [1000000002.25, 0], [1000000001, 1], [1000000001, 0]]]\n"
        "circles: [[1000000005, 2, 0.125]]"));
    ck_assert(world->grid.width == 100 && world->grid.height == 100 && world->grid.origin.x == 1e9);
    ck_assert(world->shape_count == 2 && world->shapes[0].outline.count == 3);
    ck_assert(world->shapes[0].outline.points[1].x == 2.25 &&
              world->shapes[0].outline.points[1].y == 5);
    ck_assert(world->shapes[1].centre.x == 5 && world->shapes[1].radius == 0.125);
}
END_TEST

static const char *const BAD_MAPS[][2] = {
    {"obstacles: []", "m.yaml:1:1: a shape map needs \"bounds"},
    {"bounds: [0, 0, 1]", "m.yaml:1:9: \"bounds\" needs a list of 4 numbers here, not a list of 3"},
    {"bounds: [5, 0, 1, 1]", "m.yaml:1:9: the bounds are [x0, y0, x1, y1]"},
    {OPEN_FLOOR "obstacle: []",
     "m.yaml:2:1: unknown key \"obstacle\" for a shape map; did you mean \"obstacles\"?"},
    {OPEN_FLOOR "obstacles: [[[0, 0], [1, 1]]]", "m.yaml:2:13: \"obstacles\" needs a polygon"},
    {OPEN_FLOOR "obstacles: [[[0, 0], [1, x], [2, 0]]]",
     "m.yaml:2:26: \"obstacles\" must be a number"},
    {OPEN_FLOOR "circles: [[1, 1, -1]]", "m.yaml:2:11: a circle cannot have the radius -1"},
    {OPEN_FLOOR "circles: [[1e300, 1, 1]]", "m from zero"},
    {OPEN_FLOOR "version: 2", "upgrade wend"},
};

START_TEST(a_bad_map_is_refused_with_its_place)
{
    wend_error error;
    const char *path = write_file("m.yaml", BAD_MAPS[_i][0]);
    assert_status(wend_stack_load_map(open_stack("robot: " DISC, NULL), path, &error),
                  WEND_BAD_FILE, error);
    assert_contains(error.text, BAD_MAPS[_i][1]);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, shapes_stay_exact_in_a_local_frame);
    tcase_add_loop_test(tests, a_bad_map_is_refused_with_its_place, 0, WEND_COUNT(BAD_MAPS));
}
