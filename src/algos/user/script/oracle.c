#include "algos/user/script/oracle.h"

#include "core/budget.h"
#include "core/memory.h"
#include "core/tape.h"

#include <math.h>
#include <string.h>

// A path is recorded for the price of several plain runs, and pays only if it is met again. So
// recording spends credit, which hits earn. Plain runs earn a little too, since a search that has
// settled on one input may begin to repeat itself.
enum {
    RECORDING_PRICE = 64,
    STEP_HIT_REWARD = 2,
    WHOLE_HIT_REWARD = 24,
    PLAIN_RUN_REWARD = 1,
    FREE_RECORDINGS = 200, // and two for each machine; also the most that can be saved up
};

enum { SPARE_CELLS = 1 << 14, SPARE_CELLS_A_MACHINE = 16 }; // a longer path is not recorded

void oracle_open(Oracle *oracle, Script *script) {
    *oracle = (Oracle){.script = script};
    oracle->spare_cells =
        SPARE_CELLS + SPARE_CELLS_A_MACHINE * (size_t)script->source.problem->machines;
    omp_set_lock(&script->lock);
    oracle->decisions = decisions_hold(script->decisions);
    omp_unset_lock(&script->lock);
}

void oracle_close(Oracle *oracle) {
    decisions_let_go(oracle->decisions);
    path_clear(&oracle->path);
    steps_clear(&oracle->steps);
    free(oracle->cells);
    free(oracle->inputs);
}

Word *oracle_grow(Oracle *oracle, size_t input_count) {
    return oracle->cells = reserve(oracle->cells, &oracle->cell_room,
                                   input_count + oracle->spare_cells, sizeof(Word));
}

static const Reply *follow(Oracle *oracle, const Step *first, const Call *call, int input_count) {
    oracle->followed = first;
    return call->exact ? steps_follow_exact(first, oracle->cells, input_count)
                       : steps_follow_rough(first, oracle->cells, input_count);
}

// The script keeps what has been spent, so that a new one starts rich.
static bool pay_for_recording(Oracle *oracle, bool exact) {
    Script *script = oracle->script;
    int64_t most = RECORDING_PRICE * (FREE_RECORDINGS + 2 * script->source.problem->machines);
    omp_set_lock(&script->lock);
    int64_t *credit = &script->credit[exact];
    *credit = MIN(*credit + oracle->earned + PLAIN_RUN_REWARD, 0);
    bool paid = most + *credit >= RECORDING_PRICE;
    *credit -= paid ? RECORDING_PRICE : 0;
    omp_unset_lock(&script->lock);
    oracle->earned = 0;
    return paid;
}

// Trees that are full give way to empty ones, since a search has mostly left their paths behind.
static void record(Oracle *oracle, const Call *call) {
    Script *script = oracle->script;
    if (!steps_compile(&oracle->steps, &oracle->path, true) ||
        (size_t)(oracle->steps.cell_count - call->input_count) > oracle->spare_cells)
        return;
    omp_set_lock(&script->lock);
    if (decisions_are_full(script->decisions)) {
        decisions_let_go(script->decisions);
        script->decisions = decisions_new();
    }
    decisions_add(script->decisions, call, &oracle->steps);
    decisions_let_go(oracle->decisions);
    oracle->decisions = decisions_hold(script->decisions);
    memset(oracle->roots, 0, sizeof oracle->roots);
    omp_unset_lock(&script->lock);
}

static const Reply *run_script(Oracle *oracle, Call *call, Error *error) {
    oracle->misses++;
    call->inputs = oracle->cells;
    if (!check_in_time(error) || !script_call(oracle->script, call, &oracle->path, error))
        return NULL;
    if (call->traced)
        record(oracle, call);
    if (!steps_compile(&oracle->steps, &oracle->path, false)) {
        error_set(error, "%s: one call takes too many steps", oracle->script->source.name);
        return NULL;
    }
    oracle_inputs(oracle, (size_t)oracle->steps.cell_count);
    const Reply *reply = follow(oracle, oracle->steps.at, call, oracle->path.input_count);
    if (!reply)
        error_set(error, "%s: its comparisons do not repeat", oracle->script->source.name);
    return reply;
}

static void save_inputs(Oracle *oracle, int count) {
    oracle->inputs = reserve(oracle->inputs, &oracle->input_room, (size_t)count, sizeof(Word));
    memcpy(oracle->inputs, oracle->cells, count * sizeof(Word));
}

// Floats may fail by rounding alone, or where only a whole number will do. The exact run decides.
static const Reply *run_exactly_instead(Oracle *oracle, const Call *rough, Error *error) {
    Call call = *rough;
    call.exact = true;
    call.traced = false;
    call.ranked_loads = 0;
    size_t mark = amount_mark();
    for (int i = 0; i < call.input_count; i++)
        oracle->cells[i].exact = amount_from_double(oracle->cells[i].rough);
    const Reply *reply = run_script(oracle, &call, error);
    for (int i = 0; reply && i < oracle->steps.cell_count; i++)
        oracle->cells[i].rough = amount_to_double(oracle->cells[i].exact);
    amount_release(mark);
    return reply;
}

const Reply *oracle_ask_script(Oracle *oracle, Call *call, Error *error) {
    const Reply *reply = run_script(oracle, call, error);
    return reply || call->exact || past_cutoff() ? reply : run_exactly_instead(oracle, call, error);
}

static const Reply *recall(Oracle *oracle, const Call *call) {
    bool is_plain = !call->whole && call->shape_size == 0 && call->roll_count == 0;
    const Step **known = &oracle->roots[call->exact][call->ranked_loads > 0];
    const Step *first = is_plain ? *known : NULL;
    if (!first && !call->seed)
        first = decisions_root(oracle->decisions, call);
    if (is_plain)
        *known = first;
    return first ? follow(oracle, first, call, call->input_count) : NULL;
}

// The path is found on the bare values, and then walked again for the tape.
static const Reply *ask_on_tape(Oracle *oracle, Call *call, Error *error) {
    save_inputs(oracle, call->input_count);
    for (int i = 0; i < call->input_count; i++)
        oracle->cells[i].exact = tape_value(oracle->cells[i].exact);
    call->traced = true;
    const Reply *bare = recall(oracle, call);
    bare = bare && !bare->escapes ? bare : run_script(oracle, call, error);
    if (!bare)
        return NULL;
    memcpy(oracle->cells, oracle->inputs, call->input_count * sizeof(Word));
    const Reply *reply = follow(oracle, oracle->followed, call, call->input_count);
    if (reply && !reply->escapes)
        return reply;
    // A guiding tape has led where the script has not been.
    for (int i = 0; i < call->input_count; i++)
        oracle->cells[i].exact = tape_value(oracle->inputs[i].exact);
    return follow(oracle, oracle->followed, call, call->input_count);
}

const Reply *oracle_ask(Oracle *oracle, Call *call, bool only_if_cheap, Error *error) {
    static const Reply declined = {.escapes = true};
    if (call->exact && tape_is_recording() && !call->seed)
        return ask_on_tape(oracle, call, error);
    const Reply *reply = recall(oracle, call);
    if (reply && !reply->escapes) {
        oracle->earned += call->whole ? WHOLE_HIT_REWARD : STEP_HIT_REWARD;
        return reply;
    }
    call->traced = !reply && !call->seed && pay_for_recording(oracle, call->exact);
    return !call->traced && only_if_cheap ? &declined : oracle_ask_script(oracle, call, error);
}
