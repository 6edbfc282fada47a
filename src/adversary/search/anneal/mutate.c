#include "adversary/search/anneal/mutate.h"

#include "core/memory.h"

typedef struct {
    Arena *arena;
    Candidate *input;
    Pcg *pcg;
    int precision;
    int job; // drawn for every change
} Change;

// A step of either sign, of any order of magnitude below `base`.
static int64_t step(const Change *change, int64_t base) {
    uint32_t bits = pcg_next(change->pcg);
    int64_t length = (int64_t)((double)base * (0.5 + (bits >> 8) * 0x1p-25));
    length = MAX(1, length >> (1 + pcg_below(change->pcg, change->precision)));
    return bits & 1 ? length : -length;
}

static int any_job(const Change *change) {
    return pcg_below(change->pcg, change->input->count);
}

static int nearby(const Change *change, int places) {
    if (pcg_coin(change->pcg))
        return pcg_below(change->pcg, places);
    int place = change->job + pcg_below(change->pcg, 7) - 3;
    return MAX(0, MIN(place, places - 1));
}

// Another job of the same offline machine, or -1.
static int partner(const Change *change, int job) {
    const Candidate *input = change->input;
    int other = any_job(change);
    for (int tried = 0; tried < input->count; tried++) {
        other = other + 1 < input->count ? other + 1 : 0;
        if (other != job && input->offline[other] == input->offline[job])
            return other;
    }
    return -1;
}

// The work that the machine could gain, or under cover would have to lose, to end at the optimum.
static int64_t slack(const Change *change, int machine) {
    const Candidate *input = change->input;
    int64_t room = (int64_t)(input->optimum * (double)candidate_speed(input, machine) + 0.5);
    for (int job = 0; job < input->count; job++)
        room -= input->offline[job] == machine ? input->size[job] : 0;
    return room;
}

// Sets a size, and takes the difference from a partner so that the offline load stays.
static bool resize_in_place(const Change *change, int job, int64_t size) {
    Candidate *input = change->input;
    int other = partner(change, job);
    int64_t gain = size - input->size[job];
    if (other < 0 || size < 1 || gain == 0 || gain >= input->size[other])
        return false;
    input->size[job] = size;
    input->size[other] -= gain;
    return true;
}

static bool resize(const Change *change) {
    int64_t *size = &change->input->size[change->job];
    int64_t changed = *size + step(change, 2 * *size);
    *size = changed > 0 ? changed : *size;
    return changed > 0;
}

static bool transfer(const Change *change) {
    int64_t size = change->input->size[change->job];
    return resize_in_place(change, change->job, size + step(change, 2 * size));
}

static bool imitate(const Change *change) {
    Candidate *input = change->input;
    int64_t size = input->size[nearby(change, input->count)];
    if (size == input->size[change->job])
        return false;
    if (pcg_coin(change->pcg) || !resize_in_place(change, change->job, size))
        input->size[change->job] = size;
    return true;
}

// Jobs of nearly one size tend to play one part, so they move together.
static bool resize_alike(const Change *change) {
    Candidate *input = change->input;
    int64_t size = input->size[change->job];
    int64_t band = size >> (2 + pcg_below(change->pcg, 8));
    int64_t gain = step(change, size);
    bool in_place = pcg_coin(change->pcg);
    for (int job = 0; job < input->count; job++) {
        int64_t changed = input->size[job] + gain;
        bool alike = labs(input->size[job] - size) <= band && changed > 0;
        if (alike && !(in_place && resize_in_place(change, job, changed)))
            input->size[job] = changed;
    }
    return true;
}

static bool stretch_run(const Change *change) {
    Candidate *input = change->input;
    int other = pcg_coin(change->pcg) ? 0 : any_job(change);
    double factor = 1 + (double)step(change, 1 << 30) * 0x1p-30;
    for (int job = MIN(change->job, other); job <= MAX(change->job, other); job++)
        input->size[job] = MAX(1, (int64_t)((double)input->size[job] * factor + 0.5));
    return true;
}

static bool take_slack(const Change *change) {
    Candidate *input = change->input;
    int64_t room = slack(change, input->offline[change->job]);
    if (room == 0 || input->size[change->job] + room < 1)
        return false;
    input->size[change->job] += room;
    return true;
}

static bool reorder(const Change *change) {
    Candidate *input = change->input;
    int to = nearby(change, input->count);
    int64_t size = input->size[change->job];
    int offline = input->offline[change->job];
    if (size == input->size[to] || change->arena->space->problem->decreasing)
        return false;
    if (pcg_coin(change->pcg)) {
        input->size[change->job] = input->size[to];
        input->offline[change->job] = input->offline[to];
        input->size[to] = size;
        input->offline[to] = offline;
    } else {
        int64_t release = input->release[to];
        candidate_remove(input, change->job);
        candidate_insert(input, to, size, release, offline);
    }
    return true;
}

