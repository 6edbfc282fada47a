// Lua as a Language. library.lua and driver.lua run in each sandbox, beside the user's script.
#include "algos/user/literal.h"
#include "algos/user/lua/number.h"
#include "algos/user/lua/operand.h"
#include "algos/user/lua/rewrite.h"
#include "algos/user/script/play.h"
#include "core/embedded.h"
#include "core/memory.h"
#include "core/pcg.h"

#include <lauxlib.h>
#include <math.h>
#include <string.h>

// Rewritten source takes more steps for the same work.
enum { BASE_STEPS = 10000000, STEPS_A_MACHINE = 10000, REWRITTEN_STEPS = 4 };
enum { KEPT_DRIVER = LUA_RIDX_LAST + 8 }; // in the registry, clear of the slots that Lua uses

// The script as written on floats, and rewritten for sizes that are traced floats or exact.
typedef enum { PLAIN, TRACED, EXACT, DIALECTS } Dialect;

typedef struct {
    Sandbox sandbox; // first, so that sandbox_of leads here
    Tracer tracer;
    Dialect dialect;
    const Source *source;
    Outline *outline; // while it is loaded
    const Call *call; // and these while it is called
    Path *path;
    Pcg dice;
    char hint[100]; // about a field of `problem` that the script found empty
} Interpreter;

static Interpreter *interpreter_of(lua_State *lua) {
    return (Interpreter *)sandbox_of(lua);
}

// Takes the list on top of the stack.
static void reply_numbers(lua_State *lua, Path *path) {
    for (int i = 1; lua_rawgeti(lua, -1, i) != LUA_TNIL; i++) {
        Operand number;
        operand_read(lua, lua_gettop(lua), &number, 0);
        indexes_append(&path->numbers, operand_node(lua, &number, path));
        lua_pop(lua, 1);
    }
    lua_pop(lua, 2);
}

// Ends the call with these weights.
static int want_roll(lua_State *lua) {
    reply_numbers(lua, interpreter_of(lua)->path);
    interpreter_of(lua)->path->wants_roll = true;
    return luaL_error(lua, "a roll is wanted");
}

static int draw(lua_State *lua) {
    lua_pushinteger(lua, pcg_next(&interpreter_of(lua)->dice));
    return 1;
}

static int note_missing(lua_State *lua) {
    Interpreter *interpreter = interpreter_of(lua);
    if (lua_isstring(lua, 2))
        snprintf(interpreter->hint, sizeof interpreter->hint, "\n  problem.%s is nil without %s",
                 lua_tostring(lua, 1), lua_tostring(lua, 2));
    return 0;
}

// A number's exact text.
static int spell(lua_State *lua) {
    mpq_ptr number = interpreter_of(lua)->tracer.result;
    if (lua_isinteger(lua, 1))
        mpq_set_si(number, lua_tointeger(lua, 1), 1);
    else
        literal_read(number, lua_tonumber(lua, 1));
    char text[1024];
    gmp_snprintf(text, sizeof text, "%Qd", number);
    lua_pushstring(lua, text);
    return 1;
}

// The number of that text, as a float if the second argument says so; or nothing.
static int read_number(lua_State *lua) {
    mpq_ptr number = interpreter_of(lua)->tracer.result;
    Error not_a_number;
    if (!rational_parse(number, luaL_checkstring(lua, 1), &not_a_number))
        return 0;
    Operand constant = {number, literal_nearest(number), true, .is_float = true};
    operand_push(lua, &constant, lua_toboolean(lua, 2));
    return 1;
}

// The host table is at 2.
static void push_chunk(lua_State *lua, const char *name, const char *text) {
    if (luaL_loadbufferx(lua, text, strlen(text), name, "t") != LUA_OK)
        lua_error(lua);
    if (interpreter_of(lua)->dialect == PLAIN)
        return;
    char *rewritten = lua_rewritten(text);
    lua_pop(lua, 1);
    int status = luaL_loadbufferx(lua, rewritten, strlen(rewritten), name, "t");
    free(rewritten);
    if (status != LUA_OK)
        lua_error(lua);
    lua_pushvalue(lua, 2);
    lua_call(lua, 1, 1);
}

// Gives a chunk its globals.
static int set_globals(lua_State *lua) {
    const char *name;
    for (int i = 1; (name = lua_getupvalue(lua, 1, i)); i++, lua_settop(lua, 2))
        if (strcmp(name, "_ENV") == 0) {
            lua_pushvalue(lua, 2);
            lua_setupvalue(lua, 1, i);
        }
    return 0;
}

