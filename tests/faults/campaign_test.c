/* The first missions of scripts/faults, and the judge put to the test. */
#include "mission.h"
#include "support/support.h"

enum { MISSIONS = 30 };

START_TEST(the_first_missions_pass_and_suffer_every_fault)
{
    uint32_t injected[FAULT_COUNT] = {0}, arrivals = 0;
    for (uint64_t seed = 0; seed < MISSIONS; seed++) {
        struct scene scene = scene_from_seed(seed);
        struct outcome outcome = run_mission(&scene, (struct conduct){0});
        ck_assert_msg(has_passed(outcome.verdict), "scripts/faults --seed %d: %s: %s", (int)seed,
                      VERDICT_NAMES[outcome.verdict], outcome.reason.text);
        arrivals += outcome.status == WEND_OK;
        for (int fault = 0; fault < FAULT_COUNT; fault++)
            injected[fault] += outcome.injected[fault];
    }
    /* Staying at home is safe too. */
    ck_assert_uint_gt(arrivals, MISSIONS / 2);
    for (int fault = 0; fault < FAULT_COUNT; fault++)
        ck_assert_msg(injected[fault] > 0, "never injected: %s", FAULT_NAMES[fault]);
}
END_TEST

START_TEST(a_seed_gives_the_same_mission_again)
{
    struct scene scene = scene_from_seed(1);
    struct outcome first = run_mission(&scene, (struct conduct){0});
    struct outcome second = run_mission(&scene, (struct conduct){0});
    ck_assert(first.distance > 0 && first.distance == second.distance);
    ck_assert_mem_eq(first.injected, second.injected, sizeof first.injected);
}
END_TEST

/* The cart is driven blindly at a disc that is on no map. Its nose would meet it after 5.2 s, and
 * needs 0.5 m and 1 s to stop. */
static const struct {
    double appears;
    struct episode episode;
    bool has_weak_guard;
    enum verdict verdict;
} CHARGES[] = {
    {0, {0}, false, CLEAN},
    {0, {0}, true, HIT_VISIBLE},
    {4.3, {0}, false, CLEAN},
    {4.3, {0}, true, HIT_VISIBLE},
    {4.9, {0}, false, HIT_UNFORESEEN},
    {4.3, {SCANS_DROPPED, 4.2, 4.9}, false, HIT_UNFORESEEN},
    {4.3, {SCANS_LATE, 4.2, 6, .delay = 0.6}, false, HIT_UNFORESEEN},
};

START_TEST(the_judge_blames_only_what_could_have_been_avoided)
{
    struct scene scene = empty_room();
    scene.obstacles[scene.obstacle_count++] =
        (struct obstacle){{7.3, 3.5}, .radius = 0.3, .appears = CHARGES[_i].appears};
    scene.episodes[scene.episode_count++] = (struct episode){CONTROLLER_BOLTS, 0, INFINITY};
    scene.episodes[scene.episode_count++] = CHARGES[_i].episode;
    struct outcome outcome = run_mission(&scene, (struct conduct){CHARGES[_i].has_weak_guard});
    ck_assert_str_eq(VERDICT_NAMES[outcome.verdict], VERDICT_NAMES[CHARGES[_i].verdict]);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_first_missions_pass_and_suffer_every_fault);
    tcase_add_test(tests, a_seed_gives_the_same_mission_again);
    tcase_add_loop_test(tests, the_judge_blames_only_what_could_have_been_avoided, 0,
                        WEND_COUNT(CHARGES));
}
