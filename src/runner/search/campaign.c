#include "runner/search/campaign.h"

#include "core/budget.h"
#include "core/cluster.h"
#include "core/json_bytes.h"
#include "core/memory.h"
#include "runner/search/record.h"
#include "runner/search/start.h"

static const double default_row_seconds = 10;
static const double starting_share = 0.3; // of a leg's time, for the inputs that it starts from
static const double finishing_share = 0.07, most_finishing_seconds = 10; // to polish and shrink

// Under --refute, a value is not given up before it has had either.
static const double fair_trial_seconds = 0.4;
enum { FAIR_TRIAL_EVALS = 50000 };

static int legs_a_row(const Campaign *campaign) {
    return campaign->options->refute ? CLIMB_LEGS : 1;
}

static int legs_left(const Campaign *campaign) {
    return (campaign->sweep->count - campaign->row) * legs_a_row(campaign) - campaign->leg;
}

// What is left of the budget is split evenly, so a leg that ends early leaves more for the rest.
static void start_clock(Campaign *campaign) {
    const Options *options = campaign->options;
    double end = session_deadline(campaign->session);
    bool ends_by_itself = options->evals > 0 || start_is_all(options) ||
                          (options->grid.count > 0 && method_named(options->method) == EXHAUSTIVE);
    campaign->deadline = end > 0 ? sweep_share(end, legs_left(campaign))
                         : ends_by_itself
                             ? 0
                             : clock_seconds() + default_row_seconds / legs_a_row(campaign);
    set_cutoff(options_cutoff(options, campaign->deadline));
}

static uint64_t leg_evals(const Campaign *campaign) {
    uint64_t total = campaign->options->evals;
    uint64_t left = total - MIN(total, campaign->evals_before + campaign->leg_evals_began);
    return total ? MAX(1, campaign->leg_evals_began + left / (uint64_t)legs_left(campaign)) : 0;
}

// Under --evals the clock must not decide anything.
static double starting_deadline(const Campaign *campaign) {
    double now = clock_seconds();
    double deadline = campaign->options->evals ? 0 : campaign->deadline;
    return deadline > 0 ? now + (deadline - now) * starting_share : 0;
}

static bool start_climb(Campaign *campaign, Error *error) {
    Algorithm *stated = opponents_make(campaign->opponents, campaign->row, NULL, error);
    Climb climb;
    bool started =
        stated && climb_start(&climb, spec_get(&stated->spec, campaign->sweep->key), error);
    if (started && campaign->climb.refuted > 0)
        climb.trying = campaign->climb.refuted;
    if (started)
        campaign->climb = climb;
    algorithm_free(stated);
    return started;
}

// Replaces the search by one for the current row and parameter value. A failure changes nothing.
static bool open_search(Campaign *campaign, Error *error) {
    const Options *options = campaign->options;
    char *trying = options->refute ? climb_text(campaign->climb.trying) : NULL;
    Algorithm *algorithm = opponents_make(campaign->opponents, campaign->row, trying, error);
    free(trying);
    if (!algorithm)
        return false;
    const Algorithm *earlier = campaign->algorithm;
    algorithm_study(algorithm, earlier && earlier->problem.machines == algorithm->problem.machines
                                   ? earlier
                                   : NULL);
    SearchSettings settings = {
        .method = method_named(options->method),
        .grid = options->grid.count > 0 ? options->grid.at[0] : 0,
        .max_jobs = options->max_jobs,
        .threads = options->threads,
        .seed =
            options->seed + (uint64_t)(campaign->leg + CLIMB_LEGS * campaign->row) * 0x100000001,
        .memory = options->memory,
        .target = options->has_target ? &options->target : NULL,
    };
    Search *search = search_new(algorithm, &settings, error);
    if (!search) {
        algorithm_free(algorithm);
        return false;
    }
    if (campaign->search) {
        campaign->evals_before += search_report(campaign->search).evals;
        if (!start_is_all(options))
            search_inherit(search, campaign->search, starting_deadline(campaign));
    }
    search_free(campaign->search);
    algorithm_free(campaign->algorithm);
    campaign->algorithm = algorithm;
    campaign->search = search;
    campaign->improvements_kept = 0;
    campaign->opened_at = clock_seconds();
    return true;
}

static bool seed_search(Campaign *campaign, Error *error) {
    const Options *options = campaign->options;
    if (options->start &&
        !start_from_file(campaign->search, campaign->algorithm, options, campaign->start, error)) {
        if (!past_cutoff())
            return false;
        progress_warn("the time ran out before %s had been played", options->start);
    }
    double usual = cutoff(), starting = starting_deadline(campaign);
    set_cutoff(starting > 0 ? starting : usual);
    if (!options->from_scratch && !start_is_all(options))
        search_start_from_published(campaign->search, starting);
    set_cutoff(usual);
    return true;
}

static bool is_over(const Campaign *campaign) {
    return cluster_any(out_of_time(session_deadline(campaign->session)));
}

