#include "user/contestant.h"

#include "core/memory.h"

#include <criterion/criterion.h>
#include <string.h>

bool contestant_enter(Contestant *contestant, const char *name, const char *key, const char *value,
                      const Problem *problem) {
    *contestant = (Contestant){0};
    Spec spec = {.name = copy_text(name)};
    spec_set(&spec, key, value);
    contestant->algorithm = algorithm_new(&spec, problem, &contestant->error);
    spec_clear(&spec);
    return contestant->algorithm &&
           player_open(&contestant->player, contestant->algorithm, &contestant->error);
}

void contestant_leave(Contestant *contestant) {
    player_close(&contestant->player);
    algorithm_free(contestant->algorithm);
}

void append_words(Numbers *numbers, const char *text) {
    char *copy = copy_text(text), *rest = copy;
    Error error;
    for (const char *word; (word = strsep(&rest, " "));)
        cr_assert(rational_parse(numbers_push(numbers), word, &error));
    free(copy);
}

bool contestant_replay(Contestant *contestant, const char *jobs, Schedule *online) {
    Input input = {0};
    append_words(&input.size, jobs);
    bool played = player_replay(&contestant->player, &contestant->algorithm->problem, &input, 0,
                                online, &contestant->error);
    input_clear(&input);
    return played;
}

Error failure_of(const char *name, const char *key, const char *value, const char *jobs) {
    Problem problem;
    problem_init(&problem, MAKESPAN, 3);
    Schedule online;
    schedule_init(&online);
    Contestant contestant;
    if (contestant_enter(&contestant, name, key, value, &problem) &&
        contestant_replay(&contestant, jobs, &online))
        contestant.error.message[0] = '\0';
    contestant_leave(&contestant);
    schedule_clear(&online);
    problem_clear(&problem);
    return contestant.error;
}
