#include "support/support.h"

#ifdef WEND_HAS_PNG
#include <png.h>
#endif

#define BYTES(literal) literal, sizeof(literal) - 1
#define PLACED "resolution: 0.5\norigin: [1, 2, 0]\n"

enum { FREE = 0, FULL = 100, UNKNOWN = 255 };

/* Every image here is 3 by 2: black, grey and white above white, white and black. */
static const uint8_t EXPECTED[] = {FREE, FREE, FULL, FULL, UNKNOWN, FREE};
static const char PGM[] = "P5 3 2 255\n\x00\xcd\xfe\xfe\xfe\x00";

static const uint8_t *cells_of(const char *keys)
{
    const char *path = write_file("maps/m.yaml", format("image: image\n" PLACED "%s", keys));
    const wend_map *map = &open_stack("robot: " DISC, path)->map->data;
    ck_assert(map->grid.width == 3 && map->grid.height == 2 && map->grid.resolution == 0.5);
    return map->occupancy;
}

static const struct {
    const char *bytes;
    size_t size;
} NETPBM[] = {
    {BYTES(PGM)},
    {BYTES("P5\n# made by hand\n3 # wide\n2\n255\n\x00\xcd\xfe\xfe\xfe\x00")},
    {BYTES("P2\r\n3 2\r\n255\r\n0 205 254 # top\r\n254 254 0")},
    {BYTES("P5 3 2 65535\n\x00\x00\xcd\xcd\xfe\xfe\xfe\xfe\xfe\xfe\x00\x00")},
    {BYTES("P3 3 2 15\n0 0 0  12 12 12  15 15 15\n15 15 14  15 15 15  3 0 0")},
};

START_TEST(every_netpbm_form_gives_the_same_map)
{
    write_bytes("maps/image", NETPBM[_i].bytes, NETPBM[_i].size);
    ck_assert_mem_eq(cells_of(""), EXPECTED, 6);
}
END_TEST

/* Palettes hold black, grey and white. */
static const struct {
    int32_t height, bits, coding;
    const char *bytes;
    size_t size;
} BITMAPS[] = {
    {2, 8, 0,
     BYTES("\2\2\0\0"
           "\0\1\2\0")},
    {-2, 8, 0,
     BYTES("\0\1\2\0"
           "\2\2\0\0")},
    {2, 4, 0,
     BYTES("\x22\0\0\0"
           "\x01\x20\0\0")},
    {2, 8, 1,
     BYTES("\2\2\1\0\0\0"
           "\0\3\0\1\2\0"
           "\0\1")},
    {2, 4, 2,
     BYTES("\2\x22\1\0\0\0"
           "\0\3\x01\x20"
           "\0\1")},
    {2, 24, 0,
     BYTES("\xff\xff\xff\xff\xff\xff\0\0\0\0\0\0"
           "\0\0\0\xcd\xcd\xcd\xff\xff\xff\0\0\0")},
    {2, 32, 0,
     BYTES("\xff\xff\xff\0\xff\xff\xff\0\0\0\0\0"
           "\0\0\0\0\xcd\xcd\xcd\0\xff\xff\xff\0")},
};

START_TEST(every_bitmap_form_gives_the_same_map)
{
    uint8_t file[128] = {'B', 'M', [10] = 66, [14] = 40, [18] = 3, [26] = 1, [58] = 205,
                         205, 205, 0,         255,       255,      255};
    for (int byte = 0; byte < 4; byte++)
        file[22 + byte] = (uint8_t)((uint32_t)BITMAPS[_i].height >> 8 * byte);
    file[28] = (uint8_t)BITMAPS[_i].bits;
    file[30] = (uint8_t)BITMAPS[_i].coding;
    memcpy(file + 66, BITMAPS[_i].bytes, BITMAPS[_i].size);
    write_bytes("maps/image", file, 66 + BITMAPS[_i].size);
    ck_assert_mem_eq(cells_of(""), EXPECTED, 6);

    wend_error error;
    write_bytes("maps/image", file, 66 + BITMAPS[_i].size - 3);
    assert_status(wend_stack_load_map(open_stack("robot: " DISC, NULL), "maps/m.yaml", &error),
                  WEND_BAD_FILE, error);
    assert_contains(error.text, "is cut short");
}
END_TEST

