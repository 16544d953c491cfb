/* By hand, since getopt would take the second pose of --goal 1,2 -3,4 for an option. */
#include "cli/command.h"
#include "host/config/parameters.h"

#include <math.h>
#include <string.h>

static bool looks_like_pose(const char *word)
{
    double number = 0;
    return strchr(word, ',') &&
           (wend_scan_number(word, &number) || (word[0] != '-' && strchr(word, '=')));
}

/* NULL, with a sentence, if the command has no such option. */
static const struct option *find_option(const struct command *command, const char *word,
                                        wend_error *error)
{
    char name[64];
    snprintf(name, sizeof name, "%.*s", (int)strcspn(word, "="), word);
    wend_spelling spelling = {.word = name};
    for (const struct option *option = command->options; option->name; option++) {
        if (strcmp(option->name, name) == 0)
            return option;
        wend_spelling_consider(&spelling, option->name);
    }
    wend_fail(error, WEND_BAD_CONFIG, "unknown option %s; ", name);
    if (spelling.best)
        wend_error_append(error, "did you mean %s?", spelling.best);
    else
        wend_error_append(error, "see \"wend %s --help\"", command->name);
    return NULL;
}

/* Takes the option at `*at` and its values, and leaves `*at` on the last word that it used. */
static wend_status take_option(const struct command *command, char ***at,
                               struct arguments *arguments, wend_error *error)
{
    const struct option *option = find_option(command, **at, error);
    if (!option)
        return WEND_BAD_CONFIG;
    const char *equals = strchr(**at, '='), *next = (*at)[1];
    if (!(option->flags & OPTION_REPEATS) && argument(arguments, option->name))
        return wend_fail(error, WEND_BAD_CONFIG, "%s is given twice", option->name);
    if (!option->value && equals)
        return wend_fail(error, WEND_BAD_CONFIG, "%s takes no value", option->name);
    if (option->value && !equals && (!next || strncmp(next, "--", 2) == 0))
        return wend_fail(error, WEND_BAD_CONFIG, "%s needs a %s after it", option->name,
                         option->value);

    const char *value = equals ? equals + 1 : option->value ? *++*at : "";
    arguments->given[arguments->count++] = (struct given){option, value};
    while (option->flags & OPTION_TAKES_MORE_POSES && (*at)[1] && looks_like_pose((*at)[1]))
        arguments->given[arguments->count++] = (struct given){option, *++*at};
    return WEND_OK;
}

static uint32_t most_operands(const struct command *command)
{
    if (!command->operand)
        return 0;
    return strstr(command->operand, "...") ? UINT32_MAX : strchr(command->operand, ' ') ? 2 : 1;
}

wend_status arguments_parse(const struct command *command, int count, char **words,
                            struct arguments *arguments, wend_error *error)
{
    arguments->given = wend_arena_array(&arguments->arena, (size_t)count, sizeof *arguments->given);
    arguments->operands = wend_arena_array(&arguments->arena, (size_t)count + 1, sizeof(char *));
    if (!arguments->given || !arguments->operands)
        return wend_out_of_memory(error);
    for (char **at = words; *at; at++) {
        if (**at == '-')
            TRY(take_option(command, &at, arguments, error));
        else if (arguments->operand_count < most_operands(command))
            arguments->operands[arguments->operand_count++] = *at;
        else
            return wend_fail(error, WEND_BAD_CONFIG,
                             "\"%s\" belongs to no option; see \"wend %s --help\"", *at,
                             command->name);
    }
    arguments->operand = arguments->operands[0];
    if (command->operand && command->operand[0] != '[' && !arguments->operand)
        return wend_fail(error, WEND_BAD_CONFIG, "%s needs a %s; see \"wend %s --help\"",
                         command->name, command->operand, command->name);
    for (const struct option *option = command->options; option->name; option++)
        if (option->flags & OPTION_REQUIRED && !argument(arguments, option->name))
            return wend_fail(error, WEND_BAD_CONFIG, "%s needs %s %s; see \"wend %s --help\"",
                             command->name, option->name, option->value, command->name);
    return WEND_OK;
}

void command_print_help(const struct command *command, FILE *stream)
{
    bool has_others = false;
    fprintf(stream, "usage: wend %s%s%s", command->name, command->operand ? " " : "",
            command->operand ? command->operand : "");
    for (const struct option *option = command->options; option->name; option++) {
        if (option->flags & OPTION_REQUIRED)
            fprintf(stream, " %s %s%s", option->name, option->value,
                    option->flags & OPTION_REPEATS ? "..." : "");
        has_others |= !(option->flags & OPTION_REQUIRED);
    }
    fprintf(stream, "%s\n\n%s\n%s", has_others ? " [OPTION]..." : "", command->details,
            command->options->name ? "\n" : "");
    for (const struct option *option = command->options; option->name; option++) {
        char form[48];
        snprintf(form, sizeof form, "%s %s", option->name, option->value ? option->value : "");
        fprintf(stream, "  %-20s %s%s\n", form, option->help,
                option->flags & OPTION_REPEATS ? "; may be repeated" : "");
    }
    fprintf(stream, "\nExamples:\n%s", command->examples);
}

const char *argument(const struct arguments *arguments, const char *name)
{
    for (size_t i = 0; i < arguments->count; i++)
        if (strcmp(arguments->given[i].option->name, name) == 0)
            return arguments->given[i].value;
    return NULL;
}

wend_status argument_list(struct arguments *arguments, const char *name, const char ***values,
                          uint32_t *count, wend_error *error)
{
    *count = 0;
    *values = wend_arena_array(&arguments->arena, arguments->count, sizeof **values);
    if (!*values)
        return wend_out_of_memory(error);
    for (size_t i = 0; i < arguments->count; i++)
        if (strcmp(arguments->given[i].option->name, name) == 0)
            (*values)[(*count)++] = arguments->given[i].value;
    return WEND_OK;
}

wend_status argument_integer(const struct arguments *arguments, const char *name, uint32_t least,
                             uint32_t most, uint32_t *value, wend_error *error)
{
    const char *text = argument(arguments, name);
    double number = *value;
    if (text && (!wend_parse_number(text, &number) || number != floor(number) || number < least ||
                 number > most))
        return wend_fail(error, WEND_BAD_CONFIG,
                         "%s must be a whole number from %u to %u, not \"%s\"", name, least, most,
                         text);
    *value = (uint32_t)number;
    return WEND_OK;
}

/* A pose on the command line is its YAML form without the brackets. */
wend_status parse_pose(struct arguments *arguments, const char *name, const char *text,
                       wend_goal *goal, wend_error *error)
{
    char *yaml = wend_arena_array(&arguments->arena, 2 * strlen(text) + 3, 1), *to = yaml;
    if (!yaml)
        return wend_out_of_memory(error);
    bool is_named = strchr(text, '=');
    *to++ = is_named ? '{' : '[';
    for (const char *from = text; *from; from++)
        to += *from == '=' ? sprintf(to, ": ") : sprintf(to, "%c", *from);
    *to = is_named ? '}' : ']';

    const wend_node *node = NULL;
    if (wend_yaml_parse(&arguments->arena, yaml, (wend_place){.source = name}, &node, error) ==
            WEND_OK &&
        goal_from_node(node, name, goal, error) == WEND_OK)
        return WEND_OK;
    return wend_fail(error, WEND_BAD_CONFIG,
                     "%s \"%s\" is not a pose; write x,y or x,y,yaw or x=1,y=2,z=3,yaw=90deg", name,
                     text);
}
