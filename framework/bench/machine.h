/* The computer that trials run on. Linux only. */
#ifndef BENCH_MACHINE_H
#define BENCH_MACHINE_H

#include <jansson.h>

/* The host, its processor, this build of Wend and the time. NULL without memory. */
json_t *machine_describe(void);

/* Gives this process's free heap back to the system, so that using it again shows. */
void memory_release(void);

/* Makes the peak start again from what is resident now. */
void memory_reset_peak(void);

/* The most that this process has had resident, in MiB. NAN if the system does not say. */
double memory_peak_mb(void);

#endif
