/* Every text format, saved in every ordinary way, reads as the clean file does. */
#include "bench/resolved.h"
#include "bench/suite.h"
#include "host/record/layouts.h"
#include "support/support.h"

#include <ctype.h>

#define FOLDER "Mina kartor/v\xc3\xa5ning 2/"
#define XYZ "property float x\nproperty float y\nproperty float z\n"

/* Each of these reads a file, and gives all that it holds as text. */

static const char *read_map(const char *path)
{
    struct map *map = NULL;
    wend_error error;
    assert_ok(stack_read_map(open_stack("robot: " DISC, NULL), path, 0.5, &map, &error), error);
    struct codec codec = {0};
    code_map(&codec, &(struct map_label){.name = ""}, &map->data);
    const char *digest = format("%zu bytes: %x", codec.at, checksum(codec.bytes, codec.at));
    free(codec.bytes);
    map_free(map);
    return digest;
}

static const char *read_image(const char *path)
{
    return read_map(
        write_file("m.yaml", format("{image: '%s', resolution: 1, origin: [0, 0]}", path)));
}

static const char *describe_stack(const char *yaml)
{
    FILE *stream = fopen("resolved", "w");
    resolved_write_stack(stream, open_stack(yaml, NULL));
    fclose(stream);
    return read_file("resolved");
}

static const char *read_stack(const char *path)
{
    return describe_stack(format("extends: %s", path));
}

static const char *read_robot(const char *path)
{
    return describe_stack(format("robot: %s", path));
}

static const char *read_suite(const char *path)
{
    struct suite suite = {0};
    wend_error error;
    assert_ok(suite_read(&suite, path, &error), error);
    const char *text = format("%d %g", suite.task, suite.time_limit);
    for (const struct suite_case *at = suite.cases; at < suite.cases + suite.case_count; at++)
        text = format("%s; %s on %s: %g %g to %g %g %g, %g", text, at->id, basename(at->map),
                      at->start.x, at->start.y, at->goal.pose.x, at->goal.pose.y, at->goal.pose.yaw,
                      at->reference_length);
    wend_arena_free(&suite.arena);
    return text;
}

static const char *output_of(struct run run)
{
    ck_assert_msg(run.exit_status == 0, "%s", run.err);
    return run.out;
}

static const char *read_primitives(const char *path)
{
    return output_of(run_wend(
        "primitives holonomic --planner ara_star --set 'planner.primitive_file=%s'", path));
}

static const char *read_log(const char *path)
{
    write_file("lab.yaml", format("robot: " DISC "\ndriver: {plugin: carmen_log, file: %s}", path));
    output_of(run_wend("localize lab.yaml --build-map built.yaml"));
    return read_map("built.yaml");
}

