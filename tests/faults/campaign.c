/* The program behind scripts/faults. It works in the current folder. */
#include "endurance.h"
#include "mission.h"

#include <getopt.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>
#include <wend/kit/text.h>
#include <wend/wend.h>

static const char USAGE[] =
    "usage: scripts/faults [--first SEED] [--missions COUNT] [--margin METRES] [--weak-guard]\n"
    "       scripts/faults --seed SEED [--trace] [--margin METRES] [--weak-guard]\n"
    "       scripts/faults --hours COUNT\n";

/* Of processor time, after which a mission counts as hung. */
enum { PATIENCE_S = 120 };

enum { STATUS_COUNT = 64 };

struct tally {
    uint64_t verdicts[VERDICT_COUNT], endings[STATUS_COUNT];
    uint64_t missions_struck[FAULT_COUNT], injected[FAULT_COUNT];
    double duration, distance;
};

static void print_scene(const struct scene *scene)
{
    printf(
        "%s with %s%s%s, %g s of latency, from %.2f,%.2f,%.2f to %.2f,%.2f,%.2f on a map of %s\n",
        scene->robot, scene->controller, scene->has_localizer ? " and mcl" : "",
        scene->has_elastic_band ? " and elastic_band" : "", scene->latency, scene->start.x,
        scene->start.y, scene->start.yaw, scene->goal.x, scene->goal.y, scene->goal.yaw,
        scene->has_cell_map ? "cells" : "shapes");
    for (uint32_t i = 0; i < scene->episode_count; i++)
        printf("  %s from %.2f to %.2f s\n", FAULT_NAMES[scene->episodes[i].fault],
               scene->episodes[i].from, scene->episodes[i].until);
}

static void print_outcome(uint64_t seed, const struct outcome *outcome)
{
    const struct collision *hit = &outcome->collision;
    printf("seed %" PRIu64 ": %s", seed, VERDICT_NAMES[outcome->verdict]);
    if (hit->time > 0)
        printf(" (at %.2f, %.2f after %.2f s, at %.2f m/s; there from %.2f s, known from %.2f s, "
               "%.2f m to spare)",
               hit->point.x, hit->point.y, hit->time, hit->speed, hit->there_from, hit->known_from,
               hit->spare_m);
    printf("; %s after %.0f s%s%s\n", wend_status_text(outcome->status), outcome->duration,
           outcome->reason.text[0] ? ": " : "", outcome->reason.text);
}

