/* Runs one job at a time without holding up the control cycle. In real time it has a thread; in
 * lockstep it runs the job on the spot, and holds the result back for a set latency. */
#ifndef HOST_DRIVE_WORKER_H
#define HOST_DRIVE_WORKER_H

#include <pthread.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <stdbool.h>

/* The caller fills in the first group, and the rest starts out zero. All calls come from one thread
 * at a time, and none blocks but worker_stop. */
struct worker {
    void (*run)(void *job);
    void *job; /* the worker's from submit until collect */
    double latency;

    bool has_thread, is_busy;
    double submitted, due;
    double inline_s; /* wall time spent on jobs in lockstep */
    pthread_t thread;
    sem_t wake;
    atomic_bool is_done, must_quit;
};

/* Without this, it works in lockstep. */
bool worker_start_thread(struct worker *worker);

/* Needs a worker that is not busy. */
void worker_submit(struct worker *worker, double now);

/* True once for each job, when it is done. */
bool worker_collect(struct worker *worker, double now);

/* For how long the job at hand has been past its latency; 0 without a job. */
double worker_time_taken(const struct worker *worker, double now);

/* Waits for the job at hand. */
void worker_stop(struct worker *worker);

#endif
