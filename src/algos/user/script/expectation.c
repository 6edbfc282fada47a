// A run ends at the first draw that it is not given, with that draw's weights. So the outcomes form
// a tree, whose nodes are the lists of draws so far.
#include "algos/user/script/expectation.h"

#include "core/memory.h"

// Outcomes times jobs. A stored expectation must stay listable, so the exact limit may only grow.
enum { EXACT_PLACEMENTS = 1 << 17, ROUGH_PLACEMENTS = 1 << 11, LEAST_OUTCOMES = 64 };

typedef struct {
    ScriptPlayer *player;
    const Feed *feed;
    Outcome *outcome;
    size_t outcomes, most; // those known to exist
    bool has_schedule;
    Error *error;
    size_t runs;
} Listing;

static bool is_positive(const Listing *listing, Word weight) {
    return listing->feed->setting.rough ? weight.rough > 0 : amount_lt(AMOUNT_ZERO, weight.exact);
}

static bool expect(Listing *listing, Word *value);

static bool average(Listing *listing, const Word *weights, int count, Word *value) {
    Indexes *rolls = &listing->player->rolls;
    Word sum = {0}, total = {0};
    for (int roll = 0; roll < count; roll++) {
        if (!is_positive(listing, weights[roll]))
            continue;
        Word branch = {0};
        indexes_append(rolls, roll);
        if (!expect(listing, &branch))
            return false;
        rolls->count--;
        if (listing->feed->setting.rough) {
            sum.rough += weights[roll].rough * branch.rough;
            total.rough += weights[roll].rough;
        } else {
            sum.exact = amount_add(sum.exact, amount_mul(weights[roll].exact, branch.exact));
            total.exact = amount_add(total.exact, weights[roll].exact);
        }
    }
    *value = listing->feed->setting.rough ? (Word){.rough = sum.rough / total.rough}
                                          : (Word){.exact = amount_div(sum.exact, total.exact)};
    return true;
}

// The expectation after the draws in player->rolls. False on failure, or past the limit.
static bool expect(Listing *listing, Word *value) {
    ScriptPlayer *player = listing->player;
    Call call = pose_whole(player, listing->feed);
    const Reply *reply = player_may_go_on(listing->runs++, listing->error)
                             ? oracle_ask(&player->oracle, &call, false, listing->error)
                             : NULL;
    if (!reply)
        return explain_whole(player, listing->feed, listing->error);
    if (!reply->wants_roll) {
        if (!listing->has_schedule)
            take_schedule(player, listing->feed, reply, listing->outcome);
        listing->has_schedule = true;
        *value = whole_value(player, listing->feed, reply);
        return true;
    }
    listing->outcome->drew = true;
    int count = reply->number_count;
    Word *weights = NEW(Word, count);
    size_t ways = 0;
    for (int roll = 0; roll < count; roll++) {
        weights[roll] = player->oracle.cells[reply->numbers[roll]];
        ways += is_positive(listing, weights[roll]);
    }
    // A draw that can go one way only still counts, which bounds the depth.
    listing->outcomes += MAX(ways, 2) - 1;
    listing->outcome->unlisted = listing->outcomes > listing->most;
    bool listed = !listing->outcome->unlisted && average(listing, weights, count, value);
    free(weights);
    return listed;
}

bool play_every_outcome(ScriptPlayer *player, const Feed *feed, Outcome *outcome, Error *error) {
    size_t placements = feed->setting.rough ? ROUGH_PLACEMENTS : EXACT_PLACEMENTS;
    size_t most = MAX(placements / MAX(feed->count, 8), LEAST_OUTCOMES);
    Listing listing = {player, feed, outcome, 1, most, .error = error};
    Word value = {0};
    player->rolls.count = 0;
    bool listed = expect(&listing, &value);
    outcome->value = feed->setting.rough ? amount_from_double(value.rough) : value.exact;
    return listed || outcome->unlisted;
}
