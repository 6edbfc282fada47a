#include "io/program_json.h"

#include "core/memory.h"
#include "core/suggest.h"
#include "io/result.h"

#include <math.h>
#include <string.h>

enum { CLOSE = MOVE_KINDS };

static const struct {
    const char *name, *keys[3];
} FORMS[] = {
    [MOVE_SAND] = {"sand", {"level", "grains", "halvings"}},
    [MOVE_LIFT] = {"lift", {"level", "share", "slope"}},
    [MOVE_FORCE] = {"force", {"level", "share", "slope"}},
    [MOVE_BLOCK] = {"block", {"level", "share", "slope"}},
    [CLOSE] = {"close", {"share"}},
};

static json_t *move_to_json(const Move *move) {
    json_t *json = json_pack("{ss sf}", "move", FORMS[move->kind].name, "level", move->level);
    if (move->kind == MOVE_SAND) {
        json_object_set_new(json, "grains", json_integer(move->sand.grains));
        json_object_set_new(json, "halvings", json_integer(move->sand.halvings));
        return json;
    }
    if (move->share < 1)
        json_object_set_new(json, "share", json_real(MAX(move->share, 0)));
    if (move->sloped)
        json_object_set_new(json, "slope", json_real(move->slope));
    return json;
}

json_t *program_to_json(const Program *program, Objective objective) {
    json_t *moves = json_array();
    for (int i = 0; i < program->length; i++)
        json_array_append_new(moves, move_to_json(&program->moves[i]));
    if (!program->closes)
        return moves;
    json_t *closing = json_pack("{ss}", "move", FORMS[CLOSE].name);
    if (objective == COVER)
        json_object_set_new(closing, "share", json_real(MAX(0, MIN(program->closing_share, 1))));
    json_array_append_new(moves, closing);
    return moves;
}

// Leaves `value` alone if the key is absent. Text, such as "1/2", is taken too.
static bool read_number(double *value, const json_t *move, const char *key, int least, int most,
                        Error *error) {
    const json_t *json = json_object_get(move, key);
    if (!json)
        return true;
    mpq_t number;
    mpq_init(number);
    Error no_number;
    *value = json_is_number(json)                         ? json_number_value(json)
             : number_from_json(number, json, &no_number) ? mpq_get_d(number)
                                                          : NAN;
    mpq_clear(number);
    return (*value >= least && *value <= most) ||
           FAIL(error, "\"%s\" must be a number from %d to %d", key, least, most);
}

static bool read_count(int *count, const json_t *move, const char *key, int least, int most,
                       Error *error) {
    double value = *count;
    if (!read_number(&value, move, key, least, most, error))
        return false;
    *count = (int)value;
    return *count == value || FAIL(error, "\"%s\" must be a whole number", key);
}

static bool read_kind(int *kind, const json_t *move, Error *error) {
    const char *name = json_string_value(json_object_get(move, "move"));
    for (*kind = 0; name && *kind <= CLOSE; ++*kind)
        if (!strcmp(name, FORMS[*kind].name))
            return true;
    return FAIL(error, "\"move\" must be \"sand\", \"lift\", \"force\", \"block\" or \"close\"");
}

// A misspelt key would otherwise leave its default in force.
static bool check_keys(const json_t *move, int kind, Error *error) {
    const char *key;
    json_t *value;
    json_object_foreach((json_t *)move, key, value) {
        Suggestion suggestion = {.typed = key};
        bool known = !strcmp(key, "move");
        for (size_t i = 0; i < LENGTH(FORMS[kind].keys) && FORMS[kind].keys[i]; i++) {
            known |= !strcmp(key, FORMS[kind].keys[i]);
            suggestion_offer(&suggestion, FORMS[kind].keys[i]);
        }
        if (!known)
            return FAIL(error, "%s takes no \"%.60s\".%s", FORMS[kind].name, key,
                        suggestion_text(&suggestion));
    }
    return true;
}

static bool append_move(Program *program, const json_t *json, Error *error) {
    int kind;
    if (program->closes)
        return FAIL(error, "no move can follow \"close\"");
    if (!read_kind(&kind, json, error) || !check_keys(json, kind, error))
        return false;
    if (kind == CLOSE) {
        program->closes = true;
        return read_number(&program->closing_share, json, "share", 0, 1, error);
    }
    if (program->length == MOST_MOVES)
        return FAIL(error, "a program has at most %d moves before \"close\"", MOST_MOVES);
    if (!json_object_get(json, "level"))
        return FAIL(error, "\"level\" is missing");
    Move *move = &program->moves[program->length++];
    *move = (Move){(MoveKind)kind, .share = 1, .sloped = json_object_get(json, "slope"),
                   .sand = {FINE_GRAINS, FINE_SAND}};
    return read_number(&move->level, json, "level", -HIGHEST_LEVEL, HIGHEST_LEVEL, error) &&
           read_number(&move->share, json, "share", 0, 1, error) &&
           read_number(&move->slope, json, "slope", -HIGHEST_LEVEL, HIGHEST_LEVEL, error) &&
           read_count(&move->sand.grains, json, "grains", 1, MOST_GRAINS, error) &&
           read_count(&move->sand.halvings, json, "halvings", 0, MOST_HALVINGS, error);
}

bool program_from_json(Program *program, const json_t *json, Error *error) {
    *program = (Program){.closing_share = 1};
    for (size_t i = 0; i < json_array_size(json); i++)
        if (!append_move(program, json_array_get(json, i), error))
            return FAIL_AT(error, "\"program\": move %zu", i + 1);
    return program->length > 0 ||
           FAIL(error,
                "\"program\" must list moves, such as {\"move\": \"block\", \"level\": 0.5}");
}
