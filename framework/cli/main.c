#include "bench/trial.h"
#include "cli/command.h"

#include <errno.h>
#include <signal.h>
#include <string.h>

static const struct command *const COMMANDS[] = {
    &PLAN_COMMAND,     &DRIVE_COMMAND, &SERVE_COMMAND,    &COMPARE_COMMAND,    &REPORT_COMMAND,
    &REPLAY_COMMAND,   &MAP_COMMAND,   &LOCALIZE_COMMAND, &PRIMITIVES_COMMAND, &PLUGINS_COMMAND,
    &DESCRIBE_COMMAND, &CHECK_COMMAND, &NEW_COMMAND,
};

static void print_help(FILE *stream)
{
    fputs("usage: wend COMMAND [ARGUMENT]...\n\nA navigation stack for ground robots.\n\n", stream);
    for (size_t i = 0; i < WEND_COUNT(COMMANDS); i++)
        fprintf(stream, "  %-10s %s\n", COMMANDS[i]->name, COMMANDS[i]->summary);
    fputs(
        "\nEach command has its own --help. The exit status is 0 when done, 1 if there is no path "
        "or the\n"
        "goal was not reached, and 2 for bad usage, configuration or files.\n\nExamples:\n"
        "  wend drive ackermann --map demo --start 2,2,0 --goal 27,14.5,90deg --picture drive.png\n"
        "  wend plan --help\n",
        stream);
}

static bool asks_for_help(const char *word)
{
    return strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0;
}

static wend_status find_command(const char *name, const struct command **command, wend_error *error)
{
    wend_spelling spelling = {.word = name};
    for (size_t i = 0; i < WEND_COUNT(COMMANDS); i++) {
        *command = COMMANDS[i];
        if (strcmp(COMMANDS[i]->name, name) == 0)
            return WEND_OK;
        wend_spelling_consider(&spelling, COMMANDS[i]->name);
    }
    if (spelling.best)
        return wend_fail(error, WEND_BAD_CONFIG, "unknown command \"%s\"; did you mean \"%s\"?",
                         name, spelling.best);
    return wend_fail(error, WEND_BAD_CONFIG, "unknown command \"%s\"; see \"wend --help\"", name);
}

static wend_status run(int count, char **words, wend_error *error)
{
    bool wants_help = asks_for_help(words[0]) || strcmp(words[0], "help") == 0;
    if (strcmp(words[0], "--version") == 0) {
        printf("wend %s, plugin ABI %d.%d\n", wend_version(), WEND_ABI_MAJOR, WEND_ABI_MINOR);
        return WEND_OK;
    }
    if (wants_help && count == 1) {
        print_help(stdout);
        return WEND_OK;
    }
    const struct command *command = NULL;
    TRY(find_command(words[wants_help], &command, error));
    for (int i = 1; i < count; i++)
        wants_help |= asks_for_help(words[i]);
    if (wants_help) {
        command_print_help(command, stdout);
        return WEND_OK;
    }

    struct arguments arguments = {0};
    wend_status status = arguments_parse(command, count - 1, words + 1, &arguments, error);
    if (status == WEND_OK)
        status = command->run(&arguments, error);
    wend_arena_free(&arguments.arena);
    return status;
}

int main(int count, char **words)
{
    if (count < 2) {
        print_help(stderr);
        return EXIT_BAD_INPUT;
    }
    /* A limit on the size of files is then an error like a full disk, and leaves no draft. */
    signal(SIGXFSZ, SIG_IGN);
    wend_error error = {""};
    wend_status status = run(count - 1, words + 1, &error);
    if (fflush(stdout) != 0 || ferror(stdout))
        status =
            wend_fail(&error, WEND_BAD_FILE, "the results cannot be written: %s", strerror(errno));
    if (status == WEND_OK)
        return EXIT_DONE;
    terminal_print("", error.text);
    return is_setup_fault(status) ? EXIT_BAD_INPUT : EXIT_NOT_REACHED;
}
