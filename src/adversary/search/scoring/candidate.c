#include "adversary/search/scoring/candidate.h"

#include "core/limits.h"
#include "core/memory.h"

#include <string.h>

void candidate_reserve(Candidate *candidate, int count) {
    if (candidate->size && count <= candidate->room)
        return;
    candidate->room = count + count / 2 + 16;
    candidate->size = reallocate(candidate->size, candidate->room, sizeof(int64_t));
    candidate->release = reallocate(candidate->release, candidate->room, sizeof(int64_t));
    candidate->offline = reallocate(candidate->offline, candidate->room, sizeof(int));
}

static void resize_speeds(Candidate *candidate, int count) {
    if (candidate->speed_count != count)
        candidate->speed = reallocate(candidate->speed, count, sizeof(int64_t));
    candidate->speed_count = count;
}

void candidate_restart(Candidate *candidate, const Space *space) {
    candidate_reserve(candidate, 0);
    candidate->count = 0;
    candidate->ratio = candidate->optimum = 0;
    resize_speeds(candidate, space->related ? space->machines : 0);
    for (int i = 0; i < candidate->speed_count; i++)
        candidate->speed[i] = space->speed ? space->speed[i] : 1;
}

void candidate_copy(Candidate *to, const Candidate *from) {
    candidate_reserve(to, from->count);
    resize_speeds(to, from->speed_count);
    to->count = from->count;
    to->ratio = from->ratio;
    to->optimum = from->optimum;
    if (from->count > 0) {
        memcpy(to->size, from->size, from->count * sizeof(int64_t));
        memcpy(to->release, from->release, from->count * sizeof(int64_t));
        memcpy(to->offline, from->offline, from->count * sizeof(int));
    }
    for (int i = 0; i < from->speed_count; i++)
        to->speed[i] = from->speed[i];
}

void candidate_swap(Candidate *a, Candidate *b) {
    Candidate held = *a;
    *a = *b;
    *b = held;
}

void candidate_clear(Candidate *candidate) {
    free(candidate->size);
    free(candidate->release);
    free(candidate->offline);
    free(candidate->speed);
    *candidate = (Candidate){0};
}

static void shift_tail(Candidate *candidate, int to, int from) {
    size_t moved = (size_t)(candidate->count - from);
    if (moved > 0) {
        memmove(candidate->size + to, candidate->size + from, moved * sizeof(int64_t));
        memmove(candidate->release + to, candidate->release + from, moved * sizeof(int64_t));
        memmove(candidate->offline + to, candidate->offline + from, moved * sizeof(int));
    }
    candidate->count += to - from;
}

void candidate_insert(Candidate *candidate, int at, int64_t size, int64_t release, int offline) {
    candidate_reserve(candidate, candidate->count + 1);
    shift_tail(candidate, at + 1, at);
    candidate->size[at] = size;
    candidate->release[at] = release;
    candidate->offline[at] = offline;
}

void candidate_remove(Candidate *candidate, int at) {
    shift_tail(candidate, at, at + 1);
}

int64_t candidate_top_speed(const Candidate *candidate) {
    int64_t top = 1;
    for (int i = 0; i < candidate->speed_count; i++)
        top = MAX(top, candidate->speed[i]);
    return top;
}

// An insertion sort, because a mutation leaves few jobs out of place.
static void sort_jobs(Candidate *c, bool by_release) {
    for (int job = 1; job < c->count; job++) {
        int64_t size = c->size[job];
        int64_t release = c->release[job];
        int offline = c->offline[job];
        int at = job;
        for (; at > 0 && (by_release ? c->release[at - 1] > release : c->size[at - 1] < size);
             at--) {
            c->size[at] = c->size[at - 1];
            c->offline[at] = c->offline[at - 1];
            c->release[at] = by_release ? c->release[at - 1] : c->release[at];
        }
        c->size[at] = size;
        c->offline[at] = offline;
        c->release[at] = by_release ? release : c->release[at];
    }
}

void candidate_put_in_order(Candidate *candidate, const Space *space) {
    if (space->realtime)
        sort_jobs(candidate, true);
    if (space->problem->decreasing)
        sort_jobs(candidate, false);
}

void candidate_rescale(Candidate *candidate, const Space *space) {
    double work = candidate->optimum * (double)candidate_top_speed(candidate);
    if (space->grid || work < 1)
        return;
    int64_t tallest = 1;
    for (int job = 0; job < candidate->count; job++)
        tallest = MAX(tallest, MAX(candidate->size[job], candidate->release[job]));
    int64_t up = MAX(1, MIN((int64_t)((double)space->unit / work), space->largest / tallest));
    int64_t down = MAX(1, (int64_t)(work / (double)space->unit / 2));
    for (int job = 0; job < candidate->count; job++) {
        candidate->size[job] = MAX(1, candidate->size[job] * up / down);
        candidate->release[job] = candidate->release[job] * up / down;
    }
    candidate->optimum *= (double)up / (double)down;
}

void candidate_save(const Candidate *candidate, Bytes *bytes) {
    bytes_put_double(bytes, candidate->ratio);
    bytes_put_double(bytes, candidate->optimum);
    for (int i = 0; i < candidate->speed_count; i++)
        bytes_put_int(bytes, candidate->speed[i]);
    bytes_put_int(bytes, candidate->count);
    for (int job = 0; job < candidate->count; job++) {
        bytes_put_int(bytes, candidate->size[job]);
        bytes_put_int(bytes, candidate->release[job]);
        bytes_put_int(bytes, candidate->offline[job]);
    }
}

void candidate_load(Candidate *candidate, const Space *space, Reader *reader) {
    candidate_restart(candidate, space);
    candidate->ratio = reader_double(reader);
    candidate->optimum = reader_double(reader);
    for (int i = 0; i < candidate->speed_count; i++)
        candidate->speed[i] = reader_int_in(reader, 1, INT32_MAX);
    int count = reader_int_in(reader, 1, MAX_JOBS);
    for (int job = 0; job < count && !reader->failed; job++) {
        int64_t size = reader_int(reader);
        int64_t release = reader_int(reader);
        int offline = reader_int_in(reader, 0, space->machines - 1);
        reader->failed |= size < 1 || release < 0;
        candidate_insert(candidate, job, size, release, offline);
    }
}
