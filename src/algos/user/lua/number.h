// Sizes as a script sees them: objects with the operators of a number. They are exact Amounts, or,
// while the sandbox is recording, floats that report each step to its tree of decisions.
#pragma once

#include "core/amount.h"

#include <lua.h>

// Defines the type, and teaches it to the functions of the sandbox's libraries.
void number_install(lua_State *lua);

// `cell` is its place among the tree's inputs.
void number_push(lua_State *lua, Amount amount, int cell);

// Lua's == for any two values on the stack, with ours compared by value.
bool number_equal(lua_State *lua, int left, int right);
