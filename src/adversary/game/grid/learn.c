#include "adversary/game/grid/learn.h"

#include "adversary/game/grid/steps.h"

static const float MOST_WEIGHT = 1e30F;

// Adds to learner->before the packings that the job can turn into one of the goal or the set.
static void pull_back(Learner *learner, int total, int move, int goal, const Set *set, bool all) {
    Packings *packings = learner->packings;
    int next = total + packings->model->sizes[move];
    Window window = packings_window(packings, next);
    canvas_grow(&learner->after, (size_t)window.end + 1);
    if (all)
        memset(learner->after.word + window.first, 0xff,
               (size_t)(window.end - window.first) * sizeof(Word));
    if (set)
        canvas_add(&learner->after, *set, window.first, window.end);
    packings_add_goal(packings, next, goal, &learner->after);
    steps_backward(packings, total, move, &learner->after, learner->before.word);
    canvas_wipe(&learner->after, window.first, window.end);
}

static bool is_subset(const Word *a, const Word *b, size_t words) {
    for (size_t i = 0; i < words; i++)
        if (a[i] & ~b[i])
            return false;
    return true;
}

// Adds learner->before to the clauses. To meet a set is to meet all that contain it, so only the
// smallest are kept. Returns how many there are.
static int add_clause(Learner *learner, Window window, int count) {
    size_t words = window.end - window.first;
    canvas_grow(&learner->clauses, (count + 1) * words + 1);
    const Word *clause = learner->before.word + window.first;
    Word *list = learner->clauses.word;
    for (int i = 0; i < count; i++)
        if (is_subset(list + i * words, clause, words))
            return count;
    for (int i = count - 1; i >= 0; i--)
        if (is_subset(clause, list + i * words, words))
            memmove(list + i * words, list + --count * words, words * sizeof(Word));
    memcpy(list + count * words, clause, words * sizeof(Word));
    return count + 1;
}

static Lemma *store(Lemma *fields, Window window, const Word *sets, int count) {
    size_t words = window.end - window.first;
    fields->first = window.end;
    fields->end = window.first;
    for (int i = 0; i < count; i++) {
        Set set = set_trimmed((Set){sets + i * words, window.first, window.end});
        fields->first = MIN(fields->first, set.first);
        fields->end = MAX(fields->end, set.end);
    }
    fields->weight = MIN(fields->weight, MOST_WEIGHT);
    Lemma *lemma = lemma_new(fields);
    size_t kept = lemma->end - lemma->first;
    for (int i = 0; i < count; i++)
        memcpy(lemma->word + i * kept, sets + i * words + (lemma->first - window.first),
               kept * sizeof(Word));
    return lemma;
}

Lemma *learn_win(Learner *learner, uint64_t key, int total, int move, const Replies *replies) {
    Window window = packings_window(learner->packings, total);
    Lemma fields = {.key = key, .move = move, .weight = 1};
    for (size_t i = 0; i < replies->count; i++) {
        const Lemma *lemma = replies->at[i].lemma;
        for (int clause = 0; clause < (lemma ? lemma->clauses : 1); clause++) {
            Set set = lemma ? lemma_set(lemma, clause) : (Set){0};
            canvas_wipe(&learner->before, window.first, window.end);
            pull_back(learner, total, move, replies->at[i].goal, lemma ? &set : NULL, false);
            fields.clauses = add_clause(learner, window, fields.clauses);
        }
        fields.weight += lemma ? lemma->weight : 0;
    }
    return store(&fields, window, learner->clauses.word, fields.clauses);
}

Lemma *learn_defence(Learner *learner, uint64_t key, int total, int min_move,
                     const Defence *defences, int count) {
    Window window = packings_window(learner->packings, total);
    Lemma fields = {.key = key, .min_move = min_move, .weight = 1};
    canvas_wipe(&learner->before, window.first, window.end);
    for (int i = count - 1; i >= 0; i--) {
        const Defence *defence = &defences[i];
        Set set = defence->lemma ? lemma_set(defence->lemma, 0) : (Set){0};
        pull_back(learner, total, defence->move, defence->goal, defence->lemma ? &set : NULL,
                  defence->unpackable);
        fields.weight += defence->lemma ? defence->lemma->weight : 0;
    }
    return store(&fields, window, learner->before.word + window.first, 1);
}

void learner_clear(Learner *learner) {
    free(learner->after.word);
    free(learner->before.word);
    free(learner->clauses.word);
}
