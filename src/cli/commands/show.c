#include "io/show.h"
#include "cli/command.h"
#include "core/budget.h"
#include "core/memory.h"
#include "core/text.h"
#include "io/dot.h"
#include "io/file.h"
#include "io/show/coq/coq.h"
#include "runner/review.h"
#include "runner/signals.h"

#include <limits.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

static bool choose_format(const Options *options, ShowFormat *format, Error *error) {
    static const struct {
        const char *name;
        ShowFormat format;
    } names[] = {{"text", SHOW_TEXT}, {"txt", SHOW_TEXT},
                 {"svg", SHOW_SVG},   {"tikz", SHOW_TIKZ},
                 {"tex", SHOW_TIKZ},  {"html", SHOW_HTML},
                 {"htm", SHOW_HTML},  {"dot", SHOW_DOT},
                 {"gv", SHOW_DOT},    {"binstretch", SHOW_BINSTRETCH},
                 {"coq", SHOW_COQ},   {"v", SHOW_COQ}};
    const char *file = options->output ? basename(options->output) : "";
    char plain[NAME_MAX + 1];
    snprintf(plain, sizeof plain, "%.*s", (int)file_plain_length(file), file);
    const char *ending = strrchr(plain, '.');
    const char *name = options->format ? options->format : ending ? ending + 1 : "text";
    for (size_t i = 0; i < LENGTH(names); i++) {
        *format = names[i].format;
        if (!strcasecmp(name, names[i].name))
            return true;
    }
    return FAIL(error,
                "cannot write .%.20s files; end the name with .svg, .tex, .html, .dot or .txt, or "
                "give --format. rsvg-convert turns SVG into PNG or PDF",
                name);
}

static int terminal_columns(const Options *options) {
    struct winsize size;
    bool known = !options->output && !ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) && size.ws_col;
    return known ? size.ws_col : 80;
}

static Status draw_checked(const Display *display, const Review *review, const char *name,
                           Error *error) {
    if (!(review->kind == RESULT_STRATEGY ? show_strategy(display, &review->strategy, error)
                                          : show_schedules(display, &review->sequence, error))) {
        error_prefix(error, "%s", name);
        return STATUS_BAD_INPUT;
    }
    char *unchecked = review_unchecked_text(review);
    if (unchecked)
        fprintf(stderr, "adversary: note: %s: not checked, so not drawn as true: %s\n", name,
                unchecked);
    free(unchecked);
    return STATUS_DONE;
}

static Status draw_result(const Display *display, const Options *options, const char *name,
                          const char *text, Error *error) {
    ReviewOptions how = {options->algo, .replay_optional = true,
                         .deadline = options_deadline(options, 0), .threads = options->threads};
    Review review;
    ClaimVerdict verdict = review_result(&review, name, text, &how, error);
    Status status = STATUS_BAD_INPUT;
    if (verdict == CLAIM_REJECTED || verdict == CLAIM_UNDECIDED) {
        status = verdict == CLAIM_REJECTED ? STATUS_NO : STATUS_UNFINISHED;
        fprintf(stderr, "adversary: %s: %s, so not drawn: %s\n", name,
                status == STATUS_NO ? "rejected" : "undecided", error->message);
    } else if (verdict != CLAIM_UNUSABLE) {
        status = draw_checked(display, &review, name, error);
    }
    review_clear(&review);
    return status;
}

static Status draw_plot(const Display *display, const char *name, char *text, Error *error) {
    Plot plot = {0};
    bool ok = plot_parse(&plot, name, text, error) && show_plot(display, &plot, error);
    plot_clear(&plot);
    return ok ? STATUS_DONE : STATUS_BAD_INPUT;
}

static Status draw(const Display *display, const Options *options, char *text, Error *error) {
    const char *name = file_name(options->operands[0]);
    if (display->format == SHOW_COQ)
        return coq_export(display->out, name, text, error) ? STATUS_DONE : STATUS_BAD_INPUT;
    bool is_json = text[strspn(text, " \t\n")] == '{';
    if (is_json ? plot_is_log(text) : !dot_is_binstretch(text))
        return draw_plot(display, name, text, error);
    return draw_result(display, options, name, text, error);
}

static Status run(const Options *options, Error *error) {
    const char *path = options->operands[0];
    Display display = {.columns = terminal_columns(options)};
    char *text =
        choose_format(options, &display.format, error) ? file_read_text(path, error) : NULL;
    if (!text)
        return STATUS_BAD_INPUT;
    Text drawn;
    text_open(&drawn);
    display.out = drawn.out;
    Status status = draw(&display, options, text, error);
    signals_end_at(0);
    char *output = text_close(&drawn);
    if (status == STATUS_DONE &&
        !file_write(options->output ? options->output : "-", output, drawn.size, error))
        status = STATUS_BAD_INPUT;
    free(output);
    free(text);
    return status;
}

const Command command_show = {
    .name = "show",
    .usage = "FILE [-o PICTURE]",
    .summary = "draw a result, a sweep or a log",
    .details = "Draws the algorithm's schedule beside the offline one, a strategy as a proof or a "
               "graph, and a sweep's CSV or a log of improvements as a plot. The format follows "
               "the name given to -o: .svg, .tex (TikZ), .html (a page on which to step through a "
               "sequence or play against a strategy), .dot (Graphviz) or .txt. Without -o it "
               "prints to the terminal. The format binstretch is the DOT dialect of "
               "bohm/binstretch. A result is first checked as by verify, and is not drawn if that "
               "fails. A command named in it is run only if --algo gives it. The format coq (.v) "
               "is a strategy as a theorem, which is left for Coq to check.",
    .flags = "algo time threads output format",
    .examples = "adversary show result.json\n"
                "adversary show result.json -o result.svg\n"
                "adversary show strategy.json -o play.html\n"
                "adversary show strategy.json --format dot | dot -Tpdf -o strategy.pdf\n"
                "adversary show sweep.csv -o sweep.tex",
    .least_operands = 1,
    .most_operands = 1,
    .run = run,
};
