#include "adversary/game/grid/packings.h"

enum { MOST_IN_LAYER = 1 << 23, MOST_WORDS = 1 << 24, MANY = 1 << 30 };
// Neither the counts nor the tables that are being built may take more than this part of the limit.
enum { MEMORY_DIVISOR = 4, TABLE_BYTES_A_LOAD = 32 };

static uint32_t *ways(const Packings *packings, int machines, int sum) {
    return packings->ways +
           ((size_t)machines * packings->layer_count + sum) * (packings->load_count + 1);
}

static void count_ways(Packings *packings) {
    for (int least = 0; least <= packings->load_count; least++)
        ways(packings, 0, 0)[least] = 1;
    for (int machines = 1; machines <= packings->model->machines; machines++)
        for (int sum = 0; sum < packings->layer_count; sum++) {
            uint32_t *row = ways(packings, machines, sum);
            for (int least = packings->load_count - 1; least >= 0; least--) {
                int rest = sum - packings->loads[least];
                uint32_t exact = rest < 0 ? 0 : ways(packings, machines - 1, rest)[least];
                row[least] = MIN(row[least + 1] + exact, MANY);
            }
        }
}

bool packings_init(Packings *packings, const Model *model, Pacer *pacer, int threads) {
    *packings = (Packings){.model = model, .pacer = pacer};
    int machines = model->machines;
    packings->number = model_number_loads(model, model->max_offline_load);
    packings->load_count = packings->number[model->max_offline_load] + 1;
    packings->loads = NEW(int, packings->load_count);
    for (int load = 0; load <= model->max_offline_load; load++)
        if (packings->number[load] >= 0)
            packings->loads[packings->number[load]] = load;
    size_t layers = (size_t)MIN(model->max_total, machines * model->max_offline_load) + 1;
    size_t cells = (machines + 1) * layers * (packings->load_count + 1);
    size_t bytes = cells * sizeof(uint32_t) + layers * sizeof(Layer);
    if (bytes > pacer->limit / MEMORY_DIVISOR)
        return false;
    pacer_charge(pacer, bytes);
    packings->layer_count = (int)layers;
    packings->ways = NEW(uint32_t, cells);
    packings->layers = NEW(Layer, layers);
    count_ways(packings);
    // Each thread may be building one table past the limit.
    size_t bytes_a_packing = (size_t)TABLE_BYTES_A_LOAD * machines * threads;
    packings->most_in_layer =
        (int)MIN(pacer->limit / MEMORY_DIVISOR / bytes_a_packing, MOST_IN_LAYER);
    int first_word = 0;
    for (int sum = 0; sum < packings->layer_count; sum++) {
        Layer *layer = &packings->layers[sum];
        layer->count = (int)ways(packings, machines, sum)[0];
        layer->words = (layer->count + 63) / 64;
        layer->first_word = first_word;
        if (!model->saturates)
            continue;
        first_word += layer->words + 1;
        if (layer->count > packings->most_in_layer || first_word > MOST_WORDS)
            return false;
    }
    return true;
}

void packings_drop_tables(Packings *packings) {
    for (int sum = 0; sum < packings->layer_count; sum++) {
        Layer *layer = &packings->layers[sum];
        StepSlot *steps = layer->steps;
        for (int move = 0; steps && move < packings->model->size_count; move++)
            free(steps[move].table);
        free(steps);
        free(layer->lists);
        free(layer->goals);
        layer->lists = layer->goals = layer->steps = NULL;
    }
    pacer_refund(packings->pacer, packings->table_bytes);
    packings->table_bytes = 0;
}

void packings_clear(Packings *packings) {
    packings_drop_tables(packings);
    free(packings->number);
    free(packings->loads);
    free(packings->ways);
    free(packings->layers);
}

Window packings_window(const Packings *packings, int total) {
    const Model *model = packings->model;
    int high = MIN(total, packings->layer_count - 1);
    int low = model->saturates ? 0 : total;
    if (low > high)
        return (Window){.low = 1};
    const Layer *last = &packings->layers[high];
    if (last->count > packings->most_in_layer) {
        pacer_give_up(packings->pacer);
        return (Window){.low = 1};
    }
    return (Window){low, high, packings->layers[low].first_word,
                    last->first_word + last->words + 2};
}

Set packings_start(const Packings *packings, Canvas *canvas) {
    Window window = packings_window(packings, 0);
    canvas_wipe(canvas, 0, MAX(window.end, 2));
    canvas->word[1] = 1;
    return canvas_view(canvas, 0, window.end);
}

