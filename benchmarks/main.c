/* The measuring program behind scripts/bench. */
#include "measure.h"

#include <getopt.h>
#include <math.h>
#include <string.h>
#include <wend/kit/text.h>

static const struct {
    const char *name;
    measurement *run;
} MEASUREMENTS[] = {
    {"set-up", measure_set_up}, {"growth", measure_growth},     {"replanning", measure_replanning},
    {"world", measure_world},   {"distance", measure_distance}, {"scans", measure_scans},
    {"mppi", measure_mppi},     {"cycle", measure_cycle},
};

static wend_status explain_usage(wend_error *error)
{
    wend_fail(error, WEND_BAD_CONFIG,
              "usage: measure [--quick] [--unit-ms MS] FOLDER [NAME]...\n"
              "       measure [--quick] --map FOLDER, to make the large map and print its path\n"
              "The names are:");
    for (size_t i = 0; i < WEND_COUNT(MEASUREMENTS); i++)
        wend_error_append(error, " %s", MEASUREMENTS[i].name);
    return WEND_BAD_CONFIG;
}

static wend_status read_options(int count, char **words, struct session *session, bool *wants_map,
                                wend_error *error)
{
    static const struct option OPTIONS[] = {{"quick", no_argument, NULL, 'q'},
                                            {"map", no_argument, NULL, 'm'},
                                            {"unit-ms", required_argument, NULL, 'u'},
                                            {0}};
    for (int option; (option = getopt_long(count, words, "", OPTIONS, NULL)) != -1;) {
        double unit_ms = 0;
        if (option == 'q')
            session->is_quick = true;
        else if (option == 'm')
            *wants_map = true;
        else if (option != 'u')
            return explain_usage(error);
        else if (wend_parse_number(optarg, &unit_ms) && unit_ms > 0)
            session->unit_s = unit_ms / 1e3;
        else
            return wend_fail(error, WEND_BAD_CONFIG,
                             "the unit must be a number of milliseconds, not \"%s\"", optarg);
    }
    session->folder = words[optind];
    return session->folder ? WEND_OK : explain_usage(error);
}

/* Naming none chooses all. */
static wend_status choose(char **names, bool *chosen, wend_error *error)
{
    for (size_t i = 0; i < WEND_COUNT(MEASUREMENTS); i++)
        chosen[i] = !*names;
    for (; *names; names++) {
        size_t i = 0;
        while (i < WEND_COUNT(MEASUREMENTS) && strcmp(MEASUREMENTS[i].name, *names) != 0)
            i++;
        if (i == WEND_COUNT(MEASUREMENTS))
            return explain_usage(error);
        chosen[i] = true;
    }
    return WEND_OK;
}

static wend_status settle_unit(struct session *session, wend_error *error)
{
    double own_s = measure_unit();
    if (isnan(own_s))
        return wend_out_of_memory(error);
    if (session->unit_s > 0) {
        printf("One unit is %.1f ms, as given. The built-in workload takes %.1f ms.\n\n",
               1e3 * session->unit_s, 1e3 * own_s);
    } else {
        printf("One unit is %.1f ms.\n\n", 1e3 * own_s);
        session->unit_s = own_s;
    }
    return WEND_OK;
}

static wend_status print_map(struct session *session, wend_error *error)
{
    const char *path = NULL;
    TRY(make_cluttered_map(session, large_side(session), &path, error));
    puts(path);
    return WEND_OK;
}

static wend_status run(int count, char **words, struct session *session, wend_error *error)
{
    bool chosen[WEND_COUNT(MEASUREMENTS)], wants_map = false;
    TRY(read_options(count, words, session, &wants_map, error));
    if (wants_map)
        return print_map(session, error);
    TRY(choose(words + optind + 1, chosen, error));
    TRY(settle_unit(session, error));
    print_heading();
    for (size_t i = 0; i < WEND_COUNT(MEASUREMENTS); i++) {
        wend_status status = chosen[i] ? MEASUREMENTS[i].run(session, error) : WEND_OK;
        if (status != WEND_OK) {
            wend_error_prepend(error, "%s: ", MEASUREMENTS[i].name);
            return status;
        }
    }
    return WEND_OK;
}

int main(int count, char **words)
{
    struct session session = {0};
    wend_error error = {""};
    wend_status status = run(count, words, &session, &error);
    wend_arena_free(&session.arena);
    if (status == WEND_OK)
        return 0;
    fprintf(stderr, "%s\n", error.text);
    return is_setup_fault(status) ? 2 : 1;
}
