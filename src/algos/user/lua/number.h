// The arithmetic of sizes, exactly or on floats, which reports each operation to the call's path.
#pragma once

#include <lua.h>

// Adds to the table on top the operators of rewrite.h, and is_size, floor, min and max. `plain`
// gives a size as one of Lua's own numbers, rounded if need be.
void number_install(lua_State *lua);
