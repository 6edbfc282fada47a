// Which renderer serves which subject and format.
#include "io/show.h"

#include "io/dot.h"
#include "io/show/cases/cases.h"
#include "io/show/gantt/gantt.h"
#include "io/show/page/page.h"
#include "io/show/plot/plot_view.h"

#include <stdlib.h>

static Canvas canvas_for(const Display *display) {
    return (Canvas){display->out, display->format == SHOW_TIKZ ? &tikz_pen : &svg_pen};
}

static bool check_not_graph(const Display *display, Error *error) {
    return (display->format != SHOW_DOT && display->format != SHOW_BINSTRETCH) ||
           FAIL(error, "only a strategy is a graph; show this as text, svg, tikz or html");
}

bool show_schedules(const Display *display, const Sequence *sequence, Error *error) {
    Canvas canvas = canvas_for(display);
    if (!check_not_graph(display, error))
        return false;
    if (display->format == SHOW_TEXT)
        gantt_print(display->out, sequence, display->columns);
    else if (display->format == SHOW_HTML)
        page_print_schedules(display->out, sequence);
    else
        gantt_draw(&canvas, sequence);
    return true;
}

static bool print_binstretch(FILE *out, const Strategy *strategy, Error *error) {
    char *text = dot_write_binstretch(strategy, error);
    bool ok = text;
    fputs(ok ? text : "", out);
    free(text);
    return ok;
}

bool show_strategy(const Display *display, const Strategy *strategy, Error *error) {
    if (display->format == SHOW_BINSTRETCH)
        return print_binstretch(display->out, strategy, error);
    if (display->format == SHOW_HTML) {
        page_print_strategy(display->out, strategy);
        return true;
    }
    Canvas canvas = canvas_for(display);
    Cases cases = cases_of(strategy);
    bool ok = true;
    if (display->format == SHOW_TEXT)
        cases_print_proof(display->out, &cases);
    else if (display->format == SHOW_DOT)
        cases_print_dot(display->out, &cases);
    else
        ok = cases_draw(&canvas, &cases, error);
    cases_clear(&cases);
    return ok;
}

bool show_plot(const Display *display, const Plot *plot, Error *error) {
    Canvas canvas = canvas_for(display);
    if (!check_not_graph(display, error))
        return false;
    if (display->format == SHOW_TEXT)
        plot_print(display->out, plot, display->columns);
    else if (display->format == SHOW_HTML)
        page_print_plot(display->out, plot);
    else
        plot_draw(&canvas, plot);
    return true;
}
