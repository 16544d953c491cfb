/* What the suites of `wend compare` and `wend report` share. */
#ifndef TESTS_COMPARING_H
#define TESTS_COMPARING_H

#include "host/locations.h"
#include "support/support.h"

#include <jansson.h>

#define HEAD "robot: " DISC "\nmap: ../maps/open.yaml\ntime_limit: 0.1\ncases:\n"
#define CASE "  - {id: a, start: [2, 6, 0], goal: [18, 6, 0]"

static inline const char *write_suite(const char *text)
{
    write_file("maps/open.yaml", OPEN_FLOOR);
    write_file("maps/post.yaml", OPEN_FLOOR "circles: [[10, 6, 1]]");
    return write_file("suites/s.yaml", text);
}

/* One key of every record, as JSON, with a space after each. */
static inline const char *column(const char *path, const char *key)
{
    const char *all = "";
    for (const char *line = read_file(path); *line; line = strchr(line, '\n') + 1) {
        json_t *record = json_loadb(line, strcspn(line, "\n"), 0, NULL);
        char *value = json_dumps(json_object_get(record, key), JSON_ENCODE_ANY);
        ck_assert_msg(value, "no \"%s\" in %.200s", key, line);
        all = format("%s%s ", all, value);
        free(value);
        json_decref(record);
    }
    return all;
}

static inline void assert_same_trials(const char *one, const char *other)
{
    static const char *const keys[] = {"case", "stack", "seed", "status", "path"};
    for (size_t i = 0; i < WEND_COUNT(keys); i++)
        ck_assert_msg(strcmp(column(format("%s/results.jsonl", one), keys[i]),
                             column(format("%s/results.jsonl", other), keys[i])) == 0,
                      "%s and %s differ in %s", one, other, keys[i]);
}

static inline struct run expect_exit(int exit_status, struct run run)
{
    ck_assert_msg(run.exit_status == exit_status, "exit status %d: %s", run.exit_status, run.err);
    return run;
}

#endif
