#include "io/show.h"
#include "cli/command.h"
#include "core/memory.h"
#include "core/text.h"
#include "io/dot.h"
#include "io/file.h"
#include "io/result.h"
#include "io/strategy_json.h"
#include "verify/sequence.h"
#include "verify/strategy.h"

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
                 {"gv", SHOW_DOT},    {"binstretch", SHOW_BINSTRETCH}};
    const char *ending = options->output ? strrchr(basename(options->output), '.') : NULL;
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

static Status reject(Error *error) {
    error_prefix(error, "rejected, so not drawn");
    return STATUS_NO;
}

// A picture must not state what its own schedules deny. Replaying the algorithm is left to verify.
static bool check_schedules(const Sequence *sequence, Error *error) {
    return sequence->algorithm.name
               ? verify_sequence_arithmetic(sequence, error)
               : verify_offline_arithmetic(&sequence->problem, &sequence->input, &sequence->offline,
                                           error);
}

static Status draw_schedules(const Display *display, const json_t *json, ResultKind kind,
                             Error *error) {
    Sequence sequence;
    sequence_init(&sequence);
    Status status = STATUS_BAD_INPUT;
    if (kind == RESULT_SEQUENCE ? sequence_from_json(&sequence, json, error)
                                : optimum_from_json(&sequence.problem, &sequence.input,
                                                    &sequence.offline, json, error)) {
        if (!check_schedules(&sequence, error))
            status = reject(error);
        else if (show_schedules(display, &sequence, error))
            status = STATUS_DONE;
    }
    sequence_clear(&sequence);
    return status;
}

// From the JSON if there is any, else from the DOT text.
static Status draw_strategy(const Display *display, const json_t *json, const char *dot,
                            Error *error) {
    Strategy strategy;
    strategy_init(&strategy);
    Status status = STATUS_BAD_INPUT;
    if (json ? strategy_from_json(&strategy, json, error)
             : dot_read_binstretch(&strategy, dot, error)) {
        StrategyVerdict verdict = verify_strategy(&strategy, error);
        if (verdict == STRATEGY_REJECTED)
            status = reject(error);
        else if (verdict == STRATEGY_PROVED && show_strategy(display, &strategy, error))
            status = STATUS_DONE;
    }
    strategy_clear(&strategy);
    return status;
}

static Status draw_plot(const Display *display, const char *name, char *text, Error *error) {
    Plot plot = {0};
    bool ok = plot_parse(&plot, name, text, error) && show_plot(display, &plot, error);
    plot_clear(&plot);
    return ok ? STATUS_DONE : STATUS_BAD_INPUT;
}

static Status draw(const Display *display, const char *name, char *text, Error *error) {
    bool is_json = text[strspn(text, " \t\n")] == '{';
    if (is_json ? plot_is_log(text) : !dot_is_binstretch(text))
        return draw_plot(display, name, text, error);
    ResultKind kind = RESULT_STRATEGY;
    json_t *json = is_json ? result_parse(name, text, &kind, error) : NULL;
    if (is_json && !json)
        return STATUS_BAD_INPUT;
    Status status = STATUS_BAD_INPUT;
    if (kind == RESULT_STRATEGY)
        status = draw_strategy(display, json, text, error);
    else if (kind != RESULT_OTHER)
        status = draw_schedules(display, json, kind, error);
    else
        error_set(error,
                  "only a sequence, a strategy, an optimum, a sweep's CSV or a log is drawn");
    json_decref(json);
    if (status != STATUS_DONE)
        error_prefix(error, "%s", name);
    return status;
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
    Status status = draw(&display, file_name(path), text, error);
    char *output = text_close(&drawn);
    if (status == STATUS_NO)
        fprintf(stderr, "adversary: %s\n", error->message);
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
               "bohm/binstretch. A file whose schedules do not bear out its ratio is not drawn.",
    .flags = "output format",
    .examples = "adversary show result.json\n"
                "adversary show result.json -o result.svg\n"
                "adversary show strategy.json -o play.html\n"
                "adversary show strategy.json --format dot | dot -Tpdf -o strategy.pdf\n"
                "adversary show sweep.csv -o sweep.tex",
    .least_operands = 1,
    .most_operands = 1,
    .run = run,
};
