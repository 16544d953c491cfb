/* Moving AI .scen files, as suites for a point robot on cells of one metre. */
#ifndef BENCH_SCENARIO_H
#define BENCH_SCENARIO_H

#include "bench/suite.h"

wend_status scenario_read(struct suite *suite, const char *path, wend_error *error);

#endif
