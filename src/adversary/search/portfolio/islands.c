#include "adversary/search/portfolio/islands.h"

#include "core/budget.h"
#include "core/cluster.h"
#include "core/memory.h"

// Often at first, when a target may be near; at least once a second, so that a stop is seen.
static void schedule_trade(Islands *islands) {
    double now = clock_seconds();
    islands->next_trade = now + MIN(0.1 + (now - islands->began) / 4, 1);
}

void islands_start(Islands *islands) {
    *islands = (Islands){.news = NEW(Bytes, cluster_size()), .began = clock_seconds()};
    schedule_trade(islands);
}

void islands_clear(Islands *islands) {
    free(islands->news);
}

bool islands_due(const Islands *islands) {
    return cluster_size() > 1 && clock_seconds() >= islands->next_trade;
}

void islands_pack(const Search *search, bool idle, const Error *failure, Bytes *mine) {
    bytes_put_int(mine, idle);
    bytes_put_int(mine, stop_requested());
    bytes_put_text(mine, failure ? failure->message : "");
    search_save(search, mine);
}

void islands_exchange(Islands *islands, const Bytes *mine) {
    cluster_exchange(mine, islands->news);
    schedule_trade(islands);
}

bool islands_unpack(Islands *islands, Search *search, Error *error) {
    bool sound = true;
    islands->all_idle = true;
    search->foreign_evals = 0;
    for (int rank = 0; rank < cluster_size(); rank++) {
        Reader reader = bytes_reader(&islands->news[rank]);
        islands->all_idle &= reader_int(&reader) != 0;
        islands->stopping |= reader_int(&reader) != 0;
        char *failure = reader_text(&reader);
        uint64_t evals = 0;
        if (*failure)
            sound = FAIL(error, "%s", failure);
        else if (sound && rank != cluster_rank())
            sound = search_absorb(search, &reader, &evals, error);
        search->foreign_evals += evals;
        free(failure);
        bytes_clear(&islands->news[rank]);
    }
    if (islands->stopping)
        request_stop();
    return sound;
}
