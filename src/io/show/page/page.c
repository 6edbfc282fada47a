#include "io/show/page/page.h"

#include "core/embedded.h"
#include "io/result.h"
#include "io/show/gantt/gantt.h"
#include "io/show/plot/plot_view.h"
#include "io/strategy_json.h"

#include <stdlib.h>
#include <string.h>

static void print_head(FILE *out, const char *title) {
    fputs("<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
          "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
          "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; "
          "style-src 'unsafe-inline'; script-src 'unsafe-inline'\">\n<title>",
          out);
    print_as_xml(out, words_plain(title).text);
    fprintf(out, "</title>\n<style>\n%s</style>\n</head>\n<body>\n", embedded_style_css);
}

// With no '<' in it, no text in the data can end its element. Frees the data.
static void print_data(FILE *out, const char *id, json_t *data) {
    char *text = result_text(data);
    fprintf(out, "<script id=\"%s\" type=\"application/json\">\n", id);
    for (const char *at = text; *at; at++) {
        if (*at == '<')
            fputs("\\u003c", out);
        else
            putc_unlocked(*at, out);
    }
    fputs("</script>\n", out);
    free(text);
    json_decref(data);
}

static json_t *plain_json(Words text) {
    return json_string(words_plain(text.text).text);
}

// What the script needs to show numbers as a picture does.
static json_t *units_to_json(const Units *units) {
    return json_pack("{s:o, s:o, s:o, s:b}", "size", number_to_json(units->factor[SIZE]), "time",
                     number_to_json(units->factor[TIME]), "speed",
                     number_to_json(units->factor[SPEED]), "scaled", units->scaled);
}

// The sizes and release times that are written with ε, by their text in the result.
static void add_labels(json_t *labels, const Units *units, Quantity quantity,
                       const Numbers *numbers) {
    for (size_t i = 0; mpq_sgn(units->epsilon) && i < numbers->count; i++) {
        if (i && mpq_equal(numbers->at[i], numbers->at[i - 1]))
            continue;
        Words label = units_write(units, quantity, numbers->at[i], LIST_DIGITS);
        char *key = rational_text(numbers->at[i]);
        if (strstr(label.text, "ε"))
            json_object_set_new(labels, key, plain_json(label));
        free(key);
    }
}

static json_t *view_to_json(const View *view) {
    json_t *json = units_to_json(&view->units), *phases = json_array();
    json_t *sizes = json_object(), *times = json_object();
    for (size_t i = 0; i < view->phases.count; i++) {
        const Phase *phase = &view->phases.at[i];
        size_t end = phase->first + phase->count;
        Colour fill = phase_colour(i, view->phases.count);
        json_array_append_new(phases, json_pack("{s:I, s:o, s:o, s:o}", "end", (json_int_t)end,
                                                "fill", json_sprintf("#%06x", fill), "ink",
                                                json_sprintf("#%06x", ink_on(fill)), "text",
                                                plain_json(view_phase_entry(view, i, 8))));
    }
    add_labels(sizes, &view->units, SIZE, &view->sequence->input.size);
    add_labels(times, &view->units, TIME, &view->sequence->input.release);
    json_object_set_new(json, "phases", phases);
    json_object_set_new(json, "sizes", sizes);
    json_object_set_new(json, "times", times);
    Gantt gantt;
    gantt_init(&gantt, view, 1);
    if (gantt.is_cut)
        json_object_set_new(json, "cut", number_to_json(gantt.to_scale));
    gantt_clear(&gantt);
    return json;
}

// Frees the result and the view.
static void print_page(FILE *out, const char *title, const char *setting, json_t *result,
                       json_t *view, const char *script) {
    print_head(out, title);
    fputs("<h1>", out);
    print_as_xml(out, words_plain(title).text);
    fputs("</h1>\n<p class=\"muted\">", out);
    print_as_xml(out, words_plain(setting).text);
    fputs("</p>\n<noscript>This page needs JavaScript.</noscript>\n<main></main>\n", out);
    print_data(out, "result", result);
    print_data(out, "view", view);
    fprintf(out, "<script type=\"module\">\n%s\n%s</script>\n</body>\n</html>\n",
            embedded_common_js, script);
}

void page_print_schedules(FILE *out, const Sequence *sequence, const View *view) {
    json_t *result =
        sequence->algorithm.name
            ? sequence_to_json(sequence)
            : optimum_to_json(&sequence->problem, &sequence->input, &sequence->offline);
    print_page(out, view_title(view).text, view_setting(view).text, result, view_to_json(view),
               embedded_sequence_js);
}

void page_print_strategy(FILE *out, const Cases *cases) {
    print_page(out, cases_title(cases).text, cases_setting(cases).text,
               strategy_to_json(cases->strategy), units_to_json(&cases->units),
               embedded_strategy_js);
}

void page_print_plot(FILE *out, const Plot *plot) {
    print_head(out, plot_title(plot).text);
    Canvas canvas;
    canvas_open(&canvas, out, &svg_pen, false, 0);
    plot_draw(&canvas, plot);
    for (const Series *series = plot->series; series < plot->series + plot->count; series++) {
        fputs("<table>\n<tr><th>", out);
        print_as_xml(out, plot->x_name);
        fputs("</th><th>", out);
        print_as_xml(out, series->name);
        fputs("</th></tr>\n", out);
        for (size_t i = 0; i < series->count; i++)
            fprintf(out, "<tr><td>%.9g</td><td>%.9g</td></tr>\n", series->points[i].x,
                    series->points[i].y);
        fputs("</table>\n", out);
    }
    fputs("</body>\n</html>\n", out);
}
