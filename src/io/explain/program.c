// The program that a search kept, a line for each move.
#include "io/explain.h"

#include "core/memory.h"
#include "io/view/units.h"

#include <math.h>

// The decimal that was typed, since the double nearest to 0.43 would be cut off to 0.4299.
static Words decimal_of(double number) {
    enum { BILLION = 1000000000 };
    mpq_t typed;
    mpq_init(typed);
    rational_set(typed, llround(number * BILLION), BILLION);
    Words written = words("$%s$", maths_of(typed, LIST_DIGITS).text);
    mpq_clear(typed);
    return written;
}

static Words tell_level(const Move *move) {
    if (move->slope == 0)
        return decimal_of(move->level);
    return words("%s, %s to %s", decimal_of(move->level - move->slope / 2).text,
                 move->slope > 0 ? "rising" : "falling",
                 decimal_of(move->level + move->slope / 2).text);
}

static Words tell_count(double share) {
    return share < 1 ? words("%s $m$", decimal_of(share).text) : words("$m$");
}

static void fill_row(Words *row, const Move *move) {
    Words level = tell_level(move), count = tell_count(move->share);
    switch (move->kind) {
    case MOVE_SAND:
        row[0] = words("sand");
        row[1] = words("small jobs that raise the mean load by %s", level.text);
        break;
    case MOVE_LIFT:
        row[0] = words("lift");
        row[1] = words("up to %s jobs, each raising the least load to %s", count.text, level.text);
        break;
    case MOVE_FORCE:
        row[0] = words("force");
        row[1] = words("up to %s jobs, the smallest that land on the least load, from %s",
                       count.text, level.text);
        break;
    default:
        row[0] = words("block");
        row[1] = words("%s jobs of size %s", count.text, level.text);
    }
}

static Words tell_closing(const Program *program, Objective objective) {
    if (objective == MAKESPAN)
        return words("one job as large as the optimum");
    return words("%s jobs as large as the optimum",
                 program->closing_share < 1 ? tell_count(program->closing_share).text : "$m − 1$");
}

void explain_program(Document *document, const Program *program, Objective objective) {
    Words cells[MOST_MOVES + 2][2] = {{{"Move"}, {"Sends"}}};
    size_t rows = 1;
    for (int i = 0; i < program->length; i++)
        fill_row(cells[rows++], &program->moves[i]);
    if (program->closes) {
        cells[rows][0] = words("close");
        cells[rows++][1] = tell_closing(program, objective);
    }
    document_heading(document, "The program");
    document_paragraph(document,
                       "'adversary search --start FILE -m M' runs it on any $m$ machines. It is "
                       "not checked, and may send other jobs than those above and reach less. Its "
                       "unit is near the optimum.");
    document_table(document, cells[0], rows, 2);
}
