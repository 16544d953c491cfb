/* What is beyond a limit is refused, in little time and memory. What is at it is taken. */
#include "host/world/sink.h"
#include "support/support.h"

#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

/* ASan reserves terabytes of addresses, so under it only the peak that was used can be checked. */
#ifdef WEND_SANITIZED
enum { MEMORY_SLACK = 3, TIME_SLACK = 10, CAN_CAP_ADDRESSES = false };
#else
enum { MEMORY_SLACK = 1, TIME_SLACK = 1, CAN_CAP_ADDRESSES = true };
#endif

static rlim_t allowed_mib;

/* Processor time, unlike the wall clock, does not depend on the machine's load. */
static void cap(rlim_t mib, rlim_t seconds)
{
    allowed_mib = mib * MEMORY_SLACK;
    ck_assert(!setrlimit(RLIMIT_CPU, &(struct rlimit){seconds * TIME_SLACK, seconds * TIME_SLACK}));
    ck_assert(!CAN_CAP_ADDRESSES || !setrlimit(RLIMIT_AS, &(struct rlimit){mib << 20, mib << 20}));
}

static void assert_refused(wend_status status, const wend_error *error, const char *complaint)
{
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    ck_assert_int_ne(status, WEND_OK);
    assert_contains(error->text, complaint);
    ck_assert_uint_le((rlim_t)usage.ru_maxrss >> 10, allowed_mib);
}

static wend_status load_map(const char *path, wend_error *error)
{
    return wend_stack_load_map(open_stack("robot: " DISC, NULL), path, error);
}

#define IMAGE "{image: a.pgm, resolution: 1, origin: [0, 0]}"

/* The file is stretched to `mib` with a hole, which takes no room on the disk. */
static const struct {
    const char *name, *text;
    off_t mib;
    const char *complaint;
} MAPS[] = {
    {"a.pgm", "P6 20000 20000 65535\n", 2400, "a.pgm: is larger than the limit of 2047 MiB"},
    {"a.pgm", "P5 30000 30000 255\n", 900, "would have 30000 x 30000 cells"},
    {"a.pgm", "P4 65001 1\n", 1, "would have 65001 x 1 cells"},
    {"a.pgm", "P4 22400 22400\n", 60, "at most 500000000 in all"},
    {"a.pgm", "P5 20000 20000 255\n", 1, "is cut short"},
    {"a.yaml", "bounds: [0, 0, 1, 1]\n", 257, "a.yaml: is larger than the limit of 256 MiB"},
    {"a.yaml", "bounds: [0, 0, 3000, 3000]", 0, "60000 x 60000 cells"},
    {"a.yaml", "bounds: [0, 0, 1e12, 1]", 0, "lies more than 1e+11 m from zero"},
    {"a.map", "type octile\nheight 60000\nwidth 60000\nmap\n", 0, "60000 x 60000 cells"},
    {"a.txt", "0 0\n1e9 1e9\n", 0, "set world.resolution"},
    {"a.pcd", "FIELDS x y z\nSIZE 1 1 1\nTYPE U U U\nPOINTS 200000001\nDATA binary\n", 0,
     "a map may hold 200000000"},
    {"a.ply",
     "ply\nformat ascii 1.0\nelement vertex 200000001\nproperty float x\nproperty float "
     "y\nproperty float z\nend_header\n",
     0, "a map may hold 200000000"},
    {"a.ply",
     "ply\nformat ascii 1.0\nelement vertex 3\nproperty float x\nproperty float y\nproperty float "
     "z\nelement face 1\nproperty list uchar int vertex_indices\nend_header\n0 0 0\n200 0 0\n0 200 "
     "0\n3 0 1 2\n",
     0, "more than 40000000 points"},
};

START_TEST(a_map_beyond_a_limit_is_refused)
{
    cap(200, 3);
    const char *path = write_file(MAPS[_i].name, MAPS[_i].text);
    ck_assert(MAPS[_i].mib == 0 || truncate(path, MAPS[_i].mib << 20) == 0);
    wend_error error;
    if (wend_has_extension(path, ".pgm"))
        path = write_file("a.yaml", IMAGE);
    assert_refused(load_map(path, &error), &error, MAPS[_i].complaint);
}
END_TEST

START_TEST(an_endless_file_is_refused)
{
    cap(200, 3);
    wend_bytes text;
    wend_error error;
    assert_refused(wend_read_short_text("/dev/zero", 1 << 20, &text, &error), &error,
                   "/dev/zero: is larger than the limit of 1 MiB");
    ck_assert_int_eq(mkfifo("pipe.yaml", 0600), 0);
    assert_refused(load_map("pipe.yaml", &error), &error, "a map must be a file");
}
END_TEST

/* The counts are set as if so much had been read already. */
START_TEST(the_host_holds_any_reader_to_the_limits)
{
    cap(600, 3);
    struct map map = {
        .data = {.shape_count = WEND_MAX_SHAPES, .cloud_count = WEND_MAX_CLOUD_POINTS}};
    struct sink sink = sink_for(&map);
    wend_map_sink *table = &sink.table;
    wend_error error;
    assert_refused(table->circle(table, (wend_point){0}, 1, &error), &error, "10000000 shapes");
    assert_refused(table->cloud(table, (double[3]){0}, 1, &error), &error, "200000000 points");
    uint8_t *cells = NULL;
    assert_ok(table->grid(table, (wend_grid){{0}, 0.05, 20000, 20000}, &cells, &error), error);
    wend_arena_free(&map.arena);
}
END_TEST

