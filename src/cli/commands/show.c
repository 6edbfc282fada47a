#include "io/show.h"
#include "cli/command.h"
#include "cli/present.h"
#include "core/memory.h"
#include "io/file.h"
#include "io/show/coq/coq.h"

#include <string.h>

static bool choose_format(const Options *options, ShowFormat *format, Error *error) {
    static const struct {
        const char *name;
        ShowFormat format;
    } names[] = {{"text", SHOW_TEXT},
                 {"txt", SHOW_TEXT},
                 {"svg", SHOW_SVG},
                 {"tikz", SHOW_TIKZ},
                 {"tex", SHOW_TIKZ},
                 {"latex", SHOW_TIKZ},
                 {"html", SHOW_HTML},
                 {"htm", SHOW_HTML},
                 {"dot", SHOW_DOT},
                 {"gv", SHOW_DOT},
                 {"binstretch", SHOW_BINSTRETCH},
                 {"coq", SHOW_COQ},
                 {"v", SHOW_COQ}};
    FormatName wanted = present_format(options);
    const char *name = wanted.text;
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

static Status draw_result(const Display *display, const Options *options, const char *name,
                          const char *text, Error *error) {
    Review review;
    Status status = present_review(&review, options, text, "drawn", false, error);
    if (status == STATUS_DONE &&
        !(review.kind == RESULT_STRATEGY ? show_strategy(display, &review.strategy, error)
                                         : show_schedules(display, &review.sequence, error))) {
        error_prefix(error, "%s", name);
        status = STATUS_BAD_INPUT;
    }
    char *unchecked = status == STATUS_DONE ? review_unchecked_text(&review) : NULL;
    if (unchecked)
        fprintf(stderr, "adversary: note: %s: not checked, so not drawn as true: %s\n", name,
                unchecked);
    free(unchecked);
    review_clear(&review);
    return status;
}

static Status draw_plot(const Display *display, const char *name, char *text, Error *error) {
    Plot plot = {0};
    bool ok = plot_parse(&plot, name, text, error) && show_plot(display, &plot, error);
    plot_clear(&plot);
    return ok ? STATUS_DONE : STATUS_BAD_INPUT;
}

static Status draw(FILE *out, void *context, const Options *options, char *text, Error *error) {
    Display *display = context;
    display->out = out;
    const char *name = file_name(options->operands[0]);
    if (display->format == SHOW_COQ)
        return coq_export(display->out, name, text, error) ? STATUS_DONE : STATUS_BAD_INPUT;
    if (!present_is_result(text))
        return draw_plot(display, name, text, error);
    return draw_result(display, options, name, text, error);
}

static Status run(const Options *options, Error *error) {
    Display display = {.columns = present_columns(options),
                       .paper = options->paper,
                       .width = options->width,
                       .from = options->from,
                       .depth = options->depth};
    if (!choose_format(options, &display.format, error) || !show_check_flags(&display, error))
        return STATUS_BAD_INPUT;
    return present(options, draw, &display, error);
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
    .flags = "algo time threads output format style width from depth",
    .examples = "adversary show result.json\n"
                "adversary show result.json -o result.svg\n"
                "adversary show result.json --style paper -o result.tex\n"
                "adversary show strategy.json --from 7 --depth 3 -o part.svg\n"
                "adversary show strategy.json -o play.html\n"
                "adversary show strategy.json --format dot | dot -Tpdf -o strategy.pdf\n"
                "adversary show sweep.csv -o sweep.tex",
    .least_operands = 1,
    .most_operands = 1,
    .run = run,
};
