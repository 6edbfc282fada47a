// Lua never asks a metamethod whether an object equals a number, so `load == 0` would be false for
// every exact load. The source is therefore rewritten to use an operator that does ask.
#pragma once

#include <lua.h>

// `a == b` becomes `a |EQUAL| b`, since | is the operator that binds next more tightly, and `~=`
// likewise. Lines keep their numbers. The source must compile. The caller frees the result.
char *equality_rewrite(const char *source);

// Pushes the two arguments that a rewritten chunk takes.
void equality_push_operators(lua_State *lua);