static const struct {
    const char *(*read)(const char *path);
    const char *name;
    bool has_comments;
    const char *text;
} FORMATS[] = {
    {read_stack, "a.yaml", true,
     "robot: car\nlayers:\n  - static\nplanner: {plugin: hybrid_astar, cusp_cost: 2}\n"},
    {read_robot, "a.yaml", true, "drive: holonomic\nradius: 0.25\nmax_speed: 1.5\n"},
    {read_suite, "a.yaml", true,
     "robot: car\nmap: demo\ncases:\n  - {id: a, start: [1, 2], goal: [3, 4, 90deg]}\n"},
    {read_suite, "a.scen", true, "version 1\n0\tm.map\t5\t3\t0\t1\t4\t2\t9.5\n"},
    {read_map, "a.yaml", true,
     "image: images/greys.pgm\nresolution: 0.05\norigin: [1, 2, 0.5]\nnegate: 1\n"},
    {read_image, "a.pgm", false, "P2\n3 1\n255\n0 205 254\n"},
    {read_map, "a.yaml", true, "bounds: [0, 0, 4, 3]\ncircles:\n  - [1, 1, 0.5]\n"},
    {read_map, "a.yaml", true, "- [[0, 0], [1, 0], [1, 1.5]]\n- [[2, 0], [3, 0], [3, 1]]\n"},
    {read_map, "a.csv", true, "x, y\n1.5, -2\n3, 4.25\n"},
    {read_map, "a.map", false, "type octile\nheight 2\nwidth 3\nmap\n.@.\nT..\n"},
    {read_map, "a.pcd", true,
     "FIELDS x y z\nSIZE 4 4 4\nTYPE F F F\nPOINTS 2\nDATA ascii\n1 2 3\n4 5 6.5\n"},
    {read_map, "a.ply", false,
     "ply\nformat ascii 1.0\nelement vertex 2\n" XYZ "end_header\n1 2 3\n4 5 6.5\n"},
    {read_primitives, "a.mprim", false,
     "resolution_m: 0.05\nnumberofangles: 1\ntotalnumberofprimitives: 1\nprimID: 0\nstartangle_c: "
     "0\nendpose_c: 2 0 0\nadditionalactioncostmult: 1\nintermediateposes: 2\n0 0 0\n0.1 0 0\n"},
    {read_log, "a.clf", true,
     "FLASER 3 1 2 3 0 0 0 0 0 0 100 host 0\nFLASER 3 1 2 3 1 0 0 1 0 0 101 host 1\n"},
};

static const struct saving {
    const char *what;
    const char *start, *line_end, *space, *end; /* NULL leaves it as it is */
    enum { PLAIN, LITTLE_UTF16, BIG_UTF16 } units;
    bool needs_comments, drops_last_line_end;
} SAVINGS[] = {
    {"a byte-order mark", .start = "\xef\xbb\xbf", .line_end = "\r\n"},
    {"UTF-16", .start = "\xff\xfe", .line_end = "\r\n", .units = LITTLE_UTF16},
    {"big-endian UTF-16", .start = "\xfe\xff", .units = BIG_UTF16},
    {"UTF-16 without a mark", .units = LITTLE_UTF16},
    {"old Macintosh line ends", .line_end = "\r"},
    {"blank lines and trailing blanks", .line_end = "  \n\n"},
    {"no last line end", .drops_last_line_end = true},
    {"a DOS end of file", .line_end = "\r\n", .end = "\x1a"},
    {"no-break spaces", .space = "\xc2\xa0"},
    {"a comment in Windows-1252",
     .start = "# Halle S\xfc"
              "d\n",
     .needs_comments = true},
};

static const char *save(const char *path, const char *text, const struct saving *saving)
{
    FILE *file = fopen(write_file(path, ""), "wb");
    fputs(saving->start ? saving->start : "", file);
    for (const char *at = text; at[saving->drops_last_line_end]; at++) {
        const char *other = *at == '\n' ? saving->line_end : *at == ' ' ? saving->space : NULL;
        for (const char *put = other ? other : format("%c", *at); *put; put++) {
            if (saving->units == BIG_UTF16)
                fputc(0, file);
            fputc(*put, file);
            if (saving->units == LITTLE_UTF16)
                fputc(0, file);
        }
    }
    fputs(saving->end ? saving->end : "", file);
    fclose(file);
    return path;
}

static const char *in_capitals(const char *text)
{
    char *capitals = (char *)format("%s", text);
    for (char *at = capitals; *at; at++)
        *at = (char)toupper(*at);
    return capitals;
}

static void write_images(void)
{
    write_file("images/greys.pgm", "P2 3 1 255 0 205 254");
    write_file(FOLDER "images/greys.pgm", read_file("images/greys.pgm"));
}

START_TEST(every_way_to_save_a_file_reads_the_same)
{
    write_images();
    const char *clean = FORMATS[_i].read(write_file(FORMATS[_i].name, FORMATS[_i].text));
    const char *path = format(FOLDER "%s", in_capitals(FORMATS[_i].name));
    for (const struct saving *at = SAVINGS; at < SAVINGS + WEND_COUNT(SAVINGS); at++)
        if (FORMATS[_i].has_comments || !at->needs_comments)
            ck_assert_msg(strcmp(FORMATS[_i].read(save(path, FORMATS[_i].text, at)), clean) == 0,
                          "%s reads otherwise with %s", path, at->what);
}
END_TEST

