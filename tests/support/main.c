#include "support/lifetime.h"
#include "support/support.h"

#include <ftw.h>
#include <unistd.h>

enum { TIMEOUT_S = 240 };

static char suite_folder[4096];

static int remove_entry(const char *path, const struct stat *facts, int kind, struct FTW *place)
{
    (void)facts;
    (void)kind;
    (void)place;
    return remove(path);
}

static void enter_scratch_folder(void)
{
    char name[] = "test-XXXXXX";
    ck_assert(chdir(suite_folder) == 0 && mkdtemp(name) && chdir(name) == 0);
}

int main(int count, char **words)
{
    (void)count;
    const char *temporary = getenv("TMPDIR");
    snprintf(suite_folder, sizeof suite_folder, "%s/wend-XXXXXX", temporary ? temporary : "/tmp");
    if (!mkdtemp(suite_folder) || setenv("WEND_PLUGIN_PATH", FIXTURE_FOLDER, 1) != 0)
        return EXIT_FAILURE;

    TCase *tests = tcase_create("all");
    tcase_set_timeout(tests, TIMEOUT_S);
    tcase_add_checked_fixture(tests, enter_scratch_folder, end_test);
    add_tests(tests);
    Suite *suite = suite_create(basename(words[0]));
    suite_add_tcase(suite, tests);
    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_ENV);
    bool has_passed = srunner_ntests_failed(runner) == 0 && srunner_ntests_run(runner) > 0;
    srunner_free(runner);
    nftw(suite_folder, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
    return has_passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
