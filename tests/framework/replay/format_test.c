/* The file format. The files made here follow docs/replay.md byte by byte, and owe nothing to the
 * product's writer, so they stand for those of version 1 that users keep. */
#include "replaying.h"

enum { SCALAR = 1, LIST = 2, MAPPING = 3 };

static char made[8192];
static size_t made_size, record_start;

static void put(uint64_t value, int bytes)
{
    for (int i = 0; i < bytes; i++)
        made[made_size++] = (char)(value >> 8 * i);
}

static void put_reals(size_t count, const double *values)
{
    for (size_t i = 0; i < count; i++) {
        uint64_t bits = 0;
        memcpy(&bits, &values[i], sizeof bits);
        put(bits, 8);
    }
}

#define PUT_REALS(count, ...) put_reals(count, (double[count]){__VA_ARGS__})

static void put_letters(const char *letters)
{
    while (*letters)
        made[made_size++] = *letters++;
}

static void put_text(const char *text)
{
    put(strlen(text), 4);
    put_letters(text);
}

static void begin(const char *type)
{
    record_start = made_size;
    put_letters(type);
    made_size += 12;
}

static void end(void)
{
    const uint8_t *head = (uint8_t *)made + record_start;
    size_t size = made_size - record_start - 16;
    made_size = record_start + 4;
    put(size, 4);
    put(checksum(head + 16, size), 4);
    put(checksum(head, 12), 4);
    made_size += size;
}

static void put_node(uint32_t kind, const char *key, const char *text, uint32_t count)
{
    put(kind, 4);
    put_text(key);
    put_text(text);
    put_text("");
    put(0, 8);
    put(count, 4);
}

/* A disc and a planner, after `more` items that the caller puts. */
static void begin_file(uint32_t more)
{
    made_size = 0;
    put_letters("\x89WEND\r\n\x1a");
    put(1, 4);
    begin("CONF");
    put_node(MAPPING, "", "", 1 + more);
    put_node(MAPPING, "robot", "", 2);
    put_node(SCALAR, "drive", "holonomic", 0);
    put_node(SCALAR, "radius", "0.1", 0);
}

static void put_plugin(const char *key, const char *name)
{
    put_node(MAPPING, key, "", 1);
    put_node(SCALAR, "plugin", name, 0);
}

/* Four by three cells of a metre, of which the last is solid. */
static void put_map(void)
{
    begin("MAP ");
    put(0, 4);
    put_text("");
    PUT_REALS(5, 0, 0, 0, 0, 1);
    put(4, 4);
    put(3, 4);
    put(true, 1);
    put(2 * 11 + 1, 4);
    put(0, 1);
    put(2, 4);
    put(100, 1);
    put(0, 8);
    end();
}

static const char *finish_plan(void)
{
    end();
    put_map();
    begin("NEW!");
    put_text("a record from the future");
    end();
    begin("PLAN");
    PUT_REALS(7, 0.5, 0.5);
    put(1, 4);
    PUT_REALS(7, 3.5, 2.5, 0, 0, 0.1, 0.1);
    put(0, 8);
    put(42, 8);
    put(true, 1);
    put(false, 1);
    put(WEND_GOAL_BLOCKED, 4);
    put_text("as it was told\033[2J");
    PUT_REALS(1, 0.25);
    put(0, 8);
    put_text("a field from the future");
    end();
    return write_bytes("made.wend", made, made_size);
}

static const char *plain_plan(void)
{
    begin_file(1);
    put_plugin("planner", "grid_astar");
    return finish_plan();
}

START_TEST(the_checksum_is_crc_32)
{
    ck_assert_uint_eq(checksum((const uint8_t *)"123456789", 9), 0xcbf43926);
}
END_TEST

START_TEST(a_plan_of_version_1_is_read_and_what_is_new_is_skipped)
{
    assert_reproduced(plain_plan());
    assert_wend(0, "recorded: goal_blocked: as it was told?[2J; it took 250.00 ms",
                "replay made.wend");
}
END_TEST