// Opens the next row that has a search, and notes why those before it have none. If there is no
// such row, the last search stays, and the error is the first row's.
static bool open_next_row(Campaign *campaign, Error *error) {
    Campaign before = *campaign;
    campaign->leg = 0;
    campaign->leg_evals_began = 0;
    int first = (int)json_array_size(campaign->results);
    for (campaign->row = first; campaign->row < campaign->sweep->count; campaign->row++) {
        Error why;
        start_clock(campaign);
        bool in_time = campaign->row == 0 || !is_over(campaign);
        if (in_time && (!campaign->options->refute || start_climb(campaign, &why)) &&
            open_search(campaign, &why))
            return json_array_append_new(campaign->results, json_null()) == 0;
        if (!in_time || past_cutoff())
            error_set(&why, NO_TIME_LEFT);
        if (campaign->row == first)
            *error = why;
        if (!stop_requested())
            json_array_append_new(campaign->results, json_legible_string(why.message));
    }
    *campaign = before;
    return false;
}

static bool begin(Campaign *campaign, Error *error) {
    campaign->results = json_array();
    const Bytes *state = session_restored(campaign->session);
    Reader reader = state ? bytes_reader(state) : (Reader){0};
    set_cutoff(0); // what was found before must not be lost
    bool begun = state ? record_restore(campaign, &reader, error) && open_search(campaign, error) &&
                             search_restore(campaign->search, &reader, error)
                       : open_next_row(campaign, error) && seed_search(campaign, error);
    if (begun)
        record_recall(campaign);
    if (begun && state)
        start_clock(campaign);
    return begun;
}

// Leaves the best ratio, as all ranks know it, in `ratio`.
static bool run_leg(Campaign *campaign, Ratio *ratio, Error *error) {
    double deadline = campaign->deadline;
    double finishing = MIN((deadline - clock_seconds()) * finishing_share, most_finishing_seconds);
    SearchBudget budget = {deadline > 0 ? deadline - MAX(finishing, 0) : 0, leg_evals(campaign),
                           record_tick, campaign};
    record_tick(campaign);
    if (campaign->row > 0 || campaign->leg > 0)
        record_checkpoint(campaign);
    bool searches = !start_is_all(campaign->options);
    if (searches && !search_run(campaign->search, &budget, error))
        return false;
    record_tick(campaign);
    const Sequence *best = search_report(campaign->search).best;
    mpq_set_ui(ratio->value, 0, 1);
    ratio->infinite = false;
    if (best)
        ratio_copy(ratio, &best->ratio);
    if (searches && (!campaign->options->refute || climb_is_refuted_by(&campaign->climb, ratio)) &&
        !search_finish(campaign->search, deadline, error))
        return false;
    record_tick(campaign);
    record_result(campaign);
    return true;
}

static bool had_fair_trial(const Campaign *campaign) {
    return cluster_any(campaign->options->evals > 0 ||
                       clock_seconds() - campaign->opened_at >= fair_trial_seconds ||
                       search_report(campaign->search).evals >= FAIR_TRIAL_EVALS);
}

// So that an empty row of a table says why it is.
static void note_empty_row(Campaign *campaign) {
    if (campaign->sweep->count > 1 &&
        json_is_null(json_array_get(campaign->results, (size_t)campaign->row)) &&
        !stop_requested() && out_of_time(campaign->deadline) &&
        search_report(campaign->search).evals < MEANINGFUL_EVALS)
        json_array_set_new(campaign->results, (size_t)campaign->row, json_string(NO_TIME_LEFT));
}

typedef enum { LEG_READY, NO_LEG_LEFT, LEG_FAILED } Next;

static Next next_leg(Campaign *campaign, const Ratio *ratio, Error *error) {
    note_empty_row(campaign);
    if (legs_left(campaign) == 1 || cluster_any(stop_requested()))
        return NO_LEG_LEFT;
    int64_t tried = campaign->climb.trying;
    if (campaign->options->refute &&
        (had_fair_trial(campaign) || climb_is_refuted_by(&campaign->climb, ratio)))
        climb_step(&campaign->climb, ratio);
    if (campaign->leg + 1 == legs_a_row(campaign) || is_over(campaign)) {
        if (open_next_row(campaign, error))
            return seed_search(campaign, error) ? LEG_READY : LEG_FAILED;
        campaign->climb.trying = tried;
        return NO_LEG_LEFT;
    }
    campaign->leg++;
    start_clock(campaign);
    if (campaign->climb.trying == tried || open_search(campaign, error)) {
        campaign->leg_evals_began = search_report(campaign->search).evals;
        return LEG_READY;
    }
    campaign->climb.trying = tried;
    return past_cutoff() ? NO_LEG_LEFT : LEG_FAILED;
}

bool campaign_run(Campaign *campaign, Error *error) {
    Ratio ratio;
    ratio_init(&ratio);
    Next next = begin(campaign, error) ? LEG_READY : LEG_FAILED;
    while (next == LEG_READY)
        next = run_leg(campaign, &ratio, error) ? next_leg(campaign, &ratio, error) : LEG_FAILED;
    bool sound = next == NO_LEG_LEFT;
    if (sound)
        record_checkpoint(campaign);
    ratio_clear(&ratio);
    return sound;
}

void campaign_clear(Campaign *campaign) {
    search_free(campaign->search);
    algorithm_free(campaign->algorithm);
    json_decref(campaign->results);
}
