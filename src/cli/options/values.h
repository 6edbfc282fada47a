// Each of these reads one kind of value into the flag's field. The caller adds the flag's name.
#pragma once

#include "cli/options/flags.h"

typedef bool ValueParser(const Flag *flag, const char *text, Options *options, Error *error);

ValueParser parse_switch, parse_text, parse_int, parse_count, parse_range, parse_sizes,
    parse_duration, parse_memory, parse_speeds, parse_known_opt, parse_known_sum, parse_target,
    parse_release_column;

ValueParser parse_choice;        // keeps the text, which must be one of the flag's words
ValueParser parse_second_choice; // sets a bool if the text is the second of two words
