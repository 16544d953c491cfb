#include "host/runtime.h"

#include <math.h>
#include <string.h>
#include <time.h>

void log_message(struct logger logger, int32_t level, const char *format, ...)
{
    if (!logger.write)
        return;
    wend_error message;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message.text, sizeof message.text, format, arguments);
    va_end(arguments);
    logger.write(logger.context, level, message.text);
}

static void pass_through(void *context, int32_t level, const char *text)
{
    struct log_gate *gate = context;
    pthread_rwlock_rdlock(&gate->lock);
    if (gate->onward.write)
        gate->onward.write(gate->onward.context, level, text);
    pthread_rwlock_unlock(&gate->lock);
}

struct logger log_gate_open(struct log_gate *gate, struct logger onward)
{
    *gate = (struct log_gate){onward, PTHREAD_RWLOCK_INITIALIZER};
    return (struct logger){onward.write ? pass_through : NULL, gate};
}

void log_gate_shut(struct log_gate *gate)
{
    pthread_rwlock_wrlock(&gate->lock);
    gate->onward.write = NULL;
    pthread_rwlock_unlock(&gate->lock);
}

double wall_time(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

locale_t use_plain_locale(void)
{
    /* The "C" locale is built in, so there is nothing to free. */
    return uselocale(newlocale(LC_ALL_MASK, "C", (locale_t)0));
}

void copy_sized(void *to, size_t size, const void *from)
{
    uint32_t given = *(const uint32_t *)from;
    memset(to, 0, size);
    memcpy(to, from, given < size ? given : size);
}

void sleep_until(double when)
{
    struct timespec until = {(time_t)when, (long)((when - floor(when)) * 1e9)};
    clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &until, NULL);
}
