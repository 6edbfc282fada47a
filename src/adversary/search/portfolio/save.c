// A search as bytes: for a checkpoint, and for the other ranks.
#include "adversary/search/portfolio/state.h"
#include "adversary/search/scoring/proof.h"
#include "core/budget.h"
#include "core/cluster.h"
#include "core/limits.h"
#include "core/memory.h"

enum { VERSION = 2 }; // 1 has one sand for a whole program, and no program with the best input

static void save_numbers(const Numbers *numbers, Bytes *bytes) {
    bytes_put_int(bytes, (int64_t)numbers->count);
    for (size_t i = 0; i < numbers->count; i++)
        bytes_put_number(bytes, numbers->at[i]);
}

static void load_numbers(Numbers *numbers, Reader *reader) {
    for (int left = reader_int_in(reader, 0, MAX_JOBS); left > 0 && !reader->failed; left--)
        reader_number(reader, numbers_push(numbers));
}

static void save_best(const Search *search, Bytes *bytes) {
    const Sequence *best = &search->best;
    bytes_put_int(bytes, search->has_best ? (int64_t)method_named(search->found_by) : -1);
    if (!search->has_best)
        return;
    bytes_put_int(bytes, best->ratio.infinite);
    bytes_put_number(bytes, best->ratio.value);
    bytes_put_int(bytes, best->limit.infinite);
    bytes_put_number(bytes, best->limit.value);
    save_numbers(&best->problem.speeds, bytes);
    save_numbers(&best->input.size, bytes);
    save_numbers(&best->input.release, bytes);
    for (size_t job = 0; job < best->offline.count; job++)
        bytes_put_int(bytes, best->offline.machine[job]);
    program_save(&search->made_by, bytes);
}

// The stored ratio only says whether the input is worth proving again.
static bool load_best(Search *search, Reader *reader, int version, Error *error) {
    int method = reader_int_in(reader, -1, AUTO);
    if (method < 0)
        return true;
    const Space *space = &search->rungs[0].space;
    Sequence stored, proved;
    sequence_init(&stored);
    sequence_init(&proved);
    stored.ratio.infinite = reader_int(reader) != 0;
    reader_number(reader, stored.ratio.value);
    stored.limit.infinite = reader_int(reader) != 0;
    reader_number(reader, stored.limit.value);
    load_numbers(&stored.problem.speeds, reader);
    load_numbers(&stored.input.size, reader);
    load_numbers(&stored.input.release, reader);
    reader->failed |= stored.problem.speeds.count != (space->related ? (size_t)space->machines : 0);
    schedule_resize(&stored.offline, stored.input.size.count);
    for (size_t job = 0; job < stored.offline.count; job++)
        stored.offline.machine[job] = reader_int_in(reader, 0, space->machines - 1);
    Program made_by = {0};
    if (version > 1)
        program_load(&made_by, reader, version);
    bool sound = true;
    if (!reader->failed &&
        (!search->has_best || ratio_compare(&stored.ratio, &search->best.ratio) > 0)) {
        draft_from_input(&proved, space, &stored.problem.speeds, &stored.input,
                         stored.offline.machine);
        sound = draft_prove(&proved, space, PROOF_PACKING_WORK, search->settings.seed, error);
        if (sound && ratio_compare(&proved.ratio, &stored.ratio) == 0)
            ratio_copy(&proved.limit, &stored.limit);
        if (sound)
            search_offer(search, &proved, method == AUTO ? "a start" : method_name((Method)method),
                         &made_by);
    }
    sequence_clear(&stored);
    sequence_clear(&proved);
    return sound || stop_requested();
}

static void save_rung(const Rung *rung, Bytes *bytes) {
    bytes_put_int(bytes, rung->space.machines);
    for (const Pool *pool = rung->pools; pool < rung->pools + AIM_COUNT; pool++) {
        bytes_put_int(bytes, pool->count);
        for (int i = 0; i < pool->count; i++)
            candidate_save(&pool->members[i], bytes);
    }
    for (const Shelf *shelf = rung->shelves; shelf < rung->shelves + 2; shelf++) {
        bytes_put_int(bytes, shelf->count);
        for (int i = 0; i < shelf->count; i++)
            program_save(&shelf->members[i], bytes);
    }
}