static void set_flag(lua_State *lua, const char *name, bool value) {
    lua_pushboolean(lua, value);
    lua_setfield(lua, -2, name);
}

static void push_facts(lua_State *lua, const Source *source) {
    const Problem *problem = source->problem;
    lua_newtable(lua);
    lua_pushinteger(lua, problem->machines);
    lua_setfield(lua, -2, "machines");
    lua_pushstring(lua, objective_name(problem->objective));
    lua_setfield(lua, -2, "objective");
    set_flag(lua, "decreasing", problem->decreasing);
    set_flag(lua, "known_opt", problem->knows_opt);
    set_flag(lua, "known_sum", problem->knows_sum);
    set_flag(lua, "related", problem_is_related(problem));
    set_flag(lua, "chooses", lua_mentions(source->text, "choose"));
    set_flag(lua, "reads_index", lua_mentions(source->text, "index"));
    set_flag(lua, "reads_jobs", lua_mentions(source->text, "jobs"));
    lua_newtable(lua);
    for (size_t i = 0; i < source->parameters.count; i++) {
        lua_pushstring(lua, source->parameters.entries[i].value);
        lua_setfield(lua, -2, source->parameters.entries[i].key);
    }
    lua_setfield(lua, -2, "parameters");
}

// From the names of the functions and the list of keys and defaults, on top of the stack.
static void read_outline(lua_State *lua, Outline *outline, const Source *source) {
    for (int function = 0; function < FUNCTION_COUNT; function++) {
        outline->defines[function] = lua_getfield(lua, -2, function_names[function]) != LUA_TNIL;
        lua_pop(lua, 1);
    }
    for (int i = 1; lua_rawgeti(lua, -1, i) != LUA_TNIL; i += 2) {
        lua_rawgeti(lua, -2, i + 1);
        spec_set(&outline->defaults, lua_tostring(lua, -2), lua_tostring(lua, -1));
        lua_pop(lua, 2);
    }
    outline->chooses = lua_mentions(source->text, "choose");
}

static int load(lua_State *lua) {
    static const luaL_Reg host[] = {{"want_roll", want_roll},
                                    {"draw", draw},
                                    {"spell", spell},
                                    {"read_number", read_number},
                                    {"set_globals", set_globals},
                                    {"missing", note_missing},
                                    {NULL, NULL}};
    Interpreter *interpreter = interpreter_of(lua);
    const Source *source = interpreter->source;
    sandbox_push_host(lua);
    luaL_setfuncs(lua, host, 0);
    if (interpreter->dialect != PLAIN)
        number_install(lua);
    push_chunk(lua, "=adversary", embedded_driver_lua);
    lua_pushvalue(lua, 2);
    push_chunk(lua, "=adversary", embedded_library_lua);
    push_chunk(lua, "=adversary", embedded_memory_lua);
    const char *name = lua_pushfstring(lua, "@%s", source->name);
    // A first line like #!/usr/bin/lua is no Lua.
    const char *text =
        lua_pushfstring(lua, "%s%s", source->text[0] == '#' ? "--" : "", source->text);
    push_chunk(lua, name, text);
    lua_replace(lua, -3);
    lua_pop(lua, 1);
    push_facts(lua, source);
    lua_call(lua, 5, 3);
    if (interpreter->outline)
        read_outline(lua, interpreter->outline, source);
    lua_settop(lua, 3);
    lua_rawseti(lua, LUA_REGISTRYINDEX, KEPT_DRIVER);
    return 0;
}

static void stop(Interpreter *interpreter) {
    if (interpreter->source)
        tracer_clear(&interpreter->tracer);
    sandbox_close(&interpreter->sandbox);
    interpreter->source = NULL;
}

static bool start(Interpreter *interpreter, const Source *source, Dialect dialect, Outline *outline,
                  Error *error) {
    *interpreter = (Interpreter){.dialect = dialect, .source = source, .outline = outline};
    tracer_init(&interpreter->tracer, dialect == EXACT);
    int64_t steps = BASE_STEPS + (int64_t)STEPS_A_MACHINE * source->problem->machines;
    Sandbox *sandbox = &interpreter->sandbox;
    bool started =
        sandbox_open(sandbox, source->name, steps * (dialect == PLAIN ? 1 : REWRITTEN_STEPS)) ||
        FAIL(error, "there is no memory for Lua");
    sandbox->tracer = &interpreter->tracer;
    started = started && sandbox_run(sandbox, load, NULL, error);
    if (!started)
        stop(interpreter);
    return started;
}

