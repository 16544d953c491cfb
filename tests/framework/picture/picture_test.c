#include "support/support.h"

#ifdef WEND_HAS_PNG
#include <png.h>

/* The red channel at a place given in shares of the width and height, from the top left. */
static int red_at(const char *path, double across, double down, double *aspect)
{
    png_image image = {.version = PNG_IMAGE_VERSION};
    ck_assert(png_image_begin_read_from_file(&image, path));
    image.format = PNG_FORMAT_RGB;
    uint8_t *pixels = wend_arena_array(test_arena(), (size_t)image.width * image.height, 3);
    ck_assert(png_image_finish_read(&image, NULL, pixels, 0, NULL));
    *aspect = (double)image.width / image.height;
    return pixels[3 *
                  ((size_t)(down * image.height) * image.width + (size_t)(across * image.width))];
}

START_TEST(a_rotated_map_is_drawn_rotated)
{
    /* 20 m by 10 m, with the quarter nearest its origin solid, turned a quarter to the left. */
    static uint8_t cells[200 * 100];
    for (size_t y = 0; y < 50; y++)
        memset(&cells[y * 200], WEND_OCCUPANCY_FULL, 100);
    write_cell_map("flat.yaml", 0.1, 200, 100, cells);
    write_file("turned.yaml", "{image: flat.yaml.pgm, resolution: 0.1, origin: [0, 0, 1.5707963]}");
    ck_assert_int_eq(run_wend("plan ackermann --map turned.yaml --start -7.5,2,90deg --goal "
                              "-7.5,18,90deg --picture a.png")
                         .exit_status,
                     0);

    double aspect = 0;
    ck_assert_int_lt(red_at("a.png", 0.75, 0.75, &aspect), 60);
    ck_assert_int_eq(red_at("a.png", 0.75, 0.25, &aspect), 255);
    ck_assert_int_lt(red_at("a.png", 0.2585, 0.3, &aspect), 128);
    assert_near(aspect, 0.5, 0.02);
}
END_TEST
#endif

START_TEST(the_search_is_drawn_only_on_request)
{
    const char *words = "plan ackermann --map demo --start 2,2,0 --goal 25.2,15.4,-90deg";
    ck_assert_int_eq(run_wend("%s --picture plain.svg", words).exit_status, 0);
    ck_assert_int_eq(run_wend("%s --picture search.SVG --show-search", words).exit_status, 0);
    ck_assert(!strstr(read_file("plain.svg"), "#00a0a8") &&
              strstr(read_file("search.SVG"), "#00a0a8"));
}
END_TEST

void add_tests(TCase *tests)
{
#ifdef WEND_HAS_PNG
    tcase_add_test(tests, a_rotated_map_is_drawn_rotated);
#endif
    tcase_add_test(tests, the_search_is_drawn_only_on_request);
}
