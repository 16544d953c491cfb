#include "bench/machine.h"

#include "bench/json.h"

#include <malloc.h>
#include <math.h>
#include <string.h>
#include <sys/utsname.h>
#include <time.h>
#include <unistd.h>
#include <wend/kit/text.h>
#include <wend/wend.h>

#ifdef __clang__
#define COMPILER __VERSION__
#else
#define COMPILER "GCC " __VERSION__
#endif

enum { LINE = 256 };

/* The value on the first "KEY: VALUE" line of a file, or "". */
static const char *look_up(const char *path, const char *key, char line[static LINE])
{
    FILE *file = fopen(path, "re");
    const char *colon = NULL;
    while (file && !colon && fgets(line, LINE, file))
        colon = strncmp(line, key, strlen(key)) == 0 ? strchr(line, ':') : NULL;
    if (file)
        fclose(file);
    if (!colon)
        return "";
    line[strcspn(line, "\n")] = '\0';
    return colon + 1 + strspn(colon + 1, " \t");
}

json_t *machine_describe(void)
{
    struct utsname system = {0};
    char now[32], line[LINE];
    uname(&system);
    strftime(now, sizeof now, "%F %T", gmtime_r(&(time_t){time(NULL)}, &(struct tm){0}));
    return json_pack("{ss so so si ss+++ ss ss so}", "started_utc", now, "host",
                     json_text(system.nodename), "cpu",
                     json_text(look_up("/proc/cpuinfo", "model name", line)), "cores",
                     (int)sysconf(_SC_NPROCESSORS_ONLN), "system", "Linux ", system.release, " ",
                     system.machine, "wend", wend_version(), "compiler", COMPILER, "abi",
                     json_sprintf("%d.%d", WEND_ABI_MAJOR, WEND_ABI_MINOR));
}

void memory_release(void)
{
#ifdef __GLIBC__
    malloc_trim(0);
#endif
}

void memory_reset_peak(void)
{
    FILE *file = fopen("/proc/self/clear_refs", "we");
    if (!file)
        return;
    fputs("5", file); /* see proc(5) */
    fclose(file);
}

double memory_peak_mb(void)
{
    char line[LINE];
    double kibibytes = 0;
    return wend_scan_number(look_up("/proc/self/status", "VmHWM", line), &kibibytes)
               ? kibibytes / 1024
               : NAN;
}