START_TEST(a_windows_path_an_exponent_and_an_anchor_read_the_same)
{
    write_images();
    const char *clean = read_map(
        write_file("a.yaml", "{image: images/greys.pgm, resolution: 0.05, origin: [-1, -1]}"));
    write_file(FOLDER "a.yml", "image: images\\greys.pgm\nresolution: 5e-2\nmode: TRINARY\n"
                               "origin: [&both \xe2\x88\x92"
                               "1, *both]");
    ck_assert_str_eq(read_map(FOLDER "a.yml"), clean);
}
END_TEST

/* As after a checkout on Windows. */
START_TEST(results_with_other_line_ends_give_the_same_report)
{
    output_of(run_wend("compare demo-plan --planner hybrid_astar --seeds 1 --out first"));
    save("second/run.json", read_file("first/run.json"), &SAVINGS[0]);
    save("second/results.jsonl", format("%s\n", read_file("first/results.jsonl")), &SAVINGS[0]);
    output_of(run_wend("report first --out one"));
    output_of(run_wend("report second --out other"));
    ck_assert(strcmp(read_file("one/report.html"), read_file("other/report.html")) == 0);
}
END_TEST

#define BYTES(literal) literal, sizeof(literal) - 1

static const struct {
    const char *name, *bytes;
    size_t size;
    const char *complaint;
} MISTAKES[] = {
    {"a.yaml", BYTES("\xef\xbb\xbf\r\n"), "a.yaml: is empty"},
    {"a.csv", BYTES("PK\3\4\0\0"), "a.csv: is not text; it is a workbook"},
    {"a.map", BYTES("\x1f\x8b\x08\0"), "a.map: is not text; it is compressed"},
    {"a.yaml",
     BYTES("image: s\xfc"
           "d.pgm"),
     "a.yaml:1:8: this has letters of an unknown code page"},
};

START_TEST(a_file_that_cannot_be_understood_gets_its_cause)
{
    wend_error error;
    write_bytes(MISTAKES[_i].name, MISTAKES[_i].bytes, MISTAKES[_i].size);
    assert_status(wend_stack_load_map(open_stack("robot: " DISC, NULL), MISTAKES[_i].name, &error),
                  WEND_BAD_FILE, error);
    assert_contains(error.text, MISTAKES[_i].complaint);
}
END_TEST

START_TEST(a_map_that_needs_coarser_cells_is_shown_with_them)
{
    FILE *file = fopen("sparse.pcd", "w");
    fputs("FIELDS x y z\nSIZE 4 4 4\nTYPE F F F\nPOINTS 1600\nDATA ascii\n", file);
    for (int i = 0; i < 1600; i++)
        fprintf(file, "%g %g 0\n", 0.3 * (i % 40), 0.3 * floor(i / 40.0));
    fclose(file);
    struct run run = run_wend("map sparse.pcd");
    assert_contains(output_of(run), "points:    1600");
    assert_contains(run.err, "use it with world.resolution=0.");
    ck_assert_int_eq(run_wend("map sparse.pcd --set world.resolution=0.05").exit_status, 2);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_way_to_save_a_file_reads_the_same, 0, WEND_COUNT(FORMATS));
    tcase_add_test(tests, a_windows_path_an_exponent_and_an_anchor_read_the_same);
    tcase_add_test(tests, results_with_other_line_ends_give_the_same_report);
    tcase_add_loop_test(tests, a_file_that_cannot_be_understood_gets_its_cause, 0,
                        WEND_COUNT(MISTAKES));
    tcase_add_test(tests, a_map_that_needs_coarser_cells_is_shown_with_them);
}
