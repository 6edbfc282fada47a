#include "adversary/search/scoring/history.h"

#include "adversary/search/scoring/rows.h"
#include "core/memory.h"

#include <string.h>

enum { WORDS = 1 << 15 }; // of loads in a course; both stay in the second-level cache

void history_init(History *history, int machines) {
    Course *courses[] = {&history->kept, &history->trial};
    for (int i = 0; i < 2; i++)
        *courses[i] = (Course){.rows = NEW(Amount, WORDS), .size = NEW(int64_t, WORDS)};
    if (history_has_room(0, machines))
        row_start(history->kept.rows, machines);
    history_forget(history);
}

void history_clear(History *history) {
    free(history->kept.rows);
    free(history->kept.size);
    free(history->trial.rows);
    free(history->trial.size);
}

void history_forget(History *history) {
    history->kept.count = 0;
    history->forked = -1;
}

bool history_has_room(int jobs, int machines) {
    return (int64_t)(jobs + 1) * row_width(machines) <= WORDS;
}

// Work above `least` is of no use in lifting every machine to it.
static int64_t excess(Amount load, int64_t least) {
    return MAX(amount_small(load) - least, 0);
}

WITH_LANES const Amount *history_play(History *history, Player *player, const Setting *setting,
                                      const int64_t *size, int count, int64_t least, int64_t most,
                                      bool *failed, Error *error) {
    Course *kept = &history->kept, *trial = &history->trial;
    int m = player->board.machines, width = row_width(m), job = 0;
    history->forked = -1;
    if (kept->known_opt.bits != setting->known_opt.bits ||
        kept->known_sum.bits != setting->known_sum.bits)
        kept->count = 0;
    int64_t total = 0, spare = 0;
    for (int shared = MIN(count, kept->count); job < shared && kept->size[job] == size[job]; job++)
        total += size[job];
    for (int later = job; later < count; later++)
        spare += size[later];
    Board board = {m, kept->rows + job * width, player->board.machine, .setting = *setting};
    // What can still be wasted. Loads only grow, so once it is negative some machine stays short.
    spare += total - least * m;
    for (int i = 0; i < m; i++)
        spare -= excess(board.load[i], least);
    int forked = job;
    for (; job < count && spare >= 0 && amount_small(board.load[0]) <= most; job++) {
        Amount arrival = amount_of(size[job]);
        board.total = amount_of(total);
        total += size[job];
        int slot = player_choose(player, &board, arrival, error);
        if (slot < 0) {
            *failed = true;
            return NULL;
        }
        Amount before = board.load[slot], *next = trial->rows + (job + 1) * width;
        spare -= excess((Amount){before.bits + arrival.bits}, least) - excess(before, least);
        row_raise(board.load, next, width, slot, arrival);
        board.load = next;
        trial->size[job] = size[job];
    }
    if (job < count)
        return NULL;
    history->forked = forked;
    *trial = (Course){trial->rows, trial->size, count, setting->known_opt, setting->known_sum};
    return board.load;
}

void history_keep(History *history, int machines) {
    Course *kept = &history->kept, *trial = &history->trial;
    int first = history->forked, jobs = trial->count - first;
    if (first < 0)
        return;
    size_t width = (size_t)row_width(machines), row = (size_t)(first + 1) * width;
    memcpy(kept->rows + row, trial->rows + row, (size_t)jobs * width * sizeof(Amount));
    memcpy(kept->size + first, trial->size + first, (size_t)jobs * sizeof(int64_t));
    *kept = (Course){kept->rows, kept->size, trial->count, trial->known_opt, trial->known_sum};
    history->forked = -1;
}
