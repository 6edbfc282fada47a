#include "io/view/units.h"

#include "core/memory.h"

#include <math.h>
#include <string.h>

enum { LONGEST_UNSCALED = 5, VERBATIM_DIGITS = 6, MOST_EXAMINED = 20000 };
enum { MOST_DENOMINATOR = 100, TYPED_DENOMINATOR = 100000, MOST_EPSILONS = 1000, DUST = 1000 };

// One random number in some 3,000 lies this near to a simple fraction.
static const double nearest = 1e-6, nearest_times_square = 1e-4;

// Splits a number into the multiple of 1/denominator that is nearest, and the rest.
static void split(mpq_t base, mpq_t rest, const mpq_t number, int denominator) {
    rational_set(base, llround(mpq_get_d(number) * denominator), denominator);
    mpq_sub(rest, number, base);
}

// Whether it lies on or just beside a simple fraction.
static bool split_at_simple(mpq_t base, mpq_t rest, const mpq_t number) {
    double rough = mpq_get_d(number);
    for (int bottom = 1; fabs(rough) < 1e6 && bottom <= MOST_DENOMINATOR; bottom++) {
        double distance = fabs(rough - rint(rough * bottom) / bottom);
        if (distance <= nearest && distance * bottom * bottom <= nearest_times_square) {
            split(base, rest, number, bottom);
            return true;
        }
    }
    return false;
}

// Among many numbers some lie near a simple fraction by chance, so there they must lie nearer.
static void gather_offsets(Numbers *offsets, const Numbers *numbers, const mpq_t factor) {
    size_t runs = 0;
    for (size_t i = 0; i < numbers->count; i++)
        runs += !i || !mpq_equal(numbers->at[i], numbers->at[i - 1]);
    mpq_t scaled, base, rest;
    mpq_inits(scaled, base, rest, NULL);
    for (size_t i = 0; runs <= MOST_EXAMINED && i < numbers->count; i++) {
        if (i && mpq_equal(numbers->at[i], numbers->at[i - 1]))
            continue;
        mpq_mul(scaled, numbers->at[i], factor);
        if (split_at_simple(base, rest, scaled) && mpq_sgn(rest) &&
            fabs(mpq_get_d(rest)) * pow(mpz_get_d(mpq_denref(base)), 2) * (double)runs <=
                nearest_times_square)
            mpq_abs(numbers_push(offsets), rest);
    }
    mpq_clears(scaled, base, rest, NULL);
}

// The smallest offset, passing over those that are rounding errors beside the largest.
static void choose_epsilon(Units *units, const Input *input) {
    Numbers offsets = {0};
    gather_offsets(&offsets, &input->size, units->factor[SIZE]);
    gather_offsets(&offsets, &input->release, units->factor[TIME]);
    mpq_t least;
    mpq_init(least);
    if (offsets.count) {
        mpq_set(units->epsilon, numbers_extreme(&offsets, 1));
        rational_set(least, 1, MOST_EPSILONS);
        mpq_mul(least, least, units->epsilon);
    }
    for (size_t i = 0; i < offsets.count; i++)
        if (mpq_cmp(offsets.at[i], least) >= 0 && mpq_cmp(offsets.at[i], units->epsilon) < 0)
            mpq_set(units->epsilon, offsets.at[i]);
    mpq_clear(least);
    numbers_clear(&offsets);
}

static void start(Units *units, const Numbers *speeds) {
    *units = (Units){0};
    mpq_init(units->epsilon);
    for (Quantity quantity = 0; quantity < QUANTITIES; quantity++) {
        mpq_init(units->factor[quantity]);
        mpq_set_ui(units->factor[quantity], 1, 1);
    }
    if (speeds->count) {
        mpq_set(units->factor[TIME], numbers_extreme(speeds, -1));
        mpq_inv(units->factor[SPEED], units->factor[TIME]);
    }
}

static bool is_long(const Units *units, Quantity quantity, const mpq_t number) {
    mpq_t scaled;
    mpq_init(scaled);
    mpq_mul(scaled, number, units->factor[quantity]);
    Numeral written = numeral_within(scaled, LONGEST_UNSCALED);
    mpq_clear(scaled);
    return !written.exact || strlen(written.text) > LONGEST_UNSCALED || strchr(written.text, 'e');
}

static void make_one(Units *units, Quantity quantity, const mpq_t number) {
    mpq_mul(units->factor[SIZE], number, units->factor[quantity]);
    mpq_inv(units->factor[SIZE], units->factor[SIZE]);
    mpq_mul(units->factor[TIME], units->factor[TIME], units->factor[SIZE]);
    units->scaled = true;
}