typedef struct {
    const Source *source;
    Interpreter interpreters[DIALECTS]; // each started when it is first needed
} Copy;

static void close_copy(void *copy) {
    for (int dialect = 0; dialect < DIALECTS; dialect++)
        stop(&((Copy *)copy)->interpreters[dialect]);
    free(copy);
}

static void *open_copy(const Source *source, Outline *outline, Error *error) {
    Copy *copy = NEW(Copy, 1);
    copy->source = source;
    if (start(&copy->interpreters[PLAIN], source, PLAIN, outline, error))
        return copy;
    close_copy(copy);
    return NULL;
}

static int ask(lua_State *lua) {
    const Interpreter *interpreter = interpreter_of(lua);
    const Call *call = interpreter->call;
    Path *path = interpreter->path;
    lua_rawgeti(lua, LUA_REGISTRYINDEX, KEPT_DRIVER);
    lua_createtable(lua, call->input_count, 0);
    for (int i = 0; i < call->input_count; i++) {
        Word input = call->inputs[i];
        if (interpreter->dialect == PLAIN)
            lua_pushnumber(lua, call->exact ? amount_to_double(input.exact) : input.rough);
        else
            operand_push_input(lua, call, i);
        lua_rawseti(lua, -2, i + 1);
    }
    lua_pushlstring(lua, (const char *)call->shape, call->shape_size);
    lua_pushinteger(lua, call->whole ? call->jobs : 0);
    lua_createtable(lua, call->roll_count, 0);
    for (int i = 0; i < call->roll_count; i++) {
        lua_pushinteger(lua, call->rolls[i] + 1);
        lua_rawseti(lua, -2, i + 1);
    }
    lua_pushboolean(lua, call->seed != 0);
    lua_call(lua, 5, 3);
    reply_numbers(lua, path);
    size_t shape_size = 0;
    const char *shape = lua_tolstring(lua, -1, &shape_size);
    bytes_put(&path->shape, shape, shape_size);
    for (int i = 1; lua_rawgeti(lua, 2, i) != LUA_TNIL; i++) {
        indexes_append(&path->machines, (int)lua_tointeger(lua, -1) - 1);
        lua_pop(lua, 1);
    }
    return 0;
}

static bool call_in(Copy *copy, Dialect dialect, const Call *call, Path *path, Error *error) {
    Interpreter *interpreter = &copy->interpreters[dialect];
    if (call->fresh)
        stop(interpreter);
    if (!interpreter->source && !start(interpreter, copy->source, dialect, NULL, error))
        return false;
    interpreter->call = call;
    interpreter->path = path;
    interpreter->tracer.path = call->traced ? path : NULL;
    interpreter->tracer.calls++;
    interpreter->dice = pcg_seeded(call->seed, 1);
    interpreter->hint[0] = '\0';
    return sandbox_run(&interpreter->sandbox, ask, NULL, error) || path->wants_roll ||
           FAIL(error, "%s%s", error->message, interpreter->hint);
}

// Lua names the variables in a fault only in the script as it was written.
static bool call_copy(void *copy, const Call *call, Path *path, Error *error) {
    Dialect dialect = call->exact ? EXACT : call->traced ? TRACED : PLAIN;
    if (call_in(copy, dialect, call, path, error))
        return true;
    Error plain;
    size_t place = strcspn(error->message, " ");
    bool is_nameless =
        strstr(error->message, ": attempt to") || strstr(error->message, "size meets");
    path_begin(path, false, 0);
    if (dialect == EXACT && is_nameless && !call_in(copy, PLAIN, call, path, &plain) &&
        strncmp(error->message, plain.message, place) == 0)
        *error = plain;
    return false;
}

static bool prepare(Algorithm *algorithm, Error *error) {
    static const Language lua = {open_copy, close_copy, call_copy, 2000, 25};
    return script_prepare(algorithm, &lua, error);
}

const AlgorithmType algo_lua = {
    .name = "lua",
    .summary = "your own, as --algo FILE.lua: a function place, assign, dispatch or solve",
    .source = "the user",
    .guarantee = "none known",
    .traits = SCRIPT_TRAITS,
    .parameters = (const Parameter[]){{"file", NULL, "the file's name"},
                                      {"script", NULL, "its text, which results carry"},
                                      {0}},
    .prepare = prepare,
    SCRIPT_FUNCTIONS,
};
