/* What `wend new` writes is built and tested by .ci/steps/packaging. */
#include "host/locations.h"
#include "host/plugin/loader.h"
#include "support/support.h"

#include <signal.h>
#include <sys/resource.h>
#include <unistd.h>

START_TEST(every_kind_gets_a_folder_with_no_blank_left)
{
    const char *kind = kind_name(_i);
    struct run run = run_wend("new %s my-own_1", kind);
    ck_assert_msg(run.exit_status == 0, "%s", run.err);
    assert_contains(read_file("my-own_1/plugin.c"), format("wend_%s FUNCTIONS", kind));
    assert_contains(read_file("my-own_1/plugin.c"), ".name = \"my-own_1\"");
    assert_contains(read_file("my-own_1/test.sh"), "my-own_1");
    ck_assert_int_eq(access("my-own_1/test.sh", X_OK), 0);
    ck_assert_ptr_null(strchr(read_file("my-own_1/meson.build"), '@'));
}
END_TEST

START_TEST(nothing_is_overwritten)
{
    write_file("folder/plugin.c", "mine");
    write_file("file", "mine");
    ck_assert_int_eq(symlink("nowhere", "link"), 0);
    static const char *const names[] = {"folder", "file", "link"};
    for (size_t i = 0; i < WEND_COUNT(names); i++) {
        struct run run = run_wend("new planner %s", names[i]);
        ck_assert_int_eq(run.exit_status, 2);
        assert_contains(run.err, format("%s: already exists", names[i]));
    }
    ck_assert_str_eq(read_file("folder/plugin.c"), "mine");
    ck_assert_str_eq(read_file("file"), "mine");
    ck_assert(!is_file("folder/meson.build") && access("nowhere", F_OK) != 0);
}
END_TEST

START_TEST(bad_kinds_and_names_are_explained)
{
    static const struct {
        const char *arguments, *error;
    } cases[] = {
        {"", "needs a KIND"},
        {"planner", "needs a KIND and a NAME"},
        {"planner one two", "\"two\" belongs to no option"},
        {"planer one", "give one of: planner, optimizer"},
        {"planner ''", "cannot name a plugin"},
        {"planner 3d", "start with a letter"},
        {"planner one/two", "cannot name a plugin"},
        {"planner one.so", "cannot name a plugin"},
        {"planner 'one two'", "cannot name a plugin"},
        {"planner a2345678901234567890123456789012345678901", "at most 40"},
        {"planner test", "reserved; try my_test"},
        {"planner robot", "reserved"},
    };
    for (size_t i = 0; i < WEND_COUNT(cases); i++) {
        struct run run = run_wend("new %s", cases[i].arguments);
        ck_assert_int_eq(run.exit_status, 2);
        assert_contains(run.err, cases[i].error);
    }
    ck_assert(access("one", F_OK) != 0 && access("test", F_OK) != 0);
}
END_TEST

START_TEST(a_bundled_name_gets_a_warning)
{
    struct run run = run_wend("new planner rrt");
    ck_assert_int_eq(run.exit_status, 0);
    assert_contains(run.err, "has this name too");
}
END_TEST

START_TEST(a_folder_that_cannot_be_finished_is_removed)
{
    struct rlimit usual;
    getrlimit(RLIMIT_FSIZE, &usual);
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){1000, usual.rlim_max});
    int status = system(WEND_PROGRAM " new planner mine >/dev/null 2>err.txt");
    setrlimit(RLIMIT_FSIZE, &usual);
    ck_assert_int_eq(WEXITSTATUS(status), 2);
    assert_contains(read_file("err.txt"), "mine/plugin.c: cannot be written");
    ck_assert_int_ne(access("mine", F_OK), 0);
}
END_TEST

START_TEST(markdown_has_a_row_for_each_key_of_a_group)
{
    struct run run = run_wend("describe stack --markdown");
    ck_assert_int_eq(run.exit_status, 0);
    assert_contains(run.out, "\n| `world.unknown` | solid | solid or free | ");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_kind_gets_a_folder_with_no_blank_left, ANY_KIND + 1,
                        LAST_KIND + 1);
    tcase_add_test(tests, nothing_is_overwritten);
    tcase_add_test(tests, bad_kinds_and_names_are_explained);
    tcase_add_test(tests, a_bundled_name_gets_a_warning);
    tcase_add_test(tests, a_folder_that_cannot_be_finished_is_removed);
    tcase_add_test(tests, markdown_has_a_row_for_each_key_of_a_group);
}