START_TEST(a_drive_of_version_1_is_read)
{
    begin_file(2);
    put_plugin("planner", "grid_astar");
    put_plugin("controller", "pure_pursuit");
    end();
    put_map();
    begin("DRIV");
    put(true, 1);
    PUT_REALS(4, 1, 1);
    put(0, 8);
    end();
    for (int i = 0; i < 3; i++) {
        begin("ODOM");
        put(WEND_OK, 4);
        put(WEND_REPORT_ODOMETRY, 4);
        put(WEND_HEALTH_OK, 4);
        PUT_REALS(15, i, i, 0.25 * i);
        end();
        begin("CYCL");
        put(0, 4);
        PUT_REALS(12, i, 1 + 0.25 * i, 1);
        put(WEND_IDLE, 4);
        put(WEND_OK, 4);
        put_text("");
        PUT_REALS(4, 1 + 0.25 * i, 1);
        end();
    }
    assert_wend(0, "exactly, in all 3 cycles", "replay %s", write_bytes("a.wend", made, made_size));
}
END_TEST

START_TEST(other_files_and_later_versions_are_refused)
{
    assert_wend(2, "cannot be read", "replay missing.wend");
    assert_wend(2, "not a file", "replay .");
    assert_wend(2, "too short", "replay %s", write_file("a.wend", ""));
    assert_wend(2, "not a Wend recording", "replay %s", write_file("a.wend", OPEN_FLOOR));
    wend_bytes file = bytes_of(plain_plan());
    file.data[8] = 2;
    assert_wend(2, "of version 2", "replay %s", forge(file));
}
END_TEST

START_TEST(a_changed_byte_is_told_from_a_cut)
{
    run_wend(SHORT_DRIVE "--record a.wend");
    wend_bytes file = bytes_of("a.wend");
    size_t last_cycle = last_record(file, "CYCL");
    for (size_t at = last_cycle; at < file.size; at += at < last_cycle + 16 ? 1 : 7) {
        file.data[at] ^= 0x40;
        assert_wend(2, "is corrupt: the record at byte", "replay %s",
                    write_bytes("b.wend", file.data, file.size));
        file.data[at] ^= 0x40;
    }
}
END_TEST

START_TEST(a_drive_that_is_cut_anywhere_opens_up_to_its_last_whole_record)
{
    run_wend(SHORT_DRIVE "--record a.wend");
    wend_bytes file = bytes_of("a.wend");
    size_t at = 12;
    for (int cycles = 0; (cycles += memcmp(file.data + at, "CYCL", 4) == 0) < 9;)
        at += record_size(file, at);
    const size_t size = record_size(file, at), kept[] = {0, 1, 15, 16, 17, size - 1, size};
    for (size_t i = 0; i < WEND_COUNT(kept); i++)
        assert_wend(0, kept[i] == size ? "all 9 cycles" : "all 8 cycles", "replay %s",
                    write_bytes("b.wend", file.data, at + kept[i]));
    assert_wend(2, "is cut short before", "replay %s", write_bytes("b.wend", file.data, 500));

    memset(file.data + at + 20, 0, file.size - at - 20);
    assert_wend(0, "all 8 cycles", "replay %s", write_bytes("b.wend", file.data, file.size));
}
END_TEST

START_TEST(a_count_that_outruns_its_record_is_refused)
{
    wend_bytes file = bytes_of(plain_plan());
    memset(file.data + last_record(file, "PLAN") + 16 + 56, 0xff, 4);
    assert_wend(2, "the \"PLAN\" record at byte", "replay %s", forge(file));
}
END_TEST

