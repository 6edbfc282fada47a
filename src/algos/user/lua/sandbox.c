#include "algos/user/lua/sandbox.h"

#include "algos/user/quote.h"
#include "core/budget.h"
#include "core/memory.h"

#include <lauxlib.h>
#include <lualib.h>
#include <stdatomic.h>
#include <string.h>

enum {
    MAX_BYTES = 256 << 20,
    MAX_BLOCK_BYTES = 32 << 20,
    MAX_NUMBER_BYTES = 1 << 17,
    MAX_SECONDS = 20, // for steps that are slow, such as comparing long strings
    HOOK_STEPS = 1000,
    FREE_NUMBER_BYTES = 1024, // a longer number costs a step for each byte
    ENTRIES_A_STEP = 16,      // of a table that a library function walks
    MAX_PRINTED_LINES = 200,
};

// Each is left out for a reason beyond input and output: pcall would swallow the step limit, a
// finaliser runs where the limit does not, and patterns and table.move can loop for ever in C.
static const char ALLOWED_GLOBALS[] =
    " assert error ipairs math next pairs print select string table tonumber tostring type ";
static const char ALLOWED_STRING[] = " byte char format len sub ";
static const char ALLOWED_TABLE[] = " concat insert pack remove sort unpack ";
static const char WITHHELD_GLOBALS[] =
    " collectgarbage coroutine debug dofile getmetatable io load loadfile os package pcall rawequal"
    " rawget rawlen rawset require setmetatable utf8 xpcall ";

static void *resize(void *owner, void *block, size_t old_size, size_t size) {
    Sandbox *sandbox = owner;
    size_t others = sandbox->bytes - (block ? old_size : 0);
    if (size == 0) {
        free(block);
        sandbox->bytes = others;
        return NULL;
    }
    void *moved = size > MAX_BLOCK_BYTES || others + size > MAX_BYTES
                      ? NULL
                      : library_reallocate(block, old_size, size);
    if (moved)
        sandbox->bytes = others + size;
    return moved;
}

// `level` is that of the script's function: 0 in a hook, 1 in a library function.
static void charge_steps(lua_State *lua, int64_t steps, int level) {
    Sandbox *sandbox = sandbox_of(lua);
    sandbox->steps += MIN(steps, sandbox->step_limit + 1);
    if (sandbox->steps <= HOOK_STEPS)
        return;
    double now = clock_seconds();
    if (sandbox->deadline == 0)
        sandbox->deadline = now + MAX_SECONDS;
    if (sandbox->steps <= sandbox->step_limit && now < sandbox->deadline)
        return;
    luaL_where(lua, level);
    lua_pushfstring(lua, "no answer within the limit of %I steps or %d s; is a loop endless?",
                    (lua_Integer)sandbox->step_limit, (int)MAX_SECONDS);
    lua_concat(lua, 2);
    lua_error(lua);
}

static void on_steps(lua_State *lua, lua_Debug *where) {
    charge_steps(lua, HOOK_STEPS, 0);
}

void sandbox_charge_number(lua_State *lua, size_t bytes) {
    Sandbox *sandbox = sandbox_of(lua);
    sandbox->number_bytes += bytes;
    if (bytes > MAX_NUMBER_BYTES || sandbox->number_bytes > MAX_BYTES)
        luaL_error(lua, "its exact numbers pass the memory limit; is a loop endless?");
    if (bytes > FREE_NUMBER_BYTES)
        charge_steps(lua, (int64_t)bytes, 1);
}

Sandbox *sandbox_new(int64_t step_limit) {
    Sandbox *sandbox = NEW(Sandbox, 1);
    sandbox->step_limit = step_limit;
    sandbox->lua = lua_newstate(resize, sandbox);
    if (!sandbox->lua) {
        free(sandbox);
        return NULL;
    }
    *(Sandbox **)lua_getextraspace(sandbox->lua) = sandbox;
    lua_sethook(sandbox->lua, on_steps, LUA_MASKCOUNT, HOOK_STEPS);
    mpq_init(sandbox->scratch);
    for (int i = 0; i < LITERAL_SLOTS; i++)
        mpq_init(sandbox->literals[i].number);
    return sandbox;
}

void sandbox_free(Sandbox *sandbox) {
    if (!sandbox)
        return;
    lua_close(sandbox->lua);
    mpq_clear(sandbox->scratch);
    for (int i = 0; i < LITERAL_SLOTS; i++)
        mpq_clear(sandbox->literals[i].number);
    free(sandbox);
}

