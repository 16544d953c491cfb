#include "support/support.h"

#include "host/world/map.h"

#define XYZ "property float x\nproperty float y\nproperty float z\n"
#define PLY_TEXT(count) "ply\nformat ascii 1.0\nelement vertex " #count "\n" XYZ
#define FACES(count) "element face " #count "\nproperty list uchar int vertex_indices\nend_header\n"
#define PCD(count, encoding) \
    "VERSION 0.7\nFIELDS x y z\nSIZE 4 4 4\nTYPE F F F\nPOINTS " #count "\nDATA " encoding "\n"
#define SAVED(comment) PLY_TEXT(2) "comment " comment "\nend_header\n1 2 3\n3 1 2\n"
#define BYTES(text) text, sizeof(text) - 1

/* 1, 2 and 3 as floats, little end first. */
#define ONE "\0\0\x80\x3f"
#define TWO "\0\0\0\x40"
#define THREE "\0\0\x40\x40"

struct sample {
    const char *name, *bytes;
    size_t size;
    const char *complaint;
};

static wend_status read_cloud(struct sample sample, struct map **map, wend_error *error)
{
    return stack_read_map(open_stack("robot: " DISC, NULL),
                          write_bytes(sample.name, sample.bytes, sample.size), 0.1, map, error);
}

static void assert_point(const struct map *map, size_t index, double x, double y, double z)
{
    const float *point = map->data.cloud + 3 * index;
    assert_near(map->data.grid.origin.x + point[0], x, 1e-5);
    assert_near(map->data.grid.origin.y + point[1], y, 1e-5);
    assert_near(point[2], z, 1e-5);
}

/* Each holds (1, 2, 3) and (3, 1, 2). */
static const struct sample GOOD[] = {
    {"m.ply", BYTES(PLY_TEXT(2) FACES(2) "1 2 3\n3 1 2\n3 0 0 0 9 9\n3 1 1 1 9 9\n")},
    {"m.ply", BYTES(SAVED("wend_grid -1 0.5 0 0.5 9 9"))},
    {"m",
     BYTES(
         "fields X Y Z\nsize 4 4 4\ntype f f f\npoints 2\ndata ASCII\n1,0;2,0;3,0\n\n3\t1\t2e0\n")},
    {"m.ply", BYTES(PLY_TEXT(3) "property uchar red\nend_header\n1 2 3 9\nnan 0 0 9\n3 1 2 9")},
    {"m.ply", BYTES("ply\r\nformat binary_little_endian 1.0\r\nelement vertex 2\r\n" XYZ
                    "end_header\r\n" ONE TWO THREE THREE ONE TWO)},
    {"m.ply", BYTES("ply\nformat binary_big_endian 1.0\nelement vertex 2\nproperty short z\n"
                    "property float x\nproperty uchar y\nend_header\n"
                    "\0\3\x3f\x80\0\0\2\0\2\x40\x40\0\0\1")},
    {"m.pcd", BYTES("# cloud\nFIELDS n x y z\nSIZE 4 4 4 4\nTYPE F F F F\nCOUNT 2 1 1 1\nWIDTH 0\n"
                    "HEIGHT 0\nPOINTS 3\nDATA ascii\n7 7 1 2 3\n7 7 -nan NaN inf\n7 7 3 1 2\n")},
    {"m.pcd", BYTES("\nFIELDS x _ y z\nSIZE 4 1 4 4\nTYPE F U F F\nCOUNT 1 2 1 1\nWIDTH 2\n"
                    "DATA binary\n" ONE "--" TWO THREE THREE "--" ONE TWO)},
    /* One literal run of LZF. */
    {"m.pcd",
     BYTES(PCD(2, "binary_compressed") "\x19\0\0\0\x18\0\0\0\x17" ONE THREE TWO ONE THREE TWO)},
};

START_TEST(every_encoding_gives_the_same_points)
{
    struct map *map = NULL;
    wend_error error;
    wend_status status = read_cloud(GOOD[_i], &map, &error);
    if (status == WEND_BAD_FILE && strstr(error.text, "built without liblzf"))
        return;
    assert_ok(status, error);
    ck_assert_uint_eq(map->data.cloud_count, 2);
    assert_point(map, 0, 1, 2, 3);
    assert_point(map, 1, 3, 1, 2);
    map_free(map);
}
END_TEST

START_TEST(utm_coordinates_keep_their_millimetres)
{
    struct map *map = NULL;
    wend_error error;
    struct sample far = {
        "m.pcd", BYTES(PCD(2, "ascii") "513748.001 5403125.002 3\n513749.123 5403126.456 4")};
    assert_ok(read_cloud(far, &map, &error), error);
    assert_point(map, 1, 513749.123, 5403126.456, 4);
    map_free(map);
}
END_TEST