START_TEST(nonsense_with_good_checksums_never_crashes)
{
    run_wend(_i ? SHORT_DRIVE "--time-limit 1 --set 'driver.lidar={beams: 4}' --record a.wend"
                : "plan ackermann --map demo --start 2,2,0 --goal 3,2,0 --dump a.wend");
    wend_random random = {1};
    for (int round = 0; round < 40; round++) {
        wend_bytes file = bytes_of("a.wend");
        size_t chosen = 0;
        for (size_t at = 12, seen = 0; at < file.size && seen < 12; at += record_size(file, at))
            if (record_size(file, at) > 16 && wend_random_index(&random, (uint32_t)++seen) == 0)
                chosen = at;
        size_t offset = wend_random_index(&random, (uint32_t)record_size(file, chosen) - 16);
        file.data[chosen + 16 + offset] = (char)wend_random_index(&random, 256);
        struct run run = run_wend("replay %s %s", forge(file), _i ? "--report a.html" : "");
        ck_assert_msg(run.exit_status <= 2 && !strstr(run.err, "Sanitizer") &&
                          !strstr(run.err, "runtime error"),
                      "round %d: %.500s", round, run.err);
    }
}
END_TEST

START_TEST(a_library_that_the_file_names_is_not_loaded)
{
    const char *library = FIXTURE_FOLDER "/rogues.so";
    begin_file(2);
    if (_i == 0) {
        put_plugin("planner", library);
    } else if (_i == 1) {
        put_node(SCALAR, "planner", "rogues.so", 0);
    } else if (_i == 2) {
        put_node(LIST, "optimizers", "", 1);
        put_plugin("", library);
    } else if (_i == 3) {
        put_node(LIST, "optimizers", "", 1);
        put_node(SCALAR, "", library, 0);
    } else {
        put_node(SCALAR, "robot", "other.yaml", 0);
    }
    put_plugin("planner", "grid_astar");
    assert_wend(2, "names a file to load", "replay %s --set tolerance.position=1", finish_plan());
}
END_TEST

START_TEST(plugins_are_found_by_name_and_only_where_the_user_looks)
{
    write_file("stack.yaml", "extends: ackermann\nplugin_path: [" FIXTURE_FOLDER "]\n"
                             "planner: " FIXTURE_FOLDER "/rogues.so");
    run_wend("plan stack.yaml --map demo --start 2,2,0 --goal 4,2,0 --dump a.wend");
    assert_reproduced("a.wend");
    unsetenv("WEND_PLUGIN_PATH");
    assert_wend(2, "no planner is called \"rogue\"", "replay a.wend");
    assert_wend(0, "replayed: path", "replay a.wend --planner " FIXTURE_FOLDER "/rogues.so");
}
END_TEST

START_TEST(no_other_file_is_read_or_written_at_its_word)
{
    write_cell_map("mask.yaml", 1, 1, 1, (uint8_t[]){0});
    begin_file(2);
    put_plugin("planner", "grid_astar");
    put_node(LIST, "layers", "", 1);
    put_node(MAPPING, "", "", 2);
    put_node(SCALAR, "plugin", "keepout", 0);
    put_node(SCALAR, "mask", "mask.yaml", 0);
    assert_wend(2, "of which it holds no copy", "replay %s", finish_plan());

    run_wend(SHORT_DRIVE "--set 'record={drives: true, plans: always}' --record a.wend");
    ck_assert_int_eq(rename("recordings", "earlier"), 0);
    assert_reproduced("a.wend");
    ck_assert_int_ne(access("recordings", F_OK), 0);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_checksum_is_crc_32);
    tcase_add_test(tests, a_plan_of_version_1_is_read_and_what_is_new_is_skipped);
    tcase_add_test(tests, a_drive_of_version_1_is_read);
    tcase_add_test(tests, other_files_and_later_versions_are_refused);
    tcase_add_test(tests, a_changed_byte_is_told_from_a_cut);
    tcase_add_test(tests, a_drive_that_is_cut_anywhere_opens_up_to_its_last_whole_record);
    tcase_add_test(tests, a_count_that_outruns_its_record_is_refused);
    tcase_add_loop_test(tests, nonsense_with_good_checksums_never_crashes, 0, 2);
    tcase_add_loop_test(tests, a_library_that_the_file_names_is_not_loaded, 0, 5);
    tcase_add_test(tests, plugins_are_found_by_name_and_only_where_the_user_looks);
    tcase_add_test(tests, no_other_file_is_read_or_written_at_its_word);
}
