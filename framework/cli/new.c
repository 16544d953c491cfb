#include "cli/command.h"
#include "host/locations.h"
#include "host/plugin/loader.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <wend/kit/geometry.h>
#include <wend/kit/text.h>

#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"

enum { MAX_NAME_LENGTH = 40 };

/* From sdk/templates. */
extern const char MESON_TEMPLATE[], PLANNER_SOURCE[], PLANNER_TEST[], OPTIMIZER_SOURCE[],
    OPTIMIZER_TEST[], CONTROLLER_SOURCE[], CONTROLLER_TEST[], LAYER_SOURCE[], LAYER_TEST[],
    DRIVER_SOURCE[], DRIVER_TEST[], LOCALIZER_SOURCE[], LOCALIZER_TEST[], RECOVERY_SOURCE[],
    RECOVERY_TEST[], READER_SOURCE[], READER_TEST[];

static const struct {
    const char *source, *test;
} TEMPLATES[LAST_KIND + 1] = {
    [WEND_KIND_PLANNER] = {PLANNER_SOURCE, PLANNER_TEST},
    [WEND_KIND_OPTIMIZER] = {OPTIMIZER_SOURCE, OPTIMIZER_TEST},
    [WEND_KIND_CONTROLLER] = {CONTROLLER_SOURCE, CONTROLLER_TEST},
    [WEND_KIND_LAYER] = {LAYER_SOURCE, LAYER_TEST},
    [WEND_KIND_DRIVER] = {DRIVER_SOURCE, DRIVER_TEST},
    [WEND_KIND_LOCALIZER] = {LOCALIZER_SOURCE, LOCALIZER_TEST},
    [WEND_KIND_RECOVERY] = {RECOVERY_SOURCE, RECOVERY_TEST},
    [WEND_KIND_READER] = {READER_SOURCE, READER_TEST},
};

/* Words that "wend describe", a stack's YAML or meson would take for their own. */
static const char *const RESERVED_NAMES[] = {
    "stack",      "robot",     "null",      "Null",          "NULL",          "all",
    "benchmark",  "clean",     "coverage",  "coverage-html", "coverage-text", "coverage-xml",
    "dist",       "distcheck", "install",   "phony",         "PHONY",         "reconfigure",
    "scan-build", "test",      "uninstall", "clean-ctlist",  "clean-gcda",    "clean-gcno",
};

static const struct option OPTIONS[] = {{0}};

/* What fills a template's blanks. */
struct blanks {
    const char *name;
    char pkgconfig[PATH_MAX]; /* the folder of this Wend's wend-plugin.pc */
};

struct file {
    const char *name, *template;
    mode_t mode;
};

static wend_status find_kind(const char *word, int32_t *kind, wend_error *error)
{
    for (*kind = ANY_KIND + 1; *kind <= LAST_KIND; ++*kind)
        if (strcmp(kind_name(*kind), word) == 0)
            return WEND_OK;
    wend_fail(error, WEND_BAD_CONFIG, "\"%s\" is no kind of plugin; give one of:", word);
    for (int32_t each = ANY_KIND + 1; each <= LAST_KIND; each++)
        wend_error_append(error, " %s%s", kind_name(each), each < LAST_KIND ? "," : "");
    return WEND_BAD_CONFIG;
}

static wend_status check_name(const char *name, wend_error *error)
{
    size_t length = strlen(name);
    if (strspn(name, LETTERS) == 0 || strspn(name, LETTERS "0123456789_-") < length ||
        length > MAX_NAME_LENGTH)
        return wend_fail(error, WEND_BAD_CONFIG,
                         "\"%s\" cannot name a plugin; start with a letter, and use at most %d "
                         "letters, digits, \"_\" and \"-\", as in my_planner",
                         name, MAX_NAME_LENGTH);
    bool is_reserved = strncmp(name, "meson-", strlen("meson-")) == 0;
    for (size_t i = 0; i < WEND_COUNT(RESERVED_NAMES); i++)
        is_reserved |= strcmp(name, RESERVED_NAMES[i]) == 0;
    if (is_reserved)
        return wend_fail(error, WEND_BAD_CONFIG, "the name \"%s\" is reserved; try my_%s", name,
                         name);
    return WEND_OK;
}

/* Looks from the plugins' folder, as it lies when installed and then as it lies in a build. */
static bool find_pkgconfig(char folder[static PATH_MAX])
{
    static const char *const folders[] = {"../../pkgconfig", "../sdk"};
    for (size_t i = 0; i < WEND_COUNT(folders); i++) {
        char path[PATH_MAX];
        snprintf(path, sizeof path, "%s/%s/wend-plugin.pc", shipped_plugin_folder(), folders[i]);
        if (realpath(path, folder)) {
            *strrchr(folder, '/') = '\0';
            return true;
        }
    }
    return false;
}

