#include "cli/present.h"

#include "core/text.h"
#include "io/dot.h"
#include "io/file.h"
#include "io/plot.h"
#include "runner/signals.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

FormatName present_format(const Options *options) {
    const char *file = options->output ? basename(options->output) : "";
    char plain[NAME_MAX + 1];
    snprintf(plain, sizeof plain, "%.*s", (int)file_plain_length(file), file);
    const char *ending = strrchr(plain, '.');
    FormatName name;
    snprintf(name.text, sizeof name.text, "%.30s",
             options->format ? options->format
             : ending        ? ending + 1
                             : "text");
    return name;
}

int present_columns(const Options *options) {
    struct winsize size;
    bool known = !options->output && !ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) && size.ws_col;
    return known ? size.ws_col : 80;
}

bool present_is_result(const char *text) {
    return text[strspn(text, " \t\n")] == '{' ? !plot_is_log(text) : dot_is_binstretch(text);
}

Status present(const Options *options, Presenter *presenter, void *context, Error *error) {
    char *text = file_read_text(options->operands[0], error);
    if (!text)
        return STATUS_BAD_INPUT;
    Text printed;
    text_open(&printed);
    Status status = presenter(printed.out, context, options, text, error);
    signals_end_at(0);
    char *output = text_close(&printed);
    if (status == STATUS_DONE &&
        !file_write(options->output ? options->output : "-", output, printed.size, error))
        status = STATUS_BAD_INPUT;
    free(output);
    free(text);
    return status;
}

Status present_review(Review *review, const Options *options, const char *text, const char *done,
                      bool mean_optional, Error *error) {
    const char *name = file_name(options->operands[0]);
    ReviewOptions how = {options->algo, .replay_optional = true, .mean_optional = mean_optional,
                         .deadline = options_deadline(options, 0), .threads = options->threads};
    ClaimVerdict verdict = review_result(review, name, text, &how, error);
    if (verdict != CLAIM_REJECTED && verdict != CLAIM_UNDECIDED)
        return verdict == CLAIM_UNUSABLE ? STATUS_BAD_INPUT : STATUS_DONE;
    fprintf(stderr, "adversary: %s: %s, so not %s: %s\n", name,
            verdict == CLAIM_REJECTED ? "rejected" : "undecided", done, error->message);
    return verdict == CLAIM_REJECTED ? STATUS_NO : STATUS_UNFINISHED;
}
