#include "check/check.h"
#include "cli/command.h"
#include "host/locations.h"

enum { USUAL_HANG_LIMIT_S = 10, LONGEST_HANG_LIMIT_S = 86400 };

static const struct option OPTIONS[] = {
    {"--set", "KEY=VALUE", "one of the plugin's parameters", OPTION_REPEATS},
    {"--plugin", "NAME", "only this one, of a library that holds several"},
    {"--robot", "ROBOT", "a file or a shipped name, in place of one robot of each drive"},
    {"--map", "FILE", "a good file, for a reader"},
    {"--open-hardware", NULL, "let a driver open its device; it is sent no command"},
    {"--move-hardware", NULL, "also let it drive the vehicle forward, at 0.2 m/s"},
    {"--hang-limit", "SECONDS", "after which one call counts as hung (10)"},
    {0},
};

struct tally {
    const char *path;
    uint32_t plugins, outcomes[OUTCOME_COUNT];
};

static void print_title(void *context, const char *kind, const char *name)
{
    struct tally *tally = context;
    wend_error title;
    wend_fail(&title, WEND_OK, "%s: %s%s%s", tally->path, kind, *name ? " " : "", name);
    printf("%s%s\n", tally->plugins++ ? "\n" : "", terminal_safe(title.text).text);
}

static void print_verdict(void *context, enum rule rule, const struct verdict *verdict)
{
    static const char *const words[OUTCOME_COUNT] = {"pass", "FAIL", "n/a", "skip"};
    ((struct tally *)context)->outcomes[verdict->outcome]++;
    printf("%-4s  %-*s%s\n", words[verdict->outcome], *verdict->remark.text ? 23 : 0,
           rule_name(rule), terminal_safe(verdict->remark.text).text);
}

static wend_status read_options(struct arguments *arguments, struct check_options *options,
                                wend_error *error)
{
    const char **settings = NULL;
    uint32_t hang_limit = USUAL_HANG_LIMIT_S;
    TRY(argument_list(arguments, "--set", &settings, &options->setting_count, error));
    TRY(argument_integer(arguments, "--hang-limit", 1, LONGEST_HANG_LIMIT_S, &hang_limit, error));
    options->settings = settings;
    options->hang_limit_s = hang_limit;
    options->path = arguments->operand;
    options->plugin = argument(arguments, "--plugin");
    options->robot = argument(arguments, "--robot");
    options->map = argument(arguments, "--map");
    options->permission = argument(arguments, "--move-hardware")   ? MAY_MOVE
                          : argument(arguments, "--open-hardware") ? MAY_OPEN
                                                                   : MAY_NOT_OPEN;
    if (options->map && !is_file(options->map))
        return wend_fail(error, WEND_BAD_FILE, "--map %s: there is no such file", options->map);
    return WEND_OK;
}

static wend_status run(struct arguments *arguments, wend_error *error)
{
    struct check_options options = {0};
    struct tally tally = {arguments->operand};
    TRY(read_options(arguments, &options, error));
    TRY(check_library(&options, (struct check_listener){print_title, print_verdict, &tally},
                      error));
    const uint32_t *counts = tally.outcomes;
    printf("\n%u passed, %u skipped, %u not applicable", counts[PASSED], counts[SKIPPED],
           counts[NOT_APPLICABLE]);
    if (counts[FAILED] == 0) {
        putchar('\n');
        return WEND_OK;
    }
    printf(", %u failed\n", counts[FAILED]);
    return wend_fail(error, WEND_INVALID, "%s does not conform", options.path);
}

const struct command CHECK_COMMAND = {
    .name = "check",
    .operand = "FILE.so",
    .summary = "run the conformance suite on a plugin",
    .details =
        "Prints a line a rule: pass, FAIL, n/a if it does not apply, or skip if it could not "
        "be tried. Each rule\nruns in a process of its own. No hardware is opened or moved "
        "unless you say so. The exit status\nis 1 if a rule fails.",
    .options = OPTIONS,
    .examples = "  wend check build/my_planner.so\n"
                "  wend check build/my_reader.so --map floor.xyz\n"
                "  wend check build/my_driver.so --set port=/dev/ttyACM0 --open-hardware\n",
    .run = run,
};
