// Which renderer serves which subject and format.
#include "io/show.h"

#include "core/memory.h"
#include "io/dot.h"
#include "io/show/cases/cases.h"
#include "io/show/gantt/gantt.h"
#include "io/show/page/page.h"
#include "io/show/plot/plot_view.h"

static bool is_picture(const Display *display) {
    return display->format == SHOW_SVG || display->format == SHOW_TIKZ;
}

static Canvas *open_canvas(Canvas *canvas, const Display *display) {
    canvas_open(canvas, display->out, display->format == SHOW_TIKZ ? &tikz_pen : &svg_pen,
                display->paper, display->width);
    return canvas;
}

static bool is_narrowed(const Display *display) {
    return display->from || display->depth;
}

bool show_check_flags(const Display *display, Error *error) {
    if (!is_picture(display) && (display->paper || display->width))
        return FAIL(error, "--style and --width are for SVG and TikZ; end -o with .svg or .tex");
    return !is_narrowed(display) || is_picture(display) || display->format == SHOW_TEXT ||
           display->format == SHOW_DOT ||
           FAIL(error, "this format needs the whole strategy; drop --from and --depth");
}

static bool check_not_graph(const Display *display, Error *error) {
    if (is_narrowed(display))
        return FAIL(error, "only a strategy has cases; drop --from and --depth");
    return (display->format != SHOW_DOT && display->format != SHOW_BINSTRETCH) ||
           FAIL(error, "only a strategy is a graph; show this as text, svg, tikz or html");
}

bool show_schedules(const Display *display, const Sequence *sequence, Error *error) {
    if (!check_not_graph(display, error))
        return false;
    Canvas canvas;
    View view;
    view_init(&view, sequence);
    if (display->format == SHOW_TEXT)
        gantt_print(display->out, &view, display->columns);
    else if (display->format == SHOW_HTML)
        page_print_schedules(display->out, sequence, &view);
    else
        gantt_draw(open_canvas(&canvas, display), &view);
    view_clear(&view);
    return true;
}

static bool print_binstretch(FILE *out, const Strategy *strategy, Error *error) {
    char *text = dot_write_binstretch(strategy, error);
    bool ok = text;
    fputs(ok ? text : "", out);
    free(text);
    return ok;
}

static bool show_cases(const Display *display, Cases *cases, Error *error) {
    if ((size_t)display->from > cases->total)
        return FAIL(error, "--from: the cases are 1 to %zu", cases->total);
    if (is_narrowed(display))
        cases_narrow(cases, (size_t)MAX(display->from, 1),
                     display->depth ? (size_t)display->depth : SIZE_MAX);
    Canvas canvas;
    if (is_picture(display))
        return cases_draw(open_canvas(&canvas, display), cases, error);
    if (display->format == SHOW_HTML)
        page_print_strategy(display->out, cases);
    else if (display->format == SHOW_DOT)
        cases_print_dot(display->out, cases);
    else
        cases_print_proof(display->out, cases);
    return true;
}

bool show_strategy(const Display *display, const Strategy *strategy, Error *error) {
    if (display->format == SHOW_BINSTRETCH)
        return print_binstretch(display->out, strategy, error);
    Cases cases = cases_of(strategy);
    bool ok = show_cases(display, &cases, error);
    cases_clear(&cases);
    return ok;
}

bool show_plot(const Display *display, const Plot *plot, Error *error) {
    Canvas canvas;
    if (!check_not_graph(display, error))
        return false;
    if (display->format == SHOW_TEXT)
        plot_print(display->out, plot, display->columns);
    else if (display->format == SHOW_HTML)
        page_print_plot(display->out, plot);
    else
        plot_draw(open_canvas(&canvas, display), plot);
    return true;
}
