#include "host/drive/worker.h"

#include "host/runtime.h"

static void *work(void *argument)
{
    struct worker *worker = argument;
    use_plain_locale();
    for (;;) {
        if (sem_wait(&worker->wake) != 0)
            continue;
        if (atomic_load(&worker->must_quit))
            return NULL;
        worker->run(worker->job);
        atomic_store(&worker->is_done, true);
    }
}

bool worker_start_thread(struct worker *worker)
{
    worker->has_thread = sem_init(&worker->wake, 0, 0) == 0 &&
                         pthread_create(&worker->thread, NULL, work, worker) == 0;
    return worker->has_thread;
}

void worker_submit(struct worker *worker, double now)
{
    /* A hair early, so that a latency of whole periods is not missed by rounding. */
    worker->due = now + worker->latency - 1e-9;
    worker->submitted = now;
    worker->is_busy = true;
    if (worker->has_thread) {
        sem_post(&worker->wake);
        return;
    }
    double began = wall_time();
    worker->run(worker->job);
    worker->inline_s += wall_time() - began;
}

bool worker_collect(struct worker *worker, double now)
{
    if (!worker->is_busy ||
        !(worker->has_thread ? atomic_exchange(&worker->is_done, false) : now >= worker->due))
        return false;
    worker->is_busy = false;
    return true;
}

double worker_time_taken(const struct worker *worker, double now)
{
    return worker->is_busy ? now - worker->submitted - worker->latency : 0;
}

void worker_stop(struct worker *worker)
{
    if (!worker->has_thread)
        return;
    atomic_store(&worker->must_quit, true);
    sem_post(&worker->wake);
    pthread_join(worker->thread, NULL);
    sem_destroy(&worker->wake);
    worker->has_thread = worker->is_busy = false;
}
