// Several algorithms side by side. The best of their schedules counts.
#include "algos/builtin/member.h"
#include "algos/player.h"
#include "core/memory.h"

#include <ctype.h>
#include <string.h>

enum { MOST_MEMBERS = 64 };

typedef struct {
    Algorithm *member[MOST_MEMBERS];
    size_t count;
} Team;

typedef struct {
    Player player[MOST_MEMBERS];
    int *machine;
    Amount *start;
    size_t machine_room, start_room;
} TeamPlayers;

// Ends the first member and returns the next or null. A comma before key= belongs to the member.
static char *cut_member(char *text) {
    for (int depth = 0; *text; text++) {
        depth += (strchr("([", *text) != NULL) - (strchr(")]", *text) != NULL);
        if (depth > 0 || !strchr(",+", *text))
            continue;
        char *next = text + 1 + strspn(text + 1, " ");
        if (isalpha((unsigned char)*next) && next[strcspn(next, ",+:=")] != '=') {
            *text = '\0';
            return next;
        }
    }
    return NULL;
}

static void dispose(void *rule) {
    Team *team = rule;
    while (team->count > 0)
        algorithm_free(team->member[--team->count]);
}

static bool recruit(Algorithm *algorithm, Error *error) {
    Team *team = algorithm->rule;
    Problem *problem = &algorithm->problem;
    dispose(team);
    char *list = member_unbracket(spec_get(&algorithm->spec, "of"));
    bool valid = true;
    for (char *text = list, *next = NULL; valid && text; text = next) {
        next = cut_member(text);
        Algorithm *member = NULL;
        if (team->count < MOST_MEMBERS)
            member = member_new(algorithm, text, problem, error);
        else
            error_set(error, "best-of takes at most %d algorithms", MOST_MEMBERS);
        valid = member != NULL;
        if (valid) {
            team->member[team->count++] = member;
            problem->knows_opt |= member->problem.knows_opt;
            problem->decreasing |= member->problem.decreasing;
            problem->realtime |= member->problem.realtime;
        }
    }
    free(list);
    return valid;
}

static int implied(const Problem *problem) {
    return problem->knows_opt + problem->decreasing + problem->realtime;
}

static bool prepare(Algorithm *algorithm, Error *error) {
    // What one member implies holds for all, so those before it are made again.
    for (int before = -1; before != implied(&algorithm->problem);) {
        before = implied(&algorithm->problem);
        if (!recruit(algorithm, error))
            return false;
    }
    const Team *team = algorithm->rule;
    char *list = copy_text("");
    algorithm->schedules = 0;
    for (size_t i = 0; i < team->count; i++) {
        algorithm->schedules += team->member[i]->schedules;
        algorithm->traits |= team->member[i]->traits & (ALGO_UNTRACED | ALGO_NEEDS_OPT);
        char *member = spec_text(&team->member[i]->spec);
        char *longer =
            format_text("%s%c%s%s", list, i ? ',' : '[', member, i + 1 < team->count ? "" : "]");
        free(member);
        free(list);
        list = longer;
    }
    spec_set(&algorithm->spec, "of", list);
    free(list);
    return true;
}

static void close_players(void *workspace) {
    TeamPlayers *players = workspace;
    for (size_t i = 0; i < MOST_MEMBERS; i++)
        player_close(&players->player[i]);
    free(players->machine);
    free(players->start);
    free(players);
}

static void *open_players(const Algorithm *algorithm, Error *error) {
    const Team *team = algorithm->rule;
    TeamPlayers *players = NEW(TeamPlayers, 1);
    for (size_t i = 0; i < team->count; i++)
        if (!player_open(&players->player[i], team->member[i], error)) {
            close_players(players);
            return NULL;
        }
    return players;
}

static bool play(const Algorithm *algorithm, void *workspace, const Feed *feed, Outcome *outcome,
                 Error *error) {
    const Team *team = algorithm->rule;
    TeamPlayers *players = workspace;
    players->machine =
        reserve(players->machine, &players->machine_room, feed->count + 1, sizeof(int));
    if (outcome->start)
        players->start =
            reserve(players->start, &players->start_room, feed->count + 1, sizeof(Amount));
    Outcome one = {.machine = players->machine, .start = players->start, .every = outcome->every};
    bool cover = algorithm->problem.objective == COVER;
    for (size_t i = 0; i < team->count; i++) {
        if (!player_play(&players->player[i], feed, &one, error))
            return false;
        if (one.every)
            one.every += team->member[i]->schedules * feed->count;
        if (i > 0 && (cover ? amount_sorts_before(one.value, outcome->value)
                            : amount_sorts_before(outcome->value, one.value)))
            continue;
        outcome->value = one.value;
        memcpy(outcome->machine, one.machine, feed->count * sizeof(int));
        if (outcome->start)
            memcpy(outcome->start, one.start, feed->count * sizeof(Amount));
    }
    return true;
}

static bool proven_bound(const Algorithm *algorithm, mpq_t bound) {
    const Team *team = algorithm->rule;
    bool proved = false;
    mpq_t one;
    mpq_init(one);
    for (size_t i = 0; i < team->count; i++)
        if (algorithm_proven_bound(team->member[i], one) && (!proved || mpq_cmp(one, bound) < 0)) {
            mpq_set(bound, one);
            proved = true;
        }
    mpq_clear(one);
    return proved;
}

const AlgorithmType algo_best_of = {
    .name = "best-of",
    .summary = "several built-in algorithms side by side; the best schedule counts",
    .source = "Parallel Schedules, section 1",
    .guarantee = "the least of theirs",
    .traits = ALGO_PARALLEL | ALGO_RELATED | ALGO_REALTIME,
    .parameters =
        (const Parameter[]){
            {"of", "[list,kpt]", "the algorithms, as list+kpt or [list,kpt:alpha=1.8,phi=0.1]"},
            {0}},
    .rule_size = sizeof(Team),
    .prepare = prepare,
    .dispose = dispose,
    .open = open_players,
    .close = close_players,
    .play = play,
    .proven_bound = proven_bound,
};