static void load_rung(Rung *rung, Reader *reader, int version) {
    reader_int_in(reader, rung->space.machines, rung->space.machines);
    Candidate candidate = {0};
    for (Pool *pool = rung->pools; pool < rung->pools + AIM_COUNT; pool++)
        for (int left = reader_int_in(reader, 0, POOL_SIZE); left > 0; left--) {
            candidate_load(&candidate, &rung->space, reader);
            if (!reader->failed)
                pool_offer(pool, &candidate);
        }
    candidate_clear(&candidate);
    for (Shelf *shelf = rung->shelves; shelf < rung->shelves + 2; shelf++)
        for (int left = reader_int_in(reader, 0, SHELF_SIZE); left > 0; left--) {
            Program program;
            program_load(&program, reader, version);
            program.machines = rung->space.machines;
            if (!reader->failed)
                shelf_offer(shelf, &program);
        }
}

// The finished parts, as the lengths of runs of open and finished ones in turn.
static void save_parts(const Exhaustion *exhaustion, Bytes *bytes) {
    bytes_put_int(bytes, exhaustion->parts);
    bool done = false;
    for (int part = 0; part < exhaustion->parts; done = !done) {
        int first = part;
        while (part < exhaustion->parts && exhaustion->done[part] == done)
            part++;
        bytes_put_int(bytes, part - first);
    }
}

static void load_parts(Exhaustion *exhaustion, Reader *reader) {
    reader_int_in(reader, exhaustion->parts, exhaustion->parts);
    bool done = false;
    for (int part = 0; part < exhaustion->parts && !reader->failed; done = !done)
        for (int left = reader_int_in(reader, 0, exhaustion->parts - part); left > 0;
             left--, part++)
            if (done)
                exhaustion_mark(exhaustion, part);
}

void search_save(const Search *search, Bytes *bytes) {
    bytes_put_int(bytes, VERSION);
    bytes_put_int(bytes, (int64_t)search->evals);
    save_best(search, bytes);
    bytes_put_int(bytes, search->rung_count);
    for (int rung = 0; rung < search->rung_count; rung++)
        save_rung(&search->rungs[rung], bytes);
    save_parts(&search->exhaustion, bytes);

    // The rest is of no use to another rank.
    bytes_put_int(bytes, (int64_t)search->foreign_evals);
    bytes_put_int(bytes, (int64_t)search->tasks);
    bytes_put_int(bytes, search->next_optimum);
    for (const Account *account = search->accounts; account < search->accounts + METHOD_COUNT;
         account++) {
        bytes_put_double(bytes, account->work);
        bytes_put_double(bytes, account->pass);
        bytes_put_double(bytes, account->gain);
    }
    for (int rung = 0; rung < search->rung_count; rung++)
        bytes_put_double(bytes, search->rungs[rung].pass);
}

static bool check_reader(const Reader *reader, Error *error) {
    return !reader->failed || FAIL(error, "the saved search does not match its options, or is from "
                                          "a later release; start a new run with --start");
}

bool search_absorb(Search *search, Reader *reader, uint64_t *evals, Error *error) {
    int version = reader_int_in(reader, 1, VERSION);
    *evals = (uint64_t)reader_int(reader);
    if (!load_best(search, reader, version, error))
        return false;
    reader_int_in(reader, search->rung_count, search->rung_count);
    for (int rung = 0; rung < search->rung_count; rung++)
        load_rung(&search->rungs[rung], reader, version);
    load_parts(&search->exhaustion, reader);
    return check_reader(reader, error);
}

bool search_restore(Search *search, Reader *reader, Error *error) {
    uint64_t evals = 0;
    if (!search_absorb(search, reader, &evals, error))
        return false;
    evals += (uint64_t)reader_int(reader);
    search->evals = evals / (uint64_t)cluster_size();
    search->foreign_evals = evals - search->evals;
    search->tasks = (uint64_t)reader_int(reader);
    search->next_optimum = reader_int_in(reader, 1, INT32_MAX / 2);
    for (Account *account = search->accounts; account < search->accounts + METHOD_COUNT;
         account++) {
        account->work = reader_double(reader);
        account->pass = reader_double(reader);
        account->gain = reader_double(reader);
    }
    for (int rung = 0; rung < search->rung_count; rung++) {
        search->rungs[rung].pass = reader_double(reader);
        for (int closes = 0; closes < 2 && rung > 0; closes++)
            search->rungs[rung - 1].has_news[closes] =
                search->rungs[rung].shelves[closes].count > 0;
    }
    return check_reader(reader, error);
}