bool sandbox_run(Sandbox *sandbox, lua_CFunction function, void *context, Error *error) {
    lua_State *lua = sandbox->lua;
    sandbox->steps = 0;
    sandbox->number_bytes = 0;
    sandbox->deadline = 0;
    sandbox->call++;
    lua_pushcfunction(lua, function);
    lua_pushlightuserdata(lua, context);
    int status = lua_pcall(lua, 1, 0, 0);
    if (status == LUA_OK)
        return true;
    if (status == LUA_ERRMEM)
        error_set(error, "the script passed its memory limit (%d MB, or %d MB in one piece)",
                  MAX_BYTES >> 20, MAX_BLOCK_BYTES >> 20);
    else if (lua_type(lua, -1) == LUA_TSTRING)
        error_set(error, "%.500s", lua_tostring(lua, -1));
    else
        error_set(error, "the script raised a %s as its error", luaL_typename(lua, -1));
    make_printable(error->message);
    lua_pop(lua, 1);
    return false;
}

void sandbox_wrap(lua_State *lua, const char *name, lua_CFunction wrapper) {
    lua_getfield(lua, -1, name);
    lua_pushcclosure(lua, wrapper, 1);
    lua_setfield(lua, -2, name);
}

int sandbox_call_wrapped(lua_State *lua) {
    return lua_tocfunction(lua, lua_upvalueindex(1))(lua);
}

// A sparse table can claim a length of 2^62, and these functions would walk all of it.
static int charge_length(lua_State *lua) {
    luaL_checktype(lua, 1, LUA_TTABLE);
    lua_Unsigned length = lua_rawlen(lua, 1);
    charge_steps(lua, (int64_t)(length / ENTRIES_A_STEP), 1);
    return sandbox_call_wrapped(lua);
}

static int refuse_random(lua_State *lua) {
    return luaL_error(lua, "there are no random numbers: place must be deterministic");
}

// Standard output is for results, and a search calls the script millions of times.
static int print_line(lua_State *lua) {
    static atomic_int printed;
    if (printed >= MAX_PRINTED_LINES)
        return 0;
    Error line = {""};
    for (int i = 1, count = lua_gettop(lua); i <= count; i++) {
        error_set(&line, "%s %s", line.message, luaL_tolstring(lua, i, NULL));
        lua_pop(lua, 1);
    }
    make_printable(line.message);
    fprintf(stderr, "script:%s%s\n", line.message,
            ++printed == MAX_PRINTED_LINES ? " (no more lines are shown)" : "");
    return 0;
}

static bool is_listed(lua_State *lua, int key, const char *list) {
    if (lua_type(lua, key) != LUA_TSTRING)
        return false;
    char word[32];
    snprintf(word, sizeof word, " %s ", lua_tostring(lua, key));
    return strstr(list, word) != NULL;
}

static void keep_only(lua_State *lua, const char *list) {
    for (lua_pushnil(lua); lua_next(lua, -2);) {
        lua_pop(lua, 1);
        if (is_listed(lua, -1, list))
            continue;
        lua_pushvalue(lua, -1);
        lua_pushnil(lua);
        lua_rawset(lua, -4);
    }
}

void sandbox_open_libraries(lua_State *lua) {
    luaL_requiref(lua, LUA_GNAME, luaopen_base, true);
    sandbox_wrap(lua, "print", print_line);
    keep_only(lua, ALLOWED_GLOBALS);
    luaL_requiref(lua, LUA_MATHLIBNAME, luaopen_math, true);
    sandbox_wrap(lua, "random", refuse_random);
    sandbox_wrap(lua, "randomseed", refuse_random);
    luaL_requiref(lua, LUA_STRLIBNAME, luaopen_string, true);
    keep_only(lua, ALLOWED_STRING);
    luaL_requiref(lua, LUA_TABLIBNAME, luaopen_table, true);
    keep_only(lua, ALLOWED_TABLE);
    sandbox_wrap(lua, "insert", charge_length);
    sandbox_wrap(lua, "remove", charge_length);
    sandbox_wrap(lua, "sort", charge_length);
    lua_pop(lua, 4);
}

static int on_missing_global(lua_State *lua) {
    if (is_listed(lua, 2, WITHHELD_GLOBALS))
        luaL_error(lua, "'%s' is not available to a script; use exec:COMMAND if you need it",
                   lua_tostring(lua, 2));
    return 0;
}

void sandbox_push_globals(lua_State *lua) {
    lua_createtable(lua, 0, 32);
    lua_pushglobaltable(lua);
    for (lua_pushnil(lua); lua_next(lua, -2);) {
        lua_pushvalue(lua, -2);
        lua_insert(lua, -2);
        lua_rawset(lua, -5);
    }
    lua_pop(lua, 1);
    lua_createtable(lua, 0, 1);
    lua_pushcfunction(lua, on_missing_global);
    lua_setfield(lua, -2, "__index");
    lua_setmetatable(lua, -2);
}
