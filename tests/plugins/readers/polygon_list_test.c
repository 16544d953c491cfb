#include "support/support.h"

#define TRIANGLE "[[1, 2], [4, 2], [1, 6]]"
#define SQUARE "[[-3, 0], [-2, 0], [-2, 1], [-3, 1], [-3, 0]]"
#define PARAMETER "/**:\n  ros__parameters:\n    obstacles: "

static const char *const GOOD_FILES[] = {
    PARAMETER "\n      \"[" TRIANGLE ",\n      " SQUARE "]\"",
    PARAMETER "[" TRIANGLE ", " SQUARE "]\n    rate: 10\n",
    "[" TRIANGLE ", " SQUARE "]",
    "# hall 2\n---\n- - [1, 2]\n  - [4, 2]\n  - [1, 6]\n- " SQUARE,
};

START_TEST(polygons_stay_exact_with_free_space_round_them)
{
    const wend_world *world =
        world_of(open_stack("robot: " DISC, write_file("m.yaml", GOOD_FILES[_i])));
    ck_assert(world->shape_count == 2 && world->shapes[1].outline.count == 4);
    ck_assert(world->grid.origin.x == -5 && world->grid.origin.y == -2);
    wend_point top = world->shapes[0].outline.points[2];
    ck_assert(top.x - 5 == 1 && top.y - 2 == 6);
}
END_TEST

static const char *const BAD_FILES[][2] = {
    {PARAMETER "\"[" TRIANGLE ", [[0, 0], [1, 1]]]\"", "three different [x, y] (polygon 2 of 2)"},
    {PARAMETER "\"[[[0, 0], [1, x], [2, 0]]]\"", "m.yaml:3:16: \"obstacles\" must be a number"},
    {PARAMETER "\"[[[0, 0], [1, 1]\"", "m.yaml:3:16: "},
    {PARAMETER "[]", "m.yaml:3:16: \"obstacles\" must list at least one polygon"},
    {PARAMETER "[]\nother:\n  obstacles: []", "m.yaml:5:3: \"obstacles\" is on line 3 too"},
    {"- " TRIANGLE "\n- [[0, 0], [1, 1, 1], [2, 0]]", "m.yaml:2:12: "},
};

START_TEST(a_bad_file_is_refused_with_its_place)
{
    wend_error error;
    const char *path = write_file("m.yaml", BAD_FILES[_i][0]);
    assert_status(wend_stack_load_map(open_stack("robot: " DISC, NULL), path, &error),
                  WEND_BAD_FILE, error);
    assert_contains(error.text, BAD_FILES[_i][1]);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, polygons_stay_exact_with_free_space_round_them, 0,
                        WEND_COUNT(GOOD_FILES));
    tcase_add_loop_test(tests, a_bad_file_is_refused_with_its_place, 0, WEND_COUNT(BAD_FILES));
}