int packings_place(const Packings *packings, const int *load, int sum) {
    uint32_t place = 0;
    for (int left = packings->model->machines, least = 0; left > 1; left--, load++) {
        const uint32_t *row = ways(packings, left, sum);
        int number = packings->number[*load];
        place += row[least] - row[number];
        least = number;
        sum -= *load;
    }
    return (int)place;
}

void *packings_publish(Packings *packings, _Atomic(void *) *slot, void *table, size_t bytes) {
    void *first = NULL;
    if (!atomic_compare_exchange_strong(slot, &first, table)) {
        free(table);
        return first;
    }
    packings->table_bytes += bytes;
    pacer_charge(packings->pacer, bytes);
    pacer_count(packings->pacer, bytes * TABLE_BYTE_COST);
    return table;
}

// Writes the loads from `machine` on of every packing that goes on from `least`.
static void write_lists(const Packings *packings, int *out, int machine, int sum, int least) {
    int machines = packings->model->machines, left = machines - machine;
    if (left == 1) {
        out[machine] = sum;
        return;
    }
    const uint32_t *row = ways(packings, left, sum);
    for (; row[least]; least++) {
        uint32_t count = row[least] - row[least + 1];
        for (uint32_t i = 0; i < count; i++)
            out[(size_t)i * machines + machine] = packings->loads[least];
        if (count)
            write_lists(packings, out, machine + 1, sum - packings->loads[least], least);
        out += (size_t)count * machines;
    }
}

const int *packings_list(Packings *packings, int sum) {
    Layer *layer = &packings->layers[sum];
    int *lists = layer->lists;
    if (lists)
        return lists;
    size_t cells = ((size_t)layer->count + 1) * packings->model->machines;
    lists = NEW(int, cells);
    write_lists(packings, lists, 0, sum, 0);
    return packings_publish(packings, &layer->lists, lists, cells * sizeof(int));
}

// For each load, the packings of the layer whose optimum is at least that good.
static Word *make_goals(Packings *packings, int sum) {
    Layer *layer = &packings->layers[sum];
    const Model *model = packings->model;
    size_t words = layer->words, count = packings->load_count;
    Word *goals = NEW(Word, count * words + 1);
    const int *value = packings_list(packings, sum) + (model->cover ? 0 : model->machines - 1);
    for (int i = 0; i < layer->count; i++, value += model->machines)
        goals[packings->number[*value] * words + i / 64] |= 1ULL << i % 64;
    for (size_t step = 1; step < count; step++) {
        size_t to = model->cover ? count - 1 - step : step, from = model->cover ? to + 1 : to - 1;
        for (size_t i = 0; i < words; i++)
            goals[to * words + i] |= goals[from * words + i];
    }
    return packings_publish(packings, &layer->goals, goals, count * words * sizeof(Word));
}

// Without words when it holds every packing in its range.
static Set goal_set(Packings *packings, int total, int goal) {
    const Model *model = packings->model;
    Window window = packings_window(packings, total);
    if (goal == NO_GOAL || !window.end)
        return (Set){0};
    if (model->saturates)
        return (Set){NULL, MAX(window.first, packings->layers[goal].first_word), window.end};
    if (!model->cover && goal >= model->max_offline_load)
        return (Set){NULL, window.first, window.end};
    while (packings->number[goal] < 0)
        goal += model->cover ? 1 : -1;
    Layer *layer = &packings->layers[total];
    const Word *goals = layer->goals;
    if (!goals)
        goals = make_goals(packings, total);
    return (Set){goals + (size_t)packings->number[goal] * layer->words, 1, 1 + layer->words};
}

void packings_add_goal(Packings *packings, int total, int goal, Canvas *canvas) {
    Set set = goal_set(packings, total, goal);
    if (set.word)
        canvas_add(canvas, set, set.first, set.end);
    else if (set.first < set.end)
        memset(canvas->word + set.first, 0xff, (size_t)(set.end - set.first) * sizeof(Word));
}

bool packings_meet_goal(Packings *packings, int total, int goal, Set set) {
    if (goal == NO_GOAL || set_is_empty(set))
        return false;
    Set wanted = goal_set(packings, total, goal);
    return wanted.word ? sets_meet(wanted, set) : wanted.end && set.end > wanted.first;
}

const int *packings_pick(Packings *packings, int total, int goal, Set set) {
    Set wanted = goal_set(packings, total, goal);
    int word = set.end, sum = packings_window(packings, total).high;
    Word bits = 0;
    while (!bits && --word >= set.first)
        bits =
            set.word[word - set.first] & (wanted.word ? wanted.word[word - wanted.first] : ~0ULL);
    while (packings->layers[sum].first_word >= word)
        sum--;
    size_t place =
        (size_t)(word - packings->layers[sum].first_word - 1) * 64 + __builtin_ctzll(bits);
    return packings_list(packings, sum) + place * packings->model->machines;
}