// Two jobs of like size trade offline machines and keep both loads, through their partners.
static bool trade_machines(const Change *change) {
    Candidate *input = change->input;
    int first = change->job;
    int second = nearby(change, input->count);
    int machine = input->offline[first];
    if (machine == input->offline[second])
        return false;
    int64_t sizes[2] = {input->size[first], input->size[second]};
    input->offline[first] = input->offline[second];
    input->offline[second] = machine;
    input->size[first] = sizes[1];
    input->size[second] = sizes[0];
    if (!resize_in_place(change, first, sizes[0]))
        input->size[first] = sizes[0];
    if (!resize_in_place(change, second, sizes[1]))
        input->size[second] = sizes[1];
    return true;
}

static bool drop(const Change *change) {
    Candidate *input = change->input;
    if (input->count <= change->arena->space->min_jobs)
        return false;
    int heir = !pcg_one_in(change->pcg, 4) ? partner(change, change->job) : -1;
    if (heir >= 0)
        input->size[heir] += input->size[change->job];
    candidate_remove(input, change->job);
    return true;
}

static void insert_nearby(const Change *change, int64_t size, int offline) {
    Candidate *input = change->input;
    int at = nearby(change, input->count + 1);
    candidate_insert(input, at, size, input->release[MIN(at, input->count - 1)], offline);
}

static bool split(const Change *change) {
    Candidate *input = change->input;
    int64_t size = input->size[change->job];
    int64_t piece =
        pcg_coin(change->pcg) ? input->size[any_job(change)] : labs(step(change, 2 * size));
    piece = piece < size ? piece : size / 2;
    if (piece < 1)
        return false;
    input->size[change->job] -= piece;
    insert_nearby(change, piece, input->offline[change->job]);
    return true;
}

static bool add(const Change *change) {
    int machine = pcg_below(change->pcg, change->arena->space->machines);
    int64_t room = pcg_coin(change->pcg) ? slack(change, machine) : 0;
    insert_nearby(change, room > 0 ? room : change->input->size[change->job], machine);
    return true;
}

static bool delay(const Change *change) {
    Candidate *input = change->input;
    int64_t *release = &input->release[change->job];
    int64_t old = *release;
    int other = any_job(change);
    int64_t anchors[] = {old, old, 0, input->release[other],
                         input->release[other] + input->size[other]};
    *release = anchors[pcg_below(change->pcg, LENGTH(anchors))];
    if (*release == old || pcg_coin(change->pcg))
        *release += step(change, (int64_t)input->optimum);
    *release = MAX(*release, 0);
    if (pcg_coin(change->pcg) && input->size[change->job] + old - *release > 0)
        input->size[change->job] += old - *release;
    return *release != old;
}

// The machine's offline jobs change with its speed, mostly, so that it still ends on time.
static bool respeed(const Change *change) {
    Candidate *input = change->input;
    int machine = pcg_below(change->pcg, input->speed_count);
    int64_t old = input->speed[machine];
    int64_t speed = old + step(change, 4 * old);
    if (pcg_one_in(change->pcg, 8))
        speed = input->speed[pcg_below(change->pcg, input->speed_count)];
    if (speed < 1 || speed > MAX_SPEED || speed == old)
        return false;
    input->speed[machine] = speed;
    bool carry_jobs = !pcg_one_in(change->pcg, 4);
    for (int job = 0; carry_jobs && job < input->count; job++)
        if (input->offline[job] == machine)
            input->size[job] = MAX(1, (int64_t)((__int128)input->size[job] * speed / old));
    return true;
}

typedef bool (*Mutation)(const Change *change);

// A mutation stands here as often as it should be drawn.
static const Mutation mutations[] = {
    resize,   resize,   resize,         transfer,       transfer,   transfer,
    transfer, transfer, transfer,       imitate,        imitate,    reorder,
    reorder,  reorder,  resize_alike,   stretch_run,    take_slack, take_slack,
    drop,     drop,     trade_machines, trade_machines, split,      add,
};

static Mutation draw_mutation(Arena *arena) {
    const Space *space = arena->space;
    if (space->realtime && pcg_one_in(&arena->pcg, 3))
        return delay;
    if (space->problem->speeds_open && pcg_one_in(&arena->pcg, 6))
        return respeed;
    return mutations[pcg_below(&arena->pcg, LENGTH(mutations))];
}

void mutate(Arena *arena, Candidate *candidate, int precision, int most_jobs) {
    Change change = {arena, candidate, &arena->pcg, precision, 0};
    for (bool changed = false; !changed;) {
        change.job = any_job(&change);
        Mutation mutation = draw_mutation(arena);
        bool grows = mutation == split || mutation == add;
        changed = !(grows && candidate->count >= most_jobs) && mutation(&change);
    }
    candidate_put_in_order(candidate, arena->space);
}
