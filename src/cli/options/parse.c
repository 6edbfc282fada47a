#include "cli/options/parse.h"

#include "cli/command.h"
#include "cli/options/values.h"
#include "core/budget.h"
#include "core/cluster.h"
#include "core/host.h"
#include "core/memory.h"
#include "core/spaces.h"
#include "core/spec.h"
#include "core/suggest.h"
#include "io/config.h"

#include <omp.h>
#include <string.h>

typedef struct {
    Options *options;
    const Command *command;
} Parser;

// `dashes` is how the user wrote the name: "--" on the command line, "" in a config.
static const Flag *find_flag(const Command *command, const char *dashes, const char *name,
                             Error *error) {
    Suggestion suggestion = {.typed = name};
    for (const Flag *flag = flag_table; flag->name; flag++) {
        bool taken = command_takes(command, flag->name);
        bool named = !strcmp(flag->name, name) || (name[0] && name[0] == flag->letter && !name[1]);
        if (named && taken)
            return flag;
        if (named) {
            error_set(error, "'%s' does not take %s%s. See 'adversary %s --help'.", command->name,
                      dashes, name, command->name);
            return NULL;
        }
        if (taken)
            suggestion_offer(&suggestion, flag->name);
    }
    error_set(error, "unknown %s '%s%.60s'.", *dashes ? "flag" : "key", dashes, name);
    size_t used = strlen(error->message);
    if (suggestion.closest)
        used += snprintf(error->message + used, sizeof error->message - used,
                         " Did you mean '%s%s'?", *dashes ? "--" : "", suggestion.closest);
    snprintf(error->message + used, sizeof error->message - used, " See 'adversary %s --help'.",
             command->name);
    return NULL;
}

static bool give(Options *options, const Flag *flag, const char *text, Error *error) {
    if (!text || !*text)
        return FAIL(error, "--%s needs a value: %s", flag->name, flag->help);
    json_object_set_new(options->given, flag->name, json_string_nocheck(text));
    return true;
}

// Takes --name, --name=value, --name value, -x, -xvalue or -x value, and moves `*at` past it.
static bool take_flag(Parser *parser, int argc, char *const *argv, int *at, Error *error) {
    const char *word = argv[(*at)++], *value;
    bool is_long = word[1] == '-';
    char *name = copy_text(word + 1 + is_long);
    size_t length = strcspn(name, "=");
    if (!is_long && strspn(name + 1, "abcdefghijklmnopqrstuvwxyz-") + 1 < length)
        length = 1;
    value = name[length] ? word + 1 + is_long + length + (name[length] == '=') : NULL;
    name[length] = '\0';
    const Flag *flag = find_flag(parser->command, is_long ? "--" : "-", name, error);
    free(name);
    if (!flag)
        return false;
    if (!value && !flag->value)
        value = "true";
    else if (!value && *at < argc && strncmp(argv[*at], "--", 2) != 0)
        value = argv[(*at)++];
    return give(parser->options, flag, value, error);
}

static bool take_setting(void *context, const ConfigEntry *entry, Error *error) {
    Parser *parser = context;
    const Command *named = command_find(entry->section, error);
    if (named && named != parser->command)
        return FAIL(error, "this section is for 'adversary %s'", named->name);
    const Flag *flag = find_flag(parser->command, "", entry->key + strspn(entry->key, "-"), error);
    if (!flag)
        return false;
    if (json_object_get(parser->options->places, flag->name))
        return FAIL(error, "'%s' is set twice; remove one", flag->name);
    bool overridden = json_object_get(parser->options->given, flag->name);
    json_object_set_new(parser->options->places, flag->name,
                        overridden ? json_null() : json_string_nocheck(entry->place));
    return overridden ||
           give(parser->options, flag, entry->value || flag->value ? entry->value : "true", error);
}

static bool is_script(const char *operand) {
    Spec spec = {0};
    Error ignored;
    bool script = spec_parse(&spec, operand, &ignored) && spec_get(&spec, "file");
    spec_clear(&spec);
    return script;
}

static bool take_operands(Parser *parser, Error *error) {
    const Command *command = parser->command;
    Options *options = parser->options;
    int count = (int)options->operand_count;
    if (count > 0 && is_script(options->operands[0]) && command_takes(command, "algo"))
        return FAIL(error, "%s is a script, and no %s; name it as --algo %s", options->operands[0],
                    command->takes_config ? "config" : "input", options->operands[0]);
    int most = command->takes_config ? 1 : command->most_operands;
    if (most >= 0 && count > most)
        return FAIL(error, "unexpected argument '%s'. Usage: adversary %s %s",
                    options->operands[most], command->name, command->usage);
    if (count < command->least_operands)
        return FAIL(error, "an argument is missing. Usage: adversary %s %s", command->name,
                    command->usage);
    if (!command->takes_config || !count)
        return true;
    options->operand_count = 0;
    return config_read(options->operands[0], take_setting, parser, error);
}

static bool parse_values(const Parser *parser, Error *error) {
    for (const Flag *flag = flag_table; flag->name; flag++) {
        const char *text = json_string_value(json_object_get(parser->options->given, flag->name));
        const char *place = json_string_value(json_object_get(parser->options->places, flag->name));
        if (!text || flag->parse(flag, text, parser->options, error))
            continue;
        if (holds_odd_space(text))
            error_set(error, "'%.60s' holds a no-break space or the like; type it again", text);
        return place ? FAIL_AT(error, "%s: %s", place, flag->name)
                     : FAIL_AT(error, "--%s", flag->name);
    }
    return true;
}

bool options_parse(Options *options, int argc, char *const *argv, Error *error) {
    *options = (Options){.operands = NEW(const char *, argc),
                         .began = clock_seconds(),
                         .method = "auto",
                         .memory = host_memory() / (size_t)cluster_local_size(),
                         .threads = MIN(omp_get_max_threads(), MAX_THREADS),
                         .seed = 1,
                         .checkpoint_every = 300,
                         .given = json_object()};
    mpq_inits(options->known_opt, options->known_sum, NULL);
    ratio_init(&options->target);
    Parser parser = {options, command_find(argv[0], error)};
    if (!parser.command)
        return false;
    options->command = parser.command->name;

    bool flags_ended = false;
    for (int at = 1; at < argc;) {
        if (flags_ended || argv[at][0] != '-' || !argv[at][1]) {
            options->operands[options->operand_count++] = argv[at++];
        } else if (!strcmp(argv[at], "--")) {
            flags_ended = true;
            at++;
        } else if (!take_flag(&parser, argc, argv, &at, error)) {
            return false;
        }
    }
    options->help = json_object_get(options->given, "help");
    options->places = json_object();
    bool ok = options->help || (take_operands(&parser, error) && parse_values(&parser, error));
    if (ok)
        error->message[0] = '\0';
    return ok;
}

void options_clear(Options *options) {
    free((void *)options->operands);
    free(options->machines.at);
    free(options->grid.at);
    numbers_clear(&options->speeds);
    numbers_clear(&options->speed_values);
    free(options->speed_key);
    numbers_clear(&options->sizes);
    mpq_clears(options->known_opt, options->known_sum, NULL);
    ratio_clear(&options->target);
    json_decref(options->given);
    json_decref(options->places);
}
