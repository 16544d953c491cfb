#include "bench/measures.h"

enum { FOR_BOTH = FOR_PLANS | FOR_DRIVES };

// clang-format off
const struct measure MEASURES[MEASURE_COUNT] = {
    [MEASURE_SOLVED] = {
        "solved", "success", "", 100, FOR_BOTH | MORE_IS_BETTER | GUARDS_BASELINE, AS_MEASURED,
        SHARE, BY_DIFFERENCE, 0, "solves # fewer trials in 100", "solves # more trials in 100"},
    [MEASURE_COLLISIONS] = {
        "collided", "collisions", "", 100, FOR_DRIVES | GUARDS_BASELINE, AS_MEASURED, TOTAL,
        BY_DIFFERENCE, 0, "has # fewer collisions in 100 drives", "has # more collisions in 100 drives"},
    /* Two processes with the same code can differ by several percent, by their layout in memory. */
    [MEASURE_TIME] = {
        "time_s", "time", "ms", 1000, FOR_PLANS | IS_WALL_TIME | GUARDS_BASELINE, AS_TIME_LIMIT,
        MEDIAN_AND_P95, BY_FACTOR, 0.1, "is # faster", "is # slower"},
    [MEASURE_DURATION] = {
        "duration_s", "duration", "s", 1, FOR_DRIVES | GUARDS_BASELINE, AS_TIME_LIMIT,
        MEDIAN_AND_P95, BY_FACTOR, 0.005, "drives # faster", "drives # slower"},
    [MEASURE_LENGTH] = {
        "length_m", "length", "m", 1, FOR_BOTH | GUARDS_BASELINE, AS_WORST, MEDIAN,
        BY_PERCENT, 0.002, "has paths # shorter", "has paths # longer"},
    [MEASURE_CLEARANCE] = {
        "clearance_m", "clearance", "m", 1, FOR_BOTH | MORE_IS_BETTER, AS_WORST, MEDIAN,
        BY_DIFFERENCE, 0.002, "keeps # m less clearance", "keeps # m more clearance"},
    [MEASURE_CURVATURE] = {
        "curvature_per_m", "curvature", "1/m", 1, FOR_BOTH, AS_WORST, MEDIAN,
        BY_DIFFERENCE, 0.002, "turns # rad less a metre", "turns # rad more a metre"},
    [MEASURE_CUSPS] = {
        "cusps", "cusps", "", 1, FOR_BOTH, AS_WORST, MEDIAN,
        BY_DIFFERENCE, 0, "has # fewer cusps a path", "has # more cusps a path"},
    [MEASURE_TRACKING] = {
        "tracking_rms_m", "tracking", "mm", 1000, FOR_DRIVES, AS_WORST, MEDIAN,
        BY_DIFFERENCE, 0.001, "strays # mm less from its route", "strays # mm more from its route"},
    [MEASURE_JERK] = {
        "jerk_rms_m_s3", "jerk", "m/s^3", 1, FOR_DRIVES, AS_WORST, MEDIAN,
        BY_DIFFERENCE, 0.01, "has # m/s^3 less jerk", "has # m/s^3 more jerk"},
    [MEASURE_RECOVERIES] = {
        "recoveries", "recoveries", "", 1, FOR_DRIVES, AS_MEASURED, TOTAL,
        BY_DIFFERENCE, 0, "needs # fewer recoveries a drive", "needs # more recoveries a drive"},
    [MEASURE_EXPANSIONS] = {"expansions", "expansions", "", 1, FOR_PLANS, AS_WORST, MEDIAN},
    [MEASURE_MEMORY] = {"peak_memory_mb", "memory", "MiB", 1, FOR_BOTH, AS_MEASURED, MOST},
    [MEASURE_PREPARE] = {"prepare_s", "set-up", "ms", 1000, FOR_BOTH | IS_WALL_TIME, AS_MEASURED, MEDIAN},
    [MEASURE_WALL] = {"wall_s", "wall time", "s", 1, FOR_DRIVES | IS_WALL_TIME, AS_MEASURED, TIMES_REAL_TIME},
    [MEASURE_CYCLE] = {"cycle_p99_s", "cycle p99", "ms", 1000, FOR_DRIVES | IS_WALL_TIME, AS_MEASURED, MOST},
};
// clang-format on
