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
    MAX_SECONDS = 20, // for steps that are slow, such as comparing long strings
    HOOK_STEPS = 1000,
    MAX_PRINTED_LINES = 200,
    SHOWN_FRAMES = 8,
    SEARCHED_FRAMES = 60,
};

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

void sandbox_charge(lua_State *lua, int64_t steps) {
    Sandbox *sandbox = sandbox_of(lua);
    sandbox->steps += MIN(steps, sandbox->step_limit + 1);
    if (past_cutoff())
        luaL_error(lua, TIME_RAN_OUT);
    if (sandbox->steps <= HOOK_STEPS)
        return;
    double now = clock_seconds();
    if (sandbox->deadline == 0)
        sandbox->deadline = now + MAX_SECONDS;
    if (sandbox->steps > sandbox->step_limit || now >= sandbox->deadline)
        luaL_error(lua, "no answer within the limit of %I steps or %d s; is a loop endless?",
                   (lua_Integer)sandbox->step_limit, (int)MAX_SECONDS);
}

static void on_steps(lua_State *lua, lua_Debug *where) {
    sandbox_charge(lua, HOOK_STEPS);
}

bool sandbox_open(Sandbox *sandbox, const char *script, int64_t step_limit) {
    *sandbox = (Sandbox){.script = script, .step_limit = step_limit};
    sandbox->lua = lua_newstate(resize, sandbox);
    if (!sandbox->lua)
        return false;
    *(Sandbox **)lua_getextraspace(sandbox->lua) = sandbox;
    lua_sethook(sandbox->lua, on_steps, LUA_MASKCOUNT, HOOK_STEPS);
    return true;
}

void sandbox_close(Sandbox *sandbox) {
    if (sandbox->lua)
        lua_close(sandbox->lua);
    sandbox->lua = NULL;
}

static int renew(lua_State *lua) {
    sandbox_of(lua)->steps = 0;
    sandbox_of(lua)->deadline = 0;
    return 0;
}

// Lua puts "chunk:line: " before most messages, and the place may be in our own Lua code.
static const char *without_place(const char *message, const char *chunk) {
    size_t length = strlen(chunk);
    if (strncmp(message, chunk, length) != 0 || message[length] != ':')
        return message;
    const char *rest = message + length + 1;
    rest += strspn(rest, "0123456789");
    return strncmp(rest, ": ", 2) == 0 ? rest + 2 : message;
}

static int add_traceback(lua_State *lua) {
    const char *script = sandbox_of(lua)->script;
    Error text;
    if (lua_type(lua, 1) == LUA_TSTRING)
        error_set(&text, "%.500s", without_place(lua_tostring(lua, 1), "adversary"));
    else
        error_set(&text, "the script raised a %s as its error", luaL_typename(lua, 1));
    make_printable(text.message);
    lua_Debug frame;
    for (int level = 0, shown = 0;
         shown < SHOWN_FRAMES && level < SEARCHED_FRAMES && lua_getstack(lua, level, &frame);
         level++) {
        lua_getinfo(lua, "Sln", &frame);
        if (frame.source[0] != '@')
            continue;
        if (shown++ == 0)
            error_set(&text, "%.200s:%d: %s", script, frame.currentline,
                      without_place(text.message, frame.short_src));
        else
            error_set(&text, "%s\n  called from %.100s:%d", text.message, script,
                      frame.currentline);
    }
    lua_pushstring(lua, text.message);
    return 1;
}

bool sandbox_run(Sandbox *sandbox, lua_CFunction function, void *context, Error *error) {
    lua_State *lua = sandbox->lua;
    renew(lua);
    lua_pushcfunction(lua, add_traceback);
    lua_pushcfunction(lua, function);
    lua_pushlightuserdata(lua, context);
    int status = lua_pcall(lua, 1, 0, 1);
    if (status == LUA_ERRMEM)
        error_set(error,
                  "the script is out of memory, or passed its memory limit (%d MB, or %d MB in one "
                  "piece)",
                  MAX_BYTES >> 20, MAX_BLOCK_BYTES >> 20);
    else if (status != LUA_OK)
        error_set(error, "%s", lua_tostring(lua, -1));
    lua_settop(lua, 0);
    return status == LUA_OK;
}

static int charge(lua_State *lua) {
    sandbox_charge(lua, luaL_checkinteger(lua, 1));
    return 0;
}

// Standard output is for results, and a search calls the script millions of times.
static int print_line(lua_State *lua) {
    static atomic_int printed;
    if (printed >= MAX_PRINTED_LINES)
        return 0;
    Error line;
    error_set(&line, "%s", luaL_checkstring(lua, 1));
    make_printable(line.message);
    fprintf(stderr, "script: %s%s\n", line.message,
            ++printed == MAX_PRINTED_LINES ? " (no more lines are shown)" : "");
    return 0;
}

void sandbox_push_host(lua_State *lua) {
    static const luaL_Reg host[] = {
        {"renew", renew}, {"charge", charge}, {"print", print_line}, {NULL, NULL}};
    luaL_requiref(lua, LUA_GNAME, luaopen_base, true);
    luaL_requiref(lua, LUA_MATHLIBNAME, luaopen_math, true);
    luaL_requiref(lua, LUA_STRLIBNAME, luaopen_string, true);
    luaL_requiref(lua, LUA_TABLIBNAME, luaopen_table, true);
    lua_pop(lua, 4);
    lua_newtable(lua);
    luaL_setfuncs(lua, host, 0);
}
