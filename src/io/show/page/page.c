#include "io/show/page/page.h"

#include "core/embedded.h"
#include "io/result.h"
#include "io/show/cases/cases.h"
#include "io/show/gantt/gantt.h"
#include "io/show/plot/plot_view.h"
#include "io/strategy_json.h"

#include <stdlib.h>

static void print_head(FILE *out, const char *title) {
    fputs("<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
          "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
          "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; "
          "style-src 'unsafe-inline'; script-src 'unsafe-inline'\">\n<title>",
          out);
    print_as_markup(out, title);
    fprintf(out, "</title>\n<style>\n%s</style>\n</head>\n<body>\n", embedded_style_css);
}

// With no '<' in it, no text in the result can end its element.
static void print_result(FILE *out, const json_t *result) {
    char *text = result_text(result);
    fputs("<script id=\"result\" type=\"application/json\">\n", out);
    for (const char *at = text; *at; at++) {
        if (*at == '<')
            fputs("\\u003c", out);
        else
            putc_unlocked(*at, out);
    }
    fputs("</script>\n", out);
    free(text);
}

// Frees the title and the result.
static void print_page(FILE *out, char *title, const char *warning, const Problem *problem,
                       json_t *result, const char *script) {
    char *rules = problem_text(problem);
    print_head(out, title);
    fputs("<h1>", out);
    print_as_markup(out, title);
    fprintf(out, "</h1>\n<p class=\"muted\">%s", warning);
    print_as_markup(out, rules);
    fputs("</p>\n<noscript>This page needs JavaScript.</noscript>\n<main></main>\n", out);
    print_result(out, result);
    fprintf(out, "<script type=\"module\">\n%s\n%s</script>\n</body>\n</html>\n",
            embedded_common_js, script);
    json_decref(result);
    free(rules);
    free(title);
}

void page_print_schedules(FILE *out, const Sequence *sequence) {
    json_t *result =
        sequence->algorithm.name
            ? sequence_to_json(sequence)
            : optimum_to_json(&sequence->problem, &sequence->input, &sequence->offline);
    print_page(out, gantt_title(sequence), sequence->unreplayed ? UNREPLAYED_WARNING " " : "",
               &sequence->problem, result, embedded_sequence_js);
}

void page_print_strategy(FILE *out, const Strategy *strategy) {
    print_page(out, cases_title(strategy), "", &strategy->problem, strategy_to_json(strategy),
               embedded_strategy_js);
}

void page_print_plot(FILE *out, const Plot *plot) {
    print_head(out, "Ratios");
    plot_draw(&(Canvas){out, &svg_pen}, plot);
    for (const Series *series = plot->series; series < plot->series + plot->count; series++) {
        fputs("<table>\n<tr><th>", out);
        print_as_markup(out, plot->x_name);
        fputs("</th><th>", out);
        print_as_markup(out, series->name);
        fputs("</th></tr>\n", out);
        for (size_t i = 0; i < series->count; i++)
            fprintf(out, "<tr><td>%.9g</td><td>%.9g</td></tr>\n", series->points[i].x,
                    series->points[i].y);
        fputs("</table>\n", out);
    }
    fputs("</body>\n</html>\n", out);
}
