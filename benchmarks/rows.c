#include "measure.h"

#include <math.h>

void print_heading(void)
{
    puts("| Work | Measured | Units | Target | Holds |\n|---|---|---|---|---|");
}

static void print_verdict(const struct session *session, double value, const char *unit,
                          double target)
{
    if (isnan(target))
        puts(" | |");
    else if (session->is_quick)
        printf(" %.3g%s | |\n", target, unit);
    else
        printf(" %.3g%s | %s |\n", target, unit, value <= target ? "yes" : "NO");
    fflush(stdout);
}

void print_time(const struct session *session, const char *work, double seconds, double target)
{
    double units = seconds / session->unit_s;
    printf("| %s | %.*f ms | %.2g |", work, seconds < 0.01 ? 2 : 0, 1e3 * seconds, units);
    print_verdict(session, units, "", target);
}

void print_figure(const struct session *session, const char *work, double value, const char *unit,
                  double target)
{
    printf("| %s | %.*f%s | |", work, value < 10 ? 2 : 1, value, unit);
    print_verdict(session, value, unit, target);
}
