// Reading what a result states beside its proof.
#include "io/result.h"

#include "core/memory.h"

#include <string.h>

enum { FLOAT_CHARACTERS = 13 }; // that a float's last rounding leaves alone

typedef struct {
    const char *key;
    FigureName name;
    bool may_be_cut;
} FigureKey;

// Other programs write a decimal as a float.
static char *figure_text(const json_t *json) {
    if (json_is_integer(json))
        return format_text("%" JSON_INTEGER_FORMAT, json_integer_value(json));
    if (!json_is_real(json))
        return copy_text(json_is_string(json) ? json_string_value(json) : "");
    char *text = format_text("%.15g", json_real_value(json));
    text[MIN(strlen(text), FLOAT_CHARACTERS)] = '\0';
    return text;
}

static bool figure_from_json(Figure *figure, const json_t *json, bool may_be_cut, Error *error) {
    figure->stated = true;
    char *text = figure_text(json);
    const char *point = strchr(text, '.');
    if (may_be_cut && point && !strpbrk(text, "/eE"))
        figure->places = (int)strlen(point + 1);
    bool ok = *text ? ratio_parse(&figure->number, text, error)
                    : FAIL(error, "it must be a number in quotes, such as \"7/4\"");
    free(text);
    return ok;
}

static bool figures_from_json(Remarks *remarks, const json_t *object, const FigureKey *keys,
                              Error *error) {
    for (const FigureKey *at = keys; at->key; at++) {
        const json_t *json = json_object_get(object, at->key);
        if (json && !json_is_null(json) &&
            !figure_from_json(&remarks->figure[at->name], json, at->may_be_cut, error))
            return FAIL_AT(error, "\"%s\"", at->key);
    }
    return true;
}

bool remarks_from_json(Remarks *remarks, const json_t *json, ResultKind kind, Error *error) {
    static const FigureKey of_kind[][4] = {
        [RESULT_SEQUENCE] = {{"ratio_decimal", FIGURE_DECIMAL, true},
                             {"limit", FIGURE_LIMIT, false},
                             {"upper_bound", FIGURE_UPPER_BOUND, false}},
        [RESULT_STRATEGY] = {{"ratio_decimal", FIGURE_DECIMAL, true}},
        [RESULT_OPTIMUM] = {{"bound", FIGURE_BOUND, false}, {"gap", FIGURE_GAP, false}}};
    static const FigureKey of_published[] = {{"machines", FIGURE_MACHINES, false},
                                             {"computed", FIGURE_COMPUTED, true},
                                             {"expectation", FIGURE_EXPECTATION, false},
                                             {0}};
    static const FigureKey of_exhaustive[] = {
        {"grid", FIGURE_GRID, false}, {"max_jobs", FIGURE_MAX_JOBS, false}, {0}};
    const json_t *published = json_object_get(json, "published");
    const json_t *work = json_object_get(json_object_get(json, "made"), "work");
    const json_t *exhaustive = json_object_get(work, "exhaustive");
    remarks->published = published;
    remarks->exhaustive = exhaustive;
    return figures_from_json(remarks, json, of_kind[kind], error) &&
           (figures_from_json(remarks, published, of_published, error) ||
            FAIL_AT(error, "\"published\"")) &&
           (figures_from_json(remarks, exhaustive, of_exhaustive, error) ||
            FAIL_AT(error, "\"exhaustive\""));
}