START_TEST(a_face_is_sampled_in_its_plane_and_all_over)
{
    struct map *map = NULL;
    wend_error error;
    struct sample ramp = {"m.ply",
                          BYTES(PLY_TEXT(4) FACES(1) "0 0 0\n2 0 1\n2 1 1\n0 1 0\n4 0 1 2 3")};
    assert_ok(read_cloud(ramp, &map, &error), error);
    bool is_hit[20][10] = {0};
    for (size_t i = 0; i < map->data.cloud_count; i++) {
        const float *point = map->data.cloud + 3 * i;
        double x = map->data.grid.origin.x + point[0], y = map->data.grid.origin.y + point[1];
        assert_near(point[2], x / 2, 1e-5);
        is_hit[(int)wend_clamp(10 * x, 0, 19)][(int)wend_clamp(10 * y, 0, 9)] = true;
    }
    ck_assert_ptr_null(memchr(is_hit, false, sizeof is_hit));
    map_free(map);
}
END_TEST

static const struct sample BAD[] = {
    {"m.pcd", BYTES(PCD(1, "ascii") "1 2 3\n4 5 6\n"), "m.pcd:8: holds more rows than its header"},
    {"m.pcd", BYTES(PCD(2, "ascii") "0 1 2 3\n1 4 5 6\n"),
     "m.pcd:7: this row has more values than"},
    {"m.pcd", BYTES(PCD(1, "ascii") "1.5,2,3\n"), "part the values with spaces"},
    {"m.pcd", BYTES(PCD(1, "ascii") "1 2 3e99\n"), "the height 3e+99 lies more than"},
    {"m.ply",
     BYTES(
         PLY_TEXT(1) "element face 1\nproperty list uchar int corners\nend_header\n1 2 3\n3 0 0 0"),
     "its faces need the list property vertex_indices"},
    {"m.ply", BYTES(PLY_TEXT(4000000000) "end_header\n1 2 3\n"), "promises 4000000000 vertices"},
    {"m.ply", BYTES(PLY_TEXT(2) "end_header\n1.000 2.000 3.000\n4 5"), "m.ply:9: is cut short"},
    {"m.ply", BYTES(PLY_TEXT(1) "end_header\n1 two 3"), "m.ply:8: \"two\" is not a number"},
    {"m.ply", BYTES(PLY_TEXT(1) "end_header\n1 info 3"), "m.ply:8: \"info\" is not a number"},
    {"m.ply", BYTES(PLY_TEXT(-1) "end_header\n"), "m.ply:3: \"element\" needs a whole number"},
    {"m.ply", BYTES(PLY_TEXT(1)), "the header is cut short"},
    {"m.ply", BYTES(PLY_TEXT(1) "property text name\n"), "m.ply:7: \"text\" is not a type"},
    {"m.ply", BYTES(PLY_TEXT(1) FACES(1) "1 2 3\n3 0 0 5"), "a face uses vertex 5"},
    {"m.ply", BYTES(PLY_TEXT(3) FACES(1) "0 0 0\n9000 0 0\n0 9000 0\n3 0 1 2"), "is it in metres?"},
    {"m.pcd", BYTES(PCD(2, "binary") ONE TWO THREE ONE), "promises 2 points, but at most 1 fit"},
    {"m.pcd", BYTES(PCD(4000000000, "ascii") "1 2 3\n"), "promises 4000000000 points"},
    {"m.pcd", BYTES(PCD(1, "ascii") "nan nan nan\n"), "holds no finite point"},
    {"m.ply", BYTES(SAVED("wend_version 2")), "m.ply:7: this file has format version 2"},
    {"m.ply", BYTES(SAVED("wend_version one")), "m.ply:7: wend_version needs a whole number"},
    {"m.ply", BYTES(SAVED("wend_grid 0 0 0 1 9")), "m.ply:7: wend_grid comes once, with x"},
    {"m.ply", BYTES(SAVED("wend_grid 0 0 0 1 9 1e10")), "1 to 65000 cells"},
    {"m.ply", BYTES(SAVED("wend_grid 0 0 0 -1 9 9")), "m.ply:7: the resolution must be"},
    {"m.ply", BYTES(SAVED("wend_grid 0 0 0 0.5 4 9")), "m.ply:10: (3, 1) lies outside"},
    {"m.pcd", BYTES(PCD(1, "zip")), "m.pcd:6: DATA must be"},
    {"m.pcd", BYTES("VERSION 0.7\nFIELDS x y\nSIZE 4 4\nTYPE F F\nDATA ascii\n"),
     "must include x, y and z"},
    {"m.pcd", BYTES(PCD(100000000, "binary_compressed") "\1\0\0\0\0\x8c\x86\x47-"), "m.pcd: "},
};

START_TEST(a_bad_cloud_is_refused_with_its_cause)
{
    struct map *map = NULL;
    wend_error error;
    assert_status(read_cloud(BAD[_i], &map, &error), WEND_BAD_FILE, error);
    assert_contains(error.text, BAD[_i].complaint);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_encoding_gives_the_same_points, 0, WEND_COUNT(GOOD));
    tcase_add_test(tests, utm_coordinates_keep_their_millimetres);
    tcase_add_test(tests, a_face_is_sampled_in_its_plane_and_all_over);
    tcase_add_loop_test(tests, a_bad_cloud_is_refused_with_its_cause, 0, WEND_COUNT(BAD));
}
