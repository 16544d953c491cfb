/* A file that cannot be written in full is an error, and leaves the earlier one as it was. */
#include "support/support.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>
#include <wend/kit/output.h>

#define QUERY "ackermann --map demo --start 2,2,0 --goal 4,2 "
#define COMPARE "compare demo-plan --planner hybrid_astar --seeds 1 --jobs 1 "

/* No file can grow beyond so many blocks of 512 bytes, which to a program is a full disk. */
static void assert_fails_for_room(int blocks, const char *words)
{
    int status =
        system(format("ulimit -f %d; '" WEND_PROGRAM "' >/dev/null 2>.stderr %s", blocks, words));
    ck_assert_msg(WIFEXITED(status) && WEXITSTATUS(status) == 2, "wend %s: %s", words,
                  read_file(".stderr"));
    assert_contains(read_file(".stderr"), "File too large");
}

static const struct {
    const char *before, *words;
} COMMANDS[] = {
    {NULL, "map demo --out out/a.yaml"},
    {NULL, "map demo --picture out/a.svg"},
#ifdef WEND_HAS_PNG
    {NULL, "plan " QUERY "--picture out/a.png"},
#endif
    {NULL, "plan " QUERY "--dump out/a.wend"},
    {NULL, "drive " QUERY "--record out/a.wend"},
    {NULL, "drive " QUERY "--save-map out/a.yaml"},
    {NULL, "drive " QUERY "--report out/a.html"},
    {NULL, "primitives ackermann --planner ara_star --picture out/a.svg"},
    {"drive " QUERY "--record a.wend", "replay a.wend --report out/a.html"},
};

START_TEST(a_full_disk_leaves_the_earlier_file_and_no_draft)
{
    mkdir("out", 0777);
    ck_assert(!COMMANDS[_i].before || run_wend("%s", COMMANDS[_i].before).exit_status == 0);
    ck_assert_int_eq(run_wend("%s", COMMANDS[_i].words).exit_status, 0);
    ck_assert_int_eq(system("for file in out/*; do echo earlier >$file; done; cp -r out copy"), 0);
    assert_fails_for_room(2, COMMANDS[_i].words);
    ck_assert_int_eq(system("diff -r out copy"), 0);
}
END_TEST

/* The disk fills at the manifest, then among the trials. */
START_TEST(a_comparison_on_a_full_disk_keeps_the_earlier_results_and_can_be_resumed)
{
    ck_assert_int_eq(run_wend(COMPARE "--out out").exit_status, 0);
    const char *earlier = read_file("out/results.jsonl");
    assert_fails_for_room(_i ? (int)strlen(read_file("out/run.json")) / 512 + 8 : 2,
                          COMPARE "--out out");
    ck_assert(strcmp(read_file("out/earlier.1/results.jsonl"), earlier) == 0);
    ck_assert_int_ne(access("out/results.jsonl", F_OK), 0);
    ck_assert_int_eq(run_wend(COMPARE "--out out").exit_status, 0);

    assert_fails_for_room((int)strlen(read_file("out/run.json")) / 512 + 8,
                          "report out --out merged");
    ck_assert_int_ne(access("merged/results.jsonl", F_OK), 0);
}
END_TEST

static const char *const PRINTERS[] = {
    "--help",           "plugins", "describe static", "map demo", "drive " QUERY "--json",
    COMPARE "--out out"};

START_TEST(output_that_cannot_be_printed_fails_the_program)
{
    struct run run = run_wend("%s >/dev/full", PRINTERS[_i]);
    ck_assert_int_eq(run.exit_status, 2);
    assert_contains(run.err, "cannot be written");
}
END_TEST

static wend_status write_whole(const char *path, const char *text, wend_error *error)
{
    wend_output output;
    assert_ok(wend_output_open(&output, path, error), *error);
    fputs(text, output.stream);
    return wend_output_commit(&output, error);
}

START_TEST(a_link_stays_a_link_and_a_file_keeps_its_permissions)
{
    wend_error error;
    struct stat facts;
    ck_assert(chmod(write_file("real", "earlier"), 0600) == 0 && symlink("real", "link") == 0);
    assert_ok(write_whole("link", "later", &error), error);
    ck_assert_str_eq(read_file("real"), "later");
    ck_assert(stat("real", &facts) == 0 && (facts.st_mode & ACCESSPERMS) == 0600);
}
END_TEST

START_TEST(a_pipe_is_written_to_and_not_replaced)
{
    wend_error error;
    char text[8] = "";
    ck_assert_int_eq(mkfifo("pipe", 0600), 0);
    int reader = open("pipe", O_RDONLY | O_NONBLOCK);
    assert_ok(write_whole("pipe", "later", &error), error);
    ck_assert_int_eq(read(reader, text, sizeof text - 1), 5);
    close(reader);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_full_disk_leaves_the_earlier_file_and_no_draft, 0,
                        WEND_COUNT(COMMANDS));
    tcase_add_loop_test(
        tests, a_comparison_on_a_full_disk_keeps_the_earlier_results_and_can_be_resumed, 0, 2);
    tcase_add_loop_test(tests, output_that_cannot_be_printed_fails_the_program, 0,
                        WEND_COUNT(PRINTERS));
    tcase_add_test(tests, a_link_stays_a_link_and_a_file_keeps_its_permissions);
    tcase_add_test(tests, a_pipe_is_written_to_and_not_replaced);
}
