#include "io/show/plot/plot_view.h"

#include "io/view/names.h"

Words plot_opponent(const Plot *plot) {
    if (!plot->algorithm)
        return words("%s", plot->is_game ? EVERY_ALGORITHM : "");
    Spec spec = {0};
    Error odd;
    Words name = spec_parse(&spec, plot->algorithm, &odd) ? name_of_algorithm(&spec)
                                                          : words_quote(plot->algorithm);
    spec_clear(&spec);
    return name;
}

Words plot_x_name(const Plot *plot) {
    return name_of_key(plot->x_name);
}

Words plot_title(const Plot *plot) {
    Words opponent = plot_opponent(plot);
    Words title = plot->is_log ? words("The best ratio over time")
                               : words("Ratio by %s", plot_x_name(plot).text);
    words_add(&title, "%s%s", *opponent.text ? " against " : "", opponent.text);
    return title;
}
