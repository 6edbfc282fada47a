#include "algos/user/lua/equality.h"

#include "algos/user/lua/number.h"
#include "core/bytes.h"

#include <lauxlib.h>
#include <string.h>

#define PROLOGUE "local _EQUAL_, _UNEQUAL_ = ...; "

// The end of a [==[ long string ]==] that starts at `at`, or null if none starts there.
static const char *skip_long_string(const char *at) {
    size_t level = *at == '[' ? strspn(at + 1, "=") : 0;
    if (*at != '[' || at[level + 1] != '[')
        return NULL;
    for (at += level + 2; *at; at++)
        if (*at == ']' && strspn(at + 1, "=") == level && at[level + 1] == ']')
            return at + level + 2;
    return at;
}

// Past one comment, one string or one other character.
static const char *skip(const char *at) {
    bool comment = at[0] == '-' && at[1] == '-';
    const char *end = skip_long_string(comment ? at + 2 : at);
    if (end)
        return end;
    if (comment)
        return at + strcspn(at, "\r\n");
    if (*at != '"' && *at != '\'')
        return at + 1;
    for (end = at + 1; *end && *end != *at; end++)
        end += end[0] == '\\' && end[1];
    return end + (*end != '\0');
}

char *equality_rewrite(const char *source) {
    Bytes text = {0};
    bytes_put(&text, PROLOGUE, strlen(PROLOGUE));
    for (const char *at = source, *end; *at; at = end) {
        if ((at[0] == '=' || at[0] == '~') && at[1] == '=') {
            const char *name = at[0] == '=' ? "|_EQUAL_|" : "|_UNEQUAL_|";
            bytes_put(&text, name, strlen(name));
            end = at + 2;
        } else {
            end = skip(at);
            bytes_put(&text, at, end - at);
        }
    }
    bytes_put(&text, "", 1);
    return (char *)text.data;
}

// half | b, where the half holds the left side and the answer to give if the two are equal.
static int finish(lua_State *lua) {
    const bool *if_equal = luaL_checkudata(lua, 1, "comparison");
    lua_getiuservalue(lua, 1, 1);
    lua_pushboolean(lua, number_equal(lua, 3, 2) == *if_equal);
    return 1;
}

// a | EQUAL
static int begin(lua_State *lua) {
    bool *if_equal = lua_newuserdatauv(lua, sizeof *if_equal, 1);
    *if_equal = lua_toboolean(lua, lua_upvalueindex(1));
    lua_pushvalue(lua, 1);
    lua_setiuservalue(lua, -2, 1);
    luaL_setmetatable(lua, "comparison");
    return 1;
}

void equality_push_operators(lua_State *lua) {
    luaL_newmetatable(lua, "comparison");
    lua_pushcfunction(lua, finish);
    lua_setfield(lua, -2, "__bor");
    lua_pop(lua, 1);
    for (int if_equal = 1; if_equal >= 0; if_equal--) {
        lua_newuserdatauv(lua, 0, 0);
        lua_newtable(lua);
        lua_pushboolean(lua, if_equal);
        lua_pushcclosure(lua, begin, 1);
        lua_setfield(lua, -2, "__bor");
        lua_setmetatable(lua, -2);
    }
}
