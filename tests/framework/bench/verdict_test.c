/* Verdicts on made-up results, whose truth is known. */
#include "bench/statistics.h"
#include "comparing.h"

/* How a contender differs from the plain one. It fails its first cases, at once. */
struct made_up {
    double time_factor, length_factor;
    int failures;
};

static const struct made_up PLAIN = {1, 1, 0};

/* Contender A is plain, with cases that differ a thousandfold in time. Timing has 10% of noise. */
static void make_up(const char *folder, int case_count, int seed_count, struct made_up b)
{
    wend_random random = {(uint64_t)folder[0]};
    const char *cases = "", *records = "";
    for (int i = 0; i < case_count; i++) {
        cases = format("%s%s{\"id\": \"%d\", \"map\": 0}", cases, i ? "," : "", i);
        for (int turn = 0; turn < 2 * seed_count; turn++) {
            struct made_up who = turn % 2 ? b : PLAIN;
            double time =
                pow(10, i % 4 - 4) * who.time_factor * exp(wend_random_normal(&random, 0.1));
            records =
                format("%s{\"case\": \"%d\", \"stack\": \"%c\", \"seed\": %d, \"status\": "
                       "\"%s\", \"time_s\": %g, \"length_m\": %g}\n",
                       records, i, "AB"[turn % 2], turn / 2, i < who.failures ? "no_path" : "ok",
                       time, (10 + i) * who.length_factor);
        }
    }
    write_file(format("%s/results.jsonl", folder), records);
    write_file(format("%s/run.json", folder),
               format("{\"version\": 1, \"seeds\": %d, \"shard\": [1, 1], \"time_limit_s\": 5, "
                      "\"machines\": [{}], \"maps\": [{}], \"cases\": [%s], "
                      "\"contenders\": [{\"name\": \"A\"}, {\"name\": \"B\"}]}",
                      seed_count, cases));
}

static const struct {
    int cases, seeds;
    struct made_up b;
    const char *words;
} VERDICTS[] = {
    {40, 1, {1, 1, 0}, "B neither wins nor loses; no clear difference in success, time or length."},
    {40, 4, {1 / 2.3, 1, 0}, "Against A, B is 2.3 times faster (2."},
    {40, 1, {3, 0.9, 0}, "B has paths 10% shorter (10 to 10), but is 3.0 times slower"},
    {40, 1, {1, 1, 20}, "B solves 50 fewer trials in 100 (3"},
    {5, 1, {0.01, 1, 0}, "B cannot be judged; it takes more cases or seeds"},
    {1, 12, {0.01, 1, 0}, " times faster"},
    /* One lost case is one piece of evidence, however many seeds repeat it. */
    {8, 30, {1, 1, 1}, "no clear difference in success"},
    /* A quick failure is no gain in time, and is not left out of a median. */
    {40, 1, {0.01, 1, 21}, "19/40       5000    5000    failed"},
};

START_TEST(the_verdict_says_what_the_results_show)
{
    make_up("run", VERDICTS[_i].cases, VERDICTS[_i].seeds, VERDICTS[_i].b);
    assert_contains(expect_exit(0, run_wend("report run")).out, VERDICTS[_i].words);
}
END_TEST

static const struct {
    int cases;
    struct made_up b;
    const char *options, *complaint;
} REGRESSIONS[] = {
    {40, {1, 1, 0}, "", NULL},
    {40, {0.5, 0.9, 0}, "", NULL},
    {40, {2, 1, 0}, "", "B is worse in time"},
    {40, {2, 1, 0}, "--margin 150", NULL},
    {40, {1, 1.02, 0}, "", "B is worse in length"},
    {2, {1, 1.02, 0}, "", "B is worse in length"},
    {40, {1, 1, 1}, "", "B no longer solves case \"0\""},
};

START_TEST(a_regression_against_the_baseline_exits_with_1)
{
    make_up("before", REGRESSIONS[_i].cases, 1, PLAIN);
    make_up("after", REGRESSIONS[_i].cases, 1, REGRESSIONS[_i].b);
    const char *complaint = REGRESSIONS[_i].complaint;
    struct run run = run_wend("report after --baseline before %s", REGRESSIONS[_i].options);
    assert_contains(expect_exit(complaint != NULL, run).err, complaint ? complaint : "");
}
END_TEST

START_TEST(compare_can_take_the_baseline_from_its_own_folder)
{
    const char *command =
        format("compare %s --planner rogue --out out", write_suite(HEAD CASE "}"));
    expect_exit(0, run_wend("%s", command));
    expect_exit(0, run_wend("%s --baseline out", command));
    expect_exit(1, run_wend("%s --baseline out --set planner.fault=short", command));
    ck_assert_str_eq(column("out/results.jsonl", "status"), "\"invalid\" ");

    write_suite(HEAD CASE ", map: ../maps/post.yaml}");
    assert_contains(expect_exit(2, run_wend("%s --baseline out", command)).err,
                    "no case with the same");
}
END_TEST

static const char *const DAMAGE[][3] = {
    {"run.json", "{\"version\": 2}", "run.json: is of version 2"},
    {"run.json", "{\"version\": 1, \"seeds\": -1}", "run.json: is not as"},
    {"run.json", "{\n\"version", "run.json:2: "},
    {"results.jsonl", "{\"case\": \"0\"", "results.jsonl:1: the file is cut short"},
    {"results.jsonl", "[]\n", "results.jsonl:1: this line is not a trial's record"},
    {"results.jsonl", "{\"status\": \"ok\", \"version\": 2}\n",
     "results.jsonl:1: this record is of a newer"},
    {"results.jsonl", "{\"case\": \"0\", \"stack\": \"A\", \"seed\": 9, \"status\": \"ok\"}\n",
     "results.jsonl:1: this trial's case, stack or seed is not in"},
};

START_TEST(damaged_results_are_refused)
{
    make_up("run", 1, 1, PLAIN);
    write_file(format("run/%s", DAMAGE[_i][0]), DAMAGE[_i][1]);
    assert_contains(expect_exit(2, run_wend("report run")).err, DAMAGE[_i][2]);
}
END_TEST

static const size_t SAMPLE_SIZES[] = {6, 40};

/* Of 1,000 intervals, 950 should hold the true mean, give or take 7. */
START_TEST(intervals_hold_the_truth_19_times_in_20)
{
    wend_random random = {1};
    int held = 0;
    for (int i = 0; i < 1000; i++) {
        double values[40];
        for (size_t j = 0; j < SAMPLE_SIZES[_i]; j++)
            values[j] = 3 + wend_random_normal(&random, 2);
        struct interval interval = bootstrap_mean(values, SAMPLE_SIZES[_i]);
        held += interval.low <= 3 && 3 <= interval.high;
    }
    assert_near(held, 950, 25);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_verdict_says_what_the_results_show, 0, WEND_COUNT(VERDICTS));
    tcase_add_loop_test(tests, a_regression_against_the_baseline_exits_with_1, 0,
                        WEND_COUNT(REGRESSIONS));
    tcase_add_test(tests, compare_can_take_the_baseline_from_its_own_folder);
    tcase_add_loop_test(tests, damaged_results_are_refused, 0, WEND_COUNT(DAMAGE));
    tcase_add_loop_test(tests, intervals_hold_the_truth_19_times_in_20, 0,
                        WEND_COUNT(SAMPLE_SIZES));
}
