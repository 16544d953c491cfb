/* Runs that come in pieces: interrupted, killed or sharded. */
#include "comparing.h"

#include <fcntl.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

/* Each trial waits out its limit, so that there is time to stop the run. */
#define SLOW_RUN \
    "compare suites/s.yaml --planner rogue --sweep planner.fault=anytime,wait --seeds 10 --set " \
    "planning.time_limit=0.05 --out out"
#define JOURNAL "out/unfinished.jsonl"

static size_t count_lines(const char *text)
{
    size_t count = 0;
    while ((text = strchr(text, '\n')) && *text++)
        count++;
    return count;
}

/* Returns once the run, which leads a process group, has four trials done. */
static pid_t start_slow_run(void)
{
    write_suite(HEAD CASE "}");
    pid_t id = fork();
    if (id == 0) {
        setpgid(0, 0);
        execl("/bin/sh", "sh", "-c", "exec '" WEND_PROGRAM "' " SLOW_RUN " >/dev/null 2>said",
              NULL);
        _exit(EXIT_FAILURE);
    }
    while (!is_file(JOURNAL) || count_lines(read_file(JOURNAL)) < 4) {
        ck_assert_int_eq(waitpid(id, NULL, WNOHANG), 0);
        nanosleep(&(struct timespec){.tv_nsec = 5000000}, NULL);
    }
    return id;
}

static void stop(pid_t id, int signal_number)
{
    int status = 0;
    kill(-id, signal_number);
    waitpid(id, &status, 0);
    ck_assert(WIFSIGNALED(status) && WTERMSIG(status) == signal_number);
}

static const int SIGNALS[] = {SIGINT, SIGTERM, SIGKILL};

START_TEST(a_stopped_run_resumes_and_keeps_every_finished_trial)
{
    stop(start_slow_run(), SIGNALS[_i]);
    if (SIGNALS[_i] != SIGKILL)
        assert_contains(read_file("said"), "the same command resumes");
    const char *finished = read_file(JOURNAL);
    write_file(JOURNAL, format("%s{\"version\": 1, \"case\": \"a\", \"sta", finished));
    assert_contains(expect_exit(2, run_wend("report out")).err, "of 20 trials are missing");

    assert_contains(expect_exit(0, run_wend(SLOW_RUN " --jobs 4")).err, "resuming");
    const char *all = read_file("out/results.jsonl");
    ck_assert(count_lines(all) == 20 && !strstr(all, "crashed") && !is_file(JOURNAL));
    for (const char *line = finished, *end; (end = strchr(line, '\n')); line = end + 1)
        ck_assert(memmem(all, strlen(all), line, (size_t)(end - line)));
}
END_TEST

START_TEST(contenders_take_turns_at_going_first)
{
    stop(start_slow_run(), SIGTERM);
    const char *order = "\"ok\" \"timeout\" \"timeout\" \"ok\" ";
    ck_assert(strncmp(column(JOURNAL, "status"), order, strlen(order)) == 0);
}
END_TEST

START_TEST(a_run_on_a_changed_map_starts_afresh)
{
    stop(start_slow_run(), SIGKILL);
    write_file("maps/open.yaml", OPEN_FLOOR "circles: [[1, 1, 0.5]]");
    struct run run = expect_exit(0, run_wend(SLOW_RUN " --jobs 4"));
    ck_assert(!strstr(run.err, "resuming") && is_file("out/earlier.1/unfinished.jsonl"));
}
END_TEST

START_TEST(two_runs_do_not_share_a_folder)
{
    pid_t id = start_slow_run();
    kill(id, SIGSTOP);
    struct run second = run_wend(SLOW_RUN);
    stop(id, SIGKILL);
    assert_contains(expect_exit(2, second).err, "out: another run is writing there");
}
END_TEST

START_TEST(only_a_terminal_gets_a_progress_bar)
{
    write_suite(HEAD CASE "}");
    ck_assert_str_eq(run_wend(SLOW_RUN " --jobs 4").err, "");

    char shown[4096] = "";
    int terminal = posix_openpt(O_RDWR | O_NOCTTY);
    ck_assert(terminal >= 0 && unlockpt(terminal) == 0);
    expect_exit(0, run_wend(SLOW_RUN " 2>%s", ptsname(terminal)));
    ck_assert_int_gt(read(terminal, shown, sizeof shown - 1), 0);
    close(terminal);
    ck_assert(strstr(shown, "\r[#") && strstr(shown, " of 20 trials, ") &&
              strstr(shown, " s left"));
}
END_TEST

#define SHARDED \
    "compare --map demo --random 4 --planner rrt_connect --planner grid_astar --robot disc.yaml"

START_TEST(merged_shards_equal_the_whole_and_missing_ones_are_named)
{
    write_file("disc.yaml", DISC);
    expect_exit(0, run_wend(SHARDED " --seeds 2 --out whole"));
    for (int i = 1; i <= 3; i++)
        expect_exit(0, run_wend(SHARDED " --seeds 2 --shard %d/3 --out part%d", i, i));
    expect_exit(0, run_wend("report part3 part1 part2 part1 --out merged"));
    assert_same_trials("whole", "merged");

    assert_contains(expect_exit(2, run_wend("report part2 --out gaps")).err, "shard 1/3, 3/3;");
    ck_assert(!is_file("gaps/results.jsonl"));
    assert_contains(expect_exit(0, run_wend("report part1 part2 --partial")).out,
                    "12 of the run's 16");

    expect_exit(0, run_wend(SHARDED " --seeds 2 --random-seed 1 --shard 3/3 --out other"));
    assert_contains(expect_exit(2, run_wend("report part1 part2 other")).err,
                    "other: is not a shard of the same run");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_stopped_run_resumes_and_keeps_every_finished_trial, 0,
                        WEND_COUNT(SIGNALS));
    tcase_add_test(tests, contenders_take_turns_at_going_first);
    tcase_add_test(tests, a_run_on_a_changed_map_starts_afresh);
    tcase_add_test(tests, two_runs_do_not_share_a_folder);
    tcase_add_test(tests, only_a_terminal_gets_a_progress_bar);
    tcase_add_test(tests, merged_shards_equal_the_whole_and_missing_ones_are_named);
}
