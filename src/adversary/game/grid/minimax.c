#include "adversary/game/grid/minimax.h"

#include "adversary/game/grid/steps.h"
#include "core/pcg.h"

enum { PROGRESS_LEMMAS = 32, REVIEW_EVERY = 16 };

typedef struct Frame {
    const State *state;
    uint64_t key;
    Set packings;
    int floor; // the smallest size that the adversary may send

    Defence *defences;
    int defence_count;
    int *open, open_count; // the sizes still to search, largest last
    int listed;            // how many there were

    Replies replies; // to the size in hand, with the packings and the floor after it
    Canvas canvas;
    Set after;
    int floor_after;
    size_t reply;
} Frame;

typedef enum { WINS, FAILS, UNDECIDED, PAUSED } Outcome; // of sending one size

void minimax_init(Minimax *minimax, Arena *arena, int index) {
    *minimax = (Minimax){.arena = arena,
                         .relaxed = {.table = &arena->relaxed, .small_first = index % 2},
                         .learner = {.packings = &arena->packings},
                         .frames = NEW(Frame *, 2 * GAME_MAX_DEPTH),
                         .path = NEW(uint64_t, 2 * GAME_MAX_DEPTH),
                         .most_nodes = UINT64_MAX};
}

void minimax_clear(Minimax *minimax) {
    for (Frame **frame = minimax->frames; *frame; frame++) {
        replies_clear(&(*frame)->replies);
        free((*frame)->canvas.word);
        free((*frame)->defences);
        free((*frame)->open);
        free(*frame);
    }
    free(minimax->frames);
    free(minimax->path);
    learner_clear(&minimax->learner);
    bytes_clear(&minimax->news);
}

_Atomic uint64_t *arena_claim(Arena *arena, uint64_t key) {
    return &arena->claims[scramble(key) % CLAIM_COUNT];
}

static Outcome defend(Frame *frame, Defence defence) {
    frame->defences[frame->defence_count++] = defence;
    return FAILS;
}

// Sends the size whose replies are listed, and judges them by goals and stored lemmas alone.
static Outcome probe(Minimax *minimax, Frame *frame, int size) {
    Arena *arena = minimax->arena;
    const int *sizes = arena->rules.sizes;
    size_t had = frame->canvas.capacity;
    frame->after =
        steps_forward(&arena->packings, frame->state->total, size, frame->packings, &frame->canvas);
    if (frame->canvas.capacity > had)
        pacer_charge(&arena->pacer, (frame->canvas.capacity - had) * sizeof(Word));
    if (pacer_paused(&arena->pacer))
        return PAUSED;
    if (set_is_empty(frame->after))
        return defend(frame, (Defence){size, NO_GOAL, NULL, true});
    frame->floor_after = arena->slack == ANY_SLACK ? 0 : MAX(size - arena->slack, 0);
    while (arena->slack != ANY_SLACK && sizes[frame->floor_after] < sizes[size] - arena->slack)
        frame->floor_after++;
    Outcome outcome = WINS;
    for (size_t i = 0; i < frame->replies.count; i++) {
        Reply *reply = &frame->replies.at[i];
        reply->lemma = NULL;
        reply->lost =
            packings_meet_goal(&arena->packings, reply->state.total, reply->goal, frame->after);
        if (reply->lost)
            continue;
        if (!reply->closed)
            reply->lemma =
                lemmas_find(&arena->lemmas, reply->key, frame->after, frame->floor_after);
        if (reply->closed || (reply->lemma && !reply->lemma->clauses))
            return defend(frame, (Defence){size, reply->goal, reply->lemma, false});
        reply->lost = reply->lemma;
        outcome = reply->lost ? outcome : UNDECIDED;
    }
    return outcome;
}

static const Lemma *visit(Minimax *minimax, const State *state, uint64_t key, Set packings,
                          int floor);

// How a thread treats a reply that another is searching.
typedef enum { PUT_OFF_SIZE, PUT_OFF_REPLY, JOIN } Manners;

static Outcome try_size(Minimax *minimax, Frame *frame, int size, Manners manners) {
    Arena *arena = minimax->arena;
    if (!replies_list(&frame->replies, &minimax->relaxed, frame->state, size))
        return FAILS;
    Outcome outcome = probe(minimax, frame, size);
    if (outcome != UNDECIDED)
        return outcome;
    outcome = WINS;
    for (frame->reply = 0; frame->reply < frame->replies.count; frame->reply++) {
        Reply *reply = &frame->replies.at[frame->reply];
        if (reply->lost)
            continue;
        reply->lemma = lemmas_find(&arena->lemmas, reply->key, frame->after, frame->floor_after);
        if (!reply->lemma && manners != JOIN &&
            atomic_load_explicit(arena_claim(arena, reply->key), memory_order_relaxed) ==
                reply->key + 1) {
            outcome = UNDECIDED;
            if (manners == PUT_OFF_SIZE)
                break;
            continue;
        }
        if (!reply->lemma)
            reply->lemma =
                visit(minimax, &reply->state, reply->key, frame->after, frame->floor_after);
        if (!reply->lemma)
            return PAUSED;
        if (!reply->lemma->clauses)
            return defend(frame, (Defence){size, reply->goal, reply->lemma, false});
    }
    return outcome;
}

