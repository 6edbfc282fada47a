#include "core/sequence.h"

void estimate_init(Estimate *estimate) {
    *estimate = (Estimate){0};
    mpq_inits(estimate->low, estimate->high, NULL);
}

void estimate_copy(Estimate *to, const Estimate *from) {
    to->samples = from->samples;
    to->seed = from->seed;
    to->confidence = from->confidence;
    mpq_set(to->low, from->low);
    mpq_set(to->high, from->high);
}

void estimate_clear(Estimate *estimate) {
    mpq_clears(estimate->low, estimate->high, NULL);
}

void sequence_init(Sequence *sequence) {
    *sequence = (Sequence){0};
    problem_init(&sequence->problem, MAKESPAN, 0);
    schedule_init(&sequence->online);
    schedule_init(&sequence->offline);
    ratio_init(&sequence->ratio);
    estimate_init(&sequence->estimate);
    ratio_init(&sequence->limit);
}

void sequence_copy(Sequence *to, const Sequence *from) {
    problem_copy(&to->problem, &from->problem);
    spec_copy(&to->algorithm, &from->algorithm);
    input_copy(&to->input, &from->input);
    schedule_copy(&to->online, &from->online);
    schedule_copy(&to->offline, &from->offline);
    ratio_copy(&to->ratio, &from->ratio);
    ratio_copy(&to->limit, &from->limit);
    to->online_kind = from->online_kind;
    to->unreplayed = from->unreplayed;
    estimate_copy(&to->estimate, &from->estimate);
}

void sequence_clear(Sequence *sequence) {
    problem_clear(&sequence->problem);
    spec_clear(&sequence->algorithm);
    input_clear(&sequence->input);
    schedule_clear(&sequence->online);
    schedule_clear(&sequence->offline);
    ratio_clear(&sequence->ratio);
    estimate_clear(&sequence->estimate);
    ratio_clear(&sequence->limit);
}
