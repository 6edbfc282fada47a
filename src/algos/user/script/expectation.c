// A call ends at the first draw that it is not given, with that draw's weights. So its outcomes
// form a tree, whose nodes are the lists of draws so far. A script that places job by job has such
// a tree for each job and board, and outcomes that leave the same board go on as one.
#include "algos/user/script/expectation.h"

#include "core/memory.h"
#include "core/pcg.h"

// Outcomes times jobs. A stored expectation must stay listable, so the exact limit may only grow.
enum { EXACT_PLACEMENTS = 1 << 17, ROUGH_PLACEMENTS = 1 << 11, LEAST_OUTCOMES = 64 };
enum { MOST_LOADS = 1 << 22 }; // on all the boards after one job
enum { MOST_ROLLS = 4096 };    // in one call; each takes a frame of the stack

typedef struct {
    ScriptPlayer *player;
    const Feed *feed;
    Outcome *outcome;
    Error *error;
    bool rough;
    size_t placements_left, calls;
    const Board *board; // before the job in hand; null if the calls are on the whole input
    size_t job;
    size_t outcomes; // of the whole input, or of the job in hand
    Word value;
    Pcg *dice; // if only one outcome is wanted
} Listing;

static Word word_of(const Listing *listing, Amount amount) {
    return listing->rough ? (Word){.rough = amount_to_double(amount)} : (Word){.exact = amount};
}

// sum + a * b / c
static Word add_share(const Listing *listing, Word sum, Word a, Word b, Word c) {
    if (listing->rough)
        return (Word){.rough = sum.rough + a.rough * b.rough / c.rough};
    return (Word){.exact =
                      amount_add(sum.exact, amount_div(amount_mul(a.exact, b.exact), c.exact))};
}

static bool is_positive(const Listing *listing, Word weight) {
    return listing->rough ? weight.rough > 0 : amount_lt(AMOUNT_ZERO, weight.exact);
}

static bool spend(Listing *listing, size_t outcomes) {
    size_t placements = outcomes * (listing->board ? 1 : listing->feed->count);
    listing->outcome->unlisted = placements > listing->placements_left;
    listing->placements_left -= MIN(placements, listing->placements_left);
    return !listing->outcome->unlisted;
}

static bool finish_step(Listing *listing, int slot, Word chance) {
    ScriptPlayer *player = listing->player;
    int m = listing->board->machines;
    Board *board = mixture_draft(&player->after, m);
    board_copy(board, listing->board);
    int machine = board_put(board, slot, listing->feed->size[listing->job]);
    if (player->oracle.script->function == ASSIGN)
        bytes_copy(&board->memory, &player->memory);
    if (listing->outcomes++ == 0)
        listing->outcome->machine[listing->job] = machine;
    mixture_admit(&player->after, chance, player->oracle.script->function == ASSIGN);
    listing->outcome->unlisted = player->after.count > MAX(MOST_LOADS / (size_t)m, LEAST_OUTCOMES);
    return !listing->outcome->unlisted;
}

static bool finish_whole(Listing *listing, const Reply *reply, Word chance) {
    if (listing->outcomes++ == 0)
        take_schedule(listing->player, listing->feed, reply, listing->outcome);
    Word value = whole_value(listing->player, listing->feed, reply);
    listing->value =
        add_share(listing, listing->value, chance, value, word_of(listing, AMOUNT_ONE));
    return true;
}

static int draw(const Listing *listing, const Word *weights, int count, Word total) {
    double left = pcg_unit(listing->dice);
    int drawn = 0;
    for (int roll = 0; roll < count && left >= 0; roll++) {
        if (!is_positive(listing, weights[roll]))
            continue;
        drawn = roll;
        left -= listing->rough ? weights[roll].rough / total.rough
                               : amount_to_double(amount_div(weights[roll].exact, total.exact));
    }
    return drawn;
}

static bool walk(Listing *listing, Word chance);

