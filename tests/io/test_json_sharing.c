#include "io/json_sharing.h"

#include "core/memory.h"
#include "core/pcg.h"

#include <criterion/criterion.h>
#include <string.h>

static const char TEXT[] = " {\"a\": 12 ,\"b\":[ {\"x\":[\"7\",[\"7\",1]]} ,{\"x\":[\"7\"]},3],\n"
                           "\"c\":[[],\"\\u00e9\"],\"aa\":true,\"d\":{\"x\":null},\"e\":-1.5} ";

Test(json_sharing, equal_strings_are_one_value) {
    json_t *json = json_load_sharing(TEXT), *first, *nested, *second;
    cr_assert(
        !json_unpack(json, "{s:[{s:[o[o]]}{s:[o]}]}", "b", "x", &first, &nested, "x", &second));
    cr_assert(first == nested && first == second);
    json_decref(json);
}

Test(json_sharing, damaged_text_is_read_as_jansson_reads_it) {
    static const char marks[] = "{}[],:\" a1";
    Pcg pcg = pcg_seeded(1, 0);
    int valid = 0;
    for (int round = 0; round < 20000; round++) {
        char *text = copy_text(TEXT);
        for (int edits = 1 + pcg_below(&pcg, 2); edits > 0; edits--) {
            char *at = text + pcg_below(&pcg, (int)strlen(text));
            if (pcg_coin(&pcg))
                *at = marks[pcg_below(&pcg, (int)strlen(marks))];
            else
                memmove(at, at + 1, strlen(at));
        }
        json_t *ours = json_load_sharing(text);
        json_t *theirs = json_loads(text, JSON_REJECT_DUPLICATES, NULL);
        cr_assert(theirs ? json_equal(ours, theirs) : !ours, "%s", text);
        valid += theirs != NULL;
        json_decref(ours);
        json_decref(theirs);
        free(text);
    }
    cr_assert_gt(valid, 1000);
}
