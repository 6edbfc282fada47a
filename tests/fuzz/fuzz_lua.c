// The rewriter: Lua that compiles must still compile, and the script is then run exactly.
#include "support.h"

#include "algos/player.h"
#include "algos/user/lua/rewrite.h"
#include "core/memory.h"

#include <lauxlib.h>
#include <string.h>

// Calls nest where operators did not, so the rewritten source may pass one of Lua's limits.
static bool compiles(const char *text, bool but_for_limits) {
    lua_State *lua = luaL_newstate();
    bool passes = luaL_loadbufferx(lua, text, strlen(text), "=input", "t") == LUA_OK;
    const char *message = passes || !but_for_limits ? "" : lua_tostring(lua, -1);
    passes |= strstr(message, "overflow") || strstr(message, "too many");
    lua_close(lua);
    return passes;
}

static void play(const char *text) {
    Spec spec = {.name = copy_text("lua")};
    spec_set(&spec, "script", text);
    Problem problem;
    problem_init(&problem, MAKESPAN, 3);
    Error error;
    Algorithm *algorithm = algorithm_new(&spec, &problem, &error);
    Player player = {0};
    Input input = {0};
    for (int job = 1; algorithm && job <= 3; job++) {
        rational_set(numbers_push(&input.size), job, 2);
        if (algorithm->problem.realtime)
            numbers_append_whole(&input.release, job);
    }
    Schedule online;
    schedule_init(&online);
    if (algorithm && player_open(&player, algorithm, &error))
        player_replay(&player, &algorithm->problem, &input, 0, &online, &error);
    schedule_clear(&online);
    input_clear(&input);
    player_close(&player);
    algorithm_free(algorithm);
    problem_clear(&problem);
    spec_clear(&spec);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *text = fuzz_text(data, size);
    if (text && compiles(text, false)) {
        char *rewritten = lua_rewritten(text);
        if (!compiles(rewritten, true))
            abort();
        free(rewritten);
        play(text);
    }
    free(text);
    return 0;
}