static bool branch(Listing *listing, const Reply *reply, Word chance) {
    Indexes *rolls = &listing->player->rolls;
    int count = reply->number_count;
    Word *weights = NEW(Word, count), zero = word_of(listing, AMOUNT_ZERO), total = zero;
    size_t ways = 0;
    for (int roll = 0; roll < count; roll++) {
        weights[roll] = listing->player->oracle.cells[reply->numbers[roll]];
        ways += is_positive(listing, weights[roll]);
        total = listing->rough ? (Word){.rough = total.rough + weights[roll].rough}
                               : (Word){.exact = amount_add(total.exact, weights[roll].exact)};
    }
    listing->outcome->drew = true;
    int only = listing->dice ? draw(listing, weights, count, total) : -1;
    // A draw that can go one way only still counts, which bounds the depth.
    bool listed = rolls->count < MOST_ROLLS && spend(listing, only < 0 ? MAX(ways, 2) - 1 : 0);
    listing->outcome->unlisted = !listed;
    for (int roll = 0; listed && roll < count; roll++) {
        if (only >= 0 ? roll != only : !is_positive(listing, weights[roll]))
            continue;
        indexes_append(rolls, roll);
        listed = walk(listing,
                      only >= 0 ? chance : add_share(listing, zero, chance, weights[roll], total));
        rolls->count--;
    }
    free(weights);
    return listed;
}

// Lists what follows the draws in player->rolls. False on failure, or past the limit.
static bool walk(Listing *listing, Word chance) {
    ScriptPlayer *player = listing->player;
    const Feed *feed = listing->feed;
    const Reply *reply = NULL;
    if (!player_may_go_on(listing->calls++, listing->error))
        return false;
    if (listing->board) {
        int slot = step_with_rolls(player, listing->board, feed->size[listing->job], &reply,
                                   listing->error);
        if (slot >= 0)
            return finish_step(listing, slot, chance);
    } else {
        Call call = pose_whole(player, feed);
        reply = oracle_ask(&player->oracle, &call, false, listing->error);
        if (reply && !reply->wants_roll)
            return finish_whole(listing, reply, chance);
    }
    return reply && branch(listing, reply, chance);
}

static bool walk_steps(Listing *listing) {
    ScriptPlayer *player = listing->player;
    Word one = word_of(listing, AMOUNT_ONE);
    mixture_empty(&player->after);
    board_restart(mixture_draft(&player->after, player->problem->machines),
                  &listing->feed->setting);
    mixture_admit(&player->after, one, false);
    for (listing->job = 0; listing->job < listing->feed->count; listing->job++) {
        Mixture before = player->after;
        player->after = player->before;
        player->before = before;
        mixture_empty(&player->after);
        listing->outcomes = 0;
        for (const Possibility *each = before.at; each < before.at + before.count; each++) {
            listing->board = &each->board;
            if (!spend(listing, 1) || !walk(listing, each->chance))
                return false;
        }
    }
    for (size_t i = 0; i < player->after.count; i++) {
        const Possibility *last = &player->after.at[i];
        Word value = word_of(listing, board_value(&last->board, player->problem->objective));
        listing->value = add_share(listing, listing->value, last->chance, value, one);
    }
    return true;
}

static bool list(ScriptPlayer *player, const Feed *feed, bool in_steps, Pcg *dice, Outcome *outcome,
                 Error *error) {
    Listing listing = {player, feed, outcome, error, .rough = feed->setting.rough, .dice = dice};
    size_t placements = listing.rough ? ROUGH_PLACEMENTS : EXACT_PLACEMENTS;
    listing.placements_left = MAX(placements, LEAST_OUTCOMES * feed->count);
    listing.value = word_of(&listing, AMOUNT_ZERO);
    player->rolls.count = 0;
    bool listed = in_steps ? walk_steps(&listing)
                           : spend(&listing, 1) && walk(&listing, word_of(&listing, AMOUNT_ONE));
    outcome->value = listing.rough ? amount_from_double(listing.value.rough) : listing.value.exact;
    return listed;
}

// A step that fails may only have had a memory that cannot be copied.
bool play_every_outcome(ScriptPlayer *player, const Feed *feed, Outcome *outcome, Error *error) {
    bool places = player->oracle.script->function <= ASSIGN;
    return (places && (list(player, feed, true, NULL, outcome, error) || outcome->unlisted)) ||
           list(player, feed, false, NULL, outcome, error) || outcome->unlisted ||
           explain_whole(player, feed, error);
}

bool sample_in_steps(ScriptPlayer *player, const Feed *feed, Outcome *outcome) {
    Pcg dice = pcg_seeded(feed->setting.seed, 0);
    Error ignored;
    bool played = player->oracle.script->function <= ASSIGN &&
                  list(player, feed, true, &dice, outcome, &ignored);
    outcome->unlisted = false;
    return played;
}