void units_of_sequence(Units *units, const Sequence *sequence) {
    bool is_optimum = !sequence->algorithm.name;
    start(units, is_optimum ? &(Numbers){0} : &sequence->problem.speeds);
    units->verbatim = is_optimum;
    if (is_optimum)
        return;
    const Numbers *sizes = &sequence->input.size;
    if (sizes->count && mpq_sgn(sequence->offline.value) &&
        is_long(units, SIZE, numbers_extreme(sizes, 1)))
        make_one(units, TIME, sequence->offline.value);
    choose_epsilon(units, &sequence->input);
}

// The first job of the first line of play, unless that is dust beside the next.
static mpq_srcptr first_job(const Strategy *strategy) {
    const StrategyNode *root = strategy->nodes;
    mpq_srcptr first = root->jobs.at[0], next = root->jobs.at[root->jobs.count - 1];
    if (root->jobs.count == 1 && root->next_count)
        next = strategy->nodes[root->next[0]].jobs.at[0];
    return mpq_get_d(next) > DUST * mpq_get_d(first) ? next : first;
}

void units_of_strategy(Units *units, const Strategy *strategy) {
    const Problem *problem = &strategy->problem;
    start(units, &problem->speeds);
    Input all = {0};
    for (size_t at = 0; at < strategy->count; at++)
        for (size_t i = 0; i < strategy->nodes[at].jobs.count; i++)
            numbers_append(&all.size, strategy->nodes[at].jobs.at[i]);
    if (problem->knows_opt && mpq_sgn(problem->known_opt)) {
        if (is_long(units, TIME, problem->known_opt))
            make_one(units, TIME, problem->known_opt);
    } else if (is_long(units, SIZE, numbers_extreme(&all.size, 1)) &&
               mpq_cmp_ui(first_job(strategy), 1, 1)) {
        make_one(units, SIZE, first_job(strategy));
    }
    choose_epsilon(units, &all);
    input_clear(&all);
}

void units_clear(Units *units) {
    mpq_clear(units->epsilon);
    for (Quantity quantity = 0; quantity < QUANTITIES; quantity++)
        mpq_clear(units->factor[quantity]);
}

static Words maths_of_numeral(Numeral written) {
    char *digits = written.text + (*written.text == '-'), *power = strchr(digits, 'e');
    Words maths = words("%s", *written.text == '-' ? "−" : "");
    if (!power) {
        words_add(&maths, "%s", digits);
        return maths;
    }
    *power++ = '\0';
    if (strcmp(digits, "1") != 0)
        words_add(&maths, "%s·", digits);
    words_add(&maths, "10^{%s%s}", *power == '-' ? "−" : "", power + (*power == '-'));
    return maths;
}

Words maths_of(const mpq_t number, int longest) {
    return maths_of_numeral(numeral_within(number, longest));
}

// Where the scale is ours, a proof would have 1/2 and not 0.5.
static Words plainly(const Units *units, const mpq_t number, int longest) {
    char fraction[8];
    bool simple = units->scaled && longest > 4 && mpz_cmp_ui(mpq_denref(number), 10) < 0 &&
                  gmp_snprintf(fraction, sizeof fraction, "%Qd", number) <= 5;
    return simple ? words("%s", fraction) : maths_of(number, longest);
}

// Empty unless it lies some ε beside a simple fraction, or a few whole ε beside a short decimal, as
// a parameter is.
static Words with_epsilon(const Units *units, const mpq_t number) {
    Words written = {""};
    if (!mpq_sgn(units->epsilon) || fabs(mpq_get_d(number)) >= 1e6)
        return written;
    mpq_t base, times;
    mpq_inits(base, times, NULL);
    bool simple = split_at_simple(base, times, number), below;
    if (!simple)
        split(base, times, number, TYPED_DENOMINATOR);
    mpq_div(times, times, units->epsilon);
    below = mpq_sgn(times) < 0;
    mpq_abs(times, times);
    double many = mpq_get_d(times);
    if (simple ? many >= 0.1 && many <= MOST_EPSILONS
               : many > 0 && many < 10 && rational_is_whole(times) &&
                     mpq_get_d(units->epsilon) * TYPED_DENOMINATOR < 1e-3) {
        if (mpq_sgn(base))
            written =
                words("%s %s ", plainly(units, base, 2 * LIST_DIGITS).text, below ? "−" : "+");
        Numeral factor = numeral_within(times, 4);
        if (strchr(factor.text, '/'))
            words_add(&written, "(%s)ε", factor.text);
        else
            words_add(&written, "%sε", strcmp(factor.text, "1") ? factor.text : "");
    }
    mpq_clears(base, times, NULL);
    return written;
}

