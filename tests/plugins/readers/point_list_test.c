#include "support/support.h"

static const char *const GOOD_FILES[] = {
    "1.5 -2\n3 4.25\n",
    "# scan 7\n\n  1.5\t-2  # the post\n% more\n// and more\n+3   425e-2",
    "\xef\xbb\xbfx,y\r\n1.5,-2\r\n3, 4.25,\r\n,,\r\n",
    "sep=;\nObstacles of hall 2;\n\"X (m)\";\"Y (m)\"\n1,5;-2\n3;4,25\n",
    "1,5\t-2\n3 4,25\n",
    "\"1,5\",\"\xe2\x88\x92"
    "2\"\n3\xc2\xa0"
    "4,25\n",
    "note,x,y\n\"by the\n\"\"door\"\"\",1.5,-2\n5\" pipe #3,3,4.25\n",
    "id,y,x,note\n1,-2,1.5,\"a, b\"\n2,4.25,3,\n",
    "id,x,y,note\n1,1.5,-2,rack 1 2\n2,3,4.25,rack #3; low\n",
    "name\tx\ty\nthe post\t1.5\t-2\n\t3\t4.25\n",
    "east north\n1.5 -2\n3 4.25\n",
};

START_TEST(every_way_to_save_two_points_gives_the_same_two)
{
    const wend_point expected[] = {{1.5, -2}, {3, 4.25}};
    const wend_world *world = world_of(open_stack("robot: " DISC, write_file("m", GOOD_FILES[_i])));
    ck_assert_uint_eq(world->shape_count, 2);
    for (int i = 0; i < 2; i++) {
        wend_point at = wend_out_of(wend_frame_of(world->grid.origin), world->shapes[i].centre);
        ck_assert(wend_distance(at, expected[i]) < 1e-12 && world->shapes[i].radius == 0);
    }
}
END_TEST

static const char *const BAD_FILES[][2] = {
    {"1 2\n\n3 four\n", "m.txt:3:1: y must be a number, not \"four\""},
    {"1 2\nnan 4\n", "m.txt:2:1: x must be a number, not \"nan\""},
    {"1,2\n#DIV/0!,4\n", "m.txt:2:1: x must be a number, not \"#DIV/0!\""},
    {"l.5 2\n3 4\n", "m.txt:1:1: x must be a number, not \"l.5\""},
    {"1 2\n3\n", "m.txt:2:1: a point is two numbers, not 1"},
    {"1,5,2,5\n", "m.txt:1:1: a point is two numbers, not 4"},
    {"1.234,5;2\n", "m.txt:1:1: x must be a number, not \"1.234,5\""},
    {"x,y\n1,5,2,5\n", "m.txt:2:1: the header has 2 columns, and this row 4"},
    {"x y z\n1 2 3\n", "m.txt:2:1: the points have a z"},
    {"x_mm,y_mm\n1500,2000\n", "m.txt:1:1: a point list is in metres, not \"x_mm\""},
    {"lat,lon\n59.3,18.1\n", "m.txt:1:1: a point list is in metres, not \"lat\""},
    {"1 2\n1e300 2\n", "m.txt:2:1: (1e+300, 2) lies more than"},
    {"4.5\t1\n1,200\t2\n", "m.txt:2:1: \"1,200\" has a \",\", where earlier numbers have a \".\""},
    {"id,x,y\n\"a\nb\",1,2\nTotal,1,2\n", "m.txt:4:1: the row \"Total\" is no obstacle"},
    {"# nothing\n", "m.txt: holds no line \"x y\""},
};

START_TEST(a_bad_file_is_refused_with_its_place)
{
    wend_error error;
    const char *path = write_file("m.txt", BAD_FILES[_i][0]);
    assert_status(wend_stack_load_map(open_stack("robot: " DISC, NULL), path, &error),
                  WEND_BAD_FILE, error);
    assert_contains(error.text, BAD_FILES[_i][1]);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_way_to_save_two_points_gives_the_same_two, 0,
                        WEND_COUNT(GOOD_FILES));
    tcase_add_loop_test(tests, a_bad_file_is_refused_with_its_place, 0, WEND_COUNT(BAD_FILES));
}
