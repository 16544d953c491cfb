/* The rules that make instances. They are the same for every kind. */
#include "check/rules.h"

#include "check/child.h"
#include "check/session.h"

#include <dirent.h>
#include <malloc.h>
#include <pthread.h>
#include <signal.h>
#include <unistd.h>

/* Something has leaked if there is more of it after each of this many lives, not counting the
 * first. Pools and caches that a library fills once do not grow so. */
enum { LIVES = 3, LEAK_BYTES = 1024 };

/* Timing is fair to a busy machine, but not to one that is swapping or suspended. */
enum { TIMED_ATTEMPTS = 2 };

struct run {
    struct session session;
    wend_status status;
    wend_error error;
};

static void begin(struct run *run, const struct subject *subject, uint32_t robot, uint32_t variant)
{
    run->status =
        session_open(&run->session, subject, &subject->robots[robot], variant, &run->error);
}

static void *exercise(void *context)
{
    struct run *run = context;
    if (run->status == WEND_OK)
        run->status = session_exercise(&run->session, &run->error);
    return NULL;
}

static struct verdict end(struct run *run)
{
    session_close(&run->session);
    return run->status == WEND_OK ? run->session.verdict : (struct verdict){FAILED, run->error};
}

static struct verdict run_alone(struct run *run, const struct subject *subject, uint32_t robot,
                                uint32_t variant)
{
    begin(run, subject, robot, variant);
    exercise(run);
    return end(run);
}

struct verdict judge_defaults(struct subject *subject)
{
    struct verdict verdict = PASS;
    for (uint32_t i = 0; i < subject->robot_count && verdict.outcome == PASSED; i++) {
        struct run run;
        begin(&run, subject, i, 0);
        verdict = end(&run);
    }
    return verdict;
}

static size_t count_entries(const char *folder)
{
    size_t count = 0;
    DIR *listing = opendir(folder);
    while (listing && readdir(listing))
        count++;
    if (listing)
        closedir(listing);
    return count;
}

enum { THREADS, FILES, BYTES, RESOURCE_COUNT };

static void take_stock(size_t stock[RESOURCE_COUNT])
{
    stock[THREADS] = count_entries("/proc/self/task");
    stock[FILES] = count_entries("/proc/self/fd");
    struct mallinfo2 heap = mallinfo2();
    stock[BYTES] = heap.uordblks + heap.hblkhd;
}

struct life {
    const struct subject *subject;
    struct verdict verdict;
    pid_t thread_id;
};

static void *live(void *context)
{
    struct life *life = context;
    struct run run;
    life->thread_id = gettid();
    begin(&run, life->subject, 0, 0);
    child_announce("extension");
    if (run.status == WEND_OK && instance_extension(run.session.instance, "unheard_of/1"))
        session_flaw(&run.session, RULE_LIFECYCLE, "it offers an extension whatever the id");
    exercise(&run);
    life->verdict = end(&run);
    return NULL;
}

/* On a thread of its own, since malloc counts what a thread has freed as in use until it ends. */
static struct verdict live_once(const struct subject *subject)
{
    struct life life = {subject};
    pthread_t thread;
    if (pthread_create(&thread, NULL, live, &life) != 0)
        return verdict_of(SKIPPED, "no thread can be started");
    pthread_join(thread, NULL);
    while (tgkill(getpid(), life.thread_id, 0) == 0) /* it stays listed a little longer */
        sched_yield();
    return life.verdict;
}

struct verdict judge_lifecycle(struct subject *subject)
{
    static const char *const names[] = {"running threads", "open files", "allocated bytes"};
    size_t stocks[LIVES + 1][RESOURCE_COUNT];
    struct verdict verdict = PASS;
    for (int life = 0; life <= LIVES; life++) {
        verdict = live_once(subject);
        if (verdict.outcome != PASSED)
            return verdict;
        take_stock(stocks[life]);
    }
    for (int resource = 0; resource < RESOURCE_COUNT; resource++) {
        size_t allowed = resource == BYTES ? LEAK_BYTES : 0;
        bool grows = true;
        for (int life = 1; life <= LIVES; life++)
            grows &= stocks[life][resource] > stocks[life - 1][resource] + allowed;
        if (grows)
            return verdict_of(FAILED, "destroy leaves %s behind: %zu for each instance",
                              names[resource],
                              (stocks[LIVES][resource] - stocks[0][resource]) / LIVES);
    }
    return verdict;
}

