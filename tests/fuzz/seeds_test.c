/* Keeps the fuzz targets alive between campaigns, and what they found from coming back. */
#include "fuzz/fuzz.h"
#include "host/locations.h"
#include "support/support.h"

#define LIST_NAME(name) #name,
static const char *const NAMES[] = {FUZZ_TARGETS(LIST_NAME)};

static wend_status run_file(const char *target, const char *path, wend_error *error)
{
    wend_bytes input;
    assert_ok(wend_read_bytes(path, &input, error), *error);
    wend_status status = fuzz_run(fuzz_target_named(target), input.data, input.size, error);
    free(input.data);
    return status;
}

START_TEST(every_seed_is_accepted)
{
    const char *name = NAMES[_i];
    ck_assert_int_eq(system(format(FUZZ_FOLDER "/seeds.sh %s seeds '" WEND_PROGRAM "'", name)), 0);
    const char **seeds = list_folder(test_arena(), "seeds", "");
    ck_assert_msg(*seeds, "%s has no seeds", name);
    for (wend_error error; *seeds; seeds++) {
        wend_status status = run_file(name, format("seeds/%s", *seeds), &error);
        ck_assert_msg(status == WEND_OK || strstr(error.text, "built without"), "%s/%s: %s", name,
                      *seeds, error.text);
    }
}

/* Each once crashed, hung, or broke one of its target's promises. */
START_TEST(every_finding_is_refused_unless_its_name_says_that_it_is_sound)
{
    const char *folder = format(FUZZ_FOLDER "/findings/%s", NAMES[_i]);
    for (const char **file = list_folder(test_arena(), folder, ""); *file; file++) {
        wend_error error;
        wend_status status = run_file(NAMES[_i], format("%s/%s", folder, *file), &error);
        ck_assert_msg((status == WEND_OK) == (strstr(*file, "sound-") == *file), "%s/%s: %s",
                      folder, *file, status == WEND_OK ? "was accepted" : error.text);
    }
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_seed_is_accepted, 0, WEND_COUNT(NAMES));
    tcase_add_loop_test(tests, every_finding_is_refused_unless_its_name_says_that_it_is_sound, 0,
                        WEND_COUNT(NAMES));
}