// Sorts the sizes into those that fail and those to search, unless one is known to win.
static Outcome survey(Minimax *minimax, Frame *frame, int *winner, int *floor_needed) {
    const Rules *rules = &minimax->arena->rules;
    int count = rules_sizes_allowed(rules, frame->state->total, frame->state->ceiling);
    for (int size = 0; size < count; size++) {
        if (!replies_list(&frame->replies, &minimax->relaxed, frame->state, size))
            continue;
        if (size < frame->floor) {
            *floor_needed = size + 1;
            continue;
        }
        Outcome outcome = rules_use(rules, GAME_PROBE) ? probe(minimax, frame, size) : UNDECIDED;
        *winner = size;
        if (outcome == WINS || outcome == PAUSED)
            return outcome;
        if (outcome == UNDECIDED)
            frame->open[frame->open_count++] = size;
        else if (set_is_empty(frame->after) && !rules->saturates)
            break; // a packing with room for a larger job would have room for this one
    }
    return UNDECIDED;
}

// Largest job first: its subtree is the smallest.
static Outcome search_open(Minimax *minimax, Frame *frame, int *winner) {
    for (Manners manners = minimax->arena->crowded ? PUT_OFF_SIZE : JOIN; frame->open_count;
         manners++) {
        for (int i = frame->open_count - 1; i >= 0; i--) {
            Outcome outcome = try_size(minimax, frame, *winner = frame->open[i], manners);
            if (outcome == WINS || outcome == PAUSED)
                return outcome;
            if (outcome == FAILS)
                memmove(frame->open + i, frame->open + i + 1,
                        (--frame->open_count - i) * sizeof(int));
        }
    }
    return FAILS;
}

static const Lemma *decide(Minimax *minimax, Frame *frame) {
    Arena *arena = minimax->arena;
    int winner = 0, floor = 0, total = frame->state->total;
    frame->defence_count = frame->open_count = frame->listed = 0;
    Outcome outcome = survey(minimax, frame, &winner, &floor);
    if (outcome == UNDECIDED) {
        frame->listed = frame->open_count;
        outcome = search_open(minimax, frame, &winner);
    }
    if (outcome == PAUSED)
        return NULL;
    Lemma *lemma = outcome == WINS
                       ? learn_win(&minimax->learner, frame->key, total, winner, &frame->replies)
                       : learn_defence(&minimax->learner, frame->key, total, floor, frame->defences,
                                       frame->defence_count);
    if (pacer_paused(&arena->pacer)) {
        free(lemma);
        return NULL;
    }
    if (arena->gossips)
        lemma_write(lemma, &minimax->news);
    lemmas_add(&arena->lemmas, lemma);
    minimax->nodes++;
    minimax->learnt++;
    return lemma;
}

// Whether another thread has decided a node on the path, which makes the work below it needless.
static bool overtaken(Minimax *minimax) {
    for (int depth = 0; depth < minimax->depth; depth++) {
        const Frame *frame = minimax->frames[depth];
        minimax->shortcut_depth = depth;
        minimax->shortcut =
            lemmas_find(&minimax->arena->lemmas, frame->key, frame->packings, frame->floor);
        if (minimax->shortcut)
            return true;
    }
    return false;
}

static void note_path(Minimax *minimax) {
    double share = 1;
    minimax->done = 0;
    minimax->path_length = minimax->depth;
    for (int depth = 0; depth < minimax->depth; depth++) {
        const Frame *frame = minimax->frames[depth];
        minimax->path[depth] = frame->key;
        if (!frame->listed)
            continue;
        share /= frame->listed;
        minimax->done += share * (frame->listed - frame->open_count);
        share /= (double)frame->replies.count;
        minimax->done += share * (double)frame->reply;
    }
}

static Frame *enter(Minimax *minimax) {
    Frame **frame = &minimax->frames[minimax->depth++];
    if (!*frame) {
        *frame = NEW(Frame, 1);
        (*frame)->defences = NEW(Defence, minimax->arena->rules.size_count);
        (*frame)->open = NEW(int, minimax->arena->rules.size_count);
    }
    return *frame;
}

static const Lemma *visit(Minimax *minimax, const State *state, uint64_t key, Set packings,
                          int floor) {
    Arena *arena = minimax->arena;
    pacer_check_clock(&arena->pacer, minimax->learnt >= PROGRESS_LEMMAS);
    if (minimax->nodes >= minimax->most_nodes)
        pacer_pause(&arena->pacer);
    if (arena->crowded && minimax->nodes % REVIEW_EVERY == 0 && overtaken(minimax))
        return NULL;
    Frame *frame = enter(minimax);
    frame->state = state;
    frame->key = key;
    frame->packings = packings;
    frame->floor = floor;
    if (arena->crowded)
        atomic_store_explicit(arena_claim(arena, key), key + 1, memory_order_relaxed);
    const Lemma *lemma = decide(minimax, frame);
    if (arena->crowded)
        atomic_store_explicit(arena_claim(arena, key), 0, memory_order_relaxed);
    if (!lemma && !minimax->shortcut && !minimax->path_length)
        note_path(minimax);
    if (--minimax->depth == minimax->shortcut_depth && minimax->shortcut) {
        lemma = minimax->shortcut;
        minimax->shortcut = NULL;
    }
    return lemma;
}

const Lemma *minimax_solve(Minimax *minimax, const State *state, Set packings) {
    uint64_t key = rules_key(&minimax->arena->rules, state);
    minimax->learnt = minimax->path_length = 0;
    const Lemma *lemma = lemmas_find(&minimax->arena->lemmas, key, packings, 0);
    return lemma ? lemma : visit(minimax, state, key, packings, 0);
}
