#include "cli/commands/game_verdicts.h"
#include "io/file.h"
#include "runner/game/contest.h"
#include "runner/game/expedition.h"
#include "runner/game/grids.h"
#include "runner/inherited.h"
#include "runner/progress.h"

static bool check_kept(const Options *options, const Sweep *sweep, Error *error) {
    return !sweep->streamed || !options->checkpoint ||
           FAIL(error, "a checkpoint does not hold the strategies of finished rows; give -o a "
                       "folder, not a stream");
}

static bool check_options(const Options *options, Error *error) {
    if (!options->machines.count)
        return FAIL(error, "give the number of machines with -m");
    if (options->has_target &&
        (options->target.infinite || mpq_cmp_si(options->target.value, 1, 1) <= 0))
        return FAIL(error, "--target must be a number above 1, such as 19/14");
    if (options->speed_key)
        return FAIL(error, "a game takes one list of speeds, or --speeds search");
    return (expedition_is_meant(options) ? expedition_check_options : grids_check_options)(options,
                                                                                           error);
}

static Status play(const Options *options, const StartFile *start, Error *error) {
    Sweep sweep = {0};
    if (!check_options(options, error) ||
        !sweep_init(&sweep, &options->machines, NULL, &(Numbers){0}, error))
        return STATUS_BAD_INPUT;
    sweep_name_files(&sweep, options, FILES_IN_FOLDER);
    Session *session =
        check_kept(options, &sweep, error) ? session_open(options, &sweep, error) : NULL;
    Series series;
    series_init(&series, options, &sweep, session, expedition_is_meant(options));
    bool played = session && (series.free_sizes ? expedition_run(&series, start, error)
                                                : contest_run(&series, error));
    Status status = played ? verdicts_report(&series, error) : STATUS_BAD_INPUT;
    series_clear(&series);
    session_close(session);
    sweep_clear(&sweep);
    return status;
}

static bool read_start(StartFile *start, const Options *options, Error *error) {
    return start_file_read(start, options, false, error) &&
           (start->states_problem || start->program.length == 0 ||
            FAIL(error, "%s: a program answers one algorithm; give it to 'search'",
                 file_name(options->start)));
}

static Status run(const Options *options, Error *error) {
    StartFile file, *start = options->start ? &file : NULL;
    Status status = STATUS_BAD_INPUT;
    if (!start || read_start(start, options, error)) {
        Options own = options_inherited(options, start);
        if (start && start->states_problem && !own.objective &&
            start_file_problem(start)->objective == COVER && !options->quiet)
            progress_warn(
                "%s is for cover, but flags state the rules, so this game is for makespan",
                file_name(options->start));
        status = play(&own, start, error);
        options_inherited_clear(&own);
    }
    if (start)
        start_file_clear(start);
    return status;
}

const Command command_game = {
    .name = "game",
    .usage = "[CONFIG] -m M [--target R]",
    .summary = "find a strategy that beats every deterministic algorithm",
    .details = "Searches the game in which the algorithm may reply anything, and exports the "
               "adversary's strategy once the checker has passed it. The jobs come from --grid or "
               "--sizes; a whole --known-opt V implies the sizes 1..V, and '--known-opt any' makes "
               "each grid its own optimum. Without --target it finds the best ratio, over all the "
               "grids given. With '--sizes free', --start, or speeds and no sizes, any sizes may "
               "be sent, and it "
               "searches for 10s unless --time says otherwise. With several machine counts -o "
               "names a folder. The status is 1 when a "
               "complete search shows that no strategy reaches the target.",
    .flags = "machines speeds objective known-opt known-sum order schedules grid sizes start "
             "max-jobs target "
             "without time evals memory threads seed checkpoint checkpoint-every output csv log "
             "json quiet",
    .examples = "adversary game -m 4 --objective cover --known-opt 7 --target 7/4 -o cover.json\n"
                "adversary game -m 3 --known-opt 63 --target 86/63\n"
                "adversary game -m 2..4 --grid 10\n"
                "adversary game -m 6 --sizes free --target 1.77\n"
                "adversary game -m 5 --objective cover --known-opt any --grid 2..20",
    .most_operands = 1,
    .takes_config = true,
    .run = run,
};