enum likeness { UNKNOWN, ALIKE, UNLIKE };

static enum likeness compare(const struct run *a, const struct run *b)
{
    enum likeness likeness = UNKNOWN;
    for (uint32_t i = 0; i < a->session.answer_count && i < b->session.answer_count; i++) {
        uint64_t one = a->session.answers[i], other = b->session.answers[i];
        if (one && other && likeness != UNLIKE)
            likeness = one == other ? ALIKE : UNLIKE;
    }
    return likeness;
}

static struct verdict run_together(struct run runs[2], const struct subject *subject,
                                   const uint32_t robots[2])
{
    for (uint32_t i = 0; i < 2; i++)
        begin(&runs[i], subject, robots[i], i);
    if (runs[0].status == WEND_OK && runs[1].status == WEND_OK) {
        runs[0].session.partner = &runs[1].session;
        runs[1].session.partner = &runs[0].session;
        pthread_t other;
        if (pthread_create(&other, NULL, exercise, &runs[1]) != 0)
            return verdict_of(SKIPPED, "no thread can be started");
        exercise(&runs[0]);
        pthread_join(other, NULL);
    }
    struct verdict first = end(&runs[0]), second = end(&runs[1]);
    return second.outcome == FAILED ? second : first;
}

struct verdict judge_two_instances(struct subject *subject)
{
    const uint32_t robots[2] = {0, subject->robot_count - 1};
    struct run together[2], alone, again;
    struct verdict verdict = run_together(together, subject, robots);
    for (uint32_t i = 0; i < 2 && verdict.outcome == PASSED; i++) {
        if (together[i].session.answer_count == 0)
            continue;
        verdict = run_alone(&alone, subject, robots[i], i);
        if (verdict.outcome != PASSED || compare(&together[i], &alone) != UNLIKE)
            continue;
        run_alone(&again, subject, robots[i], i);
        if (compare(&alone, &again) != ALIKE)
            return verdict_of(PASSED, "both ran, but its answers vary even alone");
        return verdict_of(FAILED, "an instance answers differently beside another; keep all state "
                                  "in the instance, and none in globals or statics");
    }
    return verdict;
}

struct verdict judge_repeatability(struct subject *subject)
{
    struct run first, second;
    struct verdict verdict = run_alone(&first, subject, 0, 0);
    if (verdict.outcome != PASSED)
        return verdict;
    begin(&second, subject, 0, 0);
    exercise(&second);
    enum likeness when_new = compare(&first, &second);
    if (second.session.starts_afresh)
        exercise(&second);
    enum likeness when_used = compare(&first, &second);
    verdict = end(&second);
    if (verdict.outcome != PASSED)
        return verdict;
    if (when_new == UNLIKE)
        return verdict_of(FAILED, "two new instances answer the same input and seed differently");
    if (when_used == UNLIKE)
        return verdict_of(FAILED, "an instance that was told to start afresh answers differently");
    return when_new == ALIKE ? verdict
                             : verdict_of(NOT_APPLICABLE, "the deadline cut every answer short");
}

static struct verdict run_timed(const struct subject *subject)
{
    struct run run;
    struct verdict verdict = {FAILED};
    /* A real vehicle that has failed to stop is not set going again. */
    int attempts = subject->options->permission == MAY_MOVE ? 1 : TIMED_ATTEMPTS;
    for (int i = 0; i < attempts && verdict.outcome == FAILED; i++)
        verdict = run_alone(&run, subject, 0, 0);
    return verdict;
}

struct verdict judge_deadline(struct subject *subject)
{
    if (subject->kind == WEND_KIND_READER)
        return verdict_of(NOT_APPLICABLE, "a reader may take its time");
    return run_timed(subject);
}

struct verdict judge_cancellation(struct subject *subject)
{
    int32_t kind = subject->kind;
    if (kind == WEND_KIND_PLANNER || kind == WEND_KIND_OPTIMIZER || kind == WEND_KIND_CONTROLLER ||
        kind == WEND_KIND_DRIVER)
        return run_timed(subject);
    return verdict_of(NOT_APPLICABLE, "a %s is never told to stop", kind_name(kind));
}

struct verdict judge_output(struct subject *subject)
{
    struct run run;
    struct verdict verdict = PASS;
    for (uint32_t i = 0; i < subject->robot_count && verdict.outcome == PASSED; i++)
        verdict = run_alone(&run, subject, i, 0);
    return verdict;
}
