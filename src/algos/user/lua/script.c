#include "algos/user/lua/script.h"

#include "algos/user/lua/equality.h"
#include "algos/user/lua/number.h"

#include <lauxlib.h>
#include <string.h>

enum { BASE_STEPS = 10000000, STEPS_A_MACHINE = 10000 };

// Where things are kept in the registry, clear of the slots that Lua uses.
enum { KEPT_CHUNK = LUA_RIDX_LAST + 8, KEPT_PLACE, KEPT_LOADS, KEPT_PROBLEM };

typedef struct {
    const char *name, *source;
    bool plain;
} Loading;

typedef struct {
    const Question *question;
    int answer;
} Asking;

static bool is_plain(lua_State *lua) {
    return !sandbox_of(lua)->number_type;
}

static int load(lua_State *lua) {
    const Loading *loading = lua_touserdata(lua, 1);
    sandbox_open_libraries(lua);
    if (!loading->plain)
        number_install(lua);
    const char *name = lua_pushfstring(lua, "@%s", loading->name);
    if (luaL_loadbufferx(lua, loading->source, strlen(loading->source), name, "t") != LUA_OK)
        return lua_error(lua);
    lua_rawseti(lua, LUA_REGISTRYINDEX, KEPT_CHUNK);
    return 0;
}

static int start(lua_State *lua) {
    sandbox_push_globals(lua);
    lua_rawgeti(lua, LUA_REGISTRYINDEX, KEPT_CHUNK);
    lua_pushvalue(lua, 2);
    lua_setupvalue(lua, 3, 1);
    if (!is_plain(lua))
        equality_push_operators(lua);
    lua_call(lua, lua_gettop(lua) - 3, 0);
    if (lua_getfield(lua, 2, "place") != LUA_TFUNCTION)
        return luaL_error(lua, "it must define a global function place(loads, job, problem)");
    lua_rawseti(lua, LUA_REGISTRYINDEX, KEPT_PLACE);
    for (int kept = KEPT_LOADS; kept <= KEPT_PROBLEM; kept++) {
        lua_pushboolean(lua, false);
        lua_rawseti(lua, LUA_REGISTRYINDEX, kept);
    }
    return 0;
}

bool script_restart(Sandbox *sandbox, Error *error) {
    return sandbox_run(sandbox, start, NULL, error);
}

Sandbox *script_open(const char *name, const char *source, const Problem *problem, bool plain,
                     Error *error) {
    Sandbox *sandbox = sandbox_new(BASE_STEPS + (int64_t)STEPS_A_MACHINE * problem->machines);
    if (!sandbox)
        error_set(error, "there is no memory for Lua");
    else if (sandbox_run(sandbox, load, &(Loading){name, source, plain}, error) &&
             script_restart(sandbox, error))
        return sandbox;
    sandbox_free(sandbox);
    return NULL;
}

static void push_input(lua_State *lua, const Question *question, int input) {
    Amount amount = question->inputs[input];
    if (is_plain(lua))
        lua_pushnumber(lua, (double)amount_small(amount));
    else
        number_push(lua, amount, input);
}

static void fill_list(lua_State *lua, const Question *question, int first) {
    for (int i = 0; i < question->problem->machines; i++) {
        push_input(lua, question, first + i);
        lua_rawseti(lua, -2, i + 1);
    }
}

// On floats, where speed matters, one table serves again and again unless the script resized it.
static void push_loads(lua_State *lua, const Question *question) {
    int machines = question->problem->machines;
    lua_rawgeti(lua, LUA_REGISTRYINDEX, KEPT_LOADS);
    if (!is_plain(lua) || lua_rawlen(lua, -1) != (lua_Unsigned)machines) {
        lua_pop(lua, 1);
        lua_createtable(lua, machines, 0);
        lua_pushvalue(lua, -1);
        lua_rawseti(lua, LUA_REGISTRYINDEX, KEPT_LOADS);
    }
    fill_list(lua, question, 0);
}

static void push_new_problem(lua_State *lua, const Problem *problem) {
    lua_createtable(lua, 0, 6);
    lua_pushinteger(lua, problem->machines);
    lua_setfield(lua, -2, "machines");
    lua_pushstring(lua, objective_name(problem->objective));
    lua_setfield(lua, -2, "objective");
    if (problem->decreasing) {
        lua_pushliteral(lua, "decreasing");
        lua_setfield(lua, -2, "order");
    }
    lua_pushvalue(lua, -1);
    lua_rawseti(lua, LUA_REGISTRYINDEX, KEPT_PROBLEM);
}

static void push_problem(lua_State *lua, const Question *question) {
    const Problem *problem = question->problem;
    if (lua_rawgeti(lua, LUA_REGISTRYINDEX, KEPT_PROBLEM) != LUA_TTABLE) {
        lua_pop(lua, 1);
        push_new_problem(lua, problem);
    }
    if (problem->knows_opt) {
        push_input(lua, question, problem->machines + INPUT_OPT);
        lua_setfield(lua, -2, "known_opt");
    }
    if (problem->knows_sum) {
        push_input(lua, question, problem->machines + INPUT_SUM);
        lua_setfield(lua, -2, "known_sum");
    }
    if (problem_is_related(problem)) {
        lua_createtable(lua, problem->machines, 0);
        fill_list(lua, question, problem->machines + INPUT_SPEEDS);
        lua_setfield(lua, -2, "speeds");
    }
}

static int ask(lua_State *lua) {
    Asking *asking = lua_touserdata(lua, 1);
    const Question *question = asking->question;
    int machines = question->problem->machines;
    lua_rawgeti(lua, LUA_REGISTRYINDEX, KEPT_PLACE);
    push_loads(lua, question);
    push_input(lua, question, machines + INPUT_JOB);
    push_problem(lua, question);
    lua_call(lua, 3, 1);
    int type = lua_type(lua, 2);
    lua_Integer index = type == LUA_TNUMBER ? lua_tointeger(lua, 2) : 0;
    if (index >= 1 && index <= machines) {
        asking->answer = (int)index - 1;
        return 0;
    }
    const char *kind = type == LUA_TUSERDATA ? "the size " : type == LUA_TSTRING ? "the text " : "";
    return luaL_error(lua, "place returned %s%s, but must return a machine's index from 1 to %d",
                      kind, luaL_tolstring(lua, 2, NULL), machines);
}

int script_ask(Sandbox *sandbox, const Question *question, Error *error) {
    Asking asking = {question, -1};
    return sandbox_run(sandbox, ask, &asking, error) ? asking.answer : -1;
}