#ifdef WEND_HAS_PNG
static const struct {
    int type, depth, interlace;
    const char *top, *bottom;
} PNGS[] = {
    {PNG_COLOR_TYPE_GRAY, 8, 0, "\x00\xcd\xfe", "\xfe\xfe\x00"},
    {PNG_COLOR_TYPE_GRAY, 8, 1, "\x00\xcd\xfe", "\xfe\xfe\x00"},
    {PNG_COLOR_TYPE_GRAY, 16, 0, "\0\0\xcd\xcd\xfe\xfe", "\xfe\xfe\xfe\xfe\0\0"},
    {PNG_COLOR_TYPE_PALETTE, 2, 0, "\x18", "\xa0"},
    /* In these two, the unknown pixel is white, but not fully opaque. */
    {PNG_COLOR_TYPE_GRAY_ALPHA, 8, 0, "\0\xff\xff\xfe\xff\xff", "\xff\xff\xff\xff\0\xff"},
    {PNG_COLOR_TYPE_RGBA, 8, 0, "\0\0\0\xff\xff\xff\xff\x80\xff\xff\xff\xff",
     "\xff\xff\xff\xff\xff\xff\xff\xff\0\0\0\xff"},
    {PNG_COLOR_TYPE_GRAY, 1, 0, "\x60", "\xc0"},
};

START_TEST(every_png_form_gives_the_same_map)
{
    FILE *file = fopen(write_file("maps/image", ""), "wb");
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, NULL, NULL);
    png_infop info = png_create_info_struct(png);
    png_init_io(png, file);
    png_set_IHDR(png, info, 3, 2, PNGS[_i].depth, PNGS[_i].type, PNGS[_i].interlace, 0, 0);
    png_set_gAMA(png, info, 1);
    if (PNGS[_i].type == PNG_COLOR_TYPE_PALETTE)
        png_set_PLTE(png, info, (png_color[]){{0, 0, 0}, {205, 205, 205}, {255, 255, 255}}, 3);
    png_bytep rows[] = {(png_bytep)PNGS[_i].top, (png_bytep)PNGS[_i].bottom};
    png_set_rows(png, info, rows);
    png_write_png(png, info, 0, NULL);
    png_destroy_write_struct(&png, &info);
    fclose(file);

    const uint8_t without_grey[] = {FREE, FREE, FULL, FULL, FREE, FREE};
    ck_assert_mem_eq(cells_of(""), PNGS[_i].depth == 1 ? without_grey : EXPECTED, 6);

    wend_error error;
    write_bytes("maps/image", read_file("maps/image"), 60);
    assert_status(wend_stack_load_map(open_stack("robot: " DISC, NULL), "maps/m.yaml", &error),
                  WEND_BAD_FILE, error);
}
END_TEST
#endif

START_TEST(the_three_modes_and_negation_follow_ros)
{
    write_file("maps/image", "P2 3 2 255  0 51 102  153 204 255");
    const char *thresholds = "free_thresh: 0.2\noccupied_thresh: 0.8\n";
    const uint8_t trinary[] = {UNKNOWN, FREE, FREE, FULL, FULL, UNKNOWN},
                  negated[] = {UNKNOWN, FULL, FULL, FREE, FREE, UNKNOWN};
    const uint8_t scale[] = {33, 0, 0, 100, 100, 67},
                  raw[] = {UNKNOWN, UNKNOWN, UNKNOWN, 0, 51, UNKNOWN};
    ck_assert_mem_eq(cells_of(format("%smode: Trinary\nsaved_by: someone", thresholds)), trinary,
                     6);
    ck_assert_mem_eq(cells_of(format("%snegate: true", thresholds)), negated, 6);
    ck_assert_mem_eq(cells_of(format("%smode: scale", thresholds)), scale, 6);
    ck_assert_mem_eq(cells_of("mode: raw"), raw, 6);
}
END_TEST

