#include "runner/search/campaign.h"

#include "core/budget.h"
#include "core/cluster.h"
#include "core/memory.h"
#include "runner/search/record.h"
#include "runner/search/start.h"

static const double default_row_seconds = 10;
static const double starting_share = 0.3; // of a leg's time, for the inputs that it starts from
static const double finishing_share = 0.07, most_finishing_seconds = 10; // to polish and shrink

static int legs_a_row(const Campaign *campaign) {
    return campaign->options->refute ? CLIMB_LEGS : 1;
}

static int legs_left(const Campaign *campaign) {
    return (campaign->sweep->count - campaign->row) * legs_a_row(campaign) - campaign->leg;
}

// What is left of the budget is split evenly, so a leg that ends early leaves more for the rest.
static double leg_deadline(const Campaign *campaign) {
    const Options *options = campaign->options;
    double now = clock_seconds();
    double end = session_deadline(campaign->session);
    if (end > 0)
        return now + MAX(end - now, 0) / legs_left(campaign);
    bool ends_by_itself = options->evals > 0 || search_report(campaign->search).done >= 0;
    return ends_by_itself ? 0 : now + default_row_seconds / legs_a_row(campaign);
}

static uint64_t leg_evals(const Campaign *campaign) {
    uint64_t total = campaign->options->evals;
    uint64_t left = total - MIN(total, campaign->evals_before + campaign->leg_evals_began);
    return total ? MAX(1, campaign->leg_evals_began + left / (uint64_t)legs_left(campaign)) : 0;
}

// Under --evals the clock must not decide anything.
static double starting_deadline(const Campaign *campaign) {
    double now = clock_seconds();
    double deadline = campaign->options->evals ? 0 : leg_deadline(campaign);
    return deadline > 0 ? now + (deadline - now) * starting_share : 0;
}

static bool start_climb(Campaign *campaign, Error *error) {
    const Sweep *sweep = campaign->sweep;
    Algorithm *stated =
        opponent_new(campaign->opponents, sweep->rows[campaign->row].machines, NULL, error);
    int64_t refuted_before = campaign->climb.refuted;
    bool started =
        stated && climb_start(&campaign->climb, spec_get(&stated->spec, sweep->key), error);
    if (refuted_before > 0)
        campaign->climb.trying = refuted_before;
    algorithm_free(stated);
    return started;
}

// Replaces the search by one for the current row and parameter value.
static bool open_search(Campaign *campaign, Error *error) {
    const Options *options = campaign->options;
    const Row *row = &campaign->sweep->rows[campaign->row];
    char *trying = options->refute ? climb_text(campaign->climb.trying) : NULL;
    Algorithm *algorithm =
        opponent_new(campaign->opponents, row->machines, trying ? trying : row->value, error);
    free(trying);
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
    Search *search = algorithm ? search_new(algorithm, &settings, error) : NULL;
    if (search && campaign->search) {
        campaign->evals_before += search_report(campaign->search).evals;
        search_inherit(search, campaign->search, starting_deadline(campaign));
    }
    search_free(campaign->search);
    algorithm_free(campaign->algorithm);
    campaign->algorithm = algorithm;
    campaign->search = search;
    campaign->improvements_kept = 0;
    return search != NULL;
}

static bool seed_search(Campaign *campaign, Error *error) {
    const Options *options = campaign->options;
    if (options->start && !start_from_file(campaign->search, campaign->algorithm, options, error))
        return false;
    if (!options->from_scratch)
        search_start_from_published(campaign->search, starting_deadline(campaign));
    return true;
}

static bool begin_row(Campaign *campaign, Error *error) {
    json_array_append_new(campaign->results, json_null());
    campaign->leg = 0;
    campaign->leg_evals_began = 0;
    return (!campaign->options->refute || start_climb(campaign, error)) &&
           open_search(campaign, error) && seed_search(campaign, error);
}

static bool begin(Campaign *campaign, Error *error) {
    campaign->results = json_array();
    const Bytes *state = session_restored(campaign->session);
    Reader reader = state ? bytes_reader(state) : (Reader){0};
    bool begun = state ? record_restore(campaign, &reader, error) && open_search(campaign, error) &&
                             search_restore(campaign->search, &reader, error)
                       : begin_row(campaign, error);
    if (begun)
        record_recall(campaign);
    return begun;
}

// Leaves the best ratio, as all ranks know it, in `ratio`.
static bool run_leg(Campaign *campaign, Ratio *ratio, Error *error) {
    double deadline = leg_deadline(campaign);
    double finishing = MIN((deadline - clock_seconds()) * finishing_share, most_finishing_seconds);
    SearchBudget budget = {deadline > 0 ? deadline - MAX(finishing, 0) : 0, leg_evals(campaign),
                           record_tick, campaign};
    record_tick(campaign);
    if (campaign->row > 0 || campaign->leg > 0)
        record_checkpoint(campaign);
    if (!search_run(campaign->search, &budget, error))
        return false;
    record_tick(campaign);
    const Sequence *best = search_report(campaign->search).best;
    mpq_set_ui(ratio->value, 0, 1);
    ratio->infinite = false;
    if (best)
        ratio_copy(ratio, &best->ratio);
    if (!campaign->options->refute || climb_is_refuted_by(&campaign->climb, ratio))
        search_finish(campaign->search, deadline);
    record_tick(campaign);
    record_result(campaign);
    return true;
}

static bool next_leg(Campaign *campaign, const Ratio *ratio, Error *error) {
    int64_t tried = campaign->climb.trying;
    if (campaign->options->refute)
        climb_step(&campaign->climb, ratio);
    if (++campaign->leg == legs_a_row(campaign)) {
        campaign->row++;
        return begin_row(campaign, error);
    }
    bool same = campaign->climb.trying == tried;
    campaign->leg_evals_began = same ? search_report(campaign->search).evals : 0;
    return same || open_search(campaign, error);
}

bool campaign_run(Campaign *campaign, Error *error) {
    Ratio ratio;
    ratio_init(&ratio);
    bool sound = begin(campaign, error) && run_leg(campaign, &ratio, error);
    while (sound && legs_left(campaign) > 1 && !cluster_any(stop_requested()))
        sound = next_leg(campaign, &ratio, error) && run_leg(campaign, &ratio, error);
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
