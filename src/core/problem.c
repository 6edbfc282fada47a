#include "core/problem.h"

#include "core/memory.h"
#include "core/numeral.h"
#include "core/text.h"

#include <string.h>

void problem_init(Problem *problem, Objective objective, int machines) {
    *problem = (Problem){.objective = objective, .machines = machines};
    mpq_inits(problem->known_opt, problem->known_sum, NULL);
}

void problem_copy(Problem *to, const Problem *from) {
    to->objective = from->objective;
    to->machines = from->machines;
    numbers_copy(&to->speeds, &from->speeds);
    to->speeds_open = from->speeds_open;
    to->knows_opt = from->knows_opt;
    to->knows_sum = from->knows_sum;
    mpq_set(to->known_opt, from->known_opt);
    mpq_set(to->known_sum, from->known_sum);
    to->decreasing = from->decreasing;
    to->realtime = from->realtime;
    to->schedules = from->schedules;
}

void problem_clear(Problem *problem) {
    numbers_clear(&problem->speeds);
    mpq_clears(problem->known_opt, problem->known_sum, NULL);
}

const char *objective_name(Objective objective) {
    return objective == COVER ? "cover" : "makespan";
}

bool objective_parse(Objective *objective, const char *name) {
    *objective = strcmp(name, "cover") == 0 ? COVER : MAKESPAN;
    return strcmp(name, objective_name(*objective)) == 0;
}

static void print_promise(FILE *out, const char *name, const mpq_t value) {
    fprintf(out, ", known %s", name);
    if (mpq_sgn(value) != 0)
        fprintf(out, " %s", numeral(value).text);
}

char *problem_text(const Problem *problem) {
    enum { SPEEDS_SHOWN = 12 };
    Text text;
    text_open(&text);
    FILE *out = text.out;
    fprintf(out, "%s on %d machine%s", objective_name(problem->objective), problem->machines,
            problem->machines == 1 ? "" : "s");
    for (size_t i = 0; i < MIN(problem->speeds.count, SPEEDS_SHOWN); i++)
        fprintf(out, "%s %s", i == 0 ? " with speeds" : "", numeral(problem->speeds.at[i]).text);
    fputs(problem->speeds.count > SPEEDS_SHOWN ? " ..." : "", out);
    fputs(problem->speeds_open && problem->speeds.count == 0 ? " with any speeds" : "", out);
    if (problem->knows_opt)
        print_promise(out, "optimum", problem->known_opt);
    if (problem->knows_sum)
        print_promise(out, "sum", problem->known_sum);
    fputs(problem->decreasing ? ", non-increasing sizes" : "", out);
    fputs(problem->realtime ? ", real-time arrival" : "", out);
    if (problem->schedules > 1)
        fprintf(out, ", %d schedules", problem->schedules);
    return text_close(&text);
}