START_TEST(unknown_grey_that_reads_as_free_gets_a_warning)
{
    write_bytes("maps/image", BYTES(PGM));
    cells_of("free_thresh: 0.196");
    ck_assert_str_eq(warnings(), "");
    ck_assert_uint_eq(cells_of("free_thresh: 0.25")[4], FREE);
    assert_contains(warnings(), "the grey that means unknown reads as free");
}
END_TEST

START_TEST(a_misspelt_key_gets_a_warning_and_a_foreign_one_does_not)
{
    write_bytes("maps/image", BYTES(PGM));
    cells_of("saved_by: someone\nmode: trinary\nmodel: 3");
    ck_assert_str_eq(warnings(), "");
    cells_of("Negate: 1");
    assert_contains(warnings(),
                    "m.yaml:4:1: the key \"Negate\" is passed over; did you mean \"negate\"?");
}
END_TEST

static const char *const BAD_MAPS[][3] = {
    {"resolution: abc\norigin: [0, 0, 0]", "",
     "m.yaml:2:13: \"resolution\" must be a number, not \"abc\""},
    {"resolution: .nan\norigin: [0, 0, 0]", "", "m.yaml:2:13: \"resolution\" must be a number"},
    {"resolution: 0\norigin: [0, 0, 0]", "", "m.yaml:2:13: \"resolution\" must be from"},
    {"resolution: 1", "", "a ROS map needs \"origin\""},
    {"resolution: 1\norigin: 5", "", "m.yaml:3:9: \"origin\" needs a list of 3 numbers"},
    {PLACED "mode: fuzzy", "", "m.yaml:4:7: \"mode\" must be trinary, scale or raw"},
    {PLACED "free_thresh: 0.9", "", "must not be above \"occupied_thresh\""},
    {PLACED, "P5 3 2 255\nabc", "m.yaml:1:8: image maps/image: is cut short"},
    {PLACED, "P5 20000 20000 255\nabc", "is cut short"},
    {PLACED, "P5 0 0 255\n", "would have 0 x 0 cells"},
    {PLACED, "P2 3 2 9  1 2 3  4 77 6", "a pixel there is no number up to 9"},
    {PLACED, "GIF89a", "is not a PGM, PNG or BMP image"},
};

START_TEST(a_bad_map_is_refused_with_file_line_and_key)
{
    write_file("maps/image", BAD_MAPS[_i][1]);
    write_file("maps/m.yaml", format("image: image\n%s", BAD_MAPS[_i][0]));
    wend_error error;
    assert_status(wend_stack_load_map(open_stack("robot: " DISC, NULL), "maps/m.yaml", &error),
                  WEND_BAD_FILE, error);
    assert_contains(error.text, BAD_MAPS[_i][2]);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_netpbm_form_gives_the_same_map, 0, WEND_COUNT(NETPBM));
    tcase_add_loop_test(tests, every_bitmap_form_gives_the_same_map, 0, WEND_COUNT(BITMAPS));
#ifdef WEND_HAS_PNG
    tcase_add_loop_test(tests, every_png_form_gives_the_same_map, 0, WEND_COUNT(PNGS));
#endif
    tcase_add_test(tests, the_three_modes_and_negation_follow_ros);
    tcase_add_test(tests, unknown_grey_that_reads_as_free_gets_a_warning);
    tcase_add_test(tests, a_misspelt_key_gets_a_warning_and_a_foreign_one_does_not);
    tcase_add_loop_test(tests, a_bad_map_is_refused_with_file_line_and_key, 0,
                        WEND_COUNT(BAD_MAPS));
}
