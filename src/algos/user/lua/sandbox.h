// A Lua state with limits on steps, time and memory. library.lua decides what a script may call.
// Results embed scripts, and `verify` runs them, so a script may come from anyone.
#pragma once

#include "core/error.h"

#include <lua.h>
#include <stdint.h>

typedef struct {
    lua_State *lua;
    const char *script; // the name of the user's chunk
    size_t bytes;
    int64_t steps, step_limit;
    double deadline;       // 0 until the call has run for a while
    struct Tracer *tracer; // see number.h
} Sandbox;

// False without memory. It must stay where it is. Close it afterwards, even on failure.
bool sandbox_open(Sandbox *sandbox, const char *script, int64_t step_limit);
void sandbox_close(Sandbox *sandbox);

// Runs `function` with `context` as its one argument, with fresh limits, and catches its errors.
bool sandbox_run(Sandbox *sandbox, lua_CFunction function, void *context, Error *error);

// The rest are for functions that sandbox_run runs.

// Opens Lua's libraries for our own Lua code, and pushes a table with renew(), charge(steps) and
// print(line).
void sandbox_push_host(lua_State *lua);
void sandbox_charge(lua_State *lua, int64_t steps);

static inline Sandbox *sandbox_of(lua_State *lua) {
    return *(Sandbox **)lua_getextraspace(lua);
}
