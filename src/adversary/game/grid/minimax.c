#include "adversary/game/grid/minimax.h"

#include "adversary/game/grid/steps.h"
#include "core/pcg.h"

enum {
    PROGRESS_LEMMAS = 32, // a slice may end once a thread has learnt so many
    REVIEW_EVERY = 16,    // nodes between two looks for what other threads have decided
};

typedef struct Frame {
    const State *state;
    uint64_t key;
    Set packings;
    int min_move; // that the adversary may make

    Defence *defences;
    int defence_count;
    int *open, open_count; // the moves still to search, largest last
    int listed;            // how many there were

    Replies replies; // to the move in hand, with the packings and the least move after it
    Canvas canvas;
    Set after;
    int next_min_move;
    size_t reply;
} Frame;

typedef enum { WINS, FAILS, UNDECIDED, PAUSED } Finding; // about one move

void minimax_init(Minimax *minimax, Shared *shared, int index) {
    *minimax = (Minimax){.shared = shared,
                         .relaxed = {.table = &shared->relaxed, .small_first = index % 2},
                         .learner = {.packings = &shared->packings},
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
    replies_clear(&minimax->spare);
    learner_clear(&minimax->learner);
    bytes_clear(&minimax->news);
}

_Atomic uint64_t *claim_slot(Shared *shared, uint64_t key) {
    return &shared->claims[scramble(key) % CLAIM_COUNT];
}

static Finding defend(Frame *frame, Defence defence) {
    frame->defences[frame->defence_count++] = defence;
    return FAILS;
}

static int min_move_after(const Shared *shared, int move) {
    if (shared->slack == ANY_SLACK)
        return 0;
    const int *sizes = shared->model.sizes;
    int min_move = MAX(move - shared->slack, 0); // the sizes differ by at least 1
    while (sizes[min_move] < sizes[move] - shared->slack)
        min_move++;
    return min_move;
}

// Makes the move whose replies are listed, and judges them by goals and stored lemmas alone.
static Finding probe(Minimax *minimax, Frame *frame, int move) {
    Shared *shared = minimax->shared;
    size_t had = frame->canvas.capacity;
    frame->after = steps_forward(&shared->packings, frame->state->total, move, frame->packings,
                                 &frame->canvas);
    if (frame->canvas.capacity > had)
        pacer_charge(&shared->pacer, (frame->canvas.capacity - had) * sizeof(Word));
    if (pacer_paused(&shared->pacer))
        return PAUSED;
    if (set_is_empty(frame->after))
        return defend(frame, (Defence){move, NO_GOAL, NULL, true});
    frame->next_min_move = min_move_after(shared, move);
    Finding finding = WINS;
    for (size_t i = 0; i < frame->replies.count; i++) {
        Reply *reply = &frame->replies.at[i];
        reply->lemma = NULL;
        reply->lost =
            packings_meet_goal(&shared->packings, reply->state.total, reply->goal, frame->after);
        if (reply->lost)
            continue;
        if (!reply->closed)
            reply->lemma =
                lemmas_find(&shared->lemmas, reply->key, frame->after, frame->next_min_move);
        if (reply->closed || (reply->lemma && !lemma_is_win(reply->lemma)))
            return defend(frame, (Defence){move, reply->goal, reply->lemma, false});
        reply->lost = reply->lemma;
        finding = reply->lost ? finding : UNDECIDED;
    }
    return finding;
}

static const Lemma *visit(Minimax *minimax, const State *state, uint64_t key, Set packings,
                          int min_move);

// How a thread treats a reply that another is searching.
typedef enum { PUT_OFF_MOVE, PUT_OFF_REPLY, JOIN } Manners;

static Finding try_move(Minimax *minimax, Frame *frame, int move, Manners manners) {
    Shared *shared = minimax->shared;
    if (!replies_list(&frame->replies, &minimax->relaxed, frame->state, move))
        return FAILS;
    Finding finding = probe(minimax, frame, move);
    if (finding != UNDECIDED)
        return finding;
    finding = WINS;
    for (frame->reply = 0; frame->reply < frame->replies.count; frame->reply++) {
        Reply *reply = &frame->replies.at[frame->reply];
        if (reply->lost)
            continue;
        reply->lemma = lemmas_find(&shared->lemmas, reply->key, frame->after, frame->next_min_move);
        if (!reply->lemma && manners != JOIN &&
            atomic_load_explicit(claim_slot(shared, reply->key), memory_order_relaxed) ==
                reply->key + 1) {
            finding = UNDECIDED;
            if (manners == PUT_OFF_MOVE)
                break;
            continue;
        }
        if (!reply->lemma)
            reply->lemma =
                visit(minimax, &reply->state, reply->key, frame->after, frame->next_min_move);
        if (!reply->lemma)
            return PAUSED;
        if (!lemma_is_win(reply->lemma))
            return defend(frame, (Defence){move, reply->goal, reply->lemma, false});
    }
    return finding;
}

// Sorts the moves into those that fail and those to search, unless one is known to win.
static Finding survey(Minimax *minimax, Frame *frame, int *winner, int *min_move_needed) {
    const Model *model = &minimax->shared->model;
    int count = model_move_count(model, frame->state->total, frame->state->max_move);
    for (int move = 0; move < count; move++) {
        if (!replies_list(&frame->replies, &minimax->relaxed, frame->state, move))
            continue;
        if (move < frame->min_move) {
            *min_move_needed = move + 1;
            continue;
        }
        Finding finding = model_uses(model, GAME_PROBE) ? probe(minimax, frame, move) : UNDECIDED;
        *winner = move;
        if (finding == WINS || finding == PAUSED)
            return finding;
        if (finding == UNDECIDED)
            frame->open[frame->open_count++] = move;
        else if (set_is_empty(frame->after) && !model->saturates)
            break; // a packing with room for a larger job would have room for this one
    }
    return UNDECIDED;
}

// Largest job first: its subtree is the smallest.
static Finding search_open(Minimax *minimax, Frame *frame, int *winner) {
    for (Manners manners = minimax->shared->crowded ? PUT_OFF_MOVE : JOIN; frame->open_count;
         manners++) {
        for (int i = frame->open_count - 1; i >= 0; i--) {
            Finding finding = try_move(minimax, frame, *winner = frame->open[i], manners);
            if (finding == WINS || finding == PAUSED)
                return finding;
            if (finding == FAILS)
                memmove(frame->open + i, frame->open + i + 1,
                        (--frame->open_count - i) * sizeof(int));
        }
    }
    return FAILS;
}

static const Lemma *decide(Minimax *minimax, Frame *frame) {
    Shared *shared = minimax->shared;
    int winner = 0, min_move = 0, total = frame->state->total;
    frame->defence_count = frame->open_count = frame->listed = 0;
    Finding finding = survey(minimax, frame, &winner, &min_move);
    if (finding == UNDECIDED) {
        frame->listed = frame->open_count;
        finding = search_open(minimax, frame, &winner);
    }
    if (finding == PAUSED)
        return NULL;
    Lemma *lemma = finding == WINS
                       ? learn_win(&minimax->learner, frame->key, total, winner, &frame->replies)
                       : learn_defence(&minimax->learner, frame->key, total, min_move,
                                       frame->defences, frame->defence_count);
    if (pacer_paused(&shared->pacer)) {
        free(lemma);
        return NULL;
    }
    if (shared->gossips)
        lemma_write(lemma, &minimax->news);
    lemmas_add(&shared->lemmas, lemma);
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
            lemmas_find(&minimax->shared->lemmas, frame->key, frame->packings, frame->min_move);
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
        (*frame)->defences = NEW(Defence, minimax->shared->model.size_count);
        (*frame)->open = NEW(int, minimax->shared->model.size_count);
    }
    return *frame;
}

