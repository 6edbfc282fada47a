#include "cli/game/plan.h"
#include "cli/game/saved.h"
#include "cli/game/verdicts.h"
#include "core/cluster.h"
#include "io/file.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

// With several machine counts, -o is a folder with a file for each.
static bool prepare_folder(const Options *options, Error *error) {
    if (mkdir(options->output, 0777) && errno != EEXIST)
        return FAIL(error, "%s: cannot make the folder for the strategies: %s", options->output,
                    strerror(errno));
    char *path = series_path(options, 0);
    bool ok = file_check_writable(path, error);
    free(path);
    return ok;
}

static Status run(const Options *options, Error *error) {
    if (!plan_check(options, error))
        return STATUS_BAD_INPUT;
    Options for_session = *options;
    if (options->output && options->machines.count > 1) {
        for_session.output = NULL;
        if (cluster_any(cluster_rank() == 0 && !prepare_folder(options, error)))
            return STATUS_BAD_INPUT;
    }
    Session *session = session_open(&for_session, error);
    if (!session)
        return STATUS_BAD_INPUT;
    Series series;
    series_init(&series, options, session);
    Status status = series_restore(&series, error) && series_run(&series, error)
                        ? verdicts_report(&series, error)
                        : STATUS_BAD_INPUT;
    series_clear(&series);
    session_close(session);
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
               "grids given. With several machine counts -o names a folder. The status is 1 when a "
               "complete search shows that no strategy reaches the target.",
    .flags = "machines objective known-opt known-sum order schedules grid sizes max-jobs target "
             "without time evals memory threads seed checkpoint checkpoint-every output csv log "
             "json quiet",
    .examples = "adversary game -m 4 --objective cover --known-opt 7 --target 7/4 -o cover.json\n"
                "adversary game -m 3 --known-opt 63 --target 86/63\n"
                "adversary game -m 2..4 --grid 10\n"
                "adversary game -m 5 --objective cover --known-opt any --grid 2..20",
    .most_operands = 1,
    .takes_config = true,
    .run = run,
};