START_TEST(a_map_that_does_not_fit_in_memory_is_an_error_and_the_earlier_one_stays)
{
    cap(200, 3);
    wend_stack *stack = open_stack("robot: " DISC, OPEN_FLOOR);
    wend_error error;
    assert_status(
        wend_stack_load_map(stack, write_file("a.yaml", "bounds: [0, 0, 1000, 1000]"), &error),
        WEND_OUT_OF_MEMORY, error);
    ck_assert_int_eq(world_of(stack)->grid.width, 400);
}
END_TEST

static void repeat(FILE *file, const char *text, int count)
{
    while (count-- > 0)
        fputs(text, file);
}

/* Each of these writes YAML that holds `count` of what it is named for. */

static void write_levels(FILE *file, int count)
{
    repeat(file, "[", count);
    fputs("1", file);
    repeat(file, "]", count);
}

static void write_aliased_levels(FILE *file, int count)
{
    fputs("- &1 1\n", file);
    for (int i = 2; i <= count; i++)
        fprintf(file, "- &%d [*%d]\n", i, i - 1);
}

static void write_keys(FILE *file, int count)
{
    for (int i = 0; i < count; i++)
        fprintf(file, "k%d: 1\n", i);
}

static void write_merged_keys(FILE *file, int count)
{
    fputs("<<: {more: 1, and_more: 1}\n", file);
    write_keys(file, count - 2);
}

static void write_anchors(FILE *file, int count)
{
    repeat(file, "- &a 1\n", count);
}

static void write_aliased_values(FILE *file, int count)
{
    fputs("- &thousand [", file);
    repeat(file, "&one 1,", 999);
    fputs("]\n", file);
    repeat(file, "- *thousand\n", count / 1000);
    repeat(file, "- *one\n", count % 1000);
}

static const struct {
    void (*write)(FILE *file, int count);
    int most;
    const char *complaint;
} YAML[] = {
    {write_levels, WEND_MAX_YAML_DEPTH, "is nested more than 64 deep"},
    {write_aliased_levels, WEND_MAX_YAML_DEPTH, "is nested more than 64 deep"},
    {write_keys, WEND_MAX_YAML_KEYS, "a.yaml:1001:1: a mapping may have at most 1000 keys"},
    {write_merged_keys, WEND_MAX_YAML_KEYS, "a mapping may have at most 1000 keys"},
    {write_anchors, WEND_MAX_YAML_ANCHORS, "at most 10000 anchors"},
    {write_aliased_values, WEND_MAX_YAML_ALIASED_VALUES, "stand for more than 2000000 values"},
};

static wend_status read_yaml(void (*write)(FILE *, int), int count, wend_error *error)
{
    FILE *file = fopen("a.yaml", "w");
    write(file, count);
    fclose(file);
    const wend_node *root = NULL;
    return wend_yaml_read(test_arena(), "a.yaml", &root, error);
}

START_TEST(yaml_is_taken_up_to_each_limit_and_no_further)
{
    cap(200, 3);
    wend_error error;
    assert_ok(read_yaml(YAML[_i].write, YAML[_i].most, &error), error);
    assert_refused(read_yaml(YAML[_i].write, YAML[_i].most + 1, &error), &error,
                   YAML[_i].complaint);
}
END_TEST

static void write_values(FILE *file, int count)
{
    repeat(file, "-\n", count);
}

START_TEST(yaml_with_too_many_values_is_refused)
{
    cap(700, 10);
    wend_error error;
    assert_refused(read_yaml(write_values, WEND_MAX_YAML_VALUES, &error), &error,
                   "at most 5000000 values");
}
END_TEST

START_TEST(extends_and_settings_go_only_so_deep)
{
    cap(200, 3);
    write_file("1.yaml", "robot: " DISC);
    for (int i = 2; i <= WEND_MAX_EXTENDS_DEPTH + 1; i++)
        write_file(format("%d.yaml", i), format("extends: %d.yaml", i - 1));
    wend_stack *stack = open_stack("extends: 16.yaml", NULL), *deeper = NULL;
    wend_error error;
    assert_refused(try_stack("extends: 17.yaml", &deeper, &error), &error,
                   "more than 16 files deep");

    char *setting = (char *)format("%200001s=1", "");
    for (int i = 0; setting[i] != '='; i++)
        setting[i] = i % 2 ? '.' : 'a';
    assert_refused(config_set(&stack->config, setting, &error), &error, "nested more than 64 deep");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_map_beyond_a_limit_is_refused, 0, WEND_COUNT(MAPS));
    tcase_add_test(tests, an_endless_file_is_refused);
    tcase_add_test(tests, the_host_holds_any_reader_to_the_limits);
    if (CAN_CAP_ADDRESSES)
        tcase_add_test(tests,
                       a_map_that_does_not_fit_in_memory_is_an_error_and_the_earlier_one_stays);
    tcase_add_loop_test(tests, yaml_is_taken_up_to_each_limit_and_no_further, 0, WEND_COUNT(YAML));
    tcase_add_test(tests, yaml_with_too_many_values_is_refused);
    tcase_add_test(tests, extends_and_settings_go_only_so_deep);
}
