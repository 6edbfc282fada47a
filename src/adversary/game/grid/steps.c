#include "adversary/game/grid/steps.h"

#include <sched.h>

// Neighbouring packings mostly stay neighbours when each takes the job on its i-th machine, so the
// step from a word is a few shifts, each of which moves many packings at once.
typedef struct __attribute__((packed)) {
    Word mask;
    uint32_t bit; // where bit 0 of the word lands
} Shift;

typedef struct {
    int words; // those after them hold no packing that has room for the job
    const Shift *shifts;
    uint32_t start[]; // of each word's shifts
} StepTable;

enum { RECENT = 1024 };

typedef struct {
    Shift *shifts;
    size_t count, capacity, word_start;
    uint32_t recent[RECENT]; // by target, the shift that may already lead there
} StepDraft;

static void add_edge(StepDraft *draft, int from_bit, uint32_t to_bit) {
    uint32_t bit = to_bit - from_bit, *recent = &draft->recent[bit % RECENT];
    if (*recent < draft->word_start || *recent >= draft->count ||
        draft->shifts[*recent].bit != bit) {
        if (draft->count == draft->capacity)
            draft->shifts =
                reserve(draft->shifts, &draft->capacity, draft->count + 1, sizeof(Shift));
        *recent = (uint32_t)draft->count++;
        draft->shifts[*recent] = (Shift){.bit = bit};
    }
    draft->shifts[*recent].mask |= 1ULL << from_bit;
}

// Of the saturating machines that the job would fill, the emptiest leaves the highest loads.
static void add_edges(StepDraft *draft, const Packings *packings, const int *load, int sum, int job,
                      int from_bit) {
    const Model *model = packings->model;
    int next[GAME_MAX_LOADS];
    for (int i = 0; i < model->machines; i++) {
        int raised = MIN(load[i] + job, model->max_offline_load), to = sum + raised - load[i];
        if (raised < load[i] + job && !model->saturates)
            return;
        if (i > 0 && load[i] == load[i - 1])
            continue;
        loads_raise(next, load, model->machines, i, raised);
        add_edge(draft, from_bit,
                 (uint32_t)(packings->layers[to].first_word + 1) * 64 +
                     packings_place(packings, next, to));
        if (raised == model->max_offline_load)
            return;
    }
}

static void make_step(Packings *packings, int sum, int move, _Atomic(void *) *slot) {
    const Model *model = packings->model;
    const Layer *layer = &packings->layers[sum];
    const int *load = packings_list(packings, sum);
    int job = model->sizes[move], words = 0;
    uint32_t *start = NEW(uint32_t, layer->words + 1);
    StepDraft draft = {0};
    for (int i = 0; i < layer->count; i++, load += model->machines) {
        if (load[0] + job > model->max_offline_load && !model->saturates)
            break;
        if (i % 64 == 0)
            draft.word_start = start[words++] = (uint32_t)draft.count;
        add_edges(&draft, packings, load, sum, job, i % 64);
    }
    start[words] = (uint32_t)draft.count;
    size_t head = (words + 1) * sizeof(uint32_t), tail = draft.count * sizeof(Shift);
    StepTable *step = reallocate(NULL, sizeof(StepTable) + head + tail, 1);
    step->words = words;
    step->shifts = (Shift *)(step->start + words + 1);
    memcpy(step->start, start, head);
    if (tail)
        memcpy(step->start + words + 1, draft.shifts, tail);
    free(start);
    free(draft.shifts);
    packings_publish(packings, slot, step, sizeof(StepTable) + head + tail);
}

static StepSlot *slot_of(Packings *packings, int sum, int move) {
    Layer *layer = &packings->layers[sum];
    StepSlot *steps = layer->steps;
    if (!steps) {
        size_t bytes = packings->model->size_count * sizeof *steps;
        steps = packings_publish(packings, &layer->steps, allocate(bytes, 1), bytes);
    }
    return &steps[move];
}

// The caller goes on to the layers up to `high`, so it makes their steps while it waits for this
// one. During a pause a missing step stays missing, so that neither time nor memory overruns.
static const StepTable *step_from(Packings *packings, int sum, int high, int move) {
    static const StepTable none = {0};
    pacer_count(packings->pacer, (uint64_t)packings->layers[sum].words * STEPPED_WORD_COST);
    StepSlot *wanted = slot_of(packings, sum, move);
    while (!wanted->table) {
        pacer_check_clock(packings->pacer, false);
        if (packings->pacer->in_slice && pacer_paused(packings->pacer))
            return &none;
        if (sum > high) {
            sched_yield();
            continue;
        }
        StepSlot *slot = slot_of(packings, sum, move);
        if (!atomic_exchange(&slot->claimed, true))
            make_step(packings, sum, move, &slot->table);
        sum++;
    }
    return wanted->table;
}

Set steps_forward(Packings *packings, int total, int move, Set before, Canvas *after) {
    Window from = packings_window(packings, total);
    Window to = packings_window(packings, total + packings->model->sizes[move]);
    canvas_wipe(after, to.first, to.end);
    Word *out = after->word;
    for (int sum = from.low; sum <= from.high && to.end; sum++) {
        int base = packings->layers[sum].first_word + 1;
        if (base >= before.end || base + packings->layers[sum].words <= before.first)
            continue;
        const StepTable *step = step_from(packings, sum, from.high, move);
        for (int i = MAX(base, before.first); i < MIN(base + step->words, before.end); i++) {
            Word bits = before.word[i - before.first];
            const Shift *shift = step->shifts + step->start[i - base];
            for (const Shift *end = step->shifts + step->start[i - base + 1]; bits && shift < end;
                 shift++) {
                Word moved = bits & shift->mask;
                uint32_t bit = shift->bit;
                out[bit / 64] |= moved << bit % 64;
                out[bit / 64 + 1] |= moved >> 1 >> (63 - bit % 64);
            }
        }
    }
    return canvas_view(after, to.first, to.end);
}

void steps_backward(Packings *packings, int total, int move, const Canvas *after, Word *before) {
    Window from = packings_window(packings, total);
    int job = packings->model->sizes[move];
    Window to = packings_window(packings, total + job);
    Set target = canvas_view(after, to.first, to.end);
    const Word *in = after->word;
    for (int sum = from.low; sum <= from.high && !set_is_empty(target); sum++) {
        const Layer *furthest = &packings->layers[MIN(sum + job, to.high)];
        if (furthest->first_word + furthest->words < target.first)
            continue;
        const StepTable *step = step_from(packings, sum, from.high, move);
        Word *out = before + packings->layers[sum].first_word + 1;
        for (int i = 0; i < step->words; i++) {
            Word bits = out[i];
            if (bits == ~0ULL)
                continue;
            const Shift *shift = step->shifts + step->start[i];
            for (const Shift *end = step->shifts + step->start[i + 1]; shift < end; shift++) {
                uint32_t bit = shift->bit;
                unsigned __int128 pair = (unsigned __int128)in[bit / 64 + 1] << 64 | in[bit / 64];
                bits |= (Word)(pair >> bit % 64) & shift->mask;
            }
            out[i] = bits;
        }
    }
}
