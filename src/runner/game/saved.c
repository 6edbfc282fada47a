#include "runner/game/saved.h"

#include "core/cluster.h"
#include "core/memory.h"
#include "io/result.h"

enum { STATE_VERSION = 2 }; // version 1 had a grid and a refuted target for the row in hand only

// At some 100 MB/s, a megabyte for each second between checkpoints costs about 1% of the time,
// and the most keeps a stop on a signal to a second or two.
enum { BYTES_PER_SECOND = 1 << 20, LEAST_BYTES = 4 << 20, MOST_BYTES = 96 << 20 };

void series_save(Series *series, bool last) {
    const Options *options = series->options;
    Bytes state = {0};
    bytes_put_int(&state, STATE_VERSION);
    bytes_put_int(&state, (int64_t)series_nodes(series));
    bytes_put_int(&state, (int64_t)series->row);
    for (size_t i = 0; i < options->machines.count; i++) {
        const Standing *row = &series->rows[i];
        bytes_put_int(&state, row->end == ROW_COMPLETE
                                  ? row->end
                                  : ROW_OPEN); // there may be more memory next time
        bytes_put_number(&state, row->best);
        bytes_put_int(&state, row->grid);
        bytes_put_int(&state, (int64_t)row->nodes);
        bytes_put_int(&state, (int64_t)row->grid_at);
        bytes_put_number(&state, row->refuted);
    }
    if (series->attempt && cluster_rank() == 0) {
        double most = last ? MOST_BYTES : options->checkpoint_every * BYTES_PER_SECOND;
        most = MIN(MAX(most, LEAST_BYTES), MIN(MOST_BYTES, (double)options->memory / 12));
        bytes_put_number(&state, series->game.target);
        attempt_save(series->attempt, &state, (size_t)most);
    }
    if (series->explorer && cluster_rank() == 0)
        explorer_save(series->explorer, &state);
    session_checkpoint(series->session, &state);
    bytes_clear(&state);
}

// The best strategy is kept beside the checkpoint and may be newer. Returns whether the row has
// changed, which makes the saved attempt void.
static bool recall_best(Series *series) {
    const Range *machines = &series->options->machines;
    const json_t *result = session_recalled(series->session);
    size_t at = MIN(series->row, machines->count - 1);
    Standing *row = &series->rows[at];
    mpq_t ratio;
    mpq_init(ratio);
    Error ignored;
    json_int_t count = 0, grid = 0;
    json_unpack((json_t *)result, "{s:{s:I}, s?{s?{s?I}}}", "problem", "machines", &count, "made",
                "work", "grid", &grid);
    bool found = count == machines->at[at] &&
                 number_from_json(ratio, json_object_get(result, "ratio"), &ignored);
    // A sweep's earlier strategies are in its folder. A lone row that lost its own starts again.
    bool changed =
        found ? !mpq_equal(ratio, row->best) : machines->count == 1 && mpq_sgn(row->best);
    if (found)
        series->result = json_incref((json_t *)result);
    if (changed) {
        if (mpq_cmp(ratio, row->best) < 0) {
            series->row = at;
            row->grid_at = 0;
            row->end = ROW_OPEN;
            mpq_set_si(row->refuted, 0, 1);
        }
        mpq_set(row->best, ratio);
        row->grid = (int)grid;
        row->nodes = found ? json_array_size(json_object_get(result, "nodes")) : 0;
    }
    mpq_clear(ratio);
    return changed;
}

static void restore_rows(Series *series, int64_t version, Reader *reader) {
    int rows = (int)series->options->machines.count, last_grid = (int)series->grids.count - 1;
    *(cluster_rank() == 0 ? &series->nodes : &series->foreign) = reader_int(reader);
    series->row = reader_int_in(reader, 0, rows);
    Standing *in_hand = &series->rows[MIN((int)series->row, rows - 1)];
    if (version == 1)
        in_hand->grid_at = reader_int_in(reader, 0, last_grid);
    for (Standing *row = series->rows; row < series->rows + rows; row++) {
        row->end = reader_int_in(reader, ROW_OPEN, ROW_PROOF_TOO_LARGE);
        reader_number(reader, row->best);
        row->grid = reader_int_in(reader, 0, GAME_MAX_SIZES);
        row->nodes = reader_int_in(reader, 0, INT32_MAX);
        if (version > 1) {
            row->grid_at = reader_int_in(reader, 0, last_grid);
            reader_number(reader, row->refuted);
        }
    }
    if (version == 1)
        reader_number(reader, in_hand->refuted);
}

bool series_restore_attempt(Series *series, Reader *reader, Error *error) {
    if (reader->at == reader->end)
        return true;
    mpq_t target;
    mpq_init(target);
    reader_number(reader, target);
    bool ok = !reader->failed && mpq_cmp_si(target, 1, 1) > 0 &&
              series->row < series->options->machines.count &&
              series_begin_attempt(series, target) && attempt_restore(series->attempt, reader);
    mpq_clear(target);
    return ok || FAIL(error, CHECKPOINT_MISFIT);
}

bool series_restore(Series *series, Reader *rest, Error *error) {
    const Bytes *state = session_restored(series->session);
    Reader reader = state ? bytes_reader(state) : (Reader){0};
    int64_t version = state ? reader_int(&reader) : STATE_VERSION;
    if (version < 1 || version > STATE_VERSION)
        return FAIL(error, "the checkpoint is from a later release; resume it with that one");
    if (state)
        restore_rows(series, version, &reader);
    bool changed = !reader.failed && recall_best(series);
    *rest = changed && !series->free_sizes ? (Reader){0} : reader;
    return !reader.failed || FAIL(error, CHECKPOINT_MISFIT);
}