/* As the inside of a string in meson. */
static void print_quoted(const char *text, FILE *stream)
{
    for (; *text; text++)
        fprintf(stream, "%s%c", strchr("\\'", *text) ? "\\" : "", *text);
}

static bool take(const char **text, const char *word)
{
    bool matches = strncmp(*text, word, strlen(word)) == 0;
    *text += matches ? strlen(word) : 0;
    return matches;
}

static void fill_in(const char *template, const struct blanks *blanks, FILE *stream)
{
    while (*template) {
        if (take(&template, "@NAME@"))
            fputs(blanks->name, stream);
        else if (take(&template, "@PKGCONFIG@"))
            print_quoted(blanks->pkgconfig, stream);
        else
            fputc(*template ++, stream);
    }
}

/* Sets errno when it fails. */
static bool write_file(int folder, const struct file *file, const struct blanks *blanks)
{
    int descriptor =
        openat(folder, file->name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, file->mode);
    FILE *stream = descriptor < 0 ? NULL : fdopen(descriptor, "w");
    if (!stream)
        return false;
    fill_in(file->template, blanks, stream);
    bool is_whole = !ferror(stream);
    return fclose(stream) == 0 && is_whole;
}

/* Whole or not at all, and never into a folder that was there before. */
static wend_status write_folder(int32_t kind, const struct blanks *blanks, wend_error *error)
{
    const struct file files[] = {{"plugin.c", TEMPLATES[kind].source, 0666},
                                 {"meson.build", MESON_TEMPLATE, 0666},
                                 {"test.sh", TEMPLATES[kind].test, 0777}};
    if (mkdir(blanks->name, 0777) != 0)
        return wend_fail(error, WEND_BAD_FILE, "%s: %s", blanks->name,
                         errno == EEXIST ? "already exists; choose another name" : strerror(errno));
    int folder = open(blanks->name, O_DIRECTORY | O_CLOEXEC);
    wend_status status = WEND_OK;
    for (size_t i = 0; i < WEND_COUNT(files) && status == WEND_OK; i++)
        if (!write_file(folder, &files[i], blanks))
            status = wend_fail(error, WEND_BAD_FILE, "%s/%s: cannot be written: %s", blanks->name,
                               files[i].name, strerror(errno));
    if (status != WEND_OK) {
        for (size_t i = 0; i < WEND_COUNT(files); i++)
            unlinkat(folder, files[i].name, 0);
        rmdir(blanks->name);
    }
    close(folder);
    return status;
}

static void warn_of_namesake(const char *name)
{
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/%s.so", shipped_plugin_folder(), name);
    if (is_file(path))
        terminal_print("warning: ", "an installed plugin has this name too, and installing yours "
                                    "would replace it");
}

static wend_status run(struct arguments *arguments, wend_error *error)
{
    if (arguments->operand_count < 2)
        return wend_fail(error, WEND_BAD_CONFIG,
                         "new needs a KIND and a NAME; see \"wend new --help\"");
    int32_t kind = ANY_KIND;
    struct blanks blanks = {.name = arguments->operands[1]};
    TRY(find_kind(arguments->operands[0], &kind, error));
    TRY(check_name(blanks.name, error));
    if (!find_pkgconfig(blanks.pkgconfig))
        return wend_fail(error, WEND_BAD_CONFIG,
                         "this Wend was installed without wend-plugin.pc, which a plugin needs to "
                         "build; on Debian, install libwend-dev");
    TRY(write_folder(kind, &blanks, error));
    warn_of_namesake(blanks.name);
    printf("The %s is in %s/plugin.c. To build %s/build/%s.so and test it:\n\n"
           "  cd %s\n  meson setup build\n  meson test -C build\n",
           kind_name(kind), blanks.name, blanks.name, blanks.name, blanks.name);
    return WEND_OK;
}

const struct command NEW_COMMAND = {
    .name = "new",
    .operand = "KIND NAME",
    .summary = "start a plugin of your own",
    .details = "Makes the folder NAME, with a small working plugin, its meson build and a test. "
               "KIND is planner,\n"
               "optimizer, controller, layer, driver, localizer, recovery or reader.",
    .options = OPTIONS,
    .examples = "  wend new planner my_planner\n",
    .run = run,
};
