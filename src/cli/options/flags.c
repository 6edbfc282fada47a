#include "cli/options/flags.h"

#include "cli/options/values.h"
#include "core/limits.h"
#include "io/joblist.h"

#include <limits.h>
#include <stddef.h>

#define INTO(member) .field = offsetof(Options, member), .help

// clang-format off
const Flag flag_table[] = {
    {"algo", 0, "ALGORITHM", parse_text, INTO(algo) =
"The opponent: NAME, FILE.py or FILE.lua, each with [:key=value,...]; or exec:COMMAND. "
     "'adversary algos' lists the names."},
    {"offline", 0, NULL, parse_switch, INTO(offline) =
     "Let an exec: program look ahead. Its ratio is then an approximation ratio."},
    {"machines", 'm', "M", parse_range, INTO(machines) =
     "The number of machines. A sweep takes a list such as 4..20,50,100.",
     .least = 1, .most = MAX_MACHINES},
    {"speeds", 0, "LIST", parse_speeds, INTO(speeds) =
     "Related machines with these speeds, such as 1,2,4. With 'search' the adversary picks them. "
     "1,s=1..3:0.1 makes a sweep.",
     .words = "search"},
    {"objective", 0, "NAME", parse_choice, INTO(objective) =
     "makespan (min-max) or cover (max-min). The default is the algorithm's own, else makespan.",
     .words = "makespan cover"},
    {"known-opt", 0, "V", parse_known_opt, INTO(known_opt) =
     "Promise the algorithm that the optimum is V. With 'any' the input decides the value.",
     .words = "any"},
    {"known-sum", 0, "V", parse_known_sum, INTO(known_sum) =
     "Promise the algorithm that the sizes add up to V. With 'any' the input decides the value.",
     .words = "any"},
    {"order", 0, "ORDER", parse_second_choice, INTO(decreasing) =
     "With 'decreasing', promise that no job is larger than the one before.",
     .words = "any decreasing"},
    {"arrival", 0, "MODEL", parse_second_choice, INTO(realtime) =
     "With 'realtime', jobs have release times and the algorithm may wait.",
     .words = "list realtime"},
    {"schedules", 0, "K", parse_int, INTO(schedules) =
     "The algorithm keeps K schedules, and the best one counts.", .least = 1, .most = INT_MAX},

    {"method", 0, "NAME", parse_choice, INTO(method) =
     "anneal, beam, phases, exhaustive, or auto (the default), which shares the budget among them. "
"program only runs the program of --start.",
     .words = "auto anneal beam phases exhaustive program"},
    {"grid", 0, "G", parse_range, INTO(grid) =
     "Use the whole sizes 1..G. A game takes a list of grids such as 5..20.",
     .least = 1, .most = INT_MAX},
    {"sizes", 0, "LIST", parse_sizes, INTO(sizes) =
     "The job sizes that the adversary may send, such as 1,3,6; or 'free' for any."},
    {"max-jobs", 0, "N", parse_int, INTO(max_jobs) =
     "Use at most N jobs.", .least = 1, .most = MAX_JOBS},
    {"target", 0, "R", parse_target, INTO(target) =
     "The ratio to reach or pass, such as 1.75 or 19/14."},
    {"from-scratch", 0, NULL, parse_switch, INTO(from_scratch) =
     "Start from no published sequence."},
    {"start", 0, "FILE", parse_text, INTO(start) =
     "Start from this job list, sequence, program or strategy."},
    {"refute", 0, "KEY", parse_text, INTO(refute) =
     "Raise this parameter of the algorithm for as long as a ratio above it is found."},
    {"without", 0, "RULES", parse_text, INTO(without) =
     "Switch off these pruning rules, separated by commas."},
    {"all", 0, NULL, parse_switch, INTO(all) =
     "Rebuild every published result and compare it with its claim."},
    {"strategy", 0, NULL, parse_switch, INTO(strategy) =
     "Play the adversary against every reply, and export the strategy."},
    {"blocks", 0, "X", parse_int, INTO(blocks) =
     "Use the block form with X blocks, which covers every large machine count.",
     .least = 1, .most = MAX_MACHINES},
    {"alpha", 0, "A", parse_text, INTO(alpha) =
     "Check this value of alpha instead of finding the least."},
    {"input-format", 0, "NAME", parse_choice, INTO(input_format) =
     "The form of the job list: list, table, json, log, swf, instance or bpplib. By default its "
     "content decides.", .words = JOBLIST_FORMATS},
    {"column", 0, "NAME", parse_text, INTO(column) =
     "The column of a table to read: its name, or its number from 1."},
    {"release-column", 0, "NAME", parse_release_column, INTO(release_column) =
     "The column of release times. It implies --arrival realtime."},

    {"time", 0, "TIME", parse_duration, INTO(seconds) =
     "Stop after this long, such as 30s, 10m or 8h."},
    {"evals", 0, "N", parse_count, INTO(evals) =
     "Stop after this much work, a limit that needs no clock.", .least = 1, .most = INT64_MAX},
    {"memory", 0, "SIZE", parse_memory, INTO(memory) =
     "Use at most this much memory, such as 512M or 4G. The default is a share of the machine's."},
    {"threads", 0, "N", parse_int, INTO(threads) =
     "Use N threads. The default is every core.", .least = 1, .most = MAX_THREADS},
    {"seed", 0, "N", parse_count, INTO(seed) =
     "Seed the random numbers. The default is 1.", .least = 0, .most = INT64_MAX},
    {"checkpoint", 0, "DIR", parse_text, INTO(checkpoint) =
     "Save the work in this directory, for 'adversary resume'."},
    {"checkpoint-every", 0, "TIME", parse_duration, INTO(checkpoint_every) =
     "The time between checkpoints. The default is 5m."},

    {"output", 'o', "FILE", parse_text, INTO(output) =
     "Write the result to this file."},
    {"format", 0, "NAME", parse_choice, INTO(format) =
     "text or latex; for show also svg, tikz, html, dot, binstretch or coq. The default follows the "
     "name given to -o.",
     .words = "text latex svg tikz html dot binstretch coq"},
    {"style", 0, "NAME", parse_second_choice, INTO(paper) =
     "With 'paper', SVG and TikZ have no title, and take the document's font and the text's width.",
     .words = "screen paper"},
    {"width", 0, "POINTS", parse_int, INTO(width) =
     "Lay a picture out for this width, such as 240 for one of two columns. A paper's is 345.",
     .least = 200, .most = 2000},
    {"from", 0, "CASE", parse_int, INTO(from) =
     "Draw a strategy from this node on, by the case number that show and explain give it.",
     .least = 1, .most = INT_MAX},
    {"depth", 0, "N", parse_int, INTO(depth) =
     "Draw a strategy only to N cases below the first.", .least = 1, .most = INT_MAX},
    {"csv", 0, "FILE", parse_text, INTO(csv) =
     "Write the table of a sweep to this file."},
    {"log", 0, "FILE", parse_text, INTO(log) =
     "Add a line of JSON to this file for each improvement."},
    {"json", 0, NULL, parse_switch, INTO(json) =
     "Print JSON instead of the summary."},
    {"quiet", 'q', NULL, parse_switch, INTO(quiet) =
     "Print no progress."},
    {"help", 'h', NULL, parse_switch, INTO(help) =
     "Print the command's help."},
    {0},
};
// clang-format on
