#include "support/support.h"

#define HEAD "type octile\nheight 2\nwidth 4\nmap\n"

static const char *const GOOD_FILES[] = {
    HEAD "@..T\n.OW.\n",
    HEAD "@GST\n.OW.",
    "\xef\xbb\xbfType octile\r\nWidth\t4 \r\nHeight 2\r\nMap\r\n@..T \r\n.OW.\r\n\r\n",
};

START_TEST(the_first_row_is_y_zero_and_cells_are_a_metre)
{
    const wend_world *world = world_of(open_stack("robot: " DISC, write_file("m", GOOD_FILES[_i])));
    ck_assert(world->grid.width == 4 && world->grid.height == 2 && world->grid.resolution == 1);
    ck_assert(world->grid.origin.x == 0 && world->grid.origin.y == 0);
    for (int i = 0; i < 8; i++)
        ck_assert_int_eq(wend_is_solid(world, i % 4, i / 4), "#..#.##."[i] == '#');
}
END_TEST

static const char *const BAD_FILES[][2] = {
    {HEAD "....\n...\n", "m.map:6:1: the row has 3 cells, but the width is 4"},
    {HEAD "....\n@@@@@@@@@\n", "m.map:6:1: the row has 9 cells"},
    {HEAD "....\n..x.\n", "m.map:6:3: a cell must be one of"},
    {HEAD "....\n", "the file ends after 1 of 2 rows"},
    {HEAD "....\n....\n....\n", "m.map:7:1: there are more rows than the height of 2"},
    {"type octile\nheight 2.5\n", "m.map:2:1: \"height 2.5\" needs a whole number"},
    {"type octile\nheight 2\nmap\n", "m.map:3:1: a Moving AI map starts with"},
    {"type octile\nheight 99999\nwidth 99999\nmap\n", "99999 x 99999 cells"},
    {"....\n", "m.map:1:1: a Moving AI map starts with"},
};

START_TEST(a_bad_file_is_refused_with_its_place)
{
    wend_error error;
    const char *path = write_file("m.map", BAD_FILES[_i][0]);
    assert_status(wend_stack_load_map(open_stack("robot: " DISC, NULL), path, &error),
                  WEND_BAD_FILE, error);
    assert_contains(error.text, BAD_FILES[_i][1]);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_first_row_is_y_zero_and_cells_are_a_metre, 0,
                        WEND_COUNT(GOOD_FILES));
    tcase_add_loop_test(tests, a_bad_file_is_refused_with_its_place, 0, WEND_COUNT(BAD_FILES));
}
