#include "io/joblist.h"

#include "io/file.h"
#include "io/joblist/reading.h"
#include "io/sheet.h"

#include <stdlib.h>
#include <string.h>

static bool read_any_form(Reading *reading, char *text) {
    char *first = text;
    while (sheet_starts_comment(first += strspn(first, " \t\n")))
        first += strcspn(first, "\n");
    if (*first == '[' || *first == '{') {
        for (char *at = text; at < first; at++) // JSON has no comments, but lines must still count
            *at = (char)(*at == '\n' ? '\n' : ' ');
        return read_json_jobs(reading, text);
    }
    bool found = false;
    return read_instance(reading, text, &found) && (found || read_text_jobs(reading, text));
}

bool joblist_parse(const char *name, char *text, const JoblistOptions *options, Input *input,
                   int *machines, Error *error) {
    Reading reading = {name, options, input, 0, error};
    input_clear(input);
    bool ok = read_any_form(&reading, text);
    if (ok && !input->size.count)
        ok = FAIL(error, "%s holds no jobs; give their sizes, such as one on each line", name);
    if (ok && options->realtime && !input->release.count) {
        reading_note(&reading, 0, "no release times are given, so every job is released at 0");
        while (input->release.count < input->size.count)
            numbers_push(&input->release);
    }
    if (!ok)
        input_clear(input);
    *machines = reading.machines;
    return ok;
}

bool joblist_read(const char *path, const JoblistOptions *options, Input *input, int *machines,
                  Error *error) {
    char *text = file_read_text(path, error);
    bool ok = text && joblist_parse(file_name(path), text, options, input, machines, error);
    free(text);
    return ok;
}