Words units_write(const Units *units, Quantity quantity, const mpq_t number, int longest) {
    mpq_t scaled;
    mpq_init(scaled);
    mpq_mul(scaled, number, units->factor[quantity]);
    Words written =
        quantity == SPEED || longest < LIST_DIGITS ? (Words){""} : with_epsilon(units, scaled);
    longest += units->verbatim && longest >= LIST_DIGITS ? VERBATIM_DIGITS : 0;
    if (!*written.text)
        written = plainly(units, scaled, longest);
    mpq_clear(scaled);
    return written;
}

Words units_of_ratio(const Units *units, const Ratio *ratio) {
    if (ratio->infinite)
        return words("∞");
    Numeral written = ratio_numeral(ratio);
    Words near = written.exact ? (Words){""} : with_epsilon(units, ratio->value);
    if (strchr(written.text, 'e') || strstr(written.text, "..."))
        return maths_of(ratio->value, VALUE_DIGITS);
    return words("%s%s%s", near.text, *near.text ? " = " : "", written.text);
}

Words units_one(const Units *units, Quantity quantity, const mpq_t number) {
    return words("$%s$", units_write(units, quantity, number, LIST_DIGITS).text);
}

static Words entry_of(const Units *units, Quantity quantity, const mpq_t number,
                      double above_limit) {
    if (above_limit == 0 || mpq_sgn(units->epsilon))
        return units_write(units, quantity, number, LIST_DIGITS);
    // Digits are cut off, so only a number just above the limit has the limit's own.
    mpq_t over;
    mpq_init(over);
    mpq_set_d(over, MAX(-above_limit, 0));
    mpq_add(over, over, over);
    mpq_add(over, over, number);
    Words one = words("%s %s ε", units_write(units, quantity, over, LIST_DIGITS).text,
                      above_limit > 0 ? "+" : "−");
    mpq_clear(over);
    return one;
}

Words units_list_at_limits(const Units *units, Quantity quantity, const Numbers *numbers,
                           const double *above_limit, size_t most) {
    Words list = {""};
    for (size_t at = 0, end, entries = 0; at < numbers->count; at = end) {
        if (entries++ == most)
            return (Words){""};
        Words one = entry_of(units, quantity, numbers->at[at], above_limit ? above_limit[at] : 0);
        for (end = at + 1; end < numbers->count; end++)
            if (!mpq_equal(numbers->at[end], numbers->at[end - 1]) &&
                strcmp(one.text, entry_of(units, quantity, numbers->at[end],
                                          above_limit ? above_limit[end] : 0)
                                     .text) != 0)
                break;
        bool is_sum = strchr(one.text, ' ');
        if (end - at > 1)
            one = words("%zu × %s%s%s", end - at, is_sum ? "(" : "", one.text, is_sum ? ")" : "");
        words_add(&list, "%s$%s$", at ? ", " : "", one.text);
    }
    return list;
}

Words units_list(const Units *units, Quantity quantity, const Numbers *numbers, size_t most) {
    return units_list_at_limits(units, quantity, numbers, NULL, most);
}

Words units_range(const Units *units, Quantity quantity, const Numbers *numbers, size_t most) {
    Words list = units_list(units, quantity, numbers, MAX(most, 1));
    if (*list.text || !numbers->count)
        return list;
    return words("%s to %s", units_one(units, quantity, numbers_extreme(numbers, -1)).text,
                 units_one(units, quantity, numbers_extreme(numbers, 1)).text);
}

Words units_note(const Units *units, const char *one) {
    Words note = {""};
    mpq_t divisor;
    mpq_init(divisor);
    mpq_inv(divisor, units->factor[SIZE]);
    if (mpq_cmp_ui(units->factor[SPEED], 1, 1))
        words_add(&note, " Speeds are scaled to a slowest of 1.");
    if (units->scaled && one)
        words_add(&note, " Sizes are in units of %s.", one);
    else if (units->scaled)
        words_add(&note, " Sizes are divided by $%s$.", maths_of(divisor, 2 * LIST_DIGITS).text);
    if (mpq_sgn(units->epsilon))
        words_add(&note, " Here $ε = %s$.", maths_of(units->epsilon, LIST_DIGITS).text);
    mpq_clear(divisor);
    return note;
}