/* In a process of its own, so that a crash is one more verdict. */
static struct outcome run_apart(const struct scene *scene, struct conduct conduct)
{
    struct outcome outcome = {CRASHED, WEND_CRASHED};
    struct outcome *shared =
        mmap(NULL, sizeof outcome, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (shared == MAP_FAILED)
        return outcome;
    fflush(stdout);
    pid_t child = fork();
    if (child == 0) {
        setrlimit(RLIMIT_CPU, &(struct rlimit){PATIENCE_S, PATIENCE_S});
        *shared = run_mission(scene, conduct);
        _exit(EXIT_SUCCESS);
    }
    int status = 0;
    if (child > 0 && waitpid(child, &status, 0) == child && status == 0)
        outcome = *shared;
    munmap(shared, sizeof outcome);
    return outcome;
}

static void count(struct tally *tally, const struct outcome *outcome)
{
    tally->verdicts[outcome->verdict]++;
    tally->endings[wend_clamp_int(outcome->status, 0, STATUS_COUNT - 1)]++;
    tally->duration += outcome->duration;
    tally->distance += outcome->distance;
    for (int fault = 0; fault < FAULT_COUNT; fault++) {
        tally->missions_struck[fault] += outcome->injected[fault] > 0;
        tally->injected[fault] += outcome->injected[fault];
    }
}

static void print_tally(const struct tally *tally)
{
    printf("\n%.1f simulated hours, %.1f km\n", tally->duration / 3600, tally->distance / 1000);
    printf("\n%-34s %8s %14s\n", "Fault", "Missions", "Answers spoilt");
    for (int fault = 0; fault < FAULT_COUNT; fault++)
        printf("%-34s %8" PRIu64 " %14" PRIu64 "\n", FAULT_NAMES[fault],
               tally->missions_struck[fault], tally->injected[fault]);
    printf("\n%-34s %8s\n", "Ending", "Missions");
    for (int status = 0; status < STATUS_COUNT; status++)
        if (tally->endings[status] > 0)
            printf("%-34s %8" PRIu64 "\n", wend_status_text(status), tally->endings[status]);
    printf("\n%-34s %8s\n", "Verdict", "Missions");
    for (int verdict = VERDICT_COUNT - 1; verdict >= 0; verdict--)
        printf("%-34s %8" PRIu64 "\n", VERDICT_NAMES[verdict], tally->verdicts[verdict]);
}

static bool run_campaign(uint64_t first, uint64_t missions, struct conduct conduct)
{
    struct tally tally = {0};
    bool have_passed = true;
    for (uint64_t i = 0; i < missions; i++) {
        struct scene scene = scene_from_seed(first + i);
        struct outcome outcome = run_apart(&scene, conduct);
        if (outcome.verdict != CLEAN)
            print_outcome(scene.seed, &outcome);
        count(&tally, &outcome);
        have_passed &= has_passed(outcome.verdict);
    }
    print_tally(&tally);
    return have_passed;
}

static bool run_one(uint64_t seed, struct conduct conduct)
{
    struct scene scene = scene_from_seed(seed);
    print_scene(&scene);
    conduct.log = stdout;
    struct outcome outcome = run_mission(&scene, conduct);
    print_outcome(seed, &outcome);
    return has_passed(outcome.verdict);
}

static bool run_for_hours(double hours)
{
    struct endurance run;
    wend_error error;
    if (endure(hours * 3600, &run, &error) != WEND_OK) {
        fprintf(stderr, "%s\n", error.text);
        return false;
    }
    printf("%6s %9s %8s %8s %12s %12s %12s\n", "Hours", "Missions", "Arrived", "Plans",
           "Heap blocks", "Heap bytes", "Peak RSS KiB");
    for (const struct reading *it = run.readings; it < run.readings + READING_COUNT; it++)
        printf("%6.2f %9u %8u %8u %12ld %12zu %12ld\n", it->time / 3600, it->missions, it->arrivals,
               it->plans, it->heap.blocks, it->heap.bytes, it->peak_resident_kib);
    const char *sign = sign_of_a_leak(&run);
    puts(sign ? sign : "There is no sign of a leak.");
    return !sign;
}

static bool parse_count(const char *text, uint64_t *number)
{
    *number = strtoull(text, NULL, 10);
    return text[0] && strspn(text, "0123456789") == strlen(text);
}

struct request {
    uint64_t seed, missions;
    double hours;
    bool is_single;
    struct conduct conduct;
};

static bool take_option(int option, struct request *request)
{
    switch (option) {
    case 's':
        request->is_single = true;
        return parse_count(optarg, &request->seed);
    case 'f':
        return parse_count(optarg, &request->seed);
    case 'n':
        return parse_count(optarg, &request->missions) && request->missions > 0;
    case 'h':
        return wend_parse_number(optarg, &request->hours) && request->hours > 0;
    case 'm':
        return wend_parse_number(optarg, &request->conduct.margin) && request->conduct.margin > 0;
    case 't':
        request->conduct.trace = stdout;
        return true;
    case 'w':
        request->conduct.has_weak_guard = true;
        return true;
    default:
        return false;
    }
}

int main(int count, char **words)
{
    static const struct option options[] = {
        {"seed", required_argument, NULL, 's'},     {"first", required_argument, NULL, 'f'},
        {"missions", required_argument, NULL, 'n'}, {"hours", required_argument, NULL, 'h'},
        {"margin", required_argument, NULL, 'm'},   {"trace", no_argument, NULL, 't'},
        {"weak-guard", no_argument, NULL, 'w'},     {0}};
    struct request request = {.missions = 1000};
    bool is_understood = true;
    for (int option; (option = getopt_long(count, words, "", options, NULL)) != -1;)
        is_understood &= take_option(option, &request);
    if (!is_understood || optind < count || (request.conduct.trace && !request.is_single)) {
        fputs(USAGE, stderr);
        return 2;
    }
    if (request.hours > 0)
        return !run_for_hours(request.hours);
    if (request.is_single)
        return !run_one(request.seed, request.conduct);
    return !run_campaign(request.seed, request.missions, request.conduct);
}
