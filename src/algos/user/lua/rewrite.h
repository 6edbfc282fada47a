// Lua lets an object take part in arithmetic, but it never asks one whether it equals a number, nor
// anything about two plain numbers, a table's key or a loop's bounds. So source that is to compute
// exactly is rewritten to call functions for those.
#pragma once

#include <stdbool.h>

// `a + b` becomes `_OP_.add(a, b)`, and so on; see number.h. The result is a chunk that takes that
// table and returns the old chunk. Lines keep their numbers. The source must compile. The caller
// frees the result.
char *lua_rewritten(const char *source);

// Whether the source has `.field`, `:field` or the string "field".
bool lua_mentions(const char *source, const char *field);