static const Lemma *visit(Minimax *minimax, const State *state, uint64_t key, Set packings,
                          int min_move) {
    Shared *shared = minimax->shared;
    pacer_count(&shared->pacer, NODE_COST);
    pacer_check_clock(&shared->pacer, minimax->learnt >= PROGRESS_LEMMAS);
    if (minimax->nodes >= minimax->most_nodes)
        pacer_pause(&shared->pacer);
    if (shared->crowded && minimax->nodes % REVIEW_EVERY == 0 && overtaken(minimax))
        return NULL;
    Frame *frame = enter(minimax);
    frame->state = state;
    frame->key = key;
    frame->packings = packings;
    frame->min_move = min_move;
    if (shared->crowded)
        atomic_store_explicit(claim_slot(shared, key), key + 1, memory_order_relaxed);
    const Lemma *lemma = decide(minimax, frame);
    if (shared->crowded)
        atomic_store_explicit(claim_slot(shared, key), 0, memory_order_relaxed);
    if (!lemma && !minimax->shortcut && !minimax->path_length)
        note_path(minimax);
    if (--minimax->depth == minimax->shortcut_depth && minimax->shortcut) {
        lemma = minimax->shortcut;
        minimax->shortcut = NULL;
    }
    return lemma;
}

const Lemma *minimax_solve(Minimax *minimax, const State *state, Set packings) {
    uint64_t key = model_key(&minimax->shared->model, state);
    minimax->learnt = minimax->path_length = 0;
    const Lemma *lemma = lemmas_find(&minimax->shared->lemmas, key, packings, 0);
    return lemma ? lemma : visit(minimax, state, key, packings, 0);
}
