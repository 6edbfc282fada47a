// A Lua state that can compute and do nothing else, within limits of steps, time and memory.
// Results embed scripts, and `verify` runs them, so a script may come from anyone.
#pragma once

#include "algos/user/decisions.h"
#include "core/rational.h"

#include <lua.h>

enum { LITERAL_SLOTS = 64 };

typedef struct {
    lua_State *lua;
    size_t bytes;        // held by Lua
    size_t number_bytes; // taken by exact numbers in this call
    int64_t steps, step_limit;
    double deadline; // 0 until the call has run for a while
    uint64_t call;   // counts the calls: a number lives for one

    // For number.c.
    Decisions *recording; // null when the numbers are exact
    const void *number_type;
    mpq_t scratch;
    struct {
        double value;
        mpq_t number;
    } literals[LITERAL_SLOTS];
} Sandbox;

Sandbox *sandbox_new(int64_t step_limit);
void sandbox_free(Sandbox *sandbox);

// Runs `function` with `context` as its one argument, with fresh limits, and catches its errors.
bool sandbox_run(Sandbox *sandbox, lua_CFunction function, void *context, Error *error);

// The rest are for functions that sandbox_run runs.
void sandbox_open_libraries(lua_State *lua);
void sandbox_push_globals(lua_State *lua); // a new table of what a script may use
void sandbox_charge_number(lua_State *lua, size_t bytes);

// Replaces table[name], for the table on top, with `wrapper`, whose upvalue is the old function.
void sandbox_wrap(lua_State *lua, const char *name, lua_CFunction wrapper);
int sandbox_call_wrapped(lua_State *lua);

static inline Sandbox *sandbox_of(lua_State *lua) {
    return *(Sandbox **)lua_getextraspace(lua);
}
